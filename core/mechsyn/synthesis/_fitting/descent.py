"""Levenberg-Marquardt descent on many trial linkages at once.

A trial has a few parameters, and a driver angle for each target. Each angle moves only its own
target's miss, so the angles drop out of the normal equations one by one, as in orthogonal distance
regression, and a step costs the same as one with no timing to find. Limits enter as penalties on
their linearized margins; a few rounds settle which of them the step runs into.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..._arrays import Floats

DIFFERENCE = 1e-7
"""The step of a finite difference. Parameters are angles, logarithms or spans of the task."""

_FIRST_DAMPING = 1e-3
_BEND = 0.3  # a typical curve's second derivative by the driver angle, in spans


@dataclass(frozen=True)
class Trials:
    """A batch of linkages: parameters `x`, (b, p), driver `angles`, (b, n), and `cost`, (b,).

    A problem that keeps no angles has n = 0.
    """

    x: Floats
    angles: Floats
    cost: Floats

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Any) -> "Trials":
        return Trials(self.x[rows], self.angles[rows], self.cost[rows])

    @classmethod
    def joined(cls, batches: Iterable["Trials"]) -> "Trials":
        """Several batches as one."""
        parts = list(batches)
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def best_first(self) -> "Trials":
        """The trials that can be built, in order of cost."""
        order = np.argsort(self.cost, kind="stable")
        return self[order[np.isfinite(self.cost[order])]]


class Linear(NamedTuple):
    """A batch of trials to first order, in their f free parameters.

    Attributes
    ----------
    misses, jacobian : ndarray, shapes (b, n, d) and (b, f, n, d)
        The cost is the mean over the n targets of the squared miss, plus the penalties.
    tangents : ndarray, shape (b, n, d)
        Each miss's derivative by its own driver angle; zero where that angle is not free.
    margins, gradients : ndarray, shapes (b, k) and (b, f, k)
        The square of a negative margin is a penalty.
    """

    misses: Floats
    jacobian: Floats
    tangents: Floats
    margins: Floats
    gradients: Floats


class Problem(Protocol):
    """What `descend` minimizes."""

    @property
    def stiffness(self) -> Floats:
        """How strongly each free parameter is damped, (f,)."""

    def linearize(self, trials: Trials) -> Linear:
        """The misses and margins of the trials, with their derivatives."""

    def moved(self, trials: Trials, step: Floats, turns: Floats) -> Trials:
        """The trials after a `step` in the free parameters and `turns` of the free angles."""


def descend(problem: Problem, trials: Trials, steps: int, tolerance: float = 1e-4) -> Trials:
    """Improve each trial for up to `steps` steps, or until one gains under `tolerance` of it."""
    x, angles, cost = trials.x.copy(), trials.angles.copy(), trials.cost.copy()
    damping = np.minimum(_FIRST_DAMPING, np.maximum(cost, 1e-16))
    going = np.arange(len(trials))
    for _ in range(steps):
        if not len(going):
            break
        old = Trials(x, angles, cost)[going]
        new = problem.moved(old, *_step(problem.linearize(old), damping[going], problem.stiffness))
        better = new.cost < old.cost
        rows = going[better]
        x[rows], angles[rows], cost[rows] = new.x[better], new.angles[better], new.cost[better]
        damping[going] *= np.where(better, 0.25, 6.0)
        settled = better & (new.cost > (1 - tolerance) * old.cost) & (damping[going] < old.cost)
        going = going[~settled & (damping[going] < 1e3) & (cost[going] > 1e-28)]
    return Trials(x, angles, cost)


def penalty(margins: Floats) -> Floats:
    """The cost of the negative `margins` along the last axis."""
    return (np.minimum(margins, 0) ** 2).sum(axis=-1)


def _step(linear: Linear, damping: Floats, stiffness: Floats) -> tuple[Floats, Floats]:
    """The damped step in the parameters, (b, f), and in the driver angles, (b, n)."""
    misses, jacobian, tangents, margins, gradients = linear
    batch, free, count, _ = jacobian.shape
    # A miss far from the curve bends it away from its tangent, which matters most at a cusp.
    inertia = _dot(tangents, tangents) + _BEND * np.sqrt(_dot(misses, misses)) + damping[:, None]
    along = _dot(jacobian, tangents[:, None])
    drag, lag = along / inertia[:, None], _dot(misses, tangents)
    rows = jacobian.reshape(batch, free, -1)
    hessian = (rows @ rows.swapaxes(1, 2) - drag @ along.swapaxes(1, 2)) / count
    slope = (rows @ misses.reshape(batch, -1, 1) - drag @ lag[..., None]) / count
    hessian += damping[:, None, None] * np.diag(stiffness)

    active = margins < 0
    for _ in range(4):
        pushing = gradients * active[:, None]
        matrix = hessian + pushing @ pushing.swapaxes(1, 2)
        matrix += 1e-15 * np.trace(matrix, axis1=1, axis2=2)[:, None, None] * np.eye(free)
        step = -np.linalg.solve(matrix, slope + pushing @ margins[..., None]).swapaxes(1, 2)
        was, active = active, margins + (step @ gradients)[:, 0] < 0
        if (was == active).all():
            break
    return step[:, 0], -(lag + (step @ along)[:, 0]) / inertia


def _dot(a: Floats, b: Floats) -> Floats:
    """The dot product over a last axis too short for `sum` to be quick."""
    total = a[..., 0] * b[..., 0]
    for axis in range(1, a.shape[-1]):
        total += a[..., axis] * b[..., axis]
    return total
