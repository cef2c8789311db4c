"""Which plates and posts pass over each other, seen from above, anywhere in the travel.

Every footprint is a set of convex polygons grown by a radius. Two of them either overlap from the
start, or first meet where a corner of one comes within both radii of an edge of the other. In the
frame of an edge, a corner moves along a near-straight step between samples, and cannot come closer
than ``sqrt(d**2 - (step / 2)**2)``, d being the lesser of its distances at the two samples. So
nothing is missed between samples.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ..._arrays import Bools, Complexes, Floats
from .outline import round_trip, unit
from .plan import Plan
from .track import Track, joint_points

_CHUNK = 50_000
_BOW = 0.05
"""How far a step may bow away from its chord, over its length."""


class _Edge(NamedTuple):
    body: str
    start: complex
    end: complex


@dataclass(frozen=True)
class Crossings:
    """Pairs that come within the clearance: of plates, of a plate and a post, and of posts."""

    plates: list[tuple[int, int]]
    sweeps: list[tuple[int, int]]
    posts: list[tuple[int, int]]


def crossings(plan: Plan, track: Track) -> Crossings:
    """Everything that would collide if it shared a layer. A post does not cross its own plates."""
    near = _near(plan, track).tolist()
    count = len(plan.plates)
    posts = list(enumerate(plan.posts))
    return Crossings(
        [(i, j) for i, j in combinations(range(count), 2) if near[i][j]],
        [
            (i, j)
            for i in range(count)
            for j, post in posts
            if near[i][count + j] and i not in post.plates
        ],
        [
            (i, j)
            for (i, first), (j, second) in combinations(posts, 2)
            if near[count + i][count + j] and set(first.plates).isdisjoint(second.plates)
        ],
    )


def _near(plan: Plan, track: Track) -> Bools:
    """For all plates and then all posts, whether each two ever come within the clearance."""
    items = [(plate.body, plate.lobes, plate.radius) for plate in plan.plates]
    items += [(post.body, [[post.point]], plan.stock.collar) for post in plan.posts]
    # Each corner starts one edge. A segment has two, there and back, and a point has one.
    edges: list[_Edge] = []
    item_starts, lobe_starts, following = [], [], []
    for body, lobes, _ in items:
        item_starts.append(len(edges))
        for lobe in lobes:
            lobe_starts.append(len(edges))
            following += [len(edges) + (i + 1) % len(lobe) for i in range(len(lobe))]
            edges += [_Edge(body, *ends) for ends in round_trip(lobe)]
    corners, turns = track.carry([edge.body for edge in edges], [edge.start for edge in edges])
    backward = (turns * np.array([[unit(end - start)] for _, start, end in edges])).conj()
    lengths = np.array([abs(end - start) for _, start, end in edges])

    points = joint_points(plan.linkage)
    joints = {(link, points[j]): j for link, held in plan.linkage.links.items() for j in held}
    rows, row_of = _distinct((body, frozenset(ends)) for body, *ends in edges)
    columns, column_of = _distinct(joints.get(edge[:2], edge[:2]) for edge in edges)
    distance = _least_distances(corners[rows], backward[rows], lengths[rows], corners[columns])
    distance = distance[row_of][:, column_of]

    sides = ((corners[:, 0] - corners[:, :1]) * backward[:, :1]).imag
    margin = plan.stock.clearance / 100
    straddles = (sides * sides[:, following] < -(margin**2)) & (lengths > 0)[:, None]
    distance[straddles & straddles.T] = 0.0
    inside = np.minimum.reduceat(sides, lobe_starts) > margin
    for (start, end), row in zip(pairwise([*lobe_starts, len(edges)]), inside):
        if end - start > 2:
            distance[start, row] = 0.0

    distance = np.minimum.reduceat(np.minimum.reduceat(distance, item_starts), item_starts, axis=1)
    radii = np.array([radius for _, _, radius in items])
    return np.minimum(distance, distance.T) < radii + radii[:, None] + plan.stock.clearance


def _distinct(keys: Iterable[Hashable]) -> tuple[list[int], list[int]]:
    """Where each distinct key first comes, and for every key, which of those it is."""
    seen: dict[Hashable, tuple[int, int]] = {}
    which = [seen.setdefault(key, (i, len(seen)))[1] for i, key in enumerate(keys)]
    return [first for first, _ in seen.values()], which


def _least_distances(
    starts: Complexes, backward: Complexes, lengths: Floats, corners: Complexes
) -> Floats:
    """(edges, corners): a lower bound on their distance over the whole travel.

    `starts` and `corners` are paths, and `backward` turns each edge onto the x axis.
    """
    halves = lengths[:, None, None] / 2
    least = np.empty((len(starts), len(corners)))
    rows = max(_CHUNK // corners.size, 1)
    for first in range(0, len(starts), rows):
        edges = slice(first, first + rows)
        local = (corners - starts[edges, None]) * backward[edges, None]
        x, y = local.real - halves[edges], local.imag
        steps = np.diff(x) ** 2 + np.diff(y) ** 2
        squares = np.maximum(abs(x) - halves[edges], 0) ** 2 + y**2
        squares = np.minimum(squares[..., 1:], squares[..., :-1]) - steps / 4
        least[edges] = (np.sqrt(np.maximum(squares, 0)) - _BOW * np.sqrt(steps)).min(axis=-1)
    return least
