"""Precision-point tasks with known answers, and checks that share no code with the root finder."""

import numpy as np
from scipy.optimize import fsolve
from scipy.spatial.transform import Rotation


def poses_from(origins, rotations):
    """Poses (n, 4, 4) from origins (n, 3) and a scipy Rotation."""
    poses = np.tile(np.eye(4), (len(origins), 1, 1))
    poses[:, :3, 3], poses[:, :3, :3] = origins, rotations.as_matrix()
    return poses


def rods_at(dyads, first, poses):
    """The rod vectors (poses, dyads, 3) of dyads, real or complex, given at the pose `first`."""
    moves = poses @ np.linalg.inv(first)
    moving = dyads[:, 3:] @ moves[:, :3, :3].swapaxes(1, 2) + moves[:, np.newaxis, :3, 3]
    return moving - dyads[:, :3]


def poses_of_random_platform(random, count):
    """Poses cut from the motion of a random 5-SS platform, followed with scipy's fsolve."""
    while True:
        moving = random.normal(size=(5, 3)) * 0.6
        dyads = np.hstack([moving + random.normal(size=(5, 3)), moving])
        if (motion := _motion(dyads, steps=60, stride=0.02)) is not None:
            return motion[np.linspace(0, 60, count).round().astype(int)], dyads


def _motion(dyads, steps, stride):
    def pose(state):
        return poses_from([state[:3]], Rotation.from_rotvec([state[3:]]))

    def lengths(state):
        return np.linalg.norm(rods_at(dyads, np.eye(4), pose(state))[0], axis=1)

    def misfit(state, guess, heading):
        return [*(lengths(state) - drawn), (state - guess) @ heading]

    states, drawn = [np.zeros(6)], lengths(np.zeros(6))
    heading = np.ones(6)
    for _ in range(steps):
        slopes = (
            np.array([lengths(states[-1] + step) - drawn for step in 1e-7 * np.eye(6)]).T / 1e-7
        )
        _, singular, right = np.linalg.svd(slopes)
        if singular[-1] < 0.1:
            return None
        heading = right[-1] * np.sign(right[-1] @ heading)
        guess = states[-1] + stride * heading
        states.append(fsolve(misfit, guess, (guess, heading), full_output=True, xtol=1e-14)[0])
    if np.linalg.norm(states[5:], axis=1).min() < 2 * stride:  # It has come full circle.
        return None
    return np.concatenate([pose(state) for state in states])


def random_task(kind, random):
    """The arguments of a random problem, at any scale from 1e-4 to 1e4 and far off the origin."""
    scale = 10 ** random.uniform(-4, 4)
    offset = scale * 10 ** random.uniform(0, 4) * random.normal(size=3)

    def places(count, axes):
        return offset[:axes] + scale * random.uniform(-1, 1, (count, axes))

    angles = random.uniform(-np.pi, np.pi, (2, 5))
    if kind == "burmester":
        return (np.column_stack([places(5, 2), angles[0]]),)
    if kind == "path":
        return places(5, 2), places(2, 2)
    if kind == "triad":
        return places(5, 2), angles[0], places(1, 2)[0], angles[1]
    return (poses_from(places(7, 3), Rotation.from_quat(random.normal(size=(7, 4)))),)


def turned(vectors, angles):
    """Plane vectors (n, 2), real or complex, turned by each of k angles: (k, n, 2)."""
    cos, sin = np.cos(angles)[:, np.newaxis], np.sin(angles)[:, np.newaxis]
    x, y = vectors.T
    return np.stack([cos * x - sin * y, sin * x + cos * y], axis=2)


def stretch(links):
    """The largest relative change in the squared lengths of link vectors (k, n, d)."""
    squares = (links**2).sum(axis=2)
    return (np.abs(squares - squares[0]) / (np.abs(links) ** 2).sum(axis=2).max(axis=0)).max(
        initial=0
    )


def triad_stretch(values, points, crank_angles, pivot, coupler_angles):
    crank = pivot + turned(values[:, :2] - pivot, crank_angles - crank_angles[0])
    coupler = turned(values[:, 2:] - points[0], coupler_angles - coupler_angles[0])
    return stretch(points[:, np.newaxis] + coupler - crank)


def burmester_stretch(values, poses):
    return triad_stretch(values, poses[:, :2], np.zeros(5), poses[0, :2], poses[:, 2])


def dyad_stretch(values, poses):
    return stretch(rods_at(values, poses[0], poses))


def path_stretch(values, points, pivots):
    """How far the two cranks are from agreeing on a rotation of the coupler at each point."""
    rows = []
    for pivot, ends in zip(pivots, (values[:, :2], values[:, 2:])):
        (x, y), (dx, dy) = (ends - points[0]).T, (points[1:] - pivot).T[..., np.newaxis]
        right = (((ends - pivot) ** 2).sum(axis=1) - x**2 - y**2 - dx**2 - dy**2) / 2
        row = np.array([dx * x + dy * y, dy * x - dx * y, right])  # of cos, sin and 1
        arm = np.linalg.norm(points - pivot, axis=1).max()
        rows.append(row / (arm * (arm + np.abs(x) + np.abs(y))))
    one, cos, sin = np.cross(*rows, axis=0)[[2, 0, 1]]
    return np.abs(cos**2 + sin**2 - one**2).max(initial=0)


def gap_to(rows, wanted):
    """The farthest that any of the `wanted` rows is from its nearest among `rows`."""
    return np.abs(np.asarray(wanted)[:, np.newaxis] - rows).max(axis=2).min(axis=1).max()
