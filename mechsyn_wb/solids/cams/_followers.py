"""The followers of the usual cams: rollers or faces, what carries them, and what that stands on.

Everything is drawn with the joints at 0, clear of the blank, and in proportion to the roller.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError, cams
from mechsyn._arrays import Floats

from ...placements import to_placement
from ..solid import Solid
from ._blanks import Blank, pivot
from ._shapes import X, Y, Z, bar, block, joined, prism, rod, roller, vector


@dataclass(frozen=True)
class Rig:
    """Followers, and their supports.

    Attributes
    ----------
    posts : sequence of (x, y, top)
        Square posts that rise from the base plate, `unit` on each side of their centers.
    fixtures : sequence of Part.Shape
        The pins and guides that the posts hold.
    """

    parts: Sequence[Solid]
    unit: float
    posts: Sequence[tuple[float, float, float]]
    fixtures: Sequence[Part.Shape] = ()


def turret_rig(followers: Sequence[cams.Follower], blank: Blank, lid: float) -> Rig:
    """A hub with radial studs: a globoid cam's arm, or an indexer's turret."""
    first = followers[0]
    unit, center, near = size_of(first.surface), first.origin, first.surface.near
    room = min(lid, near) - unit / 10
    if room < unit:
        raise DesignError(
            "The cam leaves no room for the follower's hub: use a smaller blank or a longer arm."
        )
    hub = room if len(followers) > 1 else min(room, max(0.55 * near, unit))
    pin = min(0.35 * hub, 0.8 * unit)
    studs = [_stud(one, 0.7 * hub) for one in followers]
    wheel = rod(center - unit * Y, center + unit * Y, hub)
    carrier = joined(wheel, *studs, less=(rod(center - 2 * unit * Y, center + 2 * unit * Y, pin),))
    beside = np.sqrt(max((blank.radius + unit / 2) ** 2 - max(center[0] - unit, 0) ** 2, 0))
    y = max(beside, 1.5 * unit) + unit
    parts = [Solid(first.body.capitalize(), carrier, first.body, "output"), *_rollers(followers)]
    return Rig(parts, unit, [(center[0], y, unit)], [rod(center - unit * Y, center + y * Y, pin)])


def barrel_rig(cam: cams.Cam, blank: Blank) -> Rig:
    """A slide on a square post, or an arm on a pin, beside a barrel cam."""
    follower, unit = cam.follower, size_of(cam.follower.surface)
    face = max(blank.radius, follower.origin[0] - follower.surface.near) + unit / 2
    stud, (_, y, _) = _stud(follower, follower.origin[0] - face), follower.origin
    if follower.body == "slide":
        top, x = _values(cam).max() + 2 * unit, face + 1.5 * unit
        body = block((face, -1.5 * unit, -1.5 * unit), (face + 3 * unit, 1.5 * unit, 1.5 * unit))
        way = block((x - unit, -unit, -2 * unit), (x + unit, unit, 2 * unit))
        carrier = Solid("Slide", joined(body, stud, less=(way,)), "slide", "output")
        return Rig([carrier, *_rollers([follower])], unit, [(x, 0, top)])
    center = np.array([face, pivot(cam.tree, "arm")[1], 0])
    pin = rod(center, center + 2.5 * unit * X, unit / 2)
    arm = joined(bar(center, (face, y, 0), unit, unit * X), stud, less=(pin,))
    parts = [Solid("Arm", arm, "arm", "output"), *_rollers([follower])]
    return Rig(parts, unit, [(face + 2.5 * unit, center[1], unit)], [pin])


def disc_deck(surface: cams.Roller | cams.FlatFace, top: float) -> tuple[float, float]:
    """The heights between which a disc cam's slide or arm moves, over a blank up to `top`."""
    unit = size_of(surface)
    return max(top, 0) + 0.9 * unit, max(top, 0) + 1.6 * unit


def disc_rig(pair: Sequence[cams.Cam], blanks: Sequence[Blank], shaft_radius: float) -> Rig:
    """A slide or an arm above a disc cam, and below the other cam of a conjugate pair."""
    cam, surface = pair[0], pair[0].follower.surface
    unit, (low, high) = size_of(surface), disc_deck(surface, blanks[0].heights[1])
    if isinstance(surface, cams.FlatFace):
        touching = [
            _pad(one, f"Face {n}" if len(pair) > 1 else "Face") for n, one in enumerate(pair, 1)
        ]
    else:
        touching = _rollers([one.follower for one in pair])
    seats, studs = [], []
    for part, one in zip(touching, pair):
        x, y, z = part.frame.multVec(part.shape.CenterOfMass)
        end = -(one.follower.surface.near if z < low else one.follower.surface.far)
        seats.append(np.array([x, y, low]))
        studs.append(rod((x, y, end), (x, y, (low + high) / 2), _stud_radius(surface)))
    deck = _Deck(seats, studs, (high - low) * Z, unit, max(b.radius for b in blanks) + 3 * unit)
    if cam.follower.body == "slide":
        rig = deck.slide(_values(cam), shaft_radius)
    else:
        rig = deck.arm(pivot(cam.tree, "arm")[0])
    return replace(rig, parts=[*rig.parts, *touching])


@dataclass(frozen=True)
class _Deck:
    """The level above a disc cam. `seats` lie over the followers, and `outside` past the cam."""

    seats: Sequence[Floats]
    studs: Sequence[Part.Shape]
    up: Floats
    unit: float
    outside: float

    def slide(self, values: Floats, shaft_radius: float) -> Rig:
        unit, up, (start, y, low) = self.unit, self.up, self.seats[0]
        pieces, holes = [*self.studs], []
        if len(self.seats) > 1:  # A yoke, with a slot for the shaft.
            ends = [
                np.array([-value, 0, low]) for value in (values.min(), values.max() + unit / 10)
            ]
            pieces += [bar(ends[0], ends[1], shaft_radius + 1.3 * unit, up)]
            pieces += [bar(seat, end, 0.9 * unit, up) for seat, end in zip(self.seats, ends)]
            holes += [bar(ends[0], ends[1], shaft_radius + 0.2 * unit, up)]
        x = max(self.outside, start + values.max() + 2.5 * unit)
        stem = bar(self.seats[0], (x + 1.5 * unit - values.min(), y, low), unit, up)
        center, under = np.array([x, y, low]), 0.6 * unit
        guide = block(
            center - (unit, 1.5 * unit, under), center + up + unit * (X + 1.5 * Y + Z / 4)
        )
        way = block(center - unit * (2 * X + Y), center + up + unit * (2 * X + Y))
        slide = Solid("Slide", joined(stem, *pieces, less=holes), "slide", "output")
        return Rig([slide], unit, [(x, y, low - under)], [guide.cut(way)])

    def arm(self, distance: float) -> Rig:
        unit, up, low = self.unit, self.up, self.seats[0][2]
        center, x, under = np.array([distance, 0, low]), max(self.outside, distance), 0.6 * unit
        pin = rod(center - under / 2 * Z, center + up, unit / 2)
        arm = joined(*(bar(center, seat, unit, up) for seat in self.seats), *self.studs, less=[pin])
        bracket = block(center - (unit, unit, under), (x + unit, unit, low - unit / 10))
        return Rig(
            [Solid("Arm", arm, "arm", "output")], unit, [(x, 0, low - under)], [bracket, pin]
        )


def path_rig(pair: Sequence[cams.Cam], route: cams.Route) -> Rig:
    """Stacked slides, each above its own disc. The upper slide's point, at z = 0, is the tool."""
    first, second = (cam.follower for cam in pair)
    unit, tool = size_of(first.surface), pair[0].tree.ends[0].point
    half, level = 0.8 * unit, first.origin[2]
    shoulder, heel = tool + 1.2 * unit * Y, second.origin + half * Y
    outline = [tool, shoulder + half * X, heel + half * X, heel - half * X, shoulder - half * X]
    upper = joined(prism(outline, unit * Z), _stud(second, -unit / 2))
    upper.translate(vector(-tool))

    width, height, _ = np.ptp(route.points, axis=0)
    seat, reach = tool + (height / 2 + 2.6 * unit) * Y, width / 2 + 3.5 * unit
    rail = block((-reach, -unit / 2, -1.5 * unit), (reach, unit / 2, -unit / 2), at=seat)
    carriage = block((-2 * unit, -1.2 * unit, level), (2 * unit, 1.2 * unit, 1.4 * unit), at=seat)
    way = block((-half, -2 * unit, 0), (half, 2 * unit, unit), at=seat)
    foot = seat + level * Z
    knees = [foot, foot + 3 * unit * Y, (first.origin[0], second.origin[1], level), first.origin]
    legs = [bar(start, stop, half, unit * Z) for start, stop in pairwise(knees)]
    lower = joined(carriage, *legs, _stud(first, -unit / 2), less=(rail, way))
    parts = [
        Solid("X slide", lower, "x slide", "link"),
        Solid("Y slide", upper, "y slide", "output", App.Placement(vector(tool), App.Rotation())),
        *_rollers([first, second]),
    ]
    return Rig(parts, unit, [(seat[0] + side * reach, seat[1], 0) for side in (-1, 1)], [rail])


def _rollers(followers: Sequence[cams.Follower]) -> list[Solid]:
    return [
        Solid(
            f"Roller {number}" if len(followers) > 1 else "Roller",
            roller(one.surface),
            one.body,
            "follower",
            to_placement(one.frame),
        )
        for number, one in enumerate(followers, 1)
        if isinstance(one.surface, cams.Roller)
    ]


def _pad(cam: cams.Cam, name: str) -> Solid:
    """A flat face, a little wider than the stretch of it that the cam touches."""
    follower, unit = cam.follower, size_of(cam.follower.surface)
    near, far = follower.surface.near, follower.surface.far
    along = cam.contact(cam.angles(per_turn=180), near)._touch.points[..., 1]
    shape = block((-unit, along.min() - unit / 2, near), (0, along.max() + unit / 2, far))
    return Solid(name, shape, follower.body, "follower", to_placement(follower.frame))


def _stud(follower: cams.Follower, start: float) -> Part.Shape:
    """A roller's stud, from the station `start` to the roller's near end."""
    surface = follower.surface
    ends = follower.origin + np.outer([start, surface.near], follower.axis)
    return rod(ends[0], ends[1], _stud_radius(surface))


def _values(cam: cams.Cam) -> Floats:
    return cam.tree.solve(cam.angles(per_turn=180)).value(cam.follower.body)


def _stud_radius(surface: cams.Roller | cams.FlatFace) -> float:
    if isinstance(surface, cams.FlatFace):
        return 0.4 * size_of(surface)
    return 0.55 * float(surface.radius_at([surface.near, surface.far]).min())


def size_of(surface: cams.Roller | cams.FlatFace) -> float:
    """The length that a follower's other parts are in proportion to."""
    return getattr(surface, "radius", 0.7 * (surface.far - surface.near))
