"""All the roots of a polynomial system from one eigenproblem.

Multiply each equation by a fixed set of monomials, and write the products as the rows of a matrix
with a column for each monomial. The monomials, evaluated at a root, form a null vector of that
(Macaulay) matrix. With enough multipliers these vectors span the null space. Multiplying by a
variable maps some monomials onto others, which within the null space is a small matrix whose
eigenvectors are the roots' own vectors.

In isotropic coordinates the variables come in conjugate pairs. Taking the real and imaginary
parts of the monomials as the basis then keeps every matrix real, which is three times as fast
and gives exact conjugate pairs.
"""

from collections.abc import Sequence

import numpy as np

from .._arrays import Complexes, Floats

Monomial = tuple[int, ...]
"""The exponent of each variable."""


class Template:
    """Everything in the method that does not depend on the coefficients.

    Parameters
    ----------
    terms : sequence of Monomial
        The monomials of each equation. There are as many equations as variables.
    multipliers : sequence of Monomial
    count : int
        The dimension of the null space: the number of roots, those at infinity included.
    shifted : sequence of int
        The variables whose multiplication tells the roots apart.
    conjugates : sequence of int, optional
        For each variable, the one that is its conjugate at a real root. By default, itself.
    """

    def __init__(
        self,
        terms: Sequence[Monomial],
        multipliers: Sequence[Monomial],
        *,
        count: int,
        shifted: Sequence[int],
        conjugates: Sequence[int] | None = None,
    ) -> None:
        variables = len(terms[0])
        conjugates = conjugates or range(variables)
        steps = [tuple(row) for row in np.eye(variables, dtype=int).tolist()]
        columns = sorted({_times(term, factor) for term in terms for factor in multipliers})
        index = {monomial: i for i, monomial in enumerate(columns)}
        self._to_monomials = _real_basis(columns, conjugates).conj().T

        def multiplication(monomials: Sequence[Monomial], factor: Monomial) -> Complexes:
            picked = self._to_monomials[[index[_times(each, factor)] for each in monomials]]
            return _real_basis(monomials, conjugates) @ picked

        term_basis = _real_basis(terms, conjugates)
        products = np.array([multiplication(multipliers, term).ravel() for term in terms])
        self._to_real_terms = term_basis.conj().T
        self._products = np.ascontiguousarray((term_basis @ products).real)

        random = np.random.default_rng(0)
        rank, rows = len(columns) - count, variables * len(multipliers)
        self._mix = _orthonormal(random, rank, rows) if rows > rank else None
        self._border = _orthonormal(random, count, len(columns))
        self._unit = np.eye(len(columns))[:, rank:]

        base = [m for m in columns if all(_times(m, steps[v]) in index for v in shifted)]
        factors = [(0,) * variables, *(steps[v] for v in shifted)]
        shifts = np.array([multiplication(base, factor) for factor in factors])
        forms = random.normal(size=(2, len(factors))) + 1j * random.normal(size=(2, len(factors)))
        self._pencil = np.ascontiguousarray(np.tensordot(forms, shifts, 1).real)

        self._ratios = [
            np.array([(index[m], index[_times(m, s)]) for m in columns if _times(m, s) in index]).T
            for s in steps
        ]

    def roots(self, coefficients: Floats | Complexes) -> Complexes:
        """Estimate one root of each conjugate pair, and every real root.

        `coefficients` has a row for each equation and a column for each term. The result has a
        column for each variable. Where the system is special, rows are wrong, NaN or missing.
        """
        try:
            # Targets close together give nearly equal equations: orthonormal ones serve better.
            equations = np.linalg.qr((coefficients @ self._to_real_terms).real.T)[0].T
            matrix = (equations @ self._products).reshape(-1, len(self._unit))
            if self._mix is not None:
                matrix = self._mix @ matrix
            null = np.linalg.solve(np.concatenate([matrix, self._border]), self._unit)
            below, above = self._pencil @ null
            q, r = np.linalg.qr(below)
            eigenvalues, vectors = np.linalg.eig(np.linalg.solve(r, q.T @ above))
        except np.linalg.LinAlgError:
            return np.empty((0, len(self._ratios)), complex)
        monomials = self._to_monomials @ (null @ vectors[:, eigenvalues.imag >= 0])
        conjugate = monomials.conj()
        square = (conjugate * monomials).real
        ratios = [
            (conjugate[low] * monomials[high]).sum(axis=0) / square[low].sum(axis=0)
            for low, high in self._ratios
        ]
        return np.stack(ratios, axis=1)


def _times(first: Monomial, second: Monomial) -> Monomial:
    return tuple(a + b for a, b in zip(first, second))


def _orthonormal(random: np.random.Generator, rows: int, columns: int) -> Floats:
    return np.ascontiguousarray(np.linalg.qr(random.normal(size=(columns, rows)))[0].T)


def _real_basis(monomials: Sequence[Monomial], conjugates: Sequence[int]) -> Complexes:
    """The unitary matrix that takes `monomials` to their real and imaginary parts."""
    index = {monomial: i for i, monomial in enumerate(monomials)}
    basis = np.eye(len(monomials), dtype=complex)
    for i, monomial in enumerate(monomials):
        j = index[tuple(monomial[v] for v in conjugates)]
        if i < j:
            basis[np.ix_([i, j], [i, j])] = np.array([[1, 1], [-1j, 1j]]) / np.sqrt(2)
    return basis
