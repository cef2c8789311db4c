"""A linkage that guides a part through poses."""

from functools import partial

import FreeCAD as App

from mechsyn import synthesis

from ..inputs import sources, targets
from ..inputs.targets import Task
from . import pivots
from .properties import demand, radians
from .synthesized import (
    DRIVE,
    EXACT_TARGETS,
    ORDER,
    POSITION_TOLERANCE,
    Search,
    SynthesizedLinkage,
    drive_of,
    tolerances,
)


class GuidedLinkage(SynthesizedLinkage):
    """Its poses are a sketch's lines, a spreadsheet's rows or placed copies of a body."""

    KIND = "guided_linkage"
    PROPERTIES = (
        *SynthesizedLinkage.PROPERTIES,
        ORDER,
        *DRIVE,
        POSITION_TOLERANCE,
        demand("AngleTolerance", "Angle", "Limits", "How far a pose may turn"),
        EXACT_TARGETS,
        *pivots.PROPERTIES,
    )

    def task(self, obj: App.DocumentObject) -> Task:
        return targets.poses(sources.placed(obj, "Source"), obj.Order)

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        return partial(
            synthesis.guide,
            task.targets,
            position_tolerance=tolerances(obj, task, obj.PositionTolerance.Value),
            angle_tolerance=tolerances(obj, task, radians(obj.AngleTolerance)),
            **drive_of(obj),
            **pivots.keywords(obj, task),
            **self.limits(obj, task),
        )
