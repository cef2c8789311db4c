"""Finding sizes, shapes and a travel with which a linkage can be stacked.

Most linkages stack at the first try. For the rest, each step gives up a little: plates become
bars, sizes left open get slimmer, links become cranks with their arms in different layers, pins
pass through the rider, and last the travel stops short of where the parts would meet.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice, product

import numpy as np

from ...errors import DesignError, NoDesignError
from .._linkage import Linkage
from .._skeleton import GROUND
from .plan import Plan, Post, Style, pin_joints
from .rider import Rider
from .sizes import Sizes, Stock, settle
from .stack import Stack, stack
from .sweep import Crossings, crossings
from .track import Track, joint_paths, joint_points, refined, sample

_SLIMMING = (1.0, 0.65, 0.4, 0.2)
_MOST_CRANKINGS = 40
_RESOLUTION = math.radians(0.5)
_FARTHEST = 8.0
"""How far a joint may run, in sizes of the linkage. Some sliders go off to infinity."""

_Travel = tuple[float, float]


@dataclass(frozen=True)
class Arrangement:
    """A stack that works over `travel`. The rider lies over the posts `covered`."""

    plan: Plan
    track: Track
    stack: Stack
    travel: _Travel
    covered: list[Post]
    cut_short: bool = False


def arrange(
    linkage: Linkage, travel: _Travel | None, sizes: Sizes, rider: Rider | None
) -> Arrangement:
    """The least compromised arrangement. Only a travel that is not given may be cut short."""
    trial = _Trial(linkage, _within_reach(linkage, travel), rider)
    if travel is None and (near := _near_at_hand(linkage, trial.track)) != trial.travel:
        trial = _Trial(linkage, near, rider)
    width = _suitable_width(linkage)
    stocks = list(dict.fromkeys(settle(sizes, share * width) for share in _SLIMMING))
    # Stopping just short of a lock is a smaller loss than very slim parts.
    found = trial.best(stocks if travel or linkage.turns_fully else stocks[:2])
    if found is None and travel is None:
        found = _cut_short(trial, stocks)
    if found is None:
        plan = trial.plan(Style(stocks[-1], slender=True))
        raise _failure(plan, trial.track)
    return replace(found, cut_short=travel is None and found.travel != linkage.travel)


class _Trial:
    """Attempts to stack a linkage over one travel."""

    def __init__(self, linkage: Linkage, travel: _Travel, rider: Rider | None) -> None:
        self.linkage, self.travel, self.rider = linkage, travel, rider
        self.track = sample(linkage, travel)
        self._step = math.inf

    def plan(self, style: Style) -> Plan:
        if style.stock.width / 2 < self._step:
            self._step = style.stock.width / 2
            self.track = refined(self.linkage, self.track, self._step)
        return Plan(self.linkage, self.track, style, self.rider)

    def best(self, stocks: list[Stock]) -> Arrangement | None:
        """The first style that works, or one step slimmer if that saves the front plate."""
        if_drilled = None
        for style in self._styles(stocks):
            found = self.attempt(style)
            if found and not found.covered:
                if found.stack.front and style.stock == stocks[0] and len(stocks) > 1:
                    slimmer = self.attempt(replace(style, stock=stocks[1]))
                    if slimmer and not (slimmer.stack.front or slimmer.covered):
                        return slimmer
                return found
            if_drilled = if_drilled or found
        return if_drilled

    def attempt(self, style: Style) -> Arrangement | None:
        """The arrangement in this style, with holes in the rider only if it needs them."""
        plan = self.plan(style)
        if any(plan.crowded()):
            return None
        crossed, covered = crossings(plan, self.track), list[Post]()
        order = stack(plan, crossed)
        if order is None and plan.riding:
            crossed, covered = _through_rider(plan, crossed, *plan.riding)
            order = stack(plan, crossed) if covered else None
        return Arrangement(plan, self.track, order, self.travel, covered) if order else None

    def _styles(self, stocks: list[Stock]) -> Iterator[Style]:
        for step, stock in enumerate(stocks):
            yield Style(stock)
            yield Style(stock, slender=True)
            if step or len(stocks) == 1:
                crankings = islice(self.plan(Style(stock)).crankings(), _MOST_CRANKINGS)
                yield from (Style(stock, hubs=hubs) for hubs in crankings)


def _through_rider(
    plan: Plan, crossed: Crossings, carrier: int, rider: int
) -> tuple[Crossings, list[Post]]:
    """The crossings left if the carrier's own posts may pass through the rider, and those posts."""
    own = [i for plate, i in crossed.sweeps if plate == rider and carrier in plan.posts[i].plates]
    sweeps = [(plate, i) for plate, i in crossed.sweeps if plate != rider or i not in own]
    return replace(crossed, sweeps=sweeps), [plan.posts[i] for i in own]


def _cut_short(whole: _Trial, stocks: list[Stock]) -> Arrangement | None:
    """The arrangement that goes farthest from the drawn position: both ways alike, then each."""

    def over(travel: _Travel) -> _Trial:
        return _Trial(whole.linkage, travel, whole.rider)

    def widened(best: Arrangement, goal: _Travel) -> Arrangement:
        """Bisect between a travel that works and one that may not."""
        tried = goal
        while math.dist(best.travel, goal) > _RESOLUTION:
            found = over(tried).attempt(best.plan.style)
            best, goal = (found, goal) if found else (best, tried)
            tried = (best.travel[0] + goal[0]) / 2, (best.travel[1] + goal[1]) / 2
        return best

    best = over((0.0, 0.0)).best(stocks[1:] or stocks)
    if best is None:
        return None
    low, high = whole.travel
    if whole.linkage.turns_fully:
        best = widened(best, (-high / 2, high / 2))
        best = widened(best, (best.travel[0], best.travel[0] + high))
        best = widened(best, (best.travel[1] - high, best.travel[1]))
    else:
        best = widened(best, (low, high))
        best = widened(best, (best.travel[0], high))
        best = widened(best, (low, best.travel[1]))
    return over(best.travel).attempt(replace(best.plan.style, stock=stocks[0])) or best


def _within_reach(linkage: Linkage, travel: _Travel | None) -> _Travel:
    low, high = linkage.travel
    if travel is None:
        return low, high
    if linkage.turns_fully:
        return travel[0], min(travel[1], travel[0] + linkage.period)
    if travel[0] < low - 1e-6 or travel[1] > high + 1e-6:
        raise DesignError(
            f"The travel must lie between {low:.6g} and {high:.6g} radians, where the linkage "
            f"locks, and not between {travel[0]:.6g} and {travel[1]:.6g}."
        )
    return max(travel[0], low), min(travel[1], high)


def _near_at_hand(linkage: Linkage, track: Track) -> _Travel:
    """The part of the travel, about the drawn position, in which no slider runs far away."""
    low, high = linkage.travel
    if not linkage.sliders or linkage.turns_fully:
        return low, high
    points = np.array(list(joint_points(linkage).values()))
    size = abs(points - points[:, None]).max()
    far = abs(joint_paths(linkage, track) - points.mean()).max(axis=0) > _FARTHEST * size
    step = float(np.diff(track.angles).min())
    angles = track.angles[far].tolist()
    return (
        max((min(angle + step, 0.0) for angle in angles if angle < 0), default=low),
        min((max(angle - step, 0.0) for angle in angles if angle > 0), default=high),
    )


def _suitable_width(linkage: Linkage) -> float:
    """A width in proportion to the longest link, with room for the pins of the shortest."""
    points, pins = joint_points(linkage), pin_joints(linkage)
    spans = [
        (link, abs(points[a] - points[b]), a in pins and b in pins)
        for link, joints in linkage.links.items()
        for a, b in combinations(joints, 2)
    ]
    longest = max((span for link, span, _ in spans if link != GROUND), default=0.0)
    longest = longest or max(abs(a - b) for a, b in product(points.values(), repeat=2)) or 1.0
    # Fixed pivots that are very close go on different plates, and do not set the size.
    limits = [longest / 7.5] + [
        0.8 * span
        for link, span, pinned in spans
        if pinned and span > longest * (1 / 25 if link == GROUND else 1e-4)
    ]
    for coupling in linkage.couplings.values():
        ratio = max(abs(coupling.ratio), 1 / abs(coupling.ratio))
        first, second = (
            [points[joint] for joint in linkage.links[link] if joint in linkage.links[GROUND]]
            for link in (coupling.first, coupling.second)
        )
        limits += [0.6 * abs(a - b) / (1 + ratio) for a, b in product(first, second) if a != b]
    return min(limits)


def _failure(plan: Plan, track: Track) -> NoDesignError:
    """The error for a plan that cannot be stacked, naming what stands in the way."""
    for plate, first, second in plan.crowded():
        return NoDesignError(
            f"{first.name} and {second.name} are {abs(first.point - second.point):.4g} apart on "
            f"{plate.name}, too close for pins of diameter {plan.stock.pin:g}: make the pin "
            "diameter or the clearance smaller, or move the joints apart."
        )
    crossed = crossings(plan, track)
    for needless in list(crossed.sweeps):
        fewer = replace(crossed, sweeps=[sweep for sweep in crossed.sweeps if sweep != needless])
        crossed = crossed if stack(plan, fewer) else fewer
    causes = [
        f"{plan.plates[plate].name} sweeps across {plan.posts[post].name}"
        for plate, post in crossed.sweeps
    ] or [f"{plan.posts[i].name} meets {plan.posts[j].name}" for i, j in crossed.posts]
    return NoDesignError(
        f"No order of flat links keeps the parts apart: {', '.join(causes[:6])}. Make the links "
        "narrower and the pins thinner, or move one of those joints."
    )
