"""Fields of symmetric 2 x 2 matrices, each kept as the center and the radius of Mohr's circle.

The matrix is [[m + Re z, Im z], [Im z, m - Re z]]. Its eigenvalues are m - |z| and m + |z|, and
the greater one's direction is half the argument of z.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Complexes, Floats, dot


@dataclass(frozen=True)
class Symmetric:
    mean: Floats
    deviator: Complexes

    @classmethod
    def of(cls, matrices: Floats) -> "Symmetric":
        """From an array of shape (..., 2, 2)."""
        xx, xy, yy = matrices[..., 0, 0], matrices[..., 0, 1], matrices[..., 1, 1]
        return cls((xx + yy) / 2, (xx - yy) / 2 + 1j * xy)

    def __add__(self, other: "Symmetric") -> "Symmetric":
        return Symmetric(self.mean + other.mean, self.deviator + other.deviator)

    def __mul__(self, factor: Any) -> "Symmetric":
        return Symmetric(self.mean * factor, self.deviator * factor)

    @property
    def determinant(self) -> Floats:
        return self.mean**2 - dot(self.deviator, self.deviator)

    @property
    def least(self) -> Floats:
        return self.mean - np.abs(self.deviator)

    @property
    def greatest(self) -> Floats:
        return self.mean + np.abs(self.deviator)

    def inverse(self) -> "Symmetric":
        return Symmetric(self.mean, -self.deviator) * (1 / self.determinant)

    def sum(self) -> "Symmetric":
        """The sum over the first axis."""
        return Symmetric(self.mean.sum(axis=0), self.deviator.sum(axis=0))

    def apply(self, vectors: Complexes) -> Complexes:
        return self.mean * vectors + self.deviator * vectors.conj()

    def write(self, matrices: Floats) -> None:
        """Fill an array of shape (..., 2, 2)."""
        matrices[..., 0, 0] = self.mean + self.deviator.real
        matrices[..., 1, 1] = self.mean - self.deviator.real
        matrices[..., 0, 1] = matrices[..., 1, 0] = self.deviator.imag


def outer(a: Complexes, b: Complexes | None = None) -> Symmetric:
    """The symmetric part of a b^T, or else a a^T."""
    b = a if b is None else b
    return Symmetric(dot(a, b) / 2, a * b * 0.5)
