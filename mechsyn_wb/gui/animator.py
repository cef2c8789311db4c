"""The one animator. It moves the parts' pictures, and leaves the document alone."""

import time
from typing import ClassVar

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np

from mechsyn import DesignError

from ..inputs.sources import container_placement
from ..objects import parts
from ..objects.mechanism import input_of
from ..objects.model import Model
from .lifetime import Lifetime
from .overlay import Overlay
from .qt import QtCore

_FRAME_MILLISECONDS = 16
_SECONDS_A_TURN = 4.0
_SECONDS_A_STROKE = 2.5
_TRACE, _TARGET, _MOVED, _MARK = "#d6336c", "#12a150", "#9b59d0", "#ffffff"


class Animator(QtCore.QObject):
    """Plays and scrubs one mechanism, and draws its trace and targets. Get it with `of`.

    Attributes
    ----------
    model : Model or None
        None while the mechanism's recompute fails.
    value : float
        The input on show, as the model takes it.
    speed : float
        A factor on the playing speed.
    """

    moved = QtCore.Signal(float)
    """The input on show has changed."""
    changed = QtCore.Signal()
    """It has started or paused."""
    reloaded = QtCore.Signal()
    """The document has been recomputed, undone or redone."""
    closed = QtCore.Signal()

    _open: ClassVar[dict[tuple[str, str], "Animator"]] = {}

    @classmethod
    def of(cls, obj: App.DocumentObject) -> "Animator":
        """The mechanism's animator, which lasts until `close`."""
        return cls.find(obj) or cls(obj)

    @classmethod
    def find(cls, obj: App.DocumentObject) -> "Animator | None":
        """The mechanism's animator, if it has one."""
        return cls._open.get((obj.Document.Name, obj.Name))

    def __init__(self, obj: App.DocumentObject) -> None:
        super().__init__()
        self.obj = obj
        self.model: Model | None = None
        self.value = self._resting = input_of(obj)
        self.speed = 1.0
        self._key = (obj.Document.Name, obj.Name)
        self._phase = self._clock = 0.0
        self._displaced: set[str] = set()
        self._timer = QtCore.QTimer(self)
        self._timer.timeout.connect(self._tick)
        self._overlay = Overlay(obj, App.Placement())
        self._lifetime = Lifetime(obj, self.close)
        self._open[self._key] = self
        App.addDocumentObserver(self)
        self.moved.connect(self._mark)
        self._reload()

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def fraction(self) -> float:
        """How far along the travel the input on show is, from 0 to 1."""
        if self.model is None or self.model.travel[0] == self.model.travel[1]:
            return 0.0
        start, end = self.model.travel
        along = (self.value - start) / (end - start)
        return along % 1 if self.model.cyclic and along != 1 else min(max(along, 0.0), 1.0)

    def play(self) -> None:
        if self.model is not None and not self.playing:
            self._phase, self._clock = self.fraction, time.monotonic()
            self._timer.start(_FRAME_MILLISECONDS)
            self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def toggle(self) -> None:
        self.pause() if self.playing else self.play()

    def stop(self) -> None:
        """Pause, and go back to the position that the document holds."""
        self.pause()
        self._put_back()
        self.value = self._resting
        self.moved.emit(self.value)

    def seek(self, value: float) -> None:
        """Show the mechanism at this input. One that it cannot reach changes nothing."""
        moves = None if self.model is None else self.model.moves_at(value)
        if moves is not None:
            for part, placement in zip(self.obj.Parts, parts.placements(self.obj, moves)):
                part.ViewObject.setTransformation(placement.toMatrix())
                self._displaced.add(part.Name)
            self.value = value
            self.moved.emit(value)

    def scrub(self, fraction: float) -> None:
        """Show the mechanism this far along its travel, from 0 to 1."""
        if self.model is not None:
            start, end = self.model.travel
            self.seek(start + fraction * (end - start))

    def close(self) -> None:
        """Put the parts back, and leave no timer, observer or overlay."""
        if self._open.get(self._key) is self:
            del self._open[self._key]
            self._timer.stop()
            self._lifetime.release()
            App.removeDocumentObserver(self)
            self._overlay.close()
            self._put_back()
            self.model = None
            self.closed.emit()

    def _tick(self) -> None:
        now = time.monotonic()
        elapsed, self._clock = min(now - self._clock, 0.25), now
        if self.model is None or self.obj.Document.Recomputing:
            return
        seconds = _SECONDS_A_STROKE
        if self.model.cyclic:
            turns = abs(self.model.travel[1] - self.model.travel[0]) / (2 * np.pi)
            seconds = _SECONDS_A_TURN * max(turns, 1.0)
        self._phase += self.speed * elapsed / seconds
        self.scrub(self._phase % 1 if self.model.cyclic else 1 - abs(self._phase % 2 - 1))

    def _put_back(self) -> None:
        displaced, self._displaced = self._displaced, set()
        try:
            views = Gui.getDocument(self._key[0])
        except NameError:  # The document is closing.
            return
        for view in filter(None, map(views.getObject, displaced)):
            view.setTransformation(view.Object.Placement.toMatrix())

    def _reload(self) -> None:
        """Follow the document, keeping the place in the travel unless its own input has changed."""
        fraction, away = self.fraction, bool(self._displaced)
        self._put_back()
        try:
            self.model = self.obj.Proxy.model(self.obj) if self.obj.isValid() else None
            resting = input_of(self.obj)
        except DesignError:
            self.model, resting = None, self._resting
        self._draw()
        if away and resting == self._resting:
            self.scrub(fraction)
        else:
            self.value = self._resting = resting
        self._mark(self.value)
        self.reloaded.emit()

    def _mark(self, value: float) -> None:
        marks = () if self.model is None else self.model.marks(value)
        if marks or "marks" in self._overlay.names:
            self._overlay.lines("marks", marks, _MARK, width=2)

    def _draw(self) -> None:
        self._overlay.remove("trace", "targets", "moved targets")
        if self.model is None:
            return
        self._overlay.place(container_placement(self.obj).multiply(self.obj.Placement))
        self._overlay.lines("trace", self.model.traces(), _TRACE, width=2)
        for name, targets, color in (
            ("moved targets", self.model.moved_targets(), _MOVED),
            ("targets", self.model.targets(), _TARGET),
        ):
            if targets.ndim == 3:
                span = float(np.linalg.norm(np.ptp(targets[:, :3, 3], axis=0)))
                self._overlay.frames(name, targets, 0.15 * span or 1.0, color)
            elif len(targets):
                self._overlay.points(name, targets, color, size=9)

    # FreeCAD finds the methods below by name.

    def slotRecomputedDocument(self, doc: App.Document) -> None:
        if doc.Name == self._key[0] and self._open.get(self._key) is self:
            self._reload()

    def slotUndoDocument(self, doc: App.Document) -> None:
        if doc.Name == self._key[0] and self._open.get(self._key) is self:
            self.stop()
            self._reload()

    slotRedoDocument = slotUndoDocument
