"""The disc cam: open, grooved or a conjugate pair, with a roller or a flat face."""

from dataclasses import replace

import FreeCAD as App

from mechsyn import DesignError, cams

from ...solids.cams._blanks import Given, disc_blank, pivot
from ...solids.cams._followers import disc_deck, disc_rig, size_of
from ..properties import Property, radians, unless_zero
from . import base
from .model import CamModel


class DiscCam(base.CamMechanism):
    """A plate whose top is at z = 0. The other cam of a pair is above the follower."""

    KIND = "disc_cam"
    PLATES = True
    PROPERTIES = (
        *base.program_properties(
            ("Modified sine", 100.0, 20.0),
            ("Dwell", 60.0, 0.0),
            ("Modified sine", 100.0, -20.0),
            ("Dwell", 100.0, 0.0),
        ),
        base.STROKE,
        base.SWING,
        Property(
            "Form",
            "Enumeration",
            "Cam",
            "What keeps the follower on the cam",
            choices=("Open", "Grooved", "Conjugate"),
        ),
        base.length(
            "BaseRadius", "Cam", "The cam's least radius. Left unset, the least that will do"
        ),
        base.pressure_limit(30.0),
        base.FOLLOWER,
        Property(
            "Tip",
            "Enumeration",
            "Follower",
            "What touches the cam. A flat face is as high as RollerLength",
            choices=("Roller", "Flat"),
        ),
        Property(
            "Offset",
            "Length",
            "Follower",
            "From the cam's axis to a slide's line, or from an arm's pivot to its flat face",
        ),
        base.length(
            "ArmLength", "Follower", "From a swinging follower's pivot to its roller", 80.0
        ),
        base.length(
            "CenterDistance", "Follower", "From the cam's axis to a swinging follower's pivot"
        ),
        *base.roller_properties(8.0, 12.0),
        *base.CamMechanism.PROPERTIES,
    )

    def solve(self, obj: App.DocumentObject, task: base.Task) -> CamModel:
        motion, swinging = base.motion_of(obj, task), base.is_swinging(obj)
        program, grooved = motion.program(swinging=swinging), obj.Form == "Grooved"
        given = base.stock_blank(task)
        surfaces = _surfaces(obj, given)
        least, wall = base.walls(obj, surfaces[0])

        def build(radius: float) -> list[cams.Cam]:
            return [
                cams.disc(
                    program,
                    radius,
                    surface,
                    offset=obj.Offset.Value,
                    arm_length=base.size(obj, "ArmLength") if swinging else None,
                    center_distance=unless_zero(obj.CenterDistance),
                    opposite=bool(index),
                )
                for index, surface in enumerate(surfaces)
            ]

        def fitting() -> float:
            return cams.smallest(
                build,
                base.bore_reach(obj, surfaces[0]) + _cone(surfaces[0]),
                pressure_limit=radians(obj.PressureAngleLimit),
                curvature_radius=max(size_of(surfaces[0]) / 4, least),
                grooved=grooved,
            )

        radius = base.size(obj, "BaseRadius", fitting)
        pair = build(radius)
        blanks = [
            given.moved((0, 0, -cam.follower.surface.near))
            if given
            else disc_blank(cam, wall, grooved=grooved)
            for cam in pair
        ]
        sizes = {"Swing" if swinging else "Stroke": motion.stroke, "BaseRadius": radius}
        if swinging:
            sizes["CenterDistance"] = pivot(pair[0].tree, "arm")[0]
        names = ("Cam", "Conjugate cam")
        return base.assemble(
            obj,
            {name: ((cam,), blank) for name, cam, blank in zip(names, pair, blanks)},
            lambda lid, bore: disc_rig(pair, blanks, bore.diameter / 2 if bore else radius / 2),
            sizes,
            grooved=grooved,
        )


def _surfaces(obj: App.DocumentObject, given: Given | None) -> list[cams.Roller | cams.FlatFace]:
    """The follower's surface on each cam. Stations run down, so the upper cam's are negative."""
    if obj.Tip == "Flat" and obj.Form == "Grooved":
        raise DesignError("A flat face cannot run in a groove: use a roller, or a conjugate pair.")
    height = base.size(obj, "RollerLength")
    first = cams.FlatFace(0.0, height) if obj.Tip == "Flat" else base.roller_of(obj, 0.0)
    if obj.Form != "Conjugate":
        return [first]
    bottom, top = given.heights if given else (-height, 0.0)
    level = disc_deck(first, top)[1] + size_of(first) / 2 + max(-bottom, height)
    return [first, replace(first, near=-level, far=height - level)]


def _cone(surface: cams.Roller | cams.FlatFace) -> float:
    """How much wider than at its middle a roller is, a little past its ends."""
    if isinstance(surface, cams.FlatFace):
        return 0.0
    return max(
        float(surface.radius_at([surface.near, 1.1 * surface.far]).max()) - surface.radius, 0
    )
