"""The panel of the 5R robot: its map, a tip to drag, and the sizing of its links."""

from collections.abc import Callable
from functools import partial

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats

from ...export._stiffness import draw_comparison
from ...inputs.sources import container_placement
from ...objects.five_bar import TORQUES
from ...objects.five_bar_model import FiveBarModel
from ...objects.mechanism import require_built
from ...objects.model import in_space
from .. import dialogs, macros
from ..drag import Dragger
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..plot import Plot
from ..qt import QtWidgets, tr
from ..stiffness_view import StiffnessView

_HANDLE = "#ffffff"
_UNITS = {
    "LoadX": "N",
    "LoadY": "N",
    "Modulus": "GPa",
    "JointStiffness": "N·m/rad",
    **dict.fromkeys(TORQUES, "N·m"),
}


class FiveBarPanel(MechanismPanel):
    def build(self) -> None:
        self.view = StiffnessView(self.obj)
        self._handle = Overlay(self.obj, aid=True)
        self._resting: FiveBarModel | None = None
        self._dragger = Dragger(self.obj)
        self._dragger.grabbed.connect(self._grab)
        self._dragger.moved.connect(self._drag)
        self._dragger.released.connect(self._drop)
        self._dragger.canceled.connect(self._let_go)
        self.animator.moved.connect(self._show_tip)
        self._reading = QtWidgets.QLabel(objectName="reading", wordWrap=True)
        self._sized = QtWidgets.QLabel(objectName="sized", wordWrap=True)
        self.add_box(
            tr("Stiffness"),
            self.form_of("MapIndex", "MapMatrix", "Redundant", "LoadX", "LoadY"),
            self._reading,
            _button("compare", tr("Compare two and four actuators…"), self._compare),
            _button("saveMap", tr("Export the map as CSV…"), self._save_map),
        )
        sizes = ("Proximal", "Distal", "HalfBase", "Section", "Width", "Thickness", "Diameter")
        self.add_box(tr("Links"), self.form_of(*sizes, "Wall", "Material", "Modulus"))
        self.add_box(tr("Actuators"), self.form_of("JointStiffness", "BalanceTorques", *TORQUES))
        self.add_box(tr("Path"), self.form_of("Source", "TipX", "TipY"))
        self.add_box(
            tr("Sizing"),
            self.form_of("WorkArea", "SingularityMargin"),
            _button("size", tr("Find the stiffest lengths"), self._size),
            self._sized,
        )
        for name, unit in _UNITS.items():
            label = self.fields[name].label
            label.setText(f"{label.text()} ({unit})")
        self.fields["Redundant"].label.setText(tr("Four actuators"))
        self.fields["Source"].label.setText(tr("Path"))

    def refresh(self) -> None:
        super().refresh()
        obj = self.obj
        in_use = {
            ("Width", "Thickness"): obj.Section == "Bar",
            ("Diameter",): obj.Section != "Bar",
            ("Wall",): obj.Section == "Tube",
            TORQUES[:2]: not obj.BalanceTorques,
            TORQUES[2:]: obj.Redundant,
            ("TipX", "TipY"): not obj.Source,
        }
        for names, used in in_use.items():
            for name in names:
                self.fields[name].set_visible(used)
        self._sized.hide()
        self.view.refresh()
        self._show_tip(self.animator.value)

    def cleanup(self) -> None:
        self.animator.moved.disconnect(self._show_tip)
        self._dragger.close()
        self._handle.close()
        self.view.close()

    def _show_tip(self, progress: float) -> None:
        model = self.animator.model
        if not isinstance(model, FiveBarModel):
            self._dragger.handles = {}
            self._handle.remove("tip")
            self._reading.clear()
            return
        tip = model.tip(progress)
        plane = container_placement(self.obj).multiply(self.obj.Placement)
        self._handle.place(plane)
        self._handle.points("tip", in_space(tip, model.tip_height), _HANDLE)
        lift = App.Placement(App.Vector(0, 0, model.tip_height), App.Rotation())
        self._dragger.placement, self._dragger.handles = plane.multiply(lift), {"tip": tip}
        self._reading.setText(_described(model, tip))

    def _grab(self, _name: str) -> None:
        self.animator.pause()
        if isinstance(self.animator.model, FiveBarModel):
            self._resting = self.animator.model

    def _drag(self, _name: str, point: Floats) -> None:
        """The tip follows the mouse as far as it can get, and waits there."""
        held = self.animator.model
        if self._resting is None or not isinstance(held, FiveBarModel):
            return
        way = [held.tip(self.animator.value), point]
        try:
            held.analysis.robot.check_path(way, redundant=held.analysis.redundant)
        except DesignError:
            return
        self.animator.model = self._resting.held_at(point)
        self.animator.seek(self.animator.value)

    def _drop(self, name: str, _point: Floats) -> None:
        held, resting = self.animator.model, self._resting
        if resting is None or not isinstance(held, FiveBarModel):
            return
        tip = held.tip(self.animator.value)
        self._let_go(name)
        self.animator.stop()
        with self.step(tr("Move the tip")):
            if self.obj.Source:
                self.change(Progress=resting.nearest(tip))
            else:
                self.change(TipX=float(tip[0]), TipY=float(tip[1]), Progress=0.0)

    def _let_go(self, _name: str) -> None:
        if self._resting is not None:
            self.animator.model, self._resting = self._resting, None
            self.animator.seek(self.animator.value)

    def _size(self) -> None:
        with self.step(tr("Size the links")):
            best = macros.call("make.size_five_bar", self.obj)
        text = tr("The worst stiffness in the area is {stiffness:.4g} N/mm, at ({x:.1f}, {y:.1f}).")
        x, y = best.worst_point
        self._sized.setText(text.format(stiffness=best.worst_stiffness, x=x, y=y))
        self._sized.show()

    def _save_map(self) -> None:
        self.flush()
        require_built(self.obj)
        path, _ = dialogs.save_file(self.obj, tr("Export the map"), "CSV (*.csv)")
        dialogs.announce(macros.call("export.stiffness_map", self.obj, path))

    def _compare(self) -> None:
        self.flush()
        obj = self.obj
        require_built(obj)
        shown = {
            "analysis": obj.Proxy.analysis(obj),
            "index": obj.MapIndex,
            "matrix": obj.MapMatrix,
        }
        dialog = QtWidgets.QDialog(Gui.getMainWindow(), objectName="comparison")
        dialog.setWindowTitle(tr("Two and four actuators"))
        buttons = QtWidgets.QDialogButtonBox(
            QtWidgets.QDialogButtonBox.Save | QtWidgets.QDialogButtonBox.Close
        )
        buttons.accepted.connect(dialog.accept)
        buttons.rejected.connect(dialog.reject)
        column = QtWidgets.QVBoxLayout(dialog)
        column.addWidget(Plot(partial(draw_comparison, **shown)))
        column.addWidget(buttons)
        dialog.resize(980, 470)
        if dialogs.run(dialog):
            kinds = "PNG (*.png)", "SVG (*.svg)", "PDF (*.pdf)"
            path, _ = dialogs.save_file(obj, tr("Save the figure"), *kinds)
            dialogs.announce(macros.call("export.stiffness_figure", obj, path))


def _button(name: str, text: str, action: Callable[[], None]) -> QtWidgets.QPushButton:
    def clicked() -> None:
        with dialogs.reporting():
            action()

    button = QtWidgets.QPushButton(text, objectName=name)
    button.clicked.connect(clicked)
    return button


def _described(model: FiveBarModel, tip: Floats) -> str:
    analysis = model.analysis
    stiffness = analysis.at(tip)
    lines = [tr("Tip at ({x:.1f}, {y:.1f}) mm").format(x=tip[0], y=tip[1])]
    if stiffness.stable:
        names = ("Weakest", "Strongest", "WeakestDirection", "Isotropy", "Deflection")
        values = [float(analysis.read(stiffness, name, model.matrix)) for name in names]
        text = tr(
            "Stiffness {0:.4g} to {1:.4g} N/mm, weakest at {2:.0f}°\n"
            "Isotropy {3:.2f}, deflection {4:.3g} mm"
        )
        lines.append(text.format(*values))
    else:
        lines.append(tr("Unstable: the tip gives way with no load"))
    if analysis.balanced and (torques := analysis.applied(tip)) is not None:
        text = tr("Base torques {0:.4g} and {1:.4g} N·m")
        lines.append(text.format(*np.divide(torques, 1000)))
    return "\n".join(lines)
