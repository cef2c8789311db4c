"""The 5R robot's stiffness map in the 3D view, with its singular curves and its legend."""

import FreeCAD as App
import numpy as np

from mechsyn import DesignError

from ..export._stiffness import PARALLEL, SERIAL, UNSTABLE
from ..inputs.sources import container_placement
from ..objects.stiffness import Analysis, color_scale
from .legend import VIRIDIS, rgb
from .overlay import Key, Legend, Overlay, Ramp
from .qt import tr

_AREA = "#f8f9fa"
# A perceptually uniform scale whose ends meet, for directions.
_TWILIGHT = (
    "#e2d9e2", "#95b5c7", "#6276ba", "#592a8f", "#2f1436",
    "#741e4f", "#b25652", "#cca389", "#e2d9e2",
)  # fmt: skip


class StiffnessView:
    """Paints under the links. It also paints while a bad path keeps the robot from building."""

    def __init__(self, obj: App.DocumentObject) -> None:
        self._obj = obj
        self._shown: tuple[Analysis, str, str] | None = None
        self.overlay = Overlay(obj, floor=True)
        self._above = Overlay(obj)

    def refresh(self) -> None:
        obj = self._obj
        for overlay in (self.overlay, self._above):
            overlay.place(container_placement(obj).multiply(obj.Placement))
        try:
            wanted = obj.Proxy.analysis(obj), obj.MapIndex, obj.MapMatrix
            areas = obj.Proxy.work_area(obj)
        except DesignError:  # The panel says why.
            self._shown = None
            for overlay in (self.overlay, self._above):
                overlay.remove(*overlay.names)
            return
        rings = [np.concatenate([area, area[:1]]) for area in areas]
        self._above.lines("work area", rings, _AREA, dashed=True)
        if wanted != self._shown:
            self._shown = wanted
            self._paint(*wanted)

    def close(self) -> None:
        self.overlay.close()
        self._above.close()

    def _paint(self, analysis: Analysis, index: str, matrix: str) -> None:
        shown = analysis.map(index, matrix)
        ramp = Ramp(*color_scale([shown]), colors=_TWILIGHT if shown.index.cyclic else VIRIDIS)
        pixels = ramp.paint(shown.values, opacity=1.0)
        pixels[shown.unstable] = (*rgb(UNSTABLE), 255)
        self.overlay.image("map", pixels, analysis.robot.bounds)
        curves = analysis.robot.singular_curves()
        self.overlay.lines("serial", curves.serial, SERIAL)
        self.overlay.lines("parallel", curves.parallel, PARALLEL)
        keys = [Key(tr("Leg straight or folded"), SERIAL, "line")]
        if curves.parallel:
            keys.append(Key(tr("Distal links in line"), PARALLEL, "line"))
        if shown.unstable.any():
            keys.append(Key(tr("Unstable"), UNSTABLE))
        self._above.legend(Legend(f"{matrix}: {shown.index.heading}", ramp, keys))
