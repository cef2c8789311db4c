"""The Analyze panel: plots with a cursor that follows the animation, and the headline figures."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from mechsyn import DesignError

from ...analysis import Analysis, analyze
from ...export import _analysis as curves
from ...export._table import Column
from ...inputs import sources
from ...objects.linkage import LinkageModel
from ...objects.masses import METERS_PER_MM, density
from ...objects.model import in_space
from .. import dialogs, macros
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..plot import Plot
from ..qt import QtCore, QtWidgets, tr
from .points import PointPicker

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMED = {
    "LoadedJoint": "joints",
    "ResistedSlider": "sliders",
    "ResistedLink": "links",
    "SpringFrom": "joints",
    "SpringTo": "joints",
}
"""The properties that hold a name, and what of the linkage they name."""


class AnalysisPanel(MechanismPanel):
    """Analyzes the linkage again after every change.

    Attributes
    ----------
    analysis : Analysis or None
        None while it fails.
    """

    @property
    def _model(self) -> LinkageModel | None:
        return cast("LinkageModel | None", self.animator.model)

    def build(self) -> None:
        self.analysis: Analysis | None = None
        self.overlay = Overlay(self.obj)
        self._shown: list[list[Column]] = []
        self._plots: dict[str, Callable[[Analysis], list[list[Column]]]] = {
            tr("Torque and power"): lambda found: [curves.torques(found), curves.power(found)],
            tr("Pin forces"): lambda found: [curves.pin_forces(found)],
            tr("Shaking force"): lambda found: [curves.shaking(found)],
            tr("Transmission angle"): lambda found: [curves.transmission(found)],
            tr("Velocity and acceleration"): self._rates,
        }
        if self._model is not None and self._model.linkage.couplings:
            self._plots[tr("Torque at each sprocket")] = curves.shares
        self._quantity = QtWidgets.QComboBox(objectName="quantity")
        self._quantity.addItems(list(self._plots))
        self._quantity.currentIndexChanged.connect(lambda _: self._choose())
        self._point = PointPicker(self._choose)
        self.plot = Plot(self._draw, height=290)
        self.plot.clicked.connect(self._clicked)
        self._reading = QtWidgets.QLabel(objectName="reading", wordWrap=True)
        self._figures = QtWidgets.QLabel(objectName="figures")
        self._figures.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
        self.add_box(tr("Plot"), self._quantity, self._point, self.plot, self._reading)
        self.add_box(tr("Figures"), self._figures, self._buttons())
        running = "Speed", "Gravity", "SpeedFluctuation", "SweepFrom", "SweepTo"
        self.add_box(tr("Running"), self.form_of(*running))
        self.add_box(tr("Mass"), self.form_of("Material", "Density", "Attached"))
        loads = [item.name for item in self.obj.Proxy.PROPERTIES if item.group == "Loads"]
        self.add_box(tr("Loads"), self._loads_form(loads))
        self.animator.moved.connect(self._follow)

    def refresh(self) -> None:
        super().refresh()
        self.analysis = None
        if self._model is not None:
            try:
                self.fields["Density"].refresh({"Density": density(self.obj)})
                self.analysis = analyze(self.obj)
                self.say("\n".join(curves.remarks(self.analysis)), error=False)
            except DesignError as error:
                self.say(str(error))
            self._offer_names(self._model)
        self._figures.setText(_figures_table(self.analysis) if self.analysis else "")
        self._choose()

    def cleanup(self) -> None:
        self.animator.moved.disconnect(self._follow)
        self.overlay.close()

    def _buttons(self) -> QtWidgets.QWidget:
        widget = QtWidgets.QWidget()
        row = QtWidgets.QHBoxLayout(widget)
        row.setContentsMargins(0, 0, 0, 0)
        for name, text, action in (
            ("sheet", tr("Spreadsheet"), self._write_sheet),
            ("csv", tr("CSV…"), self._write_csv),
            ("picture", tr("Picture…"), self._write_picture),
        ):
            button = QtWidgets.QPushButton(text, objectName=name)
            button.clicked.connect(lambda *_, action=action: self._run(action))
            row.addWidget(button)
        return widget

    def _loads_form(self, names: list[str]) -> QtWidgets.QWidget:
        """The usual form, with a list to choose from for each property that holds a name."""
        form = self.form_of(*names)
        self._names = {name: QtWidgets.QComboBox(objectName=f"{name}List") for name in _NAMED}
        for name, combo in self._names.items():
            form.layout().replaceWidget(self.fields[name].widget, combo)
            self.fields[name].widget.hide()
            combo.currentIndexChanged.connect(
                lambda _, n=name, c=combo: self.change_soon(**{n: c.currentData()})
            )
        return form

    def _offer_names(self, model: LinkageModel) -> None:
        self._point.offer(model.linkage, model.traced)
        for name, combo in self._names.items():
            value = getattr(self.obj, name)
            combo.blockSignals(True)
            combo.clear()
            for item in dict.fromkeys(["", *getattr(model.linkage, _NAMED[name]), value]):
                if item != "ground":
                    combo.addItem(item or tr("None"), item)
            combo.setCurrentIndex(combo.findData(value))
            combo.blockSignals(False)

    def _rates(self, found: Analysis) -> list[list[Column]]:
        name, point, body = self._point.chosen()
        return curves.rates(found, name, point if body is None else point * METERS_PER_MM, body)

    def _choose(self) -> None:
        plot = self._plots[self._quantity.currentText()]
        self._point.setVisible(plot == self._rates)
        self._shown = plot(self.analysis) if self.analysis else []
        self.plot.redraw()
        self._follow(self.animator.value)

    def _draw(self, figure: "Figure") -> None:
        found = self.analysis
        if found is None:
            return
        angles = np.degrees(found.motion.angles)
        stack = figure.subplots(len(self._shown), sharex=True, squeeze=False)[:, 0]
        for axes, (first, *others) in zip(stack, self._shown):
            parts = [curve for curve in others if curve.title.startswith(first.title)]
            if parts:
                others = [curve for curve in parts if np.nan_to_num(curve.values).any()]
            axes.plot(angles, first.values, label=first.title, linewidth=2 if parts else 1.2)
            for curve in others:
                label = curve.title.removeprefix(first.title).strip(": ") if parts else curve.title
                axes.plot(angles, curve.values, "--" if parts else "-", label=label, linewidth=1.2)
            for angle in (*found.locks, *found.change_points):
                axes.axvline(math.degrees(angle), color="#e03131", linestyle=":")
            axes.set(ylabel=_unit(first.unit), xlim=(angles.min(), angles.max()))
            axes.grid()
            axes.legend(
                loc="lower left",
                bbox_to_anchor=(0, 1),
                ncols=3,
                frameon=False,
                borderpad=0,
                handlelength=1.4,
                columnspacing=1,
            )
        stack[-1].set_xlabel(tr("Input angle (°)"))

    def _follow(self, value: float) -> None:
        """Put the cursor, its readings and the names of the joints where the animation is."""
        found = self.analysis
        if found is None or self._model is None:
            self._reading.clear()
            return
        angles, linkage = found.motion.angles, found.motion.linkage
        if math.isfinite(linkage.period) and not angles.min() <= value <= angles.max():
            value = angles.min() + (value - angles.min()) % linkage.period
        self.plot.set_cursor(math.degrees(value))
        step = int(np.abs(angles - value).argmin())
        swept = abs(angles[step] - value) <= abs(angles[1] - angles[0])
        readings = (_reading(group[0], step) for group in self._shown)
        self._reading.setText("; ".join(readings) if swept else tr("Outside the sweep"))
        here = linkage.simulate([value])
        points = [here.position(joint)[0] / METERS_PER_MM for joint in linkage.joints]
        self.overlay.place(sources.container_placement(self.obj).multiply(self.obj.Placement))
        self.overlay.labels("names", in_space(points, self._model.layout.height), linkage.joints)

    def _clicked(self, _axes: Any, degrees: float, _value: float) -> None:
        self.animator.pause()
        self.animator.seek(math.radians(degrees))

    def _run(self, action: Callable[[], None]) -> None:
        self.flush()
        with dialogs.reporting():
            action()

    def _write_sheet(self) -> None:
        with self.step(tr("Analysis spreadsheet")):
            macros.call("export.analysis_sheet", self.obj)

    def _write_csv(self) -> None:
        path, _ = dialogs.save_file(self.obj, tr("Save the analysis"), "CSV (*.csv)")
        dialogs.announce(macros.call("export.analysis", self.obj, path))

    def _write_picture(self) -> None:
        kinds = "PNG (*.png)", "SVG (*.svg)", "PDF (*.pdf)"
        self.plot.save(dialogs.save_file(self.obj, tr("Save the plot"), *kinds)[0])


def _reading(curve: Column, step: int) -> str:
    value = curve.values[step]
    scale = np.abs(np.nan_to_num(curve.values)).max()
    text = _amount(value, curve.unit, scale) if np.isfinite(value) else tr("no value here")
    return f"{curve.title}: {text}"


def _figures_table(found: Analysis) -> str:
    figures = curves.figures(found)
    rows = []
    for name, value, unit in figures:
        if value is not None:
            scale = max(abs(other or 0) for _, other, its in figures if its == unit)
            text = _amount(value, unit, scale)
        elif name.startswith(("Peak", "RMS", "Mean")):
            text = tr("none: dead point")
        else:
            text = tr("does not apply")
        rows.append(f"<tr><td>{name}&nbsp;&nbsp;</td><td><b>{text}</b></td></tr>")
    return f"<table>{''.join(rows)}</table>"


def _amount(value: float, unit: str, scale: float) -> str:
    """Three figures, and plain zero for what is only rounding beside `scale`."""
    value = float(f"{value:.3g}") if abs(value) > 1e-6 * scale else 0.0
    return f"{value:g}{'' if unit == 'deg' else ' '}{_unit(unit)}"


def _unit(unit: str) -> str:
    return unit.replace("^2", "²").replace(" ", "·").replace("deg", "°")
