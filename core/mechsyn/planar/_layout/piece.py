"""A part described as outlines with heights, which any CAD kernel can turn into a solid."""

import cmath
from dataclasses import dataclass, replace
from typing import Literal

from .outline import Outline

Kind = Literal["plate", "link", "block", "pin", "shaft", "wheel", "chain"]


@dataclass(frozen=True)
class Slab:
    """An outline, filled between two heights."""

    outline: Outline
    bottom: float
    top: float


@dataclass(frozen=True)
class Piece:
    """One part: the union of its slabs, with its holes cut right through.

    Attributes
    ----------
    body : str
        The rigid body that it moves with.
    origin, angle : complex, float
        The frame that the outlines are given in, at the drawn position. Heights are absolute.
    """

    name: str
    kind: Kind
    body: str
    slabs: tuple[Slab, ...]
    holes: tuple[Outline, ...] = ()
    origin: complex = 0j
    angle: float = 0.0

    def in_frame(self, origin: complex, angle: float) -> "Piece":
        """The same part in the same place, described in another frame."""
        turn = cmath.rect(1.0, self.angle - angle)
        shift = (self.origin - origin) * cmath.rect(1.0, -angle)
        slabs = tuple(Slab(s.outline.moved(turn, shift), s.bottom, s.top) for s in self.slabs)
        holes = tuple(hole.moved(turn, shift) for hole in self.holes)
        return replace(self, slabs=slabs, holes=holes, origin=origin, angle=angle)


@dataclass(frozen=True)
class Connection:
    """A joint between two bodies, at the drawn position.

    Attributes
    ----------
    points : tuple of complex
        Where the joint is; for a chain or gears, the centers of both wheels.
    direction : complex
        The way that a slider slides.
    radii : tuple of float
        The pitch radii of both wheels, in the ratio of their teeth.
    """

    name: str
    kind: Literal["revolute", "slider", "belt", "gears"]
    bodies: tuple[str, str]
    points: tuple[complex, ...]
    height: float
    direction: complex = 1 + 0j
    radii: tuple[float, ...] = ()


def label(name: str) -> str:
    """The name of a link, slider or coupling as the label of its part."""
    return name[:1].upper() + name[1:].replace("_", " ")
