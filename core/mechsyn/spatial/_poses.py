"""Spatial poses: checking them, and measuring between them."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..errors import DesignError
from ..roots._dyad import turn_matrices
from ..roots._targets import require_distinct

_RIGID = 1e-4
"""How far a matrix may be from a rigid motion: enough for one typed to five decimals."""


def checked_poses(poses: ArrayLike) -> Floats:
    """Distinct rigid motions, shape (n, 4, 4), with any rounding of their rotations removed."""
    given = _checks.array(poses, "poses", (None, 4, 4), most=1000)
    if not len(given):
        raise DesignError("There are no poses: give a 4x4 matrix for each.")
    left, stretch, right = np.linalg.svd(given[:, :3, :3])
    rotations, distortion = left @ right, np.abs(stretch - 1).max(axis=1)
    faults = {
        "its last row is not (0, 0, 0, 1)": np.abs(given[:, 3] - (0, 0, 0, 1)).max(1) > 1e-9,
        "it scales or shears": distortion > _RIGID,
        "it mirrors": np.linalg.det(rotations) < 0,
    }
    for fault, faulty in faults.items():
        for index in np.flatnonzero(faulty):
            raise DesignError(
                f"Pose {index + 1} (poses[{index}]) is no rigid motion: {fault}. "
                "Give a rotation and a translation only."
            )
    rounded = distortion > 1e-14
    given[rounded, :3, :3] = rotations[rounded]
    require_distinct("poses", given[:, :3, 3], rotations)
    return given


def matrices(origins: Floats, rotations: Floats) -> Floats:
    """Origins (..., 3) and rotations (..., 3, 3) as poses (..., 4, 4)."""
    poses = np.zeros((*origins.shape[:-1], 4, 4))
    poses[..., :3, :3], poses[..., :3, 3], poses[..., 3, 3] = rotations, origins, 1
    return poses


def carried(poses: Floats, points: Floats) -> Floats:
    """Where `poses` (..., 4, 4) take `points` (..., n, 3)."""
    return points @ poses[..., :3, :3].swapaxes(-1, -2) + poses[..., np.newaxis, :3, 3]


def stepped(poses: Floats, steps: Floats) -> Floats:
    """Poses after `steps` (..., 6): a move of the origin, and a turn about it, on world axes."""
    rotations = turn_matrices(steps[..., 3:]) @ poses[..., :3, :3]
    return matrices(poses[..., :3, 3] + steps[..., :3], rotations)


def step_between(start: Floats, end: Floats) -> Floats:
    """The inverse of `stepped`, shape (..., 6). It grows without bound toward half a turn."""
    turn = end[..., :3, :3] @ start[..., :3, :3].swapaxes(-1, -2)
    axis = (turn - turn.swapaxes(-1, -2))[..., [2, 0, 1], [1, 2, 0]]
    scale = np.maximum(1 + np.trace(turn, axis1=-2, axis2=-1), 1e-9)[..., np.newaxis]
    return np.concatenate([end[..., :3, 3] - start[..., :3, 3], 2 * axis / scale], axis=-1)


def angle_between(start: Floats, end: Floats) -> Floats:
    """The angle of the rotation from each pose of `start` to that of `end`."""
    chord = np.linalg.norm(end[..., :3, :3] - start[..., :3, :3], axis=(-2, -1))
    return 2 * np.arcsin(np.minimum(chord / np.sqrt(8), 1))


def distance_between(start: Floats, end: Floats) -> Floats:
    """The distance between poses whose unit of length counts as much as a radian."""
    move = np.linalg.norm(end[..., :3, 3] - start[..., :3, 3], axis=-1)
    return np.hypot(move, angle_between(start, end))
