"""Run by FreeCAD for `scripts/demo --gui`: shows the workbench with the example playing."""

import FreeCADGui as Gui
from PySide import QtCore


def open_example() -> None:
    Gui.activateWorkbench("MechSynWorkbench")
    for tree in Gui.getMainWindow().findChildren(QtCore.QObject, "Combo View"):
        tree.show()  # With new settings, 0.20 starts without it.
    Gui.runCommand("MechSyn_ExampleGuidedLift")
    Gui.runCommand("MechSyn_Play")


QtCore.QTimer.singleShot(500, open_example)  # After FreeCAD has loaded its own first workbench.
