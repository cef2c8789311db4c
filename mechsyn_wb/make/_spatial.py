"""The factory of the 5-SS platform."""

from typing import Any

import FreeCAD as App

from mechsyn.spatial._poses import checked_poses

from ..inputs.frames import COLUMNS, row_of
from ..objects.spatial import SpatialLinkage
from ..placements import to_placement
from ._create import create
from ._sheets import with_source


def spatial_linkage(
    frames: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A platform on five ball-ended rods that carries a part through two to seven frames.

    `frames` is a list of objects with a Placement, such as datum frames or copies of a body. It
    may also be a list of placements or of 4x4 matrices, or a table with the columns x, y, z, yaw,
    pitch and roll: a Spreadsheet, a CSV file, pasted text or rows.
    """
    given = with_source(_rows(frames), COLUMNS, "Frames", properties)
    return create(SpatialLinkage, "SpatialLinkage", doc, *given)


def _rows(frames: Any) -> Any:
    """Placements and matrices as the rows of a table; anything else as it is."""
    frames = frames.tolist() if hasattr(frames, "tolist") else frames
    if not isinstance(frames, list | tuple) or not frames:
        return frames
    if all(isinstance(frame, App.Placement) for frame in frames):
        return [row_of(frame) for frame in frames]
    if all(_is_matrix(frame) for frame in frames):
        return [row_of(to_placement(pose)) for pose in checked_poses(frames)]
    return frames


def _is_matrix(frame: Any) -> bool:
    rows = frame.tolist() if hasattr(frame, "tolist") else frame
    return isinstance(rows, list | tuple) and all(isinstance(row, list | tuple) for row in rows)
