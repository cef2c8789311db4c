"""The roller-gear drive. Sizes left unset follow from the stops and the center distance."""

import math
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, cams

from ...solids.cams._blanks import Given, indexer_blank
from ...solids.cams._followers import turret_rig
from ..properties import Property, radians, unless_zero
from . import base
from .model import CamModel


class IndexingCam(base.CamMechanism):
    """A globoid cam that turns a turret of rollers by one stop in each turn."""

    KIND = "indexing_cam"
    PROPERTIES = (
        Property("Stops", "Integer", "Program", "How many steps make a turn of the turret", 8),
        Property(
            "IndexAngle",
            "Angle",
            "Program",
            "The cam angle in which the turret moves",
            automatic=True,
        ),
        base.law_property("How the turret moves from one stop to the next"),
        Property(
            "Hand",
            "Enumeration",
            "Program",
            "The hand of the rib, as of a screw",
            choices=("Right", "Left"),
        ),
        base.length("CenterDistance", "Cam", "From the cam's axis to the turret's", 100.0),
        base.pressure_limit(45.0),
        Property(
            "Rollers",
            "Integer",
            "Follower",
            "From 4 to 24, and a multiple of the stops",
            automatic=True,
        ),
        base.length("TurretRadius", "Follower", "From the turret's axis to the middle of a roller"),
        *base.roller_properties(0.0, 0.0),
        *base.CamMechanism.PROPERTIES,
    )

    def solve(self, obj: App.DocumentObject, task: base.Task) -> CamModel:
        distance = base.size(obj, "CenterDistance")
        motion: dict[str, Any] = {
            "rollers": obj.Rollers or None,
            "index_angle": radians(obj.IndexAngle) or None,
            "law": base.law_of(obj),
        }
        fitting = cams.indexer_roller(
            obj.Stops, distance, pitch_radius=unless_zero(obj.TurretRadius), **motion
        )
        middle = (fitting.near + fitting.far) / 2
        height = base.size(obj, "RollerLength", lambda: fitting.far - fitting.near)
        roller = base.roller_of(obj, middle - height / 2, fitting)
        given = base.stock_blank(task)
        drive = cams.indexer(
            obj.Stops,
            distance,
            hand=obj.Hand.lower(),
            roller=roller,
            half_angle=_half_angle(given, distance, roller) if given else None,
            **motion,
        )
        blank = given or indexer_blank(drive, base.walls(obj, roller)[1])
        sizes = {
            "IndexAngle": math.degrees(drive.program.segments[0].span),
            "Rollers": len(drive.followers),
            "TurretRadius": middle,
            "RollerRadius": roller.radius,
            "RollerLength": height,
        }
        return base.assemble(
            obj,
            {"Cam": (drive.grooves, blank)},
            lambda lid, bore: turret_rig(drive.followers, blank, lid),
            sizes,
        )


def _half_angle(blank: Given, distance: float, roller: cams.Roller) -> float:
    """The turret's angle past which the rollers are clear of a cylinder around the blank."""
    reach = np.linspace(roller.near, math.hypot(roller.far, roller.radius) * 1.05, 20)
    by_length = np.arcsin(np.minimum(np.abs(blank.heights).max() / reach, 1))
    by_radius = np.arccos(np.clip((distance - blank.radius) / reach, -1, 1))
    if blank.radius >= distance or not by_radius.any():
        raise DesignError(
            "The blank must reach the rollers, but not the turret's axis: change its diameter, or "
            "the center distance."
        )
    return float(np.minimum(by_length, by_radius).max())
