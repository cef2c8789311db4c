"""The family of chain-driven six-bars, at whole ratios so that one turn closes the curve."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._arrays import Complexes, Floats, cross, direction, dot, exponential, product
from ...planar import Coupling, Linkage
from .family import LONGEST, UNEVEN
from .four_bars import FourBars

_STATIONS_A_WAVE = 20
_PHASE, _RATIO = 4, 6


class ChainSixBars(FourBars):
    """A four-bar whose second fixed pivot is replaced by the pin of another crank.

    Shape: as for a four-bar, then the logarithm of the other crank and its phase; then the branch
    and the ratio. The coupler hangs on the second crank, or with `on_driver` on the driver.
    """

    bars = (*FourBars.bars, (3, 4))
    dimensions = 5
    slack = 1e-3

    def __init__(self, ratios: Sequence[int], *, on_driver: bool) -> None:
        self._ratios, self._on_driver = np.array(ratios, dtype=float), on_driver
        self._stations = np.linspace(0, 1, 1 + _STATIONS_A_WAVE * int(np.ptp([0, 1, *ratios])))
        self.names = tuple("QABDCP" if on_driver else "CDBAQP")
        self.fixed = (0, 4) if on_driver else (4, 0)

    def joints(self, shape: Floats, angles: Floats) -> list[Any]:
        *near, far = super().joints(shape, angles)
        return [*near, self._ends(shape, angles)[1], far]

    def lengths(self, shape: Floats) -> Floats:
        return exponential(shape[..., :4])

    def restored(self, shape: Floats, travel: Floats, cosine: float) -> Floats:
        shape = shape.copy()
        shape[..., 3] = np.clip(shape[..., 3], -LONGEST, LONGEST)
        return super().restored(shape, travel, cosine)

    def shape_of(self, linkage: Linkage) -> tuple[Floats, float] | None:
        if set(linkage.joints) != set(self.names) or self.names[1] not in linkage.links["coupler"]:
            return None
        ratio = next((coupling.ratio for coupling in linkage.couplings.values()), None)
        if ratio is None or ratio not in self._ratios:
            return None
        pivot, pin, elbow, far_pin, far, _ = self.read(linkage)
        sides = np.array([far - pivot, elbow - pin, far_pin - elbow, far_pin - far])
        near_rate, far_rate = (1, ratio) if self._on_driver else (ratio, 1)
        angle = float(direction((pin - pivot) / sides[0])) / near_rate
        phase = direction(sides[3] / sides[0]) - far_rate * angle
        branch = np.copysign(1, cross(far_pin - pin, elbow - pin))
        return np.array([*np.log(np.abs(sides / (pin - pivot))), phase, branch, ratio]), angle

    def build(self, shape: Floats, joints: Complexes, turn: complex) -> tuple[Linkage, str]:
        links = {
            "ground": ("Q", "C"),
            "crank": ("Q", "A"),
            "rod": (self.names[3], "B"),
            "coupler": ("B", self.names[1], "P"),
            "second crank": ("C", "D"),
        }
        name, kind = ("chain", "chain-driven") if shape[_RATIO] > 0 else ("gears", "geared")
        coupling = {name: Coupling("crank", "second crank", shape[_RATIO])}
        drawn = self.named(joints)
        linkage = Linkage(
            {name: drawn[name] for name in "QABDCP"}, links, "crank", couplings=coupling
        )
        return linkage, f"{kind} six-bar"

    def _frames(self, unit: Floats, cosine: float) -> Floats:
        shape = super()._frames(unit, cosine)
        shape[:, 0] += 0.5
        shape[:, 3], shape[:, _PHASE] = (2 * unit[:, 3] - 1) * UNEVEN, 2 * np.pi * unit[:, 4]
        return np.column_stack([shape, self._ratios[(unit[:, 5] * len(self._ratios)).astype(int)]])

    def _ends(self, shape: Floats, angles: Floats) -> tuple[Complexes, Any]:
        # The rows of a finite difference share their ratio, and so this costly exponential.
        ratio = shape[:, :1, _RATIO:] if shape.ndim == 3 else shape[..., _RATIO:]
        driver, second = np.exp(1j * angles), np.exp(1j * ratio * angles)
        near, far = (driver, second) if self._on_driver else (second, driver)
        arm = exponential(shape[..., 3:4] + 1j * shape[..., _PHASE, None])
        return near, exponential(shape[..., :1]) + product(arm, far)

    def _reach(self, shape: Floats, travel: Floats) -> Floats:
        near, far = self._ends(shape, travel[..., :1] + np.diff(travel) * self._stations)
        reach = dot(far - near, far - near)
        # The vertex of the parabola through each three stations, if it lies between them.
        slope, bend = (reach[..., 2:] - reach[..., :-2]) / 2, np.diff(reach, 2) + 1e-300
        at = np.clip(-slope, -np.abs(bend), np.abs(bend)) / bend
        reach = np.concatenate([reach, reach[..., 1:-1] + at * (slope + at * bend / 2)], axis=-1)
        return np.stack([np.maximum(reach.min(axis=-1), 0), reach.max(axis=-1)], axis=-1)
