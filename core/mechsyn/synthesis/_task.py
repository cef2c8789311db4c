"""The targets of a precision-point synthesis, checked and brought to a standard size.

Every search works with the first target at the origin and the task's span as the unit of length,
so that a task half a millimeter across, or one far from the origin, is the same problem.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Complexes, Floats, to_complex, wrap
from ..errors import DesignError
from ..roots._tolerances import per_target
from ._design import extent

MAX_TARGETS = 1000
_SAME = 1e-9  # of the span, or in radians
_LARGEST, _SMALLEST = 1e50, 1e-50  # spans whose fourth powers are still ordinary floats


@dataclass(frozen=True)
class Task:
    """Points or poses to meet, and how far each may move.

    Attributes
    ----------
    targets : ndarray, shape (n, 2) or (n, 3)
        As drawn, in world coordinates.
    origin, span
        The first target, and the greatest distance between two targets.
    points : ndarray of complex, shape (n,)
        The targets in task coordinates.
    rotations : ndarray, shape (n,), or None
        The coupler's rotation from the first target, if the task prescribes it.
    position_tolerance, angle_tolerance : ndarray, shape (n,)
        In spans and in radians.
    """

    targets: Floats
    origin: complex
    span: float
    points: Complexes
    rotations: Floats | None
    position_tolerance: Floats
    angle_tolerance: Floats

    @classmethod
    def of(
        cls, targets: Floats, position_tolerance: ArrayLike = 0.0, angle_tolerance: ArrayLike = 0.0
    ) -> "Task":
        """The task of checked targets, which do not all lie at one point."""
        world = to_complex(targets[:, :2])
        origin, span = complex(world[0]), float(extent(world))
        return cls(
            targets,
            origin,
            span,
            (world - origin) / span,
            wrap(targets[:, 2] - targets[0, 2]) if targets.shape[1] == 3 else None,
            per_target(position_tolerance, "position_tolerance", len(targets)) / span,
            per_target(angle_tolerance, "angle_tolerance", len(targets)),
        )

    @property
    def turns(self) -> Complexes:
        """The coupler's rotations as unit complex numbers."""
        assert self.rotations is not None
        return np.exp(1j * self.rotations)

    @property
    def motion(self) -> tuple[Complexes, Complexes]:
        """The shifts and turns that carry a point z of the first pose to ``shift + turn z``."""
        return self.points - self.turns * self.points[0], self.turns

    @property
    def has_tolerance(self) -> bool:
        """Whether any target may move."""
        return bool(self.position_tolerance.any() or self.angle_tolerance.any())

    def with_tolerance(self, position: Any, angle: Any) -> "Task":
        """The same targets with other tolerances, in spans and in radians."""
        ones = np.ones(len(self.points))
        return replace(self, position_tolerance=position * ones, angle_tolerance=angle * ones)

    def moved_to(self, targets: Floats) -> "Task":
        """Altered targets, in the coordinates of this task."""
        altered = Task.of(targets)
        points = self.from_world(to_complex(targets[:, :2]))
        return replace(self, targets=targets, points=points, rotations=altered.rotations)

    def to_world(self, points: Any) -> Any:
        """Complex task coordinates as complex world coordinates."""
        return self.origin + self.span * points

    def from_world(self, points: Any) -> Any:
        """Complex world coordinates as complex task coordinates."""
        return (points - self.origin) / self.span

    def pivot(self, point: ArrayLike, name: str) -> complex:
        """A pivot that the caller gave as (x, y), in task coordinates."""
        pivot = self.from_world(complex(*_checks.array(point, name, (2,))))
        if abs(pivot) > 1e6:
            raise DesignError(f"{name} is over a million times the task's span away: move it in.")
        return complex(pivot)


def checked_poses(poses: ArrayLike) -> Floats:
    """Two or more poses, (n, 3), no two of them the same."""
    return _checked(poses, "poses", "Poses", 3)


def checked_points(points: ArrayLike) -> Floats:
    """Two or more points, (n, 2), no two of them the same."""
    return _checked(points, "points", "Points", 2)


def checked_span(points: Floats, name: str) -> float:
    """The width of `points`, (n, 2), which must be zero or of a size that floats can square."""
    if np.abs(points).max() > _LARGEST or 0 < np.ptp(points, axis=0).max() < _SMALLEST:
        raise DesignError(f"The coordinates of the {name} are out of range: use another unit.")
    return float(np.ptp(points, axis=0).max())


def _checked(values: ArrayLike, name: str, title: str, columns: int) -> Floats:
    targets = _checks.array(values, name, (None, columns), most=MAX_TARGETS)
    if len(targets) < 2:
        raise DesignError(f"A motion needs at least two {name}, not {len(targets)}: add another.")
    span = checked_span(targets[:, :2], name)
    gaps = np.abs(targets[:, None, :2] - targets[:, :2]).max(axis=-1)
    turns = np.abs(wrap(targets[:, None, 2:] - targets[:, 2:])).max(axis=-1, initial=0.0)
    same = np.argwhere(np.triu((gaps <= _SAME * span) & (turns <= _SAME), 1))
    if len(same):
        i, j = same[0] + 1
        raise DesignError(f"{title} {i} and {j} are identical: move or delete one of them.")
    return targets
