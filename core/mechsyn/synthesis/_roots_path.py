"""The equations of a four-bar whose coupler passes five points, both fixed pivots being given.

Let x be a moving pivot seen from the tracing point, and d the tracing point seen from the fixed
pivot, e at the first point. The crank keeps its length while the coupler turns by an angle a if

    (d.d - e.e) / 2 + d.R(a) x - e.x = 0.

Roots are polished and followed in these eight equations, with the four angles as unknowns. They
are found without the angles. In isotropic coordinates (x as a complex number, x' as its conjugate)
the two cranks' equations are linear in g = exp(i a) and 1 / g. Cramer's rule gives g = U / W and
1 / g = V / W, so U V - W^2 = 0: four quartics with 36 roots (Morgan and Wampler).
"""

from functools import cache
from itertools import product

import numpy as np

from .._arrays import Complexes, Floats, to_complex
from ..roots._system import Linearization, Numbers, System, less_first, rounding
from ..roots._template import Monomial, Template

_EQUATIONS = np.arange(8)


class PathSystem(System):
    """The unknowns are A and B from the first point, then the coupler's four rotations.

    A shift ends with a move of the second pivot, since pivots close together are special too.
    """

    count, columns = 36, 4
    target_count, moves, turns = 5, 2, 0
    spare = 2
    weights = np.repeat([1.0, 3.0], 4)

    def __init__(self, points: Floats, pivots: Floats) -> None:
        arms = points - pivots[:, np.newaxis]
        self.unit = float(np.hypot.reduce(arms.ravel()) / np.sqrt(10))
        self.noise = rounding(points, self.unit)
        self._points = points
        self._arms = arms / self.unit

    def estimates(self, shift: Floats | None, attempt: int) -> Complexes:
        # Each attempt starts from another point, and takes the cranks in the other order.
        first, order = 2 * attempt % 5, (-1) ** attempt
        arms = np.roll(to_complex(self._shifted_arms(shift)), -first, axis=1)[::order]
        d, e = arms[:, 1:], arms[:, :1]

        # Each crank's equation is a g + b / g + c = 0, with a, b and c linear in (1, x, x').
        a, b, c = np.zeros((3, 2, 4, 3), complex)
        a[..., 1], b[..., 2] = d.conj(), d
        c[..., 0], c[..., 1], c[..., 2] = ((d - e) * (d + e).conj()).real, -e.conj(), -e
        u, v, w = _minor(b, c), _minor(c, a), _minor(a, b)
        quartics = _outer(u, v) - _outer(w, w)
        template, collect = _template()
        roots = template.roots(quartics @ collect)

        ends = np.insert(roots.reshape(-1, 2, 2), 0, 1, axis=2)
        monomials = _outer(ends[:, 0], ends[:, 1])
        turns = np.insert((monomials @ u.T) / (monomials @ w.T), 0, 1, axis=1)
        turns = np.roll(turns, first, axis=1)
        plain = roots[:, 0::2][:, ::order] * turns[:, :1]
        conjugate = roots[:, 1::2][:, ::order] / turns[:, :1]
        places = np.stack([plain + conjugate, -1j * (plain - conjugate)], axis=2)
        return np.hstack([places.reshape(-1, 4) / 2, -1j * np.log(turns[:, 1:] / turns[:, :1])])

    def linearize(
        self, unknowns: Numbers, shifts: Numbers | None = None, *, sensitive: bool = False
    ) -> Linearization:
        # The axes are root, crank and point.
        n = len(unknowns)
        arms = self._shifted_arms(shifts)
        dx, dy, ex, ey = arms[..., 1:, 0], arms[..., 1:, 1], arms[..., :1, 0], arms[..., :1, 1]
        x, y = unknowns[:, 0:4:2, np.newaxis], unknowns[:, 1:4:2, np.newaxis]
        cos, sin = np.cos(unknowns[:, np.newaxis, 4:]), np.sin(unknowns[:, np.newaxis, 4:])
        back_x, back_y = cos * dx + sin * dy, cos * dy - sin * dx
        by_x, by_y = back_x - ex, back_y - ey
        value = ((dx - ex) * (dx + ex) + (dy - ey) * (dy + ey)) / 2 + by_x * x + by_y * y

        jacobian = np.zeros((n, 8, 8), value.dtype)
        jacobian[:, _EQUATIONS, _EQUATIONS // 4 * 2] = by_x.reshape(n, 8)
        jacobian[:, _EQUATIONS, _EQUATIONS // 4 * 2 + 1] = by_y.reshape(n, 8)
        jacobian[:, _EQUATIONS, _EQUATIONS % 4 + 4] = (back_y * x - back_x * y).reshape(n, 8)
        sensitivity = np.empty(0)
        if sensitive:
            cranks = np.empty((n, 2, 5, 2), value.dtype)
            cranks[..., :1, 0], cranks[..., 1:, 0] = ex + x, dx + cos * x - sin * y
            cranks[..., :1, 1], cranks[..., 1:, 1] = ey + y, dy + sin * x + cos * y
            sensitivity = np.zeros((n, 8, 12), value.dtype)
            sensitivity[..., :10] = less_first(cranks.reshape(2 * n, 5, 2)).reshape(n, 8, 10)
            sensitivity[:, 4:, 10:] = cranks[:, 1, :1] - cranks[:, 1, 1:]
        return Linearization(value.reshape(n, 8), jacobian, sensitivity)

    def magnitude(self, unknowns: Numbers) -> Floats:
        arms = np.abs(unknowns[:, :4]).reshape(-1, 2, 1, 2).sum(axis=3)
        growth = np.exp(np.abs(unknowns[:, np.newaxis, 4:].imag))
        return (1 + arms * (1 + growth)).reshape(-1, 8)

    def values(self, unknowns: Numbers, shift: Floats | None = None) -> Numbers:
        first = self._points[0] if shift is None else self.targets(shift)[0]
        return np.tile(first, 2) + self.unit * unknowns[:, :4]

    def targets(self, shift: Floats) -> Floats:
        return self._points + self.unit * shift[:10].reshape(5, 2)

    def _shifted_arms(self, shifts: Numbers | None) -> Numbers:
        """Each point from each pivot, shape (..., 2, 5, 2)."""
        if shifts is None:
            return self._arms
        moves = shifts.reshape(*shifts.shape[:-1], 1, 6, 2)
        arms = self._arms + moves[..., :5, :]
        arms[..., 1:, :, :] -= moves[..., 5:, :]
        return arms


def _outer(first: Complexes, second: Complexes) -> Complexes:
    """The flattened outer product of each pair of rows."""
    products = first[:, :, np.newaxis] * second[:, np.newaxis]
    return products.reshape(len(first), first.shape[1] * second.shape[1])


def _minor(left: Complexes, right: Complexes) -> Complexes:
    """The determinant of two columns of the cranks' equations, as a bilinear form (4, 9)."""
    return _outer(left[0], right[1]) - _outer(right[0], left[1])


def _monomials(least: int, x_degree: int, y_degree: int) -> list[Monomial]:
    """Exponents of x, x', y, y', with at least `least` plain and as many conjugate factors."""
    return [
        (i, j, k, m)
        for i, j, k, m in product(range(x_degree + 1), repeat=4)
        if i + k >= least and j + m >= least and i + j <= x_degree and k + m <= y_degree
    ]


@cache
def _template() -> tuple[Template, Floats]:
    """The template, and the matrix that collects a product of two bilinear forms by its terms."""
    terms = _monomials(1, 2, 2)
    linear = [(0, 0), (1, 0), (0, 1)]
    bilinear = np.array([x + y for x in linear for y in linear])
    products = (bilinear[:, np.newaxis] + bilinear).reshape(-1, 1, 4)
    collect = (products == np.array(terms)).all(axis=2).astype(float)
    multipliers = _monomials(2, 4, 2)
    return Template(terms, multipliers, count=36, shifted=(2, 3), conjugates=(1, 0, 3, 2)), collect
