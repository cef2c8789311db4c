"""Distances between straight members in space."""

import numpy as np

from .._arrays import Floats


def segment_distance(first: Floats, second: Floats) -> Floats:
    """The least distance between line segments, each of shape (..., 2, 3), broadcasting."""
    a, b = first[..., 1, :] - first[..., 0, :], second[..., 1, :] - second[..., 0, :]
    gap = first[..., 0, :] - second[..., 0, :]
    aa, bb, ab, ag, bg = _dot(a, a), _dot(b, b), _dot(a, b), _dot(a, gap), _dot(b, gap)

    # The nearest points of the two lines; then each is brought back within its segment in turn.
    s = _fraction(ab * bg - bb * ag, aa * bb - ab**2)
    t = _fraction(ab * s + bg, bb)
    s = _fraction(ab * t - ag, aa)
    between = gap + s[..., np.newaxis] * a - t[..., np.newaxis] * b
    return np.sqrt(_dot(between, between))


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i->...", a, b)


def _fraction(above: Floats, below: Floats) -> Floats:
    """The quotient, kept between 0 and 1; 0 where `below` is."""
    return np.clip(above, 0, np.abs(below)) / np.where(below > 0, below, np.inf)
