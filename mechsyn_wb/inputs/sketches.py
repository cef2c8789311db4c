"""What a sketch holds, in its own coordinates: frames, points, pivots and closed outlines."""

import math
from collections.abc import Iterator
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats, cross, to_complex
from mechsyn.synthesis._polygons import contains

from ..placements import to_matrix
from .sources import Placed

SKETCH = "Sketcher::SketchObject"

_NO_LENGTH = 1e-7
_OUTLINE_ERROR = 1e-3  # of an outline's size


def geometry(sketch: Placed, kind: type | tuple[type, ...]) -> Iterator[Any]:
    """The sketch's ordinary elements of one kind, in drawing order."""
    original = sketch.original
    for index, item in enumerate(original.Geometry):
        if isinstance(item, kind) and not original.getConstruction(index):
            yield item


def frames(sketch: Placed) -> Floats:
    """A pose (x, y, angle) for each ordinary line: its start, and its direction."""
    poses = []
    for number, line in enumerate(geometry(sketch, Part.LineSegment), 1):
        start, along = line.StartPoint, line.EndPoint - line.StartPoint
        if not math.isfinite(start.Length + along.Length):
            raise DesignError(f"Line {number} of {sketch.label} is NaN or infinite: redraw it.")
        if along.Length < _NO_LENGTH:
            raise DesignError(
                f"Line {number} of {sketch.label} has no length, so it shows no direction. "
                "Drag its end away from its start, or delete it."
            )
        poses.append((start.x, start.y, math.atan2(along.y, along.x)))
    return np.reshape(poses, (-1, 3))


def points(sketch: Placed) -> Floats:
    """The sketch's points (n, 2), but for the knots and foci that the Sketcher adds itself."""
    original = sketch.original
    added = {rule.First for rule in original.Constraints if rule.Type == "InternalAlignment"}
    drawn = [
        (item.X, item.Y)
        for index, item in enumerate(original.Geometry)
        if isinstance(item, Part.Point) and index not in added
    ]
    return np.reshape(drawn, (-1, 2))


def pivots(sketch: Placed) -> Floats:
    """The centers (n, 2) of the ordinary circles."""
    centers = [(item.Location.x, item.Location.y) for item in geometry(sketch, Part.Circle)]
    return np.reshape(centers, (-1, 2))


def outlines(source: Placed, plane: App.Placement) -> list[Floats]:
    """The closed outlines of a sketch as polygons (m, 2), in the coordinates of `plane`.

    An outline inside another is a hole in it, joined to it by a cut of no width.
    """
    wires = source.shape().Wires
    if not wires:
        raise DesignError(f"{source.label} has no closed outline. Draw one, or leave it out.")
    into_plane = to_matrix(plane.inverse().multiply(source.placement))
    if abs(into_plane[2, 2]) < 1 - 1e-9:
        raise DesignError(f"{source.label} must be parallel to the plane of the mechanism.")
    rings = []
    for wire in wires:
        if not wire.isClosed():
            end = wire.OrderedVertexes[0].Point
            raise DesignError(
                f"An outline of {source.label} is open at ({end.x:g}, {end.y:g}). Close it."
            )
        corners = wire.discretize(Deflection=_OUTLINE_ERROR * wire.BoundBox.DiagonalLength)[:-1]
        rings.append(np.array(corners) @ into_plane[:2, :3].T + into_plane[:2, 3])
    return _with_holes(rings)


def _with_holes(rings: list[Floats]) -> list[Floats]:
    polygons: list[Floats] = []
    for ring in sorted(rings, key=lambda ring: -abs(_area(ring))):
        for index, outer in enumerate(polygons):
            if contains(to_complex(outer), to_complex(ring)).all():
                hole = ring[::-1] if _area(ring) * _area(outer) > 0 else ring
                polygons[index] = np.concatenate([outer, outer[:1], hole, hole[:1]])
                break
        else:
            polygons.append(ring)
    return polygons


def _area(ring: Floats) -> float:
    spokes = to_complex(ring - ring[0])
    return float(cross(spokes[:-1], spokes[1:]).sum()) / 2
