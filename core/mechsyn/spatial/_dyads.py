"""S-S dyads: rods with a ball at each end that keep their length through the given poses."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats
from ..roots import Roots
from ..roots._dyad import Dyad, turn_matrices
from ..roots._targets import require_count
from ._poses import checked_poses, matrices, step_between


def dyad_roots(poses: ArrayLike) -> Roots:
    """The twenty S-S dyads that can guide a body through seven poses (Innocenti).

    Parameters
    ----------
    poses : (7, 4, 4)
        Rigid motions.

    Returns
    -------
    Roots
        Columns: x, y and z of the fixed ball's center, then the moving ball's at the first pose.
    """
    checked = checked_poses(poses)
    require_count(checked, "poses", 7)
    return Roots(SphereDyad(checked))


class SphereDyad(Dyad):
    """The dyad equations for checked poses. Fewer than seven leave a family of solutions."""

    def __init__(self, poses: Floats, unit: float | None = None) -> None:
        origins, rotations = poses[:, :3, 3], poses[:, :3, :3]
        super().__init__(origins, rotations @ rotations[0].T, origins[0], unit=unit)
        self.given = poses

    def targets(self, shift: Floats) -> Floats:
        moves, turns = self.split(shift)
        poses = self.given.copy()
        poses[:, :3, 3] += self.unit * moves
        poses[:, :3, :3] = turn_matrices(turns) @ poses[:, :3, :3]
        return poses

    def local(self, shift: Floats) -> Floats:
        """The altered targets in units, seen from the first pose's origin and attitude."""
        return matrices(*self.poses(shift))

    def world(self, poses: Floats) -> Floats:
        """The inverse of `local`, for any `poses` (n, 4, 4)."""
        origins = self.given[0, :3, 3] + self.unit * poses[:, :3, 3]
        return matrices(origins, poses[:, :3, :3] @ self.given[0, :3, :3])

    def shift_to(self, targets: Floats) -> Floats:
        """The inverse of `targets`."""
        steps = step_between(self.given, targets) / np.repeat([self.unit, 1], 3)
        return np.where((targets == self.given).all(axis=(1, 2))[:, np.newaxis], 0, steps).ravel()
