"""The Examples menu: each item opens a finished document."""

from ... import examples
from .. import macros, views
from ..qt import icon_path, tr
from .base import Command


class _OpenExample(Command):
    def run(self) -> None:
        views.show(macros.call("examples.build", self.name.removeprefix("example_")))

    def GetResources(self) -> dict[str, str]:
        return super().GetResources() | {"Pixmap": icon_path("example")}


COMMANDS = sorted(
    (
        _OpenExample(f"example_{name}", *map(tr, examples.summary(name)))
        for name in examples.names()
    ),
    key=lambda command: command.text,
)
