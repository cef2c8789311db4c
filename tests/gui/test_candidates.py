"""The candidate browser, and the plot widget."""

import math

import numpy as np
import pytest

from mechsyn import DesignError, NoDesignError, synthesis
from mechsyn_wb.gui.candidates import CandidateBrowser
from mechsyn_wb.gui.legend import pixels_of
from mechsyn_wb.gui.plot import Plot
from mechsyn_wb.gui.qt import QtCore, QtGui, QtWidgets

POSES = [(-100, 100, math.radians(-60)), (100, 150, math.radians(30)), (250, 0, 0)]


def click(widget, position):
    for kind in (QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease):
        left, spot = QtCore.Qt.LeftButton, QtCore.QPointF(position)
        event = QtGui.QMouseEvent(kind, spot, spot, left, left, QtCore.Qt.NoModifier)
        QtWidgets.QApplication.sendEvent(widget, event)


@pytest.fixture
def browser(window):
    widget = CandidateBrowser()
    widget.resize(380, 320)
    widget.show()
    yield widget
    widget.close()


def test_a_click_selects_the_design_however_the_table_is_sorted(browser):
    designs, picked = synthesis.guide(POSES), []
    browser.selected.connect(picked.append)
    browser.show_designs(designs, 2)
    browser.add_column("Ground", lambda design: design.linkage.joints["A0"][0])
    for column, value in {
        3: lambda design: design.min_transmission_angle,
        4: lambda design: design.size,
        5: lambda design: design.linkage.joints["A0"][0],
    }.items():
        before, picked[:] = browser.current, []
        browser.table.sortByColumn(column, QtCore.Qt.DescendingOrder)
        assert (browser.current, picked) == (before, [])
        browser.set_current(None)
        browser.table.scrollToTop()
        first = browser.table.visualRect(browser.table.model().index(0, 0))
        click(browser.table.viewport(), first.center())
        assert picked == [int(np.argmax([value(design) for design in designs]))]


def test_each_design_has_its_own_thumbnail(browser):
    browser.show_designs(synthesis.guide(POSES)[:4])
    cells = (browser.table.model().index(row, 0) for row in range(4))
    pictures = {pixels_of(c.data(QtCore.Qt.DecorationRole).toImage()).tobytes() for c in cells}
    assert len(pictures) == 4


def test_a_failure_counts_the_reasons_and_names_the_limit(browser):
    with pytest.raises(NoDesignError) as failure:
        synthesis.guide(POSES, min_transmission_angle=math.radians(89))
    browser.show_failure(failure.value)
    assert not browser.table.isVisible()
    assert "Lower the transmission angle limit" in browser.message.text()
    for count in failure.value.rejected.values():
        assert browser.message.text().count(f">{count:,}<") == 1


def test_a_plot_is_drawn_only_when_needed_and_reports_clicks(window, tmp_path):
    drawn, clicks = [], []

    def draw(figure):
        drawn.append(figure)
        figure.set_layout_engine("none")
        figure.add_axes((0, 0, 1, 1), xlim=(0, 10), ylim=(0, 4)).axvspan(0, 5, color="#ff0000")

    plot = Plot(draw)
    plot.clicked.connect(lambda _axes, x, y: clicks.append((x, y)))
    plot.resize(400, 240)
    plot.set_cursor(7.5)
    picture = pixels_of(plot.grab().toImage())
    assert picture[120, 100, :3].tolist() == [255, 0, 0]
    cursor = round(0.75 * picture.shape[1])  # The screen may scale the widget.
    assert picture[120, cursor - 1 : cursor + 2, 2].min() < 30 < picture[120, cursor - 20, 2]
    plot.set_cursor(6)
    plot.grab()
    assert len(drawn) == 1
    click(plot, QtCore.QPoint(100, 60))
    assert clicks == [pytest.approx((2.5, 3))]
    plot.save(tmp_path / "plot.svg")
    assert "<svg" in (tmp_path / "plot.svg").read_text()
    with pytest.raises(DesignError, match="cannot be saved"):
        plot.save(tmp_path / "plot.xyz")
