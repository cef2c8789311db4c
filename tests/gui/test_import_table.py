"""The command that makes a Spreadsheet of a file or a paste."""

import math

import FreeCADGui as Gui

from mechsyn_wb.gui.qt import QtWidgets
from mechsyn_wb.inputs.tables import read_poses


def pasting(text):
    def answer(dialog):
        dialog.findChild(QtWidgets.QPlainTextEdit).setPlainText(text)
        dialog.accept()

    return answer


def test_a_paste_becomes_the_selected_spreadsheet(window, doc):
    window.answers.append(pasting("X\tY\tAngle\n1,5\t2\t90"))
    window.command("MechSyn_ImportTable")
    assert read_poses(Gui.Selection.getSelection()[0]).tolist() == [[1.5, 2, math.pi / 2]]
    doc.undo()
    assert doc.Objects == []


def test_a_file_names_its_spreadsheet(window, doc, tmp_path):
    (tmp_path / "lid.csv").write_text("x;y;angle\n1;2;0\n", "utf-16")
    browse = lambda dialog: dialog.findChild(QtWidgets.QPushButton, "browse").click()  # noqa: E731
    window.answers += [browse, tmp_path / "lid.csv"]
    window.command("MechSyn_ImportTable")
    assert [sheet.Label for sheet in doc.Objects] == ["lid"]


def test_an_ambiguous_table_is_refused_with_its_row(window, doc):
    window.answers += [pasting("x\ty\n1,500\t2"), "OK"]
    window.command("MechSyn_ImportTable")
    assert "row 2: '1,500' could be" in window.messages[-1]
    assert doc.Objects == []
