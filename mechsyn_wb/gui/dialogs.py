"""The few questions and messages that stop the user."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

from mechsyn import Canceled, DesignError

from .. import requirements
from ..export._files import file_stems
from .qt import QtCore, QtWidgets, tr


def tell(message: str) -> None:
    """Show why something cannot be done."""
    _box(QtWidgets.QMessageBox.Warning, message, QtWidgets.QMessageBox.Ok)


def confirm(question: str) -> bool:
    """Whether the user answers yes."""
    box = QtWidgets.QMessageBox
    return _box(box.Question, question, box.Yes | box.No) == box.Yes


def announce(files: Sequence[Path]) -> None:
    """Say what has been written, without stopping the user."""
    what = files[0] if len(files) == 1 else f"{files[0].parent} ({len(files)})"
    message = tr("Saved {files}").format(files=what)
    App.Console.PrintMessage(f"{message}\n")
    Gui.getMainWindow().statusBar().showMessage(message, 8000)


@contextmanager
def reporting() -> Iterator[None]:
    """Show a `DesignError` as a message. Being canceled needs none."""
    try:
        with requirements.explained():
            yield
    except Canceled:
        return
    except DesignError as error:
        tell(str(error))


def save_file(obj: App.DocumentObject, title: str, *kinds: str) -> tuple[str, str]:
    """Ask where to save something of `obj`. Each kind is a filter such as "STEP (*.step)".

    Returns the path and the kind chosen, or raises `Canceled`. A name with no suffix gets the
    kind's first.
    """
    dialog = QtWidgets.QFileDialog(Gui.getMainWindow(), title, str(_folder_of(obj)))
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    dialog.setNameFilters(list(kinds))

    def use(kind: str) -> None:
        dialog.setDefaultSuffix(kind.partition("*.")[2].replace(")", " ").partition(" ")[0])

    use(kinds[0])
    dialog.filterSelected.connect(use)
    dialog.selectFile(file_stems([obj.Label])[0])
    return _chosen(dialog), dialog.selectedNameFilter()


def choose_folder(obj: App.DocumentObject, title: str) -> str:
    """Ask for a folder to save files of `obj` in, or raise `Canceled`."""
    dialog = QtWidgets.QFileDialog(Gui.getMainWindow(), title, str(_folder_of(obj)))
    dialog.setFileMode(QtWidgets.QFileDialog.Directory)
    return _chosen(dialog)


def open_file(title: str, *kinds: str) -> str:
    """Ask for a file to read, or raise `Canceled`."""
    dialog = QtWidgets.QFileDialog(Gui.getMainWindow(), title)
    dialog.setFileMode(QtWidgets.QFileDialog.ExistingFile)
    dialog.setNameFilters([*kinds, tr("All files (*)")])
    return _chosen(dialog)


def run(dialog: QtWidgets.QDialog) -> int:
    """Show a dialog until it is answered. It is deleted once control is back in the event loop."""
    answer = (getattr(dialog, "exec", None) or dialog.exec_)()
    dialog.deleteLater()
    return answer


def _chosen(dialog: QtWidgets.QFileDialog) -> str:
    if not run(dialog):
        raise Canceled
    return dialog.selectedFiles()[0]


def _folder_of(obj: App.DocumentObject) -> Path:
    saved = obj.Document.FileName
    return Path(saved).parent if saved else Path.home()


def _box(kind: object, text: str, buttons: object) -> int:
    box = QtWidgets.QMessageBox(kind, "MechSyn", text, buttons, Gui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    return run(box)
