"""Dragging points on a plane in the 3D view.

A Qt event filter sees the mouse before FreeCAD does. Coin's callbacks would miss a release over a
solid, and some navigation styles would take the drag for a turn of the camera.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import FreeCAD as App
import numpy as np
from numpy.typing import ArrayLike

from mechsyn._arrays import Floats

from .lifetime import Lifetime
from .qt import QtCore, QtGui
from .viewport import Projection, Viewport, pixel_of, viewports_of

REACH = 10
"""How near, in pixels, the mouse must come to take hold of a point."""

_MOUSE = (
    QtCore.QEvent.MouseMove,
    QtCore.QEvent.MouseButtonPress,
    QtCore.QEvent.MouseButtonDblClick,
    QtCore.QEvent.MouseButtonRelease,
)


@dataclass
class _Hold:
    """A drag under way. `offset` keeps the handle from jumping to the mouse."""

    name: str
    start: Floats
    offset: Floats
    lifetime: Lifetime
    point: Floats | None = None


class Dragger(QtCore.QObject):
    """Lets the left button drag `handles` over the XY plane of `placement`.

    Each `grabbed` is followed by any number of `moved` and then one `released` or `canceled`.
    A click that does not move, Escape, an undo and the end of the owner's `Lifetime` all cancel.

    Attributes
    ----------
    handles : mapping of str to (x, y)
        The points that can be dragged. The dragger never changes them.
    projection : Projection or None
        That of the view in which a point was last grabbed.
    """

    grabbed = QtCore.Signal(str)
    moved = QtCore.Signal(str, object)
    released = QtCore.Signal(str, object)
    canceled = QtCore.Signal(str)

    def __init__(self, owner: App.DocumentObject, placement: App.Placement | None = None) -> None:
        super().__init__()
        self.handles: Mapping[str, ArrayLike] = {}
        self.placement = placement or App.Placement()
        self.projection: Projection | None = None
        self._owner = owner
        self._held: _Hold | None = None
        self._swallow_release = False
        self._viewports = {viewport.widget: viewport for viewport in viewports_of(owner)}
        self._lifetime = Lifetime(owner, self.close)
        for viewport in self._viewports.values():
            viewport.widget.installEventFilter(self)
            viewport.frame.installEventFilter(self)

    @property
    def dragging(self) -> bool:
        """Whether a handle is being held."""
        return self._held is not None

    def cancel(self) -> None:
        """Let go of the handle, if one is held."""
        if hold := self._let_go():
            self.canceled.emit(hold.name)

    def close(self) -> None:
        """Cancel any drag, and leave the views for good."""
        self._lifetime.release()
        self.cancel()
        while self._viewports:
            _, viewport = self._viewports.popitem()
            if viewport.is_open:
                viewport.widget.removeEventFilter(self)
                viewport.frame.removeEventFilter(self)
                viewport.widget.unsetCursor()

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        kind = event.type()
        if kind == QtCore.QEvent.KeyPress and self._held and event.key() == QtCore.Qt.Key_Escape:
            self.cancel()
            return True
        if kind not in _MOUSE or watched not in self._viewports:
            return False
        viewport = self._viewports[watched]
        if kind == QtCore.QEvent.MouseMove:
            return self._move(viewport, event)
        if event.button() != QtCore.Qt.LeftButton:
            return self.dragging
        if kind == QtCore.QEvent.MouseButtonRelease:
            return self._release(viewport, event)
        return self._press(viewport, event)

    def _press(self, viewport: Viewport, event: QtGui.QMouseEvent) -> bool:
        self.cancel()
        self.projection = viewport.project(self.placement)
        name = self._handle_at(self.projection, pixel_of(event))
        self._swallow_release = name is not None
        if name is not None:
            offset = self.projection.to_pixels(self.handles[name]) - pixel_of(event)
            undo = Lifetime(self._owner, self.cancel, undo=True)
            self._held = _Hold(name, pixel_of(event), offset, undo)
            viewport.frame.setFocus()
            self.grabbed.emit(name)
        return name is not None

    def _move(self, viewport: Viewport, event: QtGui.QMouseEvent) -> bool:
        hold = self._held
        if hold is None:
            if event.buttons() == QtCore.Qt.NoButton:
                self._hover(viewport, pixel_of(event))
            return False
        if hold.point is not None or np.abs(pixel_of(event) - hold.start).max() > 2:
            self.projection = viewport.project(self.placement)
            point = self.projection.to_plane(pixel_of(event) + hold.offset)
            if np.isfinite(point).all() and (hold.point is None or (point != hold.point).any()):
                hold.point = point
                self.moved.emit(hold.name, point)
        return True

    def _release(self, viewport: Viewport, event: QtGui.QMouseEvent) -> bool:
        if self._held:
            self._move(viewport, event)
        if hold := self._let_go():
            if hold.point is None:
                self.canceled.emit(hold.name)
            else:
                self.released.emit(hold.name, hold.point)
        swallow, self._swallow_release = self._swallow_release, False
        return swallow

    def _hover(self, viewport: Viewport, pixel: Floats) -> None:
        if self._handle_at(viewport.project(self.placement), pixel) is not None:
            viewport.widget.setCursor(QtCore.Qt.SizeAllCursor)
        elif viewport.widget.cursor().shape() == QtCore.Qt.SizeAllCursor:
            viewport.widget.unsetCursor()

    def _handle_at(self, projection: Projection, pixel: Floats) -> str | None:
        if projection.edge_on:
            return None
        distances = {
            name: np.linalg.norm(projection.to_pixels(point) - pixel)
            for name, point in self.handles.items()
        }
        near = [name for name, distance in distances.items() if distance <= REACH]
        return min(near, key=distances.__getitem__, default=None)

    def _let_go(self) -> _Hold | None:
        hold, self._held = self._held, None
        if hold:
            hold.lifetime.release()
        return hold
