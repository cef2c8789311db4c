"""A linkage seen from above: flat plates, and the posts that join them.

A link is one plate, or several arms keyed to one shaft. A slider is a block in a slot, which is
cut in its guide link where there is room, and otherwise in a rail that stands on two columns.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, product
from typing import Literal, NamedTuple

import numpy as np

from ... import _checks
from ..._arrays import to_complex
from .._linkage import Linkage
from .._skeleton import GROUND
from .outline import convex_hull, distance_to_segment
from .piece import label
from .rider import Rider
from .sizes import Stock
from .slots import Slot, slots
from .track import Track, joint_points


@dataclass(eq=False)
class Plate:
    """Everything within `radius` of some convex polygons, the `lobes`, about the `points`.

    `marks` are the points that it traces. A rail's lobes are given, as `bars`.
    """

    name: str
    body: str
    points: list[complex]
    radius: float
    marks: list[complex] = field(default_factory=list)
    slots: list[Slot] = field(default_factory=list)
    bars: list[list[complex]] = field(default_factory=list)
    slender: bool = False

    @cached_property
    def lobes(self) -> list[list[complex]]:
        """One polygon round all the points, or if `slender`, the shortest bars that join them."""
        if self.bars:
            return self.bars
        hull = convex_hull(self.points, self.radius / 50)
        if not self.slender or len(hull) < 3:
            return [hull]
        bars = [[slot.start, slot.end] for slot in self.slots]
        joined, apart = self.points[:1], self.points[1:]
        while apart:
            start, end = min(product(joined, apart), key=lambda bar: abs(bar[0] - bar[1]))
            if abs(end - start) > self.radius / 50 and {start, end} not in map(set, bars):
                bars.append([start, end])
            apart.remove(end)
            joined.append(end)
        return bars


@dataclass(eq=False)
class Post:
    """An upright through `plates`, at a `point` of the link `body`.

    A pin is pressed into one plate and the rest turn on it. A shaft turns with the link `keyed`.
    A column holds parts of one body apart. A `fixed` post stands on the base or the front plate.
    """

    name: str
    point: complex
    body: str
    plates: list[int]
    kind: Literal["pin", "shaft", "column"] = "pin"
    keyed: str | None = None

    @property
    def fixed(self) -> bool:
        return self.body == GROUND


class Hub(NamedTuple):
    """A joint at which a link is made as two arms, in different layers, keyed to one shaft."""

    link: str
    joint: str


@dataclass(frozen=True)
class Style:
    """The choices that shape the plates.

    Attributes
    ----------
    slender : bool
        Whether a link of several joints is made of bars, and not as one convex plate.
    """

    stock: Stock
    slender: bool = False
    hubs: tuple[Hub, ...] = ()


class Plan:
    """The plates and posts of a linkage, each known by its index.

    Attributes
    ----------
    plate_of : dict of str to int
        Each moving link's plate, or its first arm.
    motor : int
        The post that drives the linkage.
    coupled : dict of str to (int, int)
        The two shafts of each coupling that can be built.
    riding : (int, int) or None
        The plate that carries the rider, and the one that stands for the rider.
    """

    def __init__(self, linkage: Linkage, track: Track, style: Style, rider: Rider | None) -> None:
        self.linkage, self.style, self.stock = linkage, style, style.stock
        self.plates: list[Plate] = []
        self.posts: list[Post] = []
        points = joint_points(linkage)
        pins = pin_joints(linkage)
        self.plate_of: dict[str, int] = {}
        for link, joints in linkage.links.items():
            if link != GROUND:
                self.plate_of[link] = len(self.plates)
                own = [points[joint] for joint in sorted(joints, key=lambda j: j not in pins)]
                marks = [points[joint] for joint in joints if joint not in pins]
                self.plates.append(
                    Plate(
                        label(link), link, own, self.stock.width / 2, marks, slender=style.slender
                    )
                )
        self._post_at: dict[str, int] = {}
        for joint, links in pins.items():
            self._post_at[joint] = len(self.posts)
            plates = [self.plate_of[link] for link in links if link != GROUND]
            body = GROUND if GROUND in links else links[0]
            self.posts.append(Post(joint, points[joint], body, plates))
        for slot in slots(linkage, track, self.stock):
            self._cut(slot)
        self.motor = self._key(linkage.driver)
        self.coupled: dict[str, tuple[int, int]] = {}
        for name, coupling in linkage.couplings.items():
            shafts = self._key(coupling.first), self._key(coupling.second)
            if [self.posts[i].keyed for i in shafts] == [coupling.first, coupling.second]:
                self.coupled[name] = shafts
        for hub in style.hubs:
            self._split(hub)
        self.riding = self._mount(rider) if rider else None

    def crowded(self) -> Iterator[tuple[Plate, Post, Post]]:
        """Posts that are too near each other on one plate."""
        least = 2 * self.stock.collar + self.stock.clearance
        for first, second in combinations(self.posts, 2):
            if abs(first.point - second.point) < least:
                shared = set(first.plates) & set(second.plates)
                yield from ((self.plates[plate], first, second) for plate in shared)

    def crankings(self) -> Iterator[tuple[Hub, ...]]:
        """Ways to make links as arms: a crankshaft with a throw at each pin, then a few hubs."""
        hubs: list[Hub] = []
        for index, plate in enumerate(self.plates):
            posts = self._posts_on(index)
            if len(posts) > 2 and not plate.slots and all(p.kind != "column" for p in posts):
                own = [Hub(plate.body, p.name) for p in posts if p.keyed in (None, plate.body)]
                hubs += own
                if len(own) == len(posts) > 3:
                    yield tuple(own[1:-1])
        for count in (1, 2, 3):
            for some in combinations(hubs, count):
                if len({hub.link for hub in some}) == len({hub.joint for hub in some}) == count:
                    yield some

    def ranks(self) -> list[int]:
        """How high each plate would best lie: pivoted ones low, and tracing ones in full view."""
        ranks = [2 + bool(plate.marks) for plate in self.plates]
        for post in self.posts:
            for plate in post.plates if post.fixed else ():
                ranks[plate] = min(ranks[plate], int(post.kind == "pin"))
        return ranks

    def _key(self, link: str) -> int:
        """The fixed pivot of `link`, made a shaft that turns with it unless another link has it."""
        plate = self.plate_of[link]
        index = next(i for i, post in enumerate(self.posts) if post.fixed and plate in post.plates)
        post = self.posts[index]
        post.kind, post.keyed = "shaft", post.keyed or link
        return index

    def _posts_on(self, plate: int) -> list[Post]:
        """The posts through a plate, those that hold or drive it first."""
        posts = (post for post in self.posts if plate in post.plates)
        return sorted(posts, key=lambda post: not (post.fixed or post.keyed))

    def _split(self, hub: Hub) -> None:
        """Leave the link's newest plate with one arm, and move its other posts to a new one."""
        index = max(i for i, plate in enumerate(self.plates) if plate.body == hub.link)
        plate, shaft = self.plates[index], self.posts[self._post_at[hub.joint]]
        _, *moved = (post for post in self._posts_on(index) if post is not shaft)
        shaft.kind, shaft.keyed = "shaft", hub.link
        shaft.plates.append(len(self.plates))
        for post in moved:
            plate.points.remove(post.point)
            post.plates[post.plates.index(index)] = len(self.plates)
        points = [post.point for post in (shaft, *moved)]
        name = f"{label(hub.link)} arm {moved[0].name}"
        self.plates.append(Plate(name, hub.link, points, plate.radius))

    def _cut(self, slot: Slot) -> None:
        """Cut a slot in its guide link, or in a rail."""
        guide = self.plate_of.get(slot.guide)
        if guide is not None and self._has_room(guide, slot):
            slotted = guide
            self.plates[guide].points += [slot.start, slot.end]
            self.plates[guide].radius = self.stock.rail
        else:
            slotted = self._rail_for(slot)
            feet = slot.feet(self.stock)
            carried = [slotted] if guide is None else [guide, slotted]
            for plate in carried:
                self.plates[plate].points += feet
            for number, foot in enumerate(feet, 1):
                name = f"{label(slot.sliders[0])} post {number}"
                self.posts.append(Post(name, foot, slot.guide, list(carried), "column"))
            self.plates[slotted].bars.append(feet)
        self.plates[slotted].slots.append(slot)
        for slider in slot.sliders:
            self.posts[self._post_at[self.linkage.sliders[slider].joint]].plates.append(slotted)

    def _rail_for(self, slot: Slot) -> int:
        """The rail that this slot crosses, as in a trammel, or else a new one."""
        for i, plate in enumerate(self.plates):
            is_rail = plate.bars and plate.body == slot.guide
            if is_rail and all(slot.can_cross(other, self.stock) for other in plate.slots):
                return i
        self.plates.append(Plate(f"{label(slot.sliders[0])} rail", slot.guide, [], self.stock.rail))
        return len(self.plates) - 1

    def _has_room(self, plate: int, slot: Slot) -> bool:
        """Whether a slot would leave a wall round the plate's bores and its other slots."""
        stock = self.stock
        cut = self.plates[plate].slots
        bores = (post.point for post in self._posts_on(plate))
        return all(
            distance_to_segment(slot.start, slot.end, bore) > stock.slot + stock.wall
            for bore in bores
        ) and all(slot.distance_to(other) > stock.slot + stock.rail for other in cut)

    def _mount(self, rider: Rider) -> tuple[int, int]:
        """Add the rider as a plate, and stretch its carrier to reach it if need be."""
        link = _checks.choice(rider.link, self.plate_of, "moving link")
        carrier = self.plates[self.plate_of[link]]
        hull = convex_hull(to_complex(rider.outline).tolist())
        if not any(point not in convex_hull([*hull, point]) for point in carrier.points):
            middle = complex(np.mean(hull))
            carrier.points.append(middle)
            carrier.marks.append(middle)
        self.plates.append(Plate("the riding body", link, hull, 0.0))
        return self.plate_of[link], len(self.plates) - 1


def pin_joints(linkage: Linkage) -> dict[str, list[str]]:
    """The joints that need a pin, with the links that meet at each."""
    links: dict[str, list[str]] = {joint: [] for joint in linkage.joints}
    for link, joints in linkage.links.items():
        for joint in joints:
            links[joint].append(link)
    sliding = {slider.joint for slider in linkage.sliders.values()}
    return {joint: met for joint, met in links.items() if len(met) > 1 or joint in sliding}
