"""A link of constant length between two bodies whose poses are known, in the plane or in space.

With the link's ends at u in the *base* and v in the *guided* body, half its squared length is,
apart from terms that never change,

    t.t / 2 + t.(q - p) - p.q,    where p = Ra u, q = Rb v, and t joins the bodies' origins.

Its equality at each pose and the first is bilinear in (1, u) and (1, v). Four such equations in
the plane have six roots, two of them the circular points at infinity; six in space have twenty.
The base is the ground for Burmester's problem and the S-S dyad, and a crank for a triad.
"""

from functools import cache
from itertools import product
from math import comb

import numpy as np

from .._arrays import Complexes, Floats
from ._system import EPSILON, Linearization, Numbers, System, less_first, rounding
from ._template import Template


class Dyad(System):
    """The unknowns are u and v: each end from its body's origin, at the first pose.

    Parameters
    ----------
    origins, rotations : (k, d), (k, d, d)
        The guided body's origin, and its rotation from the first pose. A shift alters these.
    base_origin : (d,)
    base_rotations : (k, d, d), optional
        How the base turns about its origin. By default it stands still.
    unit : float, optional
        By default, the farthest that the two origins are apart.
    """

    def __init__(
        self,
        origins: Floats,
        rotations: Floats,
        base_origin: Floats,
        base_rotations: Floats | None = None,
        unit: float | None = None,
    ) -> None:
        self.target_count, self.moves = origins.shape
        self.turns = comb(self.moves, 2)
        self.columns = 2 * self.moves
        self.count = {2: 4, 3: 20}[self.moves]
        self.weights = np.ones(self.columns)
        self.unit = unit or float(np.hypot.reduce(origins - base_origin, axis=1).max()) or 1.0
        self.noise = rounding(origins, self.unit)
        self._ends = np.concatenate([base_origin, origins[0]])
        self._offsets = (origins - base_origin) / self.unit
        self._rotations = rotations
        still = np.broadcast_to(np.eye(self.moves), rotations.shape)
        self._base_rotations = still if base_rotations is None else base_rotations

    def split(self, shifts: Numbers) -> tuple[Numbers, Numbers]:
        """Shifts (..., p) as each target's moves (..., k, d) and turns (..., k, 1 or 3)."""
        rows = shifts.reshape(*shifts.shape[:-1], self.target_count, self.moves + self.turns)
        return rows[..., : self.moves], rows[..., self.moves :]

    def estimates(self, shift: Floats | None, attempt: int) -> Complexes:
        forms = self._bilinear_forms(shift)
        u_frame, v_frame = _frames(forms, attempt)
        coefficients = (u_frame.T @ forms @ v_frame).reshape(len(forms), -1)
        roots = _template(self.moves).roots(coefficients)
        u, v = roots[:, : self.moves], roots[:, self.moves :]
        roots = np.hstack([u_frame[1:, 0] + u * u_frame[1, 1], v_frame[1:, 0] + v * v_frame[1, 1]])
        return roots[self.size(roots) < 1e11]

    def linearize(
        self, unknowns: Numbers, shifts: Numbers | None = None, *, sensitive: bool = False
    ) -> Linearization:
        t, rotations = self.poses(shifts)
        u, v = unknowns[:, : self.moves], unknowns[:, self.moves :]
        p = apply(self._base_rotations, u[:, np.newaxis])
        q = apply(rotations, v[:, np.newaxis])
        reach = t - p
        squares = (t * (t / 2 - p) + q * reach).sum(axis=2)
        by_u = apply(self._base_rotations.swapaxes(-1, -2), -t - q)
        by_v = apply(rotations.swapaxes(-1, -2), reach)
        rates = np.concatenate([by_u, by_v], axis=2)
        sensitivity = np.empty(0)
        if sensitive and shifts is not None:
            by_turn = _turn_rates(self.split(shifts)[1], q, reach)
            sensitivity = less_first(np.concatenate([reach + q, by_turn], axis=2))
        return Linearization(
            squares[:, 1:] - squares[:, :1], rates[:, 1:] - rates[:, :1], sensitivity
        )

    def magnitude(self, unknowns: Numbers) -> Floats:
        ends = np.abs(unknowns).reshape(-1, 2, self.moves).sum(axis=2)
        return (1 + ends).prod(axis=1, keepdims=True)

    def values(self, unknowns: Numbers, shift: Floats | None = None) -> Numbers:
        if shift is not None:
            moves, turns = self.split(shift)
            moving = moves[0] + apply(turn_matrices(turns[0]), unknowns[:, self.moves :])
            unknowns = np.hstack([unknowns[:, : self.moves], moving])
        return self._ends + self.unit * unknowns

    def unknowns(self, values: Floats) -> Floats:
        """The inverse of `values`, with no shift."""
        return (values - self._ends) / self.unit

    def poses(self, shifts: Numbers | None) -> tuple[Numbers, Numbers]:
        """The guided origin from the base's, in units, and the rotations, after `shifts`."""
        if shifts is None:
            return self._offsets, self._rotations
        moves, turns = self.split(shifts)
        return self._offsets + moves, turn_matrices(turns) @ self._rotations

    def _bilinear_forms(self, shift: Floats | None) -> Floats:
        """The matrices M, shape (k - 1, d + 1, d + 1), of the equations ``(1, u) M (1, v) = 0``."""
        t, rotations = self.poses(shift)
        back = self._base_rotations.swapaxes(1, 2)
        forms = np.empty((len(t), self.moves + 1, self.moves + 1))
        forms[:, 0, 0] = (t * t).sum(axis=1) / 2
        forms[:, 0, 1:] = apply(rotations.swapaxes(1, 2), t)
        forms[:, 1:, 0] = -apply(back, t)
        forms[:, 1:, 1:] = -back @ rotations
        return forms[1:] - forms[0]


def turn_matrices(turns: Numbers) -> Numbers:
    """The rotations (..., d, d) for turns (..., 1) in the plane or (..., 3) in space.

    In space this is Cayley's formula. It is rational, and turns about the vector by a little less
    than its length, so a bound on each entry bounds the turn about each axis.
    """
    if turns.shape[-1] == 1:
        cos, sin = np.cos(turns), np.sin(turns)
        return np.concatenate([cos, -sin, sin, cos], axis=-1).reshape(*turns.shape[:-1], 2, 2)
    skew = (turns @ _SKEW).reshape(*turns.shape[:-1], 3, 3)
    scale = 1 + (turns * turns).sum(axis=-1) / 4
    return np.eye(3) + (skew + skew @ skew / 2) / scale[..., np.newaxis, np.newaxis]


_SKEW = np.cross(np.eye(3), np.eye(3)[:, np.newaxis]).reshape(3, 9).astype(float)
"""Takes a vector to the flattened matrix of its cross product."""


def _turn_rates(turns: Numbers, arm: Numbers, force: Numbers) -> Numbers:
    """The derivative of ``arm . force`` by the turns that rotate `arm`."""
    if turns.shape[-1] == 1:
        return arm[..., :1] * force[..., 1:] - arm[..., 1:] * force[..., :1]
    moment = cross_product(arm, force)
    return (moment + cross_product(moment, turns) / 2) / (
        1 + (turns * turns).sum(-1, keepdims=True) / 4
    )


def cross_product(a: Numbers, b: Numbers) -> Numbers:
    """Like `numpy.cross`, which takes several times as long on small arrays."""
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return a[..., ahead] * b[..., behind] - a[..., behind] * b[..., ahead]


def apply(matrices: Numbers, vectors: Numbers) -> Numbers:
    """Each matrix times its vector, broadcasting."""
    return np.einsum("...ij,...j->...i", matrices, vectors)


def _frames(forms: Floats, attempt: int) -> tuple[Floats, Floats]:
    """Homogeneous frames for u and v, in which the terms of each degree are of like size.

    They are centered where the linear terms are least. That is near the poles of the motion, as
    the roots are, however small the rotations and wherever the body's origin was drawn.
    """
    size = forms.shape[1]
    frames = np.array([np.eye(size), np.eye(size)])
    for frame, each in zip(frames, (forms.swapaxes(1, 2), forms)):
        rows = each[:, 1:].reshape(-1, size)
        normal = rows.T @ rows + 1e-12 * np.eye(size)
        frame[1:, 0] = -np.linalg.solve(normal[1:, 1:], normal[1:, 0])
    centered = frames[0].T @ forms @ frames[1]
    linear = np.linalg.norm(centered[:, 0, 1:]) + np.linalg.norm(centered[:, 1:, 0])
    scale = (linear + EPSILON) / (np.linalg.norm(centered[:, 1:, 1:]) + EPSILON)
    frames[:, 1:, 1:] *= scale * (1, 5, 0.2)[attempt]
    return frames[0], frames[1]


@cache
def _template(dimension: int) -> Template:
    linear = [tuple(row) for row in np.eye(dimension + 1, dtype=int)[:, 1:].tolist()]
    powers = [p for p in product(range(dimension + 1), repeat=dimension) if sum(p) <= dimension]
    return Template(
        [u + v for u in linear for v in linear],
        [power + linear[0] for power in powers],
        count=comb(2 * dimension, dimension),
        shifted=range(dimension),
    )
