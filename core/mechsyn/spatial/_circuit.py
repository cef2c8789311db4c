"""The motion of a platform on five rods, traced by arc length.

Five rods leave one degree of freedom: the poses that keep their lengths form closed curves, the
circuits. A rod's row of the Jacobian is its line, (direction, moment), and the circuit's tangent
is the null vector of the five rows. Their smallest singular value, the *steadiness*, falls to zero
at a singularity, where the platform gains a freedom.

Everything here is in units of the task's span, so that a turn of one radian is as long as a move
of one span, and for many platforms at once. `rods` (..., 5, 6) holds each fixed ball, then the
moving ball in the platform's frame.
"""

from dataclasses import dataclass

import numpy as np

from .._arrays import Floats, Ints
from ..roots._dyad import cross_product
from ..roots._newton import solve_each
from ._poses import carried, distance_between, step_between, stepped

_BEND = 0.2
"""The most that the tangent turns in a step, in radians."""
_LONGEST_STEP = 0.12


def lines(rods: Floats, poses: Floats) -> tuple[Floats, Floats]:
    """The rods' lengths (..., 5) at `poses`, and their Jacobian (..., 5, 6)."""
    moving = carried(poses, rods[..., 3:])
    vectors = moving - rods[..., :3]
    lengths = np.sqrt((vectors**2).sum(axis=-1))
    directions = vectors / lengths[..., np.newaxis]
    moments = cross_product(moving - poses[..., np.newaxis, :3, 3], directions)
    return lengths, np.concatenate([directions, moments], axis=-1)


def steadiness(jacobian: Floats) -> Floats:
    """The smallest singular value of each Jacobian."""
    gram = np.nan_to_num(jacobian @ jacobian.swapaxes(-1, -2))
    return np.sqrt(np.maximum(np.linalg.eigvalsh(gram)[..., 0], 0))


def tangent(jacobian: Floats) -> Floats:
    """The unit null vector, from cofactors, which keep one sense along a whole circuit."""
    others = [[column for column in range(6) if column != left_out] for left_out in range(6)]
    cofactors = np.linalg.det(jacobian[..., others].swapaxes(-2, -3)) * (1, -1, 1, -1, 1, -1)
    return cofactors / np.linalg.norm(cofactors, axis=-1, keepdims=True)


def assemble(
    rods: Floats, lengths: Floats, poses: Floats, across: Floats, steps: int
) -> tuple[Floats, Floats, Floats]:
    """Correct `poses` (n, 4, 4) by Newton steps at right angles to `across` (n, 6).

    Returns the poses, their tangents in the sense of `across`, and the size of the last step.
    """
    right = np.zeros((len(poses), 6, 2))
    right[:, 5, 1] = 1
    for _ in range(steps):
        present, jacobian = lines(rods, poses)
        right[:, :5, 0] = lengths - present
        solved = solve_each(np.concatenate([jacobian, across[:, np.newaxis]], axis=1), right)
        poses = stepped(poses, solved[..., 0])
    sizes = np.linalg.norm(solved, axis=1)
    return poses, solved[..., 1] / sizes[:, 1:], sizes[:, 0]


@dataclass(frozen=True)
class Arc:
    """A stretch of a circuit: `poses` (n, 4, 4) and unit `tangents` (n, 6) at nodes along it."""

    poses: Floats
    tangents: Floats

    @property
    def stations(self) -> Floats:
        """The arc length at each node: chords, lengthened as those of a circle would be."""
        chords = distance_between(self.poses[:-1], self.poses[1:])
        bends = (np.diff(self.tangents, axis=0) ** 2).sum(axis=1)
        return np.concatenate([[0], np.cumsum(chords * (1 + bends / 24))])

    @staticmethod
    def joined(arcs: "list[Arc]") -> "Arc":
        """One arc from several, each of which starts where the one before it ends."""
        poses = [arc.poses[:-1] for arc in arcs] + [arcs[-1].poses[-1:]]
        tangents = [arc.tangents[:-1] for arc in arcs] + [arcs[-1].tangents[-1:]]
        return Arc(np.concatenate(poses), np.concatenate(tangents))

    def at(self, rods: Floats, distances: Floats) -> Floats:
        """The poses at these arc lengths: a cubic between two nodes, then Newton's method."""
        stations = self.stations
        node = np.clip(np.searchsorted(stations, distances, "right") - 1, 0, len(stations) - 2)
        gap = np.diff(stations)[node, np.newaxis]
        part = (distances - stations[node])[:, np.newaxis] / gap
        chord = step_between(self.poses[:-1], self.poses[1:])[node]
        first, second = self.tangents[node], self.tangents[node + 1]
        bow = (1 - part) * (gap * first - chord) - part * (gap * second - chord)
        guesses = stepped(self.poses[node], part * (chord + (1 - part) * bow))
        lengths, _ = lines(rods, self.poses[0])
        return assemble(rods, lengths, guesses, first + second, 3)[0]


def through(rods: Floats, stops: Floats, senses: Floats, limits: Floats) -> list[list[Arc] | None]:
    """For n platforms, the arcs from each of its stops to the next, all traced at once.

    Parameters
    ----------
    rods : (n, 5, 6)
    stops : (n, k, 4, 4)
        Poses at which the rods have the same lengths.
    senses : (n,)
        1 to set out along the `tangent`, and -1 against it.
    limits : (n, k - 1)
        The length at which each arc is given up.

    Returns
    -------
    None for a platform that meets a singularity, a limit or a stop out of its turn.
    """
    n, hops = limits.shape
    owners, goals = np.repeat(np.arange(n), hops), np.tile(np.arange(1, hops + 1), n)
    rods, poses, stops = rods[owners], stops[owners, goals - 1], stops[owners]
    lengths, jacobian = lines(rods, poses)
    tangents = tangent(jacobian) * senses[owners, np.newaxis]
    left, stride = limits.flatten(), np.full(n * hops, _LONGEST_STEP / 4)
    rows, failed = np.arange(n * hops), np.zeros(n, bool)
    nodes: list[tuple[Ints, Floats, Floats]] = [(rows, poses.copy(), tangents.copy())]
    for _ in range(int(limits.max() / _LONGEST_STEP * 2) + 100):
        if not rows.size:
            break
        here, heading = poses[rows], tangents[rows]
        along, aside = _bearings(stops[rows], here, heading)
        ahead = np.where((along > 1e-9) & (aside < _BEND * along), along, np.inf).min(axis=1)
        step = np.where(ahead < 1.2 * stride[rows], ahead, stride[rows])
        guess = stepped(here, step[:, np.newaxis] * heading)
        there, onward, last = assemble(rods[rows], lengths[rows], guess, heading, 3)
        bend = np.linalg.norm(onward - heading, axis=1)
        good = (bend < _BEND) & (last < 1e-7) & (distance_between(guess, there) < _BEND * step)

        along, aside = _bearings(stops[rows], there, onward)
        met = (np.abs(along) < 0.03 * step[:, np.newaxis]) & (aside < 0.02 * np.abs(along) + 1e-8)
        arrived = good & met[range(len(rows)), goals[rows]]
        there[arrived] = stops[rows[arrived], goals[rows[arrived]]]
        moved = rows[good]
        poses[moved], tangents[moved] = there[good], onward[good]
        nodes.append((moved, there[good], onward[good]))

        left[moved] -= step[good]
        grown = step * np.minimum(0.7 * _BEND / (bend + 1e-12), 2)
        stride[rows] = np.where(good, np.minimum(grown, _LONGEST_STEP), step / 3)
        lost = (good & met.any(axis=1)) | (left[rows] <= 0) | ~(stride[rows] > 1e-6)
        failed[owners[rows[lost & ~arrived]]] = True
        rows = rows[~arrived & ~failed[owners[rows]]]
    failed[owners[rows]] = True
    arcs = _arcs(nodes)
    return [None if failed[i] else arcs[i * hops : (i + 1) * hops] for i in range(n)]


def _arcs(nodes: list[tuple[Ints, Floats, Floats]]) -> list[Arc]:
    """The arc of each trace, from each step's trace numbers, poses and tangents."""
    traces, poses, tangents = (np.concatenate(parts) for parts in zip(*nodes))
    pieces = np.split(np.argsort(traces, kind="stable"), np.cumsum(np.bincount(traces))[:-1])
    return [Arc(poses[piece], tangents[piece]) for piece in pieces]


def _bearings(stops: Floats, poses: Floats, headings: Floats) -> tuple[Floats, Floats]:
    """How far each of the `stops` (n, k, 4, 4) lies ahead of its pose, and how far to the side."""
    offsets = step_between(poses[:, np.newaxis], stops)
    along = (offsets * headings[:, np.newaxis]).sum(axis=2)
    return along, np.linalg.norm(offsets - along[..., np.newaxis] * headings[:, np.newaxis], axis=2)
