"""The slider-crank family. The sine of the rod's lean from the slide is linear in cos(angle)."""

from typing import Any

import numpy as np

from ..._arrays import Complexes, Floats, direction, dot, exponential
from ...planar import Linkage, Slider
from .family import LONGEST, UNEVEN, Family, cosine_range

_LINKS = {"ground": ("A0",), "crank": ("A0", "A"), "coupler": ("A", "B", "P")}


class SliderCranks(Family):
    """Shape: the logarithm of the rod, and the offset over the rod. The slide runs along y."""

    names = ("A0", "A", "B", "P")
    fixed = (0,)
    dimensions = 2

    def directions(self, shape: Floats, angles: Floats) -> tuple[Complexes, Complexes]:
        crank = np.exp(1j * angles)
        lean = shape[..., 1:2] - np.exp(-shape[..., :1]) * crank.real
        return crank, lean + 1j * np.sqrt(np.maximum(1 - lean**2, 0))

    def joints(self, shape: Floats, angles: Floats) -> list[Any]:
        crank, rod = self.directions(shape, angles)
        return [0, crank, crank + exponential(shape[..., :1]) * rod]

    def lengths(self, shape: Floats) -> Floats:
        return exponential(shape[..., :1])

    def cosines(self, shape: Floats, travel: Floats) -> Floats:
        return shape[..., 1:2] - np.exp(-shape[..., :1]) * cosine_range(travel)

    def restored(self, shape: Floats, travel: Floats, cosine: float) -> Floats:
        most, least = np.moveaxis(cosine_range(travel), -1, 0)
        rod = np.clip(np.exp(np.minimum(shape[..., 0], LONGEST)), (most - least) / 2 / cosine, None)
        offset = np.clip(shape[..., 1], most / rod - cosine, least / rod + cosine)
        return np.stack([np.log(rod), offset], axis=-1)

    def sampled(self, unit: Floats, travel: Floats, cosine: float) -> Floats:
        most, least = np.moveaxis(cosine_range(travel), -1, 0)
        rod = np.maximum((most - least) / 2 / cosine, 0.2) * np.exp(unit[:, 0] * UNEVEN)
        low, high = most / rod - cosine, least / rod + cosine
        return np.stack([np.log(rod), low + unit[:, 1] * (high - low)], axis=-1)

    def shape_of(self, linkage: Linkage) -> tuple[Floats, float] | None:
        if set(linkage.joints) != set(self.names) or "slider" not in linkage.sliders:
            return None
        pivot, pin, end, _ = self.read(linkage)
        slide = complex(*linkage.sliders["slider"].direction)
        x_axis = -1j * slide / abs(slide) * np.sign(dot(slide, end - pin))
        rod, crank = abs(end - pin), (pin - pivot) / x_axis
        shape = np.array([np.log(rod / abs(crank)), dot(end - pivot, x_axis) / rod])
        return shape, float(direction(crank))

    def build(self, shape: Floats, joints: Complexes, turn: complex) -> tuple[Linkage, str]:
        along = 1j * turn / abs(turn)
        sliders = {"slider": Slider("B", "ground", (along.real, along.imag))}
        return Linkage(self.named(joints), _LINKS, "crank", sliders=sliders), "slider-crank"
