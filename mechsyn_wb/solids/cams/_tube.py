"""A cutter as a solid: two B-spline sides, closed by a ruled lid and a ruled floor."""

from collections.abc import Sequence

import FreeCAD as App
import numpy as np
import Part

from mechsyn import cams
from mechsyn._arrays import Floats

_LINE = np.array([0.0, 0.0, 1.0, 1.0])
"""The knots of a straight line."""


def tube(cutter: cams.Cutter) -> Part.Shape:
    """The closed solid of a cutter. A lid or a floor that is flat is one true plane."""
    patches = cutter.patches
    faces = [_face(side, *patch.knots) for patch in patches for side in patch.poles]
    for end in (0, -1):
        rims = [patch.poles[:, :, end] for patch in patches]
        if cutter.closed and _is_flat(np.concatenate(rims, axis=1).reshape(-1, 3)):
            wires = [
                Part.Wire([_edge(rim[side], patch.knots[0]) for rim, patch in zip(rims, patches)])
                for side in (0, 1)
            ]
            faces += Part.makeFace(wires, "Part::FaceMakerBullseye").Faces
        else:
            faces += [_face(r.swapaxes(0, 1), p.knots[0], _LINE) for r, p in zip(rims, patches)]
        if not cutter.closed:
            faces.append(_face(patches[end].poles[:, end], _LINE, patches[end].knots[1]))
    return sewn(faces)


def sewn(faces: Sequence[Part.Face]) -> Part.Shape:
    """The solid that these faces enclose."""
    skin = Part.Compound(faces)
    skin.sewShape()
    if len(skin.Shells) != 1 or not skin.Shells[0].isClosed():
        raise Part.OCCError("the flanks do not close")
    return Part.Solid(skin.Shells[0])


def spline_surface(poles: Floats, along: Floats, across: Floats) -> Part.BSplineSurface:
    """The surface of `poles` (n, m, 3), with the knots `along` and `across`."""
    (u, u_counts), (v, v_counts) = _distinct(along), _distinct(across)
    surface = Part.BSplineSurface()
    surface.buildFromPolesMultsKnots(
        [_vectors(row) for row in poles],
        *(u_counts, v_counts, u, v, False, False, u_counts[0] - 1, v_counts[0] - 1),
    )
    return surface


def _face(poles: Floats, along: Floats, across: Floats) -> Part.Face:
    return spline_surface(poles, along, across).toShape()


def _edge(poles: Floats, knots: Floats) -> Part.Edge:
    values, counts = _distinct(knots)
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots(_vectors(poles), counts, values, False, counts[0] - 1)
    return curve.toShape()


def _vectors(points: Floats) -> list[App.Vector]:
    return [App.Vector(*point) for point in points.tolist()]


def _distinct(knots: Floats) -> tuple[list[float], list[int]]:
    values, counts = np.unique(knots, return_counts=True)
    return values.tolist(), counts.tolist()


def _is_flat(points: Floats) -> bool:
    return bool(np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[-1] < 1e-7)
