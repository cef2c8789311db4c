"""Pointing the camera at a mechanism."""

import FreeCAD as App
import FreeCADGui as Gui

from ..inputs.sources import container_placement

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
