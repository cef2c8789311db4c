"""The panel of a linkage that passes through points, or follows a path."""

from collections.abc import Sequence

from mechsyn.synthesis import Design

from ...objects.path import is_fitted
from ..candidates import length_text
from ..fields import quantity_box
from ..qt import QtWidgets, tr
from .linkage import LinkagePanel

_FOR_PATHS = ("Closure", "SliderCranks", "ChainSixBars", "Seed")


class PathPanel(LinkagePanel):
    """Shows the fields of a fit, or those of precision points, as the sketch calls for."""

    TASK_FIELDS = (*LinkagePanel.TASK_FIELDS, *_FOR_PATHS)

    def task_widgets(self) -> list[QtWidgets.QWidget]:
        self._showing = False
        self._even = QtWidgets.QCheckBox(tr("Even speed, over"), objectName="evenSpeed")
        self._even.setToolTip(
            tr("The point covers equal lengths as the driver turns equal angles, up to this one")
        )
        self._even.toggled.connect(self._timed)
        self._sweep = quantity_box("deg", self._timed)
        self._sweep.setObjectName("sweep")
        self._timing = QtWidgets.QWidget()
        row = QtWidgets.QHBoxLayout(self._timing)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._even)
        row.addWidget(self._sweep, 1)
        return [*super().task_widgets(), self._timing]

    def refresh(self) -> None:
        super().refresh()
        fitted = self.task is None or is_fitted(self.task)
        for name in _FOR_PATHS:
            self.fields[name].set_visible(fitted)
        self.fields["PositionTolerance"].set_visible(not fitted)
        angles = self.obj.CrankAngles
        self._timing.setVisible(self.task is not None and fitted and len(angles) in (0, 2))
        closed = self.task is not None and self.task.more.get("closed", False)
        self._showing = True
        self._even.setChecked(bool(angles))
        self._sweep.setEnabled(bool(angles))
        sweep = angles[-1] - angles[0] if angles else 360.0 if closed else 120.0
        self._sweep.setProperty("rawValue", sweep)
        self._showing = False

    def remarks(self, designs: Sequence[Design]) -> str:
        if self.task is None or not is_fitted(self.task):
            return super().remarks(designs)
        if not self.obj.isValid():
            return ""
        return tr("It misses by {rms} RMS, and by {largest} at most.").format(
            rms=length_text(self.obj.RmsError.Value), largest=length_text(self.obj.Error.Value)
        )

    def _timed(self, _value: object) -> None:
        if not self._showing:
            sweep = self._sweep.property("rawValue")
            self.change_soon(CrankAngles=[0.0, sweep] if self._even.isChecked() else [])
