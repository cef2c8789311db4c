"""The solids and joints of any planar linkage, from its layout."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD as App
import Part

from mechsyn.planar import Layout
from mechsyn.planar._layout.piece import Piece

from .pieces import build
from .solid import Joint, Role, Solid

_UP = App.Vector(0, 0, 1)
_ROLES: dict[str, Role] = {"plate": "base", "block": "follower", "wheel": "cam"}


def linkage_solids(
    layout: Layout, *, frames: Mapping[str, Sequence[float]] | None = None
) -> list[Solid]:
    """Every part of a linkage. The first solid of a link is the link itself.

    `frames` gives links a frame ``(x, y, angle)`` of the caller's choice, at the drawn position.
    Every frame is in the plane z = 0, and the shape carries its own height.
    """
    unframed = dict(frames or {})
    outputs = set(unframed) or _outputs(layout)
    shapes: dict[Any, Part.Solid] = {}
    solids = []
    for piece in layout._pieces:
        if piece.kind == "link" and piece.body in unframed:
            x, y, angle = map(float, unframed.pop(piece.body))
            piece = piece.in_frame(complex(x, y), angle)
        form = piece.slabs, piece.holes
        if form in shapes:
            shape = shapes[form].copy(False)
        else:
            shape = shapes[form] = build(*form)
        origin = App.Vector(piece.origin.real, piece.origin.imag, 0)
        frame = App.Placement(origin, App.Rotation(_UP, math.degrees(piece.angle)))
        solids.append(Solid(piece.name, shape, piece.body, _role(piece, layout, outputs), frame))
    return solids


def linkage_joints(layout: Layout) -> list[Joint]:
    """The pins, slides, chains and gears that tie a linkage's bodies together."""
    joints = []
    for item in layout._connections():
        axis = App.Vector(item.direction.real, item.direction.imag, 0)
        rotation = App.Rotation(_UP, axis if item.kind == "slider" else _UP)
        first, *second = (
            App.Placement(App.Vector(point.real, point.imag, item.height), rotation)
            for point in item.points
        )
        joint = Joint(item.name, item.kind, item.bodies, first)
        joints.append(replace(joint, far_frame=second[0], radii=item.radii) if second else joint)
    return joints


def _outputs(layout: Layout) -> set[str]:
    """The links that trace a point."""
    return {plate.body for plate in layout._plan.plates if plate.marks}


def _role(piece: Piece, layout: Layout, outputs: set[str]) -> Role:
    if piece.kind != "link":
        return _ROLES.get(piece.kind, "pin")
    if piece.body == "ground":
        return "base"
    if piece.body == layout.linkage.driver:
        return "driver"
    return "output" if piece.body in outputs else "link"
