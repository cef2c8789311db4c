"""The command that saves an animation."""

from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from mechsyn import Canceled

from ...export._gif import BACKGROUNDS, SECONDS, SIZES
from ...objects.mechanism import require_built
from .. import dialogs, macros
from ..qt import QtWidgets, tr
from .base import MechanismCommand


def _save(obj: App.DocumentObject) -> None:
    require_built(obj)
    settings = _ask_settings()
    path, _ = dialogs.save_file(obj, tr("Save animation"), "GIF (*.gif)")
    dialogs.announce(macros.call("export.gif", obj, path, **settings))


def _ask_settings() -> dict[str, Any]:
    dialog = QtWidgets.QDialog(Gui.getMainWindow(), windowTitle=tr("Save animation"))
    size = QtWidgets.QSpinBox(objectName="size", suffix=" px", singleStep=40)
    size.setRange(*SIZES)
    size.setValue(640)
    seconds = QtWidgets.QDoubleSpinBox(objectName="seconds", suffix=" s", decimals=1)
    seconds.setRange(*SECONDS)
    seconds.setValue(4)
    background = QtWidgets.QComboBox(objectName="background")
    background.addItems([tr("White"), tr("Black"), tr("As in the view")])
    fit = QtWidgets.QCheckBox(tr("Frame the whole motion"), objectName="fit", checked=True)
    fit.setToolTip(tr("Otherwise the picture shows just what the view shows now"))
    box = QtWidgets.QDialogButtonBox
    buttons = box(box.Ok | box.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form = QtWidgets.QFormLayout(dialog)
    form.addRow(tr("Longer side"), size)
    form.addRow(tr("Time of one cycle"), seconds)
    form.addRow(tr("Background"), background)
    form.addRow(fit)
    form.addRow(buttons)
    if not dialogs.run(dialog):
        raise Canceled
    return {
        "size": size.value(),
        "seconds": seconds.value(),
        "background": BACKGROUNDS[background.currentIndex()],
        "fit": fit.isChecked(),
    }


COMMANDS = [
    MechanismCommand(
        "export_gif",
        tr("Save animation…"),
        tr("Save one cycle of the motion as a GIF"),
        _save,
        beside_panel=True,
    )
]
