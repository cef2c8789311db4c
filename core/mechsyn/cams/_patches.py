"""B-spline patches that stay within a tolerance of the flanks, between the fitted points too.

A patch is quintic along the motion. It interpolates its sheet at the Greville points of its knots,
which is well posed for any knots, so a knot is repeated where the law is less smooth. Every span
is then measured against the exact sheet between those points, and halved until it fits. The line
of contact along a roller is curved, so the patch is quintic across as well, unless a line will do.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._arrays import Floats, frozen
from ..errors import DesignError
from ._review import jumps
from ._sheets import Sheet

_DEGREE = 5
_SPANS_A_TURN = 36
_MOST_SPANS = 2000
_CHECKS = (np.arange(6) + 0.5) / 6
"""Where each span is measured."""


@dataclass(frozen=True, eq=False)
class Patch:
    """A B-spline surface for each flank, along the motion and across it.

    Attributes
    ----------
    poles : ndarray, shape (flanks, n, m, 3)
    knots : (ndarray, ndarray)
        Along and across, each knot repeated as often as it counts.
    """

    poles: Floats
    knots: tuple[Floats, Floats]

    @property
    def degrees(self) -> tuple[int, int]:
        along, across = (len(t) - n - 1 for t, n in zip(self.knots, self.poles.shape[1:]))
        return along, across

    def __call__(self, along: Floats, across: Floats) -> Floats:
        """Points (flanks, n, m, 3) on a grid of parameters from 0 to 1."""
        from scipy.interpolate import BSpline

        rows = BSpline(self.knots[0], self.poles, self.degrees[0], axis=1)(along)
        return BSpline(self.knots[1], rows, self.degrees[1], axis=2)(across)


def fit(sheets: Sequence[Sheet], tolerance: float) -> tuple[list[Patch], float]:
    """Patches that share their edges, and their greatest deviation."""
    across = _knots_across(sheets, tolerance / 3)
    kinks = jumps(sheets[0].cam, 2)
    fitted = [_refined(sheet, kinks, across, tolerance) for sheet in sheets]
    patches = [patch for patch, _ in fitted]
    welds = [0.0]
    for index in range(0 if sheets[0].cam.closed else 1, len(patches)):
        first, second = patches[index - 1].poles[:, -1], patches[index].poles[:, 0]
        welds.append(np.linalg.norm(first - second, axis=-1).max() / 2)
        first[:] = second[:] = (first + second) / 2
    for patch in patches:
        frozen(patch.poles)
    return patches, float(max(deviation for _, deviation in fitted) + max(welds))


def _refined(sheet: Sheet, kinks: Floats, across: Floats, tolerance: float) -> tuple[Patch, float]:
    inner = _first_knots(sheet, kinks)
    sites, between = _greville(across), _between(across)
    while True:
        along = _clamped(inner, _DEGREE)
        points = sheet.grid(_greville(along), sites)
        patch = Patch(_interpolate(_interpolate(points, along, 1), across, 2), (along, across))
        checks = _in_spans(along)
        exact = sheet.grid(checks.ravel(), between)
        misses = np.linalg.norm(patch(checks.ravel(), between) - exact, axis=-1).max(axis=(0, 2))
        loose = misses.reshape(checks.shape).max(axis=1) > tolerance
        if not loose.any():
            return patch, float(misses.max())
        if len(checks) > _MOST_SPANS or np.ptp(checks[loose], axis=1).min() < 1e-6:
            worst = sheet.low + checks.ravel()[misses.argmax()] * (sheet.high - sheet.low)
            raise DesignError(
                f"The motion is too rough near {sheet.cam.tree._where(worst)} for a smooth flank. "
                "Give a table fewer rows or more decimals, and avoid jumps in velocity."
            )
        inner = np.sort(np.append(inner, checks[loose].mean(axis=1)))


def _first_knots(sheet: Sheet, kinks: Floats) -> Floats:
    """Evenly spread knots, with repeated ones where a law or a segment changes."""
    tree = sheet.cam.tree
    angles = [tree._breaks(kind, sheet.low, sheet.high) for kind in ("joins", "knots")]
    changes = np.unique(np.round(sheet.fractions(np.concatenate(angles)), 12))
    changes = changes[(changes > 1e-6) & (changes < 1 - 1e-6)]
    knots = [np.empty(0)]
    for start, stop in zip(np.append(0, changes), np.append(changes, 1)):
        turns = (stop - start) * (sheet.high - sheet.low) / tree.period
        knots.append(np.linspace(start, stop, round(turns * _SPANS_A_TURN) + 1)[1:-1])
    for change in changes:
        kinked = np.isclose(sheet.fractions(kinks), change, rtol=0, atol=1e-9).any()
        knots.append(np.full(_DEGREE if kinked else _DEGREE - 1, change))
    return np.sort(np.concatenate(knots))


def _knots_across(sheets: Sequence[Sheet], tolerance: float) -> Floats:
    """The fewest knots that follow every line of contact."""
    from scipy.interpolate import make_interp_spline

    fractions, fine = np.linspace(0, 1, 17), np.linspace(0, 1, 41)
    lines = np.concatenate([sheet.grid(fractions, fine) for sheet in sheets], axis=1)
    exact = make_interp_spline(fine, lines, k=7, axis=2)
    for degree, spans in ((1, 1), (3, 1), *((_DEGREE, n) for n in (1, 2, 3, 5, 8, 13))):
        knots = _clamped(np.linspace(0, 1, spans + 1)[1:-1], degree)
        sites = _greville(knots)
        trial = make_interp_spline(sites, exact(sites), k=degree, t=knots, axis=2)
        if np.linalg.norm(trial(fine) - lines, axis=-1).max() <= tolerance:
            return knots
    raise DesignError(
        "The line of contact winds too far around the roller for a smooth flank. Shorten the "
        "roller, or reduce its crown."
    )


def _clamped(inner: Floats, degree: int) -> Floats:
    return np.concatenate([np.zeros(degree + 1), inner, np.ones(degree + 1)])


def _degree(knots: Floats) -> int:
    return int((knots == 0).sum()) - 1


def _greville(knots: Floats) -> Floats:
    return sliding_window_view(knots[1:-1], _degree(knots)).mean(axis=1)


def _in_spans(knots: Floats) -> Floats:
    edges = np.unique(knots)
    return edges[:-1, None] + np.diff(edges)[:, None] * _CHECKS


def _between(knots: Floats) -> Floats:
    """The Greville points, and two more in each gap between them."""
    sites = _greville(knots)
    return np.interp(np.arange(3 * len(sites) - 2) / 3, np.arange(len(sites)), sites)


def _interpolate(points: Floats, knots: Floats, axis: int) -> Floats:
    from scipy.interpolate import make_interp_spline

    spline: Any = make_interp_spline(_greville(knots), points, k=_degree(knots), t=knots, axis=axis)
    return np.moveaxis(spline.c, 0, axis).copy()
