"""The linkages of one family that a fit may choose from, and the limits on them.

A linkage is a row of parameters: the driver's angle at the first target and its sweep to the last;
the three complex coefficients; the angle from the coupler to the guided frame; and the shape.
Lengths are in spans of the task.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..._arrays import Complexes, Floats, columns, dot, product, to_complex
from .._zones import Zones, depth
from .descent import DIFFERENCE
from .family import Family

FIRST, SWEEP, TILT = 0, 1, 8
COEFFICIENTS, SHAPE = slice(2, 8), slice(9, None)

FULL_TURN = 2 * np.pi

_FIRM = 30.0  # the weight of the limits that `restored` enforces, which steps must slide along
_CLEARANCE = 2e-3  # by which a penalty aims inside its limit, since it stops a little short
_BERTH = 0.015  # likewise for a keep-out zone, which is felt only at samples of the links
_STATIONS, _POINTS_A_BAR = 30, 7
_ROOMY_SIZE, _ROOMY_RATIO = 6.0, 14.0


@dataclass(frozen=True)
class Space:
    """A family of linkages within the caller's limits, all in task coordinates.

    Attributes
    ----------
    transmission, max_size, zones
        The limits.
    full_turn : bool
        Whether they hold over a whole turn of the driver, or only from first target to last.
    max_sweep : float
        The most that the driver may turn from first target to last.
    pins : mapping of int to complex
        Joints, by their place in the family's names, that must lie at given points when drawn.
    weight : float
        How much a span by which a zone, a pin or the size is overstepped counts, beside a miss.
    """

    family: Family
    transmission: float
    full_turn: bool
    max_sweep: float = FULL_TURN
    max_size: float = np.inf
    zones: Zones = field(default_factory=Zones)
    pins: Mapping[int, complex] = field(default_factory=dict)
    weight: float = 1.0

    @cached_property
    def cosine(self) -> float:
        """The cosine of the transmission limit, with room for rounding and for pinning joints."""
        limit = max(self.transmission, np.radians(1)) + self.family.slack + 2e-4 * bool(self.pins)
        return max(float(np.cos(limit)), 1e-3)

    @property
    def is_placed(self) -> bool:
        """Whether any limit depends on the coefficients."""
        return bool(self.zones or self.pins or self.max_size < np.inf)

    def unplaced(self) -> "Space":
        """The same space with no limits on the coefficients."""
        return replace(self, max_size=np.inf, zones=Zones(), pins={})

    def travel(self, x: Floats) -> Floats:
        """The two driver angles between which the limits hold, (..., 2)."""
        if self.full_turn:
            return np.array([0, FULL_TURN])
        return np.cumsum(x[..., [FIRST, SWEEP]], axis=-1)

    def restored(self, x: Floats) -> Floats:
        """Nearby linkages that keep the transmission limit; NaN where there is none."""
        x = x.copy()
        x[:, SWEEP] = np.copysign(np.clip(np.abs(x[:, SWEEP]), 1e-3, self.max_sweep), x[:, SWEEP])
        x[:, SHAPE] = self.family.restored(x[:, SHAPE], self.travel(x), self.cosine)
        return x

    def row(self, shape: Floats, first: float, joints: Complexes) -> Floats:
        """The linkage of this shape that has these `joints` at the driver angle `first`."""
        crank, coupler = (unit[0] for unit in self.family.directions(shape, np.array([first])))
        c = joints[0], (joints[1] - joints[0]) / crank, (joints[-1] - joints[1]) / coupler
        return np.concatenate([[first, FULL_TURN], np.array(c).view(float), [0], shape])

    def transmission_angle(self, x: Floats) -> Floats:
        """The least transmission angle over the travel; 0 for a linkage that locks."""
        cosines = self.family.cosines(x[..., SHAPE], self.travel(x))
        return np.arccos(np.minimum(np.abs(cosines).max(axis=-1), 1))

    def joints(self, x: Floats, angles: Floats) -> Complexes:
        """The joints at the driver's `angles`, (..., n, j)."""
        origin, crank, arm = np.moveaxis(to_coefficients(x)[..., None], -2, 0)
        shape = x[..., SHAPE]
        joints = [origin + product(crank, joint) for joint in self.family.joints(shape, angles)]
        joints.append(joints[1] + product(arm, self.family.directions(shape, angles)[1]))
        return np.stack(np.broadcast_arrays(*joints), axis=-1)

    def drawn(self, x: Floats) -> Complexes:
        """The joints at the first target, (..., j)."""
        return self.joints(x, x[..., FIRST, None])[..., 0, :]

    def margins(self, x: Floats) -> Floats:
        """How far linkages, (b, v, p), are inside each limit, weighted: (b, v, k).

        The v linkages of a row differ by finite-difference steps only.
        """
        cosines = self.family.cosines(x[..., SHAPE], self.travel(x))
        firm = [self.cosine - cosines, self.cosine + cosines]
        firm.append(self.max_sweep - np.abs(x[..., SWEEP, None]))
        return np.concatenate([*(_FIRM * margin for margin in firm), self.soft_margins(x)], axis=-1)

    def soft_margins(self, x: Floats) -> Floats:
        """Those of the `margins` that `restored` does not see to."""
        placed = [self.weight * margin for margin in self._placement(x)] if self.is_placed else []
        return np.concatenate([np.zeros((*x.shape[:2], 0)), *placed], axis=-1)

    def bulk(self, x: Floats) -> Floats:
        """How much a linkage sprawls or is uneven: 1 if it is roomy, rising as a fourth power."""
        _, crank, arm = columns(np.abs(to_coefficients(x)))
        powers = self.family.lengths(x[..., SHAPE]) ** 4
        longest, shortest = 1 + powers.sum(axis=-1), 1 + (1 / powers).sum(axis=-1)
        return (crank**4 * longest + arm**4) / _ROOMY_SIZE**4 + longest * shortest / _ROOMY_RATIO**4

    def _placement(self, x: Floats) -> list[Floats]:
        joints, zones = self.drawn(x), self.zones
        margins = []
        for index, point in self.pins.items():
            off = joints[..., index] - point
            margins.append(np.stack([off.real, -off.real, off.imag, -off.imag], axis=-1))
        if self.max_size < np.inf:
            one, other = np.triu_indices(joints.shape[-1], 1)
            gaps = np.abs(joints[..., one] - joints[..., other])
            margins.append(self.max_size * (1 - _CLEARANCE) - gaps)
        for polygons, which in ((zones.fixed, self.family.fixed), (zones.moving, (1, 2))):
            if polygons:
                margins.append(depth(polygons, joints[..., which]) - _CLEARANCE)
        if zones.keep_out:
            margins.append(-self._intrusion(x) - _BERTH)
        return margins

    def _intrusion(self, x: Floats) -> Floats:
        """How deep each bar gets into the keep-out zones, (b, v, bars)."""
        one, other = np.array(self.family.bars).T
        travel = np.broadcast_to(self.travel(x), (*x.shape[:2], 2))
        stations, shares = np.linspace(0, 1, _STATIONS), np.linspace(0, 1, _POINTS_A_BAR)
        joints = self.joints(x[:, 0], travel[:, 0, :1] + np.diff(travel[:, 0]) * stations)
        starts, ends = (joints[..., end, None].swapaxes(1, 2) for end in (one, other))
        depths = _rough_depth(self.zones, starts + shares * (ends - starts))
        deepest = depths.reshape(len(x), 1, len(one), _STATIONS * _POINTS_A_BAR).argmax(axis=-1)
        station, share = np.divmod(deepest, _POINTS_A_BAR)

        # Each bar's deepest point alone is followed through the finite differences.
        joints = self.joints(x, travel[..., :1] + np.diff(travel) * stations[station])
        starts, ends = (joints[..., np.arange(len(one)), end] for end in (one, other))
        return depth(self.zones.keep_out, starts + shares[share] * (ends - starts))


def _rough_depth(zones: Zones, points: Complexes) -> Floats:
    """The depth in the keep-out zones, read from the nearest cell of a map."""
    corner, cell, depths = _depth_map(zones)
    cells = (points - corner) / cell
    rows, columns = np.fmax(cells.imag, 0), np.fmax(cells.real, 0)
    rows, columns = np.fmin(rows, len(depths) - 1), np.fmin(columns, depths.shape[1] - 1)
    return depths[rows.astype(int), columns.astype(int)]


@lru_cache(maxsize=1)
def _depth_map(zones: Zones) -> tuple[complex, float, Floats]:
    """The map's corner, the width of a cell, and the depths. It ends where links seldom reach."""
    corners = np.concatenate(zones.keep_out)
    low, high = np.clip(corners.min(axis=0) - 0.5, -8, 7), np.clip(corners.max(axis=0) + 0.5, -7, 8)
    cell = float(np.sqrt(np.prod(high - low))) / 200
    x, y = (np.arange(start + cell / 2, stop, cell) for start, stop in zip(low, high))
    return complex(*low), cell, depth(zones.keep_out, x + 1j * y[:, None])


def to_coefficients(x: Floats) -> Complexes:
    """The coefficients c0, c1 and c2 of each linkage, (..., 3)."""
    return to_complex(x[..., COEFFICIENTS].reshape(*x.shape[:-1], 3, 2))


def nudged(x: Floats, free: list[int]) -> Floats:
    """Each row, and then that row with one of the `free` columns stepped: (b, 1 + free, p)."""
    steps = np.zeros((1 + len(free), x.shape[-1]))
    steps[1 + np.arange(len(free)), free] = DIFFERENCE
    return x[:, None] + steps


def differences(values: Any) -> Any:
    """The derivatives, (b, free, ...), from values at `nudged` rows."""
    return (values[:, 1:] - values[:, :1]) / DIFFERENCE


def best_coefficients(crank: Complexes, coupler: Complexes, points: Complexes) -> Complexes:
    """The c0, c1 and c2, (b, 3), that bring ``c0 + c1 crank + c2 coupler`` closest to `points`."""
    means = [values.mean(axis=-1, keepdims=True) for values in (points, crank, coupler)]
    z, e, u = points - means[0], crank - means[1], coupler - means[2]
    ridge = 1e-13 * z.shape[-1]
    ee, uu = dot(e, e).sum(axis=-1) + ridge, dot(u, u).sum(axis=-1) + ridge
    eu, ez, uz = ((a.conj() * b).sum(axis=-1) for a, b in ((e, u), (e, z), (u, z)))
    determinant = ee * uu - dot(eu, eu)
    c1 = (uu * ez - product(eu, uz)) / determinant
    c2 = (ee * uz - product(eu.conj(), ez)) / determinant
    c0 = means[0][..., 0] - product(c1, means[1][..., 0]) - product(c2, means[2][..., 0])
    return np.stack([c0, c1, c2], axis=-1)
