"""Tasks cut from known linkages, and the guarantees that every design must keep.

The known linkages are placed by the law of cosines, with none of the code under test.
"""

from typing import NamedTuple

import numpy as np

LIMIT = np.radians(30)

# Borm, Table 1.
BORM = np.array([[-100, 100, np.radians(-60)], [100, 150, np.radians(30)], [250, 0, 0]])

# Bae and Chung, Table 1: points, crank angles and the driver's pivot.
PLANTER = (
    np.array([[1.0, 2.8], [-2.8, -3.8], [-8.3, -7.3], [-8.9, -6.7], [-7.2, 3.2]]),
    np.radians([0, -45, -90, -150, -210]),
    (-3.7, 12.9),
)


class Cut(NamedTuple):
    """Poses of a known linkage, its joints at the first of them, and its driver's angles."""

    poses: np.ndarray
    joints: dict
    angles: np.ndarray

    @property
    def points(self):
        return self.poses[:, :2]

    @property
    def pivots(self):
        return np.array([self.joints["A0"], self.joints["B0"]])


def crank_rocker(seed, count, *, limit=LIMIT):
    """`count` poses, in order, of a random crank-rocker that keeps the transmission limit."""
    random = np.random.default_rng([seed, count])
    while True:
        coupler, rocker, ground = random.uniform(1.2, 5, 3)
        if _least_angle(coupler, rocker, np.array([ground - 1, ground + 1])) > limit:
            break
    angles = _timing(random, count)
    a = np.exp(1j * angles)
    b = _apex(a, ground, coupler, rocker, random.choice([-1, 1]))
    return _cut(random, {"A0": 0, "A": a, "B": b, "B0": ground}, a, b, angles)


def chain_six_bar(seed, count, *, ratio=1):
    """`count` poses of a random six-bar with coupled cranks that keeps the transmission limit."""
    random = np.random.default_rng([seed, count])
    cycle = np.linspace(0, 12 * np.pi, 4000)
    while True:
        rod, coupler, ground = random.uniform(1.5, 5, 3)
        second = random.uniform(0.4, 1.6) * np.exp(2j * np.pi * random.random())
        reach = np.abs(ground + second * np.exp(1j * ratio * cycle) - np.exp(1j * cycle))
        if _least_angle(rod, coupler, reach) > LIMIT + 1e-3:
            break
    angles = _timing(random, count)
    a, d = np.exp(1j * angles), ground + second * np.exp(1j * ratio * angles)
    b = _apex(a, d, rod, coupler, random.choice([-1, 1]))
    return _cut(random, {"Q": 0, "A": a, "B": b, "C": ground, "D": d}, d, b, angles)


def assert_sound(design, targets, *, limit=LIMIT, exact=True):
    """Check a design's promises by simulating its linkage."""
    targets = np.asarray(targets, dtype=float)
    span = np.ptp(targets[:, :2], axis=0).max()
    angles, (low, high) = design.driver_angles, design.travel
    steps = np.diff(angles)
    assert angles[0] == 0 and abs(angles[-1]) < 2 * np.pi
    assert (steps > 0).all() or (steps < 0).all()
    assert low <= angles.min() and angles.max() <= high

    at_targets = design.linkage.simulate(angles)
    misses = np.linalg.norm(at_targets.position("P") - targets[:, :2], axis=1)
    assert abs(misses.max() - design.error) <= 1e-12 * span
    assert design.exact == exact
    if exact:
        assert misses.max() <= 1e-9 * span
    if exact and targets.shape[1] == 3:
        turns = np.exp(1j * (at_targets.rotation("coupler") - targets[:, 2] + targets[0, 2]))
        assert np.abs(turns - 1).max() <= 1e-9

    motion = design.linkage.simulate(np.linspace(low, high, 2 + int(300 * (high - low))))
    assert motion.reached.all()
    least = motion.transmission_angle.min()
    assert least >= limit - 1e-7
    assert -1e-7 <= least - design.min_transmission_angle <= 4e-3


def distance(design, joints):
    """How far the farthest of these joints is from the design's joint of the same name."""
    drawn = design.linkage.joints
    return max(np.hypot(*np.subtract(drawn[name], point)) for name, point in joints.items())


def box(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def _least_angle(first, second, reach):
    cosine = (first**2 + second**2 - reach**2) / (2 * first * second)
    return np.arccos(min(np.abs(cosine).max(), 1))


def _apex(left, right, first, second, side):
    base = np.abs(right - left)
    angle = np.arccos((first**2 + base**2 - second**2) / (2 * first * base))
    return left + first * (right - left) / base * np.exp(1j * side * angle)


def _timing(random, count):
    gaps = np.cumsum(np.append(0, random.uniform(0.3, 1, count - 1)))
    sweep = random.choice([-1, 1]) * random.uniform(0.7, 5.5)
    return random.uniform(0, 2 * np.pi) + sweep * gaps / gaps[-1]


def _cut(random, joints, base, tip, angles):
    """Put a frame on the coupler from `base` to `tip`, and move the whole linkage somewhere."""
    joints["P"] = base + (tip - base) * complex(random.uniform(-0.5, 1.5), random.uniform(-1, 1))
    shift = complex(*random.uniform(-100, 100, 2))
    turn = random.uniform(10, 60) * np.exp(2j * np.pi * random.random())
    placed = {name: np.atleast_1d(shift + turn * z) for name, z in joints.items()}
    frame = np.angle(tip - base) + random.uniform(-3, 3)
    poses = np.column_stack([placed["P"].real, placed["P"].imag, frame])
    drawn = {name: (z[0].real, z[0].imag) for name, z in placed.items()}
    return Cut(poses, drawn, angles - angles[0])
