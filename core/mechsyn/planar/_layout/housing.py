"""The fixed frame, and the height of everything in it.

From the bottom: the base plate, drives, the layers of links, drives, and a front plate if any post
hangs from one. The front plate is a bridge on two columns that stand clear of all that moves. Where
the shafts of a coupling are on different plates, a countershaft beside a column passes the motion
across. A drive that a post would get in the way of goes outside its plate.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import NoDesignError
from .._skeleton import GROUND
from .drives import Drive, drive
from .outline import Circle, Outline, convex_hull, rectangle, round_trip, rounded, unit
from .piece import Piece, Slab
from .plan import Plan, Post
from .rider import Rider
from .stack import Stack
from .track import Track

_DIRECTIONS = np.exp(1j * np.linspace(0, math.pi, 24, endpoint=False))


class Level(NamedTuple):
    bottom: float
    top: float

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2


@dataclass
class MountedDrive:
    """A drive and where it is."""

    drive: Drive
    at_front: bool
    outside: bool = False
    middle: float = 0.0


class Housing:
    """The plates, columns and drives that a stack needs.

    Attributes
    ----------
    base_posts, front_posts : list of Post
        The posts through each plate. Columns and countershafts are in both.
    countershafts : dict of str to Post
        By coupling. Each turns as the coupling's first link does.
    levels : list of Level
        The heights of each plate of the plan; `base` and `front` are those of the fixed plates.
    """

    def __init__(
        self, plan: Plan, track: Track, stack: Stack, rider: Rider | None, face: str | None
    ) -> None:
        self.plan, self.stock = plan, plan.stock
        fixed = [(i in stack.front, post) for i, post in enumerate(plan.posts) if post.fixed]
        self.base_posts = [post for at_front, post in fixed if not at_front]
        self.front_posts = [post for at_front, post in fixed if at_front]
        self.uprights: list[Post] = []
        self.drives: list[MountedDrive] = []
        crossing = [
            name
            for name, (i, j) in plan.coupled.items()
            if (i in stack.front) != (j in stack.front)
        ]
        self.countershafts = self._bridge(track, crossing) if self.front_posts else {}
        for name, (i, j) in plan.coupled.items():
            first, second = plan.posts[i], plan.posts[j]
            coupling = plan.linkage.couplings[name]
            if name in self.countershafts:
                between = self.countershafts[name]
                self._mount(f"{name} input", (first, between), 1.0)
                first = between
            self._mount(name, (first, second), coupling.ratio)
        self._set_heights(stack, rider, face)

    def seats(self, post: Post) -> list[Level]:
        """The heights of everything that a post passes through, from the bottom."""
        seats = [self.levels[plate] for plate in post.plates]
        seats += [self.base] * (post in self.base_posts) + [self.front] * (post in self.front_posts)
        for mounted in self.drives:
            if post in mounted.drive.posts:
                half = mounted.drive.thickness / 2
                seats.append(Level(mounted.middle - half, mounted.middle + half))
        return sorted(seats)

    def pieces(self) -> Iterator[Piece]:
        """The base plate, with four holes to screw it down by, and any front plate."""
        stock = self.stock
        points = [post.point for post in self.base_posts + self.front_posts]
        hull = convex_hull(points)
        # Square with the sketch, unless a plate along a side of the hull is much smaller.
        axes = [1 + 0j, *(unit(end - start) for start, end in round_trip(hull))]
        local = (np.array(hull) - hull[0]) / np.array(axes)[:, None]
        spans = np.ptp(local.real, axis=1), np.ptp(local.imag, axis=1)
        areas = (spans[0] + 3 * stock.width) * (spans[1] + 3 * stock.width)
        areas[0] *= 0.8
        best = np.argmin(areas)
        axis, x, y = axes[best], local[best].real, local[best].imag
        low, high = complex(x.min(), y.min()), complex(x.max(), y.max())
        origin = hull[0] + axis * (low + high) / 2
        screws = rectangle((high - low) / 2 + (1 + 1j) * stock.width)

        def plate(name: str, outline: Outline, level: Level, holes: list[Circle]) -> Piece:
            slabs = (Slab(outline, *level),)
            return Piece(name, "plate", GROUND, slabs, tuple(holes), origin, cmath.phase(axis))

        def bores(posts: list[Post]) -> list[Circle]:
            return [
                Circle((p.point - origin) / axis, (stock.bore if p.keyed else stock.pin) / 2)
                for p in posts
            ]

        holes = bores(self.base_posts) + [Circle(screw, stock.bore / 2) for screw in screws]
        yield plate("Base plate", rounded(screws, stock.width / 2), self.base, holes)
        if self.front_posts:
            holes = bores(self.front_posts)
            hull = convex_hull((hole.center for hole in holes), stock.width / 100)
            yield plate("Front plate", rounded(hull, 0.6 * stock.width), self.front, holes)

    def _bridge(self, track: Track, crossing: list[str]) -> dict[str, Post]:
        """Stand two columns, and a countershaft for each coupling named, beyond all that moves."""
        plan, stock = self.plan, self.stock
        middle = complex(np.mean([post.point for post in self.front_posts]))
        carried = [(plate.body, point) for plate in plan.plates for point in plate.points]
        paths = track.carry(*zip(*carried))[0] - middle
        margin = stock.rail + stock.width + abs(np.diff(paths)).max() / 2
        along = (paths.reshape(-1, 1) * _DIRECTIONS.conj()).real
        best = np.argmin(np.ptp(along, axis=0))
        direction = complex(_DIRECTIONS[best])
        near, far = float(along[:, best].min() - margin), float(along[:, best].max() + margin)
        countershafts = {}
        for name in crossing:
            body = f"{name} countershaft"
            point = middle + far * direction
            countershafts[name] = Post(body, point, GROUND, [], "shaft", body)
            far += 1.5 * stock.width
        self.uprights = list(countershafts.values())
        for number, reach in enumerate((near, far), 1):
            point = middle + reach * direction
            self.uprights.append(Post(f"Column {number}", point, GROUND, [], "column"))
        self.base_posts += self.uprights
        self.front_posts += self.uprights
        return countershafts

    def _mount(self, name: str, posts: tuple[Post, Post], ratio: float) -> None:
        made = drive(name, posts, ratio, self.stock)
        at_front = not all(post in self.base_posts for post in posts)
        least = self.stock.collar + self.stock.clearance
        in_the_way = [
            post
            for post in (self.front_posts if at_front else self.base_posts)
            if post not in posts and made.distance_to(post.point) < least
        ]
        for post in in_the_way:
            if post.kind == "shaft":
                raise NoDesignError(
                    f"The shaft at {post.name} is in the way of {name!r}, between "
                    f"{posts[0].name} and {posts[1].name}: move the pivot, or change the ratio."
                )
        self.drives.append(MountedDrive(made, at_front, outside=bool(in_the_way)))

    def _set_heights(self, stack: Stack, rider: Rider | None, face: str | None) -> None:
        stock = self.stock
        height = 0.0

        def add(depth: float, gap: float = stock.gap) -> Level:
            nonlocal height
            height += gap + depth
            return Level(height - depth, height)

        def add_drives(at_front: bool, outside: bool) -> None:
            for mounted in self.drives:
                if (mounted.at_front, mounted.outside) == (at_front, outside):
                    mounted.middle = add(mounted.drive.depth).middle

        add_drives(at_front=False, outside=True)
        base = add(1.5 * stock.thickness)
        add_drives(at_front=False, outside=False)
        riding = stack.layers[self.plan.riding[1]] if self.plan.riding else None
        layers = [
            add(rider.top - rider.bottom, 0.0) if rider and i == riding else add(stock.thickness)
            for i in range(max(stack.layers) + 1)
        ]
        add_drives(at_front=True, outside=False)
        front = add(stock.thickness)
        add_drives(at_front=True, outside=True)

        zero = layers[stack.layers[self.plan.plate_of[face]]].top if face else base.top
        if rider and riding is not None:
            zero = layers[riding].bottom - rider.bottom
        self.base, self.front, *layers = (
            Level(level.bottom - zero, level.top - zero) for level in (base, front, *layers)
        )
        self.levels = [layers[layer] for layer in stack.layers]
        for mounted in self.drives:
            mounted.middle -= zero
