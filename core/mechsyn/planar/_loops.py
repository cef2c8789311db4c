"""The equations that hold a set of links together, for what no closed form solves.

Each link has three coordinates: the shift of its first base joint along x and y, in units of the
linkage's size, and its rotation. A pin gives two equations, a slider or a coupling one. The same
Jacobian counts the freedoms, drives Newton's method and, transposed, balances the forces.

Every point's shift is linear in the complex *terms*: each link's shift and its turn less one,
then the shifts of the joints that are already placed. So the equations are a few fixed matrices.
A *jet* is the list of a quantity and as many of its derivatives as are wanted.
"""

import contextlib
import math
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from .._arrays import Complexes, Floats, cross
from ._skeleton import Points, Skeleton

Pin = tuple[str, dict[str | None, float]]
"""A joint, and weights that add its copies up to zero. None is the copy that is already placed."""


class Loops:
    """The equations among `links` and the joints already `placed`.

    Rows come in the order: `pins` (x, then y, of each), `sliders`, `couplings`.
    """

    def __init__(self, skeleton: Skeleton, links: Sequence[str], placed: Collection[str]) -> None:
        self.skeleton, self.links, self.placed = skeleton, tuple(links), sorted(placed)
        self.holders = {
            joint: held
            for joint in skeleton.drawn
            if (held := [link for link in links if joint in skeleton.points[link]])
        }
        self.pins = [pin for joint in self.holders for pin in self._pins(joint)]
        self.sliders = [name for name in skeleton.sliders if self._involves(name)]
        self.couplings = [
            name
            for name, coupling in skeleton.couplings.items()
            if coupling.first in links and coupling.second in links
        ]
        self.outputs = tuple(joint for joint in self.holders if joint not in placed)
        self._tabulate()

    @property
    def surplus(self) -> int:
        """How many more equations there are than coordinates."""
        return 2 * len(self.pins) + len(self.sliders) + len(self.couplings) - 3 * len(self.links)

    def row_links(self) -> list[set[str | None]]:
        """The links that each row concerns."""
        sliders = [self.skeleton.sliders[name] for name in self.sliders]
        couplings = [self.skeleton.couplings[name] for name in self.couplings]
        return [
            *(set(weights) for _, weights in self.pins for _ in "xy"),
            *({slider.guide, *self.holders.get(slider.joint, ())} for slider in sliders),
            *({coupling.first, coupling.second} for coupling in couplings),
        ]

    def coordinates(self, at: Points) -> Floats:
        """Shape (n, 3 * links): the coordinates of placed links, rotations within one turn."""
        skeleton = self.skeleton
        rows = []
        for link in self.links:
            first = skeleton.base[link][0]
            shift = (at[first] - skeleton.drawn[first]) / skeleton.size
            rows += [shift.real, shift.imag, np.angle(skeleton.turn(link, at))]
        return np.column_stack(np.broadcast_arrays(*rows))

    def joints(self, coordinates: list[Floats]) -> Points:
        """The highest derivative in a jet of coordinates, for each joint that is not placed."""
        moved = self._own(coordinates)[-1] @ self._outputs[: 2 * len(self.links)]
        drawn = self.skeleton.drawn if len(coordinates) == 1 else dict.fromkeys(self.outputs, 0j)
        return {j: self.skeleton.size * z + drawn[j] for j, z in zip(self.outputs, moved.T)}

    def residual(self, coordinates: list[Floats], placed: list[Points]) -> Floats:
        """Shape (n, rows): the highest derivative of the equations that the jets give."""
        terms, order = self._terms(coordinates, placed), len(coordinates) - 1
        along = [rate @ self._along for rate in terms]
        along[0] += self._directions
        sliders = sum(
            math.comb(order, k) * cross(along[order - k], terms[k] @ self._offsets)
            for k in range(order + 1)
        )
        pins = (terms[-1] @ self._gaps).view(float)
        return np.hstack([pins, sliders, coordinates[-1] @ self._ties])

    def jacobian(self, coordinates: Floats, at: Points) -> Floats:
        """Shape (n, rows, 3 * links): the equations' derivatives by the coordinates."""
        (terms,) = self._terms([coordinates], [at])
        count = 2 * len(self.links)
        slopes = np.tile([1, 1j, 1j], (len(terms), len(self.links)))[..., None]
        slopes[:, 2::3, 0] *= 1 + terms[:, 1:count:2]
        term = np.repeat(np.arange(count), [2, 1] * len(self.links))  # that each coordinate moves
        along, offsets = self._directions + terms @ self._along, terms @ self._offsets
        sliders = cross(slopes * self._along[term], offsets[:, None])
        sliders += cross(along[:, None], slopes * self._offsets[term])
        ties = np.broadcast_to(self._ties, (len(terms), *self._ties.shape))
        return np.dstack([(slopes * self._gaps[term]).view(float), sliders, ties]).swapaxes(1, 2)

    def carrier(self, joint: str) -> str | None:
        """The link whose copy of a joint stands for it, or None if the joint is placed."""
        return None if joint in self.placed else self.holders[joint][0]

    def _pins(self, joint: str) -> list[Pin]:
        """Orthonormal contrasts among a joint's copies, so that no link is favored."""
        copies = [None, *self.holders[joint]] if joint in self.placed else self.holders[joint]
        pins: list[Pin] = []
        for count in range(1, len(copies)):
            weight = 1 / math.sqrt(count * (count + 1))
            others: dict[str | None, float] = dict.fromkeys(copies[:count], -weight)
            pins.append((joint, {copies[count]: count * weight, **others}))
        return pins

    def _involves(self, name: str) -> bool:
        slider = self.skeleton.sliders[name]
        guide_placed = all(joint in self.placed for joint in self.skeleton.base[slider.guide])
        if slider.joint in self.placed:
            return slider.guide in self.links
        return slider.joint in self.holders and (guide_placed or slider.guide in self.links)

    def _tabulate(self) -> None:
        """Make the matrices that turn the terms into what the equations are about."""
        skeleton = self.skeleton
        sliders = [skeleton.sliders[name] for name in self.sliders]
        self._directions = np.array([skeleton.direction(name) for name in self.sliders], complex)
        self._gaps = self._matrix(
            sum(weight * self._point(link, joint) for link, weight in weights.items())
            for joint, weights in self.pins
        )
        self._along = self._directions * self._matrix(self._turn(s.guide) for s in sliders)
        self._offsets = self._matrix(
            self._point(self.carrier(s.joint), s.joint) - self._point(s.guide, s.joint)
            for s in sliders
        )
        self._outputs = self._matrix(self._point(self.carrier(j), j) for j in self.outputs)
        self._ties = np.zeros((3 * len(self.links), len(self.couplings)))
        for column, name in enumerate(self.couplings):
            tie = skeleton.couplings[name]
            rows = [3 * self.links.index(link) + 2 for link in (tie.first, tie.second)]
            self._ties[rows, column] = -tie.ratio, 1

    def _matrix(self, columns: Iterable[Any]) -> Complexes:
        count = 2 * len(self.links) + len(self.placed)
        return np.array(list(columns), complex).reshape(-1, count).T.copy()

    def _term(self, index: int) -> Complexes:
        return (np.arange(2 * len(self.links) + len(self.placed)) == index).astype(complex)

    def _turn(self, link: str) -> Complexes:
        """A link's turn less one, as a combination of the terms."""
        if link in self.links:
            return self._term(2 * self.links.index(link) + 1)
        shifts = {joint: self._point(None, joint) for joint in self.skeleton.base[link]}
        return self.skeleton.size * self.skeleton.turn(link, shifts)

    def _point(self, link: str | None, joint: str) -> Complexes:
        """The shift of the point of `link` drawn at `joint`; for None, of the placed joint."""
        if link is None:
            return self._term(2 * len(self.links) + self.placed.index(joint))
        drawn, first = self.skeleton.drawn, self.skeleton.base[link][0]
        own = link in self.links
        shift = self._term(2 * self.links.index(link)) if own else self._point(None, first)
        return shift + (drawn[joint] - drawn[first]) / self.skeleton.size * self._turn(link)

    def _own(self, coordinates: list[Floats]) -> list[Complexes]:
        """A jet of the links' own terms, each of shape (n, 2 * links)."""
        rotation = [rate[:, 2::3] for rate in coordinates]
        turn = np.exp(1j * rotation[0])
        turns = [turn - 1, *(1j * rate * turn for rate in rotation[1:])]
        if len(turns) > 2:
            turns[2] -= rotation[1] ** 2 * turn
        return [
            np.dstack([rate[:, ::3] + 1j * rate[:, 1::3], z]).reshape(len(z), 2 * len(self.links))
            for rate, z in zip(coordinates, turns)
        ]

    def _terms(self, coordinates: list[Floats], placed: list[Points]) -> list[Complexes]:
        shifts = np.empty((len(placed), len(coordinates[0]), len(self.placed)), complex)
        for rows, rate in zip(shifts, placed):
            for index, joint in enumerate(self.placed):
                rows[:, index] = rate[joint]
        shifts[0] -= [self.skeleton.drawn[joint] for joint in self.placed]
        shifts /= self.skeleton.size
        return [np.hstack(parts) for parts in zip(self._own(coordinates), shifts)]


def least_squares(matrices: Floats, vectors: Floats) -> Floats:
    """Shape (n, columns): the least-norm best solution of each system in a stack."""
    if matrices.shape[-1] == matrices.shape[-2]:
        with contextlib.suppress(np.linalg.LinAlgError):
            return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    return (np.linalg.pinv(matrices, 1e-10) @ vectors[..., None])[..., 0]
