"""The motion of every body, sampled finely enough for the size of the parts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..._arrays import Complexes, Floats, to_complex
from .._linkage import Linkage

_SAMPLES_PER_TURN = 128
_MOST_SAMPLES = 20_000
_REFINEMENTS = 6


@dataclass(frozen=True)
class Track:
    """Each link's rigid map ``turn * point + shift`` at n driver angles, in increasing order."""

    angles: Floats
    turns: dict[str, Complexes]
    shifts: dict[str, Complexes]

    def carry(self, links: Sequence[str], points: Sequence[complex]) -> tuple[Complexes, Complexes]:
        """(k, n) each: where k points go, each carried by its link, and how they are turned."""
        turns = np.array([self.turns[link] for link in links])
        shifts = np.array([self.shifts[link] for link in links])
        return turns * np.array(points)[:, None] + shifts, turns

    def seen_from(self, observer: str, link: str, point: complex) -> Complexes:
        """(n,): the path of a point of `link`, in the drawn coordinates of the link `observer`."""
        path = self.turns[link] * point + self.shifts[link]
        return (path - self.shifts[observer]) * self.turns[observer].conj()


def joint_points(linkage: Linkage) -> dict[str, complex]:
    return {name: complex(*point) for name, point in linkage.joints.items()}


def joint_paths(linkage: Linkage, track: Track) -> Complexes:
    """(k, n): the path of each joint of each link."""
    points = joint_points(linkage)
    pairs = [(link, points[joint]) for link, joints in linkage.links.items() for joint in joints]
    return track.carry(*zip(*pairs))[0]


def sample(linkage: Linkage, travel: tuple[float, float]) -> Track:
    """The motion at even steps of the driver."""
    count = math.ceil((travel[1] - travel[0]) / math.tau * _SAMPLES_PER_TURN)
    return _track(linkage, np.linspace(*travel, min(max(count, 48), _MOST_SAMPLES) + 1))


def refined(linkage: Linkage, track: Track, step: float) -> Track:
    """The same motion, with samples added until no joint moves more than `step` between two."""
    for _ in range(_REFINEMENTS):
        moves = abs(np.diff(joint_paths(linkage, track))).max(axis=0)
        room = (_MOST_SAMPLES - len(moves)) / len(moves)
        if moves.max() <= step or room < 1:
            break
        parts = np.ceil(1.25 * moves / step).clip(1, min(int(room) + 1, 16))
        knots = np.concatenate([[0], np.cumsum(parts)])
        track = _track(linkage, np.interp(np.arange(knots[-1] + 1), knots, track.angles))
    return track


def _track(linkage: Linkage, angles: Floats) -> Track:
    motion = linkage.simulate(angles)
    reached = motion.reached
    maps = np.array([motion.displacement(link) for link in linkage.links])[:, reached]
    turns, shifts = np.exp(1j * maps[..., 2]), to_complex(maps[..., :2])
    return Track(angles[reached], dict(zip(linkage.links, turns)), dict(zip(linkage.links, shifts)))
