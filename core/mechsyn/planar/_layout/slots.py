"""The slots that slider blocks run in, each just long enough for the travel."""

from dataclasses import dataclass

import numpy as np

from ..._arrays import Complexes
from .._linkage import Linkage
from .outline import distance_to_segment, left_of, unit
from .sizes import Stock
from .track import Track, joint_points


@dataclass(frozen=True, eq=False)
class Slot:
    """A slot in the link `guide`, between the centers of its round ends, at the drawn position."""

    guide: str
    sliders: tuple[str, ...]
    start: complex
    end: complex
    paths: Complexes
    """(blocks, n): where the blocks go, seen from the guide."""

    @property
    def direction(self) -> complex:
        return unit(self.end - self.start)

    def feet(self, stock: Stock) -> list[complex]:
        """Where columns stand to carry the slot as a rail, just beyond its ends."""
        overhang = (stock.slot + stock.wall) * self.direction
        return [self.start - overhang, self.end + overhang]

    def can_cross(self, other: "Slot", stock: Stock) -> bool:
        """Whether two slots cross, well inside their ends, with blocks that never meet."""
        to_ends = (
            distance_to_segment(a.start, a.end, end)
            for a, b in [(self, other), (other, self)]
            for end in (b.start, b.end)
        )
        apart = abs(self.paths[:, None] - other.paths).min()
        return (
            self.distance_to(other) == 0
            and min(to_ends) > stock.slot + stock.rail
            and apart > 2 * abs(stock.block) + stock.width
        )

    def distance_to(self, other: "Slot") -> float:
        """The least distance between the center lines of two slots."""
        pairs = [(self, other), (other, self)]
        if all(
            left_of(a.start, a.end, b.start) * left_of(a.start, a.end, b.end) < 0 for a, b in pairs
        ):
            return 0.0
        return min(
            distance_to_segment(a.start, a.end, end) for a, b in pairs for end in (b.start, b.end)
        )


def slots(linkage: Linkage, track: Track, stock: Stock) -> list[Slot]:
    """A slot for each slider. Blocks on one line share a slot if they never meet."""
    points = joint_points(linkage)
    paths = {}
    for name, slider in linkage.sliders.items():
        link = next(link for link, joints in linkage.links.items() if slider.joint in joints)
        paths[name] = track.seen_from(slider.guide, link, points[slider.joint])

    def seen_along(names: list[str]) -> Complexes:
        """(k, n): the blocks' paths, with the first one's line as the x axis."""
        first = linkage.sliders[names[0]]
        moves = np.array([paths[name] for name in names]) - points[first.joint]
        return moves / unit(complex(*first.direction))

    def can_share(names: list[str]) -> bool:
        guides = {linkage.sliders[name].guide for name in names}
        return len(guides) == 1 and _keep_apart(seen_along(names), stock)

    def slot_for(names: list[str]) -> Slot:
        first, along = linkage.sliders[names[0]], seen_along(names).real
        origin, direction = points[first.joint], unit(complex(*first.direction))
        overrun = stock.block.real + stock.clearance + abs(np.diff(along)).max() / 4
        start, end = float(along.min() - overrun), float(along.max() + overrun)
        ends = origin + start * direction, origin + end * direction
        return Slot(first.guide, tuple(names), *ends, np.array([paths[name] for name in names]))

    groups: list[list[str]] = []
    for name in linkage.sliders:
        group = next((group for group in groups if can_share([*group, name])), None)
        if group:
            group.append(name)
        else:
            groups.append([name])
    return [slot_for(group) for group in groups]


def _keep_apart(paths: Complexes, stock: Stock) -> bool:
    """Whether the last of several blocks stays on the x axis, and never meets the others."""
    least = 2 * stock.block.real + stock.width
    return abs(paths[-1].imag).max() < stock.clearance / 100 and all(
        (gaps > least).all() or (gaps < -least).all() for gaps in (paths[:-1] - paths[-1]).real
    )
