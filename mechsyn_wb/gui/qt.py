"""Qt, whichever one FreeCAD was built with, and the translation of what the user reads."""

import FreeCADGui as Gui
import PySide
from PySide import QtCore, QtGui

from .. import resource

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui.
    QtWidgets = PySide.QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "icon", "icon_path", "tr"]


def tr(text: str) -> str:
    """`text` in the user's language. Pass a literal, and fill in any values afterwards."""
    return QtCore.QCoreApplication.translate("MechSyn", text)


def icon_path(name: str) -> str:
    """The file of one of the workbench's icons."""
    return str(resource("icons") / f"{name}.svg")


def icon(name: str) -> QtGui.QIcon:
    """One of the workbench's icons."""
    return Gui.getIcon(icon_path(name))  # Qt's own SVG plugin is not always installed.
