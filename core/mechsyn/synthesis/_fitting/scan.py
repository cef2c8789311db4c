"""A first look at many linkages, each given the timing and the coefficients that suit it best.

A linkage that follows a path covers equal shares of its own curve and of the path together. So each
shape is fitted to the path at even steps of length: first with the driver turning steadily, then at
the angles that space its own fitted curve evenly, and so on a few times.

The driver's starting angle and direction are sampled along with the shape. Choosing the best of
them for each shape looks cheaper, but a rounded curve fits about equally well from any start, and
the choice then goes to the same wrong one for every shape.
"""

import numpy as np

from ..._arrays import Floats
from .descent import Trials
from .space import FIRST, FULL_TURN, SHAPE, SWEEP, Space, best_coefficients
from .tracing import Tracing

_POINTS = 24
_RESPACINGS = 3
_LEAST_SWEEP = 0.05  # of the most that is allowed


def sample(space: Space, count: int, rng: np.random.Generator, sweeps: list[float]) -> Floats:
    """Up to `count` linkages spread over the space, with no coefficients yet.

    Each has one of the `sweeps`, or any if there are none.
    """
    dimensions = space.family.dimensions + 4
    # The additive recurrence on the generalized golden ratio fills a cube evenly at any count.
    ratio = max(np.roots([1, *[0] * (dimensions - 1), -1, -1]).real)
    strides = ratio ** -np.arange(1.0, dimensions + 1)
    unit = (rng.random(dimensions) + np.outer(np.arange(4 * count), strides)) % 1
    x = np.zeros((len(unit), SHAPE.start))
    x[:, FIRST] = FULL_TURN * unit[:, -1]
    if sweeps:
        x[:, SWEEP] = rng.choice(sweeps, len(x))
    else:
        shares = _LEAST_SWEEP + (1 - _LEAST_SWEEP) * unit[:, -2]
        x[:, SWEEP] = rng.choice([-1, 1], len(x)) * shares * space.max_sweep
    x = np.hstack([x, space.family.sampled(unit[:, :-2], space.travel(x), space.cosine)])
    return x[np.isfinite(x).all(axis=1)][:count]


def sweeps_for(problem: Tracing) -> list[float]:
    """The sweeps that the course allows; none if it leaves the sweep free."""
    course = problem.course
    if course.timing is None:
        return [FULL_TURN, -FULL_TURN] if course.closed else []
    return [np.copysign(FULL_TURN, course.timing[-1]) if course.closed else course.timing[-1]]


def roughly_fitted(problem: Tracing, x: Floats) -> Trials:
    """The linkages `x`, with coefficients and driver angles that roughly fit the course."""
    course, family = problem.course, problem.space.family
    if course.timing is not None:
        return problem.trials(x, x[:, FIRST, None] + course.timing, refit=True)
    even = course.evenly(_POINTS)
    steps = np.linspace(0, 1, _POINTS + course.closed)
    angles: Floats = x[:, FIRST, None] + x[:, SWEEP, None] * steps
    for _ in range(_RESPACINGS):
        crank, coupler = family.directions(x[:, SHAPE], angles)
        c = best_coefficients(crank[..., :_POINTS], coupler[:, :_POINTS], even.points)
        lengths = np.abs(np.diff(c[:, 1:2] * crank + c[:, 2:] * coupler))
        if course.arms is not None:
            lengths = np.hypot(lengths, np.abs(np.diff(coupler) * course.arms[0]))
        way = np.cumsum(np.pad(np.fmax(lengths, 1e-9), ((0, 0), (1, 0))), axis=1)
        angles = _interpolate(steps, way / way[:, -1:], angles)
    return problem.trials(x, _interpolate(course.stations, steps, angles), refit=True)


def _interpolate(at: Floats, stations: Floats, values: Floats) -> Floats:
    """`numpy.interp` row by row, for stations that run from 0 to 1."""
    apart = 2.0 * np.arange(len(values))[:, None]
    return np.interp(at + apart, (stations + apart).ravel(), values.ravel())
