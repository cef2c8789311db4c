"""Two cams on one shaft, which drive stacked slides so that a tool traces a sketched path."""

from dataclasses import replace
from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, cams
from mechsyn._arrays import Floats
from mechsyn._checks import not_negative

from ...inputs.cam_shapes import read_tool_path
from ...solids.cams._blanks import disc_blank, pivot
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
        Property("Dwell", "Angle", "Program", "The cam angle for which the tool rests at each corner and marked point"),
        Property("Reversed", "Bool", "Program", "Whether the tool goes around the other way"),
        base.length("PitchRadius", "Cam", "From the shaft to the rollers. Left unset, the least that will do"),
        base.pressure_limit(35.0),
        *base.roller_properties(6.0, 8.0),
        *base.CamMechanism.PROPERTIES,
    )  # fmt: skip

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
        roller = base.roller_of(obj, 1.1 * base.size(obj, "RollerRadius"))
        least, wall = base.walls(obj, roller)
        build = partial(cams.path_cams, route, roller=roller)

        def fitting() -> float:
            stray = np.ptp(route.points, axis=0).max() / 2
            return cams.smallest(
                build,
                stray + 1.5 * roller.radius + base.bore_reach(obj, roller),
                pressure_limit=radians(obj.PressureAngleLimit),
                curvature_radius=max(roller.radius / 4, least),
                grooved=True,
            )

        radius = base.size(obj, "PitchRadius", fitting)
        pair, given = build(radius), base.stock_blank(task)
        center = pivot(pair[0].tree, "shaft")
        blanks = [
            given.moved(center + roller.near * cam.follower.axis, upside_down=bool(index))
            if given
            else disc_blank(cam, wall, grooved=True)
            for index, cam in enumerate(pair)
        ]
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
