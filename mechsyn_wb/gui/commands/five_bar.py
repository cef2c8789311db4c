"""The command that makes the 5R robot."""

from typing import Any

from mechsyn import DesignError

from .. import selection
from ..panels.five_bar import FiveBarPanel
from ..qt import tr
from .base import Command, MakeCommand


class _FiveBarCommand(MakeCommand):
    """A selected sketch is the tip's path, and the robot does without one."""

    def arguments(self) -> list[Any]:
        if selection.mechanisms():
            return []
        links = [(top, path) if path else top for top, path in selection.links()]
        return [links] if links else []


COMMANDS: list[Command] = [
    _FiveBarCommand(
        "five_bar",
        tr("5R robot"),
        tr("Make a five-bar robot and map its stiffness. A selected sketch is the tip's path"),
        FiveBarPanel,
        fixable=(DesignError,),
    )
]
