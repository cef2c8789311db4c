"""Ending what the GUI keeps alive for a document object: overlays, timers and event filters."""

from collections.abc import Callable

import FreeCAD as App
import FreeCADGui as Gui


class Lifetime:
    """Calls `on_end`, once, when there is no longer a reason to show anything for `owner`.

    That is when the object is deleted, its document closes or the user switches workbench.
    With `undo`, an undo or a redo in its document ends it too.
    """

    def __init__(
        self, owner: App.DocumentObject, on_end: Callable[[], None], *, undo: bool = False
    ) -> None:
        self._document = owner.Document.Name
        self._name = owner.Name
        self._ends_on_undo = undo
        self._on_end: Callable[[], None] | None = on_end
        App.addDocumentObserver(self)
        Gui.getMainWindow().workbenchActivated.connect(self._workbench_switched)

    @property
    def alive(self) -> bool:
        """Whether it has been neither ended nor released."""
        return self._on_end is not None

    def release(self) -> None:
        """Stop watching, and never call `on_end`."""
        if self.alive:
            self._on_end = None
            App.removeDocumentObserver(self)
            Gui.getMainWindow().workbenchActivated.disconnect(self._workbench_switched)

    def end(self) -> None:
        """Stop watching and call `on_end`, unless that has happened already."""
        on_end = self._on_end
        self.release()
        if on_end is not None:
            on_end()

    def _workbench_switched(self, _name: str) -> None:
        self.end()

    # FreeCAD finds the methods below by name.

    def slotDeletedDocument(self, document: App.Document) -> None:
        if document.Name == self._document:
            self.end()

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        if obj.Name == self._name and obj.Document.Name == self._document:
            self.end()

    def slotUndoDocument(self, document: App.Document) -> None:
        if self._ends_on_undo and document.Name == self._document:
            self.end()

    slotRedoDocument = slotUndoDocument
