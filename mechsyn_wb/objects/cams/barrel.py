"""The barrel cam, with a translating or a swinging follower."""

import FreeCAD as App

from mechsyn import cams

from ...solids.cams._blanks import barrel_blank
from ...solids.cams._followers import barrel_rig
from ..properties import radians
from . import base
from .model import CamModel


class BarrelCam(base.CamMechanism):
    """A cylinder with a groove around it."""

    KIND = "barrel_cam"
    PROPERTIES = (
        *base.program_properties(
            ("Modified sine", 120.0, 30.0),
            ("Dwell", 60.0, 0.0),
            ("Modified sine", 120.0, -30.0),
            ("Dwell", 60.0, 0.0),
        ),
        base.STROKE,
        base.SWING,
        base.length("Diameter", "Cam", "The cam's diameter. Left unset, the least that will do"),
        base.pressure_limit(30.0),
        base.FOLLOWER,
        base.length(
            "ArmLength", "Follower", "From a swinging follower's pivot to its roller", 80.0
        ),
        *base.roller_properties(8.0, 10.0),
        *base.CamMechanism.PROPERTIES,
    )

    def solve(self, obj: App.DocumentObject, task: base.Task) -> CamModel:
        motion, swinging = base.motion_of(obj, task), base.is_swinging(obj)
        program = motion.program(swinging=swinging, middle=0.0)
        roller, given = base.roller_of(obj, 0.0), base.stock_blank(task)
        arm_length = base.size(obj, "ArmLength") if swinging else None

        def build(diameter: float) -> cams.Cam:
            return cams.barrel(program, diameter / 2, roller, arm_length=arm_length)

        def fitting() -> float:
            if given is not None:
                return 2 * given.radius
            return cams.smallest(
                build,
                2 * (1.1 * roller.far + 1.5 * roller.radius + base.bore_reach(obj, roller)),
                pressure_limit=radians(obj.PressureAngleLimit),
                curvature_radius=roller.radius / 2,
                grooved=True,
            )

        diameter = base.size(obj, "Diameter", fitting)
        cam = build(diameter)
        blank = given or barrel_blank(cam, base.walls(obj, roller)[1])
        return base.assemble(
            obj,
            {"Cam": ((cam,), blank)},
            lambda lid, bore: barrel_rig(cam, blank),
            {"Swing" if swinging else "Stroke": motion.stroke, "Diameter": diameter},
        )
