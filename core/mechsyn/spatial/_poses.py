"""Spatial poses: checking them, and measuring between them."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..errors import DesignError
from ..roots._targets import require_distinct

_RIGID = 1e-4
"""How far a matrix may be from a rigid motion: enough for one typed to five decimals."""


def checked_poses(poses: ArrayLike) -> Floats:
    """Distinct rigid motions, shape (n, 4, 4), with any rounding of their rotations removed."""
    matrices = _checks.array(poses, "poses", (None, 4, 4), most=1000)
    if not len(matrices):
        raise DesignError("There are no poses: give a 4x4 matrix for each.")
    left, stretch, right = np.linalg.svd(matrices[:, :3, :3])
    rotations, distortion = left @ right, np.abs(stretch - 1).max(axis=1)
    faults = {
        "its last row is not (0, 0, 0, 1)": np.abs(matrices[:, 3] - (0, 0, 0, 1)).max(1) > 1e-9,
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
    matrices[rounded, :3, :3] = rotations[rounded]
    require_distinct("poses", matrices[:, :3, 3], rotations)
    return matrices
