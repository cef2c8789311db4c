"""A curve to trace: the edges of a sketch or a wire, joined end to end and evenly sampled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats, Ints
from mechsyn._checks import limit

from . import sketches
from .sources import Placed

MAX_EDGES = 100_000
POINTS = 240
"""How many points a curve is sampled at. Each edge has at least its first."""

_JOINED = 1e-6  # of the path's size: ends this near each other meet
_FINE = 4  # samples that measure an edge's length, for each one that is kept
_FIGURES = 8  # of the size, that the points keep: the last bits change when a file is reopened


@dataclass(frozen=True)
class Curve:
    """Points (n, 2) along a path in the `plane`. A closed path does not repeat its first one."""

    points: Floats
    closed: bool
    plane: App.Placement


def edges_of(source: Placed) -> list[Part.Edge]:
    """The edges of the path. In a sketch, a circle marks a pivot unless there is nothing else."""
    if not source.is_a(sketches.SKETCH):
        return list(source.shape().Edges)
    drawn = [g for g in sketches.geometry(source, object) if not isinstance(g, Part.Point)]
    path = [item for item in drawn if not isinstance(item, Part.Circle)]
    if len(drawn) == 1 and len(sketches.points(source)) < 2:
        path = drawn
    return [item.toShape() for item in path]


def curve(source: Placed, edges: Sequence[Part.Edge]) -> Curve:
    """The one path that the edges make. It runs the way that the first of them was drawn."""
    limit(len(edges), MAX_EDGES, f"edges in {source.label}")
    lengths = np.array([edge.Length for edge in edges])
    if not 1e-7 < lengths.sum() < math.inf:
        raise DesignError(f"The path in {source.label} has no length. Draw it again.")
    counts = np.maximum(np.round(POINTS * lengths / lengths.sum()), 1).astype(int)
    kept = np.flatnonzero(lengths > _JOINED * lengths.sum()).tolist()
    pieces = [_sampled(edges[index], counts[index]) for index in kept]
    size = float(np.ptp(np.concatenate(pieces), axis=0).max())
    ends = np.concatenate([piece[[0, -1]] for piece in pieces])
    partners = _partners(ends, _JOINED * size, source.label)
    entered, closed = _walk(partners)
    if len(entered) < len(pieces):
        raise _broken(source.label, [edges[index] for index in kept], ends, partners, entered)
    ordered = [pieces[end // 2][:: -1 if end % 2 else 1] for end in entered]
    points = np.concatenate([*(piece[:-1] for piece in ordered), ordered[-1][-1:][: not closed]])
    plane, flat = _flattened(points, size, source.label)
    decimals = _FIGURES - math.ceil(math.log10(size))
    return Curve(flat.round(decimals), closed, source.placement.multiply(plane))


def _sampled(edge: Part.Edge, count: int) -> Floats:
    """The ends of `count` steps of equal length along an edge, (count + 1, 3)."""

    def at(parameters: Floats) -> Floats:
        return np.array([tuple(edge.valueAt(parameter)) for parameter in parameters.tolist()])

    fine = np.linspace(
        edge.FirstParameter, edge.LastParameter, _FINE * count + 1 if count > 1 else 2
    )
    points = at(fine)
    if count == 1:
        return points
    way = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return at(np.interp(np.linspace(0, way[-1], count + 1), way, fine))


def _partners(ends: Floats, reach: float, label: str) -> Ints:
    """For each end, the one that it meets, or -1. Ends 2 k and 2 k + 1 are those of edge k."""
    from scipy.spatial import KDTree

    distances, nearest = KDTree(ends).query(ends, k=3, distance_upper_bound=reach)
    forks = np.flatnonzero(np.isfinite(distances[:, 2]))
    if len(forks):
        raise _branch(label, ends[forks[0]])
    others = np.where(nearest[:, 0] == np.arange(len(ends)), nearest[:, 1], nearest[:, 0])
    return np.where(np.isfinite(distances[:, 1]), others, -1)


def _walk(partners: Ints) -> tuple[list[int], bool]:
    """The end by which each edge of the first one's chain is entered, and whether it closes."""
    onward, back = [0], []
    while (end := partners[onward[-1] ^ 1]) > 0:
        onward.append(int(end))
    if end == 0:
        return onward, True
    end = partners[0]
    while end >= 0:
        back.append(int(end) ^ 1)
        end = partners[back[-1]]
    return back[::-1] + onward, False


def _broken(
    label: str, edges: Sequence[Part.Edge], ends: Floats, partners: Ints, entered: list[int]
) -> DesignError:
    """Why the edges that were `entered` are not all: a gap, or an end on the side of an edge."""
    inside = np.isin(np.arange(len(ends)) // 2, np.floor_divide(entered, 2))
    sides = [
        Part.Compound([edges[index] for index in np.flatnonzero(side[::2]).tolist()])
        for side in (inside, ~inside)
    ]
    gap, (nearest, *_), _ = sides[0].distToShape(sides[1])
    place = np.array(nearest[0])
    reach = _JOINED * np.ptp(ends, axis=0).max()
    if gap <= reach:
        return _branch(label, place)
    if not (partners[inside] < 0).any() or not (partners[~inside] < 0).any():
        return DesignError(
            f"{label} holds more than one path, near ({place[0]:.5g}, {place[1]:.5g}). Keep one, "
            "and make the rest construction geometry."
        )
    return DesignError(
        f"The path in {label} has a gap of {gap:.3g} mm at ({place[0]:.5g}, {place[1]:.5g}). "
        "Join its ends there."
    )


def _branch(label: str, place: Floats) -> DesignError:
    return DesignError(
        f"The path in {label} branches at ({place[0]:.5g}, {place[1]:.5g}). Keep one way on from "
        "there, and make the rest construction geometry."
    )


def _flattened(points: Floats, size: float, label: str) -> tuple[App.Placement, Floats]:
    """The plane of the points, which is parallel to XY if it can be, and the points in it."""
    center = points.mean(axis=0)
    normal = np.array([0.0, 0.0, 1.0])
    if np.ptp(points[:, 2]) > 10 * _JOINED * size:
        normal = np.linalg.svd(points - center, full_matrices=False)[2][-1]
        normal *= np.sign(normal[np.argmax(np.abs(normal))])
    if np.ptp(points @ normal) > 10 * _JOINED * size:
        raise DesignError(f"The path in {label} is not flat. Draw it in a sketch.")
    turn = App.Rotation(App.Vector(0, 0, 1), App.Vector(*normal))
    axes = np.array([turn.multVec(App.Vector(*axis)) for axis in ((1, 0, 0), (0, 1, 0))])
    return App.Placement(App.Vector(*(normal * (center @ normal))), turn), points @ axes.T
