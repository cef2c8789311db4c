"""The least-squares problem of carrying a coupler point, or a coupler frame, past targets.

Left to the miss alone, a search drifts toward endless links for the last few percent of it, and
toward curves that loop away between two targets. Both therefore multiply the cost. As factors, they
leave a linkage that meets the targets exactly unbeaten.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._arrays import Complexes, Floats, Ints, direction, dot
from .descent import DIFFERENCE, Linear, Trials, penalty
from .space import (
    COEFFICIENTS,
    FIRST,
    SHAPE,
    SWEEP,
    TILT,
    Space,
    best_coefficients,
    differences,
    nudged,
    to_coefficients,
)

_LONGEST_STEP = 1.0  # in any one parameter or angle; no linearization holds farther
_BULGE = 0.5  # of the way between two targets: how far the curve may swing out there for free
_ASTRAY, _MOST_ASTRAY = 0.05, 8.0  # spans beyond that which double the cost; the most that is added


@dataclass(frozen=True)
class Course:
    """Targets in the order in which they must be passed, in task coordinates.

    Attributes
    ----------
    points : ndarray of complex, shape (n,)
    closed : bool
        Whether the last target leads back to the first, in one turn of the driver.
    stations : ndarray, shape (n,)
        The share of the way, by length, at each target: from 0 to 1, or less if closed.
    timing : ndarray, shape (n,), or None
        The driver's rotation from the first target, if it is prescribed.
    arms : ndarray of complex, shape (n,), or None
        For poses, the frames' x axes. Their length is what a radian of miss counts as.
    """

    points: Complexes
    closed: bool
    stations: Floats
    timing: Floats | None = None
    arms: Complexes | None = None

    @classmethod
    def of(
        cls, points: Complexes, closed: bool, timing: Floats | None, arms: Complexes | None
    ) -> "Course":
        """The course with its stations measured."""
        steps = np.abs(np.diff(points, append=points[0]))
        if arms is not None:
            steps = np.hypot(steps, np.abs(np.diff(arms, append=arms[0])))
        way = np.concatenate([[0], np.cumsum(steps + 1e-12)])
        return cls(points, closed, way[:-1] / way[-1 if closed else -2], timing, arms)

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, rows: Any) -> "Course":
        timing, arms = (None if v is None else v[rows] for v in (self.timing, self.arms))
        return Course(self.points[rows], self.closed, self.stations[rows], timing, arms)

    def spread(self, count: int) -> Ints:
        """The indices of up to `count` targets that stand for them all, the ends among them."""
        if len(self) <= count:
            return np.arange(len(self))
        # Half by length, to keep the outline; half by number, as each target counts alike.
        share = self.stations / self.stations[-1] + np.linspace(0, 1, len(self))
        return np.unique(np.searchsorted(share, np.linspace(0, 2, count)))

    def evenly(self, count: int) -> "Course":
        """The polygon through the targets, at `count` even steps of length."""
        at = np.linspace(0, 1, count, endpoint=not self.closed)
        period = 1 if self.closed else None
        points, arms = (
            None if values is None else np.interp(at, self.stations, values, period=period)
            for values in (self.points, self.arms)
        )
        assert points is not None
        return Course(points, self.closed, at, None, arms)


@dataclass(frozen=True)
class Tracing:
    """A `Course`, and the `Space` of linkages that try to follow it.

    Attributes
    ----------
    unseen : float
        The miss, in spans, that is too small to be worth a linkage that is more than roomy.
    rigid : bool
        Whether to leave each linkage's shape as it is, and only place and time it.
    """

    course: Course
    space: Space
    unseen: float = 3e-4
    rigid: bool = False

    @cached_property
    def columns(self) -> list[int]:
        """The free parameters, in the order of the Jacobian."""
        course, shape = self.course, SHAPE.start + np.arange(self.space.family.dimensions)
        sweep = [] if course.closed or course.timing is not None else [SWEEP]
        tilt = [] if course.arms is None else [TILT]
        return [FIRST, *sweep, *shape, *range(COEFFICIENTS.start, COEFFICIENTS.stop), *tilt]

    @cached_property
    def stiffness(self) -> Floats:
        linear = [COEFFICIENTS.start <= column < COEFFICIENTS.stop for column in self.columns]
        stiffness = np.where(linear, 0.1 if self.space.is_placed else 1e-4, 1.0)
        stiffness[: len(self._ties)] = self._ties.mean(axis=1)
        if self.rigid:
            stiffness[np.array(self.columns) >= SHAPE.start] = 1e6
        return stiffness

    @cached_property
    def _ties(self) -> Floats:
        """How each target's angle follows FIRST and, if that is free, SWEEP: (1 or 2, n)."""
        ties = np.zeros((1 + (SWEEP in self.columns), len(self.course)))
        ties[0, 0] = 1
        if self.course.timing is not None:
            ties[0] = 1
        elif not self.course.closed:
            ties[:, -1] = 1
        return ties

    def weighted(self, weight: float) -> "Tracing":
        """The same problem with another weight on the penalties."""
        return replace(self, space=replace(self.space, weight=weight))

    def adopt(self, trials: Trials, course: Course, steps: int = 3) -> Trials:
        """Trials that were fitted to some of the targets, `course`, timed for all of them."""
        if self.course.timing is not None:
            return self.trials(trials.x, trials.x[:, FIRST, None] + self.course.timing)
        angles = np.empty((len(trials), len(self.course)))
        for row, known in zip(angles, trials.angles):
            row[:] = np.interp(self.course.stations, course.stations, known)
        steps *= len(course) != len(self.course)
        return self.trials(trials.x, self._retimed(trials.x, angles, steps))

    def trials(self, x: Floats, angles: Floats, *, refit: bool = False) -> Trials:
        """Linkages with their cost; with `refit`, at the coefficients that suit them best."""
        course, space = self.course, self.space
        crank, coupler = space.family.directions(x[:, SHAPE], angles)
        if refit:
            x = x.copy()
            x[:, COEFFICIENTS] = best_coefficients(crank, coupler, course.points).view(float)
            if course.arms is not None:
                x[:, TILT] = direction(coupler.conj() @ course.arms)
        misses = self._reached(x, crank, coupler) - self._wanted
        bulk = space.bulk(x)
        cost = dot(misses, misses).sum(axis=(1, 2)) / len(course) * (1 + bulk)
        cost *= 1 + self._straying(x, angles, misses[..., 0] + course.points)
        cost += penalty(np.column_stack([self._room(bulk), space.soft_margins(x[:, None])[:, 0]]))
        return Trials(x, angles, cost)

    def rms(self, trials: Trials) -> Floats:
        """The root-mean-square miss of each trial, with no factor or penalty."""
        directions = self.space.family.directions(trials.x[:, SHAPE], trials.angles)
        misses = self._reached(trials.x, *directions) - self._wanted
        return np.sqrt(dot(misses, misses).sum(axis=-1).mean(axis=-1))

    def linearize(self, trials: Trials) -> Linear:
        x, angles, family = trials.x, trials.angles, self.space.family
        ties, rows = self._ties, nudged(x, self.columns)
        shapes = rows[:, [0, *range(1 + len(ties), 1 + len(ties) + family.dimensions)]]
        crank, coupler = family.directions(shapes[..., SHAPE], angles[:, None])
        reached = self._reached(x[:, None], crank, coupler)
        later = self._reached(x, *family.directions(x[:, SHAPE], angles + DIFFERENCE))
        misses, tangents = reached[:, 0] - self._wanted, (later - reached[:, 0]) / DIFFERENCE

        jacobian = np.zeros((len(x), len(self.columns), *misses.shape[1:]), dtype=complex)
        first = len(ties) + family.dimensions
        jacobian[:, : len(ties)] = ties[..., None] * tangents[:, None]
        jacobian[:, len(ties) : first] = differences(reached)
        for k, term in enumerate((np.ones(1), crank[:, 0], coupler[:, 0])):
            jacobian[:, first + 2 * k, :, 0], jacobian[:, first + 2 * k + 1, :, 0] = term, 1j * term
        if self.course.arms is not None:
            jacobian[:, -1, :, 1] = 1j * reached[:, 0, :, 1]

        bulk = self.space.bulk(rows)
        handicap = np.sqrt(1 + bulk)
        margins = np.concatenate([self._room(bulk)[..., None], self.space.margins(rows)], axis=-1)
        factor = handicap[:, :1, None]
        jacobian *= factor[..., None]
        jacobian += differences(handicap)[..., None, None] * misses[:, None]
        loose = tangents * (factor * (1 - ties[0, :, None]))
        real_misses, slopes, slides = (z.view(float) for z in (misses * factor, jacobian, loose))
        return Linear(real_misses, slopes, slides, margins[:, 0], differences(margins))

    def moved(self, trials: Trials, step: Floats, turns: Floats) -> Trials:
        ties, x = self._ties, trials.x.copy()
        bent = step[:, : len(ties) + self.space.family.dimensions]
        scale = _LONGEST_STEP / np.maximum(np.abs(bent).max(axis=1, keepdims=True), _LONGEST_STEP)
        x[:, self.columns] += scale * step
        x = self.space.restored(x)
        angles = trials.angles + np.clip(scale * turns, -_LONGEST_STEP, _LONGEST_STEP)
        angles += (x - trials.x)[:, : len(ties)] @ ties
        return self.trials(x, self.in_order(x, angles), refit=not self.space.is_placed)

    def in_order(self, x: Floats, angles: Floats) -> Floats:
        """The angles, with any that have overtaken each other brought level."""
        if self.course.timing is not None:
            return angles
        first, sweep = x[:, FIRST, None], x[:, SWEEP, None]
        shares = np.clip((angles - first) / sweep, 0, 1)
        behind = np.minimum.accumulate(shares[:, ::-1], axis=1)[:, ::-1]
        return first + sweep * (np.maximum.accumulate(shares, axis=1) + behind) / 2

    def _retimed(self, x: Floats, angles: Floats, steps: int) -> Floats:
        """The angles after Gauss-Newton `steps` toward the nearest point of each fixed curve."""
        family, loose = self.space.family, 1 - self._ties[0]
        for _ in range(steps if loose.any() else 0):
            now, later = (
                self._reached(x, *family.directions(x[:, SHAPE], at))
                for at in (angles, angles + DIFFERENCE)
            )
            misses, tangents = now - self._wanted, (later - now) / DIFFERENCE
            inertia = (dot(tangents, tangents) + 0.3 * np.abs(misses)).sum(axis=-1) + 1e-12
            turns = np.clip(dot(misses, tangents).sum(axis=-1) / inertia, -0.2, 0.2)
            angles = self.in_order(x, angles - loose * turns)
        return angles

    def _room(self, bulk: Floats) -> Floats:
        """The margin that stops a linkage from growing to improve on a miss that nobody sees."""
        return self.unseen * (1 - bulk**0.25)

    def _straying(self, x: Floats, angles: Floats, reached: Complexes) -> Floats:
        """The share added to the cost for the farthest loop away between two targets."""
        points = self.course.points
        if self.course.timing is not None:
            return np.zeros(len(x))
        if self.course.closed:
            angles = np.column_stack([angles, angles[:, 0] + x[:, SWEEP]])
            reached, points = (
                np.column_stack([reached, reached[:, 0]]),
                np.append(points, points[0]),
            )
        halfway = self.space.family.directions(x[:, SHAPE], (angles[:, 1:] + angles[:, :-1]) / 2)
        bulges = self._reached(x, *halfway)[..., 0] - (reached[:, 1:] + reached[:, :-1]) / 2
        excess = (np.abs(bulges) - _BULGE * np.abs(np.diff(points))).max(axis=1, initial=0)
        return np.minimum((excess / _ASTRAY) ** 2, _MOST_ASTRAY)

    @cached_property
    def _wanted(self) -> Complexes:
        """The targets, (n, 1), or (n, 2) with their arms."""
        points, arms = self.course.points, self.course.arms
        return points[:, None] if arms is None else np.stack([points, arms], axis=-1)

    def _reached(self, x: Floats, crank: Complexes, coupler: Complexes) -> Complexes:
        """What the linkages make of `_wanted`."""
        c = to_coefficients(x)
        points = c[..., :1] + c[..., 1:2] * crank + c[..., 2:] * coupler
        if self.course.arms is None:
            return points[..., None]
        arm = abs(self.course.arms[0]) * np.exp(1j * x[..., TILT, None])
        return np.stack([points, arm * coupler], axis=-1)
