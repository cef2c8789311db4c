"""A linkage seen from above: flat plates, and the posts that join them.

A link is one plate, or several arms keyed to one shaft. A slider is a block in a slot, which is
cut in its guide link where there is room, and otherwise in a rail that stands on two columns.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Floats, frozen, to_complex
from ...errors import DesignError
from .._linkage import Linkage
from .._skeleton import GROUND
from .outline import convex_hull, distance_to_segment
from .piece import label
from .sizes import Stock
from .slots import Slot, slots
from .track import Track, joint_points


class Rider:
    """A body that is fastened to the top of a link, and that no other part may touch.

    Parameters
    ----------
    outline : (n, 2) array_like
        Points whose convex hull covers the body, seen from above in the drawn position.
    bottom, top : float
        The heights between which the body lies. The link's upper face is put at `bottom`.
    link : str
        The link that carries it.
    """

    def __init__(
        self, outline: ArrayLike, bottom: float, top: float, *, link: str = "coupler"
    ) -> None:
        self.outline: Floats = frozen(
            _checks.array(outline, "outline points", (None, 2), most=100_000)
        )
        self.bottom = _checks.number(bottom, "bottom")
        self.top = _checks.number(top, "top")
        self.link = link
        if not len(self.outline) or self.top < self.bottom:
            raise DesignError("A riding body needs an outline, and its top above its bottom.")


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


@dataclass(frozen=True)
class Style:
    """The choices that shape the plates.

    Attributes
    ----------
    slender : bool
        Whether a link of several joints is made of bars, and not as one convex plate.
    hubs : tuple of (int, int)
        Plates to make as separate arms, each with the post that is then keyed to all of them.
    """

    stock: Stock
    slender: bool = False
    hubs: tuple[tuple[int, int], ...] = ()


class Plan:
    """The plates and posts of a linkage, each known by its index.

    Attributes
    ----------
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
        self._plate_of: dict[str, int] = {}
        for link, joints in linkage.links.items():
            if link != GROUND:
                self._plate_of[link] = len(self.plates)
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
            plates = [self._plate_of[link] for link in links if link != GROUND]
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
        for plate, hub in style.hubs:
            self._split(plate, self.posts[hub])
        self.riding = self._mount(rider) if rider else None

    def crowded(self) -> Iterator[tuple[Plate, Post, Post]]:
        """Posts that are too near each other on one plate."""
        least = 2 * self.stock.collar + self.stock.clearance
        for first, second in combinations(self.posts, 2):
            if abs(first.point - second.point) < least:
                shared = set(first.plates) & set(second.plates)
                yield from ((self.plates[plate], first, second) for plate in shared)

    def possible_hubs(self) -> list[tuple[int, int]]:
        """Each plate that could be made as arms, with each post that they could be keyed to."""
        hubs = []
        for index, plate in enumerate(self.plates):
            posts = {i: post for i, post in enumerate(self.posts) if index in post.plates}
            if (
                len(posts) > 2
                and not plate.slots
                and all(p.kind != "column" for p in posts.values())
            ):
                hubs += [(index, i) for i, p in posts.items() if p.keyed in (None, plate.body)]
        return sorted(hubs, key=lambda hub: not self.posts[hub[1]].fixed)

    def ranks(self) -> list[int]:
        """How high each plate would best lie: pivoted ones low, and tracing ones in full view."""
        ranks = [2 + bool(plate.marks) for plate in self.plates]
        for post in self.posts:
            for plate in post.plates if post.fixed else ():
                ranks[plate] = min(ranks[plate], int(post.kind == "pin"))
        return ranks

    def _key(self, link: str) -> int:
        """The fixed pivot of `link`, made a shaft that turns with it unless another link has it."""
        plate = self._plate_of[link]
        index = next(i for i, post in enumerate(self.posts) if post.fixed and plate in post.plates)
        post = self.posts[index]
        post.kind, post.keyed = "shaft", post.keyed or link
        return index

    def _split(self, index: int, hub: Post) -> None:
        """Leave a plate with one arm and its marks, and give each other post an arm of its own."""
        plate = self.plates[index]
        _, *others = (post for post in self.posts if index in post.plates and post is not hub)
        hub.kind, hub.keyed = "shaft", plate.body
        for post in others:
            plate.points.remove(post.point)
            post.plates[post.plates.index(index)] = len(self.plates)
            hub.plates.append(len(self.plates))
            name = f"{plate.name} arm {post.name}"
            self.plates.append(Plate(name, plate.body, [hub.point, post.point], plate.radius))

    def _cut(self, slot: Slot) -> None:
        """Cut a slot in its guide link, or in a rail."""
        guide = self._plate_of.get(slot.guide)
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
        bores = (p.point for p in self.posts if plate in p.plates)
        return all(
            distance_to_segment(slot.start, slot.end, bore) > stock.slot + stock.wall
            for bore in bores
        ) and all(slot.distance_to(other) > stock.slot + stock.rail for other in cut)

    def _mount(self, rider: Rider) -> tuple[int, int]:
        """Add the rider as a plate, and stretch its carrier to reach it if need be."""
        link = _checks.choice(rider.link, self._plate_of, "moving link")
        carrier = self.plates[self._plate_of[link]]
        hull = convex_hull(to_complex(rider.outline).tolist())
        if not any(point not in convex_hull([*hull, point]) for point in carrier.points):
            middle = complex(np.mean(hull))
            carrier.points.append(middle)
            carrier.marks.append(middle)
        self.plates.append(Plate("the riding body", link, hull, 0.0))
        return self._plate_of[link], len(self.plates) - 1


def pin_joints(linkage: Linkage) -> dict[str, list[str]]:
    """The joints that need a pin, with the links that meet at each."""
    links: dict[str, list[str]] = {joint: [] for joint in linkage.joints}
    for link, joints in linkage.links.items():
        for joint in joints:
            links[joint].append(link)
    sliding = {slider.joint for slider in linkage.sliders.values()}
    return {joint: met for joint, met in links.items() if len(met) > 1 or joint in sliding}
