"""The search that every precision-point synthesis shares: screen, rank, improve and finish.

Candidates are screened in batches by closed-form checks. The costly steps (the zones, building a
`Linkage` and simulating it) are taken only for the best, in order, until there are enough.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice

import numpy as np

from .._arrays import Bools, Complexes, Floats
from ..errors import DesignError, Progress
from ..planar import Linkage
from . import _zones
from ._design import Design, extent, measure
from ._limits import Tally
from ._model import Candidates, Model
from ._ranking import MAX_DESIGNS, VISIBLY, alike, design_cost, detour_cost
from ._refine import SLACK, residuals, settle

_MET = 2e-10  # the largest miss, in spans or radians, of a candidate that counts as exact
_SAME = 1e-6  # of the size: two roots this close are one
_CHUNK = 512
_TRIES = 4
_FINALISTS = MAX_DESIGNS + 4
_ATTEMPTS = 120  # candidates to finish at most, when the zones turn many down late


class Search:
    """The state of one synthesis.

    Attributes
    ----------
    endless : bool
        Whether the task has endlessly many exact designs. If so, only some that differ visibly
        are returned; otherwise all are.
    near : Linkage or None
        The linkage to stay close to.
    """

    def __init__(
        self, model: Model, *, endless: bool, near: Linkage | None, progress: Progress | None
    ) -> None:
        if near is not None and not isinstance(near, Linkage):
            raise DesignError("near must be a Linkage, such as an earlier design's .linkage.")
        if progress is not None and not callable(progress):
            raise DesignError("progress must be a function, called as progress(fraction, best).")
        self.model, self.endless, self.near = model, endless, near
        self.tally = Tally()
        self.random = np.random.default_rng(0)
        self._progress = progress
        self.nothing = model.unpack(np.empty((0, len(model.free))))
        self._pool = self.nothing
        self._costs: Floats = np.empty(0)
        self._finished: tuple[list[Design], Tally] | None = None

    def report(self, fraction: float, best: Design | None = None) -> None:
        """Tell the caller how far the search is, which also lets them cancel it."""
        if self._progress is not None:
            self._progress(fraction, best)

    def passing(
        self, checks: Mapping[str, Bools], transmission: Floats, tally: Tally | None = None
    ) -> Bools:
        """Which candidates pass all the `checks`. Each other one counts for the first it fails."""
        tally = tally or self.tally
        alive = np.ones(transmission.shape, dtype=bool)
        for reason, passed in checks.items():
            failed = alive & ~passed
            tally.add(reason, np.count_nonzero(failed))
            if reason == "transmission" and failed.any():
                tally.best_transmission = max(tally.best_transmission, transmission[failed].max())
            alive &= passed
        return alive

    def screened(
        self, candidates: Candidates, *, exact: bool = True, tally: Tally | None = None
    ) -> tuple[Candidates, Floats]:
        """The candidates whose motion is sound, and their transmission angles.

        If they are to be `exact`, their links must fit the targets, so a miss is a change of
        branch.
        """
        met = np.abs(self.model.misses(candidates)).max(axis=(1, 2)) < (_MET if exact else np.inf)
        checks, transmission = self.model.judge(candidates, met)
        passed = self.passing(checks, transmission, tally)
        return candidates[passed], transmission[passed]

    def add(self, candidates: Candidates, transmission: Floats) -> None:
        """Put exact candidates whose motion is sound into the pool."""
        if len(candidates):
            self._finished = None
        costs = np.concatenate([self._costs, self.model.cost(candidates, transmission)])
        order = np.argsort(costs)
        self._pool, self._costs = Candidates.joined(self._pool, candidates)[order], costs[order]

    def add_roots(self, roots: Candidates) -> None:
        """Screen candidates whose links fit the targets, after polishing those that need it."""
        misses = np.abs(self.model.misses(roots)).max(axis=(1, 2))
        rough = (misses > 1e-12) & (misses < 1e-5)
        polished, _ = settle(self.model, roots[rough], steps=8, slack=None)
        self.add(*self.screened(Candidates.joined(roots[~rough], polished)))

    def solve(self, starts: Candidates) -> None:
        """Move rough starts to exact candidates within the limits, and add those that get there.

        They first aim well inside the limits, which gives better designs than stopping at them.
        Last they ignore the limits: that ends a slow approach, or shows which one is in the way.
        """
        for slack, steps in ((0.05, 20), (1e-3, 12), (None, 25)):
            starts, squares = settle(self.model, starts, steps=steps, slack=slack)
            self.add(*self.screened(starts[squares < _MET**2]))
            starts = starts[squares >= _MET**2]

    def explore(self, guess: Callable[[np.random.Generator], Candidates]) -> None:
        """Solve batches of random guesses until one gives a design, and improve on those."""
        for attempt in range(_TRIES):
            self.solve(self.promising(guess(self.random), 80))
            self.report(0.2 + 0.5 * (attempt + 1) / _TRIES)
            if self.found():
                break
        self.improve(rounds=4)

    def improve(self, rounds: int) -> None:
        """Use the task's freedom: scatter copies of the best candidates and solve them again."""
        for spread in np.geomspace(0.3, 0.04, rounds):
            parents = self._taken(self._shortlist(Tally()), 12)
            if not len(parents):
                return
            vectors = np.repeat(self.model.pack(parents), 96 // len(parents), axis=0)
            noise = self.random.normal(0, spread, vectors.shape) * self.model.free
            children, squares = settle(
                self.model, self.model.unpack(vectors + noise), steps=7, slack=None
            )
            self.add(*self.screened(children[squares < _MET**2], tally=Tally()))
            self.report(0.8)

    def found(self, count: int = 1) -> bool:
        """Whether the pool holds so many exact designs."""
        return len(self._finalists()[0]) >= count

    def exact_designs(self) -> list[Design]:
        """The best of the pool, best first. What was rejected on the way is now counted."""
        designs, tally = self._finalists()
        self.tally.absorb(tally)
        return designs

    def promising(self, guesses: Candidates, count: int) -> Candidates:
        """Of many rough guesses, some unlike ones that come nearest to the targets and limits."""
        model = self.model
        squares = (residuals(model, guesses, model.room(guesses), SLACK) ** 2).sum(axis=-1)
        order = np.argsort(squares)[: np.count_nonzero(np.isfinite(squares))]
        # The very best crowd together, so the ranks are sampled ever more thinly.
        ranks = np.unique(np.geomspace(30, 30 + len(order), 8 * count).astype(int) - 30)
        return thinned(guesses[order[ranks[ranks < len(order)]]], count, 0.1)

    def finish(self, candidate: Candidates, tally: Tally, *, exact: bool = False) -> Design | None:
        """One candidate as a design that keeps every limit, and is `exact` if asked; or None."""
        sound, transmission = self.screened(candidate[None], exact=exact, tally=tally)
        return self._design(candidate, transmission[0], tally, exact=exact) if len(sound) else None

    def _finalists(self) -> tuple[list[Design], Tally]:
        """The best of the pool, finished, and ranked again with their detours counted."""
        if self._finished is not None:
            return self._finished
        model, tally = self.model, Tally()
        costs: dict[Design, float] = {}
        shortlist = islice(self._shortlist(tally), _ATTEMPTS)
        most = _FINALISTS if self.endless else _ATTEMPTS
        while len(batch := self._taken(shortlist, most - len(costs))):
            met = np.abs(model.misses(batch)).max(axis=(1, 2)) < _MET
            transmission = model.judge(batch, met)[1]
            paths = model.place(batch.joints, batch.angles[:, -1:] * np.linspace(0, 1, 25))[0][-1]
            detours = detour_cost(paths, model.task.points)
            for i in range(len(batch)):
                # One that the closed form does not confirm is left to the simulation to judge.
                design = self._design(batch[i], transmission[i], tally, exact=bool(met[i]))
                if design is not None and design.exact:
                    costs[design] = design_cost(design, model.task.span) + detours[i]
                elif design is not None:
                    tally.add("degenerate")
        designs = sorted(costs, key=costs.__getitem__)[: MAX_DESIGNS if self.endless else None]
        self._finished = designs, tally
        return self._finished

    def _design(
        self, candidate: Candidates, transmission: float, tally: Tally, *, exact: bool
    ) -> Design | None:
        model, first = self.model, None
        for plan in model.blueprints(candidate, float(transmission), self.near):
            design = measure(
                plan.drawing,
                model.task.targets,
                plan.driver_angles,
                tilt=float(candidate.tilt),
                exact=exact,
                kind=plan.kind,
                travel=(min(plan.travel, 0.0), max(plan.travel, 0.0)),
                min_transmission_angle=plan.transmission,
            )
            if model.limits.fault(design) is None:
                return design
            first = first or design
        if first is not None:
            tally.admits(first, model.limits)
        return None

    def _taken(self, shortlist: Iterator[Candidates], count: int) -> Candidates:
        return Candidates.joined(self.nothing, *(one[None] for one in islice(shortlist, count)))

    def _shortlist(self, tally: Tally) -> Iterator[Candidates]:
        """The pool's candidates that fit the size and the zones, best first and no two alike."""
        taken: list[tuple[Complexes, float]] = []
        start, length = 0, _CHUNK
        while start < len(self._pool):
            chunk = self._fitting(self._pool[start : start + length], tally)
            start, length = start + length, min(2 * length, 8 * _CHUNK)
            for joints, distance in taken:
                chunk = chunk[~alike(joints, chunk.joints, distance)]
            while len(chunk):
                best = chunk[0]
                yield best
                distance = float(extent(best.joints)) * (VISIBLY if self.endless else _SAME)
                for joints in self.model.twins(best.joints) if self.endless else [best.joints]:
                    taken.append((joints, distance))
                    chunk = chunk[~alike(joints, chunk.joints, distance)]

    def _fitting(self, candidates: Candidates, tally: Tally) -> Candidates:
        """The candidates that keep the size limit, and the zones by a quick look."""
        model, task, zones = self.model, self.model.task, self.model.limits.zones
        if np.isfinite(model.limits.max_size):
            sizes = extent(candidates.joints) * task.span
            small = tally.passing("size", sizes <= model.limits.max_size)
            tally.least_size = min(tally.least_size, sizes[~small].min(initial=np.inf))
            candidates = candidates[small]
        for reason, polygons, pivots in (
            ("fixed zone", zones.fixed, model.fixed_pivots),
            ("moving zone", zones.moving, model.coupler_pivots),
        ):
            if polygons:
                inside = _zones.within(polygons, task.to_world(candidates.joints[:, pivots]))
                candidates = candidates[tally.passing(reason, np.all(inside, axis=1))]
        for share in _STATIONS if zones.keep_out else ():
            positions, _ = model.place(candidates.joints, share * model.travel(candidates)[:, None])
            sides = task.to_world(np.concatenate(positions, axis=1))[:, model.sides]
            touching = np.any(_zones.touches(zones.keep_out, sides), axis=1)
            candidates = candidates[tally.passing("keep-out", ~touching)]
        return candidates


_STATIONS = [0.0, 1.0, *(i / n for n in (2, 4, 8, 16, 32) for i in range(1, n, 2))]
"""Shares of the travel, coarse ones first, so that most collisions are found early."""


def thinned(candidates: Candidates, count: int, spacing: float) -> Candidates:
    """The first `count` candidates that lie `spacing` times their size from all earlier ones."""
    left = np.arange(len(candidates))
    kept: list[int] = []
    distances = spacing * extent(candidates.joints)
    while len(left) and len(kept) < count:
        first, left = left[0], left[1:]
        kept.append(first)
        left = left[~alike(candidates.joints[first], candidates.joints[left], distances[first])]
    return candidates[np.array(kept, dtype=int)]
