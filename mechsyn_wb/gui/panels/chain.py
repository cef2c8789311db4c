"""The panel of a chain-driven six-bar, which adds the timing of each point."""

import numpy as np

from ...objects.design_model import DesignModel
from ..fields import quantity_box
from ..qt import QtWidgets, tr
from .linkage import LinkagePanel

_MOST_POINTS = 5


class ChainPanel(LinkagePanel):
    """A row for each point, with the crank's angle there and, if the user wants, the coupler's."""

    TASK_FIELDS = ("Ratio", "MinTransmissionAngle", "MaxSize")

    def task_widgets(self) -> list[QtWidgets.QWidget]:
        self._showing = False
        self._prescribed = QtWidgets.QCheckBox(tr("Coupler angle"), objectName="prescribed")
        self._prescribed.toggled.connect(self._prescribe)
        self._boxes: dict[str, list[QtWidgets.QWidget]] = {"CrankAngles": [], "CouplerAngles": []}
        timing = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(timing)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(QtWidgets.QLabel(tr("Crank angle")), 0, 0)
        grid.addWidget(self._prescribed, 0, 1)
        for column, (name, boxes) in enumerate(self._boxes.items()):
            for row in range(_MOST_POINTS):

                def edited(value: float, name: str = name, row: int = row) -> None:
                    self._edit(name, row, value)

                boxes.append(quantity_box("deg", edited))
                boxes[row].setObjectName(f"{name}{row + 1}")
                grid.addWidget(boxes[row], row + 1, column)
        return [*super().task_widgets(), timing]

    def refresh(self) -> None:
        super().refresh()
        count = len(self.task.targets) if self.task else 0
        timing = self.task.more if self.task else {}
        self._angles = {
            name: [*np.degrees(timing.get(key, [])).tolist(), *[0.0] * count][:count]
            for name, key in zip(self._boxes, ("crank_angles", "coupler_angles"))
        }
        self._showing = True
        self._prescribed.setChecked("coupler_angles" in timing)
        for name, boxes in self._boxes.items():
            for row, box in enumerate(boxes):
                box.setVisible(row < count)
                box.setEnabled(name == "CrankAngles" or self._prescribed.isChecked())
                box.setProperty("rawValue", self._angles[name][row] if row < count else 0.0)
        self._showing = False

    def _edit(self, name: str, row: int, value: float) -> None:
        if not self._showing:
            self._angles[name][row] = value
            self.change_soon(**{name: self._angles[name]})

    def _prescribe(self, prescribed: bool) -> None:
        """Start from the angles that the coupler has now, so that the design stays as it is."""
        if self._showing:
            return
        angles, model = self._angles["CouplerAngles"], self.animator.model
        if isinstance(model, DesignModel):
            motion = model.linkage.simulate(model.solution.driver_angles)
            angles = np.degrees(motion.rotation("coupler")).tolist()
        self.change_soon(CouplerAngles=angles if prescribed else [])
