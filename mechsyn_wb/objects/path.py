"""A linkage with a point that passes through a few points, or close to a path of many."""

from dataclasses import replace
from functools import partial

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError, planar, synthesis
from mechsyn._arrays import Floats
from mechsyn.synthesis._fitting.inputs import checked_timing

from ..inputs import curves, sketches, sources, tables, targets
from ..inputs.targets import Task
from .design_model import DesignModel
from .properties import Property, demand
from .solution import Solution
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

CRANK_ANGLE = tables.Column("crank angle", "angle", aliases=("crank", "phi", "φ"), required=False)
COLUMNS = (tables.X, tables.Y, CRANK_ANGLE)

_MOST_EXACT = 5
_MOST_MARKED = 50  # targets; more would hide the path under their marks


PIVOTS = demand(
    "Pivots",
    "VectorList",
    "Task",
    "Fixed pivots, the driver's first, in place of the sketch's circles",
)
SEED = demand("Seed", "Integer", "Task", "Another number gives another search")


class PathLinkage(SynthesizedLinkage):
    """Its path is a sketch's curve or points, a wire or a spreadsheet's rows.

    Up to five untimed points are met exactly. For anything else a linkage is fitted, and the task's
    `more` holds "closed" and, if the path is timed, the "crank_angles".
    """

    KIND = "path_linkage"
    PROPERTIES = (
        *SynthesizedLinkage.PROPERTIES,
        ORDER,
        PIVOTS,
        *DRIVE,
        POSITION_TOLERANCE,
        EXACT_TARGETS,
        Property(
            "Closure",
            "Enumeration",
            "Task",
            "Whether the path leads back to its start. Automatic: a curve does if its ends meet, "
            "and points do if the last is about one step from the first",
            choices=("Automatic", "Closed", "Open"),
            effect="design",
        ),
        demand(
            "CrankAngles",
            "FloatList",
            "Task",
            "The driver's angle at each point, in degrees; on a curve, at even steps from its "
            "start to its end. If empty, the timing is free",
        ),
        demand("SliderCranks", "Bool", "Task", "Also try slider-cranks for a path"),
        demand(
            "ChainSixBars", "Bool", "Task", "Also try chain-driven and geared six-bars for a path"
        ),
        demand(
            "Ratios",
            "IntegerList",
            "Task",
            "The six-bars' turns of the second crank to one of the driver: negative for gears",
            [2, 3, -1, -2],
        ),
        SEED,
    )

    def task(self, obj: App.DocumentObject) -> Task:
        source = sources.placed(obj, "Source")
        if len(source) == 1 and source[0].is_a(targets.SHEET):
            return with_pivots(obj, _of_points(obj, _of_table(obj, source[0])))
        if len(source) == 1 and (edges := curves.edges_of(source[0])):
            return with_pivots(obj, _of_curve(obj, source[0], edges))
        return with_pivots(obj, _of_points(obj, targets.points(source, obj.Order)))

    def family(self, obj: App.DocumentObject, task: Task) -> str:
        if not is_fitted(task):
            return super().family(obj, task)
        timed = "crank_angles" in task.more
        return str([task.more["closed"], timed, obj.Drive, _kinds(obj), obj.Ratios, obj.Seed])

    def is_quick(self, task: Task) -> bool:
        return False

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        pivots = task.pivots if len(task.pivots) else None
        if not is_fitted(task):
            return partial(
                synthesis.through_points,
                task.targets,
                pivots,
                position_tolerance=tolerances(obj, task, obj.PositionTolerance.Value),
                **drive_of(obj),
                **self.limits(obj, task),
            )
        if obj.Drive == "Reciprocating":
            raise DesignError(
                "A reciprocating drive takes five untimed points at most. For a path, set Drive "
                "to Crank or Any."
            )
        return partial(
            synthesis.fit_path,
            task.targets,
            pivots=pivots,
            drive=obj.Drive.lower(),
            kinds=_kinds(obj),
            ratios=obj.Ratios,
            seed=obj.Seed,
            **task.more,
            **self.limits(obj, task),
        )

    def design_model(
        self, obj: App.DocumentObject, layout: planar.Layout, solution: Solution, task: Task
    ) -> DesignModel:
        return (_DenseModel if len(task.targets) > _MOST_MARKED else DesignModel)(
            layout, solution, task
        )


class _DenseModel(DesignModel):
    """Marks only some of its many targets."""

    def targets(self) -> Floats:
        return super().targets()[:: -(-len(self.task.targets) // _MOST_MARKED)]

    def moved_targets(self) -> Floats:
        return np.empty((0, 3))


def is_fitted(task: Task) -> bool:
    """Whether the task is a path to come close to, not points to meet."""
    return "closed" in task.more


def with_pivots(obj: App.DocumentObject, task: Task) -> Task:
    """The task with the pivots of the `PIVOTS` property, if that lists any."""
    return replace(task, pivots=np.array(obj.Pivots)[:, :2]) if obj.Pivots else task


def _kinds(obj: App.DocumentObject) -> list[str]:
    return (
        ["four-bar"]
        + ["slider-crank"] * obj.SliderCranks
        + ["chain-driven six-bar"] * obj.ChainSixBars
    )


def _closed(obj: App.DocumentObject, looks_closed: bool) -> bool:
    return bool(looks_closed) if obj.Closure == "Automatic" else obj.Closure == "Closed"


def _of_table(obj: App.DocumentObject, sheet: sources.Placed) -> Task:
    table = tables.read_table(sheet.original, COLUMNS)
    order = targets.arrangement(obj.Order, len(table))
    timing = {"crank_angles": table[CRANK_ANGLE.name][order]} if CRANK_ANGLE.name in table else {}
    return Task(table.stack("x", "y")[order], more=timing)


def _of_points(obj: App.DocumentObject, task: Task) -> Task:
    points = task.targets
    more = task.more | ({"crank_angles": np.radians(obj.CrankAngles)} if obj.CrankAngles else {})
    if len(points) <= _MOST_EXACT and not more:
        return task
    steps = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1)
    looks_closed = len(points) > _MOST_EXACT and steps[-1] <= 2 * steps[:-1].max()
    return replace(task, more=more | {"closed": _closed(obj, looks_closed)})


def _of_curve(obj: App.DocumentObject, source: sources.Placed, edges: list[Part.Edge]) -> Task:
    curve = curves.curve(source, edges)
    task = Task(curve.points, curve.plane, more={"closed": _closed(obj, curve.closed)})
    if source.is_a(sketches.SKETCH):
        pivots = sketches.pivots(source)
        is_the_path = len(edges) == 1 and edges[0].Curve.TypeId == "Part::GeomCircle"
        task = replace(task, pivots=pivots[: 0 if is_the_path and curve.closed else None])
    if not obj.CrankAngles:
        return task
    if len(obj.CrankAngles) < 2:
        raise DesignError("CrankAngles needs at least two angles: at the curve's start and end.")
    ring = np.vstack([curve.points, curve.points[: int(curve.closed)]])
    way = np.append(0, np.cumsum(np.linalg.norm(np.diff(ring, axis=0), axis=1)))
    given = checked_timing(np.radians(obj.CrankAngles), len(obj.CrankAngles))
    angles = np.interp(way, np.linspace(0, way[-1], len(given)), given)
    return replace(task, more=task.more | {"crank_angles": angles[: len(curve.points)]})
