"""Two cams on one shaft, which drive stacked slides so that a tool traces a sketched path."""

from dataclasses import replace
from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, cams
from mechsyn._arrays import Floats
from mechsyn._checks import not_negative

from ...inputs.cam_shapes import read_tool_path
from ...solids.cams._blanks import Blank, disc_blank, pivot
from ...solids.cams._followers import path_rig
from ..properties import Property, radians
from . import base
from .model import CamModel


class PathCams(base.CamMechanism):
    """The tool is the point of the upper slide, and moves in the sketch's plane."""

    KIND = "path_cams"
    PLATES = True
    PROPERTIES = (
        Property("Source", "Objects", "Program", "The sketch of the tool's closed path"),
        base.law_property("How the tool moves from one rest to the next"),
        Property(
            "Dwell",
            "Angle",
            "Program",
            "The cam angle for which the tool rests at each corner and marked point",
        ),
        Property("Reversed", "Bool", "Program", "Whether the tool goes around the other way"),
        base.length(
            "PitchRadius",
            "Cam",
            "From the shaft to the rollers. Left unset, the least that will do",
        ),
        base.pressure_limit(35.0),
        *base.roller_properties(6.0, 8.0),
        *base.CamMechanism.PROPERTIES,
    )

    def read(self, obj: App.DocumentObject) -> base.Task:
        sketch = base.only(obj, "Source")
        if sketch is None:
            raise DesignError("There is no path. Set Source to a sketch of the tool's closed path.")
        return replace(super().read(obj), path=read_tool_path(sketch))

    def solve(self, obj: App.DocumentObject, task: base.Task) -> CamModel:
        assert task.path is not None
        edges, stops = task.path.edges, task.path.stops
        if obj.Reversed:
            edges = tuple(edge[::-1] for edge in reversed(edges))
            stops = tuple(-index % len(edges) for index in stops)
        not_negative(obj.Dwell.Value, "Dwell")
        route = cams.Route(edges, law=base.law_of(obj), dwell=radians(obj.Dwell), stops=stops)
        given, unit = base.stock_blank(task), base.size(obj, "RollerRadius")
        roller = base.roller_of(obj, unit / 2 + (given.heights[1] if given else 0))
        least, wall = base.walls(obj, roller)
        width, height, _ = np.ptp(route.points, axis=0)

        def fitting() -> float:
            return cams.smallest(
                lambda radius: cams.path_cams(route, radius, roller),
                max(width, height) / 2 + 1.5 * unit + base.bore_reach(obj, roller),
                pressure_limit=radians(obj.PressureAngleLimit),
                curvature_radius=max(unit / 4, least),
                grooved=True,
            )

        def blank_of(cam: cams.Cam) -> Blank:
            if given is None:
                return disc_blank(cam, wall, grooved=True)
            level = cam.follower.origin[2] - roller.near
            return given.moved(np.append(pivot(cam.tree, "shaft")[:2], level))

        # The grooves are the same wherever the shaft is, so a first pair sizes the blanks.
        radius = base.size(obj, "PitchRadius", fitting)
        trials = [blank_of(cam) for cam in cams.path_cams(route, radius, roller)]
        rim = given.radius if given else max(blank.radius for blank in trials)
        pair = cams.path_cams(
            route,
            radius,
            roller,
            shaft_distance=max(rim, radius + height / 2) + height / 2 + 7 * unit,
            spacing=1.5 * unit - trials[1].heights[0],
        )
        blanks = [blank_of(cam) for cam in pair]
        return base.assemble(
            obj,
            {name: ((cam,), blank) for name, cam, blank in zip(("X cam", "Y cam"), pair, blanks)},
            lambda lid, bore: path_rig(pair, route),
            {"PitchRadius": radius},
            programs={"x slide": partial(_along, route, 0), "y slide": partial(_along, route, 1)},
            route=route,
        )


def _along(route: cams.Route, axis: int, angles: Floats, derivative: int) -> Floats:
    return route(angles, derivative)[:, axis]
