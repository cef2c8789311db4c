"""Curves, functions and tolerance bands in the window."""

import numpy as np
import pytest

from mechsyn_wb import drawing, examples
from mechsyn_wb.gui.qt import QtCore, QtWidgets
from support.curves import stride


def test_a_selected_spline_is_traced_and_can_be_timed(window, doc):
    window.select(drawing.spline(doc, 50 * stride(12)))
    window.command("MechSyn_PathLinkage")
    linkage = window.panel.obj
    assert "RMS" in window.widget("summary").text()
    assert len(window.panel.browser.designs) > 1
    window.enter("evenSpeed", True)
    assert np.abs(np.diff(linkage.TargetAngles)) == pytest.approx(1.5, rel=0.05)
    window.ok()
    assert doc.UndoCount == 1 and linkage.isValid()


def test_a_search_shows_its_best_curve_and_can_be_canceled(window, doc):
    linkage = examples.build("walking_foot", doc=doc)
    solution, shown = linkage.Solution, []

    def cancel_once_it_shows(dialog):
        if dialog.findChild(QtWidgets.QLabel).isVisible():
            shown.append(True)
            dialog.reject()

    window.edit(linkage)
    window.on_progress = cancel_once_it_shows
    window.enter("ChainSixBars", True)
    assert shown and "canceled" in window.widget("message").text()
    window.cancel()
    assert linkage.isValid() and linkage.Solution == solution


def test_a_formula_is_typed_and_its_error_plotted(window, doc):
    window.command("MechSyn_FunctionLinkage")
    window.enter("Formula", "x^2 / 100 + x / 3")
    panel = window.panel
    window.wait(0.2)
    (errors,) = (line.get_ydata() for line in panel.plot.figure.axes[1].lines[:1])
    assert np.abs(errors).max() == pytest.approx(panel.obj.AngleError.Value, abs=1e-6)
    window.enter("Formula", "x +")
    assert "cannot be worked out" in window.widget("message").text()
    window.cancel()
    assert doc.Objects == []


@pytest.mark.parametrize("name", ["three_poses", "logarithm", "jansen_leg", "slider_crank"])
def test_the_band_grows_with_the_tolerance(window, doc, name):
    window.edit(examples.build(name, doc=doc))
    window.enter("showBand", True)
    box = window.panel.tolerance
    narrow = box.band.widest
    assert box.band.critical_dimension in window.widget("band").text()
    window.enter("LengthTolerance", "0.5 mm")
    assert 0 < narrow < box.band.widest < 5 * narrow
    window.cancel()


def test_candidates_sort_by_their_band(window, doc):
    linkage = examples.build("three_poses", doc=doc)
    window.edit(linkage)
    window.enter("showBand", True)
    browser = window.panel.browser
    designs = browser.designs
    browser.table.sortByColumn(browser.table.model().columnCount() - 1, QtCore.Qt.AscendingOrder)
    browser.table.selectRow(0)
    best = designs.by_tolerance(*linkage.Proxy.tolerances(linkage))[0]
    assert designs[browser.current] is best
    window.cancel()
