"""Making a complex root real by altering the targets within their tolerances.

The method is Lee, Shim and Lee's. One root of a conjugate pair is followed while the targets move
so as to shrink F1, the squared length of its imaginary part. Where F1 reaches zero the pair meets
in a real double root, a fold. Beyond the fold there are two real roots, and the targets move on
so as to raise F2, their squared distance.

The paper steps each coordinate by a fixed amount, which often stalls. Here the steps are damped
least squares with the root's own derivative, and several walks set out for each pair, all but one
by a detour toward a random corner of the tolerance box.
"""

from dataclasses import dataclass

import numpy as np

from .._arrays import Bools, Complexes, Floats, Ints, frozen
from ..errors import Progress
from ._newton import polish, solve_each
from ._system import System
from ._walks import Box, Walks

_WALKS = (4, 16, 32)
"""How many walks set out for each pair that is still complex, round by round."""
_STEPS = 70
_NEAR_FOLD = 3e-3
"""The imaginary part, over the root's size, below which F1 is as good as linear."""
_APART = 0.3
"""The distance between the two real roots, over their size, that is far enough."""


@dataclass(frozen=True, eq=False)
class Realified:
    """A conjugate pair that has become two real roots of slightly altered targets.

    Attributes
    ----------
    targets : array
        The altered points or poses, in the form given.
    values : (2, columns)
        The two real roots, at ``targets[0]``.
    source : (columns,)
        The complex root that they came from, up to conjugation.
    """

    targets: Floats
    values: Floats
    source: Complexes


def realify(
    system: System, pairs: Complexes, bounds: Floats, progress: Progress | None
) -> tuple[Realified, ...]:
    """Realify what can be of `pairs` (n, m), shifting the targets by no more than `bounds`."""
    if not bounds.any():
        return ()
    box, random = Box(system, bounds), np.random.default_rng(0)
    found: dict[int, Realified] = {}
    for done, count in enumerate(_WALKS):
        left = np.array([pair for pair in range(len(pairs)) if pair not in found], dtype=int)
        if not left.size:
            break
        if progress is not None:
            progress(done / len(_WALKS), None)
        owners = np.repeat(left, count)
        corners = random.choice([-1.0, 1.0], (len(owners), len(bounds))) * (bounds > 0)
        if not done:
            corners[::count] = 0
        walks, _ = box.settle(pairs[owners], np.zeros_like(corners), steps=1)
        arrived = _walk_to_folds(box, walks, owners, corners)
        if not arrived.any():
            continue
        first, second, crossed = _cross_folds(box, walks.take(arrived))
        first, second, owners = first.take(crossed), second.take(crossed), owners[arrived][crossed]
        _spread(box, first, second)
        for pair, result in zip(owners.tolist(), _results(box, first, second, pairs[owners])):
            if result is not None:
                found.setdefault(pair, result)
    return tuple(found[pair] for pair in sorted(found))


def _walk_to_folds(box: Box, walks: Walks, owners: Ints, corners: Floats) -> Bools:
    """Walk until one walk of each owner is near a fold, or all have stalled. Returns those near."""
    n = len(owners)
    reach, detour = np.full(n, 0.15), np.where(corners.any(axis=1), 12, 0)
    going, arrived = np.ones(n, bool), np.zeros(n, bool)
    for _ in range(_STEPS):
        rows = np.flatnonzero(going)
        if not rows.size:
            break
        here, size = walks.take(rows), box.system.size(walks.roots[rows])
        height = box.length(here.roots.imag)
        detouring = detour[rows] > 0
        step = np.where(detouring[:, np.newaxis], corners[rows] - here.place, _descent(box, here))
        stride = box.length(here.change(step))
        part = np.minimum(1, np.minimum(reach[rows] * size, 0.45 * height) / stride)
        ahead, sure = box.advance(here, step * part[:, np.newaxis])

        new_height = box.length(ahead.roots.imag)
        good = sure & (detouring | (new_height < height))
        walks.put(rows[good], ahead.take(good))
        taken = part * stride / size
        reach[rows] = np.where(good, np.minimum(np.maximum(reach[rows], 2 * taken), 1), taken / 3)
        detour[rows] = np.where(good & (part == 1), 0, detour[rows] - 1)
        level = good & (part == 1) & (new_height > 0.995 * height)
        going[rows] = detouring | (~level & (reach[rows] * size > 1e-3 * height))
        arrived[rows] = good & (new_height < _NEAR_FOLD * size)
        going &= ~np.isin(owners, owners[arrived])
    return arrived


def _descent(box: Box, walks: Walks) -> Floats:
    """A damped least-squares step within the box toward a zero imaginary part."""
    weights = box.system.weights[:, np.newaxis]
    slopes, wanted = weights * walks.rates.imag, -weights * walks.roots.imag[..., np.newaxis]
    downhill = (slopes * wanted).sum(axis=1)
    free = walks.free(downhill)
    slopes = slopes * free[:, np.newaxis]
    normal = slopes @ slopes.swapaxes(1, 2)
    damping = 0.5 * np.abs(downhill * free).max(axis=1) + 1e-12
    normal += damping[:, np.newaxis, np.newaxis] * np.eye(len(weights))
    return walks.within_box((slopes * solve_each(normal, wanted)).sum(axis=1))


def _cross_folds(box: Box, walks: Walks) -> tuple[Walks, Walks, Bools]:
    """Step from F1 to -F1, where the roots Re + i Im and Re - i Im have become Re + Im, Re - Im."""
    real, imaginary = walks.roots.real, walks.roots.imag
    height = box.length(imaginary)
    slope = 2 * ((box.system.weights**2 * imaginary)[..., np.newaxis] * walks.rates.imag).sum(1)
    downhill = -slope * walks.free(-slope)
    step = walks.within_box(downhill * (2 * height**2 / (downhill**2).sum(axis=1))[:, np.newaxis])
    middle = real + walks.change(step).real
    first, first_error = box.settle(middle + imaginary, walks.place + step, steps=5)
    second, second_error = box.settle(middle - imaginary, walks.place + step, steps=5)
    gap = box.length(first.roots - second.roots)
    converged = np.maximum(first_error, second_error) < 1e-3 * gap
    return first, second, converged & (gap > 0.2 * height) & (gap < 20 * height)


def _spread(box: Box, first: Walks, second: Walks) -> None:
    """Move the targets on, so that each pair of real roots parts as far as is useful or allowed."""
    n, columns = len(first.roots), box.system.columns
    growth, rows = np.full(n, 1.5), np.arange(n)
    for _ in range(14):
        if not rows.size:
            break
        one, other = first.take(rows), second.take(rows)
        gap = (one.roots - other.roots)[:, :columns]
        uphill = (gap[..., np.newaxis] * (one.rates - other.rates)[:, :columns]).sum(axis=1)
        uphill *= one.free(uphill)
        square, size = (gap**2).sum(axis=1), box.system.size(one.roots)
        step = one.within_box(uphill * (growth[rows] * square / (uphill**2).sum(1))[:, np.newaxis])
        (one, one_sure), (other, other_sure) = box.advance(one, step), box.advance(other, step)

        new_square = ((one.roots - other.roots)[:, :columns] ** 2).sum(axis=1)
        good = one_sure & other_sure & (new_square > square)
        first.put(rows[good], one.take(good))
        second.put(rows[good], other.take(good))
        growth[rows] = np.where(good, np.minimum(1.5 * growth[rows], 1.5), growth[rows] / 3)
        finished = good & ((new_square > (_APART * size) ** 2) | (new_square < 1.02 * square))
        rows = rows[~finished & (growth[rows] > 0.02)]


def _results(box: Box, first: Walks, second: Walks, sources: Complexes) -> list[Realified | None]:
    """Polish each pair of real roots. A pair that is not two sound roots gives None."""
    system, n = box.system, len(sources)
    shifts = np.clip(first.place, -1, 1) * box.bounds
    both = polish(system, np.vstack([first.roots, second.roots]), np.vstack([shifts, shifts]), 8)
    roots = both.unknowns.reshape(2, n, len(system.weights))
    gap = np.abs(roots[0] - roots[1])[:, : system.columns].max(axis=1) / system.size(roots[0])
    sound = ((both.residual < 1e-12).reshape(2, n) & (10 * both.error.reshape(2, n) < gap)).all(0)
    return [
        Realified(
            frozen(system.targets(shifts[i])),
            frozen(system.values(roots[:, i], shifts[i])),
            frozen(system.values(sources[i : i + 1])[0]),
        )
        if sound[i]
        else None
        for i in range(n)
    ]
