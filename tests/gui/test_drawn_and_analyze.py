"""The Drawn linkage and Analyze commands, clicked in a real window."""

import math

import pytest

from mechsyn_wb import drawing, examples
from mechsyn_wb.gui.qt import QtCore, QtGui, QtWidgets

JOINTS = {"O": (0, 0), "A": (12, 16), "B": (70, 60), "C": (70.5, 60), "Q": (90, 0)}


def draw(window, doc, lines):
    sketch = drawing.linkage(doc, JOINTS, lines, pivots="OQ")
    window.select(sketch)
    window.command("MechSyn_DrawnLinkage")
    return sketch


def analyze(window, mechanism):
    window.select(mechanism)
    window.command("MechSyn_Analyze")
    window.wait(until=lambda: window.panel.plot.grab() and window.panel.plot.figure)
    return window.panel


def curves(panel):
    panel.plot.grab()
    return [axes.get_legend_handles_labels()[1] for axes in panel.plot.figure.axes]


def test_the_panel_shows_what_was_found_and_takes_a_driver(window, doc):
    draw(window, doc, ["OA", "AB", "QB"])
    found = window.widget("found")
    rows = [found.topLevelItem(row).text(0) for row in range(found.topLevelItemCount())]
    assert rows == ["Ground", "Link 1, driver", "Link 2", "Link 3"]
    assert "turns fully" in window.widget("summary").text()
    found.setCurrentItem(found.topLevelItem(2))
    assert "picked" in window.panel.overlay.names
    window.enter("Driver", "Link 3")
    assert "rocks from" in window.widget("summary").text()
    window.ok()
    assert (doc.DrawnLinkage.Driver, doc.UndoCount) == (3, 1)


def test_ends_that_nearly_meet_are_highlighted_and_cancel_leaves_nothing(window, doc):
    sketch = draw(window, doc, ["OA", "AB", "QC"])
    overlay = window.panel.overlay
    assert "nearly meet" in window.widget("message").text()
    assert {"faulty lines", "faulty points"} <= overlay.names
    window.cancel()
    assert (doc.Objects, overlay.active) == ([sketch], False)


def test_with_nothing_selected_it_offers_jansens_leg(window, doc):
    window.answers.append("Yes")
    window.command("MechSyn_DrawnLinkage")
    assert "Moving links: 7" in window.widget("summary").text()


def test_the_cursor_and_the_animation_follow_each_other(window, doc):
    panel = analyze(window, examples.build("slider_crank", doc=doc))
    panel.animator.seek(math.radians(100))
    assert f"Torque: {panel.analysis.forces.torque[100]:.3g} N" in window.widget("reading").text()
    x, y, width, height = panel.plot.figure.axes[0].get_position().bounds
    size, button = panel.plot.size(), QtCore.Qt.LeftButton
    at = QtCore.QPointF((x + 0.75 * width) * size.width(), (1 - y - height / 2) * size.height())
    press = QtGui.QMouseEvent(
        QtCore.QEvent.MouseButtonPress, at, at, button, button, QtCore.Qt.NoModifier
    )
    QtWidgets.QApplication.sendEvent(panel.plot, press)
    assert math.degrees(panel.animator.value) == pytest.approx(270, abs=3)


def test_every_plot_and_setting(window, doc):
    panel = analyze(window, examples.build("slider_crank", doc=doc))
    slow = panel.analysis.peak_torque
    window.enter("Speed", 120)
    assert f"{4 * slow:.3g} N·m" in window.widget("figures").text()
    window.enter("Gravity", "-Y")
    window.enter("ResistedSliderList", "slider B")
    window.enter("ResistingForce", 5)
    assert curves(panel) == [["Torque", "inertia", "gravity", "loads"], ["Power"]]
    window.enter("quantity", "Pin forces")
    assert curves(panel) == [["Pin O1", "Pin A", "Pin B", "Guide of slider B"]]
    for name in ("Shaking force", "Transmission angle"):
        window.enter("quantity", name)
        assert curves(panel)[0][0] == name
    window.enter("quantity", "Velocity and acceleration")
    assert [group[0] for group in curves(panel)] == ["Velocity of B", "Acceleration of B"]
    window.enter("point", "A point on link 1")
    window.enter("pointX", "50 mm")
    assert f"Velocity of the point: {0.05 * 4 * math.pi:.3g} m/s" in window.widget("reading").text()
    window.cancel()
    assert (doc.DrawnLinkage.Speed, doc.DrawnLinkage.ResistedSlider) == (60, "")


def test_it_writes_a_spreadsheet_a_csv_and_a_picture(window, doc, tmp_path):
    analyze(window, examples.build("slider_crank", doc=doc))
    for button, name in (("csv", "forces.csv"), ("picture", "forces.png")):
        window.answers.append(tmp_path / name)
        window.click(button)
    window.click("sheet")
    window.ok()
    assert (
        (tmp_path / "forces.csv").read_text().startswith("Input angle (deg),Time (s),Torque (N m)")
    )
    assert (tmp_path / "forces.png").read_bytes().startswith(b"\x89PNG")
    assert doc.Spreadsheet.get("A2") == "Peak torque"


def test_a_dead_point_is_said_and_gives_no_figure(window, doc):
    analyze(window, examples.build("peaucellier", doc=doc))
    assert "Dead point at -66.9°, 66.9°" in window.widget("message").text()
    assert "none: dead point" in window.widget("figures").text()
    window.enter("SweepTo", "45 deg")
    assert "dead point" not in window.widget("figures").text()


def test_a_bad_setting_is_said_and_can_be_put_right(window, doc):
    panel = analyze(window, examples.build("slider_crank", doc=doc))
    window.enter("SpeedFluctuation", 0)
    assert "SpeedFluctuation must be above 0" in window.widget("message").text()
    window.enter("SpeedFluctuation", 2)
    assert panel.analysis.flywheel > 0
