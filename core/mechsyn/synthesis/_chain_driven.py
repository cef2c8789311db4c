"""Chain-driven six-bars that pass through timed points (after Bae and Chung).

The second crank and the coupler form a timed dyad: seen from that crank, the points lie on a
circle about its pin D. Each such dyad sets the coupler's pose at every point. The driver and the
rod then form a triad: seen from the driver, the places of B lie on a circle about its pin A. Five
points leave four roots of each, and fewer points leave families. Exact roots often cannot turn
fully, and the closest design that can is then found from many rough guesses.
"""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Complexes, Floats, to_complex, to_points
from ..errors import DesignError, Progress
from ..planar import Linkage
from . import _cranks
from ._design import Design, Designs, drawing
from ._limits import DEFAULT_TRANSMISSION_ANGLE, Limits, Tally
from ._model import TURN, Candidates
from ._outcome import conclude, continued
from ._roots import timed_dyad_roots, triad_roots
from ._search import Search
from ._task import Task, checked_points
from ._two_cranks import ChainDriven
from ._zones import Zones

MAX_RATIO = 20.0

_GUESSES = 4000
_ANY_MISS = 1e3  # a tolerance, in spans and radians, that rejects nothing


def chain_driven(
    points: ArrayLike,
    crank_angles: ArrayLike,
    pivot: ArrayLike,
    *,
    coupler_angles: ArrayLike | None = None,
    ratio: float = 1,
    min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
    zones: Zones | None = None,
    max_size: float | None = None,
    near: Linkage | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Six-bars with two coupled cranks that turn fully and pass each point on time.

    If no exact design keeps the limits, the closest ones that do are returned, and each one's
    `error` says by how much it misses.

    Parameters
    ----------
    points : array_like, shape (n, 2)
        Three to five points.
    crank_angles : array_like, shape (n,)
        The driver's angle at each point: all increasing or all decreasing, within one turn.
    pivot : (x, y)
        The driver's fixed pivot.
    coupler_angles : array_like, shape (n,), optional
        The coupler's angle at each point. A miss of one radian then weighs as much as a miss of
        the task's whole span.
    ratio : float
        The second crank's rotation over the driver's: positive for a chain, negative for gears.
    min_transmission_angle, zones, max_size, near, progress
        As for `guide`.
    """
    targets = checked_points(points)
    if not 3 <= len(targets) <= 5:
        raise DesignError(f"A chain-driven six-bar takes three to five points, not {len(targets)}.")
    angles = _checked_timing(crank_angles, len(targets))
    if coupler_angles is not None:
        turns = _one_each(coupler_angles, "coupler_angles", len(targets))
        targets = np.column_stack([targets, turns])
    task = Task.of(targets).with_tolerance(_ANY_MISS, _ANY_MISS)
    limits = Limits.checked(min_transmission_angle, max_size, zones)
    held = {"Q": task.pivot(pivot, "pivot")}
    model = ChainDriven(task, limits, held, angles, _checked_ratio(ratio))
    with np.errstate(all="ignore"):
        return _designs(model, near, progress)


def _one_each(values: ArrayLike, name: str, count: int) -> Floats:
    angles = _checks.array(values, name, (None,))
    if len(angles) != count:
        raise DesignError(f"There are {len(angles)} {name} for {count} points: give one for each.")
    return angles


def _checked_timing(crank_angles: ArrayLike, count: int) -> Floats:
    angles = _one_each(crank_angles, "crank_angles", count)
    steps = np.diff(angles)
    backward = np.flatnonzero(steps * np.sign(steps[0]) <= 1e-9)
    if len(backward):
        raise DesignError(
            f"crank_angles are out of order at point {backward[0] + 2}: they must all increase "
            "or all decrease."
        )
    if abs(angles[-1] - angles[0]) >= TURN:
        raise DesignError(
            "crank_angles span a full turn or more: keep them within one turn (2 pi radians)."
        )
    return angles - angles[0]


def _checked_ratio(ratio: float) -> float:
    checked = _checks.number(ratio, "ratio")
    if not 1 / MAX_RATIO <= abs(checked) <= MAX_RATIO:
        raise DesignError(
            f"ratio must lie between {1 / MAX_RATIO:g} and {MAX_RATIO:g}, or between their "
            f"negatives for gears, not {checked:g}."
        )
    return checked


def _designs(model: ChainDriven, near: Linkage | None, progress: Progress | None) -> Designs:
    search = Search(model, endless=True, near=near, progress=progress)
    first = continued(search)
    search.report(0.1, first)
    _add_exact(search, model, thorough=first is None)
    designs = conclude(
        search,
        first,
        lambda: search.promising(_guesses(model, search.random), 80),
        siblings=partial(_siblings, search, model),
        seek_tolerance=False,
    )
    # With no tolerance to reject them, some local optima are nowhere near the points.
    worst = max(3 * designs[0].error, 0.1 * model.task.span)
    return Designs((d for d in designs if d.exact or d.error <= worst), designs.rejected)


def _add_exact(search: Search, model: ChainDriven, *, thorough: bool) -> None:
    """Add the roots and, if the search is to be `thorough`, members of any family."""
    dyads = _exact_dyads(search, model)
    if len(model.angles) == 5:
        search.endless = not _add_triads(search, model, *dyads)
    possible = model.task.rotations is None or len(dyads[0]) > 0
    if thorough and possible and search.endless:
        search.explore(partial(_guesses, model))


def _siblings(search: Search, model: ChainDriven, design: Design) -> list[Design]:
    """The misses depend on the timed dyad alone, so any rod that guides it as well will do."""
    motion = design.linkage.simulate(model.angles)
    task = Task.of(np.column_stack([design.targets[:, :2], motion.rotation("coupler")]))
    held = {"Q": task.from_world(model.task.to_world(model.held["Q"]))}
    moved = ChainDriven(task, model.limits, held, model.angles, model.ratio)
    exact = Search(moved, endless=True, near=None, progress=None)
    _add_exact(exact, moved, thorough=True)
    tilt = np.array((design.targets[0, 2:] - model.task.targets[0, 2:]).sum())
    found = (
        search.finish(Candidates(model.joints_of(drawing(other)), model.angles, tilt), Tally())
        for other in exact.exact_designs()[:3]
    )
    return [sibling for sibling in found if sibling is not None]


def _exact_dyads(search: Search, model: ChainDriven) -> Complexes:
    """C and D, (2, m), of the timed dyads that fit, where the task leaves only a few."""
    task = model.task
    if task.rotations is not None:
        c, d, misfit = _fitted_dyad(model)
        return np.array([[c], [d]], complex)[:, : int(misfit < _cranks.FITS)]
    if len(task.points) < 5:
        return np.empty((2, 0), complex)
    roots = timed_dyad_roots(to_points(task.points), model.ratio * model.angles)
    search.tally.add("complex", np.count_nonzero(~roots.is_real))
    return to_complex(roots.values[roots.is_real].real.reshape(-1, 2, 2)).T


def _add_triads(search: Search, model: ChainDriven, cs: Complexes, ds: Complexes) -> bool:
    """Add the real triads on each dyad. Returns whether those are all that there are."""
    task, q, complete = model.task, model.held["Q"], True
    for c, d in zip(cs, ds):
        turns = _coupler_turns(model, np.array([c]), np.array([d]))[0]
        if not np.isfinite(turns).all():
            complete = False
            continue
        roots = triad_roots(to_points(task.points), model.angles, to_points(q), np.angle(turns))
        search.tally.add("complex", np.count_nonzero(~roots.is_real))
        a, b = to_complex(roots.values[roots.is_real].real.reshape(-1, 2, 2)).T
        search.add_roots(Candidates.of([q, a, b, d, c, 0j], model.angles))
        complete &= not len(roots.family)
    return complete


def _fitted_dyad(model: ChainDriven) -> tuple[complex, complex, float]:
    """C and D for prescribed coupler angles, by linear least squares, and the largest misfit."""
    turns, second = model.task.turns, np.exp(1j * model.ratio * model.angles)
    matrix = np.column_stack([1 - second, second - turns])
    solution = np.linalg.lstsq(matrix, model.task.points, rcond=1e-12)[0]
    return solution[0], solution[1], float(np.abs(matrix @ solution - model.task.points).max())


def _coupler_turns(model: ChainDriven, c: Complexes, d: Complexes) -> Complexes:
    """The coupler's turns, (m, n), that point it from D at each target."""
    if model.task.rotations is not None:
        return np.broadcast_to(model.task.turns, (len(c), len(model.angles)))
    arms = model.task.points - c[:, None] - np.outer(d - c, np.exp(1j * model.ratio * model.angles))
    turns = arms / arms[:, :1]
    return np.exp(1j * np.angle(turns))


def _guesses(model: ChainDriven, random: np.random.Generator) -> Candidates:
    """Six-bars that meet three of the points, from random places for C and for B."""
    task, zones, q = model.task, model.limits.zones, model.held["Q"]
    c = _cranks.random_pivots(task, zones.fixed, random, _GUESSES)
    if task.rotations is not None:
        c[::2] = _fitted_dyad(model)[0]
    second = np.exp(1j * model.ratio * model.angles)
    d = c + _cranks.partners((task.points - c[:, None]) / second)
    b = _cranks.random_pivots(task, zones.moving, random, _GUESSES)
    places = task.points + _coupler_turns(model, c, d) * b[:, None]
    a = q + _cranks.partners((places - q) / np.exp(1j * model.angles))
    return Candidates.of([q, a, b, d, c, 0j], model.angles)
