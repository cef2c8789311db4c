"""Finding sizes, shapes and a travel with which a linkage can be stacked.

Most linkages stack at the first try. For the rest, each step gives up a little: plates become
bars, then sizes left open get slimmer, then pins may pass through the rider, and last the travel
stops short of where the parts would meet.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from ...errors import DesignError, NoDesignError
from .._linkage import Linkage
from .._skeleton import GROUND
from .plan import Plan, Post, Rider, pin_joints
from .sizes import Sizes, Stock, settle
from .stack import Stack, stack
from .sweep import Crossings, crossings
from .track import Track, joint_paths, joint_points, refined, sample

_SLIMMING = (1.0, 0.6, 0.35, 0.2)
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
    whole = _within_reach(linkage, travel)
    track = sample(linkage, whole)
    if travel is None:
        near = _near_at_hand(linkage, track)
        if near != whole:
            whole, track = near, sample(linkage, near)
    width = _suitable_width(linkage)
    stocks = list(dict.fromkeys(settle(sizes, share * width) for share in _SLIMMING))
    # Stopping just short of a lock is a smaller loss than very slim parts.
    tried = stocks if travel or linkage.turns_fully else stocks[:2]
    found = next(_arrangements(linkage, track, whole, tried, rider), None)
    if found is None and travel is None:
        found = _cut_short(linkage, whole, stocks, rider)
    if found is None:
        raise _failure(Plan(linkage, track, stocks[-1], rider, slender=True), track)
    return replace(found, cut_short=travel is None and found.travel != tuple(linkage.travel))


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
    limits = [longest / 6] + [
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


def _arrangements(
    linkage: Linkage, track: Track, travel: _Travel, stocks: list[Stock], rider: Rider | None
) -> Iterator[Arrangement]:
    """Every arrangement that works over the travel, the most robust first."""
    if_drilled: list[Arrangement] = []
    for stock in stocks:
        track = refined(linkage, track, stock.width / 2)
        for slender in (False, True):
            plan = Plan(linkage, track, stock, rider, slender)
            if any(plan.crowded()) or (slender and all(len(p.lobes) < 2 for p in plan.plates)):
                continue
            crossed = crossings(plan, track)
            if order := stack(plan, crossed):
                yield Arrangement(plan, track, order, travel, [])
            elif plan.riding and not if_drilled:
                if_drilled += _drilled(plan, track, travel, crossed, *plan.riding)
    yield from if_drilled


def _drilled(
    plan: Plan, track: Track, travel: _Travel, crossed: Crossings, carrier: int, rider: int
) -> list[Arrangement]:
    """The arrangement, if there is one, in which the carrier's pins may pass through the rider."""
    own = [i for plate, i in crossed.sweeps if plate == rider and carrier in plan.posts[i].plates]
    sweeps = [(plate, i) for plate, i in crossed.sweeps if plate != rider or i not in own]
    order = stack(plan, replace(crossed, sweeps=sweeps))
    return [Arrangement(plan, track, order, travel, [plan.posts[i] for i in own])] if order else []


def _cut_short(
    linkage: Linkage, whole: _Travel, stocks: list[Stock], rider: Rider | None
) -> Arrangement | None:
    """The arrangement that goes farthest from the drawn position: both ways alike, then each."""

    def attempt(travel: _Travel, stocks: list[Stock]) -> Arrangement | None:
        return next(_arrangements(linkage, sample(linkage, travel), travel, stocks, rider), None)

    def widened(best: Arrangement, goal: _Travel) -> Arrangement:
        """Bisect between a travel that works and one that may not."""
        usable = [best.plan.stock]
        if found := attempt(goal, usable):
            return found
        while math.dist(best.travel, goal) > _RESOLUTION:
            middle = (best.travel[0] + goal[0]) / 2, (best.travel[1] + goal[1]) / 2
            found = attempt(middle, usable)
            best, goal = (found, goal) if found else (best, middle)
        return best

    best = attempt((0.0, 0.0), stocks[1:] or stocks)
    if best is None:
        return None
    low, high = (-whole[1] / 2, whole[1] / 2) if linkage.turns_fully else whole
    best = widened(best, (low, high))
    best = widened(best, (best.travel[0], high))
    best = widened(best, (low, best.travel[1]))
    return attempt(best.travel, stocks[:1]) or best


def _failure(plan: Plan, track: Track) -> NoDesignError:
    """The error for a plan that cannot be stacked, naming what stands in the way."""
    for plate, first, second in plan.crowded():
        return NoDesignError(
            f"{first.name} and {second.name} are {abs(first.point - second.point):.4g} apart on "
            f"{plate.name}, too close for pins of diameter {plan.stock.pin:g}: make the pin "
            "diameter smaller, or move the joints apart."
        )
    crossed = crossings(plan, refined(plan.linkage, track, plan.stock.width / 2))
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
