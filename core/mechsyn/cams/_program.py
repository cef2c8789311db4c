"""Motion programs: a follower's value over one turn of the cam, and on through every other turn."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError
from ._laws import Chain, derivative_order, law

TURN = 2 * math.pi
MAX_SEGMENTS = 200
MAX_TABLE_ROWS = 3601


@dataclass(frozen=True)
class Segment:
    """A rise, a dwell or a return.

    Attributes
    ----------
    law : str
        One of `LAWS`.
    span : float
        The cam angle that it takes, in radians.
    stroke : float
        The follower's change: a length or an angle, negative for a return.
    """

    law: str
    span: float
    stroke: float = 0.0

    def __post_init__(self) -> None:
        law(self.law)
        object.__setattr__(self, "span", _checks.positive(self.span, "A segment's span"))
        object.__setattr__(self, "stroke", _checks.number(self.stroke, "A segment's stroke"))
        if self.law == "dwell" and self.stroke:
            raise DesignError("A dwell has no stroke: set it to 0, or choose a law that moves.")


class Program:
    """Segments, one after another. Call it as ``program(angles, derivative=0)``.

    Parameters
    ----------
    segments : iterable of Segment
    start : float
        The follower's value at cam angle 0.
    advance : float
        What the follower gains in each turn, as an indexer's turret does.
    period : float
        What the spans add up to: a turn, or the travel of a cam that slides.
    """

    def __init__(
        self,
        segments: Iterable[Segment],
        *,
        start: float = 0.0,
        advance: float = 0.0,
        period: float = TURN,
    ) -> None:
        self._segments = tuple(segments)
        self._start = _checks.number(start, "start")
        self._advance = _checks.number(advance, "advance")
        self._period = _checks.positive(period, "period")
        _checks.limit(len(self._segments), MAX_SEGMENTS, "segments")
        if not self._segments or not all(isinstance(s, Segment) for s in self._segments):
            raise DesignError("A program needs a list of one or more Segments.")
        self._angles = np.cumsum([0.0] + [segment.span for segment in self._segments])
        self._levels = np.cumsum([self._start] + [segment.stroke for segment in self._segments])
        self._check_cycle()

    @staticmethod
    def through(angles: ArrayLike, values: ArrayLike, *, period: float = TURN) -> "Program":
        """The periodic quintic spline through a table. Its jerk is continuous.

        `angles` (n,) increase and lie within one turn. A last row one whole turn after the first
        may repeat its value.
        """
        return _Spline(angles, values, _checks.positive(period, "period"))

    @property
    def segments(self) -> tuple[Segment, ...]:
        """The segments; none for a spline."""
        return self._segments

    @property
    def start(self) -> float:
        return self._start

    @property
    def advance(self) -> float:
        return self._advance

    @property
    def period(self) -> float:
        return self._period

    @property
    def joins(self) -> tuple[float, ...]:
        """The cam angles at which segments begin."""
        return tuple(self._angles[:-1].tolist())

    @property
    def knots(self) -> tuple[float, ...]:
        """The cam angles inside segments at which a law changes its formula."""
        return tuple(
            angle + knot * segment.span
            for angle, segment in zip(self.joins, self._segments)
            for knot in law(segment.law).knots
        )

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The follower's least and greatest value in the first turn."""
        return float(self._levels.min()), float(self._levels.max())

    def __call__(self, angles: ArrayLike, derivative: int = 0) -> Floats:
        """The follower's value at `angles`, or a derivative by the cam angle up to jerk (3)."""
        derivative = derivative_order(derivative)
        turns, within = np.divmod(_checks.array(angles, "angles"), self._period)
        values = self._in_first_turn(np.asarray(within), derivative)
        return (values if derivative else values + turns * self._advance)[()]

    def _reaches(self, value: float) -> float:
        """The cam angle at which a program that only ever advances passes `value`."""
        from scipy.optimize import brentq

        turn = math.floor((value - self._start) / self._advance)
        low, high = (turn - 1) * self._period, (turn + 2) * self._period
        return brentq(lambda angle: self(angle) - value, low, high, xtol=1e-14)

    def _in_first_turn(self, angles: Floats, derivative: int) -> Floats:
        return self._chain(angles, derivative)

    @cached_property
    def _chain(self) -> Chain:
        pieces = [
            piece
            for segment, level in zip(self._segments, self._levels)
            for piece in law(segment.law)._over(segment.span, level, segment.stroke)
        ]
        return Chain(sorted(self.joins + self.knots), pieces)

    def _check_cycle(self) -> None:
        total = self._angles[-1]
        if not math.isclose(total, self._period, rel_tol=1e-9):
            unit, scale = ("°", 180 / math.pi) if self._period == TURN else ("", 1.0)
            remedy = "lengthen" if total < self._period else "shorten"
            raise DesignError(
                f"The segments add up to {total * scale:.9g}{unit}, not a full turn of "
                f"{self._period * scale:g}{unit}: {remedy} them by "
                f"{abs(total - self._period) * scale:.6g}{unit}."
            )
        rises = sum(abs(segment.stroke) for segment in self._segments)
        gap = self._levels[-1] - self._start - self._advance
        if abs(gap) > 1e-9 * (rises + abs(self._start)):
            raise DesignError(
                f"The program does not close: at the end of the turn the follower is {abs(gap):.6g}"
                f" {'above' if gap > 0 else 'below'} where it must be. Make the returns, whose "
                "strokes are negative, add up to the rises."
            )


class _Spline(Program):
    def __init__(self, angles: ArrayLike, values: ArrayLike, period: float) -> None:
        from scipy.interpolate import make_interp_spline

        x = _checks.array(angles, "angles", (None,), most=MAX_TABLE_ROWS)
        y = _checks.array(values, "values", (len(x),))
        if len(x) > 1 and math.isclose(x[-1] - x[0], period, rel_tol=1e-9):
            if abs(y[-1] - y[0]) > 1e-9 * np.ptp(y):
                raise DesignError(
                    "The table does not close: its last row is one turn after its first, so give "
                    "both the same value."
                )
            x, y = x[:-1], y[:-1]
        if len(x) < 3:
            raise DesignError(f"A table needs at least 3 different cam angles, and has {len(x)}.")
        backward = np.flatnonzero(np.diff(x) <= 1e-9 * period)
        if backward.size:
            raise DesignError(
                f"The cam angle in row {backward[0] + 2} of the table is not above the one before "
                "it: list each angle once, in increasing order."
            )
        if x[-1] - x[0] >= period:
            raise DesignError("The table covers more than one turn: remove the rows beyond it.")
        # A periodic spline through few points is also the one through several copies of them.
        copies = math.ceil(8 / len(x))
        sites = np.append(x + period * np.arange(copies)[:, None], x[0] + copies * period)
        self._spline = make_interp_spline(sites, np.resize(y, len(sites)), k=5, bc_type="periodic")
        self._segments, self._advance, self._period = (), 0.0, period
        self._start = float(self._spline(0.0))
        self._angles = frozen(np.array([period]))
        self._levels = self._spline(np.linspace(0, period, 36_001))

    def _in_first_turn(self, angles: Floats, derivative: int) -> Floats:
        return self._spline(angles, derivative)
