"""Four-bars whose coupler point passes through two to five points.

Five points and both fixed pivots leave 36 roots, and nothing to choose. With fewer of either, an
input crank is drawn at random. It sets the coupler's pose at each point, so that a driven crank
follows for three of them. The best of many such guesses are then solved for all the points, and
the freedom that is left goes to a better linkage.
"""

from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Complexes, dot, to_complex
from ..errors import DesignError, Progress
from ..planar import Linkage
from . import _cranks
from ._design import Designs
from ._drive import Drive
from ._four_bar import Cranks, FourBar
from ._limits import DEFAULT_TRANSMISSION_ANGLE, Limits
from ._model import Candidates
from ._outcome import conclude, continued
from ._roots import path_roots
from ._search import Search
from ._task import Task, checked_points
from ._zones import Zones

MOST_POINTS = 5

_GUESSES = 6000


def through_points(
    points: ArrayLike,
    pivots: ArrayLike | None = None,
    *,
    drive: str = "any",
    time_ratio: float = 1.0,
    min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
    position_tolerance: ArrayLike = 0.0,
    angle_tolerance: ArrayLike = 0.0,
    zones: Zones | None = None,
    max_size: float | None = None,
    near: Linkage | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Linkages whose tracing joint passes through the points, in order and on one branch.

    Parameters
    ----------
    points : array_like, shape (n, 2)
        Two to five points. `fit_path` takes more.
    pivots : array_like, shape (2, 2) or (1, 2), optional
        The fixed pivots. The input crank turns about the first. Any left out are searched for.
    position_tolerance : float or array_like, shape (n,)
        How far a point may move along each world axis. Zero pins it.
    angle_tolerance
        Has no effect, since points do not turn. Every synthesis with tolerances takes both.
    drive, time_ratio, min_transmission_angle, zones, max_size, near, progress
        As for `guide`.

    Raises
    ------
    NoDesignError
        If nothing keeps the limits. The message names a tolerance that would give a design.
    """
    checked = checked_points(points)
    if len(checked) > MOST_POINTS:
        raise DesignError(
            f"{len(checked)} points are too many to meet exactly: give at most {MOST_POINTS}, "
            "or fit a path to them."
        )
    task = Task.of(checked, position_tolerance, angle_tolerance)
    limits = Limits.checked(min_transmission_angle, max_size, zones)
    model = FourBar(task, limits, _held(task, pivots), Drive.checked(drive, time_ratio))
    with np.errstate(all="ignore"):
        return _designs(model, pivots, near, progress)


def _held(task: Task, pivots: ArrayLike | None) -> dict[str, complex]:
    given = np.empty((0, 2)) if pivots is None else _checks.array(pivots, "pivots")
    if given.size not in (0, 2, 4) or (given.size and given.shape[-1] != 2) or given.ndim > 2:
        raise DesignError(
            f"pivots must be one or two (x, y) points, since a four-bar has two fixed pivots; "
            f"it has the shape {given.shape}."
        )
    held = [task.pivot(pivot, f"pivots[{i}]") for i, pivot in enumerate(given.reshape(-1, 2))]
    if len(held) == 2 and abs(held[0] - held[1]) < _cranks.FITS:
        raise DesignError("The two pivots are identical: move them apart.")
    return dict(zip(("A0", "B0"), held))


def _designs(
    model: FourBar, pivots: ArrayLike | None, near: Linkage | None, progress: Progress | None
) -> Designs:
    task, roots = model.task, None
    if pivots is not None and len(model.held) == 2 and len(task.points) == MOST_POINTS:
        roots = path_roots(task.targets, pivots)
    endless = roots is None or len(roots.family) > 0
    search = Search(model, endless=endless, near=near, progress=progress)
    first = continued(search)
    search.report(0.1, first)

    @cache
    def guesses() -> Candidates:
        return search.promising(_guesses(model, np.random.default_rng(0)), 80)

    def realified() -> Candidates:
        assert roots is not None
        pairs = roots.realify(task.position_tolerance * task.span)
        groups = (_from_roots(model, task.moved_to(p.targets), p.values) for p in pairs)
        return Candidates.joined(search.nothing, *groups)

    if roots is not None:
        search.tally.add("complex", np.count_nonzero(~roots.is_real))
        search.add_roots(_from_roots(model, task, roots.values[roots.is_real]))
    if endless and first is None:
        search.explore(partial(_guesses, model))
    return conclude(search, first, guesses, realified=None if roots is None else realified)


def _from_roots(model: FourBar, task: Task, values: Any) -> Candidates:
    """The candidates of real roots, (m, 4), for the points of `task`."""
    a0, b0, points = model.held["A0"], model.held["B0"], task.points
    a, b = task.from_world(to_complex(np.real(values).reshape(-1, 2, 2))).T[..., None]
    # Each crank allows the coupler two turns at each point. The root is where they share one.
    turns = np.array(
        [
            (_elbows(pivot, np.abs(pin - pivot), np.abs(pin - points[0]), points, side) - points)
            / (pin - points[0])
            for pivot, pin in ((a0, a), (b0, b))
            for side in (1, -1)
        ]
    )
    misfit = sum(
        np.abs(np.abs(points + turns * (pin - points[0]) - pivot) - np.abs(pin - pivot))
        for pivot, pin in ((a0, a), (b0, b))
    )
    best = np.argmin(np.nan_to_num(misfit, nan=np.inf), axis=0)
    pins = points + np.take_along_axis(turns, best[None], axis=0)[0] * (a - points[0])
    angles = Cranks(np.full(len(a), a0), pins).angles()
    return Candidates.of([a0, a[:, 0], b[:, 0], b0, points[0]], angles)


def _guesses(model: FourBar, random: np.random.Generator) -> Candidates:
    """Four-bars that meet three of the points, and whose input cranks meet all in order."""
    points = model.task.points
    a0, b0 = (
        np.full(_GUESSES, model.held[name])
        if name in model.held
        else _cranks.random_pivots(model.task, model.limits.zones.fixed, random, _GUESSES)
        for name in ("A0", "B0")
    )
    # The crank and the arm from it to P must reach both the nearest point and the farthest.
    distances = np.abs(points - a0[:, None])
    beyond, within = np.exp(random.normal(-1.2, 2.0, (2, _GUESSES)))
    nearest = distances.min(axis=1)
    outer, inner = distances.max(axis=1) + beyond, nearest**2 / (nearest + within)
    inner *= np.where(random.random(_GUESSES) < 0.75, 1, -1)
    # The elbow changes sides only where P is nearest or farthest: twice a turn.
    flips = random.integers(0, len(points), (2, _GUESSES, 1)) < np.arange(len(points))
    sides = random.choice([-1, 1], (_GUESSES, 1)) * np.where(flips[0] ^ flips[1], -1, 1)
    crank, arm = (outer - inner)[:, None] / 2, (outer + inner)[:, None] / 2
    pins = _elbows(a0[:, None], crank, arm, points, sides)
    angles = Cranks(a0, pins).angles()

    turns = (pins - points) / pins[:, :1]
    b = _cranks.partners((b0[:, None] - points) / turns)
    in_order = (np.diff(angles) * angles[:, -1:] > 0).all(axis=1)
    return Candidates.of([a0, pins[:, 0], b, b0, 0j], angles)[in_order]


def _elbows(pivot: Any, crank: Any, arm: Any, points: Complexes, side: Any) -> Complexes:
    """The joint on one `side` between a crank on `pivot` and an arm that ends at each point."""
    reach = points - pivot
    reach = np.where(reach == 0, 1e-9, reach)
    along = (1 + (crank**2 - arm**2) / dot(reach, reach)) / 2
    across = np.sqrt(np.maximum(crank**2 / dot(reach, reach) - along**2, 0))
    return pivot + reach * (along + 1j * side * across)
