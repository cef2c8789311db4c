"""The four-bars whose rocker comes closest to a function of their crank's angle.

A design starts exactly at the first pair, which leaves four unknowns: three ratios of lengths and
the crank's starting angle. Many starts are brought to least squares at once, and the best few then
to the least largest error. Seen from the crank, five pairs are five poses of the rocker, so their
Burmester roots join the starts and no exact linkage is overlooked.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Floats, to_complex, to_points
from ...errors import Progress
from ...planar import Linkage
from .._design import EXACT, Design, Designs, Misses
from .._four_bar import FourBar, four_bar_kind
from .._limits import DEFAULT_TRANSMISSION_ANGLE, Limits, Tally
from .._ranking import MAX_DESIGNS, cost, distinct, ranked
from .._roots import burmester_roots
from .._zones import Zones
from . import inputs
from .descent import Trials, descend
from .four_bars import FourBars
from .generating import Generating
from .inputs import Frame
from .scan import sample
from .search import varied
from .space import FIRST, FULL_TURN, SHAPE

_ORDINARY_RATIO, _ANY_RATIO = 10.0, 1000.0
_SHAPES = 3000
_ROUNDS = ((240, 8, 0.1), (96, 30, 3.0))  # how many starts go on, their steps, their penalty
_PAIRS = 24  # that the search looks at
_FINALISTS = 8
_LITTLE = 0.7  # a change in an angle, or in the logarithm of a length, that leaves a design itself
_LINKS = {**FourBar.links, "coupler": ("A", "B")}


def fit_function(
    input_angles: ArrayLike,
    output_angles: ArrayLike,
    *,
    drive: str = "any",
    pivots: ArrayLike | None = None,
    max_link_ratio: float | None = None,
    min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
    zones: Zones | None = None,
    max_size: float | None = None,
    seed: int = 0,
    near: Linkage | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Four-bars whose "rocker" turns by the output angles as their "crank" turns by the inputs.

    Designs that meet every pair come first; up to five pairs often have some. The others follow in
    order of their largest error. Here `error`, `rms_error` and `angle_error` are in radians, and
    `targets` holds each input with the output that the design gives for it. There is no joint "P".

    Parameters
    ----------
    input_angles, output_angles : array_like, shape (n,)
        From 2 to 250,000 pairs, the inputs within one turn. Both count from the first pair, where
        the design is drawn. Pairs that are out of order are sorted, and repeats are dropped.
    drive : {"any", "crank"}
        With "crank", the input can go on to turn fully.
    pivots : array_like, shape (2, 2), optional
        The input's and the output's pivot. By default they are (0, 0) and (1, 0), or lie in the
        zone for fixed pivots.
    max_link_ratio : float, optional
        The longest link over the shortest. By default it is 10, unless a design beyond is exact.
    min_transmission_angle, zones, max_size, progress
        As for `guide`.
    seed : int
        The same seed gives the same designs.
    near : Linkage, optional
        A linkage designed for nearly this function. What it becomes is returned alone and with no
        search, unless it is far off or breaks a limit.

    Raises
    ------
    NoDesignError
        If no linkage keeps the limits.
    """
    pairs, start = inputs.checked_pairs(input_angles, output_angles)
    limits = Limits.checked(min_transmission_angle, max_size, zones)
    full_turn = _checks.choice(drive, ("any", "crank"), "drive") == "crank"
    rng = inputs.checked_seed(seed)
    inputs.check_callbacks(near, progress)
    frame, ground = inputs.checked_ground(pivots, limits.zones)
    space = frame.space(FourBars(), limits, full_turn=full_turn, max_sweep=FULL_TURN + 1e-6)
    ratio = _ORDINARY_RATIO if max_link_ratio is None else inputs.checked_link_ratio(max_link_ratio)
    problem = Generating(pairs[:, 0] - start[0], pairs[:, 1] - start[1], space, ground, ratio)
    fit = _FunctionFit(problem, frame, pairs, limits, Tally(), max_link_ratio is None)
    with np.errstate(all="ignore"):
        designs = (near and fit.continued(near)) or fit.searched(rng, progress or (lambda *_: None))
    if not designs:
        raise fit.tally.error()
    if progress:
        progress(1.0, designs[0])
    return Designs(designs, fit.tally.rejected)


@dataclass(frozen=True)
class _FunctionFit:
    """One call of `fit_function`. With `any_ratio`, an exact design may be as uneven as it must."""

    problem: Generating
    frame: Frame
    pairs: Floats
    limits: Limits
    tally: Tally
    any_ratio: bool

    def continued(self, near: Linkage) -> list[Design]:
        """What `near` becomes; nothing if that is far from it, or breaks a limit."""
        if not set(FourBar.names[:4]) <= set(near.joints):
            return []
        part = self.problem.thinned(_PAIRS)
        start = part.trials(part.drawn_as(to_complex([near.joints[n] for n in FourBar.names[:4]])))
        if not np.isfinite(start.cost[0]):
            return []
        quiet, loose = replace(self, tally=Tally()), self._loose(part)
        met = descend(loose, loose.trials(start.x), 40)
        if np.abs(met.x - start.x).max() < _LITTLE and (exact := quiet._exact(met)):
            return exact
        x = self.problem.minimax(start.x[0])
        return quiet.finished(x[None]) if np.abs(x - start.x).max() < _LITTLE else []

    def searched(self, rng: np.random.Generator, progress: Progress) -> list[Design]:
        """The best designs, in their order."""
        part = self.problem.thinned(_PAIRS)
        x = sample(part.space, _SHAPES, rng, [float(np.ptp(part.inputs))])
        roots = part.trials(self._roots()).best_first()
        trials = Trials.joined([roots, part.trials(x)])
        for number, (count, steps, weight) in enumerate(_ROUNDS, 1):
            part = part.weighted(weight)
            trials = descend(part, part.trials(varied(part.space, trials, count).x), steps)
            best = replace(self, tally=Tally()).finished(trials.best_first().x[:1])
            progress(0.35 * number, best[0] if best else None)
        self.tally.add("transmission", not len(trials))
        designs = self._exact(trials)
        if not designs and self.any_ratio:
            loose = self._loose(part)
            starts = Trials.joined([roots, varied(part.space, trials, 3 * _FINALISTS)])
            designs = self._exact(descend(loose, loose.trials(starts.x), 40))
        progress(0.8, None)
        if len(designs) < _FINALISTS:
            rest = varied(part.space, trials[trials.cost > EXACT**2], _FINALISTS)
            designs += self.finished(np.array([self.problem.minimax(x) for x in rest.x]))
        return distinct(ranked(designs, self.frame.span), spacing=0.1)[:MAX_DESIGNS]

    def finished(self, rows: Floats) -> list[Design]:
        """The designs of those linkages that keep the limits."""
        designs = (self._design(x) for x in rows)
        return [design for design in designs if self.tally.admits(design, self.limits)]

    def _loose(self, part: Generating) -> Generating:
        return replace(part, link_ratio=_ANY_RATIO) if self.any_ratio else part

    def _exact(self, trials: Trials) -> list[Design]:
        """The best few unlike designs that meet every pair."""
        met, space = trials[trials.cost < (EXACT / 10) ** 2], self.problem.space
        lengths = np.column_stack([np.ones(len(met)), space.family.lengths(met.x[:, SHAPE])])
        lengths /= lengths[:, 1:2]
        longest = lengths.max(axis=1)
        merit = cost(space.transmission_angle(met.x), longest, lengths.min(axis=1), longest)
        best = varied(space, replace(met, cost=merit), MAX_DESIGNS, spacing=0.25)
        return [design for design in self.finished(best.x) if design.exact]

    def _roots(self) -> Floats:
        """The linkages that meet five of the pairs."""
        five = self.problem.thinned(5)
        crank, rocker = five.inputs - five.inputs[0], five.outputs - five.outputs[0]
        # After a whole turn the last pose may repeat the first.
        if len(crank) < 5 or abs(crank[-1]) > FULL_TURN - 1e-6:
            return five.drawn_as(np.empty((0, 4), dtype=complex))
        roots = burmester_roots(np.column_stack([to_points(np.exp(-1j * crank)), rocker - crank]))
        a, b = to_complex(roots.values[roots.is_real].real.reshape(-1, 2, 2)).T
        joints = np.column_stack([0 * a, a, b, 0 * a + 1])
        return five.drawn_as(joints[np.abs(a) > 1e-6], at=five.inputs[0])

    def _design(self, x: Floats) -> Design:
        problem, space = self.problem, self.problem.space
        joints = space.joints(x, x[FIRST, None] - problem.inputs[0])[0, :4]
        joints[[0, 3]] = 0, problem.ground
        drawn = dict(zip(FourBar.names, to_points(self.frame.to_world(joints))))
        linkage = Linkage(drawn, _LINKS, "crank")
        errors = linkage.simulate(problem.inputs).rotation("rocker") - problem.outputs
        largest, rms = float(np.abs(errors).max()), float(np.sqrt(np.mean(errors**2)))
        reached = self.pairs + np.outer(errors, [0, 1])
        ends = problem.inputs[0], problem.inputs[-1]
        if space.full_turn:
            ends = ends[0], ends[0] + np.copysign(FULL_TURN, ends[1] - ends[0])
        return Design(
            linkage,
            Misses(reached, largest, rms, largest, 0.0, largest <= EXACT),
            kind=four_bar_kind(*joints),
            driver_angles=problem.inputs,
            travel=(float(min(ends)), float(max(ends))),
            min_transmission_angle=float(space.transmission_angle(x)),
            exact=largest <= EXACT,
        )
