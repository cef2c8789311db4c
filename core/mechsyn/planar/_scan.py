"""Finding where a sampled gap reaches zero, however briefly it does so between the samples.

Every search narrows all its brackets at once, by sampling each of them evenly.
"""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats
from ._skeleton import TOLERANCE

Gap = Callable[[Floats], Floats]
"""Driver angles -> the length that a stage has in hand, over the linkage's size."""

_FRACTIONS = np.linspace(0, 1, 65)


def dips(gap: Gap, angles: Floats, gaps: Floats) -> tuple[Floats, Floats]:
    """The angles and values of the local minima that come near zero."""
    before, here, after = gaps[:-2], gaps[1:-1], gaps[2:]
    rise = np.maximum(before, after) - here
    lowest = (here < before) & (here <= after) & (here >= -TOLERANCE)
    found = np.flatnonzero(lowest & (here - 4 * rise < TOLERANCE))
    if not found.size:
        return np.empty(0), np.empty(0)
    rows = np.arange(found.size)
    low, high = angles[found], angles[found + 2]
    for _ in range(6):
        tried, values = _sample(gap, low, high)
        best = values.argmin(axis=1).clip(1, len(_FRACTIONS) - 2)
        low, high = tried[rows, best - 1], tried[rows, best + 1]
    return tried[rows, best], values[rows, best]


def locks(gap: Gap, angles: Floats, gaps: Floats, noise: float) -> tuple[float, float]:
    """The nearest angles below and above zero past which the gap is negative; infinite if none.

    At each the gap still exceeds `noise`, so that rounding cannot take the linkage apart.
    """
    ends = np.array([-np.inf, np.inf])
    if gaps.min() >= -TOLERANCE:
        return -np.inf, np.inf
    brackets = {}
    for side, outward in enumerate(
        [np.flatnonzero(angles <= 0)[::-1], np.flatnonzero(angles >= 0)]
    ):
        broken = np.flatnonzero(gaps[outward] < -TOLERANCE)
        if broken.size:
            sound = np.flatnonzero(gaps[outward[: broken[0]]] > noise)
            brackets[side] = angles[outward[[sound[-1] if sound.size else 0, broken[0]]]]
    inside, outside = np.transpose(list(brackets.values()))
    rows = np.arange(len(brackets))
    for _ in range(7):
        tried, values = _sample(gap, inside, outside)
        holds = values[:, :-1] > noise
        holds[:, 0] = True
        last = holds.shape[1] - 1 - holds[:, ::-1].argmax(axis=1)
        inside, outside = tried[rows, last], tried[rows, last + 1]
    ends[list(brackets)] = inside
    return float(ends[0]), float(ends[1])


def _sample(gap: Gap, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    angles = start[:, None] + (end - start)[:, None] * _FRACTIONS
    return angles, gap(angles.ravel()).reshape(angles.shape)
