"""Links that break down into no dyad, solved together by Newton's method.

The drawn branch is traced once, in short steps. A simulation then starts every one of its steps
from that trace, so they all converge together and none can land on another branch.
"""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from .._arrays import Bools, Floats
from ._loops import Loops, least_squares
from ._skeleton import AGREEMENT, MobilityError, Skeleton, listed
from ._stages import Stage
from ._state import State, Table

_STRIDE = 0.05  # the most that a coordinate, or the driver, moves in one step of the trace
_CROSSING = 2e-4  # a step across a change point is no longer than this
_AHEAD = np.arange(1.0, 9.0)  # the trace tries this many steps at once


class Group(Stage):
    """The fewest of the `open` links whose positions follow from the joints already `placed`."""

    guesses: list[Table]
    """Each coordinate along the drawn branch, which the survey supplies."""

    def __init__(self, skeleton: Skeleton, open: Sequence[str], placed: Collection[str]) -> None:
        links = _determined(Loops(skeleton, open, placed))
        if not links:
            raise _loose(Loops(skeleton, open, placed))
        for link in list(links):
            others = [other for other in links if other != link]
            links = _determined(Loops(skeleton, others, placed)) or links
        self.loops = Loops(skeleton, links, placed)
        self.links = tuple(links)
        self.joints = self.loops.outputs

    def place(self, state: State, sign: Any) -> None:
        state.at.update(self.loops.joints([self._solve(state)]))

    def differentiate(self, state: State) -> None:
        jet = [self.loops.coordinates(state.at)]
        jacobian = self.loops.jacobian(jet[0], state.at)
        placed = [state.at]
        for rate in (state.velocity, state.acceleration):
            placed.append(rate)
            drift = self.loops.residual([*jet, np.zeros_like(jet[0])], placed)
            jet.append(-least_squares(jacobian, drift))
            rate.update(self.loops.joints(jet))

    def gap(self, state: State) -> Floats:
        """Like a dyad's, a length that falls to zero at a lock or a change point."""
        jacobian = self.loops.jacobian(self._solve(state), state.at)
        return self.loops.skeleton.size * np.linalg.svd(jacobian, compute_uv=False)[:, -1] ** 2

    def correct(self, guess: Floats, state: State, rounds: int) -> tuple[Floats, Bools]:
        """Newton's method from `guess`, shape (n, 3 * links), and the steps where it converged."""
        coordinates = guess.copy()
        noise = self.loops.skeleton.noise * (1 + np.abs(guess).max(axis=1))
        active = np.ones(len(guess), bool)
        for _ in range(rounds):
            residual = self.loops.residual([coordinates], [state.at])
            misses = np.abs(residual).max(axis=1)
            active &= misses > noise
            if not active.any():
                break
            jacobian = self.loops.jacobian(coordinates[active], state[active].at)
            step = least_squares(jacobian, residual[active])
            coordinates[active] -= step.clip(-0.5, 0.5)
            if self.loops.surplus:  # redundant links need only agree as well as they were drawn
                active[active] = (np.abs(step).max(axis=1) > 1e-11) | (misses[active] > AGREEMENT)
        return coordinates, ~active

    def _solve(self, state: State) -> Floats:
        guess = np.column_stack([table(state.angles) for table in self.guesses])
        return self.correct(guess, state, 30)[0]


class Trace:
    """A walk along a group's branch, away from the drawn position.

    The Jacobian changes its orientation at a change point, and also between the two branches that
    meet at a lock. A step may change it only if it is very short and carries straight on.
    """

    def __init__(self, group: Group, place: Callable[[Floats], State]) -> None:
        self.group, self.place = group, place
        self.angles = [0.0]
        self.coordinates = [np.zeros(3 * len(group.links))]
        self._slope = self.coordinates[0]
        self._jacobian = group.loops.jacobian(self._slope[None], group.loops.skeleton.drawn)[0]
        self._step = 1e-3

    @property
    def closed(self) -> bool:
        """Whether the links are back where they were drawn."""
        x, y, rotation = self.coordinates[-1].reshape(-1, 3).T
        return bool(np.abs([x, y, np.sin(rotation / 2)]).max() < 1e-7)

    def walk(self, end: float) -> bool:
        """Go on to the driver angle `end`. False if a lock comes first."""
        while (left := end - self.angles[-1]) != 0:
            if self._step < 1e-13 * (1 + abs(self.angles[-1])):
                return abs(left) < 1e-9
            angles = self.angles[-1] + math.copysign(self._step, left) * _AHEAD
            before = (end - angles) * left > 1e-3 * self._step * abs(left)
            angles = angles if before.all() else np.append(angles[before], end)
            taken = self._advance(angles)
            self._step = min(self._step * max(2 * taken / len(angles), 1 / 8), _STRIDE)
        return True

    def _advance(self, angles: Floats) -> int:
        """Take the steps to `angles` for as long as they are sound, and count them."""
        state = self.place(angles)
        guess = self.coordinates[-1] + np.outer(angles - self.angles[-1], self._slope)
        found, converged = self.group.correct(guess, state, 8)
        jacobians = self.group.loops.jacobian(found, state.at)
        for index, (angle, coordinates, jacobian) in enumerate(zip(angles, found, jacobians)):
            step, move = angle - self.angles[-1], coordinates - self.coordinates[-1]
            if not converged[index] or np.abs(move).max() > _STRIDE:
                return index
            swerve = np.abs(move - self._slope * step).max() / (np.abs(move).max() + abs(step))
            if np.linalg.det(self._jacobian.T @ jacobian) <= 0:
                if abs(step) > _CROSSING or swerve > 0.1:
                    return index
            elif swerve > 0.3 and abs(step) > _CROSSING:
                return index
            self.angles.append(float(angle))
            self.coordinates.append(coordinates)
            self._slope, self._jacobian = move / step, jacobian
        return len(angles)


def _freedoms(loops: Loops) -> Floats:
    """Shape (freedoms, links, 3): the ways that the drawn links can move with the driver held."""
    count = 3 * len(loops.links)
    ways = np.eye(count)
    if loops.surplus > -count:
        jacobian = loops.jacobian(np.zeros((1, count)), loops.skeleton.drawn)[0]
        _, values, ways = np.linalg.svd(jacobian)
        ways = ways[np.count_nonzero(values > 1e-8) :]
    return ways.reshape(len(ways), len(loops.links), 3)


def _determined(loops: Loops) -> list[str]:
    """The links that cannot move with the driver held, and need no others to hold them."""
    play = np.abs(_freedoms(loops)).max(axis=(0, 2), initial=0)
    held = [link for link, amount in zip(loops.links, play) if amount < 1e-7]
    if len(held) in (0, len(loops.links)):
        return held
    return _determined(Loops(loops.skeleton, held, loops.placed))


def _loose(loops: Loops) -> MobilityError:
    links, driver = listed(loops.links), loops.skeleton.driver
    if loops.surplus >= 0:
        return MobilityError(
            f"With the driver, {driver!r}, held, {links} can still move: the linkage is drawn at "
            "a dead point, or has a link too many in one place and too few in another. Draw it in "
            "another position, or check the links.",
            loops.links,
            loose=True,
        )
    return MobilityError(
        f"The linkage has {1 + len(_freedoms(loops))} degrees of freedom, and one driver: with "
        f"{driver!r} held, {links} can still move. Add a link, a pivot or a slider.",
        loops.links,
        loose=True,
    )
