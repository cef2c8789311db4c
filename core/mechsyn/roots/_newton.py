"""Newton's method on many roots at once, with a bound on the error that is left.

The bound is ``|inverse Jacobian| (|value| + rounding)``, relative to the root's size. It is near
the rounding error at a simple root and near its square root at a double root. It is about 1 on a
family of solutions, and at a root that only rounding has brought in from infinity. So one number
tells how well a root is known, and whether it is an isolated root at all.
"""

from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from ._system import EPSILON, Numbers, System

_MOST_NOISE = 1e-12
"""Targets very far from the origin are taken as given, or their roots would blur together."""


class Polished(NamedTuple):
    """Roots (n, m), with the relative error bound and the relative residual of each."""

    unknowns: Numbers
    error: Floats
    residual: Floats


def solve_each(matrices: Numbers, right: Numbers) -> Numbers:
    """Solve (n, m, m) systems for (n, m, k) right sides. A singular one gives NaN, not an error."""
    try:
        return np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(matrices)) > 0
        result = np.full(right.shape, np.nan, np.result_type(matrices, right))
        result[regular] = np.linalg.solve(matrices[regular], right[regular])
        return result


def correct(
    system: System, unknowns: Numbers, shifts: Numbers | None, steps: int
) -> tuple[Numbers, Floats, Floats]:
    """Take `steps` Newton steps. Returns the roots, and how large the first and last step were."""
    sizes = []
    for _ in range(steps):
        value, jacobian, _ = system.linearize(unknowns, shifts)
        step = solve_each(jacobian, value[..., np.newaxis])[..., 0]
        unknowns = unknowns - step
        sizes.append(system.relative(step, unknowns))
    return unknowns, sizes[0], sizes[-1]


def polish(system: System, unknowns: Numbers, shifts: Numbers | None, steps: int) -> Polished:
    """The best of up to `steps` Newton iterates from each row; a hopeless one's error is inf."""
    n, m = unknowns.shape
    best = Polished(unknowns.copy(), np.full(n, np.inf), np.full(n, np.inf))
    rows = np.arange(n)
    for _ in range(steps):
        value, jacobian, _ = system.linearize(unknowns, None if shifts is None else shifts[rows])
        inverse = solve_each(jacobian, np.broadcast_to(np.eye(m), jacobian.shape))
        magnitude = system.magnitude(unknowns)
        doubt = (np.abs(value) + min(system.noise, _MOST_NOISE) * magnitude)[..., np.newaxis]
        error = system.relative((np.abs(inverse) @ doubt)[..., 0], unknowns)
        residual = (np.abs(value) / magnitude).max(axis=1)
        step = (inverse @ value[..., np.newaxis])[..., 0]

        settled = residual <= 2 * EPSILON
        better = (error < best.error[rows]) | (settled & np.isfinite(error))
        for kept, new in zip(best, (unknowns, error, residual)):
            kept[rows[better]] = new[better]
        going = ~settled & np.isfinite(error)
        if not going.any():
            break
        rows, unknowns = rows[going], (unknowns - step)[going]
    return best
