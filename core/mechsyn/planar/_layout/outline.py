"""Closed outlines of straight lines and true arcs. Points are complex numbers."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Circle:
    center: complex
    radius: float

    def moved(self, turn: complex, shift: complex) -> "Circle":
        return Circle(turn * self.center + shift, self.radius)


@dataclass(frozen=True)
class Loop:
    """A closed outline. Those of parts run counter-clockwise.

    Attributes
    ----------
    corners : tuple of (complex, float)
        Each corner, and the angle that the edge from it to the next corner turns through: zero
        for a straight line, and positive for an arc that turns left.
    """

    corners: tuple[tuple[complex, float], ...]

    def moved(self, turn: complex, shift: complex) -> "Loop":
        return Loop(tuple((turn * point + shift, bend) for point, bend in self.corners))

    def edges(self) -> Iterator[tuple[complex, complex, float]]:
        """Each edge's start, end and bend."""
        for (start, bend), (end, _) in round_trip(self.corners):
            yield start, end, bend


Outline = Circle | Loop


def round_trip(items: Sequence[_Item]) -> Iterator[tuple[_Item, _Item]]:
    """Each item with the next, and the last with the first."""
    return zip(items, [*items[1:], *items[:1]])


def unit(vector: complex) -> complex:
    """The direction of `vector`, or the x axis if it has none."""
    return vector / abs(vector) if vector else 1 + 0j


def left_of(start: complex, end: complex, point: complex) -> float:
    """How far `point` lies to the left of the line from `start` through `end`."""
    return ((point - start) / unit(end - start)).imag


def distance_to_segment(start: complex, end: complex, point: complex) -> float:
    local = (point - start) / unit(end - start)
    return abs(local - min(max(local.real, 0.0), abs(end - start)))


def bend_through(start: complex, middle: complex, end: complex) -> float:
    """The bend of the arc through three points."""
    return 2 * cmath.phase((end - middle) / (middle - start))


def arc_center(start: complex, end: complex, bend: float) -> complex:
    return (start + end) / 2 + 0.5j * (end - start) / math.tan(bend / 2)


def convex_hull(points: Iterable[complex], tolerance: float = 0.0) -> list[complex]:
    """The hull's corners, counter-clockwise, less those that stand out by under `tolerance`."""
    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    hull: list[complex] = []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in side:
            while len(chain) > 1 and left_of(chain[-2], chain[-1], point) <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    hull = hull or ordered
    for corner in list(hull):
        i = hull.index(corner)
        before, after = hull[i - 1], hull[(i + 1) % len(hull)]
        if len(hull) > 1 and distance_to_segment(before, after, corner) < tolerance:
            del hull[i]
    return hull


def rounded(polygon: Sequence[complex], radius: float) -> Outline:
    """The outline of everything within `radius` of a convex polygon, a segment or a point."""
    if len(polygon) == 1:
        return Circle(polygon[0], radius)
    normals = [-1j * unit(end - start) for start, end in round_trip(polygon)]
    corners = []
    for point, before, after in zip(polygon, [normals[-1], *normals], normals):
        corners.append((point + radius * before, abs(cmath.phase(after / before))))
        corners.append((point + radius * after, 0.0))
    return Loop(tuple(corners))


def inset(polygon: Sequence[complex], distance: float) -> list[complex]:
    """What is left of a convex polygon when every side moves in by `distance`."""
    left = list(polygon)
    for side in round_trip(polygon):
        depths = [(point, left_of(*side, point) - distance) for point in left]
        left = []
        for (start, start_depth), (end, end_depth) in round_trip(depths):
            if start_depth > 0:
                left.append(start)
            if (start_depth > 0) != (end_depth > 0):
                left.append(start + (end - start) * start_depth / (start_depth - end_depth))
    return left


def rectangle(corner: complex) -> list[complex]:
    """The corners of a rectangle centered on the origin, counter-clockwise from `corner`."""
    return [corner, -corner.conjugate(), -corner, corner.conjugate()]


def flatted(center: complex, radius: float) -> Loop:
    """A circle with a flat on its +x side: the section of a shaft that carries torque."""
    half_angle = math.acos(0.8)
    corner = cmath.rect(radius, half_angle)
    return Loop(((center + corner, math.tau - 2 * half_angle), (center + corner.conjugate(), 0.0)))


def repeated(tooth: Sequence[tuple[complex, float]], count: int, phase: float) -> Loop:
    """A wheel about the origin: the corners of one tooth, `count` times, from the angle `phase`."""
    turns = (cmath.rect(1.0, phase + math.tau * i / count) for i in range(count))
    return Loop(tuple((turn * point, bend) for turn in turns for point, bend in tooth))
