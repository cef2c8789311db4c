"""What the command line has FreeCAD do. A task's first argument sends it a message."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import FreeCAD as App

from mechsyn import DesignError

from .. import requirements

Send = Callable[[str, Any], None]
Settings = Sequence[tuple[str, str]]


def perform(task: str, arguments: dict[str, Any], send: Send) -> None:
    """Run a task, and send its result or why it failed."""
    tasks: Any = {each.__name__: each for each in (mod_folder, demo, export, export_family)}
    try:
        with requirements.explained():
            send("done", tasks[task](send, **arguments))
    except DesignError as error:
        send("failed", _one_line(error))


def mod_folder(send: Send) -> str:
    if advice := requirements.advice():
        send("say", advice)
    return str(Path(App.getUserAppDataDir()) / "Mod")


def demo(send: Send, folder: str) -> None:
    from ._demo import run

    for line in run(Path(folder)):
        send("say", line)


def export(send: Send, model: str, folder: str, settings: Settings, formats: list[str]) -> None:
    from . import _variants

    for line in _variants.export(Path(model), settings, Path(folder), formats):
        send("say", line)


def export_family(
    send: Send,
    model: str,
    folder: str,
    settings: Settings,
    formats: list[str],
    table: str,
    after: int,
) -> None:
    """Export the rows of `table` that come `after` this one. A bad row spoils no other."""
    from . import _variants

    variants = _variants.family(Path(model), Path(table), settings)
    for count, variant in enumerate(variants, 1):
        if variant.row <= after:
            continue
        send("row", variant.row)
        send("say", f"[{count}/{len(variants)}] {variant.name}")
        try:
            for line in variant.export(Path(model), Path(folder), formats):
                send("say", f"  {line}")
        except DesignError as error:
            send("bad row", _one_line(error))


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split())
