"""Points and segments against a polygon. All are complex; a polygon is its corners, (m,)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, cross, dot

_CELLS = 200_000  # of a table of items against edges: bounds the memory of one step


def encloses(corners: Complexes, points: Any) -> Bools:
    """Whether polygons (..., m) enclose points (...), by the even-odd rule. They broadcast."""
    start = corners - points[..., None]
    end = np.roll(start, -1, axis=-1)
    rising = end.imag > 0
    crossed = ((start.imag > 0) != rising) & ((cross(start, end) > 0) == rising)
    return np.logical_xor.reduce(crossed, axis=-1)


def contains(polygon: Complexes, points: Complexes) -> Bools:
    """Whether each point lies inside the polygon."""
    inside = np.zeros(points.shape, dtype=bool)
    near = _boxes_meet(polygon, points[..., None])
    inside[near] = _in_chunks(encloses, polygon, points[near])
    return inside


def depth(polygon: Complexes, points: Complexes) -> Floats:
    """The distance of each point from the outline: positive inside, negative outside."""
    distance = _in_chunks(_distance, polygon, points.ravel()).reshape(points.shape)
    return np.where(contains(polygon, points), distance, -distance)


def overlaps(polygon: Complexes, shapes: Complexes) -> Bools:
    """Whether each of the small polygons `shapes`, (..., k), shares any area with the polygon.

    A shape of two corners is a segment.
    """
    overlap = np.zeros(shapes.shape[:-1], dtype=bool)
    near = _boxes_meet(polygon, shapes)
    overlap[near] = _in_chunks(_overlap, polygon, shapes[near])
    return overlap


def scatter(polygon: Complexes, count: int) -> Complexes:
    """Up to `count` points spread evenly over the polygon, however slender it is."""
    edges = np.roll(polygon, -1) - polygon
    along = np.exp(1j * np.angle(edges[np.argmax(np.abs(edges))]))
    level = polygon / along
    # The additive recurrence on the plastic number fills a square evenly at every length.
    u, v = (0.5 + np.outer([0.7548776662466927, 0.5698402909980532], np.arange(20 * count))) % 1
    x, y = level.real.min() + u * np.ptp(level.real), level.imag.min() + v * np.ptp(level.imag)
    points = (x + 1j * y) * along
    return points[contains(polygon, points)][:count]


def _distance(polygon: Complexes, points: Complexes) -> Floats:
    edges = np.roll(polygon, -1) - polygon
    offsets = points[:, None] - polygon
    along = np.clip(dot(offsets, edges) / dot(edges, edges), 0, 1)
    return np.abs(offsets - along * edges).min(axis=-1)


def _overlap(polygon: Complexes, shapes: Complexes) -> Bools:
    """Two polygons overlap if their outlines cross, or if one holds a corner of the other."""
    sides = (np.roll(shapes, -1, axis=-1) - shapes)[..., None]
    edges = np.roll(polygon, -1) - polygon
    offsets = polygon - shapes[..., None]
    crossing = (cross(sides, offsets) * cross(sides, offsets + edges) < 0) & (
        cross(edges, offsets) * cross(edges, offsets - sides) < 0
    )
    held = encloses(polygon, shapes[:, 0]) | encloses(shapes, polygon[:1])
    return crossing.any(axis=(1, 2)) | held


def _boxes_meet(polygon: Complexes, shapes: Complexes) -> Bools:
    meet = np.ones(shapes.shape[:-1], dtype=bool)
    for own, other in ((polygon.real, shapes.real), (polygon.imag, shapes.imag)):
        meet &= (other.max(axis=-1) >= own.min()) & (other.min(axis=-1) <= own.max())
    return meet


def _in_chunks(test: Callable[[Complexes, Any], Any], polygon: Complexes, items: Complexes) -> Any:
    chunks = np.array_split(items, 1 + items.size * len(polygon) // _CELLS)
    return np.concatenate([test(polygon, chunk) for chunk in chunks])
