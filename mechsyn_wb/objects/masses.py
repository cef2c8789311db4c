"""The mass, center and inertia of a planar linkage's bodies, from their solids, in kg and m."""

from collections.abc import Iterator

import FreeCAD as App
import Part

from mechsyn import DesignError, planar
from mechsyn._checks import positive

from ..inputs import sources
from ..inputs.materials import material
from ..solids.rider import RIDER
from . import parts

METERS_PER_MM = 1e-3

_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"  # FreeCAD's stand-in, of 1 kg/m^3


def attached_name(item: sources.Placed) -> str:
    """The name of the part that stands for one of the user's attached bodies."""
    return f"Attached {item.object.Name}"


def masses(obj: App.DocumentObject, bodies: list[str]) -> dict[str, planar.Mass]:
    """What each of `bodies` weighs, with all the parts and the user's bodies that it carries."""
    found: dict[str, planar.Mass] = {}
    for body, shape, frame, weighed in _carried(obj):
        if body in bodies:
            for solid in solids_of(shape, weighed.Label):
                mass = _mass(solid, frame, density(obj, weighed))
                found[body] = found[body] + mass if body in found else mass
    return found


def density(obj: App.DocumentObject, item: App.DocumentObject | None = None) -> float:
    """In kg/m^3: that of `item`, of the user's body that it is a copy of, or of the mechanism."""
    for holder in _holders(obj, item) if item is not None else ():
        if (own := _own_density(holder)) is not None:
            return positive(own, f'The density of "{holder.Label}"')
    if getattr(obj, "Density", 0):
        return positive(obj.Density, "Density")
    return material(obj.Material).density


def solids_of(shape: Part.Shape, label: str) -> list[Part.Solid]:
    """The solids in the shape of the object called `label`, which must have some."""
    solids = [] if shape.isNull() else shape.Solids
    if not solids or min(solid.Volume for solid in solids) <= 0:
        raise DesignError(
            f'"{label}" has no volume, so it has no mass. Make it a closed solid, or leave it out.'
        )
    return solids


def followers(part: App.DocumentObject) -> list[App.DocumentObject]:
    """The user's objects that FreeCAD moves with a part, by an attachment or an expression."""
    return [
        item
        for item in dict.fromkeys(part.InList)
        if (_is_attached(item, part) or _is_bound(item, part)) and parts.owner(item) is None
    ]


def _carried(
    obj: App.DocumentObject,
) -> Iterator[tuple[str, Part.Shape, App.Placement, App.DocumentObject]]:
    """Each body's shapes, with their frames in the drawn position and the objects they are of."""
    for part in obj.Parts:
        yield part.RigidBody, Part.getShape(part, transform=False), part.DrawnFrame, part
        for item in followers(part):
            shape = Part.getShape(item, transform=False)
            if not shape.isNull() and shape.Solids:
                frame = part.DrawnFrame.multiply(_world(part).inverse()).multiply(_world(item))
                yield part.RigidBody, shape, frame, item


def _mass(solid: Part.Solid, frame: App.Placement, density: float) -> planar.Mass:
    center = frame.multVec(solid.CenterOfMass) * METERS_PER_MM
    axis = frame.Rotation.inverted().multVec(App.Vector(0, 0, 1))
    inertia = axis.dot(solid.MatrixOfInertia.multVec(axis)) * METERS_PER_MM**5
    volume = solid.Volume * METERS_PER_MM**3
    return planar.Mass(density * volume, (center.x, center.y), density * inertia)


def _holders(obj: App.DocumentObject, item: App.DocumentObject) -> list[App.DocumentObject]:
    """The objects that may say what `item` is made of, the first having the last word."""
    name = getattr(item, "PartName", "")
    originals = []
    if name == RIDER:
        originals = sources.placed(obj, "Source")
    elif hasattr(obj, "Attached"):
        originals = [
            each for each in sources.placed(obj, "Attached") if attached_name(each) == name
        ]
    chain = [item, *(each.object for each in originals)]
    return [each for link in chain for each in (link, link.getLinkedObject(True))]


def _own_density(item: App.DocumentObject) -> float | None:
    """From a property called Density, or from the material that FreeCAD 1.0 lets a body have."""
    value = getattr(item, "Density", None)
    card = getattr(item, "ShapeMaterial", None)
    if value is None and card is not None and card.UUID != _DEFAULT_MATERIAL:
        text = card.PhysicalProperties.get("Density")
        value = card.getPhysicalValue("Density") if text else None
    if not isinstance(value, App.Units.Quantity):
        return value
    if value.Unit != App.Units.Quantity("1 kg/m^3").Unit:
        raise DesignError(f'The Density of "{item.Label}" is not a density: give it in kg/m^3.')
    return value.Value / METERS_PER_MM**3


def _is_attached(item: App.DocumentObject, part: App.DocumentObject) -> bool:
    support = getattr(item, "AttachmentSupport", None) or getattr(item, "Support", ())
    return getattr(item, "MapMode", "Deactivated") != "Deactivated" and part in dict(support)


def _is_bound(item: App.DocumentObject, part: App.DocumentObject) -> bool:
    formula = next((f for path, f in item.ExpressionEngine if path.lstrip(".") == "Placement"), "")
    return any(
        f"{name}.Placement" in formula for name in (part.Name, f"<<{part.Label}>>", part.Label)
    )


def _world(item: App.DocumentObject) -> App.Placement:
    return sources.container_placement(item).multiply(item.Placement)
