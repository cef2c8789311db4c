"""The panel of every linkage that is found by a search: task, candidates, zones and sizes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mechsyn import Canceled, DesignError, NoDesignError
from mechsyn.synthesis import Design

from ...inputs.sources import container_placement
from ...inputs.targets import Task
from ...objects.synthesized import ZONES
from ..candidates import CandidateBrowser, length_text
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..qt import QtWidgets, tr
from ..thumbnail import Skeleton
from .targets import TargetList
from .tolerance import ToleranceBox

SIZES = ("Thickness", "Width", "PinDiameter", "Clearance")


class LinkagePanel(MechanismPanel):
    """A subclass may change `TASK_FIELDS`, and add widgets and boxes in the two hooks.

    Attributes
    ----------
    task : Task or None
        None while the source cannot be read.
    browser : CandidateBrowser
    """

    TASK_FIELDS: tuple[str, ...] = (
        "Drive",
        "TimeRatio",
        "MinTransmissionAngle",
        "MaxSize",
        "PositionTolerance",
        "AngleTolerance",
    )

    SIZE_FIELDS: tuple[str, ...] = SIZES
    BROWSER = CandidateBrowser

    def task_widgets(self) -> list[QtWidgets.QWidget]:
        """What the first box shows above its fields."""
        return [self.targets]

    def add_own_boxes(self) -> None:
        """Add the boxes that come after the candidates."""

    def skeleton(self, design: Any) -> Skeleton:
        """What the view shows of a candidate until it has been built."""
        return Skeleton.of(design.linkage, design.travel)

    def remarks(self, designs: Sequence[Design]) -> str:
        """What to say above the candidates."""
        return _bought(designs)

    def build(self) -> None:
        self.task: Task | None = None
        self._listed_key = self._design_key()
        self.targets = TargetList(self)
        self._preview = Overlay(self.obj, aid=True)
        self.browser = self.BROWSER()
        self.browser.selected.connect(self._picked)
        self._summary = QtWidgets.QLabel(objectName="summary", wordWrap=True)
        self._find = QtWidgets.QPushButton(tr("Find other designs"), objectName="find")
        self._find.clicked.connect(lambda: self._list_designs())
        names = [name for name in self.TASK_FIELDS if hasattr(self.obj, name)]
        self.add_box(tr("Task"), *self.task_widgets(), self.form_of(*names))
        self.add_box(tr("Designs"), self._summary, self.browser, self._find)
        self.add_own_boxes()
        self.add_box(tr("Part sizes"), self.form_of(*self.SIZE_FIELDS))
        self.tolerance = None
        if hasattr(self.obj, "LengthTolerance"):
            self.tolerance = ToleranceBox(self, self.browser)
            self.add_box(tr("When it is made"), self.tolerance)
        if all(hasattr(self.obj, name) for name in ZONES):
            self.add_box(tr("Zones"), self.form_of(*ZONES))

    def refresh(self) -> None:
        super().refresh()
        Skeleton.erase(self._preview)
        obj, proxy = self.obj, self.obj.Proxy
        try:
            self.task = proxy.read(obj)
        except DesignError:
            self.task = None
        tolerant = any(getattr(obj, f"{kind}Tolerance", 0) != 0 for kind in ("Position", "Angle"))
        if hasattr(obj, "Order"):
            self.targets.show_targets(self.task.targets if self.task else (), ticks=tolerant)
        if "TimeRatio" in self.fields:
            self.fields["TimeRatio"].set_visible(obj.Drive == "Reciprocating")
        self._show_candidates()
        if self.tolerance is not None:
            self.tolerance.refresh()

    def cleanup(self) -> None:
        self._preview.close()
        if self.tolerance is not None:
            self.tolerance.cleanup()

    def _show_candidates(self) -> None:
        """A slow search waits to be asked for, unless the user has just changed the task."""
        obj, proxy = self.obj, self.obj.Proxy
        self._find.hide()
        if isinstance(proxy.failure, NoDesignError) and proxy.failure.rejected:
            self._show_failure(proxy.failure)
        elif self.task is None:
            self._show_designs(())
        elif (
            proxy.is_quick(self.task)
            or proxy.has_searched(obj)
            or (obj.isValid() and self._design_key() != self._listed_key)
        ):
            self._list_designs()
        else:
            self._show_designs(())
            self._find.setVisible(obj.isValid())

    def _list_designs(self) -> None:
        self._listed_key = self._design_key()
        self._find.hide()
        try:
            self._show_designs(self.obj.Proxy.designs(self.obj))
        except Canceled:
            self._show_designs(())
            self._find.show()
        except DesignError as error:
            self._show_failure(error)

    def _show_designs(self, designs: Sequence[Design]) -> None:
        current = self._in_use(designs)
        if designs is self.browser.designs:
            self.browser.set_current(current)
        else:
            self.browser.show_designs(designs, current)
        self.browser.setVisible(len(designs) > 0)
        self._summary.setText("\n".join(filter(None, [self._described(), self.remarks(designs)])))

    def _show_failure(self, error: DesignError) -> None:
        self.browser.show_failure(error)
        self.browser.show()
        self._summary.setText(self._described())

    def _described(self) -> str:
        if not self.obj.isValid():
            return ""
        return tr("In use: {kind}, least transmission angle {angle:.0f}°.").format(
            kind=self.obj.LinkageType, angle=self.obj.TransmissionAngle.Value
        )

    def _in_use(self, designs: Sequence[Design]) -> int | None:
        rank = self.obj.Design if self.obj.isValid() else 0
        return rank - 1 if 0 < rank <= len(designs) else None

    def _picked(self, index: int) -> None:
        """The skeleton shows at once, and the solids follow when the user stops browsing."""
        self._preview.place(container_placement(self.obj).multiply(self.obj.Placement))
        self.skeleton(self.browser.designs[index]).draw(self._preview)
        self.change_soon(Design=index + 1)

    def _design_key(self) -> str:
        try:
            return self.obj.Proxy.key(self.obj, self.obj.Proxy.read(self.obj), "design")
        except DesignError:
            return ""


def _bought(designs: Sequence[Design]) -> str:
    """What the tolerance has bought, if any design uses it."""
    moved = [design for design in designs if not design.exact]
    if not moved:
        return ""
    shifts = np.array([design.error for design in moved])
    return tr(
        "Exact: {exact}. From complex roots: {realified}. Otherwise close: {close}. "
        "The inexact ones miss by {least} to {most}."
    ).format(
        exact=len(designs) - len(moved),
        realified=sum(design.realified for design in moved),
        close=sum(not design.realified for design in moved),
        least=length_text(shifts.min()),
        most=length_text(shifts.max()),
    )
