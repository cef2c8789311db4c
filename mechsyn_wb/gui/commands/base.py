"""The kinds of command: one that makes a mechanism, and one that acts on the selected one."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from mechsyn import Canceled, DesignError, NoDesignError

from ...objects.mechanism import SearchCanceled
from .. import dialogs, macros, selection, views
from ..panel import MechanismPanel
from ..qt import icon_path, tr
from ..undo import Steps


@dataclass
class Command:
    """A menu item and toolbar button. `name`, such as "disc_cam", is also that of its icon."""

    name: str
    text: str
    tip: str

    @property
    def identifier(self) -> str:
        """What FreeCAD knows the command by, such as "MechSyn_DiscCam"."""
        return "MechSyn_" + self.name.title().replace("_", "")

    def run(self) -> None:
        """Do it. A `DesignError` is shown as a message."""
        raise NotImplementedError

    def GetResources(self) -> dict[str, str]:
        return {
            "MenuText": self.text,
            "ToolTip": self.tip,
            "Pixmap": icon_path(self.name),
            "CmdType": "ForEdit",  # `IsActive` alone decides what may run beside a panel.
        }

    def IsActive(self) -> bool:
        return not Gui.Control.activeDialog()

    def Activated(self) -> None:
        with dialogs.reporting():
            self.run()


@dataclass
class MechanismCommand(Command):
    """Calls `action` with the selected mechanism, or with the document's only one.

    Attributes
    ----------
    beside_panel : bool
        Whether it may run while a task panel is open.
    """

    action: Callable[[App.DocumentObject], None]
    _: KW_ONLY
    beside_panel: bool = False

    def run(self) -> None:
        panel = MechanismPanel.current
        if panel is not None:
            panel.flush()
        self.action(selection.mechanism() if panel is None else panel.obj)

    def IsActive(self) -> bool:
        return (self.beside_panel or super().IsActive()) and bool(selection.in_document())


@dataclass
class MakeCommand(Command):
    """Calls the factory ``make.<name>``, and opens the panel on the result.

    Attributes
    ----------
    example : str or None
        For a factory that takes the selection: the example to offer when nothing is selected.
    fixable : tuple of types
        The failures that the user can put right in the panel. Any other ends the command.
    """

    panel: type[MechanismPanel] = MechanismPanel
    _: KW_ONLY
    example: str | None = None
    fixable: tuple[type[DesignError], ...] = (NoDesignError,)

    def run(self) -> None:
        arguments = self.arguments()
        if arguments is None and not dialogs.confirm(
            tr("Nothing is selected. {tip}.\n\nStart from the example?").format(tip=self.tip)
        ):
            return
        if App.ActiveDocument is None:
            Gui.doCommand("App.newDocument()")
        steps = Steps(App.ActiveDocument, self.text)
        try:
            obj = self._make(arguments)
        except BaseException:
            steps.discard()
            raise
        Gui.Selection.clearSelection()
        self.panel(obj, steps)
        views.show(obj, turn=not arguments)

    def arguments(self) -> list[Any] | None:
        """What to pass to the factory, or None to offer the example."""
        if self.example is None:
            return []
        links = [(top, path) if path else top for top, path in selection.links()]
        return [links[0] if len(links) == 1 else links] if links else None

    def _make(self, arguments: list[Any] | None) -> App.DocumentObject:
        if arguments is None:
            return macros.call("examples.build", self.example, doc=App.ActiveDocument)
        obj = macros.call(f"make.{self.name}", *arguments, strict=False)
        failure = obj.Proxy.failure
        if isinstance(failure, SearchCanceled):
            raise Canceled
        if failure is not None and not isinstance(failure, self.fixable):
            raise failure
        return obj
