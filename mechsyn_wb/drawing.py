"""Drawing the sketches that the factories read, for scripts and examples.

Lengths are in millimeters and angles in radians.
"""

from collections.abc import Iterable, Mapping, Sequence

import FreeCAD as App
import numpy as np
import Part
from numpy.typing import ArrayLike

__all__ = ["frames", "linkage", "outlines", "points", "spline"]

_CENTER = 3  # the Sketcher's number for the center of a circle


def frames(
    doc: App.Document, poses: ArrayLike, *, length: float = 40.0, name: str = "Poses"
) -> App.DocumentObject:
    """A sketch with a line for each pose (x, y, angle)."""
    lines = [
        Part.LineSegment(_at(x, y), _at(x + length * np.cos(angle), y + length * np.sin(angle)))
        for x, y, angle in np.asarray(poses, dtype=float)
    ]
    return _sketch(doc, name, lines)


def points(
    doc: App.Document, places: ArrayLike, *, pivots: ArrayLike = (), name: str = "Points"
) -> App.DocumentObject:
    """A sketch with a point at each of `places`, and a small circle about each fixed pivot."""
    rows = np.asarray(places, dtype=float)
    radius = 0.03 * float(np.ptp(rows, axis=0).max()) or 1.0
    circles = [
        Part.Circle(_at(x, y), App.Vector(0, 0, 1), radius)
        for x, y in np.asarray(pivots, dtype=float).reshape(-1, 2)
    ]
    return _sketch(doc, name, [*(Part.Point(_at(x, y)) for x, y in rows), *circles])


def spline(
    doc: App.Document, through: ArrayLike, *, closed: bool = True, name: str = "Path"
) -> App.DocumentObject:
    """A sketch with a smooth curve through these points."""
    curve = Part.BSplineCurve()
    curve.interpolate([_at(x, y) for x, y in np.asarray(through, dtype=float)], PeriodicFlag=closed)
    return _sketch(doc, name, [curve])


def outlines(doc: App.Document, *polygons: ArrayLike, name: str = "Outlines") -> App.DocumentObject:
    """A sketch of closed polygons, each given by its corners."""
    corners = [np.asarray(polygon, dtype=float) for polygon in polygons]
    lines = [
        Part.LineSegment(_at(*start), _at(*end))
        for ring in corners
        for start, end in zip(ring, np.roll(ring, -1, axis=0))
    ]
    return _sketch(doc, name, lines)


def linkage(
    doc: App.Document,
    joints: Mapping[str, Sequence[float]],
    lines: Iterable[Sequence[str]],
    *,
    pivots: Iterable[str],
    slides: Mapping[str, ArrayLike] | None = None,
    name: str = "Linkage",
) -> App.DocumentObject:
    """A sketch of a linkage, its shared ends constrained together.

    `lines` are pairs of joints and `pivots` the fixed joints. `slides` gives each sliding joint
    the two ends of the construction line that it is held on.
    """
    import Sketcher

    pairs, fixed = list(lines), list(pivots)
    radius = 0.02 * float(np.ptp(np.array(list(joints.values())), axis=0).max())
    geometry = [Part.LineSegment(_at(*joints[start]), _at(*joints[end])) for start, end in pairs]
    geometry += [Part.Circle(_at(*joints[joint]), App.Vector(0, 0, 1), radius) for joint in fixed]
    sketch = _sketch(doc, name, geometry)
    vertices = [
        (j, index, end) for index, pair in enumerate(pairs) for end, j in enumerate(pair, 1)
    ]
    vertices += [(joint, index, _CENTER) for index, joint in enumerate(fixed, len(pairs))]
    first: dict[str, list[int]] = {}
    rules = []
    for joint, *vertex in vertices:
        if first.setdefault(joint, vertex) is not vertex:
            rules.append(Sketcher.Constraint("Coincident", *first[joint], *vertex))
    for joint, ends in (slides or {}).items():
        guide = sketch.addGeometry(Part.LineSegment(*(_at(*end) for end in np.array(ends))), True)
        rules.append(Sketcher.Constraint("PointOnObject", *first[joint], guide))
    sketch.addConstraint(rules)
    sketch.recompute()
    return sketch


def _at(x: float, y: float) -> App.Vector:
    return App.Vector(float(x), float(y), 0.0)


def _sketch(doc: App.Document, name: str, geometry: list[object]) -> App.DocumentObject:
    sketch = doc.addObject("Sketcher::SketchObject", name)
    for item in geometry:
        sketch.addGeometry(item, False)
    sketch.recompute()
    return sketch
