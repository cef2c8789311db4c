"""The controls of an animation: in a task panel, or in a bar under the 3D view."""

import math
from collections.abc import Callable

import FreeCAD as App
import FreeCADGui as Gui

from .animator import Animator
from .lifetime import Lifetime
from .qt import QtCore, QtWidgets, icon, tr

_NOTCHES = 1000
_SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)


class Playback(QtWidgets.QWidget):
    """Play or pause, stop, a slider over the travel, the input on show, and the speed."""

    def __init__(self, animator: Animator) -> None:
        super().__init__()
        self._animator = animator
        self._turns = hasattr(animator.obj, "InputAngle")
        self._play = _button("play", tr("Play or pause"), animator.toggle)
        stop = _button("stop", tr("Go back to the position in the document"), animator.stop)
        self._slider = QtWidgets.QSlider(QtCore.Qt.Horizontal, objectName="scrub", maximum=_NOTCHES)
        self._slider.valueChanged.connect(self._scrubbed)
        self._slider.sliderPressed.connect(animator.pause)
        self._reading = QtWidgets.QLabel(alignment=QtCore.Qt.AlignRight | QtCore.Qt.AlignVCenter)
        self._reading.setMinimumWidth(self.fontMetrics().boundingRect("-360.0°").width())
        speed = QtWidgets.QComboBox(objectName="speed", toolTip=tr("Speed"))
        speed.addItems([f"{factor:g}\N{MULTIPLICATION SIGN}" for factor in _SPEEDS])
        speed.setCurrentIndex(_SPEEDS.index(1.0))
        speed.currentIndexChanged.connect(lambda index: setattr(animator, "speed", _SPEEDS[index]))
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self._play, stop, self._slider, self._reading, speed):
            row.addWidget(widget)
        animator.moved.connect(self._show_input)
        animator.changed.connect(self._show_state)
        animator.reloaded.connect(self._show_state)
        self._show_state()

    def _scrubbed(self, notch: int) -> None:
        self._animator.scrub(notch / _NOTCHES)
        self._animator.pause()

    def _show_state(self) -> None:
        self.setEnabled(self._animator.model is not None)
        self._play.setIcon(icon("pause" if self._animator.playing else "play"))
        self._show_input(self._animator.value)

    def _show_input(self, value: float) -> None:
        self._reading.setText(f"{math.degrees(value):.1f}°" if self._turns else f"{value:.0%}")
        self._slider.blockSignals(True)
        self._slider.setValue(round(self._animator.fraction * _NOTCHES))
        self._slider.blockSignals(False)


class PlaybackBar(QtWidgets.QToolBar):
    """The controls under the 3D view, so that a sketch can be edited while the mechanism runs."""

    def __init__(self, obj: App.DocumentObject) -> None:
        window = Gui.getMainWindow()
        super().__init__(tr("Animation"), window, objectName="MechSynPlayback", movable=False)
        self._animator = Animator.of(obj)
        self._lifetime = Lifetime(obj, self._animator.close, undo=True)
        self._animator.closed.connect(self._remove)
        name = QtWidgets.QLabel(f" {obj.Label} ", textFormat=QtCore.Qt.PlainText)
        self.addWidget(name)
        self.addWidget(Playback(self._animator))
        self.addWidget(_button("close", tr("End the animation"), self._animator.close))
        window.addToolBar(QtCore.Qt.BottomToolBarArea, self)
        self.show()

    def _remove(self) -> None:
        self._lifetime.release()
        Gui.getMainWindow().removeToolBar(self)
        self.deleteLater()


def _button(name: str, tip: str, action: Callable[[], None]) -> QtWidgets.QToolButton:
    button = QtWidgets.QToolButton(objectName=name, toolTip=tip, icon=icon(name), autoRaise=True)
    button.clicked.connect(lambda: action())
    return button
