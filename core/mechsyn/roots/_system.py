"""What a precision-point problem tells the root finder about itself."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Complexes, Floats

Numbers = NDArray[Any]
"""An array that is real or complex, as its source was."""

EPSILON = float(np.finfo(float).eps)


class Linearization(NamedTuple):
    """The equations at n sets of m unknowns.

    Attributes
    ----------
    value : (n, m)
    jacobian : (n, m, m)
        The derivative by the unknowns.
    sensitivity : (n, m, p)
        The derivative by the shift of the targets. Empty unless it was asked for.
    """

    value: Numbers
    jacobian: Numbers
    sensitivity: Numbers


class System(ABC):
    """As many equations as unknowns, each saying that a link keeps its length.

    Unknowns and equations are centered on the task and measured in its `unit`. They are real for
    a real mechanism, and analytic, so that they hold for complex roots and complex shifts too.

    A *shift* alters the targets. It is a flat row that holds, target by target, the move along
    each axis in units and then the turn about each axis, if the targets can turn.

    Attributes
    ----------
    count : int
        The number of roots when the targets are in general position.
    columns : int
        How many of the unknowns are coordinates. The rest are angles, which are not reported.
    weights : (m,)
        What each unknown counts for in the distance between two roots.
    target_count, moves, turns : int
        The number of targets, and of each target's moves and turns in a shift.
    spare : int
        How many entries follow those, for dimensions that only the root finder may alter.
    targets_turn : bool
        False if the targets are points, whose turns an angle tolerance must leave alone.
    unit : float
        The length that counts as 1.
    noise : float
        The rounding error of the input, in units.
    """

    count: int
    columns: int
    weights: Floats
    target_count: int
    moves: int
    turns: int
    spare = 0
    targets_turn = True
    unit: float
    noise: float

    @property
    def shift_size(self) -> int:
        """The length of a shift."""
        return self.target_count * (self.moves + self.turns) + self.spare

    @abstractmethod
    def estimates(self, shift: Floats | None, attempt: int) -> Complexes:
        """Rough roots, shape (n, m), one of each conjugate pair. Each attempt has its own frame."""

    @abstractmethod
    def linearize(
        self, unknowns: Numbers, shifts: Numbers | None = None, *, sensitive: bool = False
    ) -> Linearization:
        """The equations at `unknowns` (n, m), for the targets altered by `shifts` (n, p)."""

    @abstractmethod
    def magnitude(self, unknowns: Numbers) -> Floats:
        """The size of the terms that cancel in each equation, shape (n, m) or (n, 1)."""

    @abstractmethod
    def values(self, unknowns: Numbers, shift: Floats | None = None) -> Numbers:
        """World coordinates at the first target, shape (n, columns)."""

    @abstractmethod
    def targets(self, shift: Floats) -> Floats:
        """The altered targets, in the form in which they were given."""

    def size(self, unknowns: Numbers) -> Floats:
        """The length against which a change in each root is judged, shape (n,)."""
        return 1 + np.abs(unknowns[:, : self.columns]).max(axis=1)

    def relative(self, changes: Numbers, unknowns: Numbers) -> Floats:
        """How large `changes` (n, m) are: coordinates against the root's size, angles as such."""
        sizes = np.abs(changes)
        coordinates = sizes[:, : self.columns].max(axis=1) / self.size(unknowns)
        return np.maximum(coordinates, sizes[:, self.columns :].max(axis=1, initial=0))


def rounding(points: Floats, unit: float) -> float:
    """The error, in units, with which floats hold the differences between `points`."""
    return EPSILON * (1 + float(np.abs(points).max()) / unit)


def less_first(rates: Numbers) -> Numbers:
    """The sensitivity (n, k - 1, k * c) of ``g[i] - g[0]``, from each target's own (n, k, c)."""
    n, k, c = rates.shape
    result = np.zeros((n, k - 1, k, c), rates.dtype)
    result[:, :, 0] = -rates[:, :1]
    result[:, range(k - 1), range(1, k)] = rates[:, 1:]
    return result.reshape(n, k - 1, k * c)
