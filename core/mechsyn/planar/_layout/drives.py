"""What ties two shafts together: a chain for a positive ratio, and gears for a negative one.

Teeth come in whole numbers. A ratio that they cannot give gets smooth wheels instead: pulleys
with a belt, or friction wheels.
"""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from ..._arrays import Complexes, Floats
from ...errors import NoDesignError
from .._skeleton import GROUND
from .chain import STANDARD_SIZES, Chain, pitch_radius, scaled_size
from .gears import FEWEST_TEETH, gear_pair
from .outline import Circle, Loop, Outline, flatted, unit
from .piece import Connection, Piece, Slab, label
from .plan import Post
from .sizes import Stock

_MOST_TEETH = 200
_FEWEST_SPROCKET_TEETH = 13
_ALLOWED_SAG = 0.04
"""A slack strand may sag by this share of the center distance before it needs a tensioner."""


@dataclass
class Drive(ABC):
    """Two wheels, on the shafts `posts`, with the pitch radii `radii`."""

    name: str
    posts: tuple[Post, Post]
    stock: Stock
    radii: tuple[float, float]

    @property
    def bodies(self) -> tuple[str, str]:
        first, second = (post.keyed or GROUND for post in self.posts)
        return first, second

    @property
    def span(self) -> complex:
        return self.posts[1].point - self.posts[0].point

    @property
    def thickness(self) -> float:
        """Of the wheels."""
        return self.stock.thickness

    @property
    def depth(self) -> float:
        """The height that the whole drive takes up."""
        return self.thickness

    @abstractmethod
    def note(self) -> str:
        """What to buy or make."""

    @abstractmethod
    def pieces(self, middle: float) -> Iterator[Piece]:
        """The parts, centered at the height `middle`."""

    @abstractmethod
    def distance_to(self, point: complex) -> float:
        """The least distance, seen from above, between a fixed point and any part."""

    @abstractmethod
    def connection(self, middle: float) -> Connection:
        """The drive as a joint between its two bodies."""

    def displacements(self, rotations: Floats) -> dict[str, tuple[Complexes, Floats]]:
        """The shift and rotation of any bodies of its own, at rotations of the first wheel."""
        return {}

    def _connection(self, kind: Literal["belt", "gears"], middle: float) -> Connection:
        points = tuple(post.point for post in self.posts)
        return Connection(self.name, kind, self.bodies, points, middle, radii=self.radii)

    def _wheels(self, noun: str, outlines: list[Outline], middle: float) -> Iterator[Piece]:
        """Wheels from outlines that have the line of centers as their x axis."""
        for post, body, outline in zip(self.posts, self.bodies, outlines):
            slab = Slab(
                outline.moved(unit(self.span), 0j),
                middle - self.thickness / 2,
                middle + self.thickness / 2,
            )
            bore = flatted(0j, self.stock.pin / 2)
            yield Piece(f"{label(body)} {noun}", "wheel", body, (slab,), (bore,), post.point)

    def _distance_to_wheels(self, point: complex) -> float:
        return min(abs(point - post.point) - r for post, r in zip(self.posts, self.radii))


@dataclass
class ChainDrive(Drive):
    chain: Chain

    @property
    def thickness(self) -> float:
        return _two_digits(0.9 * self.chain.size.width)

    @property
    def depth(self) -> float:
        return _two_digits(1.05 * self.chain.size.depth)

    def note(self) -> str:
        chain, size = self.chain, self.chain.size
        kind = f"ANSI {size.number} roller chain" if size.number else "non-standard roller chain"
        text = (
            f"{label(self.name)}: {chain.links} links of {kind}, pitch {size.pitch:.4g} mm, on "
            f"sprockets of {chain.teeth[0]} and {chain.teeth[1]} teeth."
        )
        if chain.sag <= _ALLOWED_SAG * chain.span:
            return text
        slack = (chain.links - chain.taut_length) * size.pitch
        return (
            f"{text} The center distance of {chain.span:.4g} mm needs a tensioner: the chain is "
            f"{slack:.3g} mm too long, and its slack side sags {chain.sag:.3g} mm."
        )

    def pieces(self, middle: float) -> Iterator[Piece]:
        yield from self._wheels("sprocket", [self.chain.sprocket(i) for i in (0, 1)], middle)
        shapes = [self.chain.link(inner, middle) for inner in (True, False)]
        centers, angles = (column[:, 0].tolist() for column in self._links(np.zeros(1)))
        for i, (body, center, angle) in enumerate(zip(self._link_names(), centers, angles)):
            yield Piece(label(body), "chain", body, *shapes[i % 2], center, angle)

    def distance_to(self, point: complex) -> float:
        one_pitch = np.linspace(0, math.tau / self.chain.teeth[0], 8)
        to_rollers = float(abs(self._rollers(one_pitch) - point).min())
        return min(to_rollers, self._distance_to_wheels(point)) - 0.55 * self.chain.size.pitch

    def connection(self, middle: float) -> Connection:
        radii = tuple(teeth * self.chain.size.pitch / math.tau for teeth in self.chain.teeth)
        return replace(self._connection("belt", middle), radii=radii)

    def displacements(self, rotations: Floats) -> dict[str, tuple[Complexes, Floats]]:
        centers, angles = self._links(np.append(0.0, rotations))
        turned = angles[:, 1:] - angles[:, :1]
        shifts = centers[:, 1:] - centers[:, :1] * np.exp(1j * turned)
        return dict(zip(self._link_names(), zip(shifts, turned)))

    def _link_names(self) -> list[str]:
        return [f"{self.name} link {i + 1}" for i in range(self.chain.links)]

    def _rollers(self, rotations: Floats) -> Complexes:
        return self.posts[0].point + unit(self.span) * self.chain.rollers(rotations)

    def _links(self, rotations: Floats) -> tuple[Complexes, Floats]:
        """(links, n) each: every link's center and direction."""
        behind = self._rollers(rotations)
        ahead = np.roll(behind, -1, axis=0)
        return (behind + ahead) / 2, np.angle(ahead - behind)


@dataclass
class GearDrive(Drive):
    teeth: tuple[int, int]

    @property
    def module(self) -> float:
        return 2 * abs(self.span) / sum(self.teeth)

    def note(self) -> str:
        return (
            f"{label(self.name)}: spur gears of {self.teeth[0]} and {self.teeth[1]} teeth, "
            f"module {self.module:.4g} mm, pressure angle 20 degrees."
        )

    def pieces(self, middle: float) -> Iterator[Piece]:
        return self._wheels("gear", list(gear_pair(self.teeth, self.module)), middle)

    def distance_to(self, point: complex) -> float:
        return self._distance_to_wheels(point) - self.module

    def connection(self, middle: float) -> Connection:
        return self._connection("gears", middle)


@dataclass
class FrictionDrive(Drive):
    def note(self) -> str:
        return _no_teeth(self, "friction wheels")

    def pieces(self, middle: float) -> Iterator[Piece]:
        gap = self.stock.clearance / 10
        return self._wheels("wheel", [Circle(0j, radius - gap) for radius in self.radii], middle)

    def distance_to(self, point: complex) -> float:
        return self._distance_to_wheels(point)

    def connection(self, middle: float) -> Connection:
        return self._connection("gears", middle)


@dataclass
class BeltDrive(Drive):
    @property
    def belt(self) -> float:
        """The belt's thickness. Its middle runs on the pitch circles."""
        return min(self.radii) / 10

    def note(self) -> str:
        return _no_teeth(self, "pulleys and a flat belt")

    def pieces(self, middle: float) -> Iterator[Piece]:
        rims: list[Outline] = [Circle(0j, radius - 0.55 * self.belt) for radius in self.radii]
        yield from self._wheels("pulley", rims, middle)
        half = 0.4 * self.thickness
        slab = Slab(self._loop(self.belt / 2), middle - half, middle + half)
        frame = self.posts[0].point, cmath.phase(self.span)
        name = f"{label(self.name)} belt"
        yield Piece(name, "chain", GROUND, (slab,), (self._loop(-self.belt / 2),), *frame)

    def distance_to(self, point: complex) -> float:
        local = (point - self.posts[0].point) / unit(self.span)
        shares = np.linspace(0, 1, 256)
        radii = self.radii[0] + shares * (self.radii[1] - self.radii[0])
        to_strands = abs((abs(local - shares * abs(self.span)) - radii).min())
        return min(float(to_strands), self._distance_to_wheels(point)) - self.belt

    def connection(self, middle: float) -> Connection:
        return self._connection("belt", middle)

    def _loop(self, offset: float) -> Loop:
        span = abs(self.span)
        first, second = (radius + offset for radius in self.radii)
        angle = math.acos((first - second) / span)
        upper, lower = cmath.rect(1.0, angle), cmath.rect(1.0, -angle)
        return Loop(
            (
                (first * upper, math.tau - 2 * angle),
                (first * lower, 0.0),
                (span + second * lower, 2 * angle),
                (span + second * upper, 0.0),
            )
        )


def drive(name: str, posts: tuple[Post, Post], ratio: float, stock: Stock) -> Drive:
    """A drive that turns the second shaft `ratio` times as far as the first."""
    span = abs(posts[1].point - posts[0].point)
    radii = span * abs(ratio) / (1 + abs(ratio)), span / (1 + abs(ratio))
    hub = stock.collar + stock.clearance
    if ratio < 0 and min(radii) > 1.2 * hub:
        teeth = next(_teeth(-ratio, FEWEST_TEETH), None)
        if teeth:
            return GearDrive(name, posts, stock, radii, teeth)
        return FrictionDrive(name, posts, stock, radii)
    if ratio > 0 and 0.6 * min(radii) > 1.5 * hub:
        # The slack strand is on the left from the first sprocket to the second: let it hang.
        swap = posts[1].point.real > posts[0].point.real
        chain = _chain(span, 1 / ratio if swap else ratio, stock)
        if chain:
            return ChainDrive(name, posts[::-1] if swap else posts, stock, chain.radii, chain)
        return BeltDrive(name, posts, stock, (0.6 * radii[0], 0.6 * radii[1]))
    raise NoDesignError(
        f"The pivots {posts[0].name} and {posts[1].name} are {span:.4g} apart, which leaves no "
        f"room for the wheels of {name!r} on shafts of diameter {stock.pin:g}: make the pin "
        "diameter smaller, or move the pivots apart."
    )


def _teeth(ratio: float, fewest: int) -> Iterator[tuple[int, int]]:
    """Numbers of teeth in exactly this ratio, from the fewest up."""
    fraction = Fraction(ratio).limit_denominator(_MOST_TEETH)
    if math.isclose(fraction, ratio, rel_tol=1e-9):
        first, second = fraction.as_integer_ratio()
        least, most = math.ceil(fewest / min(first, second)), _MOST_TEETH // max(first, second)
        yield from ((n * first, n * second) for n in range(least, most + 1))


def _chain(span: float, ratio: float, stock: Stock) -> Chain | None:
    """A standard chain that suits the shafts and has little slack, or else one made to fit."""
    counts = list(_teeth(ratio, _FEWEST_SPROCKET_TEETH))
    if not counts:
        return None
    suitable = max(1.3 * stock.pin, stock.collar + stock.clearance, span / 25)
    standard = []
    for teeth in (pair for pair in counts if min(pair) <= min(counts[0]) + 8):
        for size in (size for size in STANDARD_SIZES if 0.5 < size.pitch / suitable < 2):
            radii = [pitch_radius(count, size.pitch) for count in teeth]
            hub = min(radii) - 0.55 * size.pitch
            if sum(radii) < 0.7 * span and hub > stock.collar + stock.clearance:
                standard.append(Chain(size, teeth, span))

    def drawbacks(chain: Chain) -> float:
        slack = chain.links - chain.taut_length
        return 3 * slack + 2 * abs(math.log(chain.size.pitch / suitable)) + chain.links / 50

    def scaled(pitch: float) -> Chain:
        return Chain(scaled_size(pitch), counts[0], span)

    if standard:
        return min(standard, key=drawbacks)
    from scipy.optimize import brentq

    coarsest = min(suitable, 0.68 * span / sum(pitch_radius(count, 1.0) for count in counts[0]))
    links = scaled(coarsest).links
    share = brentq(lambda share: scaled(share * coarsest).taut_length - links, 0.5, 1.01)
    return scaled(share * coarsest)


def _two_digits(size: float) -> float:
    return float(f"{size:.2g}")


def _no_teeth(drive: Drive, instead: str) -> str:
    return (
        f"{label(drive.name)}: no wheels of up to {_MOST_TEETH} teeth give the ratio "
        f"{drive.radii[0] / drive.radii[1]:.9g}, so it is drawn with {instead}, which can slip. "
        "Use a ratio of small whole numbers to keep the timing."
    )
