"""Designs that miss their targets a little, and the tolerance that would give one.

A start is either a complex root that the tolerance made real, which is within it already, or a
rough guess. Guesses are first brought as near the targets as the limits allow, in a way that does
not depend on how large the tolerance is. So the tolerance that a failed search names is one with
which the same search succeeds.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._arrays import Floats
from ._design import Design
from ._limits import Tally, round_up
from ._model import Candidates
from ._refine import least_miss, least_shift, settle, tolerances
from ._search import Search, thinned

_PINNED = 1e-9  # how far a target with no tolerance may be missed
_REFINED = 6  # how many guesses to take all the way
_FARTHEST = 0.25  # spans: a greater tolerance is another task


def from_realified(search: Search, roots: Candidates) -> list[Design]:
    """Refine candidates that meet moved targets, against the targets as drawn."""
    bounds = tolerances(search.model.task)
    met = np.array([_needed(search, root, bounds) <= 1 for root in roots], dtype=bool)
    checks, transmission = search.model.judge(roots, met)
    del checks["transmission"]  # refinement can often mend that
    roots = roots[search.passing(checks, transmission)]
    designs = []
    for index, root in enumerate(roots):
        search.report(0.3 + 0.4 * index / len(roots))
        design = closest(search, root, search.tally)
        if design is not None:
            designs.append(replace(design, realified=True))
    return designs


def from_guesses(search: Search, guesses: Candidates) -> list[Design]:
    """The designs within the task's tolerance that can be reached from rough guesses."""
    bounds = tolerances(search.model.task)
    found = (closest(search, start, search.tally) for start in _nearest(search, guesses, bounds))
    return [design for design in found if design is not None]


def closest(
    search: Search, start: Candidates, tally: Tally, *, rigid: bool = False
) -> Design | None:
    """The design near `start` with the least miss, if any keeps the tolerance and the limits.

    A `rigid` start keeps its joints, and only its timing changes.
    """
    model = search.model.rigid() if rigid else search.model
    bounds = tolerances(model.task)
    if _needed(search, start, bounds) > 1:
        start = least_shift(model, start, bounds / bounds.max())
    if _needed(search, start, bounds) > 1:
        tally.add("tolerance")
        return None
    refined = least_miss(model, start, bounds)
    if np.abs(model.misses(refined)).max() < 1e-5:
        polished, squares = settle(model, refined[None], steps=10)
        refined = polished[0] if squares[0] < 1e-22 else refined
    # The optimizer does not see all of the zones, so it can lead a good start astray.
    if _needed(search, refined, bounds) <= 1 and (design := search.finish(refined, Tally())):
        return design
    return search.finish(start, tally)


def tolerance_advice(search: Search, guesses: Candidates) -> str:
    """A sentence naming a tolerance that gives a design, if the search finds one."""
    task = search.model.task
    shapes = [task if task.has_tolerance else task.with_tolerance(1.0, 0.0)]
    if not tolerances(shapes[0]).all():
        shapes.append(task.with_tolerance(1.0, 1.0))
    for shaped in shapes:
        shape = tolerances(shaped) / tolerances(shaped).max()
        fits = _nearest(search, guesses, shape, only_best=True)
        shifted = [least_shift(search.model, fit, shape) for fit in fits]
        for start in sorted(shifted, key=lambda start: _needed(search, start, shape)):
            needed = 1.02 * _needed(search, start, shape)
            if 0 < needed < _FARTHEST and search.finish(start, Tally()):
                return _worded(needed * shape, task.span)
    return ""


def _nearest(
    search: Search, guesses: Candidates, bounds: Floats, *, only_best: bool = False
) -> Iterator[Candidates]:
    """A few unlike least-squares fits, in which a tighter tolerance weighs more.

    They are those near the best and, unless `only_best`, any that might come within `bounds`.
    """
    weights = 0.3 / np.maximum(bounds / bounds.max(), 0.1)
    fits, squares = settle(search.model, guesses, steps=30, weights=weights)
    hopeful = 0.0 if only_best else 2 * ((weights * bounds) ** 2).sum()
    count = np.count_nonzero(squares < max(6 * squares.min(initial=np.inf), hopeful))
    best = thinned(fits[np.argsort(squares)[:count]], _REFINED, 0.15)
    for index, fit in enumerate(best):
        search.report(0.7 + 0.25 * index / len(best))
        yield fit


def _needed(search: Search, candidate: Candidates, bounds: Floats) -> float:
    """The multiple of the tolerances `bounds` that a candidate's misses take up."""
    misses, loose = np.abs(search.model.misses(candidate)), bounds > 0
    if not np.isfinite(misses).all() or (misses[~loose] > _PINNED).any():
        return np.inf
    return float((misses[loose] / bounds[loose]).max())


def _worded(bounds: Floats, span: float) -> str:
    position, angle = bounds[:, 0].max() * span, np.degrees(bounds[:, 2:].max(initial=0.0))
    parts = [f"a position tolerance of {round_up(position, 2):g}"] if position else []
    parts += [f"an angle tolerance of {round_up(angle, 2):g}°"] if angle else []
    return f"{' with '.join(parts).capitalize()} would give a design."
