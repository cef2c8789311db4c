"""The workbench as a whole: its commands, examples, macros and long searches."""

import threading
import time

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import pytest

from mechsyn import Canceled
from mechsyn_wb import drawing, examples, searching
from mechsyn_wb.gui import commands, selection
from mechsyn_wb.gui.qt import QtCore, QtWidgets, icon
from support.mechanisms import LIFT, snapshot, unsettled
from support.saved import SAVED


def test_every_command_has_an_icon_and_a_place_in_the_menu(window):
    menu = next(m for m in window.main.findChildren(QtWidgets.QMenu) if m.title() == "MechSyn")
    listed = {action.objectName() for action in menu.actions()}
    for command in commands.ALL:
        assert command.identifier in listed
        assert QtCore.QFile.exists(command.GetResources()["Pixmap"])
        assert not icon(command.name).pixmap(24, 24).isNull()


def test_the_examples_open_finished_and_editable_and_cover_every_kind(window):
    kinds = set()
    for example in commands.examples.COMMANDS:
        window.command(example.identifier)
        doc = App.ActiveDocument
        (mechanism,) = selection.in_document()
        kinds.add(mechanism.Proxy.KIND)
        window.edit(mechanism)
        window.widget("scrub").setValue(300)
        window.ok()
        assert (window.panel, unsettled(doc), doc.UndoCount) == (None, [], 0), example.text
        App.closeDocument(doc.Name)
    assert len(commands.examples.COMMANDS) == len(examples.names())
    assert kinds == {c.name for c in commands.ALL if isinstance(c, commands.MakeCommand)}


def test_a_recorded_macro_replays(window, doc, tmp_path):
    def record(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "lineEditPath").setText("recorded")
        dialog.findChild(QtWidgets.QPushButton, "buttonStart").click()

    App.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(tmp_path))
    drawing.frames(doc, LIFT)
    window.answers.append(record)
    Gui.runCommand("Std_DlgMacroRecord")
    for end in (window.cancel, window.ok):
        window.select(doc.Poses)
        window.command("MechSyn_GuidedLinkage")
        window.enter("Drive", "Crank")
        window.panel.browser.table.selectRow(3)
        window.enter("MinTransmissionAngle", "25")
        end()
    window.answers.append(tmp_path / "out.step")
    window.command("MechSyn_ExportStep")
    stop = "Std_MacroStopRecord"
    Gui.runCommand(stop if stop in Gui.listCommands() else "Std_DlgMacroRecord")
    made = snapshot(doc)
    (tmp_path / "out.step").unlink()

    App.closeDocument(doc.Name)
    replayed = App.newDocument("Test")
    drawing.frames(replayed, LIFT)
    exec((tmp_path / "recorded.FCMacro").read_text(encoding="utf-8"), {"App": App, "Gui": Gui})
    assert sorted(snapshot(replayed).values(), key=str) == sorted(made.values(), key=str)
    assert (tmp_path / "out.step").exists()


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_document_saved_without_a_window_opens_with_its_parts_visible(window, path):
    App.openDocument(str(path))
    window.wait()
    for mechanism in selection.in_document():
        assert all(part.ViewObject.isVisible() for part in mechanism.Parts)
        assert mechanism.ViewObject.claimChildren() == mechanism.Parts


def test_a_long_search_runs_on_a_thread_shows_its_best_curve_and_can_be_canceled(window):
    threads = []

    def endless(progress):
        threads.append(threading.current_thread())
        while True:
            progress(0.5, "best")
            time.sleep(0.01)

    def cancel_once_drawn(dialog):
        if dialog.findChild(QtWidgets.QLabel).isVisible():
            assert dialog.findChild(QtWidgets.QProgressBar).value() == 50
            dialog.reject()

    window.on_progress = cancel_once_drawn
    with pytest.raises(Canceled):
        searching.search(endless, lambda best: [np.array([(0.0, 0.0), (1.0, 1.0)])])
    assert threads[0] is not threading.main_thread()
    assert not threads[0].is_alive()
