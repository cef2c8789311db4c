"""Pointing the camera at a mechanism."""

from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from ..inputs.sources import container_placement
from .panel import MechanismPanel
from .qt import QtCore, QtWidgets
from .viewport import viewports_of

_OBLIQUE = App.Rotation(App.Vector(0, 1, 0), 18).multiply(App.Rotation(App.Vector(1, 0, 0), 22))
"""Nearly square on to a mechanism's plane, and turned enough to show its layers."""


def show(obj: App.DocumentObject, *, turn: bool = True) -> None:
    """Fit everything into the 3D view. With `turn`, face the mechanism first."""
    view = Gui.getDocument(obj.Document.Name).ActiveView
    if not hasattr(view, "fitAll"):
        return
    animated = view.isAnimationEnabled()
    view.setAnimationEnabled(False)
    if turn and obj.Proxy.FLAT:
        plane = container_placement(obj).multiply(obj.Placement)
        view.setCameraOrientation(plane.Rotation.multiply(_OBLIQUE).Q)
    elif turn:
        view.viewIsometric()
    view.fitAll()
    view.setAnimationEnabled(animated)
    if MechanismPanel.current is not None and (viewports := viewports_of(obj)):
        _make_room(view, viewports[0].widget, MechanismPanel.current.form[0])


def _make_room(view: Any, widget: QtWidgets.QWidget, panel: QtWidgets.QWidget) -> None:
    """From 1.1 on the task panel floats over the view's right side. Fit into what it leaves."""
    QtWidgets.QApplication.processEvents(QtCore.QEventLoop.ExcludeUserInputEvents)
    free = widget.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint())).x()
    width, height = widget.width(), widget.height()
    if view.getCameraType() == "Orthographic" and width / 2 < free < width:
        camera = view.getCameraNode()
        extent = camera.height.getValue() * min(width, height) / min(free, height)
        turn = App.Rotation(*camera.orientation.getValue().getValue())
        shift = turn.multVec(App.Vector((width - free) / 2 * extent / min(width, height), 0, 0))
        camera.position.setValue(*(App.Vector(*camera.position.getValue().getValue()) + shift))
        camera.height.setValue(extent)
