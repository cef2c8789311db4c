"""The panel of a function generator, which plots its error."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mechsyn.synthesis import Design

from ...objects.function import FunctionModel
from ..candidates import CandidateBrowser, Column
from ..plot import Plot
from ..qt import QtWidgets, tr
from .linkage import LinkagePanel

_FOR_FORMULAS = ("Formula", "InputFrom", "InputTo", "OutputSwing")
_WANTED, _REACHED = "#12a150", "#d6336c"
_MOST_MARKED = 30


class _Browser(CandidateBrowser):
    @staticmethod
    def columns() -> list[Column]:
        kind, error, *others = CandidateBrowser.columns()
        as_angle = replace(
            error,
            tip=tr("The greatest error of the output angle"),
            text=lambda error: f"{math.degrees(error):.3g}°" if error else tr("exact"),
        )
        return [kind, as_angle, *others]


class FunctionPanel(LinkagePanel):
    """The formula or the table, and the output and its error against the input."""

    TASK_FIELDS = (
        "Source",
        *_FOR_FORMULAS,
        "GroundLength",
        "Drive",
        "MinTransmissionAngle",
        "MaxLinkRatio",
    )
    BROWSER = _Browser

    def task_widgets(self) -> list[QtWidgets.QWidget]:
        self.plot = Plot(self._draw, height=250)
        self.plot.clicked.connect(lambda _axes, x, _y: self._seek(x))
        self.animator.moved.connect(self._follow)
        return [self.plot]

    def refresh(self) -> None:
        super().refresh()
        self.fields["Source"].label.setText(tr("Table"))
        for name in _FOR_FORMULAS:
            self.fields[name].set_visible(not self.obj.Source)
        self.plot.redraw()

    def cleanup(self) -> None:
        self.animator.moved.disconnect(self._follow)
        super().cleanup()

    def remarks(self, designs: Sequence[Design]) -> str:
        return ""

    def _first_input(self) -> float:
        return 0.0 if self.task is None else math.degrees(self.task.targets[0, 0])

    def _follow(self, value: float) -> None:
        self.plot.set_cursor(self._first_input() + math.degrees(value))

    def _seek(self, x: float) -> None:
        self.animator.pause()
        self.animator.seek(math.radians(x - self._first_input()))

    def _draw(self, figure: Any) -> None:
        above, below = figure.subplots(2, sharex=True)
        above.set_ylabel(tr("Output (°)"))
        below.set(xlabel=tr("Input (°)"), ylabel=tr("Error (°)"))
        for axes in (above, below):
            axes.grid(True)
        if self.task is None:
            return
        pairs, model = np.degrees(self.task.targets), self.animator.model
        few = len(pairs) <= _MOST_MARKED
        wanted = pairs[np.argsort(pairs[:, 0])].T
        above.plot(*wanted, "o" if few else "-", color=_WANTED, lw=4, label=tr("Wanted"))
        if isinstance(model, FunctionModel):
            inputs = np.linspace(wanted[0, 0], wanted[0, -1], 200)
            rocker = model.linkage.simulate(np.radians(inputs - pairs[0, 0])).rotation("rocker")
            outputs = pairs[0, 1] + np.degrees(rocker)
            above.plot(inputs, outputs, color=_REACHED, lw=1.2, label=tr("Linkage"))
            errors = np.degrees(model.errors()).round(9)
            below.plot(wanted[0], errors, "o-" if few else "-", color=_REACHED)
        above.legend(frameon=False)
