"""A chain-driven six-bar that passes points on time."""

from dataclasses import replace
from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, synthesis

from ..inputs import sketches, sources, tables, targets
from ..inputs.targets import Task
from .path import PIVOTS, with_pivots
from .properties import Property, demand
from .synthesized import ORDER, Search, SynthesizedLinkage

COLUMNS = (
    tables.X,
    tables.Y,
    tables.Column("crank angle", "angle", aliases=("crank", "phi", "φ"), required=False),
    tables.Column("coupler angle", "angle", aliases=("coupler", "theta", "θ"), required=False),
)


class ChainLinkage(SynthesizedLinkage):
    """Its targets are a sketch's points or lines, or a spreadsheet's rows.

    The task's `more` holds the "crank_angles" and, if they are prescribed, the "coupler_angles".
    """

    KIND = "chain_linkage"
    PROPERTIES = (
        *SynthesizedLinkage.PROPERTIES,
        ORDER,
        PIVOTS,
        demand(
            "CrankAngles",
            "FloatList",
            "Task",
            "The driver's angle at each point, in degrees. If empty, they share a turn evenly",
        ),
        demand(
            "CouplerAngles",
            "FloatList",
            "Task",
            "The coupler's angle at each point, in degrees. If empty, it is free",
        ),
        Property(
            "Ratio",
            "Float",
            "Task",
            "The second crank's rotation over the driver's: negative for gears",
            1.0,
            effect="design",
        ),
    )

    def task(self, obj: App.DocumentObject) -> Task:
        task = with_pivots(obj, _drawn(obj))
        if len(task.pivots) != 1:
            raise DesignError(
                f"There are {len(task.pivots)} fixed pivots. Draw one circle, about the place of "
                "the motor's shaft, or give one point as Pivots."
            )
        count = len(task.targets)
        timing = {"crank_angles": np.arange(count) * 2 * np.pi / count} | task.more
        for name, given in (
            ("crank_angles", obj.CrankAngles),
            ("coupler_angles", obj.CouplerAngles),
        ):
            if given:
                timing[name] = np.radians(given)
        return replace(task, more=timing)

    def family(self, obj: App.DocumentObject, task: Task) -> str:
        return f"{len(task.targets)} targets, ratio {obj.Ratio:g}"

    def is_quick(self, task: Task) -> bool:
        return False

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        return partial(
            synthesis.chain_driven,
            task.targets,
            pivot=task.pivots[0],
            ratio=obj.Ratio,
            **task.more,
            **self.limits(obj, task),
        )


def _drawn(obj: App.DocumentObject) -> Task:
    """The points, with the angles that their source gives. A sketch's lines give the coupler's."""
    source = sources.placed(obj, "Source")
    one = targets.only(source, "a sketch with the points to pass through")
    if one.is_a(targets.SHEET):
        table = tables.read_table(one.original, COLUMNS)
        order = targets.arrangement(obj.Order, len(table))
        names = [column.name for column in COLUMNS[2:] if column.name in table]
        timing = {f"{name.replace(' ', '_')}s": table[name][order] for name in names}
        return Task(table.stack("x", "y")[order], more=timing)
    if len(sketches.points(one)) or not len(sketches.frames(one)):
        return targets.points(source, obj.Order)
    poses = targets.poses(source, obj.Order).targets
    return Task(
        poses[:, :2], one.placement, sketches.pivots(one), more={"coupler_angles": poses[:, 2]}
    )
