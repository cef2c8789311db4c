"""What a mechanism works out from its inputs: solids, and one way to move them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mechsyn._arrays import Floats

from ..solids.solid import Joint, Solid

Moves = Mapping[str, Floats]


class Model(ABC):
    """A solved mechanism, in its own coordinates. It knows no document.

    Its input is the driver's rotation in radians or, with no driving shaft, a progress from 0 to 1.
    Making one builds no solid, so a reopened document moves without rebuilding.
    """

    travel: tuple[float, float] = (0.0, 2 * np.pi)
    """The input at the start and at the end of the motion. The end may be the lower."""

    cyclic: bool = True
    """Whether the motion goes round and round, not back and forth."""

    @abstractmethod
    def solids(self) -> Sequence[Solid]:
        """Build every part."""

    @abstractmethod
    def displacements(self, inputs: Floats) -> Moves:
        """Each moving body's displacement from the drawn position: (n, 4, 4), NaN past a lock."""

    @abstractmethod
    def joints(self) -> Sequence[Joint]:
        """The joints between the bodies."""

    def moves_at(self, value: float) -> Moves | None:
        """The `displacements` for one input, or None if the mechanism cannot reach it."""
        moves = self.displacements(np.array([value]))
        return moves if all(np.isfinite(move).all() for move in moves.values()) else None

    def outputs(self) -> Mapping[str, Any]:
        """Values for the mechanism's output properties, asked for after `solids`.

        A property that links parts takes the name of a solid, or a list of such names.
        """
        return {}

    def notes(self) -> Sequence[str]:
        """Warnings for the user, asked for after `solids`."""
        return ()

    def automatic(self) -> Mapping[str, float]:
        """The values in use for `automatic` properties, in millimeters and degrees."""
        return {}

    def traces(self) -> Sequence[Floats]:
        """The paths to draw during an animation, each of shape (n, 3)."""
        return ()

    def marks(self, value: float) -> Sequence[Floats]:
        """The lines (n, 3) that change with the input, to draw during an animation."""
        return ()

    def targets(self) -> Floats:
        """The frames (n, 4, 4) or points (n, 3) that the user asked for."""
        return np.empty((0, 3))

    def moved_targets(self) -> Floats:
        """The targets that the design meets instead, where it was allowed to move them."""
        return np.empty((0, 3))


def planar_matrices(poses: ArrayLike) -> Floats:
    """Poses or displacements (..., 3) in the XY plane, as matrices (..., 4, 4)."""
    x, y, angle = np.moveaxis(np.asarray(poses, dtype=float), -1, 0)
    matrices = np.zeros((*np.shape(x), 4, 4))
    matrices[..., 0, 0] = matrices[..., 1, 1] = np.cos(angle)
    matrices[..., 1, 0] = np.sin(angle)
    matrices[..., 0, 1] = -matrices[..., 1, 0]
    matrices[..., 0, 3], matrices[..., 1, 3] = x, y
    matrices[..., 2, 2] = matrices[..., 3, 3] = 1.0
    return matrices


def in_space(points: ArrayLike, z: float = 0.0) -> Floats:
    """Points (n, 2) as points (n, 3) at the height `z`."""
    flat = np.asarray(points, dtype=float).reshape(-1, 2)
    return np.column_stack([flat, np.full(len(flat), z)])
