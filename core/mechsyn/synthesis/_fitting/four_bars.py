"""The four-bar family, and the cognates that trace the same curve as any one of its members.

The transmission angle depends only on the distance that the dyad spans. Given the extremes of that
distance, the dyads that keep a limit form a range of ratios of their two links and, at each ratio,
a range of products. So shapes are sampled inside the limit, and put back inside it, in closed form.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._arrays import Complexes, Floats, cross, direction, dot, exponential, product
from ...planar import Linkage
from .._four_bar import FourBar, four_bar_kind
from .family import LONGEST, UNEVEN, Family, cosine_range


class FourBars(Family):
    """Shape: the logarithms of the ground, coupler and rocker; then the branch, 1 or -1."""

    names: tuple[str, ...] = FourBar.names
    fixed: tuple[int, ...] = (0, 3)
    bars = (*Family.bars, (2, 3))
    dimensions = 3

    def directions(self, shape: Floats, angles: Floats) -> tuple[Complexes, Complexes]:
        crank, far = self._ends(shape, angles)
        coupler, rocker = np.exp(2 * shape[..., 1:2]), np.exp(2 * shape[..., 2:3])
        span = far - crank
        reach = np.maximum(dot(span, span), 1e-30)
        along = coupler - rocker + reach
        across = np.sqrt(np.maximum(4 * coupler * reach - along**2, 0))
        branch = shape[..., self.dimensions, None]
        toward = product(span, along + 1j * branch * across)
        return crank, toward * (0.5 / (np.sqrt(coupler) * reach))

    def joints(self, shape: Floats, angles: Floats) -> list[Any]:
        crank, coupler = self.directions(shape, angles)
        return [
            0,
            crank,
            crank + exponential(shape[..., 1:2]) * coupler,
            exponential(shape[..., :1]),
        ]

    def lengths(self, shape: Floats) -> Floats:
        return exponential(shape[..., :3])

    def cosines(self, shape: Floats, travel: Floats) -> Floats:
        coupler, rocker = exponential(shape[..., 1:2]), exponential(shape[..., 2:3])
        return (coupler**2 + rocker**2 - self._reach(shape, travel)) / (2 * coupler * rocker)

    def restored(self, shape: Floats, travel: Floats, cosine: float) -> Floats:
        shape = shape.copy()
        shape[..., :3] = np.clip(shape[..., :3], -LONGEST, LONGEST)
        reach = self._reach(shape, travel)
        widest = _widest_ratio(reach, cosine)
        ratio = np.clip(shape[..., 1] - shape[..., 2], -widest, widest)
        both = np.clip(shape[..., 1] + shape[..., 2], *_products(reach, ratio, cosine))
        shape[..., 1], shape[..., 2] = (both + ratio) / 2, (both - ratio) / 2
        return shape

    def sampled(self, unit: Floats, travel: Floats, cosine: float) -> Floats:
        shape = self._frames(unit, cosine)
        reach = self._reach(shape, travel)
        ratio = (2 * unit[:, 1] - 1) * np.minimum(_widest_ratio(reach, cosine), UNEVEN)
        least, most = _products(reach, ratio, cosine)
        both = least + unit[:, 2] * np.minimum(most - least, 2 * UNEVEN)
        shape[:, 1], shape[:, 2] = (both + ratio) / 2, (both - ratio) / 2
        shape[:, self.dimensions] = np.where(unit[:, -1] < 0.5, 1, -1)
        return shape

    def shape_of(self, linkage: Linkage) -> tuple[Floats, float] | None:
        if not set(self.names) <= set(linkage.joints):
            return None
        return four_bar_shape(self.read(linkage))

    def build(self, shape: Floats, joints: Complexes, turn: complex) -> tuple[Linkage, str]:
        return Linkage(self.named(joints), FourBar.links, "crank"), four_bar_kind(*joints[:4])

    def _frames(self, unit: Floats, cosine: float) -> Floats:
        """Shapes with all but the dyad chosen. A tight limit calls for a long or short ground."""
        longest = max(8.0, 3 * (1 + np.sqrt(1 - cosine**2)) / cosine)
        shape = np.zeros((len(unit), self.dimensions + 1))
        shape[:, 0] = (1.8 * unit[:, 0] - 0.8) * np.log(longest)
        return shape

    def _ends(self, shape: Floats, angles: Floats) -> tuple[Complexes, Any]:
        """The two joints that the dyad spans."""
        return np.exp(1j * angles), exponential(shape[..., :1])

    def _reach(self, shape: Floats, travel: Floats) -> Floats:
        """The least and greatest squared distance that the dyad spans, (..., 2)."""
        ground = exponential(shape[..., :1])
        return 1 + ground**2 - 2 * ground * cosine_range(travel)


def four_bar_shape(joints: Complexes) -> tuple[Floats, float]:
    """The shape of the four-bar drawn at A0, A, B and B0, and the angle of its driver."""
    pivot, pin, elbow, far = joints[:4]
    lengths = np.abs([far - pivot, elbow - pin, far - elbow]) / abs(pin - pivot)
    branch = np.copysign(1, cross(far - pin, elbow - pin))
    return np.append(np.log(lengths), branch), float(direction((pin - pivot) / (far - pivot)))


def rocker_angles(shape: Floats, angles: Floats) -> Floats:
    """The direction from B0 to B, less a constant, with its whole turns counted."""
    ground, coupler, rocker = np.moveaxis(exponential(shape[..., :3, None]), -2, 0)
    crank = np.exp(1j * angles)
    # Either way the argument stays within a quarter turn of zero, so it never jumps.
    to_pin = np.where(ground > 1, direction(ground - crank), angles + direction(1 - ground / crank))
    reach = np.maximum(1 + ground**2 - 2 * ground * crank.real, 1e-30)
    cosine = (reach + rocker**2 - coupler**2) / (2 * rocker * np.sqrt(reach))
    return to_pin - shape[..., 3:] * np.arccos(np.clip(cosine, -1, 1))


def cognates(joints: Complexes) -> Iterator[Complexes]:
    """The five other ways to trace a four-bar's curve, as joints (n, 5) at the same n points.

    By the theorem of Roberts and Chebyshev there are three four-bars, and either side link of
    each could drive it. The third fixed pivot lies to the other two as P does to the coupler.
    """
    a0, a, b, b0, p = joints.T
    share = (p - a) / (b - a)
    c0 = a0 + share * (b0 - a0)
    first = a0, a0 + p - a, c0 + share * (b - b0), c0
    second = b0, b0 + p - b, c0 + (1 - share) * (a - a0), c0
    for chain in ((b0, b, a, a0), first, first[::-1], second, second[::-1]):
        yield np.stack([*chain, p], axis=-1)


def _widest_ratio(reach: Floats, cosine: float) -> Floats:
    """The logarithm of the most uneven dyad that spans `reach` within the limit; NaN if none."""
    least, most = reach[..., 0], reach[..., 1]
    cosh = cosine * (most + least) / np.maximum(most - least, 1e-12)
    return np.arccosh(np.where((cosh >= 1) & (least > 0), cosh, np.nan))


def _products(reach: Floats, ratio: Floats, cosine: float) -> tuple[Floats, Floats]:
    """The range of the product of a dyad's links that keeps the limit. All are logarithms."""
    cosh = np.cosh(ratio)
    return np.log(reach[..., 1] / (cosh + cosine) / 2), np.log(reach[..., 0] / (cosh - cosine) / 2)
