"""The panel of every cam: its program as a table, its plots, and its sizes."""

import math
from typing import Any

from mechsyn import DesignError

from ...inputs.cam_motion import Motion
from ...objects.cams import base
from ...objects.cams.curves import Curves, curves
from ..fields import has_editor
from ..panel import MechanismPanel
from ..plot import Plot
from ..qt import QtWidgets, tr
from . import cam_plots
from .cam_table import ProgramTable


class CamPanel(MechanismPanel):
    """The plots follow an edit at once, and are there for a design that cannot be built too."""

    def build(self) -> None:
        self._curves: list[Curves] = []
        self._plotted: object = None
        self._table = ProgramTable(self._program_edited) if hasattr(self.obj, "Laws") else None
        self._figures = QtWidgets.QLabel(objectName="figures", wordWrap=True)
        self.plot = Plot(self._draw, height=270)
        self.plot.clicked.connect(self._seek)
        self.animator.moved.connect(self._follow)
        fields = self._form("Program")
        above, below = ([fields], []) if self._table is None else ([self._table], [fields])
        self.add_box(tr("Program"), *above, self.plot, self._figures, *below)
        self.add_box(tr("Cam"), self._form("Cam"))
        self.add_box(tr("Follower"), self._form("Follower"))
        self.add_box(tr("Machining"), self._form("Machining"))

    def refresh(self) -> None:
        super().refresh()
        self._replot()
        self._follow(self.animator.value)
        for name, shown in _relevance(self.obj).items():
            if name in self.fields:
                self.fields[name].set_visible(shown)
        text = tr("Pressure angle up to {angle:.1f}°. Flanks within {miss:.5f} mm of the envelope.")
        angle, miss = self.obj.MaxPressureAngle.Value, self.obj.FlankDeviation.Value
        self._figures.setText(text.format(angle=angle, miss=miss) if self.obj.isValid() else "")
        if self._table is not None and "Laws" not in self._pending:
            self._show_program(self._table)

    def preview(self) -> None:
        self._replot()
        self.plot.repaint()

    def cleanup(self) -> None:
        self.animator.moved.disconnect(self._follow)

    def _form(self, group: str) -> QtWidgets.QWidget:
        items = filter(has_editor, self.obj.Proxy.PROPERTIES)
        return self.form_of(*(item.name for item in items if item.group == group))

    def _show_program(self, table: ProgramTable) -> None:
        obj = self.obj
        try:
            motion = base.motion_of(obj, obj.Proxy.read(obj))
        except DesignError:  # The message is on show. These are the rows to put right.
            rows = min(len(obj.Angles), len(obj.Lifts))
            laws = (*obj.Laws, *["Dwell"] * rows)[:rows] if obj.Laws else ()
            motion = Motion(laws, tuple(obj.Angles[:rows]), tuple(obj.Lifts[:rows]))
        table.show_motion(motion, swinging=base.is_swinging(obj))
        table.setEnabled(not obj.Table)

    def _program_edited(self, motion: Motion) -> None:
        """The table showed the rows with Law and Stroke applied, so those are spent."""
        stroke = "Swing" if base.is_swinging(self.obj) else "Stroke"
        self.change_soon(**motion.properties(), **{"Law": base.AS_IN_TABLE, stroke: 0})

    def _replot(self) -> None:
        try:
            model = self.obj.Proxy.model(self.obj)
            found = self._curves if model is self._plotted else curves(model)
        except DesignError:
            model, found = None, []
        if model is not self._plotted:
            self._plotted, self._curves = model, found
            self.plot.redraw()

    def _draw(self, figure: Any) -> None:
        limit = math.degrees(getattr(self._plotted, "pressure_limit", 0.0))
        cam_plots.draw(figure, self._curves, limit)

    def _follow(self, angle: float) -> None:
        self.plot.set_cursor(math.degrees(angle) % 360)

    def _seek(self, _axes: Any, angle: float, _value: float) -> None:
        self.animator.pause()
        self.animator.seek(math.radians(angle))


def _relevance(obj: Any) -> dict[str, bool]:
    """Whether each field that depends on another has any effect."""
    swinging, flat = base.is_swinging(obj), getattr(obj, "Tip", "") == "Flat"
    return {
        "Stroke": not swinging,
        "Offset": flat or not swinging,
        "BlankShift": bool(obj.Blank),
        **dict.fromkeys(("Swing", "ArmLength", "CenterDistance"), swinging),
        **dict.fromkeys(("RollerRadius", "RollerTaper", "RollerCrown"), not flat),
        **dict.fromkeys(("KeywayWidth", "KeywayDepth"), obj.Keyway),
    }
