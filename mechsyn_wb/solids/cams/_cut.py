"""A cam from its blank, and the checks that catch OpenCASCADE when it fails without a word."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import Part

from mechsyn import DesignError, cams

from ._blanks import Blank, Bore, Given, Turned
from ._edges import measurable
from ._plate import is_plate, plate
from ._tube import tube

TOLERANCE = 0.0002
"""How far, in millimeters, a flank may be from the envelope."""

_ATTEMPTS = ((17.0, 0.0), (133.0, 1e-6), (251.0, 1e-5), (79.0, 1e-4))
"""The angle of a turned blank's seam, and how fuzzy the cut is."""


@dataclass(frozen=True)
class CamSolid:
    """A cam, as `cam_solid` returns it.

    Attributes
    ----------
    shape : Part.Shape
        One valid solid, in the cam's frame.
    deviation : float
        The greatest distance of its flanks from the envelope, between the fitted points.
    """

    shape: Part.Shape
    deviation: float


def cam_solid(
    cam: cams.Cam | Iterable[cams.Cam],
    blank: Part.Shape,
    *,
    clearance: float = 0.02,
    grooved: bool = True,
    bore: Bore | None = None,
    wall: float | None = None,
) -> CamSolid:
    """Cut any cam, or several grooves, from a solid `blank` that stands where the cam is drawn.

    Parameters
    ----------
    clearance : float
        The gap between the follower and each flank, in millimeters.
    grooved : bool
        Whether a roller runs in a groove, or on flank 0 alone.
    bore : Bore, optional
        A hole along the axis that the cam turns about.
    wall : float, optional
        The thinnest wall or rib to allow. A fifth of the roller's radius by default.
    """
    grooves = (cam,) if isinstance(cam, cams.Cam) else tuple(cam)
    job = Job(grooves, Given(blank), grooved, bore, clearance, wall)
    cutters = job.cutters()
    return CamSolid(job.cut(cutters), max(cutter.deviation for cutter in cutters))


@dataclass(frozen=True)
class Job:
    """A blank, and what to cut from it."""

    grooves: tuple[cams.Cam, ...]
    blank: Blank
    grooved: bool
    bore: Bore | None
    clearance: float
    wall: float | None

    def cutters(self) -> tuple[cams.Cutter, ...]:
        """The volumes to take out, or a `DesignError` for a bad design. No solid is built."""
        return cams.cutters(
            self.grooves,
            self.blank.inside,
            self.blank.size,
            clearance=self.clearance,
            grooved=self.grooved,
            wall=self.wall,
            bore=self.bore.reach if self.bore else 0.0,
            tolerance=TOLERANCE,
        )

    def stock(self, seam: float = _ATTEMPTS[0][0]) -> Part.Shape:
        """The blank with its bore and keyway."""
        solid = self.blank.solid(seam)
        if self.bore is None:
            return solid
        shaft = self.grooves[0].tree.joints[self.grooves[0].body]
        assert isinstance(shaft, cams.Revolute)
        return solid.cut(self.bore.hole(shaft, solid.BoundBox))

    def cut(self, cutters: Sequence[cams.Cutter]) -> Part.Shape:
        """The cam: a plate that is put together, or else the blank less the cutters."""
        blank, (cutter, *others) = self.blank, cutters
        if isinstance(blank, Turned) and not others and is_plate(blank, cutter):
            with suppress(Part.OCCError):
                solid = plate(blank, cutter, self.bore, grooved=self.grooved)
                if solid.isValid():
                    return solid
        return self._boolean(cutters)

    def _boolean(self, cutters: Sequence[cams.Cutter]) -> Part.Shape:
        """A cut that comes out wrong is tried again with the seam elsewhere."""
        pieces = 0
        for seam, fuzziness in _ATTEMPTS:
            try:
                stock = self.stock(seam)
                result = stock.cut([tube(cutter) for cutter in cutters], fuzziness)
            except Part.OCCError:
                continue
            if is_sound(result, stock, self.blank, cutters):
                if len(result.Solids) == 1:
                    return measurable(result.Solids[0])
                pieces = len(result.Solids)
                break
        if pieces:
            raise DesignError(
                f"The groove breaks through, and cuts the blank into {pieces} pieces. Use a "
                "thicker blank or a shorter roller."
            )
        raise DesignError(
            "FreeCAD could not cut this cam from its blank. Change the roller's size or the stroke "
            "a little, or use a simpler blank."
        )


def is_sound(
    result: Part.Shape, stock: Part.Shape, blank: Blank, cutters: Sequence[cams.Cutter]
) -> bool:
    """Whether a cut is valid and tight, took material out, and left every flank that it should."""
    if result.isNull() or not result.Solids or not result.isValid():
        return False
    if result.getTolerance(1) > max(5 * TOLERANCE, stock.getTolerance(1)):
        return False
    if not 0 < result.Volume < stock.Volume * (1 - 1e-9):
        return False
    kept = [face.Surface for face in result.Faces if isinstance(face.Surface, Part.BSplineSurface)]
    middles = np.reshape([tuple(surface.value(0.5, 0.5)) for surface in kept], (-1, 3))
    for patch in (patch for cutter in cutters for patch in cutter.patches):
        for side in patch(np.array([0.5]), np.array([0.5, 0.4, 0.6]))[:, 0]:
            missing = np.linalg.norm(middles - side[0], axis=1).min(initial=np.inf) > TOLERANCE
            if missing and blank.inside(side).all():
                return False
    return True
