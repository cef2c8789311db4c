"""The global search: many starts, of which ever fewer are refined ever further."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...planar import Linkage
from .._design import EXACT
from .descent import Trials, descend
from .inputs import Frame
from .scan import roughly_fitted, sample, sweeps_for
from .space import SHAPE, SWEEP, Space
from .tracing import Tracing

Report = Callable[[float, Tracing, Trials], None]
"""Told the share of the search that is done, and the trials so far."""


class _Round(NamedTuple):
    """How many trials go on, for how many steps, on how many targets, under what penalty."""

    trials: int
    steps: int
    targets: int
    weight: float


_SHAPES = 3000
_ROUNDS = (
    _Round(200, 5, 24, 0.05),
    _Round(64, 10, 24, 0.2),
    _Round(24, 25, 32, 1.0),
    _Round(10, 40, 64, 5.0),
    _Round(8, 25, 256, 100.0),
)
_PLACED_EFFORT = 2  # pivots that must lie somewhere leave many more local minima
_TIE = 1e-11  # a cost too small to tell two fits apart
_NEARLY = 1.02  # of the least miss
_STILL_NEAR = 0.08, 0.7  # the RMS miss in spans, and the change in shape, of a small edit


def search(
    problem: Tracing, rng: np.random.Generator, report: Report, starts: Trials | None = None
) -> tuple[Tracing, Trials]:
    """The best unlike linkages for a problem, and the problem of the targets that they are for.

    `starts` are trials on all the targets that join the sampled ones.
    """
    effort = _PLACED_EFFORT if problem.space.is_placed else 1
    part = _part(problem, _ROUNDS[0])
    x = sample(part.space, effort * _SHAPES, rng, sweeps_for(part))
    if not len(x):
        return part, Trials(x, np.empty((0, len(part.course))), np.empty(0))
    trials = roughly_fitted(Tracing(part.course, part.space.unplaced()), x).best_first()
    trials = part.adopt(trials[: _SHAPES // 2], part.course)
    if starts is not None and len(starts):
        trials = Trials.joined([part.adopt(starts, problem.course), trials])
    for number, stage in enumerate(_ROUNDS, 1):
        trials = varied(part.space, _ties_broken(part.space, trials), effort * stage.trials)
        previous, part = part, _part(problem, stage)
        trials = descend(part, part.adopt(trials, previous.course), effort * stage.steps)
        report(number / len(_ROUNDS), part, trials)
    return part, varied(part.space, _exact_if_close(part, trials), _ROUNDS[-1].trials)


def continued(problem: Tracing, near: Linkage, frame: Frame) -> tuple[Tracing, Trials] | None:
    """What a linkage becomes on this problem; None if it is of another family, or far off.

    Very different linkages fit almost equally well, so a full descent may go far for next to no
    gain. The trials are the stops on its way that are nearly as good as its end, earliest first.
    """
    known = problem.space.family.shape_of(near)
    if known is None:
        return None
    part = _part(problem, _ROUNDS[-2])
    sweeps = sweeps_for(part) or problem.space.max_sweep * np.linspace(-1, 1, 96)
    joints = frame.from_world(part.space.family.read(near))
    x = np.tile(part.space.row(*known, joints), (len(sweeps), 1))
    x[:, SWEEP] = sweeps
    # Only the timing is in doubt, so the limits on placement have no say in choosing it.
    free = Tracing(part.course, part.space.unplaced(), rigid=True)
    trials = roughly_fitted(free, free.space.restored(x)).best_first()[:8]
    trials = descend(free, trials, 12).best_first()[:1]
    if not len(trials) or free.rms(trials)[0] > _STILL_NEAR[0]:
        return None
    last = _part(problem, _ROUNDS[-1])
    stops = [descend(replace(last, rigid=True), last.adopt(trials, part.course), 4)]
    for steps in (1, 2, 4):
        stops.append(descend(last, stops[-1], steps))
    trials = descend(part, part.adopt(trials, part.course), _ROUNDS[-2].steps)
    trials = descend(last, last.adopt(trials, part.course), _ROUNDS[-1].steps)
    trials = Trials.joined([*stops, _exact_if_close(last, trials).best_first()[:1]])
    good = last.rms(trials) <= _NEARLY * last.rms(trials)[-1]
    good &= np.abs(trials.x[:, SHAPE] - known[0]).max(axis=1) < _STILL_NEAR[1]
    return (last, trials[good]) if good.any() else None


def varied(space: Space, trials: Trials, count: int, spacing: float = 0.1) -> Trials:
    """The best `count` trials that have some joint `spacing` times their size from all better."""
    trials = trials.best_first()[: 6 * count]
    joints = space.drawn(trials.x)
    sizes = np.abs(joints - joints[:, -1:]).max(axis=1)
    left = np.arange(len(trials))
    kept: list[int] = []
    while len(kept) < count and len(left):
        best, left = left[0], left[1:]
        kept.append(best)
        left = left[np.abs(joints[left] - joints[best]).max(axis=1) > spacing * sizes[best]]
    return trials[np.array(kept, dtype=int)]


def _exact_if_close(problem: Tracing, trials: Trials) -> Trials:
    """The trials, and any exact linkage that only its size kept one of them from becoming."""
    free = replace(problem, unseen=0.0)
    close = trials[
        (problem.rms(trials) < 3 * problem.unseen) & (problem.space.bulk(trials.x) > 0.9)
    ]
    close = descend(free, free.trials(close.x, close.angles), 30)
    return Trials.joined([close[free.rms(close) < EXACT / 10], trials])


def _ties_broken(space: Space, trials: Trials) -> Trials:
    """Few targets are met by many trials. Let the compact ones that transmit well go on."""
    poorness = (0.1 + space.bulk(trials.x) ** 0.25) / np.sin(space.transmission_angle(trials.x))
    return replace(trials, cost=trials.cost + _TIE * poorness)


def _part(problem: Tracing, stage: _Round) -> Tracing:
    course = problem.course
    return Tracing(course[course.spread(stage.targets)], problem.space).weighted(stage.weight)
