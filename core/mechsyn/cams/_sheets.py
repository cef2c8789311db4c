"""The exact flanks, cut into smooth sheets that meet edge to edge.

A sheet is the envelope between two cam angles, moved into the cam by the clearance. Where the
follower's velocity jumps, the sheets of the inner flank cross and those of the outer flank leave a
gap. Both are mitered there: cut back, or carried on, to the line in which they meet.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from .._arrays import Floats
from ..errors import DesignError
from ._cam import NUDGE, Cam, Contact
from ._review import jumps

_FEW_SHEETS = 14
_MOST_SHEETS = 30
_MITER_SITES = chebyshev.chebpts2(9)


@dataclass(frozen=True, eq=False)
class Sheet:
    """The flanks from cam angle `low` to `high`, between the two `stations`.

    Attributes
    ----------
    shifts : ndarray, shape (terms, 2, flanks, 2)
        How far the first and the last edge of each flank are moved, in cam angle and in station,
        as polynomials across the sheet.
    """

    cam: Cam
    low: float
    high: float
    stations: tuple[float, float]
    clearance: float
    shifts: Floats

    @property
    def flanks(self) -> int:
        return int(self.shifts.shape[2])

    def fractions(self, angles: Floats) -> Floats:
        """About where cam angles lie along the sheet, from 0 to 1."""
        start, stop = self.shifts[0, :, :, 0].mean(axis=1) + np.array([self.low, self.high])
        return (angles - start) / (stop - start)

    def grid(self, along: Floats, across: Floats) -> Floats:
        """Points (flanks, n, m, 3) for parameters `along` (n,) and `across` (m,), from 0 to 1."""
        stations = np.interp(across, (0, 1), self.stations)
        first, last = polynomial.polyval(2 * across - 1, self.shifts)
        first = first + np.array([np.full_like(stations, self.low), stations])
        last = last + np.array([np.full_like(stations, self.high), stations])
        if (last[:, 0] <= first[:, 0]).any():
            raise _sharp_corner(self, self.low if self.shifts[:, 0].any() else self.high)
        places = first[:, :, None] + along[:, None] * (last - first)[:, :, None]
        if (places[:, 0] == places[0, 0, :, :1]).all():  # No miter: one cam angle to a row.
            return self._points(places[0, 0, :, 0], stations[None])
        points = [self.at(on.reshape(2, -1), flank) for flank, on in enumerate(places)]
        return np.reshape(points, (self.flanks, len(along), len(across), 3))

    def at(self, places: Floats, flank: int) -> Floats:
        """Points (n, 3) of one flank, at `places` (2, n): a cam angle and a station for each."""
        return self._points(places[0], places[1][:, None])[flank, :, 0]

    def _points(self, angles: Floats, stations: Floats) -> Floats:
        """The envelope, which a parabola carries on beyond the sheet's own cam angles."""
        nudge = NUDGE * self.cam.tree.period
        inside = np.clip(angles, self.low + nudge, self.high - nudge)
        points = self._envelope(inside, stations)
        beyond = np.abs(angles - inside) > 2 * nudge
        if beyond.any():
            edge, past = inside[beyond], (angles - inside)[beyond]
            rows = np.broadcast_to(stations, (len(angles), stations.shape[1]))[beyond]
            near, far = (self._envelope(edge - past * share, rows) for share in (0.1, 0.2))
            points[:, beyond] = 66 * points[:, beyond] - 120 * near + 55 * far
        return points

    def _envelope(self, angles: Floats, stations: Floats) -> Floats:
        contact = Contact(self.cam, self.cam.tree.solve(angles), stations)
        return (contact.points + self.clearance * contact.normals)[: self.flanks]


def sheets(
    cam: Cam,
    stations: tuple[float, float],
    clearance: float,
    flanks: int,
    overrun: tuple[float, float],
) -> list[Sheet]:
    """The sheets of a cam, in order: one for each segment of the motion, unless those are many.

    The first and the last are carried on past the travel by the cam angles `overrun`.
    """
    corners = jumps(cam, 1)
    result = [
        Sheet(cam, low, high, stations, clearance, np.zeros((len(_MITER_SITES), 2, flanks, 2)))
        for low, high in pairwise(_breaks(cam, corners))
    ]
    result[0].shifts[0, 0, :, 0], result[-1].shifts[0, 1, :, 0] = -overrun[0], overrun[1]
    for first, second in pairwise(result[-1:] + result):
        if np.isclose(corners, second.low, rtol=0, atol=1e-7).any():
            for flank in range(flanks):
                shifts = _miter(first, second, flank)
                terms = polynomial.polyfit(_MITER_SITES, shifts, len(_MITER_SITES) - 1)
                first.shifts[:, 1, flank] = terms[:, [0, 2]]
                second.shifts[:, 0, flank] = terms[:, [1, 2]] * (1, -1)
    return result


def _breaks(cam: Cam, corners: Floats) -> list[float]:
    """The cam angles at which sheets meet, with both ends of the travel."""
    (low, high), period = cam.travel, cam.tree.period
    joins, kinks = cam.tree._breaks("joins", low, high), jumps(cam, 2)
    if len(joins) > _FEW_SHEETS:
        kinks = kinks if len(kinks) + len(corners) <= _MOST_SHEETS else joins[:0]
        # The cut loses accuracy along a face that spans many segments, so some joins stay.
        spare = _MOST_SHEETS - len(kinks) - len(corners)
        joins = np.append(kinks, joins[:: math.ceil(len(joins) / spare)] if spare > 0 else [])
    breaks = [low, high, *corners[corners > low + 1e-7]]
    for join in joins:
        if np.abs(np.array(breaks) - join).min() > period / 360:
            breaks.append(join)
    # OpenCASCADE cuts and measures best with faces that go about a quarter of the way around.
    parts = [
        np.linspace(start, stop, math.ceil((stop - start) / period * 3.99) + 1)[:-1]
        for start, stop in pairwise(sorted(breaks))
    ]
    return [*np.concatenate(parts).tolist(), high]


def _miter(first: Sheet, second: Sheet, flank: int) -> Floats:
    """Where two sheets meet, by Newton's method: (sites, 3).

    The columns are the cam angle to add on each, and the station to move from one to the other.
    """
    period, depth = first.cam.tree.period, abs(first.stations[1] - first.stations[0])
    stations = np.tile(np.interp(_MITER_SITES, (-1, 1), first.stations), 4)
    steps = 1e-5 * np.array([period, period, depth])
    probes = np.vstack([np.zeros(3), np.diag(steps)])[:, None]
    shifts = np.zeros((len(_MITER_SITES), 3))
    for _ in range(20):
        ahead, behind, across = (shifts + probes).reshape(-1, 3).T
        on_first = first.at(np.array([first.high + ahead, stations + across]), flank)
        on_second = second.at(np.array([second.low + behind, stations - across]), flank)
        gaps = (on_first - on_second).reshape(4, -1, 3)
        if np.abs(gaps[0]).max() < 1e-6 * depth:
            return shifts
        jacobian = np.moveaxis(gaps[1:] - gaps[0], 0, -1)
        shifts -= (np.linalg.pinv(jacobian, 1e-7) @ gaps[0][..., None])[..., 0] * steps
        if np.abs(shifts[:, :2]).max() > period / 4 or np.abs(shifts[:, 2]).max() > depth:
            break
    raise _sharp_corner(second, second.low)


def _sharp_corner(sheet: Sheet, angle: float) -> DesignError:
    return DesignError(
        f"The cam is undercut at {sheet.cam.tree._where(angle)}, where the jump in velocity makes "
        "too sharp a corner. Use a law that starts and ends at rest, or a smaller roller."
    )
