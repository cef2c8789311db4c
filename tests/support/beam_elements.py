"""The 5R robot as a frame of beam elements, sharing no code or formula with the product."""

import math

import numpy as np

# Degrees of freedom: each element's (x, y, rotation) at its start and at its end.
TIP, FIXED = [0, 1], 14
ELEMENTS = [
    [FIXED, FIXED, 2, 3, 4, 5],
    [3, 4, 6, 0, 1, 7],
    [FIXED, FIXED, 8, 9, 10, 11],
    [9, 10, 12, 0, 1, 13],
]
DRIVEN = [(2, FIXED), (8, FIXED), (6, 5), (12, 11)]


def joint_angles(lengths, point):
    """(base 1, base 2, elbow 1, elbow 2), by the law of cosines."""
    r1, r2, r3 = lengths
    bases, elbows = [], []
    for outward in (1, -1):
        x, y = point[0] + outward * r3, point[1]
        span = math.hypot(x, y)
        at_base = math.acos((r1**2 + span**2 - r2**2) / (2 * r1 * span))
        bases.append(math.atan2(y, x) + outward * at_base)
        elbows.append(-outward * math.acos((span**2 - r1**2 - r2**2) / (2 * r1 * r2)))
    return np.array(bases + elbows)


def element(length, angle, beam):
    """The 6 x 6 stiffness of an Euler-Bernoulli frame element, in world axes."""
    a = beam.modulus * beam.area / length
    b = beam.modulus * beam.second_moment / length
    v, m = 12 * b / length**2, 6 * b / length
    local = np.array(
        [
            [a, 0, 0, -a, 0, 0],
            [0, v, m, 0, -v, m],
            [0, m, 4 * b, 0, -m, 2 * b],
            [-a, 0, 0, a, 0, 0],
            [0, -v, -m, 0, v, -m],
            [0, m, 2 * b, 0, -m, 4 * b],
        ]
    )
    c, s = math.cos(angle), math.sin(angle)
    turn = np.zeros((6, 6))
    turn[:3, :3] = turn[3:, 3:] = [[c, s, 0], [-s, c, 0], [0, 0, 1]]
    return turn.T @ local @ turn


def tip_stiffness(lengths, point, beam, springs):
    """The 2 x 2 stiffness with two or four joint springs. An infinite one locks its joint."""
    q = joint_angles(lengths, point)
    links = zip([lengths[0], lengths[1]] * 2, [q[0], q[0] + q[2], q[1], q[1] + q[3]])
    locked = {a: b for (a, b), spring in zip(DRIVEN, springs) if math.isinf(spring)}
    frame = np.zeros((FIXED + 1, FIXED + 1))
    for freedoms, (length, angle) in zip(ELEMENTS, links):
        freedoms = [locked.get(freedom, freedom) for freedom in freedoms]
        np.add.at(frame, np.ix_(freedoms, freedoms), element(length, angle, beam))
    for pair, spring in zip(DRIVEN, springs):
        if math.isfinite(spring):
            frame[np.ix_(pair, pair)] += spring * np.array([[1, -1], [-1, 1]])
    free = [freedom for freedom in range(FIXED) if freedom not in locked]
    moves = np.linalg.solve(frame[np.ix_(free, free)], np.eye(len(free), 2))
    return np.linalg.inv(moves[TIP])
