"""The list of a linkage's targets: their order, which are exact, and a jump to each."""

import math
from collections.abc import Sequence

import numpy as np

from mechsyn._arrays import Floats

from ...inputs.targets import arrangement
from ..panel import MechanismPanel
from ..qt import QtCore, QtWidgets, tr

_MOST_LISTED = 50


class TargetList(QtWidgets.QWidget):
    """Picking a target shows the mechanism there. A tick keeps it exact under a tolerance."""

    def __init__(self, panel: MechanismPanel) -> None:
        super().__init__()
        self._panel = panel
        self._order: list[int] = []
        self._list = QtWidgets.QListWidget(objectName="targets")
        self._list.currentRowChanged.connect(self._show)
        self._list.itemChanged.connect(self._ticked)
        buttons = QtWidgets.QVBoxLayout()
        for name, tip, arrow, step in (
            ("earlier", tr("Pass this target earlier"), QtCore.Qt.UpArrow, -1),
            ("later", tr("Pass this target later"), QtCore.Qt.DownArrow, 1),
        ):
            button = QtWidgets.QToolButton(objectName=name, toolTip=tip, arrowType=arrow)
            button.clicked.connect(lambda _checked=False, step=step: self._move(step))
            buttons.addWidget(button)
        buttons.addStretch()
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._list)
        row.addLayout(buttons)

    def show_targets(self, targets: Floats | Sequence[Sequence[float]], *, ticks: bool) -> None:
        """List the targets, which come in the order of passing."""
        obj, row = self._panel.obj, self._list.currentRow()
        targets = targets if len(targets) <= _MOST_LISTED else ()
        self._order = [index + 1 for index in arrangement(obj.Order, len(targets))]
        self._list.blockSignals(True)
        self._list.clear()
        for number, target in zip(self._order, targets):
            item = QtWidgets.QListWidgetItem(f"{number}:  {_text(np.asarray(target))}", self._list)
            if ticks:
                exact = number in obj.ExactTargets
                item.setCheckState(QtCore.Qt.Checked if exact else QtCore.Qt.Unchecked)
                item.setToolTip(tr("Tick to keep this target exactly where it is drawn"))
        self._list.setCurrentRow(row)
        self._list.blockSignals(False)
        self._list.setFixedHeight(self._list.sizeHintForRow(0) * min(max(len(targets), 3), 6) + 8)
        self.setVisible(len(targets) > 0)

    def _show(self, row: int) -> None:
        obj, animator = self._panel.obj, self._panel.animator
        inputs = obj.TargetProgress if hasattr(obj, "Progress") else np.radians(obj.TargetAngles)
        if 0 <= row < len(inputs):
            animator.pause()
            animator.seek(float(inputs[row]))

    def _move(self, step: int) -> None:
        row, order = self._list.currentRow(), list(self._order)
        if row >= 0 and 0 <= row + step < len(order):
            order[row], order[row + step] = order[row + step], order[row]
            self._list.setCurrentRow(row + step)
            self._panel.change(Order=order)

    def _ticked(self) -> None:
        ticks = (self._list.item(row).checkState() for row in range(self._list.count()))
        exact = [number for number, tick in zip(self._order, ticks) if tick == QtCore.Qt.Checked]
        self._panel.change_soon(ExactTargets=sorted(exact))


def _text(target: Floats) -> str:
    """A point, a planar pose, or the origin of a frame in space."""
    if target.ndim == 2:
        return ", ".join(f"{value:.5g}" for value in target[:3, 3])
    x, y, *angle = target
    return f"{x:.5g}, {y:.5g}" + "".join(f", {math.degrees(value):.1f}°" for value in angle)
