"""A closed path with a timing: the trajectory of a pick-and-place tool.

Each edge is a quintic spline in its own arc length. A tool cannot turn a corner at speed, so it
comes to rest at each, and covers the stretch between two rests by one motion law. A stretch's share
of the turn goes as the square root of its length, which gives all the same peak acceleration along
the path. A path with no rests is traced at constant speed.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError
from ._laws import derivative_order
from ._program import TURN, Program, Segment

MAX_EDGES = 60
_CORNER = 1e-4
"""The least change of direction, in radians, that makes a corner."""


class Route:
    """A closed path, traced once a turn. Call it as an `End` does: ``route(angles, derivative)``.

    Parameters
    ----------
    edges : iterable of array_like, each of shape (n, 2) or (n, 3)
        Points along each smooth edge, in order. Two points make a line.
    law : str
        The motion law from one rest to the next.
    dwell : float
        The cam angle spent at each rest, in radians.
    stops : iterable of int
        Edges at whose start the tool rests although there is no corner.

    Attributes
    ----------
    points : ndarray, shape (n, 3)
        Points along the whole path.
    joins, knots : tuple of float
        As for a `Program`. A new edge is a join too.
    """

    period = TURN

    def __init__(
        self,
        edges: Iterable[ArrayLike],
        *,
        law: str = "modified_sine",
        dwell: float = 0.0,
        stops: Iterable[int] = (),
    ) -> None:
        given = list(edges)
        _checks.limit(len(given), MAX_EDGES, "edges in the path")
        if not given:
            raise DesignError("The path has no edges. Draw a closed path.")
        if law == "dwell":
            raise DesignError(
                "The tool cannot follow its path by a dwell: choose a law that moves."
            )
        curves = [_by_arc_length(edge, f"Edge {n}") for n, edge in enumerate(given, 1)]
        rests = _corners(curves)
        for index in stops:
            if index not in range(len(curves)):
                raise DesignError(f"stops holds {index!r}, which is not the index of an edge.")
            rests[index] = True
        first = int(np.argmax(rests))
        self._curves, rests = curves[first:] + curves[:first], rests[first:] + rests[:first]
        self._starts = np.cumsum([0.0] + [curve.t[-1] for curve in self._curves])
        stretches = np.diff(self._starts[[*rests, True]])
        self._timing = _timing(stretches, self._starts[-1], law, dwell)
        departures = iter(self._timing.joins[:: 2 if dwell else 1])
        self._departures = [
            next(departures) if rest or not start else self._timing._reaches(start)
            for rest, start in zip(rests, self._starts)
        ]
        self.joins = tuple(sorted({*self._timing.joins, *self._departures}))
        self.knots = self._timing.knots
        self.points = frozen(np.vstack([c(np.linspace(0, c.t[-1], 65)) for c in self._curves]))

    def __call__(self, angles: ArrayLike, derivative: int = 0) -> Floats:
        """The tool's position (..., 3), or a derivative by the cam angle up to jerk (3)."""
        derivative = derivative_order(derivative)
        within = np.mod(_checks.array(angles, "angles"), TURN)
        flat = np.where(within < TURN, within, 0.0).ravel()
        which = np.searchsorted(self._departures, flat, side="right") - 1
        along = self._timing(flat) - self._starts[which]
        curve = np.empty((derivative + 1, len(flat), 3))
        for index in np.unique(which):
            here = which == index
            curve[:, here] = [self._curves[index](along[here], d) for d in range(derivative + 1)]
        rates = [self._timing(flat, d)[:, None] for d in range(1, derivative + 1)]
        return _chain_rule(curve, rates).reshape(*np.shape(within), 3)


def _chain_rule(curve: Floats, rates: list[Floats]) -> Floats:
    match rates:
        case [speed]:
            return curve[1] * speed
        case [speed, gain]:
            return curve[2] * speed**2 + curve[1] * gain
        case [speed, gain, jerk]:
            return curve[3] * speed**3 + 3 * curve[2] * speed * gain + curve[1] * jerk
    return curve[0]


def _by_arc_length(edge: ArrayLike, name: str) -> Any:
    from scipy.interpolate import make_interp_spline

    points = _checks.array(edge, name, (None, None), most=10_000)
    if len(points) < 2 or points.shape[1] not in (2, 3):
        raise DesignError(f"{name} needs two or more points, each of two or three coordinates.")
    points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    if steps.min() <= 1e-9 * steps.max():
        raise DesignError(f"{name} repeats a point: remove one of the two.")
    chords = np.append(0, steps.cumsum())
    rough = make_interp_spline(chords, points, k=min(5, len(points) - 1))
    fine = np.linspace(0, chords[-1], max(2 * len(points), 65))
    speed = make_interp_spline(fine, np.linalg.norm(rough(fine, 1), axis=1), k=5)
    lengths = speed.antiderivative()(fine)
    return make_interp_spline(lengths - lengths[0], rough(fine), k=5)


def _corners(curves: list[Any]) -> list[bool]:
    """Whether each edge starts at a corner."""
    size = sum(curve.t[-1] for curve in curves)
    corners = []
    for number, (before, after) in enumerate(zip(curves[-1:] + curves, curves), 1):
        gap = np.linalg.norm(after(0) - before(before.t[-1]))
        if gap > 1e-7 * size:
            raise DesignError(
                f"The path does not close: edge {number} starts {gap:.4g} away from the end of the "
                "edge before it. Join them."
            )
        corners.append(bool(np.linalg.norm(after(0, 1) - before(before.t[-1], 1)) > _CORNER))
    return corners


def _timing(stretches: Floats, length: float, law: str, dwell: float) -> Program:
    """The distance along the path, as a program."""
    dwell = _checks.not_negative(dwell, "dwell")
    if not len(stretches):
        return Program([Segment("constant_velocity", TURN, length)], advance=length)
    moving = TURN - dwell * len(stretches)
    if moving <= 0:
        raise DesignError(
            f"{len(stretches)} rests of {math.degrees(dwell):g}° leave no time to move: shorten "
            "the dwell, or round some corners."
        )
    spans = moving * np.sqrt(stretches) / np.sqrt(stretches).sum()
    rest = [Segment("dwell", dwell)] if dwell else []
    moves = [Segment(law, span, stretch) for span, stretch in zip(spans, stretches)]
    return Program([segment for move in moves for segment in (move, *rest)], advance=length)
