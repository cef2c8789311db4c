"""The commands that export STEP."""

from pathlib import Path

import FreeCAD as App

from ...export._files import file_stems
from ...objects.mechanism import require_built
from .. import dialogs, macros
from ..qt import tr
from .base import MechanismCommand


def _assembly(obj: App.DocumentObject) -> None:
    require_built(obj)
    path, _ = dialogs.save_file(obj, tr("Export STEP"), "STEP (*.step *.stp)")
    dialogs.announce(macros.call("export.step", obj, path))


def _parts(obj: App.DocumentObject) -> None:
    require_built(obj)
    folder = Path(dialogs.choose_folder(obj, tr("Export a STEP file for each part")))
    stems = file_stems(part.Label for part in obj.Parts)
    taken = sum((folder / f"{stem}.step").exists() for stem in stems)
    question = tr("{count} of these files exist already. Replace them?").format(count=taken)
    if not taken or dialogs.confirm(question):
        dialogs.announce(macros.call("export.step", obj, folder, per_part=True))


COMMANDS = [
    MechanismCommand(
        "export_step",
        tr("Export STEP…"),
        tr("Save the mechanism as one STEP assembly with named parts"),
        _assembly,
        beside_panel=True,
    ),
    MechanismCommand(
        "export_step_parts",
        tr("Export STEP parts…"),
        tr("Save each part as a STEP file of its own"),
        _parts,
        beside_panel=True,
    ),
]
