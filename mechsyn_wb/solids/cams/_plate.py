"""A cam in a round plate, put together from its walls with no boolean.

Every edge of a flank is then one of its own lines, where a cut would only approximate it.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from mechsyn import cams

from ._blanks import Bore, Turned
from ._tube import sewn, spline_surface

_LEVEL = 1e-8


class _Wall(NamedTuple):
    """A ring of faces, and its two rims by their heights."""

    faces: Sequence[Part.Face]
    rims: dict[float, Part.Wire]


def is_plate(blank: Turned, cutter: cams.Cutter) -> bool:
    """Whether the blank is a cylinder, and the cutter goes around in it at one depth."""
    heights = np.concatenate([patch.poles[..., 2] for patch in cutter.patches], axis=1)
    return (
        cutter.closed
        and {radius for radius, _ in blank.outline} == {blank.radius}
        and blank.waist is None
        and np.ptp(heights, axis=(0, 1)).max() < _LEVEL
    )


def plate(blank: Turned, cutter: cams.Cutter, bore: Bore | None, *, grooved: bool) -> Part.Shape:
    """The cam, for a blank and a cutter that pass `is_plate`."""
    ends = _ends(cutter.patches[0], *blank.heights)
    walls = [_flank(cutter, side, ends) for side in range(1 + grooved)]
    if grooved:
        walls.append(_upright(Part.Wire(Part.makeCircle(blank.radius)), blank))
    if bore is not None:
        walls.append(_upright(bore.outline(), blank))
    levels = defaultdict(list)
    for wall in walls:
        for height, rim in wall.rims.items():
            levels[height].append(rim)
    caps = [Part.makeFace(rims, "Part::FaceMakerBullseye").Faces for rims in levels.values()]
    return sewn([face for faces in (*(wall.faces for wall in walls), *caps) for face in faces])


def _ends(patch: cams.Patch, low: float, high: float) -> dict[float, float]:
    """The heights at which a flank ends in the plate, each with its parameter across the patch."""
    from scipy.optimize import brentq

    def height(across: float) -> float:
        return float(patch(np.zeros(1), np.array([across]))[0, 0, 0, 2])

    def end(across: float) -> tuple[float, float]:
        level = min(max(height(across), low), high)
        return level, brentq(lambda at: height(at) - level, 0, 1, xtol=1e-14)

    return dict([end(0), end(1)])


def _flank(cutter: cams.Cutter, side: int, ends: dict[float, float]) -> _Wall:
    surfaces = [spline_surface(patch.poles[side], *patch.knots) for patch in cutter.patches]
    for surface in surfaces:
        surface.segment(0, 1, *ends.values())
    rims = {
        height: Part.Wire([surface.vIso(across).toShape() for surface in surfaces])
        for height, across in ends.items()
    }
    return _Wall([surface.toShape() for surface in surfaces], rims)


def _upright(outline: Part.Wire, blank: Turned) -> _Wall:
    """The wall right through the plate, along an outline about its axis."""
    (low, high), rims = blank.heights, {}
    for height in (low, high):
        rims[height] = outline.copy()
        center = App.Placement(App.Vector(*blank.center, height), App.Rotation())
        rims[height].transformShape(center.toMatrix(), True)
    return _Wall(rims[low].extrude(App.Vector(0, 0, high - low)).Faces, rims)
