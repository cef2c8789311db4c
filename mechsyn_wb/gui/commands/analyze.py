"""The command that plots forces and motion."""

import FreeCAD as App
import FreeCADGui as Gui

from ...objects.linkage import require_planar
from ..panels.analysis import AnalysisPanel
from ..qt import tr
from ..undo import Steps
from .base import MechanismCommand


def _analyze(obj: App.DocumentObject) -> None:
    require_planar(obj)
    Gui.Selection.clearSelection()
    AnalysisPanel(obj, Steps(obj.Document, tr("Analyze {name}").format(name=obj.Label)))


COMMANDS = [
    MechanismCommand(
        "analyze",
        tr("Analyze"),
        tr("Plot a linkage's torque, pin forces and motion, and size its motor and flywheel"),
        _analyze,
    )
]
