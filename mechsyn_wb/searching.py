"""Running a search that may take long. In a window it gets a thread, progress and Cancel."""

from collections.abc import Callable
from typing import Any, TypeVar

import FreeCAD as App

from mechsyn.errors import Progress

Result = TypeVar("Result")


def search(
    work: Callable[[Progress | None], Result], preview: Callable[[Any], Any] | None = None
) -> Result:
    """The result of ``work(progress)``, which runs core code only. Raises `Canceled` on Cancel.

    `preview` turns the best design so far into a list of curves, each (n, 2), to show meanwhile.
    """
    if not App.GuiUp:
        return work(None)
    from .gui.progress import run_with_progress

    return run_with_progress(work, preview)
