"""Choosing five rods from the dyads at hand, by how they stand at the targets alone.

Tracing a circuit costs a hundred times as much, so only the most promising picks are traced.
"""

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from .._arrays import Floats, Ints
from ..roots._solve import nearest_solutions
from ._circuit import lines, steadiness, tangent
from ._clearance import segment_distance
from ._dyads import SphereDyad
from ._poses import carried, step_between, stepped

SINGULAR = 1e-3
"""The steadiness below which a platform is no better than loose."""

_PAIRS = np.triu_indices(5, 1)
_EVERY_PICK = 3100


class Pick(NamedTuple):
    """Five `rods` (5, 6) for the targets altered by `shift`, to be followed in this `sense`."""

    promise: float
    rods: Floats
    shift: Floats
    sense: float


def merit(rods: Floats, poses: Floats) -> tuple[Floats, Floats]:
    """How good platforms (..., 5, 6) are at `poses` (..., k, 4, 4), and their least steadiness.

    Steadiness alone favors enormous rods, so it is weighed against the platform's reach. Rods that
    come close to each other, and rods that are short or swing far, count against it too.
    """
    rods = rods[..., np.newaxis, :, :]
    lengths, jacobian = lines(rods, poses)
    steady = steadiness(jacobian).min(axis=-1)
    reach = np.linalg.norm(rods.reshape(*rods.shape[:-3], 10, 3), axis=-1).max(axis=-1)
    members = np.stack(np.broadcast_arrays(rods[..., :3], carried(poses, rods[..., 3:])), axis=-2)
    gaps = segment_distance(members[..., _PAIRS[0], :, :], members[..., _PAIRS[1], :, :])
    room = np.clip(gaps.min(axis=(-2, -1)) / 0.1, 0.05, 1)
    calm = np.minimum(lengths.min(axis=(-2, -1)) / 0.7, 1)
    calm *= (jacobian[..., :3].mean(axis=-3) ** 2).sum(axis=-1).min(axis=-1)
    return np.nan_to_num(steady * room * calm / (1 + reach**2)), steady


def best_picks(dyads: Floats, targets: Floats, shift: Floats, count: int) -> tuple[list[Pick], int]:
    """The `count` most promising picks of `dyads` (n, 6), each in both senses if need be.

    Also returns how many of the picks that were looked at are singular at a target.
    """
    if comb(len(dyads), 5) <= _EVERY_PICK:
        picks = np.array(list(combinations(range(len(dyads)), 5)))
    else:
        picks = _bred_picks(dyads, targets)
    promise, steady = _promise(dyads[picks], targets)
    promise[steady < SINGULAR] = 0
    best = np.argsort(-promise, axis=None, kind="stable")[:count]
    chosen = [
        Pick(float(promise[row, column]), dyads[picks[row]], shift, 1.0 - 2 * column)
        for row, column in zip(*np.unravel_index(best, promise.shape))
        if promise[row, column] > 0
    ]
    return chosen, int((steady < SINGULAR).sum())


def sampled_dyads(system: SphereDyad, attempt: int = 0) -> Floats:
    """Dyads (n, 6) of a family: seeded rods of a handy size, slid onto the solutions.

    Each attempt has other rods, and larger ones.
    """
    random, count = np.random.default_rng(attempt), 240
    moving = random.normal(size=(count, 3)) * random.uniform(0.25, 0.7 * 1.4**attempt, (count, 1))
    directions = random.normal(size=(count, 3)) - (0, 0, 0.5)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    middle = system.poses(None)[0].mean(axis=0)
    fixed = middle + moving + directions * random.uniform(0.8, 2 * 1.2**attempt, (count, 1))
    dyads, arrived = nearest_solutions(system, np.hstack([fixed, moving]))
    dyads = dyads[arrived & (np.linalg.norm(dyads[:, :3] - dyads[:, 3:], axis=1) > 1e-6)]
    return dyads[np.sort(np.unique(dyads.round(5), axis=0, return_index=True)[1])]


def clear_of_load(dyads: Floats, targets: Floats, radius: float) -> Floats:
    """Those `dyads` that stay `radius` away from the guided frame's origin at the targets."""
    rods = np.stack(np.broadcast_arrays(dyads[:, :3], carried(targets, dyads[:, 3:])), axis=-2)
    origins = targets[:, np.newaxis, [[0, 1, 2]] * 2, 3]
    return dyads[segment_distance(rods, origins).min(axis=0) >= radius]


def _promise(rods: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The merit (n, 2) in each sense, less where the motion heads away from the next target.

    Halfway between two targets it should head that way too, and pass nearby.
    """
    worth, steady = merit(rods, targets)
    chords = step_between(targets[:-1], targets[1:])
    lengths, jacobian = lines(rods[:, np.newaxis], targets)
    halfway_lengths, halfway = lines(rods[:, np.newaxis], stepped(targets[:-1], chords / 2))
    stretch = np.linalg.norm(halfway_lengths - lengths[:, :1], axis=2)
    bulge = stretch / (steadiness(halfway) * np.linalg.norm(chords, axis=1))

    headings = tangent(jacobian)
    chords /= np.linalg.norm(chords, axis=1, keepdims=True)
    stations = (headings[:, :-1], tangent(halfway), headings[:, 1:])
    cosines = np.hstack([(each * chords).sum(axis=2) for each in stations])
    aim = (1 + np.stack([cosines, -cosines], axis=1)) / 2
    worth = worth / (1 + 4 * bulge.max(axis=1) ** 2)
    promise = worth[:, np.newaxis] * aim.mean(axis=2) ** 4 * (0.01 + aim.min(axis=2)) ** 2
    return np.nan_to_num(promise), steady


def _bred_picks(dyads: Floats, targets: Floats) -> Ints:
    """Good picks among too many to list: start at random, and keep swapping a rod of the best."""
    random = np.random.default_rng(0)
    picks = np.argsort(random.random((600, len(dyads))), axis=1)[:, :5]
    for _ in range(7):
        picks = np.unique(np.sort(picks, axis=1), axis=0)
        picks = picks[(np.diff(picks, axis=1) > 0).all(axis=1)]
        promise = _promise(dyads[picks], targets)[0].max(axis=1)
        best = picks[np.argsort(-promise, kind="stable")[:40]]
        children = np.repeat(best, 10, axis=0)
        swapped = random.integers(5, size=len(children))
        children[range(len(children)), swapped] = random.integers(len(dyads), size=len(children))
        picks = np.vstack([best, children])
    return best
