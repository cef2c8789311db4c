"""The undo steps of a command, from its first change until OK or Cancel."""

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD as App
import FreeCADGui as Gui


class Steps:
    """Collects changes into one undo step, unless one asks for a step of its own.

    The start and the end go through the macro recorder, so a canceled command replays as nothing.
    """

    def __init__(self, doc: App.Document, name: str) -> None:
        self._doc, self._name = doc, name
        App.closeActiveTransaction()
        self._count = doc.UndoCount
        Gui.doCommand(f"App.setActiveTransaction({name!a}, True)")

    def begin(self) -> None:
        """Call before a later change: an undo or another command may have closed the step."""
        if App.getActiveTransaction() is None:
            App.setActiveTransaction(self._name, True)

    @contextmanager
    def separate(self, name: str) -> Iterator[None]:
        """What changes inside is an undo step of its own."""
        App.closeActiveTransaction()
        App.setActiveTransaction(name, True)
        try:
            yield
        finally:
            App.closeActiveTransaction()

    def keep(self) -> None:
        """End, keeping every change."""
        Gui.doCommand("App.closeActiveTransaction()")

    def discard(self) -> None:
        """End, with the document as it was at the start."""
        Gui.doCommand("App.closeActiveTransaction(True)")
        for _ in range(self._doc.UndoCount - self._count):
            self._doc.undo()
        self._doc.recompute()


@contextmanager
def one_step(doc: App.Document, name: str) -> Iterator[None]:
    """What changes inside is one undo step, or nothing at all if it fails."""
    steps = Steps(doc, name)
    try:
        yield
    except BaseException:
        steps.discard()
        raise
    steps.keep()
