"""The command that makes a 5-SS platform."""

from ..panels.spatial import SpatialPanel
from ..qt import tr
from .base import MakeCommand

COMMANDS = [
    MakeCommand(
        "spatial_linkage",
        tr("Guide through frames in space"),
        tr("Find a platform on five ball-ended rods for up to seven frames, or copies of a body"),
        SpatialPanel,
        example="seven_frames",
    )
]
