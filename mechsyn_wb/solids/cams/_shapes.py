"""Plain shapes for followers and their supports, from numpy points."""

from collections.abc import Sequence

import FreeCAD as App
import numpy as np
import Part
from numpy.typing import ArrayLike

from mechsyn import cams

X, Y, Z = np.eye(3)


def vector(point: ArrayLike) -> App.Vector:
    return App.Vector(*np.asarray(point, dtype=float).tolist())


def rod(start: ArrayLike, stop: ArrayLike, radius: float) -> Part.Shape:
    along = vector(stop) - vector(start)
    return Part.makeCylinder(radius, along.Length, vector(start), along)


def block(corner: ArrayLike, opposite: ArrayLike, *, at: ArrayLike = (0, 0, 0)) -> Part.Shape:
    low, high = np.minimum(corner, opposite), np.maximum(corner, opposite)
    return Part.makeBox(*(high - low).tolist(), vector(low) + vector(at))


def prism(corners: ArrayLike, height: ArrayLike) -> Part.Shape:
    points = [vector(corner) for corner in np.asarray(corners)]
    return Part.Face(Part.makePolygon([*points, points[0]])).extrude(vector(height))


def bar(start: ArrayLike, stop: ArrayLike, radius: float, height: ArrayLike) -> Part.Shape:
    """A flat bar with round ends about two points of its underside."""
    first, last = vector(start), vector(stop)
    ahead = (last - first).normalize() * radius
    aside = vector(height).normalize().cross(ahead)
    edges = [
        Part.makeLine(first + aside, last + aside),
        Part.Arc(last + aside, last + ahead, last - aside).toShape(),
        Part.makeLine(last - aside, first - aside),
        Part.Arc(first - aside, first - ahead, first + aside).toShape(),
    ]
    return Part.Face(Part.Wire(edges)).extrude(vector(height))


def joined(*shapes: Part.Shape, less: Sequence[Part.Shape] = ()) -> Part.Shape:
    """The one solid that `shapes` make together, without the holes `less`."""
    whole = shapes[0].fuse(shapes[1:]).removeSplitter() if len(shapes) > 1 else shapes[0]
    solids = (whole.cut(less) if less else whole).Solids
    if len(solids) != 1:
        raise Part.OCCError("a part of the follower is not in one piece")
    return solids[0]


def roller(surface: cams.Roller) -> Part.Shape:
    """The roller itself, about the Z axis of the follower's frame."""
    near, far = surface.near, surface.far
    first, last = (App.Vector(float(surface.radius_at(z)), 0, z) for z in (near, far))
    if surface.crown:
        curve = Part.BezierCurve()
        curve.setPoles(
            [first, App.Vector(surface.radius + surface.crown, 0, (near + far) / 2), last]
        )
        side = curve.toShape()
    else:
        side = Part.makeLine(first, last)
    ends = Part.makePolygon([last, App.Vector(0, 0, far), App.Vector(0, 0, near), first])
    return Part.Face(Part.Wire([side, *ends.Edges])).revolve(App.Vector(), vector(Z), 360).Solids[0]
