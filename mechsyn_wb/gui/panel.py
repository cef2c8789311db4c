"""The base of every task panel: live fields, messages, playback, and OK or Cancel."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui

from mechsyn import DesignError

from ..objects.properties import assign
from . import dialogs, macros
from .animator import Animator
from .fields import Field, has_editor
from .lifetime import Lifetime
from .playback import Playback
from .qt import QtCore, QtWidgets, icon, tr
from .undo import Steps

_SETTLE_MILLISECONDS = 120
_ERROR, _WARNING = "#e03131", "#e8950c"


class MechanismPanel:
    """Edits one mechanism, which follows every change. As it stands it offers every property.

    A subclass lays out its own boxes in `build`, and keeps them up to date in `refresh`.

    Attributes
    ----------
    obj : App.DocumentObject
    animator : Animator
        Its `model` is the mechanism's, or None while the recompute fails.
    fields : dict of str to Field
    """

    current: ClassVar["MechanismPanel | None"] = None
    """The panel that is open."""

    def __init__(self, obj: App.DocumentObject, steps: Steps) -> None:
        self.obj = obj
        self.form: list[QtWidgets.QWidget] = []
        self.fields: dict[str, Field] = {}
        self._steps = steps
        self._document = obj.Document.Name
        self._at_start = self._values()
        self._pending: dict[str, Any] = {}
        self._timer = QtCore.QTimer(singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self.flush)
        self._lifetime = Lifetime(obj, self._interrupted)
        if (running := Animator.find(obj)) is not None:
            running.close()
        self.animator = Animator.of(obj)
        self._message = QtWidgets.QLabel(objectName="message", wordWrap=True)
        self._message.setTextFormat(QtCore.Qt.PlainText)
        self._message.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
        self.add_box(obj.Label, Playback(self.animator), self._message)
        self.build()
        self.animator.reloaded.connect(self.refresh)
        self.refresh()
        MechanismPanel.current = self
        Gui.Control.showDialog(self)

    def build(self) -> None:
        """Add the boxes below the playback controls."""
        groups: dict[str, list[str]] = {}
        for item in filter(has_editor, self.obj.Proxy.PROPERTIES):
            groups.setdefault(item.group, []).append(item.name)
        for group, names in groups.items():
            self.add_box(group, self.form_of(*names))

    def refresh(self) -> None:
        """Show the mechanism's present state. It runs after every recompute, undo and redo."""
        model = self.animator.model
        automatic = {} if model is None else model.automatic()
        for name, field in self.fields.items():
            if name not in self._pending:
                field.refresh(automatic)
        if self.obj.isValid():
            self.say("\n".join(self.obj.Notes), error=False)
        else:
            self.say(str(self.obj.Proxy.failure or self.obj.getStatusString()))

    def preview(self) -> None:
        """Show what is quick to work out from a change, before the recompute builds the solids."""

    def cleanup(self) -> None:
        """Release what `build` made. The mechanism may be gone already."""

    def add_box(self, title: str, *widgets: QtWidgets.QWidget) -> QtWidgets.QWidget:
        """Add a collapsible box that holds `widgets` from top to bottom."""
        box = QtWidgets.QWidget(windowTitle=title, windowIcon=icon(self.obj.Proxy.KIND))
        column = QtWidgets.QVBoxLayout(box)
        column.setContentsMargins(4, 2, 4, 2)
        for widget in widgets:
            column.addWidget(widget)
        self.form.append(box)
        return box

    def form_of(self, *names: str) -> QtWidgets.QWidget:
        """A form of live fields for these properties."""
        declared = {item.name: item for item in self.obj.Proxy.PROPERTIES}
        widget = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(widget)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        for row, name in enumerate(names):

            def edited(value: Any, name: str = name) -> None:
                self.change_soon(**{name: value})

            field = self.fields[name] = Field(self.obj, declared[name], edited)
            grid.addWidget(field.label, row, 0)
            grid.addWidget(field.widget, row, 1)
        return widget

    def say(self, text: str, *, error: bool = True) -> None:
        """Show an error or a warning until the next refresh."""
        color = _ERROR if error else _WARNING
        self._message.setStyleSheet(f"border-left: 4px solid {color}; padding: 4px;")
        self._message.setText(text)
        self._message.setVisible(bool(text))

    def change(self, **values: Any) -> None:
        """Set properties and recompute."""
        values, self._pending = self._pending | values, {}
        self._timer.stop()
        self._steps.begin()
        try:
            for name, value in values.items():
                assign(self.obj, name, value)
        except DesignError as error:
            self.obj.Document.recompute()
            self.say(str(error))
        else:
            self.preview()
            self.obj.Document.recompute()

    def change_soon(self, **values: Any) -> None:
        """Like `change`, once the user has stopped typing or spinning."""
        self._pending |= values
        self._timer.start()

    def flush(self) -> None:
        """Apply the changes that are waiting."""
        if self._pending:
            self.change()

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        """What changes inside, such as one drag, is an undo step of its own."""
        self.flush()
        with self._steps.separate(name):
            yield

    def _values(self) -> dict[str, str]:
        items = (item for item in self.obj.Proxy.PROPERTIES if item.effect != "output")
        return {item.name: macros.source(getattr(self.obj, item.name)) for item in items}

    def _close(self) -> None:
        MechanismPanel.current = None
        self._timer.stop()
        self._lifetime.release()
        self.animator.reloaded.disconnect(self.refresh)
        self.cleanup()
        self.animator.close()
        Gui.Control.closeDialog()

    def _interrupted(self) -> None:
        """The mechanism or its document is going, or the user has left the workbench."""
        self._close()
        QtCore.QTimer.singleShot(0, self._steps.keep)

    # FreeCAD finds the methods below by name.

    def accept(self) -> bool:
        if (focused := QtWidgets.QApplication.focusWidget()) is not None:
            focused.clearFocus()  # This makes a field hand over what has been typed.
        self.flush()
        if not self.obj.isValid():
            dialogs.tell(
                tr("{reason}\n\nPut that right, or press Cancel.").format(
                    reason=self._message.text()
                )
            )
            return False
        self._close()
        App.setActiveDocument(self._document)
        changed = [name for name, now in self._values().items() if now != self._at_start[name]]
        if changed:
            self._steps.begin()
            for name in changed:
                macros.assign(self.obj, name, getattr(self.obj, name))
            Gui.doCommand("App.ActiveDocument.recompute()")
        self._steps.keep()
        return True

    def reject(self) -> bool:
        self._close()
        self._steps.discard()
        return True
