"""A search on a worker thread, behind a dialog with its progress, its best curve and Cancel."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

import FreeCADGui as Gui
import numpy as np

from mechsyn import Canceled
from mechsyn._arrays import Floats
from mechsyn.errors import Progress

from . import dialogs
from .qt import QtCore, QtGui, QtWidgets, tr

Result = TypeVar("Result")

_PATIENCE = 0.4
"""Seconds to wait before showing the dialog, so that a quick search never flashes one."""


def run_with_progress(
    work: Callable[[Progress], Result], preview: Callable[[Any], Sequence[Floats]] | None = None
) -> Result:
    """The result of ``work(progress)``. Raises what it raises, or `Canceled`."""
    report = _Report()
    with ThreadPoolExecutor(max_workers=1) as pool:
        future = pool.submit(work, report)
        if not wait([future], _PATIENCE).done:
            dialog = _Dialog(report, future.done, preview)
            if not dialogs.run(dialog):
                report.canceled.set()
                raise Canceled
        return future.result()


class _Report:
    """The `progress` callback: the worker writes to it, and the dialog reads from it."""

    def __init__(self) -> None:
        self.fraction = 0.0
        self.best: Any = None
        self.canceled = threading.Event()

    def __call__(self, fraction: float, best: Any = None) -> None:
        if self.canceled.is_set():
            raise Canceled
        self.fraction = fraction
        if best is not None:
            self.best = best


class _Dialog(QtWidgets.QDialog):
    def __init__(
        self,
        report: _Report,
        done: Callable[[], bool],
        preview: Callable[[Any], Sequence[Floats]] | None,
    ) -> None:
        super().__init__(Gui.getMainWindow())
        self.setObjectName("MechSynProgress")
        self.setWindowTitle(tr("Searching"))
        self.setMinimumWidth(340)
        self._report, self._done, self._preview = report, done, preview
        self._shown: Any = None
        self._picture, self._bar = QtWidgets.QLabel(), QtWidgets.QProgressBar()
        self._picture.hide()
        buttons = QtWidgets.QDialogButtonBox(QtWidgets.QDialogButtonBox.Cancel)
        buttons.rejected.connect(self.reject)
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self._picture, self._bar, buttons):
            layout.addWidget(widget)
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self._poll)
        self.finished.connect(self._timer.stop)
        self._timer.start(50)

    def _poll(self) -> None:
        self._bar.setValue(round(100 * self._report.fraction))
        best = self._report.best
        if self._preview is not None and best is not self._shown:
            self._shown = best
            self._picture.setPixmap(_drawing(self._preview(best)))
            self._picture.show()
        if self._done():
            self.accept()


def _drawing(curves: Sequence[Floats], size: int = 320) -> QtGui.QPixmap:
    """The first curve in orange over the others in gray, fitted to a square."""
    curves = [curve[np.isfinite(curve).all(axis=1)] for curve in curves]
    points = np.concatenate(curves)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    scale = 0.9 * size / (np.ptp(points, axis=0).max() or 1.0)
    pixmap = QtGui.QPixmap(size, size)
    pixmap.fill(QtCore.Qt.transparent)
    painter = QtGui.QPainter(pixmap)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    for index, curve in reversed(list(enumerate(curves))):
        painter.setPen(QtGui.QPen(QtGui.QColor("#8a9099" if index else "#e66b29"), 2))
        pixels = (curve - middle) * (scale, -scale) + size / 2
        painter.drawPolyline(QtGui.QPolygonF([QtCore.QPointF(x, y) for x, y in pixels.tolist()]))
    painter.end()
    return pixmap
