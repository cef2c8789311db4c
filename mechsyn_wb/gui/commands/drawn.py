"""The command that makes a linkage from a sketch of it."""

from mechsyn import NoDesignError

from ...inputs.figure import DrawingError
from ..panels.drawn import DrawnPanel
from ..qt import tr
from .base import MakeCommand

COMMANDS = [
    MakeCommand(
        "drawn_linkage",
        tr("Drawn linkage"),
        tr("Select a sketch of a linkage to make it move, with real parts"),
        DrawnPanel,
        example="jansen_leg",
        fixable=(DrawingError, NoDesignError),
    )
]
