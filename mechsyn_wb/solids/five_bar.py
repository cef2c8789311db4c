"""The 5R robot as solids: four links in layers above z = 0, and the base and its motors below.

The links take the flattest of a few stacks in which nothing collides along the tip's path.
"""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Bools, Complexes, Floats, cross, dot, to_complex
from mechsyn.parallel import Beam, FiveBar

from .solid import Joint, Role, Solid

LINKS = {
    "left proximal": ("left base", "left elbow"),
    "left distal": ("left elbow", "tip"),
    "right proximal": ("right base", "right elbow"),
    "right distal": ("right elbow", "tip"),
}
"""Each link, which is also a body, and its joints."""

_JOINTS = {
    "left base": ("ground", "left proximal"),
    "right base": ("ground", "right proximal"),
    "left elbow": ("left proximal", "left distal"),
    "right elbow": ("right proximal", "right distal"),
    "tip": ("left distal", "right distal"),
}
_STACKS = ((0, 1, 1, 0), (1, 0, 0, 1), (0, 1, 3, 2), (3, 2, 0, 1), (0, 2, 1, 3), (1, 3, 0, 2))
_MOTOR = 1.5  # its radius, in hub radii
_PIN = 0.45


@dataclass(frozen=True)
class Section:
    """A bar of `width` in the plane by `height`, or else a rod or, with a `wall`, a tube."""

    width: float
    height: float
    round: bool = False
    wall: float | None = None

    def beam(self, modulus: float) -> Beam:
        if not self.round:
            return Beam.bar(self.width, self.height, modulus)
        if self.wall is None:
            return Beam.rod(self.width, modulus)
        return Beam.tube(self.width, self.wall, modulus)

    @property
    def hub_radius(self) -> float:
        return max(0.7 * self.width, 0.5 * self.height)

    @property
    def hub_height(self) -> float:
        return 1.2 * self.height if self.round else self.height

    @property
    def shortest(self) -> float:
        """The least length of a link, or of the base, that leaves room for the joints."""
        return 3.5 * self.hub_radius


def joint_positions(robot: FiveBar, tips: Floats) -> dict[str, Complexes]:
    """Where each joint is, for tips of shape (n, 2)."""
    left, right = to_complex(robot.elbows(tips)).T
    base = np.full(len(tips), complex(robot.half_base))
    return dict(zip(_JOINTS, (-base, base, left, right, to_complex(tips))))


class _Capsule(NamedTuple):
    """The room that a part takes at each step: a thick segment, through some layers."""

    joints: tuple[str, str]
    radius: float
    layers: range


class Build:
    """The parts of a robot whose tip follows `path` (n, 2), drawn at the path's start.

    Attributes
    ----------
    collision : (x, y) or None
        Where parts first collide, if they do in every stack.
    """

    def __init__(self, robot: FiveBar, section: Section, redundant: bool, path: Floats) -> None:
        lengths = {"Proximal": robot.proximal, "Distal": robot.distal, "HalfBase": robot.half_base}
        for name, length in lengths.items():
            least = section.shortest / (2 if name == "HalfBase" else 1)
            if length < least * (1 - 1e-9):
                raise DesignError(
                    f"{name} is {length:g} mm, which leaves no room for the joints. "
                    f"Make it {least:g} mm or more, or make the section smaller."
                )
        self._section, self._redundant = section, redundant
        self._gap = section.hub_height / 15
        track = joint_positions(robot, path)
        self.drawn = {name: complex(places[0]) for name, places in track.items()}
        fewest = len(path) + 1
        for stack in _STACKS:
            layers = dict(zip(LINKS, stack))
            hits = np.flatnonzero(self._collisions(layers, track))
            if len(hits) < fewest:
                fewest, self._layers = len(hits), layers
                self.collision = tuple(path[hits[0]]) if len(hits) else None
            if not fewest:
                break

    @property
    def tip_height(self) -> float:
        """The top of the pin at the tip."""
        return self._top(_span("tip", self._layers)[-1])

    def solids(self) -> list[Solid]:
        return [*self._base(), *map(self._link, LINKS), *self._pins()]

    def joints(self) -> list[Joint]:
        return [
            Joint(name.capitalize(), "revolute", bodies, self._frame(name, 0.0))
            for name, bodies in _JOINTS.items()
        ]

    def _collisions(self, layers: dict[str, int], track: dict[str, Complexes]) -> Bools:
        hub = self._section.hub_radius
        parts = [_Capsule(LINKS[name], hub, range(n, n + 1)) for name, n in layers.items()]
        for name in _JOINTS:
            span = _span(name, layers)
            parts.append(_Capsule((name, name), _PIN * hub, span))
            if self._redundant and name.endswith("elbow"):
                parts.append(_Capsule((name, name), _MOTOR * hub, range(span.stop, span.stop + 1)))
        hits = np.zeros(len(track["tip"]), dtype=bool)
        for a, b in combinations(parts, 2):
            if set(a.layers) & set(b.layers) and not set(a.joints) & set(b.joints):
                ends = [track[name] for name in (*a.joints, *b.joints)]
                hits |= _distance(*ends) < a.radius + b.radius
        return hits

    def _bottom(self, layer: int) -> float:
        return self._gap + layer * (self._section.hub_height + self._gap)

    def _top(self, layer: int) -> float:
        return self._bottom(layer) + self._section.hub_height

    def _frame(self, joint: str, z: float, angle: float = 0.0) -> App.Placement:
        at = self.drawn[joint]
        turn = App.Rotation(App.Vector(0, 0, 1), float(np.degrees(angle)))
        return App.Placement(App.Vector(at.real, at.imag, z), turn)

    def _base(self) -> Iterator[Solid]:
        hub = self._section.hub_radius
        radius, height, thickness = _MOTOR * hub, 3 * hub, hub / 2
        span = 2 * self.drawn["right base"].real
        plate = _dumbbell(span, 1.4 * radius, thickness, _bar(span, 2 * radius, thickness))
        floor = -self._gap - height
        yield Solid(
            "Base plate", plate, "ground", "base", self._frame("left base", floor - thickness)
        )
        for side in ("left", "right"):
            motor, frame = Part.makeCylinder(radius, height), self._frame(f"{side} base", floor)
            yield Solid(f"{side} motor".capitalize(), motor, "ground", "base", frame)

    def _link(self, name: str) -> Solid:
        section, (start, end) = self._section, LINKS[name]
        length, angle = cmath.polar(self.drawn[end] - self.drawn[start])
        hub, height = section.hub_radius, section.hub_height
        along = App.Vector(1, 0, 0)
        if section.round:
            beam = Part.makeCylinder(section.width / 2, length, App.Vector(0, 0, height / 2), along)
        else:
            beam = _bar(length, section.width, height)
        holes = [
            Part.makeCylinder(_PIN * hub + self._play(name, joint), height, App.Vector(x, 0, 0))
            for x, joint in ((0, start), (length, end))
        ]
        if section.wall is not None:
            bore, inset = section.width / 2 - section.wall, App.Vector(hub, 0, height / 2)
            holes.append(Part.makeCylinder(bore, length - 2 * hub, inset, along))
        shape = _dumbbell(length, hub, height, beam).cut(holes).Solids[0]
        role: Role = "driver" if name.endswith("proximal") else "link"
        frame = self._frame(start, self._bottom(self._layers[name]), angle)
        return Solid(name.capitalize(), shape, name, role, frame)

    def _play(self, link: str, joint: str) -> float:
        """A pin is pressed into the second link of its joint, and turns in the first."""
        return 0.0 if link == _JOINTS[joint][1] else self._section.hub_radius / 150

    def _pins(self) -> Iterator[Solid]:
        hub = self._section.hub_radius
        for name, bodies in _JOINTS.items():
            span, at_base = _span(name, self._layers), name.endswith("base")
            bottom, top = -self._gap if at_base else self._bottom(span[0]), self._top(span[-1])
            label = name.replace("base", "shaft") if at_base else f"{name} pin"
            pin = Part.makeCylinder(_PIN * hub, top - bottom)
            role: Role = "output" if name == "tip" else "pin"
            yield Solid(label.capitalize(), pin, bodies[1], role, self._frame(name, bottom))
            if self._redundant and name.endswith("elbow"):
                motor = Part.makeCylinder(_MOTOR * hub, self._section.hub_height)
                upper = max(bodies, key=self._layers.__getitem__)
                yield Solid(
                    f"{name} motor".capitalize(), motor, upper, "base", self._frame(name, top)
                )


def _span(joint: str, layers: dict[str, int]) -> range:
    """The layers that a joint's pin passes through."""
    ends = [layers.get(body, 0) for body in _JOINTS[joint]]
    return range(min(ends), max(ends) + 1)


def _distance(a: Complexes, b: Complexes, c: Complexes, d: Complexes) -> Floats:
    """Between the segments ab and cd, either of which may be a point."""

    def to_segment(point: Complexes, start: Complexes, end: Complexes) -> Floats:
        along = end - start
        share = dot(point - start, along) / np.maximum(dot(along, along), np.finfo(float).tiny)
        return np.abs(start + np.clip(share, 0, 1) * along - point)

    ends = [to_segment(a, c, d), to_segment(b, c, d), to_segment(c, a, b), to_segment(d, a, b)]
    crossed = (cross(b - a, c - a) * cross(b - a, d - a) < 0) & (
        cross(d - c, a - c) * cross(d - c, b - c) < 0
    )
    return np.where(crossed, 0.0, np.min(ends, axis=0))


def _bar(length: float, width: float, height: float) -> Part.Shape:
    return Part.makeBox(length, width, height, App.Vector(0, -width / 2, 0))


def _dumbbell(length: float, radius: float, height: float, middle: Part.Shape) -> Part.Shape:
    hubs = [Part.makeCylinder(radius, height, App.Vector(x, 0, 0)) for x in (0, length)]
    return middle.fuse(hubs).removeSplitter().Solids[0]
