"""Run by FreeCAD for `scripts/demo --gui`: shows the workbench with the example playing."""

import FreeCADGui as Gui
from PySide import QtCore


def open_example() -> None:
    Gui.activateWorkbench("MechSynWorkbench")
    Gui.runCommand("MechSyn_ExampleGuidedLift")
    Gui.runCommand("MechSyn_Play")


QtCore.QTimer.singleShot(500, open_example)  # After FreeCAD has loaded its own first workbench.
