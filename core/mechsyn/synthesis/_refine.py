"""Moving candidates until they meet the targets, or miss them by as little as they can.

`settle` is Levenberg-Marquardt on a whole batch at once. Its steps have least norm, so where a
task leaves freedom each candidate lands on a solution near its start, and broken limits enter as
further residuals. `minimax` then takes one candidate to the least largest miss with SLSQP.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from .._arrays import Floats
from ._design import extent
from ._model import Candidates, Model
from ._task import Task

SLACK = 1e-5
"""How far inside each limit to aim, so that rounding cannot break it."""

_ROUNDS = 6
_STEP = 1e-7  # of a finite difference, in spans or radians
_SOLVED = 1e-27  # a sum of squares


def residuals(
    model: Model, candidates: Candidates, room: Floats, slack: float | None, weights: Any = 1.0
) -> Floats:
    """The weighted misses and, unless `slack` is None, how far each margin falls short of it."""
    misses = model.misses(candidates) * weights
    flat = misses.reshape(*misses.shape[:-2], misses.shape[-2] * misses.shape[-1])
    if slack is None:
        return flat
    return np.concatenate([flat, np.minimum(model.margins(candidates, room) - slack, 0)], axis=-1)


def settle(
    model: Model,
    starts: Candidates,
    *,
    steps: int,
    slack: float | None = SLACK,
    weights: Any = 1.0,
) -> tuple[Candidates, Floats]:
    """The candidates after at most so many `steps`, and each one's sum of squared residuals.

    They aim to be `slack` inside every limit. None ignores the limits.
    """
    free = model.free
    room = model.room(starts)[:, None]
    probes = _STEP * np.eye(len(free))[free]

    def evaluate(vectors: Floats, rows: Any) -> Floats:
        return residuals(model, model.unpack(vectors), room[rows], slack, weights)

    x = model.pack(starts)
    values = evaluate(x[:, None], slice(None))[:, 0]
    squares = np.nan_to_num((values**2).sum(axis=-1), nan=np.inf, posinf=np.inf)
    damping = np.clip(squares, 1e-10, 1.0)
    for _ in range(steps):
        rows = np.flatnonzero((squares > _SOLVED) & np.isfinite(squares) & (damping < 1e4))
        if not len(rows) or not free.any():
            break
        slopes = np.nan_to_num(evaluate(x[rows, None] + probes, rows) - values[rows, None]) / _STEP
        normal = slopes @ slopes.transpose(0, 2, 1)
        floor = 1e-15 * np.trace(normal, axis1=1, axis2=2)
        normal += (damping[rows] + floor)[:, None, None] * np.eye(len(probes))
        trial = x[rows]
        # A second step on the same slopes follows a curved valley much farther than one does.
        trial[:, free] -= np.linalg.solve(normal, slopes @ values[rows, :, None])[..., 0]
        bent = np.nan_to_num(evaluate(trial[:, None], rows)).transpose(0, 2, 1)
        trials = np.stack([trial, trial], axis=1)
        trials[:, 1, free] -= np.linalg.solve(normal, slopes @ bent)[..., 0]
        reached = evaluate(trials, rows)
        sums = np.nan_to_num((reached**2).sum(axis=-1), nan=np.inf, posinf=np.inf)
        best = np.arange(len(rows)), np.argmin(sums, axis=1)
        better = sums[best] < squares[rows]
        moved = rows[better]
        x[moved], values[moved] = trials[best][better], reached[best][better]
        squares[moved] = sums[best][better]
        damping[rows] *= np.where(better, 0.2, np.where(squares[rows] < 1e-24, np.inf, 8.0))
    return model.unpack(x), squares


def tolerances(task: Task) -> Floats:
    """The tolerance on each of a candidate's misses, (n, 2 or 3)."""
    columns = [task.position_tolerance, task.position_tolerance, task.angle_tolerance]
    return np.stack(columns[: task.targets.shape[1]], axis=-1)


def least_shift(model: Model, start: Candidates, shape: Floats) -> Candidates:
    """The candidate near `start` that needs the least multiple of the tolerances `shape`."""
    loose = shape > 0

    def sizes(misses: Floats) -> Floats:
        shares = misses[:, loose] / shape[loose]
        return np.concatenate([shares, -shares], axis=-1)

    return _minimax(model, start, sizes, np.where(loose, np.inf, 0.0))


def least_miss(model: Model, start: Candidates, bounds: Floats) -> Candidates:
    """The candidate near `start` with the least miss that keeps within the tolerances `bounds`.

    Distance and angle are weighed against each other as their tolerances are.
    """
    largest = bounds.max(axis=0)

    def sizes(misses: Floats) -> Floats:
        shares = misses / np.where(largest > 0, largest, np.inf)
        distances = np.hypot(shares[..., 0], shares[..., 1])[:, bounds[:, 0] > 0]
        angles = shares[..., 2:][:, bounds[:, 2:] > 0]
        return np.concatenate([distances, angles, -angles], axis=-1)

    return _minimax(model, start, sizes, bounds)


def _minimax(
    model: Model, start: Candidates, sizes: Callable[[Floats], Floats], bounds: Floats
) -> Candidates:
    """Minimize the largest of `sizes`, in rounds that go on while they gain.

    In a curved valley SLSQP can spend hundreds of steps for nothing, and a fresh start helps it.
    """
    room, best, least = model.room(start), start, np.inf
    for _ in range(_ROUNDS):
        best, converged = _slsqp(model, best, sizes, bounds, room)
        before, least = least, sizes(model.misses(best)[None]).max()
        if converged or not least < 0.995 * before:
            break
    if (bounds > 0).all():
        return best
    # SLSQP meets its equalities only roughly, and a target with no tolerance needs better.
    return settle(model, best[None], steps=4, slack=None, weights=bounds == 0)[0][0]


def _slsqp(
    model: Model, start: Candidates, sizes: Callable[[Floats], Floats], bounds: Floats, room: Floats
) -> tuple[Candidates, bool]:
    """Seek the least t that none of `sizes` exceeds. Also returns whether that converged.

    If not, the answer is the best candidate passed on the way that keeps the constraints.
    """
    from scipy.optimize import minimize

    free, origin = model.free, model.pack(start)
    allowed: list[tuple[float, Candidates]] = []
    count = int(free.sum())
    probes = 10 * _STEP * np.concatenate([np.zeros((1, count)), np.eye(count), -np.eye(count)])
    pinned, bounded = bounds == 0, (bounds > 0) & (bounds < 10)
    unit = max(float(sizes(model.misses(start)[None]).max()), 1e-12)

    def candidates(offsets: Floats) -> Candidates:
        vectors = np.tile(origin, (len(offsets), 1))
        vectors[:, free] += offsets
        return model.unpack(vectors)

    @lru_cache(maxsize=1)
    def constraints(key: bytes) -> dict[str, tuple[Floats, Floats]]:
        """The values and slopes of both kinds of constraint, from one batch."""
        y = np.frombuffer(key)
        batch = candidates(y[:-1] + probes)
        misses = model.misses(batch)
        shares, excess = misses[:, bounded] / bounds[bounded], y[-1] - sizes(misses) / unit
        rest = [1 - SLACK - shares, 1 - SLACK + shares, model.margins(batch, room) - SLACK]
        tables = {"ineq": np.concatenate([excess, *rest], axis=-1), "eq": misses[:, pinned]}
        broken = np.concatenate([-part[0] for part in rest] + [5 * np.abs(misses[0, pinned])])
        if broken.max() < SLACK / 2:
            allowed.append((y[-1] - excess[0].min(), batch[0]))
        result = {}
        for kind, table in tables.items():
            table = np.nan_to_num(table, nan=-1e3, posinf=1e3, neginf=-1e3)
            slopes = np.zeros((table.shape[1], count + 1))
            slopes[:, :-1] = (table[1 : count + 1] - table[count + 1 :]).T / (20 * _STEP)
            result[kind] = table[0].copy(), slopes
        result["ineq"][1][: excess.shape[1], -1] = 1.0
        return result

    def constraint(kind: str) -> dict[str, Any]:
        return {
            "type": kind,
            "fun": lambda y: constraints(y.tobytes())[kind][0],
            "jac": lambda y: constraints(y.tobytes())[kind][1],
        }

    last, reach = np.eye(count + 1)[-1], 0.15 * float(extent(start.joints))
    # As constraints, since SLSQP oversteps bounds by rounding and then warns of it.
    walls = np.concatenate([np.eye(count, count + 1), -np.eye(count, count + 1), -last[None]])
    offsets = np.append(np.full(2 * count, reach), 3.0)
    trust = {"type": "ineq", "fun": lambda y: walls @ y + offsets, "jac": lambda y: walls}
    result = minimize(
        lambda y: (y[-1], last.copy()),
        last.copy(),
        jac=True,
        method="SLSQP",
        constraints=[trust, constraint("ineq"), *([constraint("eq")] if pinned.any() else [])],
        options={"maxiter": 40, "ftol": 1e-7},
    )
    if allowed and not result.success:
        return min(allowed, key=lambda pair: pair[0])[1], False
    return candidates(result.x[None, :-1])[0], result.success and np.abs(
        result.x[:-1]
    ).max() < 0.99 * reach
