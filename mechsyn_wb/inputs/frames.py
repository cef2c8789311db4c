"""The poses of a spatial task, from placed frames, copies of a body or a spreadsheet."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats

from ..placements import to_matrix
from . import copies, sketches, tables
from .sources import Placed
from .targets import SHEET, arrangement

COLUMNS = (
    tables.X,
    tables.Y,
    tables.Z,
    tables.Column("yaw", "angle", aliases=("alpha", "rz", "요")),
    tables.Column("pitch", "angle", aliases=("beta", "ry", "피치")),
    tables.Column("roll", "angle", aliases=("gamma", "rx", "롤")),
)
"""The rotation is Rz(yaw) Ry(pitch) Rx(roll), as in FreeCAD's Placement dialog."""

_WANTED = "two to seven frames or placed copies of a body, or a spreadsheet of poses"


@dataclass(frozen=True)
class Frames:
    """What the user has asked of a platform.

    Attributes
    ----------
    targets : ndarray, shape (n, 4, 4)
        In the order in which to pass them.
    body : Part.Shape or None
        The solid to carry, in its own coordinates.
    plane : App.Placement or None
        The world's, in which objects are placed. A table has none.
    """

    targets: Floats
    body: Part.Shape | None = None
    plane: App.Placement | None = field(default=None, compare=False)


def read(source: Sequence[Placed], order: Sequence[int]) -> Frames:
    """The task that `source` holds, in the user's order."""
    if not source:
        raise DesignError(f"The frames are missing, or have been deleted. Set Source to {_WANTED}.")
    if len(source) == 1 and source[0].is_a(SHEET):
        rows = tables.read_table(source[0].original, COLUMNS).stack(*(c.name for c in COLUMNS))
        poses = np.array([to_matrix(_placement(row)) for row in rows])
        return Frames(poses[arrangement(order, len(poses))])
    if len(source) == 1:
        flat = " Its lines are for a planar linkage." if source[0].is_a(sketches.SKETCH) else ""
        raise DesignError(f"{source[0].label} is only one frame.{flat} Select {_WANTED}.")
    placed = [source[index] for index in arrangement(order, len(source))]
    for item in placed:
        if not hasattr(item.object, "Placement"):
            raise DesignError(f"{item.label} has no placement. Select {_WANTED}.")
    poses = np.array([to_matrix(item.placement) for item in placed])
    return Frames(poses, copies.shared_solid(placed), App.Placement())


def row_of(placement: App.Placement) -> list[float]:
    """A placement as a row of `COLUMNS`, in millimeters and degrees."""
    return [*placement.Base, *placement.Rotation.getYawPitchRoll()]


def _placement(row: Floats) -> App.Placement:
    return App.Placement(App.Vector(*row[:3]), App.Rotation(*np.degrees(row[3:])))
