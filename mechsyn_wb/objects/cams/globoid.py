"""The globoid cam with an oscillating follower. The defaults are Shim and Kim's example."""

import FreeCAD as App

from mechsyn import cams

from ...solids.cams._blanks import globoid_blank
from ...solids.cams._followers import turret_rig
from ..properties import Property
from . import base
from .model import CamModel

_LAW = "No-dwell modified trapezoid"


class GloboidCam(base.CamMechanism):
    """An hourglass cam, whose arm swings in a plane through the shaft."""

    KIND = "globoid_cam"
    PROPERTIES = (
        *base.program_properties((_LAW, 180.0, 50.0), (_LAW, 180.0, -50.0)),
        base.SWING,
        base.length("CenterDistance", "Cam", "From the cam's axis to the arm's pivot", 100.0),
        base.pressure_limit(40.0),
        base.length("ArmLength", "Follower", "From the pivot to the near end of the roller", 32.5),
        Property("ArmAngle", "Angle", "Follower", "The arm's angle halfway through its swing"),
        *base.roller_properties(10.0, 20.0),
        *base.CamMechanism.PROPERTIES,
    )

    def solve(self, obj: App.DocumentObject, task: base.Task) -> CamModel:
        motion = base.motion_of(obj, task)
        program = motion.program(swinging=True, middle=obj.ArmAngle.Value)
        roller = base.roller_of(obj, base.size(obj, "ArmLength"))
        cam = cams.globoid(program, base.size(obj, "CenterDistance"), roller)
        blank = base.stock_blank(task) or globoid_blank(cam, base.walls(obj, roller)[1])
        return base.assemble(
            obj,
            {"Cam": ((cam,), blank)},
            lambda lid, bore: turret_rig([cam.follower], blank, lid),
            {"Swing": motion.stroke},
        )
