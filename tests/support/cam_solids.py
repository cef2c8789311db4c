"""Measuring a cam's solid against its real followers, and a seeded supply of designs."""

import random

import numpy as np
import Part

from mechsyn import cams
from mechsyn_wb import drawing
from mechsyn_wb.inputs.cam_motion import MOVING_LAWS
from mechsyn_wb.placements import to_matrix

ACCURACY = 0.001
"""Millimeters between a flank and its envelope."""


def local_shape(part):
    shape = part.Shape.copy()
    shape.Placement = type(shape.Placement)()
    return shape


def skin(shape):
    """Points (n, 3) on the edges of a solid and all over its B-spline faces."""
    points = [p for edge in shape.Edges if edge.Length > 1e-6 for p in edge.discretize(60)]
    for face in shape.Faces:
        if isinstance(face.Surface, Part.BSplineSurface):
            u0, u1, v0, v1 = face.ParameterRange
            grid = [(u, v) for u in np.linspace(u0, u1, 41) for v in np.linspace(v0, v1, 9)]
            points += [face.valueAt(u, v) for u, v in grid if face.isPartOfDomain(u, v)]
    return np.array([tuple(point) for point in points])


def depth_in(surface, points, box):
    """How far points in a follower's frame are inside it. Outside, it is about minus the gap."""
    x, y, z = np.moveaxis(points, -1, 0)
    ends = np.minimum(z - box.ZMin, box.ZMax - z)
    if isinstance(surface, cams.FlatFace):
        sides = np.minimum(np.minimum(-x, x - box.XMin), np.minimum(y - box.YMin, box.YMax - y))
    else:
        offset, height = z - (box.ZMin + box.ZMax) / 2, box.ZLength
        radius = surface.radius - np.tan(surface.taper) * offset
        sides = radius - surface.crown * (2 * offset / height) ** 2 - np.hypot(x, y)
    return np.minimum(sides, ends)


def least_gap(mechanism, steps=240):
    """The nearest that any follower comes to any cam, in a whole turn."""
    model = mechanism.Proxy.model(mechanism)
    surface = next(iter(model.jobs.values())).grooves[0].follower.surface
    moves = model.displacements(np.linspace(0, 2 * np.pi, steps, endpoint=False) + 0.003)
    gap = np.inf
    for cam in mechanism.Cams:
        points = skin(local_shape(cam))
        for follower in mechanism.Followers:
            frames = moves[follower.RigidBody] @ to_matrix(follower.DrawnFrame)
            seen = np.linalg.inv(frames) @ moves["shaft"] @ to_matrix(cam.DrawnFrame)
            box = local_shape(follower).BoundBox
            middle = np.linalg.inv(seen) @ (*box.Center, 1)
            for matrix, center in zip(seen, middle[:, :3]):
                near = points[np.abs(points[:, 2] - center[2]) < box.DiagonalLength / 2]
                depth = depth_in(surface, near @ matrix[:3, :3].T + matrix[:3, 3], box)
                gap = min(gap, -depth.max(initial=-np.inf))
    return gap


def real_gap(mechanism, angle):
    """FreeCAD's own distance from each cam to the nearest follower, at one cam angle."""
    mechanism.InputAngle = angle
    mechanism.Document.recompute()
    gaps = []
    for cam in mechanism.Cams:
        near = [
            f.Shape for f in mechanism.Followers if f.Shape.BoundBox.intersect(cam.Shape.BoundBox)
        ]
        assert not any(cam.Shape.isInside(shape.BoundBox.Center, 1e-7, True) for shape in near)
        gaps.append(Part.Compound(near).distToShape(cam.Shape.Shells[0])[0])
    return gaps


def flank_misses(shape, cam, clearance, flanks, count=60):
    """The distance of exact flank points, at random, from the nearest B-spline face of a solid."""
    rng, surface = np.random.default_rng(0), cam.follower.surface
    faces = [face for face in shape.Faces if isinstance(face.Surface, Part.BSplineSurface)]
    boxes = [face.BoundBox for face in faces]
    for box in boxes:
        box.enlarge(1)
    misses = []
    for angle in rng.uniform(*cam.travel, count):
        contact = cam.contact(angle, rng.uniform(surface.near, surface.far))
        for point in (contact.points + clearance * contact.normals)[:flanks, 0, 0]:
            at = Part.Vertex(*point.tolist()).Point
            near = [face.Surface for face, box in zip(faces, boxes) if box.isInside(at)]
            misses.append(min((s.value(*s.parameter(at)) - at).Length for s in near))
    return np.array(misses)


def assert_sound(mechanism, folder):
    """Every cam is one clean solid that survives STEP, and no follower ever cuts into it."""
    for part in mechanism.Cams:
        shape = local_shape(part)
        assert shape.isValid()
        assert len(shape.Solids) == 1
        assert len(shape.Faces) < 120
        assert any(isinstance(face.Surface, Part.BSplineSurface) for face in shape.Faces)
        shape.exportStep(str(folder / "cam.step"))
        back = Part.read(str(folder / "cam.step"))
        assert back.isValid()
        assert len(back.Solids) == 1
        assert abs(back.Volume / shape.Volume - 1) < 1e-5
    assert all(part.Shape.isValid() and len(part.Shape.Solids) == 1 for part in mechanism.Parts)
    assert 0 < mechanism.FlankDeviation.Value < ACCURACY
    gap, clearance = least_gap(mechanism), mechanism.Clearance.Value
    assert clearance - ACCURACY < gap < 1.1 * clearance + ACCURACY


def design(seed, doc):
    """The name of a factory, its arguments and its properties: a sensible cam of any kind."""
    rng = random.Random(seed)
    kind = ("globoid_cam", "indexing_cam", "barrel_cam", "disc_cam", "path_cams")[seed % 5]
    scale = rng.choice((0.3, 0.6, 1, 1, 2, 5))
    smooth = [law for law in MOVING_LAWS if law != "Constant velocity"]
    radius = scale * rng.uniform(6, 10)
    shape = rng.choice([{}, {}, {"RollerTaper": rng.uniform(2, 12)}, {"RollerCrown": radius / 100}])
    roller = {"RollerRadius": radius, "RollerLength": radius * rng.uniform(1, 2), **shape}
    if kind == "indexing_cam":
        properties = {"Stops": rng.randint(4, 24), "CenterDistance": 100 * scale, **shape}
        properties |= {"IndexAngle": rng.randint(90, 330), "Hand": rng.choice(("Left", "Right"))}
        return kind, (), properties | {"Law": rng.choice(smooth)}
    if kind == "path_cams":
        count = rng.randint(3, 5)
        turns = [np.exp(2j * np.pi * (n + rng.uniform(0, 0.4)) / count) for n in range(count)]
        corners = [(22 * scale * turn.real, 14 * scale * turn.imag) for turn in turns]
        sketch = rng.choice((drawing.outlines, drawing.spline))(doc, corners)
        return kind, (sketch,), roller | {"Law": rng.choice(smooth), "Dwell": rng.choice((0, 10))}
    swinging = kind == "globoid_cam" or rng.random() < 0.5
    stroke = rng.uniform(10, 50 if kind == "globoid_cam" else 25) * (1 if swinging else 1.5 * scale)
    rise, fall, pause = rng.randint(100, 160), rng.randint(100, 160), rng.randint(5, 35)
    program = [
        (rng.choice(MOVING_LAWS), rise, stroke),
        ("Dwell", pause, 0),
        (rng.choice(MOVING_LAWS), fall, -stroke),
        ("Dwell", 360 - rise - fall - pause, 0),
    ]
    if kind == "globoid_cam":
        sizes = {
            "CenterDistance": scale * rng.uniform(100, 130),
            "ArmLength": scale * rng.uniform(30, 45),
        }
        return kind, (program,), roller | sizes
    properties = roller | {"Follower": "Swinging" if swinging else "Translating"}
    properties["ArmLength"] = scale * rng.uniform(70, 100)
    if kind == "disc_cam":
        properties["Form"] = rng.choice(("Open", "Grooved", "Conjugate"))
        properties["Offset"] = scale * rng.uniform(-5, 5)
    return kind, (program,), properties
