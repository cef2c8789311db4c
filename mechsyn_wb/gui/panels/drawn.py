"""The panel of a drawn linkage: what was recognized, which link drives, and what is wrong."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats, to_points

from ...inputs._reading import Reading
from ...inputs.figure import DrawingError, Figure
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..qt import QtWidgets, tr
from .linkage import SIZES
from .tolerance import ToleranceBox

_LINK, _DRIVER, _FIXED, _SLIDE = "#4dabf7", "#ff922b", "#adb5bd", "#20c997"
_PIN, _PICKED, _FAULT = "#ffffff", "#ffe066", "#fa2c2c"


class DrawnPanel(MechanismPanel):
    """Lists the links, pins and sliders that were found, and marks them on the sketch."""

    def build(self) -> None:
        self.overlay = Overlay(self.obj)
        self._figure: Figure | None = None
        self._driver = QtWidgets.QComboBox(objectName="Driver")
        self._driver.setToolTip(tr("The link that the motor turns"))
        self._driver.currentIndexChanged.connect(self._driver_picked)
        row = QtWidgets.QWidget()
        form = QtWidgets.QFormLayout(row)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Driver"), self._driver)
        self._summary = QtWidgets.QLabel(objectName="summary", wordWrap=True)
        self._found = QtWidgets.QTreeWidget(objectName="found", rootIsDecorated=False)
        self._found.setHeaderLabels([tr("Found"), tr("Lines"), tr("Joints")])
        self._found.currentItemChanged.connect(self._item_picked)
        self.add_box(tr("Linkage"), row, self._summary, self._found)
        self.add_box(tr("Part sizes"), self.form_of(*SIZES))
        self.tolerance = ToleranceBox(self)
        self.add_box(tr("When it is made"), self.tolerance)

    def refresh(self) -> None:
        super().refresh()
        obj, reading, driver = self.obj, None, ""
        self.overlay.remove(*self.overlay.names)
        self._found.clear()
        self._summary.clear()
        try:
            self._figure = None
            self._figure = obj.Proxy.read(obj)
            found = obj.Proxy.recognition(obj, self._figure)
            reading, driver = found.reading, found.linkage.driver if found.linkage else ""
        except DesignError:
            pass  # The base class shows the message, and the fault is marked below.
        self._offer_drivers(reading, driver)
        if self._figure is not None:
            self.overlay.place(self._figure.plane)
        if reading is not None:
            self._list(reading, driver)
            self._mark(reading, driver)
        if isinstance(fault := obj.Proxy.failure, DrawingError):
            self.overlay.lines("faulty lines", self._segments(fault.lines), _FAULT, width=5)
            self.overlay.points("faulty points", to_points(fault.points), _FAULT, size=11)
        self.tolerance.refresh()

    def cleanup(self) -> None:
        self.overlay.close()
        self.tolerance.cleanup()

    def _offer_drivers(self, reading: Reading | None, driver: str) -> None:
        self._driver.blockSignals(True)
        self._driver.clear()
        chosen = self.obj.Driver
        automatic = tr("Automatic") + (f" ({driver})" if driver and not chosen else "")
        self._driver.addItem(automatic, 0)
        self._driver.setCurrentIndex(-1 if chosen else 0)
        for body in reading.drivers if reading else ():
            self._driver.addItem(body.name.capitalize(), min(body.lines))
            if chosen in body.lines:
                self._driver.setCurrentIndex(self._driver.count() - 1)
        self._driver.blockSignals(False)

    def _list(self, reading: Reading, driver: str) -> None:
        for name, joints in reading.links.items():
            title = tr("{link}, driver").format(link=name) if name == driver else name
            self._add_row(title, reading.bodies[name].lines, " ".join(joints))
        for name, slider in reading.sliders.items():
            where = tr("{joint} on {guide}").format(joint=slider.joint, guide=slider.guide)
            self._add_row(name, [line for j, line in reading.slides if j == slider.joint], where)
        for column in range(2):
            self._found.resizeColumnToContents(column)
        summary = tr("Moving links: {links}. Fixed pivots: {pivots}. Sliders: {sliders}.").format(
            links=len(reading.bodies) - 1,
            pivots=len(reading.links["ground"]),
            sliders=len(reading.sliders),
        )
        self._summary.setText(f"{summary} {self._travel()}")

    def _travel(self) -> str:
        model = self.animator.model
        if model is None:
            return ""
        if model.cyclic:
            return tr("The driver turns fully.")
        start, end = np.degrees(model.travel)
        return tr("The driver rocks from {start:.1f}° to {end:.1f}°.").format(start=start, end=end)

    def _add_row(self, title: str, lines: Iterable[int], joints: str) -> None:
        numbers = " ".join(map(str, sorted(lines)))
        item = QtWidgets.QTreeWidgetItem([title[0].upper() + title[1:], numbers, joints])
        self._found.addTopLevelItem(item)

    def _mark(self, reading: Reading, driver: str) -> None:
        self.overlay.lines(
            "slides", self._segments(line for _, line in reading.slides), _SLIDE, dashed=True
        )
        for name, body in reading.bodies.items():
            color = _FIXED if body.fixed else _DRIVER if name == driver else _LINK
            self.overlay.lines(name, self._segments(body.lines), color, width=1.5)
        joints = reading.joints

        def places(names: Iterable[str]) -> Floats:
            return np.reshape([joints[name] for name in names], (-1, 2))

        sliding = places(slider.joint for slider in reading.sliders.values())
        self.overlay.points("pins", places(joints), _PIN, size=7)
        self.overlay.points("pivots", places(reading.links["ground"]), _FIXED, marker="square")
        self.overlay.points("sliders", sliding, _SLIDE, marker="diamond")
        self.overlay.labels("names", places(joints), joints)

    def _segments(self, numbers: Iterable[int]) -> list[Floats]:
        lines = {**self._figure.lines, **self._figure.guides} if self._figure else {}
        return [lines[number] for number in numbers if number in lines]

    def _driver_picked(self, index: int) -> None:
        self.change_soon(Driver=self._driver.itemData(index))

    def _item_picked(self, item: Any, _previous: Any) -> None:
        numbers = map(int, item.text(1).split()) if item is not None else ()
        self.overlay.lines("picked", self._segments(numbers), _PICKED, width=5)
