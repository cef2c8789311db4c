"""The factories of linkages that are found for poses or points."""

from typing import Any

import FreeCAD as App

from ..inputs.tables import ANGLE, X, Y
from ..objects import chain, path
from ..objects.guided import GuidedLinkage
from ._create import create
from ._sheets import with_source


def guided_linkage(
    sketch: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A linkage that carries a part through poses.

    `sketch` has a line for each pose. It may also be a list of placed copies of a body, or a
    table with the columns x, y and angle: a Spreadsheet, a CSV file, pasted text or rows.
    """
    given = with_source(sketch, (X, Y, ANGLE), "Poses", properties)
    return create(GuidedLinkage, "GuidedLinkage", doc, *given)


def path_linkage(
    sketch: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A linkage with a point that passes through a sketch's points, or follows its curve.

    Up to five points are met exactly, and a linkage is fitted to anything else. The centers of the
    sketch's circles are the fixed pivots, the driver's first. `sketch` may also be a wire, or a
    table with the columns x, y and, for a timed path, crank angle.
    """
    given = with_source(sketch, path.COLUMNS, "Points", properties)
    return create(path.PathLinkage, "PathLinkage", doc, *given)


def chain_linkage(
    sketch: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A chain-driven six-bar that passes three to five points at the `CrankAngles`.

    The center of the sketch's circle is the motor's shaft. `sketch` may also be a table with the
    columns x, y, crank angle and coupler angle, the shaft then being given as `Pivots`.
    """
    given = with_source(sketch, chain.COLUMNS, "Points", properties)
    return create(chain.ChainLinkage, "ChainLinkage", doc, *given)
