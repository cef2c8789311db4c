"""What every mechanism hands to the document: named solids, and the joints between its bodies."""

from dataclasses import dataclass, field
from typing import Literal

import FreeCAD as App
import Part

Role = Literal["base", "driver", "link", "output", "pin", "cam", "follower"]
"""What a part is for, which sets its color."""


@dataclass(frozen=True)
class Solid:
    """One part of a mechanism.

    The part's placement is ``mechanism * displacement of its body * frame``. A body's
    displacement counts from the drawn position, and the body "ground" has none.

    Attributes
    ----------
    name : str
        The part's label, such as "Crank" or "Pin A". It is unique in the mechanism, and the part
        keeps its document object for as long as it keeps its name.
    shape : Part.Shape
        One solid, in the part's own frame. A flat part lies parallel to its XY plane.
    body : str
        The rigid body that the part moves with.
    frame : App.Placement
        The part's own frame in the mechanism, at the drawn position.
    """

    name: str
    shape: Part.Shape
    body: str
    role: Role
    frame: App.Placement = field(default_factory=App.Placement)


@dataclass(frozen=True)
class Joint:
    """A joint between two bodies, which turns about or slides along the Z axis of `frame`.

    `frame` is in the mechanism's coordinates, at the drawn position. A belt (or chain) or gears
    tie two wheels of pitch `radii`, the first at `frame` and the second at `far_frame`.
    """

    name: str
    kind: Literal["revolute", "slider", "ball", "belt", "gears"]
    bodies: tuple[str, str]
    frame: App.Placement
    far_frame: App.Placement | None = None
    radii: tuple[float, ...] = ()
