"""The command that makes a function generator."""

from dataclasses import dataclass
from typing import Any

from ..panels.function import FunctionPanel
from ..qt import tr
from .base import MakeCommand


@dataclass
class _FunctionCommand(MakeCommand):
    def arguments(self) -> list[Any]:
        """With no table selected there is no need to ask: the panel opens on a formula."""
        return super().arguments() or []


COMMANDS = [
    _FunctionCommand(
        "function_linkage",
        tr("Follow a function"),
        tr("Find a four-bar whose output angle follows a formula, or the selected spreadsheet"),
        FunctionPanel,
        example="logarithm",
    )
]
