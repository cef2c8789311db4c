"""Sampling the cranks that guide a coupler through two to five poses.

Two poses leave three choices for a crank and three poses leave two, so any point will do as a
circle point. With four, the circle points lie on Burmester's cubic curve, and samples are carried
onto it by Newton steps along the gradient. Five poses leave Burmester's four points.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, cross, dot, to_complex
from . import _polygons, _zones
from ._dyads import carried, circumcenter, inverted
from ._four_bar import Cranks
from ._task import Task
from ._zones import Zones

FITS = 1e-9
"""The most, in spans, by which the length of an exact crank differs between poses."""

_NEWTON_STEPS = 8
_GOLDEN = (np.sqrt(5) - 1) / 2

Motion = tuple[Complexes, Complexes]
"""The shifts and turns of the displacements from the first pose."""


def spiral(count: int, inner: float, outer: float) -> Complexes:
    """Points on a golden-angle spiral with log-spaced radii: as dense at every scale."""
    return np.geomspace(inner, outer, count) * np.exp(2j * np.pi * _GOLDEN * np.arange(count))


def random_pivots(
    task: Task, polygons: Sequence[Floats], random: np.random.Generator, count: int
) -> Complexes:
    """Random points in the keep-in `polygons` if there are any, or else about the task."""
    inside = _scattered(task, polygons, 1000)
    if len(inside):
        return random.choice(inside, count)
    return task.points.mean() + np.exp(
        random.normal(0.4, 0.8, count) + 2j * np.pi * random.random(count)
    )


def sampled(task: Task, zones: Zones, points: Complexes, *, exact: bool = True) -> Cranks:
    """Cranks with circle points at or near `points`, and others with a pivot in its zone.

    Unless they are to be `exact`, the cranks fit only three of the poses.
    """
    count = len(points)
    in_moving, in_fixed = (_scattered(task, kind, count) for kind in (zones.moving, zones.fixed))
    cranks = joined(
        with_pivots(task, np.append(points, in_moving), "circle", snap=exact),
        with_pivots(task, in_fixed, "center", snap=exact),
    )
    cranks = cranks[misfit(cranks) < (FITS if exact else np.inf)]
    if not (zones.fixed or zones.moving):
        return cranks
    inside = _zones.within(zones.fixed, task.to_world(cranks.centers))
    inside &= _zones.within(zones.moving, task.to_world(cranks.circles))
    # Some from outside stay, so that a failure can say whether the zones were the cause.
    return joined(_at_most(cranks[inside], count), _at_most(cranks[~inside], count // 4))


def with_pivots(task: Task, points: Complexes, plane: str, *, snap: bool = False) -> Cranks:
    """The crank that has each point as its "circle" or "center" point.

    With four or more poses it fits only three, unless `snap` moves the point onto the Burmester
    curve of the first four. With two poses its length is chosen from an even spread.
    """
    motion = task.motion
    seen = motion if plane == "circle" else inverted(*motion)
    if snap and len(task.points) > 3:
        points = _onto_curve(points, seen)
    others = partners(carried(points, *seen))
    centers, circles = (others, points) if plane == "circle" else (points, others)
    return Cranks(centers, carried(circles, *motion))


def through(task: Task, center: Any, circle: Any) -> Cranks:
    """The cranks between given center and circle points, whether they fit the poses or not."""
    return Cranks(np.atleast_1d(center), carried(np.atleast_1d(circle), *task.motion))


def refitted(task: Task, ends: Complexes, free: Bools) -> Cranks:
    """The cranks that fit the poses and lie nearest to the centers and circles `ends`, (..., 2).

    Only the ends that are `free` move. Each of Newton's steps has least norm.
    """
    shifts, turns = task.motion
    for _ in range(_NEWTON_STEPS):
        arms = shifts + turns * ends[..., 1:] - ends[..., :1]
        excess = dot(arms, arms)[..., 1:] - dot(arms, arms)[..., :1]
        if not np.abs(excess).max() > 1e-13:
            break
        slopes = 2 * np.stack([-arms, arms * turns.conj()], axis=-1) * free[..., None, :]
        rows = (slopes[..., 1:, :] - slopes[..., :1, :]).view(float)
        normal = rows @ rows.swapaxes(-1, -2)
        normal += (1e-14 * normal.max() + 1e-30) * np.eye(len(turns) - 1)
        pulls = np.linalg.solve(normal, excess[..., None])
        ends = ends - (rows * pulls).sum(axis=-2).view(complex)
    return Cranks(ends[..., 0], carried(ends[..., 1], shifts, turns))


def from_roots(task: Task, values: Any) -> Cranks:
    """The cranks of real Burmester roots, (m, 4), given in world coordinates."""
    center, circle = task.from_world(to_complex(np.real(values).reshape(-1, 2, 2))).T
    return through(task, center, circle)


def misfit(cranks: Cranks) -> Floats:
    """By how much each crank's length would have to change between the poses."""
    return np.ptp(np.abs(cranks.positions - cranks.centers[..., None]), axis=-1)


def joined(*groups: Cranks) -> Cranks:
    """The groups one after another."""
    return Cranks(*map(np.concatenate, zip(*((g.centers, g.positions) for g in groups))))


def partners(positions: Complexes) -> Complexes:
    """The center of a circle through the first, the farthest and the best third of (m, n)."""
    rows, first = np.arange(len(positions)), positions[:, 0]
    offsets = positions - first[:, None]
    chord = offsets[rows, np.argmax(np.abs(offsets), axis=1)]
    third = offsets[rows, np.argmax(np.abs(cross(chord[:, None], offsets)), axis=1)]
    centers = first + circumcenter(np.stack([0 * chord, chord, third], axis=-1))
    # With only two different positions, any point of their bisector will do.
    apart = np.minimum(np.abs(offsets), np.abs(offsets - chord[:, None])).max(axis=1)
    share = (0.5 + np.sqrt(2) * rows) % 1
    height = np.sinh(5 * (share - 0.5)) * np.maximum(np.abs(chord), 0.5)
    bisector = first + chord / 2 + 1j * height * np.exp(1j * np.angle(chord))
    return np.where(apart < FITS / 4, bisector, centers)


def _onto_curve(points: Complexes, motion: Motion) -> Complexes:
    """Four positions lie on a circle where their cross ratio is real."""
    shifts, turns = motion
    pairs = np.array([[0, 1, 0, 1], [2, 3, 3, 2]])
    slope, offset = (z[pairs[0]] - z[pairs[1]] for z in (turns, shifts))
    for _ in range(14):
        a, b, c, d = carried(points, offset, slope).T
        top, bottom = a * b, c * d
        value = cross(bottom, top)
        gradient = 1j * (
            np.conj(slope[0] * b + slope[1] * a) * bottom
            - np.conj(slope[2] * d + slope[3] * c) * top
        )
        on_curve = np.abs(value) <= 1e-15 * np.abs(top * bottom)
        points = points - np.where(on_curve, 0, value / np.conj(gradient))
    return points


def _scattered(task: Task, polygons: Sequence[Floats], count: int) -> Complexes:
    each = 1 + count // max(len(polygons) // 4, 1)
    points = [_polygons.scatter(polygon, each) for polygon in _zones.outlines(polygons)]
    return task.from_world(np.concatenate([np.empty(0, complex), *points]))


def _at_most(cranks: Cranks, count: int) -> Cranks:
    return cranks[np.linspace(0, len(cranks) - 1, min(count, len(cranks))).astype(int)]
