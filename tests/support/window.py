"""Using FreeCAD's real window as a person does: the menu, the task panel and the dialogs."""

import time
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
from pivy import coin

from mechsyn_wb.gui.panel import MechanismPanel
from mechsyn_wb.gui.qt import QtCore, QtGui, QtWidgets
from mechsyn_wb.placements import to_matrix


def shown_at(part):
    """Where the 3D view draws a part, as a matrix."""
    nodes = part.ViewObject.RootNode.getChildren()
    node = next(node for node in nodes if node.isOfType(coin.SoTransform.getClassTypeId()))
    turn = App.Rotation(*node.rotation.getValue().getValue())
    return to_matrix(App.Placement(App.Vector(*node.translation.getValue().getValue()), turn))


def _accept_soon(dialog):
    """Accept a dialog from the event loop. The watch may come round first, and must leave it be."""

    def accept():
        dialog.accept()
        dialog.setProperty("accepting", False)

    dialog.setProperty("accepting", True)
    QtCore.QTimer.singleShot(0, accept)


class Window:
    """The main window, with the workbench active.

    Attributes
    ----------
    answers : list
        For the dialogs to come, in order: "Yes", "No" or "OK", a path, or a function of the dialog.
    messages : list of str
        The text of every message box that was shown.
    unexpected : list of str
        Dialogs that had no answer waiting, and were closed.
    """

    def __init__(self):
        self.main = Gui.getMainWindow()
        self.answers, self.messages, self.unexpected = [], [], []
        self.on_progress = None
        self._watch = QtCore.QTimer(interval=20)
        self._watch.timeout.connect(self._answer)
        self._watch.start()
        Gui.activateWorkbench("MechSynWorkbench")
        self._report().clear()

    @property
    def panel(self):
        """The mechanism panel that is open, or None."""
        return MechanismPanel.current

    @property
    def view(self):
        return Gui.ActiveDocument.ActiveView

    def wait(self, seconds=0.0, until=None):
        """Handle events for some time or, with `until`, up to the moment that it holds."""
        end = time.monotonic() + (seconds or (20 if until else 0))
        while True:
            QtWidgets.QApplication.processEvents()
            QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
            if until() if until else time.monotonic() >= end:
                return
            assert time.monotonic() < end or not until, "waited in vain"
            time.sleep(0.002)

    def select(self, *objects):
        Gui.Selection.clearSelection()
        for obj in objects:
            Gui.Selection.addSelection(obj)

    def command(self, identifier):
        """Choose a command, such as "MechSyn_Play", from the menu."""
        action = Gui.Command.get(identifier).getAction()[0]
        Gui.Command.update()
        self.wait(until=action.isEnabled)
        action.trigger()
        self.wait()

    def edit(self, obj):
        """Open a mechanism's panel, as a double click in the tree does."""
        obj.ViewObject.doubleClicked()
        self.wait()

    def widget(self, name):
        """The widget with this object name. A field has its property's name."""
        self.wait()
        roots = [*(self.panel.form if self.panel else ()), self.main]
        found = (root.findChild(QtWidgets.QWidget, name) for root in roots)
        return next(widget for widget in found if widget is not None)

    def click(self, name):
        button = self.widget(name)
        assert button.isEnabled()
        button.click()
        self.settle()

    def enter(self, name, value):
        """Choose an item of a list by its text, tick a box, or type into a field."""
        widget = self.widget(name)
        assert widget.isEnabled()
        if isinstance(widget, QtWidgets.QComboBox):
            assert widget.findText(value) >= 0
            widget.setCurrentIndex(widget.findText(value))
        elif isinstance(widget, QtWidgets.QCheckBox):
            widget.setChecked(value)
        else:
            line = widget.findChild(QtWidgets.QLineEdit) or widget
            widget.setFocus()
            line.selectAll()
            line.insert(str(value))
            # With no window manager the focus may never have arrived, so its loss is sent.
            QtWidgets.QApplication.sendEvent(widget, QtGui.QFocusEvent(QtCore.QEvent.FocusOut))
            widget.clearFocus()
        self.settle()

    def settle(self):
        """Let the panel apply what has been entered."""
        self.wait()
        if self.panel:
            self.panel.flush()
        self.wait()

    def ok(self):
        self._press(QtWidgets.QDialogButtonBox.Ok)

    def cancel(self):
        self._press(QtWidgets.QDialogButtonBox.Cancel)

    def report(self):
        """The text of the report view."""
        self.wait()
        return self._report().toPlainText()

    def screenshot(self, path):
        """Save the whole window, 3D view included."""
        self.wait(0.3)
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        assert self.main.screen().grabWindow(self.main.winId()).save(str(path))

    def close(self):
        """Close the panel and every document."""
        if self.panel:
            self.panel.reject()
        Gui.Control.closeDialog()
        for name in list(App.listDocuments()):
            App.closeDocument(name)
        self.wait()
        self._watch.stop()

    def _report(self):
        return self.main.findChild(QtWidgets.QTextEdit, "Report view")

    def _press(self, which):
        self.wait()
        boxes = self.main.findChildren(QtWidgets.QDialogButtonBox)
        next(b for b in boxes if b.isVisible() and b.button(which)).button(which).click()
        self.wait()

    def _answer(self):
        dialog = QtWidgets.QApplication.activeModalWidget()
        if dialog is None or dialog.property("accepting"):
            return
        if dialog.objectName() == "MechSynProgress":
            if self.on_progress:
                self.on_progress(dialog)
            return
        is_message = isinstance(dialog, QtWidgets.QMessageBox)
        if is_message:
            self.messages.append(dialog.text())
        if not self.answers:
            self.unexpected.append(dialog.text() if is_message else dialog.windowTitle())
            dialog.done(0)
            return
        answer = self.answers.pop(0)
        if callable(answer):
            answer(dialog)
        elif is_message:
            dialog.button(getattr(QtWidgets.QMessageBox, answer.title())).click()
        else:
            dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(answer))
            _accept_soon(dialog)
