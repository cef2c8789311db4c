"""Roller chain, and sprockets with the tooth form of ISO 606.

The rollers follow a closed path of four arcs: the two pitch circles and two strands. The taut
strand is straight. A chain has an even number of links, so it is seldom just the right length, and
what is left over bows the slack strand outward. Distance along the path is counted in pitches,
which keeps every roller in its seat on both sprockets. Lengths are in millimeters.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._arrays import Complexes, Floats
from .outline import Circle, Loop, repeated
from .piece import Slab

_STRAIGHT = 1e-6
"""The curvature of a taut strand, times the center distance."""


class ChainSize(NamedTuple):
    """A chain's ANSI number ("" if it has none), pitch, roller diameter and inner width."""

    number: str
    pitch: float
    roller: float
    width: float

    @property
    def plate(self) -> float:
        """The thickness of a side plate."""
        return self.pitch / 8

    @property
    def depth(self) -> float:
        """The width over the outer plates."""
        return self.width + 4.2 * self.plate


STANDARD_SIZES = (
    ChainSize("25", 6.35, 3.30, 3.18),
    ChainSize("35", 9.525, 5.08, 4.77),
    ChainSize("40", 12.7, 7.92, 7.85),
    ChainSize("50", 15.875, 10.16, 9.40),
    ChainSize("60", 19.05, 11.91, 12.57),
    ChainSize("80", 25.4, 15.88, 15.75),
    ChainSize("100", 31.75, 19.05, 18.90),
    ChainSize("120", 38.1, 22.23, 25.22),
    ChainSize("140", 44.45, 25.40, 25.22),
    ChainSize("160", 50.8, 28.58, 31.55),
    ChainSize("200", 63.5, 39.68, 37.85),
    ChainSize("240", 76.2, 47.63, 47.35),
)


class _Arc(NamedTuple):
    center: complex
    radius: float
    start: float
    step: float
    pitches: float


def pitch_radius(teeth: int, pitch: float) -> float:
    return pitch / (2 * math.sin(math.pi / teeth))


def scaled_size(pitch: float) -> ChainSize:
    """A chain of any pitch, in the proportions of the standard ones."""
    return ChainSize("", pitch, 0.6 * pitch, 0.6 * pitch)


@dataclass(frozen=True)
class Chain:
    """A chain round two sprockets, the first at the origin and the second `span` along x."""

    size: ChainSize
    teeth: tuple[int, int]
    span: float

    @cached_property
    def radii(self) -> tuple[float, float]:
        first, second = (pitch_radius(count, self.size.pitch) for count in self.teeth)
        return first, second

    @cached_property
    def taut_length(self) -> float:
        """The length in pitches with both strands straight."""
        return sum(arc.pitches for arc in self._arcs(_STRAIGHT))

    @property
    def links(self) -> int:
        return 2 * math.ceil(self.taut_length / 2 - 1e-6)

    @property
    def sag(self) -> float:
        """How far the slack strand bows from a straight line."""
        strand = self._path[2]
        return 2 * strand.radius * math.sin(strand.step * strand.pitches / 4) ** 2

    def rollers(self, rotations: Floats) -> Complexes:
        """(links, n): the rollers' centers at n rotations of the first sprocket."""
        centers, radii, starts, steps, pitches = (np.array(column) for column in zip(*self._path))
        firsts = np.cumsum(pitches) - pitches
        along = (np.arange(self.links)[:, None] + rotations * self.teeth[0] / math.tau) % self.links
        arc = np.searchsorted(firsts, along, side="right") - 1
        angles = starts[arc] + steps[arc] * (along - firsts[arc])
        return centers[arc] + radii[arc] * np.exp(1j * angles)

    def sprocket(self, which: int) -> Loop:
        """The outline of the first (0) or second (1) sprocket, about its own center."""
        index = 1 if which else 3
        wrap = self._path[index]
        before = sum(arc.pitches for arc in self._path[:index])
        teeth = self.teeth[which]
        return repeated(_tooth(self.size, teeth), teeth, wrap.start - before * wrap.step)

    def link(self, inner: bool, middle: float) -> tuple[tuple[Slab, ...], tuple[Circle, ...]]:
        """The slabs and holes of an inner or outer link, centered at the height `middle`."""
        size = self.size
        ends = (-size.pitch / 2, size.pitch / 2)
        near = size.width / 2 + (0.0 if inner else 1.1 * size.plate)
        far = near + size.plate
        plate = _side_plate(size.pitch, (0.43 if inner else 0.38) * size.pitch)
        pin = size.roller / 4
        rungs = (Circle(end, size.roller / 2 if inner else pin) for end in ends)
        slabs = (
            Slab(plate, middle - far, middle - near),
            *(Slab(rung, middle - near, middle + near) for rung in rungs),
            Slab(plate, middle + near, middle + far),
        )
        return slabs, tuple(Circle(end, pin + 0.015 * size.pitch) for end in ends if inner)

    @cached_property
    def _path(self) -> list[_Arc]:
        from scipy.optimize import brentq

        def excess(curvature: float) -> float:
            return sum(arc.pitches for arc in self._arcs(curvature)) - self.links

        if excess(_STRAIGHT) > -1e-6:
            return self._arcs(_STRAIGHT)
        roundest = 1.999 * self.span / (self.span + sum(self.radii))
        return self._arcs(brentq(excess, _STRAIGHT, roundest))

    def _arcs(self, curvature: float) -> list[_Arc]:
        """Counter-clockwise: the taut strand, the second sprocket, the slack one, the first."""
        first, second = self.radii
        circles = [self._strand(_STRAIGHT, 1), (self.span, second)]
        circles += [self._strand(curvature, -1), (0.0, first)]
        taut, slack = circles[0][0], circles[2][0]
        starts = [cmath.phase(to) for to in (-taut, self.span - taut, self.span - slack, -slack)]
        arcs = []
        for (center, radius), start, end in zip(circles, starts, [*starts[1:], starts[0]]):
            step = 2 * math.asin(self.size.pitch / (2 * radius))
            arcs.append(_Arc(center, radius, start, step, (end - start) % math.tau / step))
        return arcs

    def _strand(self, curvature: float, side: int) -> tuple[complex, float]:
        """The circle that holds both pitch circles and touches them, centered to one `side`."""
        radius = self.span / curvature
        first, second = self.radii
        x = (second - first) * (2 * radius - first - second) / (2 * self.span) + self.span / 2
        return complex(x, side * math.sqrt((radius - first) ** 2 - x**2)), radius


def _tooth(size: ChainSize, teeth: int) -> list[tuple[complex, float]]:
    """A roller seat on the x axis and the tooth after it, near ISO 606's widest gap."""
    pitch_circle = pitch_radius(teeth, size.pitch)
    seat, seat_angle = 0.52 * size.roller, math.radians(120 - 90 / teeth)
    flank = 0.008 * size.roller * (teeth**2 + 180)
    tip_circle = pitch_circle + (size.pitch * (1 - 1.6 / teeth) - size.roller) / 2 + size.pitch / 20
    outward = cmath.rect(1.0, math.pi - seat_angle / 2)
    foot = pitch_circle + seat * outward
    center = foot + flank * outward
    cosine = (tip_circle**2 + abs(center) ** 2 - flank**2) / (2 * tip_circle * abs(center))
    tip = cmath.rect(tip_circle, cmath.phase(center) - math.acos(cosine))
    flank_bend = cmath.phase((tip - center) / (foot - center))
    next_tip = tip.conjugate() * cmath.rect(1.0, math.tau / teeth)
    return [
        (foot.conjugate(), -seat_angle),
        (foot, flank_bend),
        (tip, cmath.phase(next_tip / tip)),
        (next_tip, flank_bend),
    ]


def _side_plate(pitch: float, radius: float) -> Loop:
    """A figure of eight about two rollers on the x axis."""
    waist = 0.5
    corner = pitch / 2 + cmath.rect(radius, math.pi / 2 + waist)
    end, side = math.pi + 2 * waist, -2 * waist
    mirrored = corner.conjugate()
    return Loop(((mirrored, end), (corner, side), (-mirrored, end), (-corner, side)))
