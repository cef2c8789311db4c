"""The cam commands, and editing a program as a table."""

import numpy as np
import pytest

from mechsyn_wb.gui.qt import QtWidgets
from support.mechanisms import rebuilt, shapes
from support.window import shown_at


def type_in(window, row, column, text):
    window.widget("program").item(row, column).setText(text)
    window.settle()


def plotted_stroke(window):
    window.wait(0.2)
    return np.ptp(window.panel.plot.figure.axes[0].lines[0].get_ydata())


@pytest.mark.parametrize(
    "command", ["GloboidCam", "IndexingCam", "BarrelCam", "DiscCam", "PathCams"]
)
def test_a_command_makes_a_cam_that_plays_in_one_undo_step(window, doc, command):
    window.answers = ["Yes"] * (command == "PathCams")
    window.command(f"MechSyn_{command}")
    panel, mechanism = window.panel, window.panel.obj
    before, start = shapes(mechanism), shown_at(mechanism.Output)
    panel.animator.scrub(0.2)
    window.wait(0.2)
    assert len(panel.plot.figure.axes) == 6
    assert not np.allclose(shown_at(mechanism.Output), start)
    assert not rebuilt(mechanism, before)
    window.ok()
    assert doc.UndoCount == 1
    doc.undo()
    assert doc.Objects == []


def test_the_table_edits_the_cam_and_the_plots_follow(window, doc):
    window.command("MechSyn_DiscCam")
    mechanism = window.panel.obj
    assert plotted_stroke(window) == pytest.approx(20)
    type_in(window, 0, 2, "1 in")
    assert "does not close" in window.widget("message").text()
    window.click("balance")
    window.enter("law0", "Cycloidal")
    assert (mechanism.Laws[0], mechanism.Lifts) == ("Cycloidal", [25.4, 0, -25.4, 0])
    assert plotted_stroke(window) == pytest.approx(25.4)
    QtWidgets.QApplication.clipboard().setText("angle\tlift\n0\t0\n90\t5\n180\t10\n270\t5")
    window.click("pasteProgram")
    assert mechanism.isValid() and plotted_stroke(window) == pytest.approx(10, abs=1e-3)
    window.cancel()
    assert doc.Objects == []


def test_the_points_are_exported(window, doc, tmp_path):
    window.command("MechSyn_DiscCam")
    window.answers = [tmp_path / "points.csv"]
    window.command("MechSyn_ExportPoints")
    assert len((tmp_path / "points.csv").read_text().splitlines()) == 1 + 3 * 361
    window.ok()
