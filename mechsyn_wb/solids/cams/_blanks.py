"""What a cam is cut from: a turned blank that fits its groove, or the user's own solid."""

import math
from dataclasses import dataclass
from functools import cached_property

import FreeCAD as App
import numpy as np
import Part
from numpy.typing import ArrayLike

from mechsyn import DesignError, _checks, cams
from mechsyn._arrays import Bools, Floats
from mechsyn.cams._cutter import floor_gap

from ._shapes import vector

Vector = App.Vector
Z = Vector(0, 0, 1)

_KEYS = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3),
    (38, 10, 3.3), (44, 12, 3.3), (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9),
    (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4), (130, 32, 7.4),
)  # fmt: skip
"""Metric parallel keys: the largest shaft, the key's width, and its depth in the hub."""

_SHAFTS = (3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120)


@dataclass(frozen=True)
class Bore:
    """A cam's bore, with a keyway toward +Y that reaches `key_depth` past it, or none at 0."""

    diameter: float
    key_width: float = 0.0
    key_depth: float = 0.0

    def __post_init__(self) -> None:
        _checks.positive(self.diameter, "The bore's diameter")
        _checks.not_negative(self.key_width, "The keyway's width")
        _checks.not_negative(self.key_depth, "The keyway's depth")
        if self.key_width >= 0.8 * self.diameter:
            raise DesignError(
                "The keyway is too wide for the bore: narrow it, or enlarge the bore."
            )

    @classmethod
    def standard(cls, room: float) -> "Bore":
        """A keyed bore of a usual size, in proportion to the radius that the cam has to spare."""
        fitting = [diameter for diameter in _SHAFTS if diameter <= 0.7 * room]
        return cls.keyed(fitting[-1] if fitting and room < 200 else float(f"{0.7 * room:.2g}"))

    @classmethod
    def keyed(cls, diameter: float) -> "Bore":
        """A bore with the keyway of a metric parallel key."""
        for largest, width, depth in _KEYS:
            if 6 <= diameter <= largest:
                return cls(diameter, width, depth)
        return cls(diameter, diameter / 4, diameter / (8 if diameter < 6 else 17))

    @property
    def reach(self) -> float:
        """The radius of the keyway's corners."""
        return math.hypot(self.diameter / 2 + self.key_depth, self.key_width / 2)

    @property
    def keyway(self) -> bool:
        return bool(self.key_width and self.key_depth)

    def outline(self) -> Part.Wire:
        """The section of the bore and keyway, about the origin."""
        radius, half = self.diameter / 2, self.key_width / 2
        if not self.keyway:
            return Part.Wire(Part.makeCircle(radius))
        foot, top = math.sqrt(radius**2 - half**2), radius + self.key_depth
        key = [Vector(half, foot), Vector(half, top), Vector(-half, top), Vector(-half, foot)]
        arc = Part.Arc(key[-1], Vector(0, -radius), key[0]).toShape()
        return Part.Wire([*Part.makePolygon(key).Edges, arc])

    def hole(self, shaft: cams.Revolute, through: App.BoundBox) -> Part.Shape:
        """The solid that the bore and keyway take out of anything in a box."""
        origin, axis = vector(shaft.origin), vector(shaft.axis)
        length = through.DiagonalLength + (through.Center - origin).Length
        section = Part.Face(self.outline())
        start = App.Placement(origin - axis * length, App.Rotation(Z, axis))
        section.transformShape(start.toMatrix(), True)
        return section.extrude(axis * (2 * length))


@dataclass(frozen=True)
class Turned:
    """A blank turned about a line parallel to Z, through `center`.

    Attributes
    ----------
    outline : tuple of (radius, z)
        The corners of its rim, from the lowest up.
    waist : (center_distance, radius), optional
        The circle whose arc replaces the middle side of the outline, as on a globoid cam.
    """

    outline: tuple[tuple[float, float], ...]
    waist: tuple[float, float] | None = None
    center: tuple[float, float] = (0.0, 0.0)

    @property
    def heights(self) -> tuple[float, float]:
        return self.outline[0][1], self.outline[-1][1]

    @property
    def radius(self) -> float:
        return max(radius for radius, _ in self.outline)

    @property
    def size(self) -> float:
        return math.hypot(2 * self.radius, 2 * self.radius, self.heights[1] - self.heights[0])

    def inside(self, points: Floats) -> Bools:
        radii, heights = np.transpose(self.outline)
        x, y, z = np.moveaxis(points - (*self.center, 0), -1, 0)
        held = np.hypot(x, y) < np.interp(z, heights, radii, left=0, right=0)
        if self.waist is not None:
            held &= np.hypot(np.hypot(x, y) - self.waist[0], z) > self.waist[1]
        return held

    def solid(self, seam: float) -> Part.Shape:
        """The solid, with the seam of its round faces `seam` degrees from X."""
        corners = [(0, self.heights[0]), *self.outline, (0, self.heights[1])]
        points = [Vector(radius, 0, z) for radius, z in corners]
        edges = [Part.makeLine(*ends) for ends in zip(points, points[1:] + points[:1])]
        if self.waist is not None:
            side, throat = len(points) // 2 - 1, Vector(self.waist[0] - self.waist[1], 0, 0)
            edges[side] = Part.Arc(points[side], throat, points[side + 1]).toShape()
        section, center = Part.Face(Part.Wire(edges)), Vector(*self.center, 0)
        section.transformShape(App.Placement(center, App.Rotation(Z, seam)).toMatrix(), True)
        return section.revolve(center, Z, 360)


@dataclass(frozen=True)
class Given:
    """The user's own blank, in the cam's frame."""

    shape: Part.Shape

    def __post_init__(self) -> None:
        shape = self.shape
        if not isinstance(shape, Part.Shape) or shape.isNull() or len(shape.Solids) != 1:
            raise DesignError("The blank must be one solid. Choose a Body, or fuse its pieces.")
        if not shape.isValid():
            raise DesignError("The blank is not a valid solid. Mend it with Part > Check geometry.")

    @cached_property
    def box(self) -> App.BoundBox:
        return self.shape.optimalBoundingBox(False)

    @property
    def heights(self) -> tuple[float, float]:
        return self.box.ZMin, self.box.ZMax

    @cached_property
    def radius(self) -> float:
        """The greatest distance from the Z axis."""
        points = [
            point for edge in self.shape.Edges if edge.Length for point in edge.discretize(17)
        ]
        sides = (self.box.XMax, self.box.YMax, -self.box.XMin, -self.box.YMin)
        return max(*sides, *(math.hypot(point.x, point.y) for point in points))

    @property
    def size(self) -> float:
        return self.box.DiagonalLength

    def inside(self, points: Floats) -> Bools:
        solid, box = self.shape.Solids[0], self.box
        vectors = (Vector(*point) for point in points.reshape(-1, 3).tolist())
        held = [box.isInside(at) and solid.isInside(at, 1e-7, True) for at in vectors]
        return np.reshape(held, points.shape[:-1])

    def solid(self, seam: float) -> Part.Shape:
        return self.shape.Solids[0]

    def moved(self, shift: ArrayLike) -> "Given":
        copy = self.shape.copy()
        copy.transformShape(App.Placement(vector(shift), App.Rotation()).toMatrix(), True)
        return Given(copy)


Blank = Turned | Given


def globoid_blank(cam: cams.Cam, wall: float) -> Turned:
    """An hourglass whose waist follows the near end of the roller."""
    roller, distance = cam.follower.surface, cam.follower.origin[0]
    radii, heights = _extents(cam, wall)
    opening = np.abs(np.arctan2(heights, distance - radii)).max()
    if opening > math.radians(88) or roller.near <= 0:
        raise DesignError(
            "The arm swings so far that the cam would wrap around its pivot: reduce the stroke or "
            "the roller's radius, lengthen the arm, or start the program at minus half the stroke."
        )
    rim, lip = distance - roller.near * math.cos(opening), roller.near * math.sin(opening)
    end = max(np.abs(heights).max(), lip + wall / 2)
    return Turned(((rim, -end), (rim, -lip), (rim, lip), (rim, end)), (distance, roller.near))


def indexer_blank(drive: cams.Indexer, wall: float) -> Turned:
    """An hourglass with conical ends, through which the rollers come and go."""
    cam = drive.grooves[0]
    roller, distance = cam.follower.surface, cam.follower.origin[0]
    cos, sin = math.cos(drive.half_angle), math.sin(drive.half_angle)
    deepest = (roller.far + floor_gap(cam)) / math.cos(drive.half_angle / 3) + wall
    upper = [(distance - reach * cos, reach * sin) for reach in (roller.near, deepest)]
    lower = [(radius, -z) for radius, z in reversed(upper)]
    return Turned((*lower, *upper), (distance, roller.near))


def barrel_blank(cam: cams.Cam, wall: float) -> Turned:
    """A cylinder that comes up to the near end of the roller."""
    heights = _extents(cam, wall)[1]
    radius = cam.follower.origin[0] - cam.follower.surface.near
    return Turned(((radius, heights.min()), (radius, heights.max())))


def disc_blank(cam: cams.Cam, wall: float, *, grooved: bool) -> Turned:
    """A plate as thick as the follower, and thicker by a floor if it is `grooved`."""
    follower, center = cam.follower, pivot(cam.tree, cam.body)
    depths = np.array([follower.surface.near, follower.surface.far])
    points = cam.contact(cam.angles(per_turn=180), depths).points
    radius = np.linalg.norm((points - center)[..., :2], axis=-1).max() + wall
    depths[1] += grooved * (floor_gap(cam) + wall)
    low, high = sorted(follower.origin[2] + follower.axis[2] * depths)
    return Turned(((radius, low), (radius, high)), center=(center[0], center[1]))


def _extents(cam: cams.Cam, wall: float) -> tuple[Floats, Floats]:
    """The radii and heights of points a `wall` behind both flanks."""
    roller = cam.follower.surface
    contact = cam.contact(cam.angles(per_turn=180), [roller.near, roller.far + floor_gap(cam)])
    x, y, z = np.moveaxis(contact.points + wall * contact.normals, -1, 0)
    return np.hypot(x, y), z


def pivot(tree: cams.Tree, body: str) -> Floats:
    """The origin of a body's revolute joint."""
    joint = tree.joints[body]
    assert isinstance(joint, cams.Revolute)
    return joint.origin
