"""The user's bodies that ride on the links of a planar linkage."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import FreeCAD as App
import Part

from mechsyn._checks import choice

from .solid import Solid


@dataclass(frozen=True)
class Attachment:
    """A shape, its frame in the mechanism's drawn position, and its link or "" for the nearest."""

    name: str
    shape: Part.Shape
    frame: App.Placement
    body: str


def attached_solid(item: Attachment, solids: Sequence[Solid], bodies: Collection[str]) -> Solid:
    """The attachment as a part, given the mechanism's other `solids` and its moving `bodies`."""
    body = choice(item.body, bodies, "link") if item.body else _nearest(item, solids, bodies)
    return Solid(item.name, item.shape, body, "follower", item.frame)


def _nearest(item: Attachment, solids: Sequence[Solid], bodies: Collection[str]) -> str:
    """The body that the attachment touches or comes nearest; of several, the nearest its middle."""
    shape = _placed(item.shape, item.frame)
    middle = Part.Vertex(shape.BoundBox.Center)

    def remoteness(body: str) -> tuple[float, float]:
        main = next(solid for solid in solids if solid.body == body)
        other = _placed(main.shape, main.frame)
        return round(other.distToShape(shape)[0], 5), other.distToShape(middle)[0]

    return min(bodies, key=remoteness)


def _placed(shape: Part.Shape, frame: App.Placement) -> Part.Shape:
    placed = shape.copy(False)
    placed.Placement = frame.multiply(shape.Placement)
    return placed
