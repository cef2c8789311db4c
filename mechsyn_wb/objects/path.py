"""A linkage with a point that passes through given points."""

from dataclasses import replace
from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn import synthesis

from ..inputs import sources, targets
from ..inputs.targets import Task
from .properties import Property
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

PIVOTS = Property(
    "Pivots",
    "VectorList",
    "Task",
    "Fixed pivots, the driver's first, in place of the sketch's circles",
    effect="design",
)


class PathLinkage(SynthesizedLinkage):
    """Its points are a sketch's or a spreadsheet's, and its fixed pivots the sketch's circles."""

    KIND = "path_linkage"
    PROPERTIES = (
        *SynthesizedLinkage.PROPERTIES,
        ORDER,
        PIVOTS,
        *DRIVE,
        POSITION_TOLERANCE,
        EXACT_TARGETS,
    )

    def task(self, obj: App.DocumentObject) -> Task:
        return with_pivots(obj, targets.points(sources.placed(obj, "Source"), obj.Order))

    def is_quick(self, task: Task) -> bool:
        return False

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        return partial(
            synthesis.through_points,
            task.targets,
            task.pivots if len(task.pivots) else None,
            position_tolerance=tolerances(obj, task, obj.PositionTolerance.Value),
            **drive_of(obj),
            **self.limits(obj, task),
        )


def with_pivots(obj: App.DocumentObject, task: Task) -> Task:
    """The task with the pivots of the `PIVOTS` property, if that lists any."""
    return replace(task, pivots=np.array(obj.Pivots)[:, :2]) if obj.Pivots else task
