"""Moving a platform's balls a little, so that it passes nearer the poses as drawn."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Floats
from ._dyads import SphereDyad
from ._picks import merit

_GIVES = np.geomspace(0.003, 3, 16)
"""Stage by stage, the move of a ball, in spans, that costs as much as using up a tolerance."""
_DOWNHILL = 4


def refined(system: SphereDyad, rods: Floats, shift: Floats, bounds: Floats) -> list[Floats]:
    """The rods and shift with the least miss that keep most of the platform's merit.

    With no such limit the miss would go to zero as rods merge into the real dyads, of which there
    are too few.
    """
    worth = 0.7 * merit(rods, system.local(shift))[0]
    best = [rods, shift]
    for new_rods, new_shift in loosened(system, rods, shift, bounds):
        if merit(new_rods, system.local(new_shift))[0] < worth:
            break
        if usage(new_shift, bounds) <= 1 and _miss(system, new_shift) < _miss(system, best[1]):
            best = [new_rods, new_shift]
    return best


def loosened(
    system: SphereDyad, rods: Floats, shift: Floats, bounds: Floats
) -> Iterator[tuple[Floats, Floats]]:
    """Rods ever farther from `rods`, each with a shift of the targets that they meet exactly.

    Each stage takes a few Newton steps toward the least sum of the rods' squared moves and the
    shift's cost, subject to the dyad equations, and a few more to satisfy those.
    """
    place = np.divide(shift, bounds, out=np.zeros_like(shift), where=bounds > 0)
    moves, rows = np.zeros_like(rods), np.arange(5)
    for give in _GIVES:
        for step in range(12):
            shifts = np.tile(place * bounds, (5, 1))
            value, jacobian, sensitivity = system.linearize(rods + moves, shifts, sensitive=True)
            if not np.abs(value).max() < 1e3:
                return
            if step >= _DOWNHILL and np.abs(value).max() < 1e-12:
                yield rods + moves, place * bounds
                break
            by_rods = np.zeros((5, value.shape[1], 5, 6))
            by_rods[rows, :, rows] = jacobian
            slopes = np.hstack([by_rods.reshape(-1, 30), np.concatenate(sensitivity) * bounds])
            freedom, wanted = _cost_model(place)
            freedom = np.concatenate([np.full(30, give), freedom])
            change = np.concatenate([-moves.ravel(), wanted]) * (0.7 if step < _DOWNHILL else 0)
            left = value.ravel() + slopes @ change
            change -= freedom * np.linalg.lstsq(slopes * freedom, left, rcond=None)[0]
            moves, place = moves + change[:30].reshape(5, 6), place + change[30:]


def _cost_model(place: Floats) -> tuple[Floats, Floats]:
    """For each entry of `place`, the cost's curvature to the power -1/2, and its Newton step.

    The cost rises as a high power near the largest entry, so its least is nearly the minimax.
    """
    steep = 20 * (place / (np.abs(place).max() or 1)) ** 6
    return (1 + 7 * steep) ** -0.5, -place * (1 + steep) / (1 + 7 * steep)


def usage(shift: Floats, bounds: Floats) -> float:
    """The largest share of any tolerance that `shift` uses."""
    return float((np.abs(shift)[bounds > 0] / bounds[bounds > 0]).max(initial=0))


def _miss(system: SphereDyad, shift: Floats) -> tuple[float, ...]:
    """The farthest move of a target and, to settle a tie, the largest turn."""
    return tuple(float(np.linalg.norm(part, axis=1).max()) for part in system.split(shift))
