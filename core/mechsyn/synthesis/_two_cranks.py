"""Bae and Chung's chain-driven six-bar as a model to search.

The cranks Q-A and C-D are tied by a chain or by gears. A rod A-B and the coupler B-D close the
loop, and the coupler carries P. The linkage turns fully if the distance from A to D stays within
what those two can span. Its square is a sum of three cosines of the driver's angle.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, dot
from ..planar import Coupling, Linkage
from ._design import Drawing
from ._four_bar import LONGEST, SHORTEST
from ._limits import Limits
from ._model import TURN, Blueprint, Candidates, Model, close_dyad, columns, dyad_cosines
from ._task import Task

_MOST_TURNS = 200  # of either crank in one cycle, as far as `Linkage.period` looks
_ENDLESS_TURNS = 8  # the travel of a motion that never repeats
_MOST_WAVES = 12  # in one cycle; with more, the cranks come near every pair of angles anyway


class ChainDriven(Model):
    """Two coupled cranks that carry P through timed points."""

    names = ("Q", "A", "B", "D", "C", "P")
    links = MappingProxyType(
        {
            "ground": ("Q", "C"),
            "crank": ("Q", "A"),
            "rod": ("A", "B"),
            "coupler": ("B", "D", "P"),
            "second crank": ("C", "D"),
        }
    )
    timed = True

    def __init__(
        self, task: Task, limits: Limits, held: Mapping[str, complex], angles: Floats, ratio: float
    ) -> None:
        super().__init__(task, limits, held)
        self.angles, self.ratio = angles, ratio
        fraction = Fraction(ratio).limit_denominator(_MOST_TURNS)
        self._repeats = abs(fraction - ratio) < 1e-12 and abs(fraction.numerator) <= _MOST_TURNS
        self._turns = fraction.denominator if self._repeats else _ENDLESS_TURNS
        self._rates = np.array([1, ratio, 1 - ratio])
        self._waves = round(np.abs(self._rates).max() * self._turns)

    def place(self, joints: Complexes, angles: Floats) -> tuple[list[Any], Complexes]:
        q, a, b, d, c, p = columns(joints)
        moved_a = q + (a - q) * np.exp(1j * angles)
        moved_d = c + (d - c) * np.exp(1j * self.ratio * angles)
        moved_b = close_dyad(a, b, d, moved_a, moved_d)
        turns = (moved_b - moved_d) * (1 / (b - d))
        return [q, moved_a, moved_b, moved_d, c, moved_d + turns * (p - d)], turns

    def travel(self, candidates: Candidates) -> Floats:
        return np.copysign(self._turns * TURN, candidates.angles[..., -1])

    def cosines(self, candidates: Candidates) -> tuple[Floats, Floats]:
        return self._cosines(candidates.joints, _MOST_WAVES)

    def judge(self, candidates: Candidates, met: Bools) -> tuple[dict[str, Bools], Floats]:
        lengths = self.lengths(candidates)
        greatest, least = self.cosines(candidates)
        cosine = np.maximum(greatest, -least)
        angle = np.arccos(np.minimum(cosine, 1))
        return {
            "degenerate": np.all((lengths > SHORTEST) & (lengths < LONGEST), axis=-1),
            "branch": met,
            "full turn": cosine < 1,
            "transmission": angle >= self.limits.transmission,
        }, angle

    def timings(self, joints: Complexes) -> Floats:
        return self.angles[None]

    def blueprints(
        self, candidate: Candidates, transmission: float, near: Linkage | None
    ) -> Iterator[Blueprint]:
        if self._repeats and self._waves > _MOST_WAVES:
            greatest, least = self._cosines(candidate.joints, self._waves)
            transmission = float(np.arccos(max(greatest, -least)))
        joints = self.in_world(dict(zip(self.names, candidate.joints)))
        name, kind = ("chain", "chain-driven") if self.ratio > 0 else ("gears", "geared")
        couplings = {name: Coupling("crank", "second crank", self.ratio)}
        drawing = Drawing(joints, dict(self.links), "crank", couplings)
        travel = float(self.travel(candidate))
        yield Blueprint(drawing, f"{kind} six-bar", self.angles, travel, transmission)

    def _cosines(self, joints: Complexes, most_waves: int) -> tuple[Floats, Floats]:
        q, a, b, d, c, _ = np.moveaxis(joints, -1, 0)
        ground, first, second = q - c, a - q, c - d
        if self.ratio == 1:
            nearest, farthest = _any_angles(ground, first + second, 0 * ground)
        elif self._repeats and self._waves <= most_waves:
            nearest, farthest = self._over_a_cycle(ground, first, second)
        else:
            nearest, farthest = _any_angles(ground, first, second)
        return dyad_cosines(dot(b - a, b - a), dot(b - d, b - d), nearest, farthest)

    def _over_a_cycle(self, ground: Any, first: Any, second: Any) -> tuple[Floats, Floats]:
        """The extremes of the squared distance: parabolas on a grid find them, Newton polishes."""
        products = [first * np.conj(ground), second * np.conj(ground), first * np.conj(second)]
        terms, rates = 2 * np.stack(products, axis=-1).reshape(-1, 3), self._rates
        spacing = self._turns * TURN / (16 * self._waves)
        grid = spacing * np.arange(16 * self._waves)

        def step(slope: Floats, bend: Floats) -> Floats:
            return np.minimum(np.maximum(-slope / (bend + 1e-300), -spacing / 2), spacing / 2)

        table = np.exp(1j * np.outer(rates, grid))
        value, slope, bend = ((terms * (1j * rates) ** order @ table).real for order in range(3))
        steps = step(slope, bend)
        peaks = value + steps * (slope + steps * bend / 2)
        best = np.stack([np.argmin(peaks, axis=1), np.argmax(peaks, axis=1)], axis=1)
        angles = np.take_along_axis(grid + steps, best, axis=1)
        for _ in range(3):
            waves = terms[:, None] * np.exp(1j * angles[..., None] * rates)
            angles = angles + step((waves @ (1j * rates)).real, -(waves @ rates**2).real)
        least, greatest = waves.real.sum(axis=-1).T.reshape(2, *np.shape(ground))
        mean = dot(ground, ground) + dot(first, first) + dot(second, second)
        return mean + least, mean + greatest


def _any_angles(*vectors: Any) -> tuple[Floats, Floats]:
    """The least and greatest squared length of a sum of vectors that turn independently."""
    lengths = np.abs(vectors)
    total = lengths.sum(axis=0)
    return np.maximum(2 * lengths.max(axis=0) - total, 0) ** 2, total**2
