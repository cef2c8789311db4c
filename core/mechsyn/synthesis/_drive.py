"""How a four-bar's input crank is driven, and the dyad that rocks it in Borm's Watt-II six-bar.

A motor crank M0-M and a rod M-E rock the input crank through a pin E on it. The input crank stops
where the motor crank and the rod lie in line, so those two positions are put at the first and last
pose. If the motor's pivot sees the two places of E under an angle alpha, one stroke takes
``pi + alpha`` of the motor's turn and the other ``pi - alpha``. That leaves one choice, the ratio
of rod to motor crank. A long rod transmits better, up to 90 degrees less half the swing.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .. import _checks
from .._arrays import Complexes, Floats, cross, dot
from ..errors import DesignError
from ._model import TURN, dyad_cosines

DRIVES = ("any", "crank", "reciprocating")
MAX_TIME_RATIO = 5.0

_ROD_RATIOS = np.geomspace(1.5, 400, 160)
_SWINGS = np.linspace(1e-4, np.pi - 1e-4, 181)


@dataclass(frozen=True)
class Drive:
    """One of `DRIVES`, and the time of the stroke through the targets over that of the return.

    `center` is the motor's pivot in task coordinates, if the caller has fixed it.
    """

    name: str
    time_ratio: float = 1.0
    center: complex | None = None

    @classmethod
    def checked(cls, drive: Any, time_ratio: Any) -> "Drive":
        """The drive from the keyword arguments of a synthesis."""
        name = _checks.choice(drive, DRIVES, "drive")
        ratio = _checks.positive(time_ratio, "time_ratio")
        if not 1 / MAX_TIME_RATIO <= ratio <= MAX_TIME_RATIO:
            raise DesignError(
                f"time_ratio must lie between {1 / MAX_TIME_RATIO:g} and {MAX_TIME_RATIO:g}, "
                f"not {ratio:g}."
            )
        if ratio != 1 and name != "reciprocating":
            raise DesignError('time_ratio needs drive="reciprocating": set that, or leave it at 1.')
        return cls(name, ratio)

    def travel(self, sweep: Any) -> Floats:
        """The input crank's signed travel, if it turns by `sweep` from first target to last."""
        return np.copysign(TURN, sweep) if self.name == "crank" else sweep

    def best_transmission(self, sweep: Any) -> Floats:
        """The best transmission angle of the drive itself; 0 where it cannot be built."""
        if self.name != "reciprocating":
            return np.full(np.shape(sweep), np.pi / 2)
        return np.interp(np.abs(sweep), _SWINGS, _best_angles(self.time_ratio), right=0.0)

    def widest_sweep(self, limit: float) -> float:
        """The most that the input crank may turn between targets, at this transmission limit."""
        if self.name != "reciprocating":
            return TURN
        return float(np.interp(-limit, -_best_angles(self.time_ratio), _SWINGS))


@dataclass(frozen=True)
class DrivingDyads:
    """Dyads that rock an arm about the origin, from E = 1 by a signed swing.

    Attributes
    ----------
    pivots, pins : ndarray of complex
        M0, and M at the start of the stroke.
    strokes : ndarray
        The motor's signed rotation from the start of the stroke to its end.
    transmission : ndarray
        The least angle between rod and arm; 0 for a dyad that does not work.
    """

    pivots: Complexes
    pins: Complexes
    strokes: Floats
    transmission: Floats

    @classmethod
    def rocking(cls, swing: Any, time_ratio: float) -> "DrivingDyads":
        """Every choice, (..., 4, m): the motor at either end and either side, and each rod."""
        swing = np.asarray(swing)[..., None, None]
        stretched, side = np.array([[1, 1, -1, -1], [1, -1, 1, -1]])[..., None]
        alpha = np.pi * (time_ratio - 1) / (time_ratio + 1)
        end = np.exp(1j * swing)
        crank = np.abs(end - 1) / 2 / np.hypot(np.cos(alpha / 2), _ROD_RATIOS * np.sin(alpha / 2))
        rod = _ROD_RATIOS * crank
        # From the motor's pivot, E lies at `first` and then at `first * turn`.
        turn = (rod - stretched * crank) / (rod + stretched * crank) * np.exp(1j * side * alpha)
        first = (end - 1) / (turn - 1)
        pivots = 1 - first
        ground = np.abs(pivots)
        greatest, least = dyad_cosines(rod**2, 1.0, (ground - crank) ** 2, (ground + crank) ** 2)
        one_branch = cross(first, 1 + 0j) * cross(first * turn, end) > 0
        cosine = np.where(one_branch, np.minimum(np.maximum(greatest, -least), 1), 1)
        pins = pivots + stretched * crank * first / np.abs(first)
        strokes = np.broadcast_to((side if alpha else 1) * (np.pi + alpha), pins.shape)
        return cls(pivots, pins, strokes, np.arccos(cosine))


def motor_angles(pivot: complex, pin: complex, stroke: float, places: Complexes) -> Floats:
    """The motor's rotation, within its `stroke`, when E is at each of its `places`."""
    crank, rod, reach = pin - pivot, places[0] - pin, places - pivot
    cosine = (dot(crank, crank) + dot(reach, reach) - dot(rod, rod)) / (2 * np.abs(crank * reach))
    # Over the stroke the crank gains half a turn on the line from its pivot to E.
    bend = np.arccos(np.clip(cosine, -1, 1))
    bend = bend if dot(crank, rod) > 0 else np.pi - bend
    angles = np.angle(reach / reach[0]) + np.sign(stroke) * bend
    angles[0], angles[-1] = 0.0, stroke
    return angles


@lru_cache(maxsize=16)
def _best_angles(time_ratio: float) -> Floats:
    """The best transmission angle for each of `_SWINGS`, made never to rise with the swing."""
    best = DrivingDyads.rocking(_SWINGS, time_ratio).transmission.max(axis=(1, 2))
    return np.minimum.accumulate(best)
