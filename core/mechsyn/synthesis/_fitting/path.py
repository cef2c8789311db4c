"""The linkages whose coupler point comes closest to a path."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Complexes, Floats, to_complex, to_points
from ...errors import Progress
from ...planar import Linkage
from .._design import Design, Designs, Misses, measure
from .._four_bar import SHORTEST
from .._limits import DEFAULT_TRANSMISSION_ANGLE, Limits, Tally
from .._ranking import MAX_DESIGNS, alike, design_cost, ranked
from .._zones import Zones
from . import inputs
from .descent import Trials
from .family import Family
from .four_bars import FourBars, cognates, four_bar_shape
from .inputs import Frame
from .search import continued, search
from .space import FIRST, FULL_TURN, SHAPE, SWEEP, Space, to_coefficients
from .timing import one_way, strictly_in_order
from .tracing import Course, Tracing

_SAME_CURVE = 1e-8  # in spans: how closely a cognate repeats its original's miss
_UNLIKE = 0.05  # of the size


def fit_path(
    points: ArrayLike,
    *,
    closed: bool = True,
    crank_angles: ArrayLike | None = None,
    seed: int = 0,
    kinds: str | Iterable[str] = ("four-bar",),
    ratios: Iterable[int] = (2, 3, -1, -2),
    drive: str = "any",
    pivots: ArrayLike | None = None,
    min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
    zones: Zones | None = None,
    max_size: float | None = None,
    near: Linkage | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Linkages whose joint "P" passes closest to the points, in their order.

    The designs come in order of their RMS miss, each four-bar beside those of its cognates that
    keep the same limits. The search gives up a little of the miss for a much smaller linkage, but
    never gives up an exact one.

    Parameters
    ----------
    points : array_like, shape (n, 2)
        From 2 to 250,000, spaced in any way. The search uses up to 256 of them; the misses are
        measured at all.
    closed : bool
        Whether the path leads from its last point back to its first. The driver then turns fully.
    crank_angles : array_like, shape (n,), optional
        The driver's angle at each point: all increasing or all decreasing, within one turn.
    seed : int
        The same seed gives the same designs.
    kinds : {"four-bar", "slider-crank", "chain-driven six-bar"}, or several
        What to search.
    ratios : iterable of int
        For the six-bar, the turns of its second crank to one of the driver; negative for gears.
    drive : {"any", "crank"}
        With "crank", the driver of an open path turns fully too.
    pivots : array_like, shape (1, 2) or (2, 2), optional
        Fixed pivots to use, the driver's first. A slider-crank uses only that one.
    min_transmission_angle, zones, max_size, progress
        As for `guide`.
    near : Linkage, optional
        A linkage fitted to nearly this path. What it becomes is returned first, with its cognates
        and with no search, unless it is far off or breaks a limit.

    Raises
    ------
    NoDesignError
        If no linkage keeps the limits.
    """
    targets = inputs.checked_path(points)
    limits = Limits.checked(min_transmission_angle, max_size, zones)
    families = inputs.checked_families(kinds, ratios)
    full_turn = _checks.choice(drive, ("any", "crank"), "drive") == "crank" or bool(closed)
    rng = inputs.checked_seed(seed)
    inputs.check_callbacks(near, progress)
    frame = Frame.around(targets)
    timing = None if crank_angles is None else inputs.checked_timing(crank_angles, len(targets))
    course = Course.of(frame.from_world(to_complex(targets)), bool(closed), timing, None)
    held = inputs.checked_pivots(pivots, frame)
    fit = _PathFit(frame, course, targets, limits, Tally())
    spaces = [
        frame.space(family, limits, full_turn=full_turn, pins=dict(zip(family.fixed, held)))
        for family in families
    ]
    with np.errstate(all="ignore"):
        designs = (near and fit.continued(spaces, near)) or fit.searched(spaces, rng, progress)
    if not designs:
        raise fit.tally.error()
    if progress:
        progress(1.0, designs[0])
    return Designs(designs, fit.tally.rejected)


@dataclass(frozen=True)
class _PathFit:
    """One call of `fit_path`: `course` is the `targets` in the `frame`."""

    frame: Frame
    course: Course
    targets: Floats
    limits: Limits
    tally: Tally

    def continued(self, spaces: list[Space], near: Linkage) -> list[Design]:
        """What `near` becomes, and then its cognates; nothing if it fails."""
        for space in spaces:
            if found := continued(Tracing(self.course, space), near, self.frame):
                part, trials = found
                for trial in (trials[i : i + 1] for i in range(len(trials))):
                    if first := replace(self, tally=Tally()).finished(part, trial):
                        return [first, *self._cognates(part, trial)]
        return []

    def searched(
        self, spaces: list[Space], rng: np.random.Generator, progress: Progress | None
    ) -> list[Design]:
        """The best designs of all the spaces, in their order."""
        found: list[tuple[Tracing, Trials]] = []
        watch = _Watch(self, progress, len(spaces))
        for space in spaces:
            part, trials = search(Tracing(self.course, space), rng, watch)
            found += [(part, trials[[row]]) for row in range(len(trials))]
            self.tally.add("transmission", not len(trials))
        designs: list[Design] = []
        seen: list[tuple[Family, Complexes]] = []
        for part, trial in sorted(found, key=lambda item: item[1].cost[0]):
            family = part.space.family
            joints = self.frame.to_world(part.space.drawn(trial.x[0]))
            others = np.array([drawn for kind, drawn in seen if kind is family])
            if (
                len(others)
                and alike(joints, others, _UNLIKE * np.abs(joints - joints[-1]).max()).any()
            ):
                continue
            group = [*filter(None, [self.finished(part, trial)]), *self._cognates(part, trial)]
            seen += [(family, family.read(design.linkage)) for design in group]
            group.sort(key=lambda design: design_cost(design, self.frame.span))
            # One that is closer than the search's best, yet costs more, sprawls or strays.
            if group and (
                not designs or group[0].exact or group[0].rms_error >= designs[0].rms_error
            ):
                designs += [_tied(design, group[0]) for design in group]
            watch.check()
            if len(designs) >= MAX_DESIGNS:
                break
        return ranked(designs, self.frame.span, miss="rms_error")

    def finished(self, part: Tracing, trial: Trials) -> Design | None:
        """One trial on part of the course as a design for all of it, if it keeps the limits."""
        space = part.space
        whole = Tracing(self.course, space.unplaced()).adopt(trial, part.course, steps=5)
        x, family = trial.x[0], space.family
        joints = space.drawn(x)
        joints[list(space.pins)] = list(space.pins.values())
        crank = to_coefficients(x)[1]
        if abs(crank) * min(1, *family.lengths(x[SHAPE])) < SHORTEST:
            self.tally.add("degenerate")
            return None
        linkage, kind = family.build(x[SHAPE], self.frame.to_world(joints), crank)
        travel = math.copysign(FULL_TURN, x[SWEEP]) if space.full_turn else float(x[SWEEP])
        angles = self.course.timing
        design = measure(
            linkage,
            self.targets,
            strictly_in_order(whole.angles[0] - x[FIRST], x[SWEEP]) if angles is None else angles,
            kind=kind,
            travel=(min(travel, 0.0), max(travel, 0.0)),
            min_transmission_angle=_least_transmission(space, linkage, x),
        )
        return design if self.tally.admits(design, self.limits) else None

    def _cognates(self, part: Tracing, trial: Trials) -> Iterator[Design]:
        """The cognates of a four-bar that pass the same points, and keep the limits."""
        space, course = part.space, part.course
        if type(space.family) is not FourBars or space.pins:
            return
        for joints in cognates(space.joints(trial.x[0], trial.angles[0])):
            shape, first = four_bar_shape(joints[0])
            angles = one_way(joints[:, 1] - joints[:, 0])
            x = space.row(shape, first, joints[0])
            x[SWEEP] = np.copysign(FULL_TURN, angles[-1]) if course.closed else angles[-1]
            twin = part.trials(
                x[None], first + (angles if course.timing is None else course.timing)[None]
            )
            if not np.isfinite(x).all():
                self.tally.add("degenerate")
            elif space.transmission_angle(x) == 0:
                self.tally.add("full turn" if space.full_turn else "lock")
            elif abs(angles[-1]) > FULL_TURN or abs(part.rms(twin) - part.rms(trial)) > _SAME_CURVE:
                self.tally.add("order")
            elif design := self.finished(part, twin):
                yield design


class _Watch:
    """Passes the progress of several searches on, with the best design so far."""

    def __init__(self, fit: _PathFit, progress: Progress | None, searches: int) -> None:
        self._fit, self._progress, self._searches = fit, progress, searches
        self._done, self._fraction = 0, 0.0
        self._best: Design | None = None

    def __call__(self, share: float, part: Tracing, trials: Trials) -> None:
        self._fraction = 0.95 * (self._done + share) / self._searches
        self._done += share == 1
        leader = trials.best_first()[:1]
        if self._progress and len(leader):
            targets = to_points(self._fit.frame.to_world(part.course.points))
            sketch = replace(self._fit, course=part.course, targets=targets, tally=Tally())
            design = sketch.finished(part, leader)
            if design and (self._best is None or design.rms_error < self._best.rms_error):
                self._best = design
        self.check()

    def check(self) -> None:
        """Give the caller the chance to cancel."""
        if self._progress:
            self._progress(self._fraction, self._best)


def _tied(design: Design, cognate: Design) -> Design:
    """The design with its cognate's RMS miss, lest rounding decide which comes first."""
    misses = Misses(design.targets, design.error, cognate.rms_error, 0, design.shift, design.exact)
    return replace(design, _misses=misses)


def _least_transmission(space: Space, linkage: Linkage, x: Floats) -> float:
    """That of the linkage as built, whose pivots were moved onto their pins."""
    known = space.family.shape_of(linkage)
    assert known is not None
    x = x.copy()
    x[SHAPE], x[FIRST] = known
    return float(space.transmission_angle(x))
