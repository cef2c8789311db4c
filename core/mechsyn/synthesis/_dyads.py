"""Cranks that guide a body through poses.

A crank joins a fixed center point to a circle point on the coupler. It keeps its length if the
center point is equally far from every position of the circle point, which is one linear equation
for each pose after the first. With three poses either point therefore fixes the other.

Borm's rule: a dyad can rock a crank from pose 1 through 2 to 3 only if the crank's rotations
phi12, phi23 and phi13, each wrapped into (-pi, pi], have one sign. That is so where
``sin(phi12 / 2) sin(phi23 / 2) cos(phi13 / 2) > 0``.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Complexes, Floats, cross, dot, to_complex, to_points
from ._task import checked_poses

_ENDLESS = 1e-13  # the sine of the angle at which three positions count as in line
_CHUNK = 16_384  # points of a map at a time, so that the work stays in the processor's cache


def center_points(poses: ArrayLike, circle_points: ArrayLike) -> Floats:
    """The fixed pivot of the crank whose moving pivot is each circle point.

    Parameters
    ----------
    poses : array_like, shape (3, 3)
        ``(x, y, angle)`` of each pose.
    circle_points : array_like, shape (..., 2)
        Moving pivots, in world coordinates at the first pose.

    Returns
    -------
    ndarray, shape (..., 2)
        NaN where the center point is at infinity (the three positions are in line), and at a
        pole, which has a whole line of center points.
    """
    origin, shifts, turns = _displacements(poses)
    points = to_complex(_points(circle_points, "circle_points")) - origin
    return to_points(origin + circumcenter(carried(points, shifts, turns)))


def circle_points(poses: ArrayLike, center_points: ArrayLike) -> Floats:
    """The moving pivot, at the first pose, of the crank that turns about each center point.

    This is the inverse of `center_points`, with the same shapes, and NaN at infinity.
    """
    origin, shifts, turns = _displacements(poses)
    points = to_complex(_points(center_points, "center_points")) - origin
    return to_points(origin + circumcenter(carried(points, *inverted(shifts, turns))))


def crank_region(poses: ArrayLike, points: ArrayLike, *, plane: str = "circle") -> Bools:
    """Where a pivot of the input crank may lie if a dyad is to rock it through three poses.

    This is Borm's same-sign rule alone: the crank passes the second pose on its way from the
    first to the third, in less than half a turn.

    Parameters
    ----------
    poses : array_like, shape (3, 3)
    points : array_like, shape (..., 2)
    plane : {"circle", "center"}
        Whether `points` are moving pivots at the first pose, or fixed pivots.

    Returns
    -------
    ndarray of bool, shape (...)
    """
    origin, shifts, turns = _displacements(poses)
    plane = _checks.choice(plane, ("circle", "center"), "plane")
    given = _points(points, "points")
    factors = (_circle_factors if plane == "circle" else _center_factors)(shifts, turns)
    flat = to_complex(given).ravel()
    inside = np.empty(len(flat), dtype=bool)
    for start in range(0, len(flat), _CHUNK):
        chunk = flat[start : start + _CHUNK]
        x, y = chunk.real - origin.real, chunk.imag - origin.imag
        product: Any = 1.0
        for square, along_x, along_y, constant in factors:
            product = product * ((square * x + along_x) * x + (square * y + along_y) * y + constant)
        inside[start : start + _CHUNK] = product > 0
    return inside.reshape(given.shape[:-1])


def carried(points: Any, shifts: Complexes, turns: Complexes) -> Complexes:
    """The positions, (..., n), of points (...) under the displacements ``z -> shift + turn z``."""
    return shifts + turns * points[..., None]


def inverted(shifts: Complexes, turns: Complexes) -> tuple[Complexes, Complexes]:
    """The displacements of the ground as the coupler sees them. They swap a crank's two ends."""
    return -shifts / turns, 1 / turns


def circumcenter(positions: Complexes) -> Complexes:
    """The center of the circle through three positions, (..., 3); NaN if they are in line."""
    first = positions[..., 0]
    u, v = positions[..., 1] - first, positions[..., 2] - first
    uu, vv, area = dot(u, u), dot(v, v), cross(u, v)
    area = np.where(np.abs(area) > _ENDLESS * (uu + vv), area, np.nan)
    return first + (vv * u - uu * v) * (0.5j * (1 / area))


def _displacements(poses: ArrayLike) -> tuple[complex, Complexes, Complexes]:
    checked = checked_poses(_checks.array(poses, "poses", (3, 3)))
    origins = to_complex(checked[:, :2])
    return origins[0], origins - origins[0], np.exp(1j * (checked[:, 2] - checked[0, 2]))


def _points(points: ArrayLike, name: str) -> Floats:
    checked = _checks.array(points, name, (..., 2))
    _checks.limit(checked.size // 2, _checks.MAX_STEPS, name)
    return checked


Affine = tuple[complex, complex]
"""``(m, n)`` stands for the vector ``m z + n``, a function of the point z."""


def _circle_factors(shifts: Complexes, turns: Complexes) -> list[tuple[float, ...]]:
    """The triangle of a circle point's three positions is obtuse at the middle one."""
    first, second = ((turns[i + 1] - turns[i], shifts[i + 1] - shifts[i]) for i in (0, 1))
    return [_dot(first, second)]


def _center_factors(shifts: Complexes, turns: Complexes) -> list[tuple[float, ...]]:
    """A center point sees each side of the pole triangle under half a rotation of its crank."""

    def toward_pole(i: int, j: int, times: complex = 1) -> Affine:
        # The displacement of the point, turned back by half the rotation, is square to the line
        # to the pole. Unlike the pole itself, it stays finite when the two poses are parallel.
        turn = turns[j] / turns[i]
        back = times / np.sqrt(turn)
        return back * (turn - 1), back * (shifts[j] - turn * shifts[i])

    return [
        _dot(toward_pole(0, 2, 1j), toward_pole(1, 2)),
        _dot(toward_pole(0, 1, 1j), toward_pole(0, 2)),
        _dot(toward_pole(0, 1), toward_pole(1, 2)),
    ]


def _dot(one: Affine, other: Affine) -> tuple[float, ...]:
    """The coefficients of ``x^2 + y^2``, x, y and 1 in the dot product of two such vectors."""
    (m, n), (p, q) = one, other
    linear = m.conjugate() * q + p.conjugate() * n
    return float(dot(m, p)), linear.real, linear.imag, float(dot(n, q))
