"""Driver angles in the form that a design gives them: from 0, and strictly monotonic."""

import numpy as np

from ..._arrays import Complexes, Floats, direction
from .space import FULL_TURN

_LEVEL = 1e-9  # radians: a step back as small as this is rounding, not nearly a whole turn


def one_way(arms: Complexes) -> Floats:
    """An arm's rotation at each of its directions, turning only the way that takes less."""
    steps = direction(arms[1:] / arms[:-1])
    onward, back = ((sign * steps + _LEVEL) % FULL_TURN - _LEVEL for sign in (1, -1))
    return np.cumsum(np.append(0, onward if onward.sum() <= back.sum() else -back))


def strictly_in_order(rotations: Floats, sweep: float, hair: float = 1e-13) -> Floats:
    """The rotations, with those that are level parted by a `hair`, all short of the `sweep`."""
    sign, hairs = np.sign(sweep), hair * np.arange(len(rotations))
    level = np.maximum.accumulate(np.append(0, sign * rotations[1:] - hairs[1:]))
    return sign * (np.minimum(level, abs(sweep) - hairs[-1] - 1e-13) + hairs) + 0.0
