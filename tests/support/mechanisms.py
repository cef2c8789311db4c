"""Tasks and checks that the tests of mechanisms in a document share."""

import FreeCAD as App
import numpy as np

from mechsyn_wb.placements import to_matrix

LIFT = np.array([(0, 0, 0), (45, 85, np.radians(10)), (150, 110, np.radians(55))])
BORM = np.array([(-100, 100, np.radians(-60)), (100, 150, np.radians(30)), (250, 0, 0)])
"""The poses of Borm's Table 1."""


def frame(x, y, angle):
    return App.Placement(App.Vector(x, y, 0), App.Rotation(App.Vector(0, 0, 1), np.degrees(angle)))


def visited(mechanism):
    """The coupler's placement at each target, as matrices, after a real recompute."""
    reached = []
    for angle in mechanism.TargetAngles:
        mechanism.InputAngle = angle
        mechanism.Document.recompute()
        reached.append(to_matrix(mechanism.Coupler.getGlobalPlacement()))
    return np.array(reached)


def assert_guides(mechanism, poses, plane=None):
    """The real coupler passes through the poses, which are drawn on `plane`."""
    wanted = np.array([to_matrix((plane or App.Placement()).multiply(frame(*p))) for p in poses])
    reached = visited(mechanism)
    span = np.ptp(np.asarray(poses)[:, :2], axis=0).max()
    np.testing.assert_allclose(reached[:, :3, :3], wanted[:, :3, :3], rtol=0, atol=1e-8)
    np.testing.assert_allclose(reached[:, :3, 3], wanted[:, :3, 3], rtol=1e-14, atol=1e-8 * span)


def joints(mechanism):
    """The drawn position of every joint, shape (n, 2)."""
    return np.array(list(mechanism.Proxy.model(mechanism).linkage.joints.values()))


def unsettled(doc):
    """The objects that are touched or in error."""
    return [obj.Name for obj in doc.Objects if {"Touched", "Invalid"} & set(obj.State)]


def snapshot(doc):
    """What a user would notice of a document's objects."""
    return {
        obj.Name: (obj.Label, *_solid(obj)) if hasattr(obj, "DrawnFrame") else (obj.Label,)
        for obj in doc.Objects
    }


def shapes(mechanism):
    """Its shapes, to ask later whether they are the very same."""
    return [part.Shape for part in mechanism.Parts]


def rebuilt(mechanism, before):
    return not all(old.isPartner(new) for old, new in zip(before, shapes(mechanism), strict=True))


def reopened(doc, folder):
    """The document after saving, closing and opening it."""
    path = str(folder / "saved.FCStd")
    doc.saveAs(path)
    App.closeDocument(doc.Name)
    doc = App.openDocument(path)
    doc.UndoMode = 1
    return doc


def redraw(sketch, index, pose, length=40):
    """Move one line of a sketch of frames."""
    geometry = sketch.Geometry
    place = frame(*pose)
    geometry[index].StartPoint = place.Base
    geometry[index].EndPoint = place.multVec(App.Vector(length, 0, 0))
    sketch.Geometry = geometry


def _solid(part):
    return f"{part.Shape.Volume:.6g}", (np.round(to_matrix(part.Placement), 6) + 0.0).tolist()
