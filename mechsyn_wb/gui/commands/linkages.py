"""The commands that find a linkage for poses or points."""

from ..panels.chain import ChainPanel
from ..panels.guided import GuidedPanel
from ..panels.path import PathPanel
from ..qt import tr
from .base import MakeCommand

COMMANDS = [
    MakeCommand(
        "guided_linkage",
        tr("Guide through poses"),
        tr("Find a linkage for the poses that a sketch's lines, or copies of a body, show"),
        GuidedPanel,
        example="guided_lift",
    ),
    MakeCommand(
        "path_linkage",
        tr("Trace points or a path"),
        tr("Find a linkage with a point that passes through a sketch's points or along its curve"),
        PathPanel,
        example="five_points",
    ),
    MakeCommand(
        "chain_linkage",
        tr("Chain-driven six-bar"),
        tr("Find a six-bar that passes a sketch's points at given angles of the motor"),
        ChainPanel,
        example="rice_planter",
    ),
]
