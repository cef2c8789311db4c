"""The base of linkages that are found by a search, and then remembered by their geometry.

A search runs only when the task or a limit has changed. It starts from the design in use, so a
small edit moves that design a little. Reopening, or changing a part size, uses the saved one.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, NoDesignError, planar, synthesis
from mechsyn._arrays import Floats
from mechsyn.errors import Progress

from .. import searching
from ..inputs import sketches, sources
from ..inputs.frames import Frames
from ..inputs.targets import Task, arrangement
from ..solids.rider import rider_of
from .design_model import DesignModel
from .linkage import PlanarLinkage
from .properties import Property, demand, radians, result, unless_zero
from .searched import Searched
from .solution import Solution

ZONES = {"FixedPivotZones": "fixed", "MovingPivotZones": "moving", "KeepOutZones": "keep_out"}

_STACKING_TRIES = 12

Search = Callable[..., synthesis.Designs]
"""A synthesis with all its arguments but `near` and `progress`, as `functools.partial` makes."""


ORDER = demand("Order", "IntegerList", "Task", "The order of the targets, counting from 1")
DESIGN = Property(
    "Design",
    "Integer",
    "Task",
    "Set this to take another candidate, counting from 1. It shows 0 once the design has "
    "followed an edit",
)
DRIVE = (
    Property(
        "Drive",
        "Enumeration",
        "Task",
        "Any: the input link may rock. Crank: it turns fully. Reciprocating: a motor turns "
        "steadily while the part stops at its first and last target",
        choices=("Any", "Crank", "Reciprocating"),
        effect="design",
    ),
    demand("TimeRatio", "Float", "Task", "The time from first to last over the time back", 1.0),
)
POSITION_TOLERANCE = demand(
    "PositionTolerance", "Length", "Limits", "How far a target may move along each axis"
)
EXACT_TARGETS = demand(
    "ExactTargets", "IntegerList", "Limits", "The targets that no tolerance moves, counting from 1"
)


class SynthesizedLinkage(PlanarLinkage, Searched[synthesis.Designs]):
    """A subclass reads its `task`, and names its `search`."""

    PROPERTIES = (
        *PlanarLinkage.PROPERTIES,
        demand("Source", "Objects", "Task", "What holds the targets"),
        demand(
            "MinTransmissionAngle",
            "Angle",
            "Limits",
            "The least angle between two links that push each other. Under 30° they may bind",
            30.0,
        ),
        demand("MaxSize", "Length", "Limits", "The most between two joints; 0 sets no limit"),
        demand("FixedPivotZones", "Objects", "Zones", "Outlines that hold the fixed pivots"),
        demand("MovingPivotZones", "Objects", "Zones", "Outlines that hold the moving pivots"),
        demand("KeepOutZones", "Objects", "Zones", "Outlines that no link may sweep through"),
        DESIGN,
        Property("Solution", "String", "Result", "The design in use", hidden=True),
        result("Coupler", "Link", "The guided part. Its placement is the guided frame"),
        result("TargetAngles", "FloatList", "InputAngle at each target, in degrees"),
        result("LinkageType", "String", "The kind of linkage"),
        result("Error", "Length", "The greatest distance by which a target is missed"),
        result("RmsError", "Length", "The root mean square of the misses"),
        result("AngleError", "Angle", "The greatest angle by which a pose is missed"),
        result("TransmissionAngle", "Angle", "The least transmission angle in the travel"),
    )

    def task(self, obj: App.DocumentObject) -> Task:
        """The targets, without the zones."""
        raise NotImplementedError

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        """The synthesis to run. It runs on another thread, so it holds nothing of the document."""
        raise NotImplementedError

    def family(self, obj: App.DocumentObject, task: Task) -> str:
        """When this changes, the best design is taken, not the one nearest the last."""
        return f"{len(task.targets)} targets, {getattr(obj, 'Drive', 'Any')}"

    def is_quick(self, task: Task) -> bool:
        """Whether a search takes no noticeable time."""
        return len(task.targets) <= 3

    def preview(self, task: Task, best: synthesis.Design) -> list[Floats]:
        """The curves to show during a search: what the best design does, then what is wanted."""
        path = best.linkage.simulate(np.linspace(*best.travel, 180)).position("P")
        return [path, task.targets[:: 1 + len(task.targets) // 500, :2]]

    def limits(self, obj: App.DocumentObject, task: Task) -> dict[str, Any]:
        """The keywords that every synthesis takes."""
        return {
            "min_transmission_angle": radians(obj.MinTransmissionAngle),
            "max_size": unless_zero(obj.MaxSize),
            "zones": synthesis.Zones(**task.zones) if task.zones else None,
        }

    def read(self, obj: App.DocumentObject) -> Task:
        task = self.task(obj)
        plane = task.plane or sources.container_placement(obj).multiply(obj.Placement)
        zones = {
            kind: [ring for item in linked for ring in sketches.outlines(item, plane)]
            for name, kind in ZONES.items()
            if (linked := sources.placed(obj, name))
        }
        return replace(task, zones=zones)

    def plane(self, task: Task) -> App.Placement | None:
        return task.plane

    def solve(self, obj: App.DocumentObject, task: Task) -> DesignModel:
        sizes = self.sizes(obj)
        rider = None if task.body is None else rider_of(task.body.shape, task.body.frame)
        failure = None
        for solution in islice(self._solutions(obj, task), _STACKING_TRIES):
            try:
                layout = planar.lay_out(
                    solution.linkage,
                    travel=solution.travel,
                    sizes=sizes,
                    rider=rider,
                    face="coupler",
                )
            except NoDesignError as error:
                failure = failure or error
            else:
                return self.design_model(obj, layout, solution, task)
        assert failure is not None
        raise failure

    def design_model(
        self, obj: App.DocumentObject, layout: planar.Layout, solution: Solution, task: Task
    ) -> DesignModel:
        """The model of the design that has been chosen and laid out."""
        return DesignModel(layout, solution, task)

    def _solutions(self, obj: App.DocumentObject, task: Task) -> Iterator[Solution]:
        """The design to build, and then any that may stand in if its links cannot be stacked."""
        key, family = self.key(obj, task, "design"), self.family(obj, task)
        kept = Solution.loads(obj.Solution)
        if obj.Design and (kept is None or obj.Design != kept.rank):
            designs = self.designs(obj)
            if not 1 <= obj.Design <= len(designs):
                raise DesignError(f"Design must be from 1 to {len(designs)}, not {obj.Design}.")
            yield Solution.of(designs[obj.Design - 1], key, family, obj.Design)
        elif kept is not None and kept.task == key:
            yield kept
        else:
            if kept is not None and kept.family == family:
                yield Solution.of(self._run(obj, task, kept.linkage)[0], key, family, 0)
            for rank, design in enumerate(self.designs(obj), 1):
                yield Solution.of(design, key, family, rank)

    def _run(
        self, obj: App.DocumentObject, task: Task, near: planar.Linkage | None
    ) -> synthesis.Designs:
        search = self.search(obj, task)

        def work(progress: Progress | None) -> synthesis.Designs:
            return search(near=near, progress=progress)

        return searching.search(work, partial(self.preview, task))


def drive_of(obj: App.DocumentObject) -> dict[str, Any]:
    """The `DRIVE` properties, as the core's keywords."""
    time_ratio = obj.TimeRatio if obj.Drive == "Reciprocating" else 1.0
    return {"drive": obj.Drive.lower(), "time_ratio": time_ratio}


def tolerances(obj: App.DocumentObject, task: Task | Frames, tolerance: float) -> Floats | float:
    """The tolerance of each target, which is zero for the `EXACT_TARGETS`."""
    if not obj.ExactTargets:
        return tolerance
    numbers = np.add(arrangement(obj.Order, len(task.targets)), 1)
    return np.where(np.isin(numbers, obj.ExactTargets), 0.0, tolerance)
