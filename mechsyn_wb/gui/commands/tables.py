"""The command that makes a Spreadsheet of a CSV file or a paste."""

from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

from .. import dialogs, macros
from ..qt import QtWidgets, tr
from ..undo import one_step
from .base import Command

_FROM_FILE = 2  # a dialog's result, beside rejected and accepted


class _ImportTable(Command):
    def run(self) -> None:
        source = _ask()
        if source is None:
            return
        if App.ActiveDocument is None:
            Gui.doCommand("App.newDocument()")
        with one_step(App.ActiveDocument, tr("Import table")):
            sheet = macros.call("make.spreadsheet", source)
        Gui.Selection.clearSelection()
        Gui.Selection.addSelection(sheet)


def _ask() -> str | Path | None:
    """Pasted text, or a file."""
    dialog = QtWidgets.QDialog(Gui.getMainWindow(), windowTitle=tr("Import table"))
    text = QtWidgets.QPlainTextEdit(objectName="pasted")
    text.setPlaceholderText(tr("Paste the cells here, with their header"))
    box = QtWidgets.QDialogButtonBox
    buttons = box(box.Ok | box.Cancel)
    browse = buttons.addButton(tr("Choose a file…"), box.ActionRole)
    browse.setObjectName("browse")
    browse.clicked.connect(lambda: dialog.done(_FROM_FILE))
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    column = QtWidgets.QVBoxLayout(dialog)
    column.addWidget(text)
    column.addWidget(buttons)
    dialog.resize(480, 320)
    answer = dialogs.run(dialog)
    if answer == _FROM_FILE:
        return Path(dialogs.open_file(tr("Import table"), tr("Tables (*.csv *.tsv *.txt)")))
    return text.toPlainText() + "\n" if answer else None


COMMANDS: list[Command] = [
    _ImportTable(
        "import_table",
        tr("Import table…"),
        tr("Make a Spreadsheet of poses, points or motion from a CSV file or a paste"),
    )
]
