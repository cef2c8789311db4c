"""The factory of linkages that the user draws."""

from typing import Any

import FreeCAD as App

from ..objects.drawn import DrawnLinkage
from ._create import create


def drawn_linkage(
    sketch: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """The linkage that is drawn in a sketch.

    Lines are links, shared ends are pins, closed triangles are rigid, circles mark fixed pivots,
    and a point held on a construction line slides. `Driver` is the number of a line, counting
    from 1, of the link that the motor turns.
    """
    return create(DrawnLinkage, "DrawnLinkage", doc, {"Source": sketch, **properties})
