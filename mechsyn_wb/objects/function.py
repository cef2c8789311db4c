"""A four-bar whose output angle follows a table or a formula of its input angle."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, planar, synthesis
from mechsyn._arrays import Floats
from mechsyn._checks import positive

from ..inputs import formulas, sources, tables, targets
from ..inputs.targets import Task
from ..solids.linkage import linkage_solids
from ..solids.solid import Solid
from .design_model import DesignModel
from .path import PIVOTS, SEED, with_pivots
from .properties import Property, demand, result
from .solution import Solution
from .synthesized import Search, SynthesizedLinkage

COLUMNS = (
    tables.Column(
        "input",
        "angle",
        aliases=("input angle", "in", "x", "crank", "crank angle", "phi", "φ", "입력", "입력각"),
    ),
    tables.Column(
        "output",
        "angle",
        aliases=(
            "output angle",
            "out",
            "y",
            "rocker",
            "rocker angle",
            "psi",
            "ψ",
            "출력",
            "출력각",
        ),
    ),
)

_SAMPLES = 121
_LENGTHS = ("Error", "RmsError")  # results that a function does not have


class FunctionLinkage(SynthesizedLinkage):
    """Its task's targets are pairs of angles: a spreadsheet's rows, or the formula's values."""

    KIND = "function_linkage"
    PROPERTIES = (
        *(item for item in SynthesizedLinkage.PROPERTIES if item.name not in _LENGTHS),
        demand(
            "Formula", "String", "Task", "The output angle for the input angle x, both in degrees"
        ),
        demand("InputFrom", "Turns", "Task", "The formula's first x"),
        demand("InputTo", "Turns", "Task", "The formula's last x", 60.0),
        demand(
            "OutputSwing",
            "Turns",
            "Task",
            "Scales the formula so that the output covers this angle; negative reverses it",
            automatic=True,
        ),
        demand("GroundLength", "Length", "Task", "The distance between the two shafts", 100.0),
        demand(
            "Drive",
            "Enumeration",
            "Task",
            "Any: the input link may rock. Crank: it can turn fully",
            choices=("Any", "Crank"),
        ),
        demand(
            "MaxLinkRatio", "Float", "Task", "The longest link over the shortest", automatic=True
        ),
        PIVOTS,
        SEED,
        result("Output", "Link", "The output link"),
        Property(
            "Uses",
            "LinkListGlobal",
            "Task",
            "What the formula refers to",
            effect="none",
            hidden=True,
        ),
    )

    def task(self, obj: App.DocumentObject) -> Task:
        if source := sources.placed(obj, "Source"):
            if len(source) > 1 or not source[0].is_a(targets.SHEET):
                raise DesignError(
                    f"{source[-1].label} is not the one spreadsheet that a function takes. Select "
                    "a spreadsheet with the columns input and output, or nothing to type a formula."
                )
            pairs = tables.read_table(source[0].original, COLUMNS).stack("input", "output")
            return with_pivots(obj, Task(pairs))
        if not obj.Formula.strip():
            raise DesignError(
                "The table is missing, or has been deleted. Set Source to a spreadsheet, or give "
                "a Formula."
            )
        inputs = np.linspace(obj.InputFrom.Value, obj.InputTo.Value, _SAMPLES)
        if not np.ptp(inputs) > 0:
            raise DesignError("InputFrom and InputTo are the same: give the input a range.")
        outputs = formulas.degrees(obj, obj.Formula, inputs)
        if obj.OutputSwing.Value and np.ptp(outputs):
            outputs = (outputs - outputs[0]) * obj.OutputSwing.Value / np.ptp(outputs)
        return with_pivots(obj, Task(np.radians(np.column_stack([inputs, outputs]))))

    def family(self, obj: App.DocumentObject, task: Task) -> str:
        return str([min(len(task.targets), 6), obj.Drive, obj.Seed, obj.MaxLinkRatio])

    def is_quick(self, task: Task) -> bool:
        return False

    def search(self, obj: App.DocumentObject, task: Task) -> Search:
        pivots: Any = task.pivots if len(task.pivots) else None
        if pivots is None and "fixed" not in task.zones:
            pivots = [(0, 0), (positive(obj.GroundLength.Value, "GroundLength"), 0)]
        return partial(
            synthesis.fit_function,
            *task.targets.T,
            pivots=pivots,
            drive=obj.Drive.lower(),
            max_link_ratio=obj.MaxLinkRatio or None,
            seed=obj.Seed,
            **self.limits(obj, task),
        )

    def preview(self, task: Task, best: synthesis.Design) -> list[Floats]:
        return [best.targets, task.targets[np.argsort(task.targets[:, 0])]]

    def design_model(
        self, obj: App.DocumentObject, layout: planar.Layout, solution: Solution, task: Task
    ) -> DesignModel:
        return FunctionModel(layout, solution, task)

    def onChanged(self, obj: App.DocumentObject, name: str) -> None:
        """Link what the formula refers to, so that a change there recomputes the linkage."""
        doc = obj.Document
        if name == "Formula" and hasattr(obj, "Uses") and not (doc.Restoring or doc.Transacting):
            downstream = {obj, *obj.InListRecursive, *obj.Parts}
            obj.Uses = [o for o in formulas.objects_in(obj.Formula, doc) if o not in downstream]


class FunctionModel(DesignModel):
    """A function generator. It traces no point, and its targets are no places."""

    def __init__(self, layout: planar.Layout, solution: Solution, task: Task) -> None:
        super().__init__(layout, solution, task)
        self.traced = ()

    def errors(self) -> Floats:
        """The output's error at each pair, from the lowest input to the highest."""
        pairs = self.task.targets
        rotations, wanted = (pairs - pairs[0])[np.argsort(pairs[:, 0])].T
        return self.linkage.simulate(rotations).rotation("rocker") - wanted

    def solids(self) -> Sequence[Solid]:
        return linkage_solids(self.layout)

    def outputs(self) -> Mapping[str, Any]:
        kept = {name: value for name, value in super().outputs().items() if name not in _LENGTHS}
        return kept | {"Output": "Rocker"}

    def automatic(self) -> Mapping[str, Any]:
        swing = math.degrees(np.ptp(self.task.targets[:, 1]))
        return {**super().automatic(), "OutputSwing": swing, "MaxLinkRatio": 10.0}

    def miss(self) -> str:
        return f"{math.degrees(self.solution.angle_error):.3g}°"

    def targets(self) -> Floats:
        return np.empty((0, 3))

    moved_targets = targets
