"""Motion laws: how a follower covers a unit stroke in unit time.

Every standard law is a chain of pieces, each a polynomial plus a sine. That family is closed under
differentiation and integration, so the laws that are defined by their acceleration are integrated
exactly, and every derivative is exact.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import zip_longest

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..errors import DesignError


@dataclass(frozen=True)
class _Piece:
    """``polynomial(t) + amplitude * sin(frequency * t + phase)`` for t from 0 to `length`."""

    length: float
    coefficients: tuple[float, ...] = (0.0,)
    amplitude: float = 0.0
    frequency: float = 1.0
    phase: float = 0.0

    def __call__(self, t: Floats | float, derivative: int = 0) -> Floats:
        return Chain([0.0], [self])(np.asarray(t), derivative)

    def integral(self, start: float) -> "_Piece":
        amplitude, phase = self.amplitude / self.frequency, self.phase - math.pi / 2
        terms = polynomial.polyint(self.coefficients, k=start - amplitude * math.sin(phase))
        return replace(self, coefficients=tuple(terms), amplitude=amplitude, phase=phase)

    def scaled(self, factor: float) -> "_Piece":
        terms = tuple(factor * c for c in self.coefficients)
        return replace(self, coefficients=terms, amplitude=factor * self.amplitude)

    def stretched(self, span: float, level: float) -> "_Piece":
        """The piece taking `span` times as long, and raised by `level`."""
        first, *rest = (c / span**n for n, c in enumerate(self.coefficients))
        terms = (first + level, *rest)
        return _Piece(span * self.length, terms, self.amplitude, self.frequency / span, self.phase)

    def peak(self, derivative: int) -> float:
        low, high = 0.0, self.length
        for _ in range(4):
            t = np.linspace(low, high, 201)
            values = np.abs(self(t, derivative))
            best = int(values.argmax())
            low, high = t[max(best - 1, 0)], t[min(best + 1, 200)]
        return float(values[best])


class Chain:
    """Pieces that begin at `starts`, evaluated all at once."""

    def __init__(self, starts: Sequence[float], pieces: Sequence[_Piece]) -> None:
        self._starts = np.array(starts)
        self._waves = np.array([(p.amplitude, p.frequency, p.phase) for p in pieces]).T
        terms = np.array(list(zip_longest(*(p.coefficients for p in pieces), fillvalue=0.0)))
        self._terms = [polynomial.polyder(terms, derivative) for derivative in range(4)]

    def __call__(self, times: Floats, derivative: int) -> Floats:
        which = np.searchsorted(self._starts[1:], times, side="right")
        t = times - self._starts[which]
        amplitudes, frequencies, phases = self._waves
        wave = np.sin(frequencies[which] * t + (phases + derivative * math.pi / 2)[which])
        power = polynomial.polyval(t, self._terms[derivative][:, which], tensor=False)
        return power + (amplitudes * frequencies**derivative)[which] * wave


@dataclass(frozen=True)
class Law:
    """A motion law, as `law` returns it. Call it with u from 0 to 1."""

    name: str
    _pieces: tuple[_Piece, ...] = field(repr=False)

    def __call__(self, u: ArrayLike, derivative: int = 0) -> Floats:
        """The displacement at `u`, or its velocity (1), acceleration (2) or jerk (3)."""
        times = _checks.array(u, "u")
        derivative = derivative_order(derivative)
        if ((times < -1e-9) | (times > 1 + 1e-9)).any():
            raise DesignError("A law runs from u = 0 to u = 1. Use a Program for a whole turn.")
        return self._chain(times, derivative)

    def _over(self, span: float, level: float, stroke: float) -> list[_Piece]:
        """The pieces of a move by `stroke` from `level`."""
        return [piece.scaled(stroke).stretched(span, level) for piece in self._pieces]

    @cached_property
    def _chain(self) -> Chain:
        return Chain((0.0, *self.knots), self._pieces)

    @cached_property
    def knots(self) -> tuple[float, ...]:
        """The values of u, between 0 and 1, at which one formula gives way to the next."""
        return tuple(np.cumsum([piece.length for piece in self._pieces])[:-1].tolist())

    @cached_property
    def peaks(self) -> tuple[float, ...]:
        """The greatest velocity, acceleration and jerk, leaving aside jumps at the two ends."""
        return tuple(max(piece.peak(order) for piece in self._pieces) for order in (1, 2, 3))


def derivative_order(derivative: int) -> int:
    """The order of a derivative, checked."""
    if derivative not in (0, 1, 2, 3):
        raise DesignError(f"derivative must be 0, 1, 2 or 3 (jerk), not {derivative!r}.")
    return int(derivative)


def _wave(length: float, first: int, last: int) -> _Piece:
    """The part of a unit sine from its `first` quarter turn to its `last`."""
    quarter = math.pi / 2
    return _Piece(length, (0.0,), 1.0, (last - first) * quarter / length, first * quarter)


def _level(length: float, value: float) -> _Piece:
    return _Piece(length, (value,))


def _from_acceleration(*pieces: _Piece) -> Sequence[_Piece]:
    """The displacement that starts from rest with this shape of acceleration, and ends at 1."""
    for _ in range(2):
        end, integrals = 0.0, []
        for piece in pieces:
            integrals.append(piece.integral(end))
            end = float(integrals[-1](piece.length))
        pieces = tuple(integrals)
    return [piece.scaled(1 / end) for piece in pieces]


_PIECES = {
    "dwell": [_level(1, 0)],
    "constant_velocity": [_Piece(1, (0, 1))],
    "harmonic": _from_acceleration(_wave(1, 1, 3)),
    "cycloidal": _from_acceleration(_wave(1, 0, 4)),
    "modified_sine": _from_acceleration(_wave(1 / 8, 0, 1), _wave(3 / 4, 1, 3), _wave(1 / 8, 3, 4)),
    "modified_trapezoid": _from_acceleration(
        _wave(1 / 8, 0, 1),
        _level(1 / 4, 1),
        _wave(1 / 4, 1, 3),
        _level(1 / 4, -1),
        _wave(1 / 8, 3, 4),
    ),
    "modified_constant_velocity": _from_acceleration(
        _wave(1 / 16, 0, 1),
        _wave(3 / 16, 1, 2),
        _level(1 / 2, 0),
        _wave(3 / 16, 2, 3),
        _wave(1 / 16, 3, 4),
    ),
    "polynomial_345": [_Piece(1, (0, 0, 0, 10, -15, 6))],
    "polynomial_4567": [_Piece(1, (0, 0, 0, 0, 35, -84, 70, -20))],
    "no_dwell_modified_trapezoid": _from_acceleration(
        _level(1 / 4, 1), _wave(1 / 2, 1, 3), _level(1 / 4, -1)
    ),
}

LAWS = tuple(_PIECES)
"""The names that `law` and `Segment` take."""


def law(name: str) -> Law:
    """The motion law of this name, one of `LAWS`."""
    return _law(_checks.choice(name, LAWS, "motion law"))


@cache
def _law(name: str) -> Law:
    return Law(name, tuple(_PIECES[name]))
