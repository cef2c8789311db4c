"""The workbench itself. Nothing else is imported until the user first switches to it."""

import FreeCAD as App
import FreeCADGui as Gui

from .. import requirements, resource


class MechSynWorkbench(Gui.Workbench):
    """Toolbars and a menu of the commands."""

    MenuText = "MechSyn"
    ToolTip = "Design linkages and cams from a sketch of the motion"
    Icon = str(resource("icons") / "mechsyn.svg")

    def Initialize(self) -> None:
        from .qt import tr

        Gui.addLanguagePath(str(resource("translations")))
        Gui.updateLocale()
        advice = requirements.advice()
        if advice:
            App.Console.PrintWarning(f"{advice}\n")
        if "numpy" in requirements.missing():
            return
        from . import commands

        toolbars, examples = commands.register()
        for title, names in toolbars.items():
            self.appendToolbar(title, names)
            self.appendMenu("MechSyn", [*names, "Separator"])
        self.appendMenu(["MechSyn", tr("Examples")], examples)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Add the workbench to FreeCAD, unless another way of installing already has."""
    if MechSynWorkbench.__name__ not in Gui.listWorkbenches():
        Gui.addWorkbench(MechSynWorkbench())
