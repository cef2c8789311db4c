"""Every command, in the order of the toolbars and the menu."""

import FreeCAD as App
import FreeCADGui as Gui

from .. import dialogs
from ..qt import tr
from ..undo import Steps
from . import (
    analyze,
    cams,
    drawn,
    examples,
    five_bar,
    function,
    gif,
    linkages,
    play,
    spatial,
    step,
    tables,
    workshop,
)
from .base import Command, MakeCommand

_TOOLBARS: dict[str, list[Command]] = {
    tr("Linkages"): [
        *linkages.COMMANDS,
        *function.COMMANDS,
        *drawn.COMMANDS,
        *spatial.COMMANDS,
        *five_bar.COMMANDS,
    ],
    tr("Cams"): [*cams.COMMANDS],
    tr("Motion"): [*play.COMMANDS, *analyze.COMMANDS, *gif.COMMANDS],
    tr("Workshop"): [*tables.COMMANDS, *step.COMMANDS, *workshop.COMMANDS],
}
ALL = [command for commands in _TOOLBARS.values() for command in commands]


def register() -> tuple[dict[str, list[str]], list[str]]:
    """Add the commands to FreeCAD. Returns their identifiers by toolbar, and the examples'."""
    for command in (*ALL, *examples.COMMANDS):
        Gui.addCommand(command.identifier, command)
    toolbars = {title: [c.identifier for c in commands] for title, commands in _TOOLBARS.items()}
    return toolbars, [command.identifier for command in examples.COMMANDS]


def edit(obj: App.DocumentObject) -> None:
    """Open the panel of an existing mechanism."""
    if Gui.Control.activeDialog():
        dialogs.tell(tr("Close the open task panel first."))
        return
    maker = next(c for c in ALL if isinstance(c, MakeCommand) and c.name == obj.Proxy.KIND)
    App.setActiveDocument(obj.Document.Name)
    Gui.Selection.clearSelection()
    with dialogs.reporting():
        steps = Steps(obj.Document, tr("Edit {name}").format(name=obj.Label))
        if not obj.isValid():
            obj.Document.recompute()
        maker.panel(obj, steps)
