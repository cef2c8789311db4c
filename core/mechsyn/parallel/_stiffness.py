"""Stiffness matrices over a set of tip positions, and the indices that are read from them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Bools, Floats, to_complex, to_points
from .._checks import array, choice
from ..errors import DesignError
from ._symmetric import Symmetric

MATRICES = ("total", "actuator", "structural")


@dataclass(frozen=True, eq=False)
class Stiffness:
    """The tip's stiffness, in force per length. Every value is NaN outside the workspace.

    The methods take `matrix`: "total", "actuator" or "structural".

    Attributes
    ----------
    actuator : ndarray, shape (..., 2, 2)
        With rigid links. It includes the active stiffness of the torques.
    structural : ndarray, shape (..., 2, 2)
        With the driven joints locked.
    total : ndarray, shape (..., 2, 2)
    stable : ndarray of bool, shape (...)
        Whether the tip resists a push in every direction. It is False outside the workspace, at a
        parallel singularity of two actuators, and where the torques make the robot buckle.
    """

    actuator: Floats
    structural: Floats
    total: Floats
    stable: Bools

    def isotropy(self, *, matrix: str = "total") -> Floats:
        """The paper's I1: the smaller singular value over the larger, from 0 to 1."""
        field = self._field(matrix)
        sizes = np.abs(field.least), np.abs(field.greatest)
        return np.minimum(*sizes) / np.maximum(*sizes)

    def product(self, *, matrix: str = "total") -> Floats:
        """The paper's I2: the product of the singular values."""
        return np.abs(self._field(matrix).determinant)

    def weakest(self, *, matrix: str = "total") -> Floats:
        """The stiffness in the weakest direction. It is negative where the robot is unstable."""
        return self._field(matrix).least

    def strongest(self, *, matrix: str = "total") -> Floats:
        """The stiffness in the strongest direction, at right angles to the weakest."""
        return self._field(matrix).greatest

    def weakest_direction(self, *, matrix: str = "total") -> Floats:
        """The angle of the weakest direction from the x axis, from 0 up to pi."""
        return (np.angle(self._field(matrix).deviator) + np.pi) / 2 % np.pi

    def deflection(self, load: ArrayLike, *, matrix: str = "total") -> Floats:
        """How far the tip gives, shape (..., 2), under one force (2,) or one for each point.

        It is NaN where the matrix does not resist in every direction.
        """
        force = array(load, "load", (..., 2))
        if force.shape[:-1] not in ((), self.stable.shape):
            raise DesignError("Give one load (x, y), or one for each point.")
        field = self._field(matrix)
        holding = field * np.where(resists(field), 1.0, np.nan)
        return to_points(holding.inverse().apply(to_complex(force)))

    def _field(self, matrix: str) -> Symmetric:
        return Symmetric.of(getattr(self, choice(matrix, MATRICES, "matrix")))


def resists(field: Symmetric) -> Bools:
    """Where the matrices are positive definite, by more than rounding."""
    return field.least > 1e-14 * np.abs(field.mean)
