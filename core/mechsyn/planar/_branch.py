"""Which assembly a dyad takes at each driver angle, and how it crosses its change points.

At a change point the two assemblies meet and the smooth motion passes from one to the other.
The closed forms lose half their digits there and their derivatives become 0 / 0, although the
motion itself is analytic. So a polynomial through sound steps on either side bridges the point.
"""

import math
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from .._arrays import Bools, Complexes, Floats
from ._skeleton import Points

NODES = np.array([-5.0, -4, -3, -2, -1, 1, 2, 3, 4, 5])
"""Where a bridge takes its steps, in half-widths from the change point."""

_FIT = np.linalg.inv(chebyshev.chebvander(NODES / NODES[-1], len(NODES) - 1))


@dataclass(frozen=True)
class Bridge:
    """Polynomials that stand in for some joints within `half_width` of the angle `center`."""

    center: float
    half_width: float
    series: dict[str, Complexes]

    @classmethod
    def through(cls, center: float, half_width: float, at: Points) -> "Bridge":
        """The bridge through positions taken at ``center + half_width * NODES``."""
        series = {joint: _FIT @ (z - z[0]) for joint, z in at.items()}
        for joint, z in at.items():
            series[joint][0] += z[0]
        return cls(center, half_width, series)

    @property
    def roughness(self) -> float:
        """The size of the highest terms, which is tiny only if the steps lie on a smooth path."""
        return sum(float(np.abs(series[-2:]).sum()) for series in self.series.values())

    def patch(self, angles: Floats, points: Points, order: int) -> None:
        """Overwrite the `order`-th derivatives in `points` where `angles` are on the bridge."""
        near = np.flatnonzero(np.abs(angles - self.center) < self.half_width)
        if near.size:
            scale = 1 / (self.half_width * NODES[-1])
            for joint, series in self.series.items():
                derivative = chebyshev.chebder(series, order, scale)
                points[joint][near] = chebyshev.chebval(
                    (angles[near] - self.center) * scale, derivative
                )


@dataclass(frozen=True)
class Branch:
    """A stage's assembly: `sign` before the first of the angles `flips`, changing at each.

    With a finite `period`, the flips and bridges cover one period centered on zero.
    """

    sign: float = 1.0
    flips: Floats = field(default_factory=lambda: np.empty(0))
    bridges: tuple[Bridge, ...] = ()
    period: float = math.inf

    def signs(self, angles: Floats) -> Any:
        """The sign at each angle, or the one sign that serves for all."""
        if not self.flips.size:
            return self.sign
        return np.where(np.searchsorted(self.flips, self._fold(angles)) & 1, -self.sign, self.sign)

    def patch(self, angles: Floats, points: Points, order: int = 0) -> None:
        """Overwrite the `order`-th derivatives in `points` near the change points."""
        if self.bridges:
            angles = self._fold(angles)
            for bridge in self.bridges:
                bridge.patch(angles, points, order)

    def centers(self, end: float) -> list[float]:
        """The change points, repeated for as many periods as it takes to pass the angle `end`."""
        repeats = np.arange(0, end + self.period, self.period) if self.period < math.inf else [0.0]
        return [bridge.center + shift for shift in repeats for bridge in self.bridges]

    def on_change_point(self, angles: Floats) -> Bools:
        """Which angles are on a change point, as nearly as it can be located."""
        centers = [bridge.center for bridge in self.bridges]
        folded = self._fold(angles)
        return reduce(or_, (abs(folded - c) < 1e-6 for c in centers), np.zeros(len(angles), bool))

    def _fold(self, angles: Floats) -> Floats:
        if math.isinf(self.period):
            return angles
        return angles - self.period * np.rint(angles / self.period)
