"""Following a linkage once from its drawn position, to learn its locks, change points and period.

The survey takes one stage at a time, over the travel that the earlier stages leave. What it
learns makes every later step a function of its own angle alone, so a simulation gives the same
answer whatever the size or order of its steps.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from .._arrays import Floats, cross, dot
from . import _scan
from ._branch import NODES, Branch, Bridge
from ._group import Group, Trace
from ._loops import Loops
from ._skeleton import AGREEMENT, GROUND, TOLERANCE, MobilityError, Skeleton, listed
from ._solver import Solver
from ._stages import Crank, Dyad, Stage
from ._state import State, Table

TURN = 2 * math.pi
MAX_TURNS = 200
"""A motion that does not repeat is followed for this many turns of its fastest crank."""

_SPACING = math.radians(2)
_MAX_SWING = 0.15  # how far a link may turn between two samples
_BRIDGE = 0.004  # half the width of a bridge, where there is room
_LEAST_TRAVEL = 1e-6


class Survey:
    """The whole motion of a linkage.

    Attributes
    ----------
    low, high : float
        The driver's rotation at the locks, or infinite.
    period : float
        The driver's rotation after which everything repeats, or infinite.
    """

    def __init__(self, skeleton: Skeleton, stages: list[Stage]) -> None:
        self.skeleton = skeleton
        self.solver = Solver(skeleton)
        self.low, self.high, self.period = -math.inf, math.inf, TURN
        self._links: list[str] = []
        self._pace = 1.0
        self._windings: dict[str, Table] = {}
        self._sampled: State | None = None
        for stage in stages:
            branch = Branch()
            if isinstance(stage, Crank):
                self._gear(stage)
            elif isinstance(stage, Dyad):
                branch = self._follow(stage)
            elif isinstance(stage, Group):
                branch = self._trace(stage)
            self.solver.stages.append((stage, branch))
            self._links = [
                link
                for link, base in skeleton.base.items()
                if link != GROUND and self._placed(base)
            ]
            self._sampled = None
        if skeleton.redundant:
            self._check_agreement()

    @property
    def span(self) -> tuple[float, float]:
        """The driver angles that are surveyed: the travel, or a period and a little each way."""
        most = self.period + 4 * _SPACING if math.isfinite(self.period) else self._horizon
        return max(self.low, -most), min(self.high, most)

    @property
    def _horizon(self) -> float:
        return TURN * max(MAX_TURNS / self._pace, 1)

    def samples(self) -> State:
        """Steps over the span, zero among them, so close that no link turns far between two."""
        if self._sampled is None:
            low, high = self.span
            spacing = _SPACING / self._pace
            whole = np.arange(math.floor(low / spacing) + 1, math.ceil(high / spacing))
            angles = np.unique(np.concatenate([[low, 0, high], whole * spacing]))
            for _ in range(12):
                self._sampled = self.solver.place(angles)
                coarse = np.flatnonzero(self._swing(self._sampled) > _MAX_SWING)
                if not coarse.size:
                    break
                extra = np.linspace(angles[coarse], angles[coarse + 1], 9)[1:-1]
                angles = np.union1d(angles, extra)
        assert self._sampled is not None
        return self._sampled

    def winding(self, link: str) -> Table:
        """A link's rotation from the drawn position, whole turns included."""
        if link not in self._windings:
            state = self.samples()
            angles = state.angles
            turn = np.broadcast_to(self.skeleton.turn(link, state.at), angles.shape)
            rotation = np.unwrap(np.angle(turn))
            rotation -= rotation[np.searchsorted(angles, 0)]
            if math.isfinite(self.period):
                gain = TURN * round(float(np.interp(self.period, angles, rotation)) / TURN)
                within = (angles >= 0) & (angles < self.period)
                angles = np.append(angles[within], self.period)
                rotation = np.append(rotation[within], gain)
            self._windings[link] = Table(angles, rotation, self.period)
        return self._windings[link]

    def _placed(self, joints: tuple[str, ...]) -> bool:
        placed = {joint for stage, _ in self.solver.stages for joint in stage.joints}
        return all(joint in placed or joint in self.solver.fixed for joint in joints)

    def _swing(self, state: State) -> Floats:
        """The most that any link turns from each step to the next, as a chord."""
        turns = [self.skeleton.turn(link, state.at) for link in self._links]
        return np.max([np.abs(np.diff(turn)) for turn in turns if np.ndim(turn)], axis=0)

    def _gear(self, crank: Crank) -> None:
        """Lengthen the period until the crank makes whole turns in it."""
        gain = self.period
        if crank.leader is None:
            self._pace = max(self._pace, abs(crank.ratio))
        else:
            crank.winding = self.winding(crank.leader)
            gain = float(crank.winding(np.array([self.period]))[0])
        if math.isfinite(self.period):
            turns = crank.ratio * gain / TURN
            fraction = Fraction(turns).limit_denominator(MAX_TURNS)
            self._repeat_after(fraction.denominator if abs(fraction - turns) < 1e-11 else math.inf)

    def _repeat_after(self, periods: float) -> None:
        self.period *= periods
        if self.period > self._horizon + 1e-6:
            self.period = math.inf

    def _lock(self, low: float, high: float, links: tuple[str, ...]) -> None:
        self.low, self.high = max(self.low, low), min(self.high, high)
        if math.isfinite(low) or math.isfinite(high):
            self.period = math.inf
        if self.high - self.low < _LEAST_TRAVEL:
            raise MobilityError(
                f"The driver, {self.skeleton.driver!r}, cannot move either way: {listed(links)} "
                "jam it as drawn. Change a length, or drive another link.",
                links,
            )

    def _gap(self, stage: Dyad | Group, angles: Floats) -> Floats:
        return self._gaps(stage, self.solver.place(angles))

    def _gaps(self, stage: Dyad | Group, state: State) -> Floats:
        return np.broadcast_to(stage.gap(state) / self.skeleton.size, state.angles.shape)

    def _change_points(self, dips: Floats, depths: Floats) -> Floats:
        """The dips within the travel that just touch zero."""
        low, high = self.span
        inside = (dips > low + _LEAST_TRAVEL) & (dips < high - _LEAST_TRAVEL)
        centers = np.sort(dips[inside & (np.abs(depths) <= TOLERANCE)])
        return centers[np.diff(centers, prepend=-np.inf) > _BRIDGE / 4]

    def _follow(self, dyad: Dyad) -> Branch:
        """Narrow the travel to what the dyad allows, and find its branch."""
        gap = partial(self._gap, dyad)
        angles, gaps = self.samples().angles, self._gaps(dyad, self.samples())
        if np.abs(gaps).max() <= TOLERANCE:
            raise MobilityError(
                f"{listed(dyad.links)} stay at a dead point throughout, so their pins would "
                "wobble. Make them one rigid link, or move a joint out of line.",
                dyad.links,
            )
        dips, depths = _scan.dips(gap, angles, gaps)
        if dips.size:
            places = np.searchsorted(angles, dips)
            angles, gaps = np.insert(angles, places, dips), np.insert(gaps, places, depths)
        self._lock(*_scan.locks(gap, angles, gaps, self.skeleton.noise), dyad.links)
        centers = self._change_points(dips, depths)
        return self._cross(dyad, centers) if centers.size else Branch(dyad.drawn_sign)

    def _cross(self, dyad: Dyad, centers: Floats) -> Branch:
        """The branch that passes smoothly through the change points at `centers`."""
        widths = self._widths(centers)
        flipping = [
            self._bridge(dyad, center, width, np.sign(NODES)).roughness
            < self._bridge(dyad, center, width, np.ones_like(NODES)).roughness
            for center, width in zip(centers, widths)
        ]
        flips = centers[flipping]
        if np.abs(centers).min() < _LEAST_TRAVEL:
            start, sign = _LEAST_TRAVEL, self._steadier_sign(dyad, widths.min())
        else:
            start, sign = 0.0, dyad.drawn_sign
        branch = Branch(sign * (-1) ** int(np.searchsorted(flips, start)), flips)
        bridges = tuple(
            self._bridge(dyad, center, width, branch.signs(center + width * NODES))
            for center, width in zip(centers, widths)
        )
        branch = replace(branch, bridges=bridges, period=2 * self.period)
        if np.count_nonzero((flips > start) & (flips <= start + self.period)) % 2:
            self._repeat_after(2)
        return branch

    def _trace(self, group: Group) -> Branch:
        """Narrow the travel to what the group allows, and give it its guesses."""
        forward, backward = (Trace(group, self.solver.place) for _ in range(2))
        if self._closes(forward):
            angles, coordinates = forward.angles, forward.coordinates
        else:
            self.period = math.inf
            low, high = self.span
            low = -math.inf if backward.walk(low) else backward.angles[-1]
            high = math.inf if forward.walk(high) else forward.angles[-1]
            self._lock(low, high, group.links)
            angles = backward.angles[:0:-1] + forward.angles
            coordinates = backward.coordinates[:0:-1] + forward.coordinates
        group.guesses = [
            Table(np.array(angles), row, self.period) for row in np.array(coordinates).T
        ]
        self._sampled = None
        state = self.samples()
        dips = _scan.dips(partial(self._gap, group), state.angles, self._gaps(group, state))
        centers = self._change_points(*dips)
        bridges = (self._bridge(group, *each, 1) for each in zip(centers, self._widths(centers)))
        return Branch(bridges=tuple(bridges), period=2 * self.period)

    def _closes(self, trace: Trace) -> bool:
        """Walk on, a period at a time, until the group is as drawn; lengthen the period to suit."""
        for periods in range(1, int(self._horizon / self.period) + 1):
            if not trace.walk(periods * self.period):
                break
            if trace.closed:
                self._repeat_after(periods)
                return True
        return False

    def _check_agreement(self) -> None:
        """Refuse redundant links that the motion of the others would stretch."""
        state = self.samples()
        loops = Loops(self.skeleton, self._links, self.solver.fixed)
        coordinates = loops.coordinates(state.at)
        for index, link in enumerate(loops.links):
            turn = self.skeleton.turn(link, state.at)
            coordinates[:, 3 * index + 2] = self.winding(link).unwrap(turn, state.angles)
        misses = np.abs(loops.residual([coordinates], [state.at])).max(axis=0)
        strained = set().union(*compress(loops.row_links(), misses > AGREEMENT))
        if strained:
            needed = {link for stage, _ in self.solver.stages for link in stage.links}
            links = [link for link in loops.links if link in strained]
            links = [link for link in links if link not in needed] or links
            raise MobilityError(
                f"The linkage has too few degrees of freedom: the driver, "
                f"{self.skeleton.driver!r}, cannot move without straining {listed(links)}. "
                "Remove a link, a pivot or a slider, or make the lengths agree.",
                links,
            )

    def _widths(self, centers: Floats) -> Floats:
        """Half-widths for bridges that stay well clear of each other and of the locks."""
        room = np.diff(centers, prepend=self.low, append=self.high)
        return np.minimum(_BRIDGE / self._pace, np.minimum(room[:-1], room[1:]) / 20)

    def _bridge(self, stage: Stage, center: float, width: float, signs: Any) -> Bridge:
        state = self.solver.place(center + width * NODES)
        stage.place(state, signs)
        return Bridge.through(center, width, {joint: state.at[joint] for joint in stage.joints})

    def _steadier_sign(self, dyad: Dyad, step: float) -> float:
        """The way to leave a change point that turns a link least: a parallelogram stays one."""
        state = self.solver.place(np.full(2, step))
        dyad.place(state, np.array([1.0, -1.0]))
        (joint,), drawn = dyad.joints, self.skeleton.drawn
        arms = [(drawn[joint] - drawn[p], state.at[joint] - state.at[p]) for p in dyad.pivots]
        swings = np.min([np.abs(cross(old, new) / dot(old, old)) for old, new in arms], axis=0)
        return 1.0 if swings[0] <= swings[1] else -1.0
