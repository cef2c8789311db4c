"""The two ends of a search: carrying an earlier design over to the task, and the result."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._arrays import Floats
from ._design import EXACT, Design, Designs, drawing, extent
from ._inexact import closest, from_guesses, from_realified, tolerance_advice
from ._limits import Tally
from ._model import Candidates
from ._ranking import design_cost, distinct, ranked
from ._refine import settle
from ._search import Search

_CLEAR = 2e-3  # how far inside a limit to put a design that the edit has pushed past it
_LITTLE = 0.25  # of the size: an exact design farther than this from the earlier one is a jump


def continued(search: Search) -> Design | None:
    """The design that `search.near` becomes on this task, if it keeps the limits.

    The earlier linkage is tried where it stands, and carried along with the first target, as
    when the whole sketch has been moved.
    """
    model = search.model
    if not model.describes(search.near):
        return None
    joints = model.joints_of(search.near)
    origins = np.array([joints, joints - joints[-1]])[:, None]
    timings = model.timings(joints)
    grid = np.broadcast_to(origins, (2, len(timings), len(joints)))
    starts = Candidates.of(np.moveaxis(grid, -1, 0), timings)
    starts = model.holding(Candidates.joined(starts[0], starts[1]))
    starts = settle(model.rigid(), starts, steps=6, slack=None)[0]

    def change(candidates: Candidates) -> Floats:
        return np.abs(candidates.joints - origins).max(axis=-1).min(axis=0) / extent(joints)

    design, jump = None, np.inf
    for slack in (None, _CLEAR):
        settled, _ = settle(model, starts, steps=25, slack=slack)
        settled, _ = settle(model, settled, steps=10, slack=None)
        sound, transmission = search.screened(settled, tally=Tally())
        changes = change(sound)
        for index in np.lexsort([model.cost(sound, transmission), changes.round(6)]):
            if changes[index] < jump and (finished := search.finish(sound[index], Tally())):
                design, jump = finished, changes[index]
        if jump < _LITTLE:
            return design
    if model.task.has_tolerance and len(nearest := search.promising(starts, 1)):
        return _continued_inexactly(search, nearest[0]) or design
    return design


def _continued_inexactly(search: Search, start: Candidates) -> Design | None:
    """Refine the earlier linkage, unless that gains too little to be worth moving it."""
    kept, refined = (closest(search, start, Tally(), rigid=rigid) for rigid in (True, False))
    if kept is None or refined is None:
        return kept or refined
    span = search.model.task.span
    misses = [design.error + design.angle_error * span for design in (kept, refined)]
    return kept if misses[0] <= 1.03 * misses[1] else refined


def conclude(
    search: Search,
    first: Design | None,
    guesses: Callable[[], Candidates],
    *,
    realified: Callable[[], Candidates] | None = None,
    siblings: Callable[[Design], list[Design]] | None = None,
    advice: str = "",
    seek_tolerance: bool = True,
) -> Designs:
    """Finish the pool, spend the task's tolerance, and explain a search that found nothing.

    Parameters
    ----------
    first
        The `continued` design. If there is one, the slow search for inexact designs is left out.
    guesses, realified
        These make rough starts, and the candidates from complex roots, if they are needed.
    siblings
        Finds other linkages with the same misses as the closest inexact design.
    advice, seek_tolerance
        What a failure should add, and whether it should look for a tolerance that would help.
    """
    designs = search.exact_designs()
    if first is None and search.model.task.has_tolerance:
        exact = bool(designs)
        designs += from_realified(search, realified()) if realified else []
        designs += [] if exact else from_guesses(search, guesses())
        if siblings and designs and not exact:
            designs += siblings(min(designs, key=lambda design: design.error))
    if first is None and not designs:
        tolerance = tolerance_advice(search, guesses()) if seek_tolerance else ""
        raise search.tally.error(f"{advice} {tolerance}".strip())
    return _in_order(search, first or _nearest(search, designs), designs)


def _nearest(search: Search, designs: list[Design]) -> Design | None:
    """The design that resembles `search.near`, where it could not be followed there."""
    model = search.model
    if not model.describes(search.near):
        return None
    joints = model.joints_of(search.near)
    changes = [np.abs(model.joints_of(drawing(design)) - joints).max() for design in designs]
    return designs[np.argmin(changes)] if min(changes) < 2 * _LITTLE * extent(joints) else None


def _in_order(search: Search, first: Design | None, others: list[Design]) -> Designs:
    """The designs in their order, with `first` ahead of them all and none given twice."""
    span, head = search.model.task.span, [first] if first else []
    exact = distinct(head + [d for d in others if d.exact], spacing=0.1 if search.endless else 1e-6)
    inexact = ranked((d for d in others if not d.exact), span)
    roots = [design for design in inexact if design.realified]
    # Refinement leads several starts to one design. It counts as a root's if one of them was.
    kept = [
        replace(design, realified=any(len(distinct([design, r], spacing=0.05)) == 1 for r in roots))
        for design in distinct(head + inexact, spacing=0.05)[len(head) :]
    ]
    designs = exact + _worthwhile(kept, span)
    search.report(1.0, designs[0])
    return Designs(designs, search.tally.rejected)


def _worthwhile(designs: list[Design], span: float) -> list[Design]:
    """Inexact designs in order, less each that beats a better linkage by only a hair."""

    def outdone(design: Design, other: Design) -> bool:
        tie = other.error <= 1.01 * design.error + EXACT * span
        return (
            tie
            and other.angle_error <= 1.01 * design.angle_error + EXACT
            and design_cost(other, span) < design_cost(design, span)
        )

    return [
        d for i, d in enumerate(designs) if not any(outdone(d, other) for other in designs[i + 1 :])
    ]
