"""Running what a command does as Python source, so that FreeCAD's macro recorder sees it."""

import sys
from pathlib import Path
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui


def call(function: str, *arguments: Any, **keywords: Any) -> Any:
    """The result of a function of the workbench, named as in ``"make.disc_cam"``."""
    listed = [source(item) for item in arguments]
    listed += [f"{name}={source(item)}" for name, item in keywords.items()]
    Gui.doCommand(f"from mechsyn_wb import {function.partition('.')[0]}")
    Gui.doCommand(f"result = {function}({', '.join(listed)})")
    return vars(sys.modules["__main__"])["result"]


def assign(obj: App.DocumentObject, name: str, value: Any) -> None:
    """Set a property."""
    Gui.doCommand(f"{source(obj)}.{name} = {source(value)}")


def source(value: Any) -> str:
    """Python source for a property's value or a function's argument."""
    if isinstance(value, App.DocumentObject):
        return f"App.ActiveDocument.getObject({value.Name!r})"
    if isinstance(value, App.Document):
        return "App.ActiveDocument"
    if isinstance(value, App.Units.Quantity):
        return repr(value.Value)
    if isinstance(value, App.Vector):
        return f"App.Vector{tuple(value)!r}"
    if isinstance(value, App.Placement):
        return f"App.Placement({source(value.Base)}, App.Rotation{value.Rotation.Q!r})"
    if isinstance(value, list):
        return f"[{', '.join(map(source, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(source, value))}{',' * (len(value) == 1)})"
    return ascii(str(value) if isinstance(value, Path) else value)
