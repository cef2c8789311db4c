"""Real mouse events in the 3D view, and what the view then shows.

Model points are turned into pixels by FreeCAD itself, never by the code under test.
"""

import tempfile
from pathlib import Path

import FreeCAD as App
import numpy as np
from PIL import Image

from mechsyn_wb.gui.qt import QtCore, QtGui, QtWidgets

LEFT, NONE = QtCore.Qt.LeftButton, QtCore.Qt.NoButton


class Mouse:
    """A mouse over the active view. Points are (x, y) on the XY plane of `plane`."""

    def __init__(self, window, plane=None):
        self.window, self.view = window, window.view
        self.plane = plane or App.Placement()
        area = window.main.findChild(QtWidgets.QMdiArea)
        self.frame = area.currentSubWindow().findChild(QtWidgets.QGraphicsView)
        self.widget = self.frame.viewport()
        self.held = NONE

    def look_at(self, center, height, tilt=0.0):
        """Face the plane, `tilt` degrees off square, with `height` of it in sight."""
        self.view.setAnimationEnabled(False)
        turn = self.plane.Rotation.multiply(App.Rotation(App.Vector(1, 0.4, 0), tilt))
        camera = self.view.getCameraNode()
        distance = 1.2 * height
        eye = self.plane.multVec(App.Vector(*center)) + turn.multVec(App.Vector(0, 0, distance))
        camera.orientation.setValue(*turn.Q)
        camera.position.setValue(*eye)
        camera.focalDistance.setValue(distance)
        if self.view.getCameraType() == "Orthographic":
            camera.height.setValue(height)
        self.window.wait(0.05)

    def pixel(self, point):
        """Where a point is seen, from the top left."""
        from pivy import coin

        width, height = self.widget.width(), self.widget.height()
        volume = self.view.getCameraNode().getViewVolume(width / height)
        if width < height:
            volume.scale(height / width)
        world = coin.SbVec3f(*self.plane.multVec(App.Vector(*map(float, point))))
        x, y, _ = volume.projectToScreen(world).getValue()
        return np.array([x * width, (1 - y) * height])

    def press(self, point, **options):
        self.move(point)
        self.held = LEFT
        self._send(QtCore.QEvent.MouseButtonPress, point, LEFT, **options)

    def move(self, point, **options):
        self._send(QtCore.QEvent.MouseMove, point, NONE, **options)

    def release(self, point, **options):
        self.held = NONE
        self._send(QtCore.QEvent.MouseButtonRelease, point, LEFT, **options)

    def drag(self, start, end, steps=3, **options):
        self.press(start, **options)
        for point in np.linspace(start, end, steps + 1)[1:]:
            self.move(point, **options)
        self.release(end, **options)

    def escape(self):
        event = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, QtCore.Qt.Key_Escape, QtCore.Qt.NoModifier)
        QtWidgets.QApplication.sendEvent(self.frame, event)
        self.window.wait()

    def picture(self, background="White"):
        """The view's RGB pixels, (rows, columns, 3)."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "view.png"
            self.view.saveImage(str(path), self.widget.width(), self.widget.height(), background)
            return np.array(Image.open(path).convert("RGB"), dtype=int)

    def color_at(self, picture, point):
        x, y = self.pixel(point).astype(int)
        return picture[y, x]

    def _send(self, kind, point, button, modifiers=QtCore.Qt.NoModifier, wait=True):
        position = QtCore.QPointF(*self.pixel(point))
        on_screen = position + QtCore.QPointF(self.widget.mapToGlobal(QtCore.QPoint()))
        event = QtGui.QMouseEvent(kind, position, on_screen, button, self.held, modifiers)
        QtWidgets.QApplication.sendEvent(self.widget, event)
        if wait:
            self.window.wait()


def overlays_in(view):
    """How many of the workbench's overlays a view holds."""
    scene = view.getSceneGraph()
    names = (scene.getChild(i).getName().getString() for i in range(scene.getNumChildren()))
    return sum(name == "MechSynOverlay" for name in names)
