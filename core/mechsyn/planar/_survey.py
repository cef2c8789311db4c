"""Following a linkage once from its drawn position, to learn its locks, change points and period.

The survey takes one stage at a time, over the travel that the earlier stages leave. What it
learns makes every later step a function of its own angle alone, so a simulation gives the same
answer whatever the size or order of its steps.
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from .._arrays import Floats, cross, dot
from . import _scan
from ._branch import NODES, Branch, Bridge
from ._skeleton import GROUND, TOLERANCE, MobilityError, Skeleton, listed
from ._solver import Solver
from ._stages import Crank, Dyad, Stage
from ._state import State, Table

TURN = 2 * math.pi
MAX_TURNS = 200
"""A motion that has not repeated after this many turns of the driver is followed no further."""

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
    change_points : list of Branch
        The branches that pass through a change point.
    """

    def __init__(self, skeleton: Skeleton, stages: list[Stage]) -> None:
        self.skeleton = skeleton
        self.solver = Solver(skeleton)
        self.low, self.high, self.period = -math.inf, math.inf, TURN
        self._links: list[str] = []
        self._pace = 1.0
        self._windings: dict[str, Table] = {}
        self._sampled: State | None = None
        reach = max(map(abs, skeleton.drawn.values())) / skeleton.size
        self._noise = 2e-15 * (4 + reach)
        for stage in stages:
            branch = Branch()
            if isinstance(stage, Crank):
                self._gear(stage)
            elif isinstance(stage, Dyad):
                branch = self._follow(stage)
            self.solver.stages.append((stage, branch))
            self._links = [
                link
                for link, base in skeleton.base.items()
                if link != GROUND and self._placed(base)
            ]
            self._sampled = None

    @property
    def span(self) -> tuple[float, float]:
        """The driver angles that are surveyed: the travel, or a period and a little each way."""
        most = self.period + 4 * _SPACING if math.isfinite(self.period) else MAX_TURNS * TURN
        return max(self.low, -most), min(self.high, most)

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
            rotation = np.unwrap(np.angle(self.skeleton.turn(link, state.at)))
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
        if self.period > (MAX_TURNS + 0.5) * TURN:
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

    def _follow(self, dyad: Dyad) -> Branch:
        """Narrow the travel to what the dyad allows, and find its branch."""

        def gap(angles: Floats) -> Floats:
            return dyad.gap(self.solver.place(angles)) / self.skeleton.size

        state = self.samples()
        angles = state.angles
        gaps = np.broadcast_to(dyad.gap(state) / self.skeleton.size, angles.shape)
        if np.abs(gaps).max() <= TOLERANCE:
            raise MobilityError(
                f"{listed(dyad.links)} stay at a dead point throughout, so their pins would "
                "wobble. Make them one rigid link, or move a joint out of line.",
                dyad.links,
            )
        dips, depths = _scan.dips(gap, angles, gaps)
        places = np.searchsorted(angles, dips)
        angles, gaps = np.insert(angles, places, dips), np.insert(gaps, places, depths)
        self._lock(*_scan.locks(gap, angles, gaps, self._noise), dyad.links)
        low, high = self.span
        inside = (dips > low + _LEAST_TRAVEL) & (dips < high - _LEAST_TRAVEL)
        centers = np.sort(dips[inside & (np.abs(depths) <= TOLERANCE)])
        return self._cross(dyad, centers) if centers.size else Branch(dyad.drawn_sign)

    def _cross(self, dyad: Dyad, centers: Floats) -> Branch:
        """The branch that passes smoothly through the change points at `centers`."""
        centers = centers[np.diff(centers, prepend=-np.inf) > _BRIDGE / 4]
        room = np.diff(centers, prepend=self.low, append=self.high)
        widths = np.minimum(_BRIDGE / self._pace, np.minimum(room[:-1], room[1:]) / 20)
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

    def _bridge(self, stage: Stage, center: float, width: float, signs: Floats) -> Bridge:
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
