"""The box that shows how far a planar linkage may stray once it is made."""

import math
from itertools import islice
from typing import Any

import numpy as np

from mechsyn import DesignError
from mechsyn.planar import ToleranceBand

from ...inputs.sources import container_placement
from ...objects.linkage import LinkageModel
from ..candidates import CandidateBrowser, length_text
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..plot import Plot
from ..qt import QtWidgets, tr

_WORST, _STATISTICAL = "#f08c00", "#1c7ed6"
_VISIBLE = 0.04  # of the path's size: the band is magnified until it is about this wide
_LISTED = 4


class ToleranceBox(QtWidgets.QWidget):
    """A switch that shows both bands, their causes, and a column to sort the candidates by."""

    def __init__(self, panel: MechanismPanel, browser: CandidateBrowser | None = None) -> None:
        super().__init__()
        self._panel, self._browser = panel, browser
        self._overlay = Overlay(panel.obj)
        self.band: ToleranceBand | None = None
        self._column: int | None = None
        self._listed_for = (0.0, 0.0)
        self._switch = QtWidgets.QCheckBox(tr("Show the tolerance band"), objectName="showBand")
        self._switch.toggled.connect(lambda _on: self.refresh())
        self._summary = QtWidgets.QLabel(objectName="band", wordWrap=True)
        self._plot = Plot(self._draw, height=170)
        panel.animator.moved.connect(self._follow)
        self._details = [panel.form_of("LengthTolerance"), self._summary]
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self._switch, *self._details, self._plot):
            column.addWidget(widget)

    def refresh(self) -> None:
        """Show the band of the mechanism as it is now, or nothing if the switch is off."""
        obj, on = self._panel.obj, self._switch.isChecked()
        self._overlay.remove(*self._overlay.names)
        self.band = None
        self._summary.clear()
        model = self._panel.animator.model
        if on and isinstance(model, LinkageModel):
            try:
                self.band = model.tolerance_band(*obj.Proxy.tolerances(obj))
            except DesignError as error:
                self._summary.setText(str(error))
            else:
                self._summary.setText(self._described(self.band) + self._outline(self.band))
        for widget in self._details:
            widget.setVisible(on)
        self._plot.setVisible(self.band is not None)
        self._plot.redraw()
        self._refresh_column()

    def cleanup(self) -> None:
        """Take the band out of the view."""
        self._panel.animator.moved.disconnect(self._follow)
        self._overlay.close()

    def _follow(self, value: float) -> None:
        self._plot.set_cursor(math.degrees(value))

    def _text(self, deviation: float) -> str:
        if math.isinf(deviation):
            return tr("unbounded")
        is_angle = self.band is not None and self.band.path is None
        return "±" + (f"{math.degrees(deviation):.3g}°" if is_angle else length_text(deviation))

    def _described(self, band: ToleranceBand) -> str:
        causes = islice(band.contributions.items(), _LISTED)
        lines = [
            tr("Worst case: {}").format(self._text(band.widest)),
            tr("Statistical (99.7%): {}").format(self._text(band.widest_statistical)),
            tr("The dimension that matters most: {}").format(band.critical_dimension),
            *(f"    {name}: {self._text(deviation)}" for name, deviation in causes),
        ]
        return "\n".join(lines)

    def _outline(self, band: ToleranceBand) -> str:
        """Draw both bands about the path, and say by how much they are magnified."""
        if band.path is None or band.normals is None or not np.isfinite(band.worst_case).any():
            return ""
        size = np.ptp(band.path[np.isfinite(band.worst_case)], axis=0).max()
        typical = np.nanpercentile(band.worst_case, 90)
        factors = (100, 50, 20, 10, 5, 2)
        factor = next((f for f in factors if f * typical <= _VISIBLE * size), 1)
        obj = self._panel.obj
        self._overlay.place(container_placement(obj).multiply(obj.Placement))
        for name, widths, color in (
            ("worst case", band.worst_case, _WORST),
            ("statistical", band.statistical, _STATISTICAL),
        ):
            # Toward a lock the band grows without bound, and is left out.
            offsets = np.where(widths <= size, factor * widths, np.nan)[:, None] * band.normals
            self._overlay.lines(name, [band.path + offsets, band.path - offsets], color, width=1.5)
        return "\n" + tr("The view shows it {} times as wide.").format(factor) if factor > 1 else ""

    def _draw(self, figure: Any) -> None:
        if self.band is None:
            return
        band, axes = self.band, figure.subplots()
        scale, unit = (180 / math.pi, "°") if band.path is None else (1.0, "mm")
        for widths, color, label in (
            (band.worst_case, _WORST, tr("Worst case")),
            (band.statistical, _STATISTICAL, tr("Statistical")),
        ):
            axes.plot(np.degrees(band.angles), scale * widths, color=color, label=label)
        axes.set(xlabel=tr("Input angle (°)"), ylabel=f"± {unit}", ylim=(0, None))
        axes.margins(x=0)
        axes.grid(True)
        axes.legend(ncols=2, loc="lower center", frameon=False)

    def _refresh_column(self) -> None:
        """The candidates get their column when the band is first shown."""
        browser, obj = self._browser, self._panel.obj
        if browser is None or (self._column is None and self.band is None):
            return
        before = self._listed_for
        if self.band is not None:
            self._listed_for = obj.Proxy.tolerances(obj)
        if self._column is None:
            self._column = browser.table.model().columnCount()
            browser.add_column(
                tr("Band"),
                lambda design: design.tolerance_band(*self._listed_for).widest,
                tip=tr("How far the made linkage can stray, at worst"),
                text=self._text,
            )
        elif self._listed_for != before and len(browser.designs):
            browser.show_designs(browser.designs, browser.current)
        browser.table.setColumnHidden(self._column, self.band is None)
