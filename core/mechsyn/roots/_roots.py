"""The answer to a precision-point problem: all its roots, and what is known about them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Bools, Complexes, Floats, frozen
from ..errors import Progress
from ._realify import Realified, realify
from ._solve import are_real, family_members, isolated_roots
from ._system import System
from ._tolerances import shift_bounds


class Roots(Sequence[Complexes]):
    """Each finite isolated root of a problem, once. As a sequence, the rows of `values`.

    Real roots come first. Conjugate pairs follow, side by side. Within each kind, the roots
    nearest the task come first.
    """

    def __init__(self, system: System) -> None:
        with np.errstate(all="ignore"):
            unknowns, _, residual = isolated_roots(system)
        real = are_real(system, unknowns)
        order = np.lexsort((system.size(unknowns), ~real))
        rows = np.repeat(order, np.where(real[order], 1, 2))
        values = system.values(unknowns[rows])
        second = slice(int(real.sum()) + 1, None, 2)
        values[second] = values[second].conj()

        self._system = system
        self._pairs = unknowns[order[~real[order]]]
        self._values = frozen(values)
        self._is_real = frozen(real[rows])
        self._residual = frozen(residual[rows])

    @property
    def values(self) -> Complexes:
        """World coordinates at the first target, shape (n, columns)."""
        return self._values

    @property
    def is_real(self) -> Bools:
        """Which rows have no imaginary part, shape (n,)."""
        return self._is_real

    @property
    def residual(self) -> Floats:
        """The worst equation of each root, relative to the size of its terms, shape (n,)."""
        return self._residual

    @property
    def complete(self) -> bool:
        """Whether there are as many roots as the problem can have, so that none can be missing.

        False for special targets, which lose roots to infinity, to each other or to a family.
        """
        return len(self) == self._system.count

    @cached_property
    def family(self) -> Floats:
        """Samples of the real solutions that are not isolated, shape (n, columns); mostly none."""
        if self.complete:
            return frozen(np.empty((0, self._system.columns)))
        with np.errstate(all="ignore"):
            return frozen(self._system.values(family_members(self._system)))

    @property
    def note(self) -> str:
        """Why the roots are not `complete`, in a designer's words. Empty if they are."""
        if self.complete:
            return ""
        count = f"{len(self)} isolated roots where there are usually {self._system.count}"
        if len(self.family):
            return (
                f"These targets are special: a whole family of mechanisms passes through them, "
                f"and there are {count}."
            )
        return (
            f"These targets are special (parallel, in line or symmetric, for example): there are "
            f"{count}. The others coincide, lie at infinity or form a family that is not real."
        )

    def realify(
        self,
        position_tolerance: ArrayLike = 0.0,
        angle_tolerance: ArrayLike = 0.0,
        *,
        progress: Progress | None = None,
    ) -> tuple[Realified, ...]:
        """Make complex roots real by altering the targets (Lee, Shim and Lee).

        Parameters
        ----------
        position_tolerance : float or (targets,)
            How far a target may move along each world axis. Zero pins it.
        angle_tolerance : float or (targets,)
            How far a pose may turn about each world axis, in radians. Points do not turn.
        progress : callable, optional
            Called as ``progress(fraction, None)``; it may raise `Canceled`.

        Returns
        -------
        tuple of Realified
            One for each conjugate pair that could be made real, each with targets of its own.
        """
        bounds = shift_bounds(self._system, position_tolerance, angle_tolerance)
        with np.errstate(all="ignore"):
            return realify(self._system, self._pairs, bounds, progress)

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index]

    def __repr__(self) -> str:
        return f"<Roots: {len(self)} of {self._system.count}, {self._is_real.sum()} real>"
