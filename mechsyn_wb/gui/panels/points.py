"""Choosing a point of a linkage: a joint, or any place on a link."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mechsyn import planar

from ..fields import quantity_box
from ..qt import QtWidgets, tr


class PointPicker(QtWidgets.QWidget):
    """A list of the moving joints and links, with coordinates for a point on a link."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self._changed = changed
        self._joints: list[str] = []
        self._bodies: list[str] = []
        self._list = QtWidgets.QComboBox(objectName="point")
        self._list.currentIndexChanged.connect(self._picked)
        self._boxes = [quantity_box("mm", self._picked) for _ in "xy"]
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self._list, 0, 0, 1, 2)
        for column, (axis, box) in enumerate(zip("XY", self._boxes)):
            box.setObjectName(f"point{axis}")
            box.setToolTip(tr("The point's {axis} in the sketch, as drawn").format(axis=axis))
            box.setProperty("rawValue", 0.0)
            box.hide()
            grid.addWidget(box, 1, column)

    def offer(self, linkage: planar.Linkage, preferred: Sequence[str]) -> None:
        """List the points of a linkage, and choose the first of `preferred` if they are new."""
        joints = [joint for joint in linkage.joints if joint not in linkage.links["ground"]]
        bodies = [link for link in linkage.links if link != "ground"]
        if (joints, bodies) != (self._joints, self._bodies):
            self._joints, self._bodies = joints, bodies
            self._list.blockSignals(True)
            self._list.clear()
            self._list.addItems([tr("Joint {name}").format(name=name) for name in joints])
            self._list.addItems([tr("A point on {name}").format(name=name) for name in bodies])
            self._list.setCurrentIndex(next((joints.index(j) for j in preferred if j in joints), 0))
            self._list.blockSignals(False)

    def chosen(self) -> tuple[str, Any, str | None]:
        """A name for the point, then a joint and None, or millimeters and a link."""
        index = self._list.currentIndex()
        if index < len(self._joints):
            return self._joints[index], self._joints[index], None
        point = np.array([box.property("rawValue") for box in self._boxes])
        return tr("the point"), point, self._bodies[index - len(self._joints)]

    def _picked(self, _value: Any) -> None:
        if self._bodies:
            for box in self._boxes:
                box.setVisible(self._list.currentIndex() >= len(self._joints))
            self._changed()
