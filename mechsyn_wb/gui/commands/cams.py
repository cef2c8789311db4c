"""The commands that make cams, and the one that exports their points."""

import FreeCAD as App

from ...objects.mechanism import require_built
from .. import dialogs, macros
from ..panels.cams import CamPanel
from ..qt import tr
from .base import Command, MakeCommand, MechanismCommand


def _points(obj: App.DocumentObject) -> None:
    require_built(obj)
    if not hasattr(obj, "Cams"):
        dialogs.tell(tr('"{name}" has no cam. Select a cam mechanism.').format(name=obj.Label))
        return
    path, _ = dialogs.save_file(obj, tr("Export cam points"), "CSV (*.csv)")
    dialogs.announce(macros.call("export.cam_points", obj, path))


COMMANDS: list[Command] = [
    MakeCommand(
        "globoid_cam",
        tr("Globoid cam"),
        tr("Make an hourglass cam that swings an arm"),
        CamPanel,
    ),
    MakeCommand(
        "indexing_cam",
        tr("Indexing cam"),
        tr("Make a roller-gear drive that turns a turret one stop at a time"),
        CamPanel,
    ),
    MakeCommand(
        "barrel_cam",
        tr("Barrel cam"),
        tr("Make a grooved cylinder that moves a slide or an arm along its shaft"),
        CamPanel,
    ),
    MakeCommand(
        "disc_cam",
        tr("Disc cam"),
        tr("Make an open, grooved or conjugate plate cam"),
        CamPanel,
    ),
    MakeCommand(
        "path_cams",
        tr("Path cams"),
        tr("Make two cams whose slides carry a tool around the closed path in the selected sketch"),
        CamPanel,
        example="pick_and_place",
    ),
    MechanismCommand(
        "export_points",
        tr("Export cam points…"),
        tr("Save a cam's flank and pitch points as CSV"),
        _points,
        beside_panel=True,
    ),
]
