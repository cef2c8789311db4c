"""The kinds of linkage that a fit searches, each reduced to its shape.

In all of them the coupler hangs on a crank. With e the crank's direction and u the coupler's, as
complex numbers, a point of the coupler is ``c0 + c1 e + c2 u``. The three c's carry the linkage's
position, size and turn, and the choice of the point, and follow from linear least squares. What is
left to search is the shape: the linkage with that crank one unit long, pivoted at the origin.

A shape is a row of numbers: first its `dimensions`, which vary smoothly, then its fixed choices.
Shapes, (..., k), broadcast against driver angles, (..., n), and against travels, (..., 2).
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from ..._arrays import Complexes, Floats, to_complex, to_points
from ...planar import Linkage

LONGEST = np.log(1000.0)  # beside the crank; it only keeps a wild step finite
UNEVEN = np.log(6.0)  # between the two links of a sampled dyad


class Family(ABC):
    """One kind of linkage.

    Attributes
    ----------
    names : tuple of str
        The joints. The first three are the pivot of the crank that carries the coupler, that
        crank's pin, and the coupler's other pin. The last is "P".
    fixed : tuple of int
        Which of the joints are fixed pivots, the driver's first.
    bars : tuple of (int, int)
        The joints at the ends of each moving link's sides; -1 is "P".
    slack : float
        How far `cosines` may err, as an angle.
    """

    names: tuple[str, ...]
    fixed: tuple[int, ...]
    bars: ClassVar[tuple[tuple[int, int], ...]] = ((0, 1), (1, 2), (1, -1), (2, -1))
    dimensions: ClassVar[int]
    slack: ClassVar[float] = 1e-7

    @abstractmethod
    def directions(self, shape: Floats, angles: Floats) -> tuple[Complexes, Complexes]:
        """The directions e of the crank and u of the coupler."""

    @abstractmethod
    def joints(self, shape: Floats, angles: Floats) -> list[Any]:
        """The joints but for "P", in the order of `names`; each broadcasts to (..., n)."""

    @abstractmethod
    def lengths(self, shape: Floats) -> Floats:
        """The lengths of the links other than the unit crank, (..., m)."""

    @abstractmethod
    def cosines(self, shape: Floats, travel: Floats) -> Floats:
        """The two extremes of the transmission angle's cosine over the travel, (..., 2)."""

    @abstractmethod
    def restored(self, shape: Floats, travel: Floats, cosine: float) -> Floats:
        """A nearby shape whose `cosines` lie within `cosine`; NaN where there is none."""

    @abstractmethod
    def sampled(self, unit: Floats, travel: Floats, cosine: float) -> Floats:
        """Shapes within the limit, or NaN, from points of the unit cube, (s, dimensions + 2)."""

    @abstractmethod
    def shape_of(self, linkage: Linkage) -> tuple[Floats, float] | None:
        """A linkage's shape and its driver's angle, or None if it is of another kind."""

    @abstractmethod
    def build(self, shape: Floats, joints: Complexes, turn: complex) -> tuple[Linkage, str]:
        """The linkage drawn at `joints`, and the name of its kind. `turn` is along c1."""

    def read(self, linkage: Linkage) -> Complexes:
        """The joints of a linkage of this family, in the order of `names`."""
        return to_complex([linkage.joints[name] for name in self.names])

    def named(self, joints: Complexes) -> dict[str, Floats]:
        """The inverse of `read`, in the form that `Linkage` takes."""
        return dict(zip(self.names, to_points(joints)))


def cosine_range(travel: Floats) -> Floats:
    """The greatest and least cosine of the angles in each travel, (..., 2)."""
    middle, half = (travel[..., :1] + travel[..., 1:]) / 2, np.abs(np.diff(travel)) / 2
    off = np.abs((middle + np.pi) % (2 * np.pi) - np.pi)
    return np.cos(np.clip(off + half * np.array([-1, 1]), 0, np.pi))
