"""The user's own body, riding on a linkage's coupler."""

import FreeCAD as App
import numpy as np
import Part

from mechsyn import planar
from mechsyn._arrays import Floats

from ..placements import to_placement
from .solid import Solid

RIDER = "Guided part"

_SAG = 2e-3  # of the body's size: how far its mesh may lie inside it


def rider_of(shape: Part.Shape, frame: App.Placement) -> planar.Rider:
    """The room that a shape takes when it is placed at `frame`, erring on the large side."""
    placed = _placed(shape, frame)
    box = placed.optimalBoundingBox()
    sag = _SAG * box.DiagonalLength
    points = np.unique(np.array(placed.tessellate(sag)[0])[:, :2], axis=0)
    margin = sag * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
    return planar.Rider((points[:, None] + margin).reshape(-1, 2), box.ZMin, box.ZMax)


def rider_solid(
    shape: Part.Shape, frame: App.Placement, shift: Floats, layout: planar.Layout
) -> Solid:
    """The shape at `frame` moved by the matrix `shift`, with the holes that the layout needs."""
    frame = to_placement(shift).multiply(frame)
    box = _placed(shape, frame).BoundBox
    for x, y, diameter in layout.rider_holes.tolist():
        drill = Part.makeCylinder(diameter / 2, box.ZLength + 2, App.Vector(x, y, box.ZMin - 1))
        shape = shape.cut(_placed(drill, frame.inverse()))
    return Solid(
        RIDER, shape.Solids[0] if len(shape.Solids) == 1 else shape, "coupler", "follower", frame
    )


def _placed(shape: Part.Shape, frame: App.Placement) -> Part.Shape:
    placed = shape.copy()
    placed.Placement = frame.multiply(shape.Placement)
    return placed
