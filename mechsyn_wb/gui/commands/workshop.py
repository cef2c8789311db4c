"""The commands that hand a mechanism to the workshop."""

from pathlib import Path

import FreeCAD as App

from ...objects.mechanism import require_built
from .. import dialogs, macros
from ..qt import tr
from ..undo import one_step
from .base import MechanismCommand


def _flat_parts(obj: App.DocumentObject) -> None:
    require_built(obj)
    path, _ = dialogs.save_file(obj, tr("Export flat parts"), "DXF (*.dxf)", "SVG (*.svg)")
    writer = "export.svg" if Path(path).suffix.lower() == ".svg" else "export.dxf"
    dialogs.announce(macros.call(writer, obj, path))


def _parts_sheet(obj: App.DocumentObject) -> None:
    with one_step(obj.Document, tr("Parts list")):
        sheet = macros.call("export.parts_sheet", obj)
    sheet.ViewObject.doubleClicked()


def _parts_file(obj: App.DocumentObject) -> None:
    require_built(obj)
    path, _ = dialogs.save_file(obj, tr("Export parts list"), "CSV (*.csv)")
    dialogs.announce(macros.call("export.parts_list", obj, path))


def _assembly(obj: App.DocumentObject) -> None:
    with one_step(obj.Document, tr("Make Assembly")):
        macros.call("export.assembly", obj)
        macros.assign(obj, "Visibility", False)


COMMANDS = [
    MechanismCommand(
        "export_flat",
        tr("Export DXF or SVG…"),
        tr("Save every flat part at true scale, laid out for cutting"),
        _flat_parts,
        beside_panel=True,
    ),
    MechanismCommand(
        "parts_list",
        tr("Parts list"),
        tr("Add a Spreadsheet of the parts, with their quantities and sizes"),
        _parts_sheet,
    ),
    MechanismCommand(
        "export_parts_list",
        tr("Export parts list…"),
        tr("Save the parts, with their quantities and sizes, as CSV"),
        _parts_file,
        beside_panel=True,
    ),
    MechanismCommand(
        "assembly",
        tr("Make Assembly"),
        tr("Copy the mechanism into a native Assembly with real joints (FreeCAD 1.0 or later)"),
        _assembly,
    ),
]
