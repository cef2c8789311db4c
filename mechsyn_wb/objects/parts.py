"""The parts of a mechanism: plain features that hold its solids, and show without the addon."""

from collections.abc import Iterable, Mapping, Sequence

import FreeCAD as App
import Part

from mechsyn._arrays import Floats

from ..inputs.sources import containers
from ..placements import same, to_matrix, to_placement
from ..solids.solid import Solid
from .properties import Property, declare

COLORS = {
    "base": (0.66, 0.69, 0.73),
    "driver": (0.90, 0.42, 0.16),
    "link": (0.25, 0.52, 0.80),
    "output": (0.98, 0.76, 0.20),
    "pin": (0.36, 0.38, 0.42),
    "cam": (0.86, 0.66, 0.30),
    "follower": (0.30, 0.66, 0.56),
}

_PROPERTIES = tuple(
    Property(name, kind, "MechSyn", doc, effect="output", hidden=True)
    for name, kind, doc in (
        ("PartName", "String", "The name of this part in its mechanism"),
        ("RigidBody", "String", "The body that this part moves with"),
        ("Role", "String", "What this part is for"),
        ("DrawnFrame", "Placement", "This part's frame in the mechanism's drawn position"),
    )
)

_surplus: dict[str, list[str]] = {}
"""Parts to remove when their document's recompute ends. Doing so sooner breaks undo on 0.20."""


def owned(obj: App.DocumentObject) -> list[App.DocumentObject]:
    """The parts of `obj`. A mechanism copied without its parts lists those of the original."""
    return [part for part in obj.Parts if owner(part) is obj]


def owner(part: App.DocumentObject) -> App.DocumentObject | None:
    """The mechanism that `part` belongs to, if any."""
    if not hasattr(part, "DrawnFrame"):
        return None
    holders = [item for item in part.InList if hasattr(item, "PartNames") and part in item.Parts]
    return min(holders, key=lambda item: item.ID, default=None)


def complete(obj: App.DocumentObject) -> bool:
    """Whether `obj` still has every part that it built."""
    return [part.PartName for part in owned(obj)] == obj.PartNames


def write(obj: App.DocumentObject, solids: Sequence[Solid]) -> dict[str, App.DocumentObject]:
    """Make the parts of `obj` hold `solids`, and return them by name."""
    old = {part.PartName: part for part in owned(obj)}
    parts = {}
    for solid in solids:
        part = parts[solid.name] = old.pop(solid.name, None) or _new_part(obj, solid)
        part.Shape = _unplaced(solid.shape)
        part.RigidBody, part.DrawnFrame = solid.body, solid.frame
    if obj.Parts != list(parts.values()):
        obj.Parts = list(parts.values())
    obj.PartNames = list(parts)
    _surplus.setdefault(obj.Document.Name, []).extend(part.Name for part in old.values())
    return parts


def placements(
    obj: App.DocumentObject, displacements: Mapping[str, Floats], step: int = 0
) -> list[App.Placement]:
    """Where each of the parts is at one `step` of the bodies' `displacements`."""
    origin = to_matrix(obj.Placement)
    bodies = {name: to_placement(origin @ moves[step]) for name, moves in displacements.items()}
    return [
        bodies.get(part.RigidBody, obj.Placement).multiply(part.DrawnFrame) for part in obj.Parts
    ]


def place(obj: App.DocumentObject, displacements: Mapping[str, Floats]) -> None:
    """Move the parts, touching only those that are elsewhere."""
    for part, placement in zip(obj.Parts, placements(obj, displacements)):
        if not same(part.Placement, placement):
            part.Placement = placement


def paint(part: App.DocumentObject) -> None:
    """Show a part in the color of its role, if there is a window."""
    view = part.ViewObject
    if view is not None:
        view.ShapeColor = COLORS[part.Role]
        view.LineColor = view.PointColor = (0.12, 0.13, 0.15)
        view.LineWidth = view.PointSize = 1.0
        view.Deviation, view.AngularDeflection = 0.1, 12.0
        view.Visibility = True


def remove(doc: App.Document, parts: Iterable[App.DocumentObject]) -> None:
    """Delete parts. One that the user has built on stays, as an ordinary solid."""
    for part in list(parts):
        users = set(part.InList) - set(containers(part))
        if all(hasattr(user, "PartNames") or _is_folder(user) for user in users):
            doc.removeObject(part.Name)


def remove_surplus(doc: App.Document) -> None:
    """Delete the parts that the last recompute left over."""
    parts = (doc.getObject(name) for name in _surplus.pop(doc.Name, ()))
    remove(doc, [part for part in parts if part is not None and owner(part) is None])


def _unplaced(shape: Part.Shape) -> Part.Shape:
    """The shape with its own placement worked into the geometry, since a part's replaces it."""
    if shape.Placement.isIdentity():
        return shape
    plain = shape.copy()
    plain.Placement = App.Placement()
    plain.transformShape(shape.Placement.toMatrix(), True)
    return plain


def _is_folder(obj: App.DocumentObject) -> bool:
    return obj.isDerivedFrom("App::DocumentObjectGroup")


def _new_part(obj: App.DocumentObject, solid: Solid) -> App.DocumentObject:
    part = obj.Document.addObject("Part::Feature", f"{obj.Name}_Part")
    declare(part, _PROPERTIES)
    part.Label = part.PartName = solid.name
    part.Role = solid.role
    paint(part)
    for container in containers(obj)[-1:]:
        container.addObject(part)
    return part
