"""The working values that the stages of a solution share, and the tables that they look up."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._arrays import Floats, wrap
from ._skeleton import Points

BLOCK = 8192
"""Steps are solved this many at a time, so that the temporary arrays stay in the cache."""


def blocks(count: int, size: int = BLOCK) -> list[slice]:
    """Slices that cover `count` steps."""
    return [slice(start, start + size) for start in range(0, count, size)]


@dataclass
class State:
    """The joints at some driver angles. Rates are per radian of the driver."""

    angles: Floats
    at: Points
    velocity: Points = field(default_factory=dict)
    acceleration: Points = field(default_factory=dict)

    def __getitem__(self, steps: Any) -> "State":
        def cut(points: Points) -> Points:
            return {name: z[steps] if np.ndim(z) else z for name, z in points.items()}

        return State(self.angles[steps], cut(self.at), cut(self.velocity), cut(self.acceleration))


@dataclass(frozen=True)
class Table:
    """Values against the driver's angle, close enough together to interpolate.

    With a finite `period` the table runs from 0 to it, and every period adds the same gain.
    """

    angles: Floats
    values: Floats
    period: float = math.inf

    def __call__(self, angles: Floats) -> Floats:
        if math.isinf(self.period):
            return np.interp(angles, self.angles, self.values)
        cycles, within = np.divmod(angles, self.period)
        gain = self.values[-1] - self.values[0]
        return np.interp(within, self.angles, self.values) + cycles * gain

    def unwrap(self, turn: Any, angles: Floats) -> Floats:
        """The angle of the unit complex numbers `turn`, with the whole turns that the table has."""
        rough = self(angles)
        return rough + wrap(np.angle(turn) - rough)
