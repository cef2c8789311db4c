"""Roots that are followed, many at once, while their targets move within the tolerance box."""

from dataclasses import dataclass, fields

import numpy as np

from .._arrays import Bools, Floats, Ints
from ._newton import solve_each
from ._system import Numbers, System


@dataclass
class Walks:
    """The state of n walks.

    Attributes
    ----------
    roots : (n, m)
    place : (n, p)
        The shift of the targets over its bounds, so that the box runs from -1 to 1.
    rates : (n, m, p)
        The derivative of `roots` by `place`.
    """

    roots: Numbers
    place: Floats
    rates: Numbers

    def take(self, rows: Ints | Bools) -> "Walks":
        """A copy of some of the walks."""
        return Walks(self.roots[rows], self.place[rows], self.rates[rows])

    def put(self, rows: Ints | Bools, walks: "Walks") -> None:
        """Replace some of the walks."""
        for field in fields(self):
            getattr(self, field.name)[rows] = getattr(walks, field.name)

    def change(self, step: Floats) -> Numbers:
        """What a `step` (n, p) in the box does to the roots, to first order."""
        return (self.rates @ step[..., np.newaxis])[..., 0]

    def within_box(self, step: Floats) -> Floats:
        """The `step`, cut off at the walls of the box."""
        return np.clip(self.place + step, -1, 1) - self.place

    def free(self, direction: Floats) -> Bools:
        """Which entries of `direction` (n, p) do not push against a wall."""
        return self.place * np.sign(direction) < 1 - 1e-3


@dataclass(frozen=True)
class Box:
    """A system, and the `bounds` (p,) on the shift of its targets."""

    system: System
    bounds: Floats

    def settle(self, guesses: Numbers, place: Floats, steps: int = 2) -> tuple[Walks, Floats]:
        """Correct `guesses` by Newton's method. Also returns the last step's size, shape (n,)."""
        roots, shifts = guesses, place * self.bounds
        for _ in range(steps - 1):
            value, jacobian, _ = self.system.linearize(roots, shifts)
            roots = roots - solve_each(jacobian, value[..., np.newaxis])[..., 0]
        value, jacobian, sensitivity = self.system.linearize(roots, shifts, sensitive=True)
        solved = solve_each(jacobian, np.concatenate([value[..., np.newaxis], sensitivity], axis=2))
        walks = Walks(roots - solved[..., 0], place, solved[..., 1:] * -self.bounds)
        return walks, self.length(solved[..., 0])

    def advance(self, walks: Walks, step: Floats) -> tuple[Walks, Bools]:
        """The walks after `step`, and which of them surely still follow the same root."""
        change = walks.change(step)
        guesses = walks.roots + change
        ahead, last = self.settle(guesses, walks.place + step)
        correction = self.length(ahead.roots - guesses)
        return ahead, (correction < 0.6 * self.length(change)) & (last < 0.2 * correction + 1e-9)

    def length(self, vectors: Numbers) -> Floats:
        """The weighted length of each row of unknowns."""
        return np.sqrt(np.abs(vectors) ** 2 @ self.system.weights**2)
