"""Find, polish and check the isolated roots of a system.

One eigenproblem nearly always yields the full count of distinct roots, which proves that there
are no more. Otherwise other frames are tried, and last a parameter homotopy: every isolated root
of special targets is the end of a path that starts at a root of general targets.
"""

import numpy as np

from .._arrays import Bools, Complexes, Floats
from ._newton import Polished, correct, polish, solve_each
from ._system import Numbers, System

_FRAMES = 3
_ISOLATED = 1e-3
"""The largest relative error bound of an isolated root."""
_SOLVED = 1e-12
"""The largest relative residual of a solution."""


def isolated_roots(system: System) -> Polished:
    """Each real root, and one root of each conjugate pair."""
    found = direct_roots(system)
    for seed in range(3):
        before = root_count(system, found)
        if before >= system.count:
            break
        found = _distinct(system, found, polish(system, _path_ends(system, seed), None, 40))
        if seed and root_count(system, found) == before:
            break
    return found


def direct_roots(system: System, shift: Floats | None = None, frames: int = _FRAMES) -> Polished:
    """The roots that the eigenvalue method finds, with the targets altered by `shift`."""
    found: list[Polished] = []
    for attempt in range(frames):
        estimates = system.estimates(shift, attempt)
        shifts = None if shift is None else np.broadcast_to(shift, (len(estimates), len(shift)))
        found = [_distinct(system, *found, polish(system, estimates, shifts, 12))]
        if root_count(system, found[0]) >= system.count:
            break
    return found[0]


def are_real(system: System, unknowns: Numbers) -> Bools:
    """Which of the roots that `isolated_roots` returned are real."""
    return np.all(unknowns[:, : system.columns].imag == 0, axis=1)


def root_count(system: System, found: Polished) -> int:
    """How many roots `found` stands for, conjugates included."""
    return 2 * len(found.unknowns) - int(are_real(system, found.unknowns).sum())


def nearest_solutions(system: System, starts: Floats, steps: int = 40) -> tuple[Floats, Bools]:
    """Slide real `starts` (n, m) onto the solutions, each by the shortest way; and which arrived.

    Unlike Newton's method, these damped least-norm steps converge on a family of solutions too.
    """
    unknowns = starts
    for _ in range(steps):
        value, jacobian, _ = system.linearize(unknowns)
        left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
        damping = 0.01 * (value**2).sum(axis=1, keepdims=True) + 1e-18
        along = (value[:, np.newaxis] @ left)[:, 0] * singular / (singular**2 + damping)
        unknowns = unknowns - (along[:, np.newaxis] @ right)[:, 0]
        arrived = (np.abs(value) / system.magnitude(unknowns)).max(axis=1) < 20 * system.noise
        if arrived.all():
            break
    return unknowns, arrived


def family_members(system: System) -> Floats:
    """Real solutions that are not isolated, shape (n, m), from seeded starts about the task."""
    random = np.random.default_rng(0)
    starts = random.normal(size=(48, len(system.weights)))
    starts[:, : system.columns] *= np.geomspace(0.5, 4, len(starts))[:, np.newaxis]
    solutions, arrived = nearest_solutions(system, starts)
    solutions = solutions[arrived]

    # A step along the Jacobian's null vector leads back to a multiple root, but on along a family.
    _, singular, right = np.linalg.svd(system.linearize(solutions).jacobian)
    slack = singular[:, -1] <= 1e-4 * singular[:, 0]
    solutions, free = solutions[slack], right[slack, -1]
    neighbors, arrived = nearest_solutions(system, solutions + 0.1 * free)
    moved = np.abs(neighbors - solutions)[:, : system.columns].max(axis=1) > 0.01
    return solutions[arrived & moved]


def _distinct(system: System, *batches: Polished) -> Polished:
    """The isolated roots among `batches`, without repeats or conjugates; real ones made exact."""
    unknowns, error, residual = (np.concatenate(parts) for parts in zip(*batches))
    rows = np.flatnonzero((error < _ISOLATED) & (residual < _SOLVED))
    rows = rows[np.argsort(error[rows])]
    unknowns, error, residual = unknowns[rows], error[rows], residual[rows]

    points = unknowns[:, : system.columns]
    radius = 4 * error * system.size(unknowns)
    points.imag[np.abs(points.imag).max(axis=1) <= radius] = 0
    gaps = np.minimum(
        np.abs(points[:, np.newaxis] - points).max(axis=2),
        np.abs(points[:, np.newaxis] - points.conj()).max(axis=2),
    )
    first = ~np.tril(gaps <= radius[:, np.newaxis] + radius, -1).any(axis=1)
    return Polished(unknowns[first], error[first], residual[first])


def _path_ends(system: System, seed: int) -> Complexes:
    """Follow every root of randomly altered targets as the alteration dies away.

    The alteration is multiplied by ``exp(rate * time)`` with a complex rate. That spiral misses
    the real places where two roots meet, and slows down as it nears the special targets.
    """
    shift = 0.3 * np.random.default_rng(seed).normal(size=system.shift_size)
    start = direct_roots(system, shift).unknowns
    unknowns = np.concatenate([start, start[~are_real(system, start)].conj()])
    rate, end = -1 + 0.3j, 22.0
    time, stride = np.zeros(len(unknowns)), np.full(len(unknowns), 0.05)

    def shifts(times: Floats) -> Complexes:
        return np.exp(rate * times)[:, np.newaxis] * shift

    def velocity(roots: Complexes, times: Floats) -> Complexes:
        now = shifts(times)
        _, jacobian, sensitivity = system.linearize(roots, now, sensitive=True)
        return -rate * solve_each(jacobian, sensitivity @ now[..., np.newaxis])[..., 0]

    for _ in range(200):
        rows = np.flatnonzero((time < end) & (stride > 1e-4) & (system.size(unknowns) < 1e8))
        if not rows.size:
            break
        here, now, step = unknowns[rows], time[rows], stride[rows]
        middle = here + step[:, np.newaxis] / 2 * velocity(here, now)
        guess = here + step[:, np.newaxis] * velocity(middle, now + step / 2)
        there, first, last = correct(system, guess, shifts(now + step), 2)
        good = (first < 0.03 / 3**seed) & (last < 0.05 * first + 1e-7)
        unknowns[rows[good]] = there[good]
        time[rows[good]] += step[good]
        stride[rows] = np.where(good, np.minimum(1.6 * step, 1.5), 0.4 * step)
    return unknowns
