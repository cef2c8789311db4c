"""A document's 3D views, and the mapping between their pixels and a plane in the model."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
from numpy.typing import ArrayLike

from mechsyn._arrays import Floats

from .qt import QtGui, QtWidgets

_EDGE_ON = 0.02
"""The sine of the flattest angle at which a line of sight still meets a plane usefully."""


@functools.cache
def load_coin() -> Any:
    """pivy's `coin` module, or None where it is missing or does not match FreeCAD's build."""
    try:
        from pivy import coin

        coin.SoSeparator().addChild(coin.SoTransform())
    except (ImportError, AttributeError, RuntimeError, SystemError, TypeError):
        return None
    return coin


@dataclass(frozen=True)
class Projection:
    """How one camera sees a plane: a snapshot, equal to another if nothing has moved.

    Pixels are Qt's: device-independent, from the top left. A point in the plane's coordinates is
    seen at the pixel whose homogeneous coordinates are ``matrix @ (x, y, z, 1)``.
    """

    matrix: tuple[float, ...]
    size: tuple[int, int]
    edge_on: bool

    def to_pixels(self, points: ArrayLike) -> Floats:
        """Where points (..., 2) or (..., 3) are seen: NaN behind the camera."""
        flat = np.shape(points)[-1] == 2
        return _apply(self._homography if flat else np.reshape(self.matrix, (3, 4)), points)

    def to_plane(self, pixels: ArrayLike) -> Floats:
        """The plane points under pixels (..., 2): NaN above the horizon or when seen edge on."""
        if self.edge_on:
            return np.full(np.shape(pixels), np.nan)
        return _apply(np.linalg.inv(self._homography), pixels)

    def visible_bounds(self) -> tuple[float, float, float, float] | None:
        """The least and greatest x and y in sight, or None if the plane is out of sight.

        In perspective the far distance is left out, since it would crowd out the foreground.
        """
        steps = np.linspace(0, 1, 9)
        points = self.to_plane(np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2) * self.size)
        points = points[np.isfinite(points[:, 0])]
        if len(points) < 4:
            return None
        depths = np.column_stack([points, np.ones(len(points))]) @ self._homography[2]
        points = points[depths <= 4 * np.median(depths)]
        (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
        return float(left), float(bottom), float(right), float(top)

    @property
    def _homography(self) -> Floats:
        return np.reshape(self.matrix, (3, 4))[:, [0, 1, 3]]


class Viewport:
    """One 3D view.

    Attributes
    ----------
    frame, widget : QWidget
        The widgets that get its keys and its mouse events.
    """

    def __init__(self, view: Any, window: QtWidgets.QMdiSubWindow) -> None:
        self._view, self._window = view, window
        # Not `view.graphicsView()`: once a view has closed, it can hand back that dead wrapper.
        self.frame: QtWidgets.QGraphicsView = window.findChild(QtWidgets.QGraphicsView)
        self.widget: QtWidgets.QWidget = self.frame.viewport()

    @property
    def is_open(self) -> bool:
        """False once the user has closed the view; nothing else of it may be used then."""
        try:
            self.widget.objectName()
        except RuntimeError:
            return False
        return True

    def project(self, plane: App.Placement) -> Projection:
        """How the view now sees the XY plane of `plane`."""
        camera = self._view.getCameraNode()
        eye = App.Placement(
            App.Vector(*camera.position.getValue().getValue()),
            App.Rotation(*camera.orientation.getValue().getValue()),
        )
        seen = np.reshape(eye.inverse().multiply(plane).toMatrix().A, (4, 4))
        x, y, z, one = seen
        if self._view.getCameraType() == "Orthographic":
            extent, depth, sight = camera.height.getValue(), one, np.array([0.0, 0.0, 1.0])
        else:
            extent, depth, sight = 2 * math.tan(camera.heightAngle.getValue() / 2), -z, seen[:3, 3]
        width, height = max(self.widget.width(), 1), max(self.widget.height(), 1)
        scale = min(width, height) / extent  # Coin fits the extent to the shorter side
        rows = [depth * width / 2 + scale * x, depth * height / 2 - scale * y, depth]
        edge_on = abs(sight @ seen[:3, 2]) <= _EDGE_ON * np.linalg.norm(sight)
        return Projection(tuple(np.ravel(rows)), (width, height), bool(edge_on))


def views_of(owner: App.DocumentObject) -> list[Any]:
    """The 3D views of the object's document, or none if pivy cannot reach them."""
    if load_coin() is None:
        return []
    views = Gui.getDocument(owner.Document.Name).mdiViewsOfType("Gui::View3DInventor")
    try:
        return [view for view in views if view.getSceneGraph() is not None]
    except (RuntimeError, App.Base.FreeCADError):  # FreeCAD and pivy differ in their SWIG
        return []


def viewports_of(owner: App.DocumentObject) -> list[Viewport]:
    """Those of `views_of` that are docked in the main window, the active one first."""
    main, views = Gui.getMainWindow(), views_of(owner)
    active = Gui.getDocument(owner.Document.Name).ActiveView
    docked = zip(main.getWindows(), main.findChild(QtWidgets.QMdiArea).subWindowList())
    ordered = sorted(docked, key=lambda pair: pair[0] is not active)
    return [Viewport(view, window) for view, window in ordered if view in views]


def pixel_of(event: QtGui.QMouseEvent) -> Floats:
    """Where in its widget a mouse event happened."""
    position = event.position() if hasattr(event, "position") else event.localPos()  # Qt 6 or 5
    return np.array([position.x(), position.y()])


def _apply(matrix: Floats, points: ArrayLike) -> Floats:
    mapped = np.asarray(points, dtype=float) @ matrix[:, :-1].T + matrix[:, -1]
    return mapped[..., :2] / np.where(mapped[..., 2:] > 0, mapped[..., 2:], np.nan)
