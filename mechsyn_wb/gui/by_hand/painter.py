"""Painting where a pivot may lie, over as much of the sketch plane as is in sight.

A coarse map appears at once. A fine one follows, a strip at a time between events, so that the
window never stalls. Both are painted afresh when the camera comes to rest somewhere new.
"""

from collections.abc import Iterator

import FreeCAD as App

from mechsyn.synthesis._regions import Choice, Pivots

from ..overlay import Overlay
from ..qt import QtCore
from ..viewport import viewports_of
from .picture import Bounds, Picture

_WATCH_MILLISECONDS = 120


class RegionPainter:
    """Shows the regions, curves or points of one pivot, and their legend."""

    def __init__(self, owner: App.DocumentObject) -> None:
        self._owner = owner
        self._overlay = Overlay(owner, aid=True)
        self._plane = App.Placement()
        self._picture: Picture | None = None
        self._seen: Bounds | None = None
        self._strips: Iterator[bool] | None = None
        self._watch = QtCore.QTimer(interval=_WATCH_MILLISECONDS)
        self._watch.timeout.connect(self._look)
        self._worker = QtCore.QTimer(interval=0)
        self._worker.timeout.connect(self._work)

    @property
    def finished(self) -> bool:
        """Whether the picture is as fine as it gets, for what is now in sight."""
        picture = self._picture
        return picture is None or (
            self._strips is None and self._in_sight() in (None, picture.bounds)
        )

    def show(self, choice: Choice, pivots: Pivots, name: str, plane: App.Placement) -> None:
        """Paint for the pivot `name`, with the others at `pivots`."""
        self._plane = plane
        self._overlay.place(plane)
        self._seen = self._in_sight()
        if self._overlay.active:
            self._paint(Picture(choice, pivots, name, self._seen or _about_the_task(choice)))

    def follow(self, pivots: Pivots, moved: str) -> None:
        """Redraw only what depends on the pivot that has `moved`: a crank's own map does not."""
        picture = self._picture
        if picture is None:
            return
        if moved[0] == "B":
            picture.draw_wedge(self._overlay, pivots)
        if moved[0] in "AB" and moved[0] != picture.name[0]:
            self._picture = Picture(picture.choice, pivots, picture.name, picture.bounds)
            self._start(self._picture)

    def hide(self) -> None:
        """Paint nothing until `show`."""
        self._watch.stop()
        self._worker.stop()
        self._picture = self._strips = None
        self._overlay.remove(*self._overlay.names)

    def close(self) -> None:
        """Leave no timer or overlay."""
        self.hide()
        self._overlay.close()

    def _paint(self, picture: Picture) -> None:
        before, self._picture = self._picture, picture
        if before is None or (before.choice, before.name) != (picture.choice, picture.name):
            self._overlay.remove(*self._overlay.names)
            self._overlay.legend(picture.legend())
        picture.draw_outlines(self._overlay)
        picture.draw_wedge(self._overlay, picture.pivots)
        self._start(picture)

    def _start(self, picture: Picture) -> None:
        self._worker.stop()
        self._strips = picture.draw_shading(self._overlay)
        self._work()
        self._watch.start()  # Refining waits until the mouse has rested.

    def _work(self) -> None:
        if self._strips is None or not next(self._strips, False):
            self._strips = None
            self._worker.stop()

    def _look(self) -> None:
        before, self._seen, picture = self._seen, self._in_sight(), self._picture
        if picture is None or self._seen != before:
            return
        if self._seen is not None and self._seen != picture.bounds:
            self._paint(Picture(picture.choice, picture.pivots, picture.name, self._seen))
        if self._strips is not None:
            self._worker.start()

    def _in_sight(self) -> Bounds | None:
        viewports = viewports_of(self._owner)
        return viewports[0].project(self._plane).visible_bounds() if viewports else None


def _about_the_task(choice: Choice) -> Bounds:
    """What to paint while the plane is seen edge on."""
    low, high = (choice.task.to_world(corner) for corner in (-3 - 3j, 3 + 3j))
    return low.real, low.imag, high.real, high.imag
