"""Laying a linkage out: the search for a stack, and the result."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Complexes, Floats
from ...errors import DesignError
from .._linkage import Linkage
from .._skeleton import GROUND
from .hardware import body_at, post_pieces
from .housing import Housing
from .links import plate_pieces
from .outline import unit
from .piece import Connection, Piece, label
from .plan import Post
from .rider import Rider
from .search import Arrangement, arrange
from .sizes import Sizes
from .track import joint_points


def lay_out(
    linkage: Linkage,
    *,
    travel: ArrayLike | None = None,
    sizes: Sizes | None = None,
    rider: Rider | None = None,
    face: str | None = None,
) -> "Layout":
    """Stack a linkage's links in layers, so that no two parts touch anywhere in the travel.

    If the links could not pass each other otherwise, sizes left open are made slimmer, and plates
    become bars or separate arms. Standard chain sizes take lengths to be in millimeters.

    Parameters
    ----------
    travel : (2,) array_like, optional
        The driver's rotations between which the parts must keep clear. By default that is the
        linkage's whole travel, cut short with a note if no stack allows all of it.
    sizes : Sizes, optional
    rider : Rider, optional
        A body on one of the links, to keep clear of too. Heights then count as its own do.
    face : str, optional
        With no rider, the link whose upper face is at height zero. By default the base plate's is.

    Raises
    ------
    NoDesignError
        If no order of flat links keeps the parts apart.
    """
    if not isinstance(linkage, Linkage):
        raise DesignError(f"linkage must be a Linkage, not {type(linkage).__name__}.")
    if face is not None:
        _checks.choice(face, (link for link in linkage.links if link != GROUND), "moving link")
    ends = None
    if travel is not None:
        low, high = sorted(_checks.array(travel, "travel", (2,)).tolist())
        ends = low, high
    return Layout(arrange(linkage, ends, sizes or Sizes(), rider), rider, face)


class Layout:
    """The parts of a linkage, and where each lies. `lay_out` makes one."""

    def __init__(self, arrangement: Arrangement, rider: Rider | None, face: str | None) -> None:
        self._arrangement = arrangement
        self._plan = arrangement.plan
        self._housing = Housing(self._plan, arrangement.track, arrangement.stack, rider, face)

    @property
    def linkage(self) -> Linkage:
        return self._plan.linkage

    @property
    def sizes(self) -> Sizes:
        """The sizes used, with none left open."""
        return self._plan.stock.sizes

    @property
    def travel(self) -> tuple[float, float]:
        """The lowest and highest rotation of the driver between which no parts touch."""
        return self._arrangement.travel

    @property
    def turns_fully(self) -> bool:
        """Whether the parts keep clear through a whole cycle of the driver."""
        low, high = self.travel
        return self.linkage.turns_fully and high - low >= self.linkage.travel[1] * (1 - 1e-9)

    @property
    def layers(self) -> dict[str, int]:
        """The layer of each moving link, from 0 next to the base plate."""
        layers = self._arrangement.stack.layers
        return {link: layers[plate] for link, plate in self._plan.plate_of.items()}

    @property
    def two_plates(self) -> bool:
        """Whether some pivots hang from a front plate."""
        return bool(self._housing.front_posts)

    @property
    def height(self) -> float:
        """The height of the top of the highest part."""
        return max(slab.top for piece in self._pieces for slab in piece.slabs)

    @property
    def rider_holes(self) -> Floats:
        """(n, 3): x, y and diameter of each hole that the rider needs for a pin to pass."""
        bore = self._plan.stock.bore
        return np.reshape([(p.point.real, p.point.imag, bore) for p in self._drilled], (-1, 3))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a designer should know before making the parts."""
        return tuple(self._notes())

    def displacements(self, angles: ArrayLike) -> dict[str, Floats]:
        """Every body's displacement at rotations `angles` of the driver.

        Returns
        -------
        dict of str to (n, 3) ndarray
            The x, y and angle of each rigid map from the drawn position, NaN past a lock or the
            end of a travel that was cut short. Beside the links there are slider blocks,
            countershafts and the links of any chain.
        """
        motion = self.linkage.simulate(angles)
        bodies = [*self.linkage.links, *self.linkage.sliders]
        moves = {body: motion.displacement(body) for body in bodies}
        for name, shaft in self._housing.countershafts.items():
            turned = moves[self.linkage.couplings[name].first][:, 2]
            moves[shaft.name] = _displacement(shaft.point * (1 - np.exp(1j * turned)), turned)
        for mounted in self._housing.drives:
            turned = np.nan_to_num(moves[mounted.drive.bodies[0]][:, 2])
            for body, move in mounted.drive.displacements(turned).items():
                moves[body] = _displacement(*move)
        reached = motion.reached
        if self._arrangement.cut_short:
            low, high = self.travel
            reached = reached & (motion.angles > low - 1e-9) & (motion.angles < high + 1e-9)
        return {body: np.where(reached[:, None], move, np.nan) for body, move in moves.items()}

    @cached_property
    def _pieces(self) -> tuple[Piece, ...]:
        """Every part, under a name of its own. The first part of a link is the link itself."""
        housing, plan = self._housing, self._plan
        pieces = list(housing.pieces())
        for index in range(len(plan.plates) - bool(plan.riding)):
            pieces += plate_pieces(index, housing)
        for post in plan.posts + housing.uprights:
            pieces += post_pieces(post, housing, post in self._drilled)
        for mounted in housing.drives:
            pieces += mounted.drive.pieces(mounted.middle)
        seen: Counter[str] = Counter()
        for i, piece in enumerate(pieces):
            seen[piece.name] += 1
            if seen[piece.name] > 1:
                pieces[i] = replace(piece, name=f"{piece.name} ({seen[piece.name]})")
        return tuple(pieces)

    def _connections(self) -> Iterator[Connection]:
        """The joints that tie the bodies together, but for the links of a chain."""
        housing, plan = self._housing, self._plan
        for post in plan.posts + housing.uprights:
            heights = {body_at(post, i, housing): housing.levels[i].middle for i in post.plates}
            if post in housing.uprights and post.keyed:
                heights = {post.keyed: housing.base.middle}
            first, *others = dict.fromkeys([GROUND, *heights] if post.fixed else heights)
            for body in others:
                name = post.name if len(others) == 1 else f"{post.name} {body}"
                yield Connection(name, "revolute", (first, body), (post.point,), heights[body])
        points = joint_points(self.linkage)
        for plate, level in zip(plan.plates, housing.levels):
            for name in (name for slot in plate.slots for name in slot.sliders):
                slider = self.linkage.sliders[name]
                bodies, at = (slider.guide, name), (points[slider.joint],)
                direction = unit(complex(*slider.direction))
                yield Connection(name, "slider", bodies, at, level.middle, direction)
        yield from (mounted.drive.connection(mounted.middle) for mounted in housing.drives)

    @cached_property
    def _drilled(self) -> list[Post]:
        """The posts that pass through the rider."""
        if not self._plan.riding:
            return []
        rider = self._housing.levels[self._plan.riding[1]]
        covered = [(post, self._housing.seats(post)) for post in self._arrangement.covered]
        return [post for post, seats in covered if seats[0] < rider < seats[-1]]

    def _notes(self) -> Iterator[str]:
        if self._arrangement.cut_short:
            low, high = (math.degrees(end) for end in self.travel)
            yield (
                f"The driver is held between {low:.1f} and {high:.1f} degrees. Any further, no "
                "order of flat links keeps the parts apart."
            )
        hung = [post.name for post in self._housing.front_posts if post.plates]
        if hung:
            yield (
                f"Links sweep across the fixed pivots, so a front plate carries {', '.join(hung)}."
            )
        for link, joint in self._plan.style.hubs:
            yield (
                f"{label(link)} is made as separate arms on a shaft at {joint}, so that other "
                "links can pass between them."
            )
        for post in self._drilled:
            yield (
                f"The pin at {post.name} has to pass through the riding body, which needs a hole "
                f"of diameter {self._plan.stock.bore:g} there."
            )
        yield from (mounted.drive.note() for mounted in self._housing.drives)
        for name in self.linkage.couplings:
            if name not in self._plan.coupled:
                yield f"{name!r} is not drawn: its two links need a shaft each, not shared."


def _displacement(shifts: Complexes, rotations: Floats) -> Floats:
    return np.column_stack([shifts.real, shifts.imag, rotations])
