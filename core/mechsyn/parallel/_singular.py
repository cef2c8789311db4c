"""The curves on which the robot is singular, in closed form, and a path's way among them.

Liu, Wang and Pritschow call the two kinds serial and parallel. A leg is straight or folded on
circles about its base joint. The distal links are parallel on a circle about each point where
the elbows can meet, and on Watt's curve, which the middle of a straight pair of them traces.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Bools, Complexes, Floats, cross, frozen, to_points
from ..errors import DesignError
from ._legs import SINGULAR, solve_legs

_Array = NDArray[Any]
_Curve = Callable[[Floats], Complexes]
"""Tip positions for angles from -pi to pi, NaN where they are not in the workspace."""

_SAMPLES = 1440
_BISECTIONS = 45


@dataclass(frozen=True, eq=False)
class SingularCurves:
    """Polylines, each of shape (n, 2).

    Attributes
    ----------
    serial : tuple of ndarray
        A leg is straight or folded, and the tip cannot move along it. With the base line, these
        bound the workspace.
    parallel : tuple of ndarray
        The distal links are in line, and two actuators cannot hold the tip across them.
    """

    serial: tuple[Floats, ...]
    parallel: tuple[Floats, ...]


def singular_curves(r1: float, r2: float, r3: float) -> SingularCurves:
    def edge(base: float, radius: float, angles: Floats) -> Complexes:
        tips = base - 1j * radius * np.exp(1j * angles)
        other = np.abs(tips + base) / (r1 + r2)
        reached = (other <= 1 + 1e-12) & (other >= abs(r1 - r2) / (r1 + r2) - 1e-12)
        return np.where(reached & (tips.imag >= 0), tips, np.nan)

    def elbows_outward(tips: Complexes, left: Complexes, right: Complexes) -> Complexes:
        outward = (cross(left + r3, tips - left) <= 0) & (cross(right - r3, tips - right) >= 0)
        return np.where(outward & (tips.imag >= 0), tips, np.nan)

    def elbows_together(sign: float, angles: Floats) -> Complexes:
        elbow = np.full(angles.shape, sign * 1j * _root(r1**2 - r3**2))
        return elbows_outward(elbow - 1j * r2 * np.exp(1j * angles), elbow, elbow)

    def distals_straight(sign: float, angles: Floats) -> Complexes:
        way = np.exp(0.5j * angles)
        offset = sign * _root(r2**2 - (r3 * way.imag) ** 2) - r3 * way.real
        tips, half = 1j * way * _root(r1**2 - offset**2), offset * way + r3
        return elbows_outward(tips, tips - half, tips + half)

    serial = [
        partial(edge, base, radius)
        for base in {-r3, r3}
        for radius in (r1 + r2, abs(r1 - r2))
        if radius
    ]
    parallel = [partial(f, sign) for f in (elbows_together, distals_straight) for sign in (1, -1)]
    return SingularCurves(
        tuple(arc for curve in serial for arc in _arcs(curve)),
        tuple(arc for curve in parallel for arc in _arcs(curve)),
    )


def check_path(r1: float, r2: float, r3: float, corners: Complexes, redundant: bool) -> None:
    """Raise `DesignError` at the first place where the tip cannot follow a polyline."""
    start = solve_legs(r1, r2, r3, corners[:1])
    side = np.sign(start.tip_angle)

    def inside(tips: Complexes) -> Bools:
        return solve_legs(r1, r2, r3, tips).inside

    def clear(tips: Complexes) -> Bools:
        sine = np.sin(solve_legs(r1, r2, r3, tips).tip_angle)
        return ~np.isnan(sine) if redundant else sine * side > SINGULAR

    outside = np.flatnonzero(~inside(corners))
    tips = _subdivided(corners[: outside[0] + 1] if len(outside) else corners, (r1 + r2) / 4000)
    blocked = np.flatnonzero(~clear(tips))
    if not len(blocked):
        return
    index = blocked[0]
    _, beyond = _bisect(clear, tips[[max(index - 1, 0)]], tips[[index]])
    x, y = np.round(to_points(beyond)[0], 4 - int(np.log10(r1 + r2))) + 0.0
    if inside(beyond)[0]:
        raise DesignError(
            f"The path crosses a singularity at ({x:g}, {y:g}), where the distal links are in line "
            "and two actuators cannot hold the tip. Move the path, or use four actuators."
        )
    raise DesignError(
        f"The path {'leaves' if index else 'starts outside'} the workspace at ({x:g}, {y:g}), "
        f"where {_why_outside(r1, r2, r3, beyond[0])}. Move the path, or change the link lengths."
    )


def _why_outside(r1: float, r2: float, r3: float, tip: complex) -> str:
    if tip.imag < 0:
        return "the tip is below the line of the base joints"
    left, right = abs(tip + r3), abs(tip - r3)
    if r1 + r2 - max(left, right) < min(left, right) - abs(r1 - r2):
        return f"the {'left' if left > right else 'right'} leg cannot reach any farther"
    return f"the {'left' if left < right else 'right'} leg cannot fold any closer"


def _subdivided(corners: Complexes, step: float) -> Complexes:
    """The corners, and points between them `step` apart, or farther on a very long path."""
    lengths = np.concatenate([[0], np.cumsum(np.abs(np.diff(corners)))])
    between = np.linspace(0, lengths[-1], int(min(lengths[-1] / step, 200_000)) + 1)
    return np.interp(np.union1d(lengths, between), lengths, corners)


def _root(value: Floats | float) -> Floats:
    return np.sqrt(np.where(value >= 0, value, np.nan))


def _arcs(curve: _Curve) -> Iterator[Floats]:
    """The pieces of a curve that are in the workspace, each out to its very ends."""
    angles = np.linspace(-np.pi, np.pi, _SAMPLES)

    def valid(angles: Floats) -> Bools:
        return ~np.isnan(curve(angles))

    changes = np.flatnonzero(np.diff(np.concatenate([[False], valid(angles), [False]])))
    for first, stop in changes.reshape(-1, 2):
        beside = angles[[max(first - 1, 0), min(stop, _SAMPLES - 1)]]
        (low, high), _ = _bisect(valid, angles[[first, stop - 1]], beside)
        # Crowd the samples toward the ends, where Watt's curve runs fastest.
        spread = (1 - np.cos(np.linspace(0, np.pi, stop - first + 2))) / 2
        tips = curve(low + (high - low) * spread)
        tips = tips[~np.isnan(tips)]
        if np.diff(tips).any():
            yield frozen(to_points(tips))


def _bisect(holds: Callable[[_Array], Bools], good: _Array, bad: _Array) -> tuple[_Array, _Array]:
    """Pairs of neighbors between `good` and `bad`, of which the first `holds` and the other not."""
    for _ in range(_BISECTIONS):
        middle = (good + bad) / 2
        kept = holds(middle)
        good, bad = np.where(kept, middle, good), np.where(kept, bad, middle)
    return good, bad
