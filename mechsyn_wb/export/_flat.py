"""The outlines of a mechanism's flat parts, taken from the solids and laid out on one sheet.

A part is flat if it is no thicker than it is wide and all its faces are level or upright, in its
own coordinates. One with steps, such as a cam with a hub or a groove, is cut where its section is
largest, and the edges of its steps are drawn apart from that.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Complexes
from mechsyn.planar._layout.outline import Circle, Loop, Outline, bend_through, unit

from ..objects.mechanism import require_built

_UP = App.Vector(0, 0, 1)
_TOLERANCE = 1e-3
"""How far, in mm, the arcs that stand for a spline may stray from it. Less on a tiny part."""


@dataclass(frozen=True)
class Profile:
    """A flat part seen from above: its outer outline first, then its holes."""

    label: str
    thickness: float
    outlines: tuple[Outline, ...]
    steps: tuple[Outline, ...]
    """Edges that do not go right through."""
    rim: Complexes
    """Points close together along the outer outline."""

    def moved(self, turn: complex, shift: complex) -> "Profile":
        outlines = tuple(outline.moved(turn, shift) for outline in self.outlines)
        steps = tuple(step.moved(turn, shift) for step in self.steps)
        return replace(self, outlines=outlines, steps=steps, rim=turn * self.rim + shift)

    @property
    def corner(self) -> complex:
        """The lower left corner of its bounding box."""
        return complex(self.rim.real.min(), self.rim.imag.min())

    @property
    def size(self) -> complex:
        """The width and height of its bounding box."""
        return complex(np.ptp(self.rim.real), np.ptp(self.rim.imag))

    @property
    def caption(self) -> str:
        label = "".join(c if c.isprintable() else " " for c in self.label)
        return f"{label}, {self.thickness:.4g} mm" + " with steps" * bool(self.steps)


@dataclass(frozen=True)
class Sheet:
    """Profiles that lie apart between the origin and `size`, each with its caption's place."""

    title: str
    profiles: list[Profile]
    captions: list[complex]
    text_height: float
    size: complex


def sheet_of(mechanism: App.DocumentObject) -> Sheet:
    """Every flat part of a mechanism in rows, with a new row for each thickness."""
    require_built(mechanism)
    profiles = [profile for part in mechanism.Parts if (profile := profile_of(part))]
    if not profiles:
        raise DesignError(f'"{mechanism.Label}" has no flat parts. Export it as STEP.')
    profiles.sort(key=lambda p: (float(f"{p.thickness:.6g}"), -p.size.imag))
    text = math.sqrt(sum(p.size.real * p.size.imag for p in profiles)) / 50
    gap = 2 * text
    widths = [max(p.size.real, text * _text_length(p.caption)) + gap for p in profiles]
    area = sum(width * (p.size.imag + 2 * gap) for p, width in zip(profiles, widths))
    most = max(*widths, 1.3 * math.sqrt(area))
    placed: list[Profile] = []
    captions = []
    x = y = right = top = gap
    for profile, width in zip(profiles, widths):
        if placed and (
            x + width > most + gap or not math.isclose(profile.thickness, placed[-1].thickness)
        ):
            x, y = gap, top
        captions.append(complex(x, y))
        placed.append(profile.moved(1, complex(x, y + gap) - profile.corner))
        x += width
        right, top = max(right, x), max(top, y + profile.size.imag + 2 * gap)
    return Sheet(mechanism.Label, placed, captions, text, complex(right, top))


def profile_of(part: App.DocumentObject) -> Profile | None:
    """The part's profile, turned to lie along the x axis, or None if it is not flat."""
    shape = part.Shape.copy(False)
    shape.Placement = App.Placement()
    box = shape.BoundBox
    levels = _levels(shape) if box.ZLength <= max(box.XLength, box.YLength) else []
    if len(levels) < 2 or (len(levels) > 2 and part.Role == "pin"):
        return None
    sections = [_section(shape, (low + high) / 2) for low, high in pairwise(levels)]
    largest, *apart = max(sections, key=lambda faces: sum(face.Area for face in faces))
    if apart:
        return None
    tolerance = min(_TOLERANCE, box.DiagonalLength * 1e-5)
    outer = largest.OuterWire
    wires = [outer, *(wire for wire in largest.Wires if not wire.isSame(outer))]
    through = len(wires)
    for wire in (wire for faces in sections for face in faces for wire in face.Wires):
        if not any(_coincide(wire, other, 10 * tolerance) for other in wires):
            wires.append(wire)
    outlines = tuple(_outline(wire, tolerance) for wire in wires)
    rim = np.array([_flat(point) for point in outer.discretize(Deflection=tolerance)])
    thickness = levels[-1] - levels[0]
    return _lying(Profile(part.Label, thickness, outlines[:through], outlines[through:], rim))


def _coincide(first: Part.Wire, second: Part.Wire, tolerance: float) -> bool:
    """Whether two sections of one part have this outline in common."""
    offset = _flat(first.CenterOfMass - second.CenterOfMass)
    return abs(first.Length - second.Length) < tolerance and abs(offset) < tolerance


def _levels(shape: Part.Shape) -> list[float]:
    """The heights of a shape's level faces, or none if any face slopes."""
    heights = set()
    for face in shape.Faces:
        u0, u1, v0, v1 = face.ParameterRange
        spots = [(u0 + share * (u1 - u0), v0 + share * (v1 - v0)) for share in (0.21, 0.5, 0.83)]
        rises = [abs(face.normalAt(*spot).z) for spot in spots]
        if min(rises) > 1 - 1e-9:
            heights.add(round(face.valueAt(*spots[1]).z, 9))
        elif max(rises) > 1e-6:
            return []
    return sorted(heights)


def _section(shape: Part.Shape, height: float) -> list[Part.Face]:
    """The section at a height. Where the part has no steps, its top face is that already."""
    level = [face for face in shape.Faces if face.BoundBox.ZLength < shape.BoundBox.ZLength * 1e-4]
    if len(level) == 2:
        return level[:1]
    return Part.makeFace(shape.slice(_UP, height), "Part::FaceMakerBullseye").Faces


def _outline(wire: Part.Wire, tolerance: float) -> Outline:
    edges = wire.OrderedEdges
    curves = [edge.Curve for edge in edges]
    if all(isinstance(curve, Part.Circle) for curve in curves):
        circle = Circle(_flat(curves[0].Center), curves[0].Radius)
        if all(abs(_flat(curve.Center) - circle.center) < tolerance / 1000 for curve in curves):
            return circle
    corners = []
    for edge, backward in zip(edges, _reversals(edges)):
        start, end = edge.ParameterRange[::-1] if backward else edge.ParameterRange
        corners += _arcs(edge, start, end, tolerance)
    return Loop(tuple(corners))


def _reversals(edges: Sequence[Part.Edge]) -> Iterator[bool]:
    """For each edge of a wire, whether its curve runs against the order of the edges."""
    ends = [[edge.valueAt(end) for end in edge.ParameterRange] for edge in edges]
    reached = min(ends[0], key=lambda point: min((point - end).Length for end in ends[-1]))
    for first, last in ends:
        backward = (last - reached).Length < (first - reached).Length
        reached = first if backward else last
        yield backward


def _arcs(
    edge: Part.Edge, start: float, end: float, tolerance: float
) -> list[tuple[complex, float]]:
    """A curve as corners and bends: one for a line or an arc, and as many as a spline needs."""
    points = [_flat(edge.valueAt(value)) for value in np.linspace(start, end, 17).tolist()]
    first, middle, last = points[::8]
    if abs(last - first) > abs(middle - first) / 2:
        bend = bend_through(first, middle, last)
        # In this frame the arc is where the sum below, about twice the distance to it, is zero.
        half = abs(last - first) / 2
        local = (np.array(points) - (first + last) / 2) / unit(last - first)
        misses = (abs(local) ** 2 - half**2) * math.sin(bend / 2) / half
        misses -= 2 * local.imag * math.cos(bend / 2)
        if abs(misses).max() < tolerance or half < tolerance:
            return [(first, bend if abs(bend) * half > tolerance / 10 else 0.0)]
    elif abs(middle - first) < tolerance:
        return [(first, 0.0)]
    split = (start + end) / 2
    return _arcs(edge, start, split, tolerance) + _arcs(edge, split, end, tolerance)


def _lying(profile: Profile) -> Profile:
    """The profile turned so that the straight side that makes it lowest is level."""
    outer = profile.outlines[0]
    sides = [] if isinstance(outer, Circle) else outer.edges()
    turns = [1 + 0j, *(unit(start - end).conjugate() for start, end, bend in sides if not bend)]
    heights = np.ptp((np.array(turns)[:, None] * profile.rim).imag, axis=1)
    return profile.moved(turns[np.argmax(heights < heights.min() * 1.001)], 0j)


def _text_length(text: str) -> float:
    """A generous length of a line of text, in heights of its capitals."""
    return sum(0.9 if character.isascii() else 1.5 for character in text)


def _flat(point: App.Vector) -> complex:
    return complex(point.x, point.y)
