"""What a cam reads from the user's geometry: a blank to be cut from, or a tool's path."""

from dataclasses import dataclass, field
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats
from mechsyn._checks import limit
from mechsyn.cams._route import MAX_EDGES

from .sources import Placed

_ON_PATH = 1e-5
"""Millimeters within which a point is on the path, and two edges meet."""


@dataclass(frozen=True)
class Stock:
    """A blank about the Z axis, with the cam's level at z = 0, and that frame's world placement."""

    shape: Part.Shape
    plane: App.Placement = field(compare=False)


@dataclass(frozen=True)
class ToolPath:
    """Points (n, 2) along each edge of a closed path, and the edges that start at a marked stop."""

    edges: tuple[Floats, ...]
    stops: tuple[int, ...]
    plane: App.Placement = field(compare=False)


def read_blank(blank: Placed, *, from_top: bool, shift: float) -> Stock:
    """The blank, with the cam's level at its middle or, `from_top`, at the top of its rim.

    The shaft lies along the blank's own Z axis. If that misses the middle of the blank, as the
    corner of a box does, the shaft goes through the middle instead. `shift` raises the cam's level.
    """
    shape = blank.shape()
    if shape.isNull() or len(shape.Solids) != 1:
        raise DesignError(f"The blank {blank.label} must be one solid. Choose a Body, or fuse it.")
    box = shape.optimalBoundingBox(False)
    origin = box.Center
    if abs(origin.x) < 0.3 * box.XLength and abs(origin.y) < 0.3 * box.YLength:
        origin.x = origin.y = 0.0
    if from_top:
        x = origin.x + 0.8 * (box.XMax - origin.x)
        probe = Part.makeLine((x, origin.y, box.ZMin - 1), (x, origin.y, box.ZMax + 1))
        origin.z = max((vertex.Z for vertex in probe.common(shape).Vertexes), default=box.ZMax)
    origin = App.Vector(*np.round([origin.x, origin.y, origin.z + shift], 6).tolist())
    solid = shape.Solids[0].copy()
    solid.transformShape(App.Placement(-origin, App.Rotation()).toMatrix(), True)
    return Stock(solid, blank.placement.multiply(App.Placement(origin, App.Rotation())))


def read_tool_path(sketch: Placed) -> ToolPath:
    """The closed path in a sketch or a flat wire, starting as its first edge does.

    A sketch's points that lie on the path are stops.
    """
    shape, marks = sketch.shape(), []
    edges = list(shape.Edges)
    if sketch.is_a("Sketcher::SketchObject"):
        geometry = sketch.original.Geometry
        marks = [App.Vector(g.X, g.Y, 0) for g in geometry if isinstance(g, Part.Point)]
        edges = [
            item.toShape()
            for index, item in enumerate(geometry)
            if not isinstance(item, Part.Point) and not sketch.original.getConstruction(index)
        ]
    if not edges:
        raise DesignError(f"{sketch.label} has no path. Draw the tool's closed path in it.")
    limit(len(edges), MAX_EDGES, f"edges in {sketch.label}")
    pieces = _in_order([piece for edge in edges for piece in _sampled(edge, marks)], sketch.label)
    if max(np.abs(piece[:, 2]).max() for piece in pieces) > _ON_PATH:
        raise DesignError(
            f"{sketch.label} does not lie in its XY plane. Draw the path in a sketch."
        )
    stops = [
        index
        for index, piece in enumerate(pieces)
        if any(np.linalg.norm(piece[0] - mark) < _ON_PATH for mark in marks)
    ]
    return ToolPath(tuple(piece[:, :2] for piece in pieces), tuple(stops), sketch.placement)


def _sampled(edge: Part.Edge, marks: list[App.Vector]) -> list[Floats]:
    """Points along an edge, in pieces that end at the marks on it."""
    first, last = edge.ParameterRange
    cuts = [first, last]
    for mark in marks:
        inside = all((vertex.Point - mark).Length > _ON_PATH for vertex in edge.Vertexes)
        if inside and edge.distToShape(Part.Vertex(mark))[0] < _ON_PATH:
            at = edge.Curve.parameter(mark)
            cuts.append(
                first + (at - first) % edge.Curve.period() if edge.Curve.isPeriodic() else at
            )
    cuts = sorted(set(cuts))
    count = 2 if isinstance(edge.Curve, Part.Line | Part.LineSegment) else 257
    return [
        np.array([tuple(edge.valueAt(at)) for at in np.linspace(start, stop, count).tolist()])
        for start, stop in pairwise(cuts)
    ]


def _in_order(pieces: list[Floats], label: str) -> list[Floats]:
    """The pieces end to end, around one loop."""
    loop, rest = pieces[:1], pieces[1:]
    while True:
        end = loop[-1][-1]
        closed = np.linalg.norm(end - loop[0][0]) < _ON_PATH
        onward = [
            (index, way)
            for index, piece in enumerate(rest)
            for way in (piece, piece[::-1])
            if np.linalg.norm(way[0] - end) < _ON_PATH
        ]
        if closed and not rest:
            return loop
        place = f"({end[0]:.4g}, {end[1]:.4g})"
        if closed or len(onward) > 1:
            raise DesignError(
                f"{label} holds more than one loop, or branches at {place}. Keep one closed path, "
                "and make the rest construction geometry."
            )
        if not onward:
            raise DesignError(
                f"The path in {label} does not close: it ends at {place}. Join it up."
            )
        index, way = onward[0]
        loop.append(np.vstack([end, way[1:]]))
        del rest[index]
