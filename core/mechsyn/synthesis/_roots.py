"""The planar precision-point problems that have finitely many answers, and all their roots."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..roots import Roots
from ..roots._dyad import Dyad, turn_matrices
from ..roots._system import Numbers
from ..roots._targets import require_count, require_distinct
from ._roots_path import PathSystem


def burmester_roots(poses: ArrayLike) -> Roots:
    """The cranks that can guide a body through five poses: Burmester's four.

    Parameters
    ----------
    poses : (5, 3)
        x, y and angle.

    Returns
    -------
    Roots
        Columns: the center point's x and y, then the circle point's at the first pose.
    """
    checked = _five(poses, "poses", 3)
    require_distinct("poses", checked[:, :2], _rotations(checked[:, 2]))
    return Roots(_Burmester(checked))


def path_roots(points: ArrayLike, pivots: ArrayLike) -> Roots:
    """The 36 four-bars on two fixed pivots whose coupler curve passes five points.

    Parameters
    ----------
    points : (5, 2)
    pivots : (2, 2)

    Returns
    -------
    Roots
        Columns: x and y of the moving pivots A and B at the first point. A turns about
        ``pivots[0]``.
    """
    checked, fixed = _five(points, "points", 2), _checks.array(pivots, "pivots", (2, 2))
    require_distinct("points", checked)
    require_distinct("pivots", fixed)
    return Roots(PathSystem(checked, fixed))


def triad_roots(
    points: ArrayLike, crank_angles: ArrayLike, pivot: ArrayLike, coupler_angles: ArrayLike
) -> Roots:
    """The four rods that can join a timed crank to a body in five poses (Bae and Chung).

    Parameters
    ----------
    points : (5, 2)
        The places of the coupler's tracing point.
    crank_angles, coupler_angles : (5,)
        The angle of the crank and of the coupler at each point. Both count from their first.
    pivot : (2,)
        The crank's fixed pivot.

    Returns
    -------
    Roots
        Columns: x and y of A on the crank and of B on the coupler, at the first point.
        Realification moves the points, and keeps both sets of angles.
    """
    checked = _five(points, "points", 2)
    crank = _rotations(_checks.array(crank_angles, "crank_angles", (5,)))
    coupler = _rotations(_checks.array(coupler_angles, "coupler_angles", (5,)))
    require_distinct("points", checked, np.hstack([crank, coupler]))
    return Roots(_Triad(checked, coupler, _checks.array(pivot, "pivot", (2,)), crank))


def timed_dyad_roots(points: ArrayLike, crank_angles: ArrayLike) -> Roots:
    """The four cranks whose pin stays at one distance from five timed points.

    Parameters
    ----------
    points : (5, 2)
    crank_angles : (5,)
        The crank's angle at each point, counted from the first.

    Returns
    -------
    Roots
        Columns: x and y of the fixed pivot C, and of the crank pin D at the first point.
    """
    checked = _five(points, "points", 2)
    crank = _rotations(_checks.array(crank_angles, "crank_angles", (5,)))
    require_distinct("points", checked, crank)
    return Roots(_TimedDyad(checked, _rotations(np.zeros(5)), checked[0], crank))


class _Burmester(Dyad):
    def __init__(self, poses: Floats) -> None:
        super().__init__(poses[:, :2], _rotations(poses[:, 2]), poses[0, :2])
        self._given = poses

    def targets(self, shift: Floats) -> Floats:
        return self._given + shift.reshape(5, 3) * (self.unit, self.unit, 1)


class _Triad(Dyad):
    targets_turn = False

    def __init__(self, points: Floats, coupler: Floats, pivot: Floats, crank: Floats) -> None:
        super().__init__(points, coupler, pivot, crank)
        self._given = points

    def targets(self, shift: Floats) -> Floats:
        return self._given + self.unit * self.split(shift)[0]


class _TimedDyad(_Triad):
    """A triad whose coupler only translates: u is the crank D - C, and v leads from C to P."""

    def values(self, unknowns: Numbers, shift: Floats | None = None) -> Numbers:
        pivot = self._given[0] - self.unit * unknowns[:, 2:]
        return np.hstack([pivot, pivot + self.unit * unknowns[:, :2]])


def _five(targets: ArrayLike, name: str, columns: int) -> Floats:
    checked = _checks.array(targets, name, (None, columns))
    require_count(checked, name, 5)
    return checked


def _rotations(angles: Floats) -> Floats:
    return turn_matrices((angles - angles[0])[:, np.newaxis])
