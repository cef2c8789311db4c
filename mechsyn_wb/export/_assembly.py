"""A copy of a mechanism as a native Assembly, which FreeCAD's own solver moves.

Each rigid body becomes one component that holds its solids, so the Assembly has just the joints
that the mechanism has. A component's own coordinates are the mechanism's at the drawn position,
which is where `Joint.frame` is given.
"""

import importlib
from collections.abc import Iterable
from types import ModuleType

import FreeCAD as App

from mechsyn import DesignError
from mechsyn.planar._layout.piece import label

from ..inputs.sources import container_placement
from ..objects.mechanism import require_built
from ..solids.solid import Joint

_GROUND = "ground"


def assembly(
    mechanism: App.DocumentObject, *, doc: App.Document | None = None
) -> App.DocumentObject:
    """Add an Assembly of the mechanism as it stands to `doc`, or to its own document.

    The base is grounded. The Assembly does not follow later changes to the mechanism. It has no
    joint for a cam's flank, and the links of a chain stand still while its sprockets turn.
    """
    require_built(mechanism)
    joints_module = _joints_module()
    joints = mechanism.Proxy.model(mechanism).joints()
    doc = doc or mechanism.Document
    # Undo removes objects in the order made. FreeCAD 1.1 fails on a joint whose Assembly has gone,
    # and a bug in 1.0 damages the document if a joint goes first. There they are made later.
    features: Iterable[App.DocumentObject]
    features = (doc.addObject("App::FeaturePython", "Joint") for _ in joints)
    if App.Version()[:2] != ["1", "0"]:
        features = list(features)
    result = doc.addObject("Assembly::AssemblyObject", "Assembly")
    result.Type, result.Label = "Assembly", f"{mechanism.Label} assembly"
    group = result.newObject("Assembly::JointGroup", "Joints")

    jointed = {body for joint in joints for body in joint.bodies}
    bodies: dict[str, list[App.DocumentObject]] = {body: [] for body in [_GROUND, *sorted(jointed)]}
    for part in mechanism.Parts:
        bodies[part.RigidBody if part.RigidBody in jointed else _GROUND].append(part)
    components = {body: _component(result, mechanism, body, held) for body, held in bodies.items()}

    grounded = group.newObject("App::FeaturePython", "GroundedJoint")
    joints_module.GroundedJoint(grounded, components[_GROUND])
    if grounded.ViewObject:
        joints_module.ViewProviderGroundedJoint(grounded.ViewObject)
    for joint, feature in zip(joints, features):
        group.addObject(feature)
        joints_module.Joint(feature, joints_module.JointTypes.index(joint.kind.title()))
        _connect(feature, joint, result, [components[body] for body in joint.bodies])
        if feature.ViewObject:
            joints_module.ViewProviderJoint(feature.ViewObject)
            feature.Visibility = False
    doc.recompute()
    return result


def _joints_module() -> ModuleType:
    """FreeCAD's Assembly joints, which came with its release 1.0."""
    try:
        importlib.import_module("AssemblyApp")
        return importlib.import_module("JointObject")
    except ImportError as error:
        raise DesignError(
            "An Assembly needs FreeCAD 1.0 or later with its Assembly workbench, which this "
            f"FreeCAD {'.'.join(App.Version()[:2])} lacks. Open the file there, or export STEP."
        ) from error


def _component(
    result: App.DocumentObject,
    mechanism: App.DocumentObject,
    body: str,
    held: list[App.DocumentObject],
) -> App.DocumentObject:
    """A container, placed as the body is, with a copy of each of its parts."""
    component = result.newObject("App::Part", "Component")
    component.Label = "Base" if body == _GROUND else f"{label(body)} body"
    placement = mechanism.Placement
    if body != _GROUND and held:
        placement = held[0].Placement.multiply(held[0].DrawnFrame.inverse())
    component.Placement = container_placement(mechanism).multiply(placement)
    for part in held:
        copy = component.newObject("Part::Feature", "Solid")
        copy.Label, copy.Shape = f"{part.Label} solid", part.Shape
        copy.Placement = placement.inverse().multiply(part.Placement)
        if copy.ViewObject:
            for name in ("ShapeColor", "LineColor", "LineWidth", "PointSize", "Deviation"):
                setattr(copy.ViewObject, name, getattr(part.ViewObject, name))
    return component


def _connect(
    feature: App.DocumentObject,
    joint: Joint,
    result: App.DocumentObject,
    components: list[App.DocumentObject],
) -> None:
    """Point a joint at two components, at frames of our own and not at their faces."""
    feature.Label = f"{label(joint.name)} joint"
    # FreeCAD 1.0 refers to a component by its path from the Assembly, and 1.1 directly.
    by_path = feature.getTypeIdOfProperty("Reference1") == "App::PropertyXLinkSubHidden"
    frames = joint.frame, joint.far_frame or joint.frame
    feature.Detach1 = feature.Detach2 = True
    for end, component in enumerate(components, 1):
        reference = (result, [f"{component.Name}."] * 2) if by_path else (component, ["", ""])
        setattr(feature, f"Reference{end}", reference)
    feature.Placement1, feature.Placement2 = frames
    if joint.radii:
        feature.Distance, feature.Distance2 = joint.radii
