"""Solids from outlines and heights. Only a part of several different slabs needs a boolean."""

import math
from collections.abc import Sequence

import FreeCAD as App
import Part

from mechsyn.planar._layout.outline import Circle, Outline, arc_center
from mechsyn.planar._layout.piece import Slab

_UP = App.Vector(0, 0, 1)


def build(slabs: Sequence[Slab], holes: Sequence[Outline]) -> Part.Solid:
    """The union of the slabs, with the holes cut right through."""
    if len(slabs) == 1:
        return _extruded(slabs[0], holes)
    radii = [
        s.outline.radius for s in slabs if isinstance(s.outline, Circle) and not s.outline.center
    ]
    if len(radii) == len(slabs) and not holes:
        return _turned(slabs, radii)
    first, *others = (_extruded(slab) for slab in slabs)
    solid = first.fuse(others)
    if holes:
        bottom, top = min(slab.bottom for slab in slabs), max(slab.top for slab in slabs)
        through = 2 * bottom - top, 2 * top - bottom
        solid = solid.cut([_extruded(Slab(hole, *through)) for hole in holes])
    return solid.removeSplitter().Solids[0]


def _extruded(slab: Slab, holes: Sequence[Outline] = ()) -> Part.Solid:
    wires = [_wire(outline, slab.bottom) for outline in (slab.outline, *holes)]
    for hole in wires[1:]:
        hole.reverse()
    face = Part.Face(Part.Plane(App.Vector(0, 0, slab.bottom), _UP), wires)
    return face.extrude(_UP * (slab.top - slab.bottom))


def _turned(slabs: Sequence[Slab], radii: Sequence[float]) -> Part.Solid:
    """Discs on the Z axis, each on top of the last."""
    profile = [(0.0, slabs[0].bottom)]
    for slab, radius in zip(slabs, radii):
        profile += [(radius, slab.bottom), (radius, slab.top)]
    profile += [(0.0, slabs[-1].top), profile[0]]
    outline = Part.makePolygon([App.Vector(radius, 0, z) for radius, z in profile])
    return Part.Face(outline).revolve(App.Vector(), _UP, 360)


def _wire(outline: Outline, z: float) -> Part.Wire:
    if isinstance(outline, Circle):
        return Part.Wire(Part.makeCircle(outline.radius, _vector(outline.center, z)))
    return Part.Wire([_edge(*edge, z) for edge in outline.edges()])


def _edge(start: complex, end: complex, bend: float, z: float) -> Part.Edge:
    if not bend:
        return Part.LineSegment(_vector(start, z), _vector(end, z)).toShape()
    center = arc_center(start, end, bend)
    axis = App.Vector(0, 0, math.copysign(1, bend))
    circle = Part.Circle(_vector(center, z), axis, abs(start - center))
    circle.XAxis = _vector(start - center, 0)
    return circle.toShape(0, abs(bend))


def _vector(point: complex, z: float) -> App.Vector:
    return App.Vector(point.real, point.imag, z)
