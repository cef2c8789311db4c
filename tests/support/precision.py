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

    def stretch(state, guess, heading):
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
        states.append(fsolve(stretch, guess, (guess, heading), full_output=True, xtol=1e-14)[0])
    if np.linalg.norm(states[5:], axis=1).min() < 2 * stride:  # It has come full circle.
        return None
    return np.concatenate([pose(state) for state in states])
