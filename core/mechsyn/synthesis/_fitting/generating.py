"""The problem of making a four-bar's rocker follow a function of its crank's angle."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..._arrays import Complexes, Floats, Ints
from .descent import Linear, Trials, penalty
from .four_bars import four_bar_shape, rocker_angles
from .space import COEFFICIENTS, FIRST, SHAPE, SWEEP, Space, differences, nudged

_COLUMNS = [FIRST, *range(SHAPE.start, SHAPE.start + 3)]
_MINIMAX_PAIRS, _EXCHANGES = 64, 4
_INSIDE = 1e-6  # by which the logarithm of the link ratio aims inside its limit


@dataclass(frozen=True)
class Generating:
    """Rotations to follow, and the `Space` of four-bars that try to.

    Attributes
    ----------
    inputs, outputs : ndarray, shape (n,)
        The rotations of crank and rocker from the drawn position. The inputs are monotonic, and
        FIRST is the crank's angle at the first of them.
    ground : complex
        The rocker's pivot, one unit from the crank's at the origin.
    link_ratio : float
        The most that the longest link may be of the shortest.
    """

    inputs: Floats
    outputs: Floats
    space: Space
    ground: complex
    link_ratio: float

    stiffness = np.ones(len(_COLUMNS))

    def thinned(self, count: int) -> "Generating":
        """The problem of up to `count` of the pairs, the two ends among them."""
        return self._of(np.unique(np.linspace(0, len(self.inputs) - 1, count).round().astype(int)))

    def weighted(self, weight: float) -> "Generating":
        """The same problem with another weight on the penalties."""
        return replace(self, space=replace(self.space, weight=weight))

    def drawn_as(self, joints: Complexes, at: float = 0.0) -> Floats:
        """The linkages that have these joints, (b, 4) or (4,), at the input `at`."""
        x = np.zeros((joints.size // 4, SHAPE.start + 4))
        for row, drawn in zip(x, joints.reshape(-1, 4)):
            row[SHAPE], row[FIRST] = four_bar_shape(drawn)
        x[:, FIRST] += self.inputs[0] - at
        return x

    def trials(self, x: Floats) -> Trials:
        """The nearest linkages that keep the transmission limit, with their cost."""
        x = x.copy()
        x[:, SWEEP] = self.inputs[-1] - self.inputs[0]
        x = self._placed(self.space.restored(x))
        cost = (self._errors(x) ** 2).mean(axis=-1) + penalty(self._margins(x[:, None])[:, 0])
        return Trials(x, np.empty((len(x), 0)), cost)

    def linearize(self, trials: Trials) -> Linear:
        rows = self._placed(nudged(trials.x, _COLUMNS))
        errors, margins = self._errors(rows)[..., None], self._margins(rows)
        tangents = np.zeros_like(errors[:, 0])
        return Linear(
            errors[:, 0], differences(errors), tangents, margins[:, 0], differences(margins)
        )

    def moved(self, trials: Trials, step: Floats, turns: Floats) -> Trials:
        x = trials.x.copy()
        x[:, _COLUMNS] += step / np.maximum(np.abs(step).max(axis=1, keepdims=True), 1)
        return self.trials(x)

    def minimax(self, x: Floats) -> Floats:
        """The linkage near `x` with the least largest error.

        It is found for some of the pairs; those where the error then peaks join them, and so on.
        """
        rows = np.unique(np.linspace(0, len(self.inputs) - 1, _MINIMAX_PAIRS).round().astype(int))
        for _ in range(_EXCHANGES):
            x = self._of(rows).weighted(1.0)._least_largest(x)
            errors = np.abs(self._errors(x))
            over = np.flatnonzero(errors > 1.0001 * errors[rows].max())
            if not len(over):
                break
            stretches = np.split(over, 1 + np.flatnonzero(np.diff(over) > 1))
            peaks = np.array([stretch[errors[stretch].argmax()] for stretch in stretches])
            rows = np.union1d(rows, peaks[np.argsort(-errors[peaks])[:_MINIMAX_PAIRS]])
        return x

    def _least_largest(self, x: Floats) -> Floats:
        """Minimize a bound t that no error exceeds, with SLSQP."""
        from scipy.optimize import minimize

        unit = max(float(np.abs(self._errors(x)).max()), 1e-9)

        def at(y: Floats) -> Floats:
            moved = x[None].copy()
            moved[:, _COLUMNS] += y[:-1]
            return moved

        @lru_cache(maxsize=1)
        def slack(key: bytes) -> tuple[Floats, Floats]:
            y = np.frombuffer(key)
            rows = self._placed(nudged(at(y), _COLUMNS))
            shares = self._errors(rows) / unit
            table = np.concatenate([y[-1] - shares, y[-1] + shares, self._margins(rows)], axis=-1)
            by_bound = np.arange(table.shape[-1]) < 2 * len(self.inputs)
            return table[0, 0].copy(), np.column_stack([differences(table)[0].T, by_bound])

        bound = np.eye(len(_COLUMNS) + 1)[-1]
        result = minimize(
            lambda y: (y[-1], bound.copy()),
            bound.copy(),
            jac=True,
            method="SLSQP",
            constraints={
                "type": "ineq",
                "fun": lambda y: slack(y.tobytes())[0],
                "jac": lambda y: slack(y.tobytes())[1],
            },
            options={"maxiter": 60, "ftol": 1e-6},
        )
        # SLSQP can end astray, and the start can be a little outside the limits.
        both = self.trials(np.concatenate([at(result.x), x[None]])).x
        outside = self._margins(both[:, None]).min(axis=(1, 2)) < -_INSIDE
        return both[np.lexsort([np.abs(self._errors(both)).max(axis=-1), outside])[0]]

    def _of(self, rows: Ints) -> "Generating":
        return replace(self, inputs=self.inputs[rows], outputs=self.outputs[rows])

    def _placed(self, x: Floats) -> Floats:
        """The linkages with the coefficients that stand them on the two pivots."""
        crank = self.ground * np.exp(-x[..., SHAPE.start])
        x[..., COEFFICIENTS] = 0
        x[..., COEFFICIENTS.start + 2], x[..., COEFFICIENTS.start + 3] = crank.real, crank.imag
        return x

    def _errors(self, x: Floats) -> Floats:
        angles = x[..., FIRST, None] + np.append(0, self.inputs) - self.inputs[0]
        reached = rocker_angles(x[..., SHAPE], angles)
        return reached[..., 1:] - reached[..., :1] - self.outputs

    def _margins(self, x: Floats) -> Floats:
        logarithms = np.concatenate([0 * x[..., :1], x[..., _COLUMNS[1:]]], axis=-1)
        one, other = np.nonzero(~np.eye(4, dtype=bool))
        evenness = (
            np.log(self.link_ratio) - 2 * _INSIDE - logarithms[..., one] + logarithms[..., other]
        )
        return np.concatenate([self.space.margins(x), self.space.weight * evenness], axis=-1)
