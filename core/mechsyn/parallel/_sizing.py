"""The link lengths that cover a work area with the greatest worst stiffness.

This is a max-min problem over the points of the area. Differential evolution solves it on a few
of them. The answer is then checked on many, the worst of those join the few, and the search goes
on until the check agrees with it (an exchange method).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Complexes, Floats, cross, to_complex
from .._checks import array, not_negative, number
from ..errors import DesignError, NoDesignError, Progress
from . import _models
from ._beam import Beam
from ._five_bar import FiveBar, checked_springs
from ._legs import solve_legs

_Measure = Callable[[Floats, Complexes], tuple[Floats, Floats]]

_OUTLINE_POINTS = 4000
_GRID_LINES = 60
_FIRST_POINTS = 48
_ROUNDS = 12
_LONGEST = 4.0  # of the distance to the area's farthest point
_MARGIN = 1e-4  # radians of clearance for what lies between the checked points


@dataclass(frozen=True)
class Sizing:
    """The best robot for a work area.

    Attributes
    ----------
    robot : FiveBar
    worst_stiffness : float
        The least total stiffness, over the area and all directions.
    worst_point : tuple of float
        Where that is.
    clearance : float
        The least acute angle between two joined links, over the area.
    """

    robot: FiveBar
    worst_stiffness: float
    worst_point: tuple[float, float]
    clearance: float


def size_for(
    area: ArrayLike,
    beam: Beam,
    joint_stiffness: ArrayLike,
    *,
    redundant: bool = False,
    min_clearance: float = np.radians(20),
    min_length: float | None = None,
    progress: Progress | None = None,
) -> Sizing:
    """Find the lengths that cover `area` clear of singularities, and are stiffest at their worst.

    Parameters
    ----------
    area : array_like, shape (n, 2)
        The corners of a polygon, with the middle of the base at the origin.
    beam, joint_stiffness, redundant
        As for `FiveBar.stiffness`. No torques are applied.
    min_clearance : float
        The least acute angle allowed at the elbows and at the tip, in radians.
    min_length : float, optional
        The least length of a link, and of the base: room for the joints and the motors. By default
        a twentieth of the distance to the area's farthest point.
    """
    springs = checked_springs(beam, joint_stiffness, 4 if redundant else 2).reshape(-1, 1, 1)
    wanted = number(min_clearance, "min_clearance")
    if not 0 <= wanted < np.pi / 2:
        raise DesignError("The clearance from singularities must be from 0 up to 90 degrees.")
    outline, interior = _samples(area)
    points = np.concatenate([outline, interior])
    size = float(np.abs(outline).max())
    shortest = size / 20 if min_length is None else not_negative(min_length, "min_length")
    shortest, longest = max(shortest, size * 1e-6), _LONGEST * max(size, shortest)
    passive = _models.four_actuators if redundant else _models.two_actuators

    def measure(lengths: Floats, tips: Complexes) -> tuple[Floats, Floats]:
        r1, r2, r3 = lengths.reshape(3, -1, 1)
        legs = solve_legs(r1, r2, r3, tips)
        # Out of reach the elbows' cosines pass 1, which shows the search the way back.
        spans = np.abs([tips + r3, tips - r3])
        cosines = np.abs(spans**2 - r1**2 - r2**2).max(axis=0) / (2 * r1 * r2)
        at_elbows = np.arccos(np.minimum(cosines, 1)) - np.maximum(cosines - 1, 0)
        at_tip = np.arcsin(np.sin(legs.tip_angle))
        clearance = np.where(legs.inside, np.minimum(at_elbows, at_tip), at_elbows - np.pi)
        return passive(legs, r1, r2, beam, springs).total.least, clearance

    def report(done: int, _lengths: Floats, convergence: float) -> None:
        if progress is not None:  # Each round takes half of what is left.
            progress(1 - 0.5**done * (1 - min(convergence, 1) / 2), None)

    bounds = [(shortest, longest), (shortest, longest), (shortest / 2, longest)]
    few = np.concatenate([_thinned(outline, _FIRST_POINTS), _thinned(interior, _FIRST_POINTS // 4)])
    for done in range(_ROUNDS):
        lengths = _search(measure, few, bounds, wanted + 2 * _MARGIN, partial(report, done))
        stiffness, clearance = (values[0] for values in measure(lengths, points))
        assumed_stiffness, assumed_clearance = (values.min() for values in measure(lengths, few))
        clear = clearance.min() >= wanted + _MARGIN
        if assumed_clearance < wanted + _MARGIN or (
            clear and stiffness.min() >= assumed_stiffness * (1 - 1e-4)
        ):
            break
        few = np.append(few, points[[np.argmin(stiffness), np.argmin(clearance)]])
    if clearance.min() < wanted:
        raise _no_design(wanted, clearance.min())
    worst = points[np.argmin(stiffness)]
    return Sizing(
        FiveBar(*lengths),
        float(stiffness.min()),
        (float(worst.real), float(worst.imag)),
        float(clearance.min()),
    )


def _search(measure: _Measure, tips: Complexes, bounds: Any, wanted: float, report: Any) -> Floats:
    """The best lengths for these tips. Any that keep the clearance beat all that do not."""
    from scipy.optimize import differential_evolution

    def cost(logarithms: Floats) -> Floats:
        stiffness, clearance = (values.min(axis=1) for values in measure(np.exp(logarithms), tips))
        return np.where(clearance >= wanted, -stiffness, wanted - clearance)

    result = differential_evolution(
        cost,
        np.log(bounds),
        strategy="randtobest1bin",
        popsize=24,
        recombination=0.95,
        maxiter=400,
        tol=1e-6,
        callback=report,
        polish=False,
        seed=0,
        vectorized=True,
        updating="deferred",
    )
    return np.exp(result.x)


def _samples(area: ArrayLike) -> tuple[Complexes, Complexes]:
    """Points along the outline of a polygon, its corners among them, and a grid inside it."""
    corners = to_complex(array(area, "corners of the work area", (None, 2), most=100_000))
    offsets = corners - corners[:1]
    if len(corners) < 3 or not cross(offsets, np.roll(offsets, -1)).any():
        raise DesignError(
            "The work area encloses nothing. Give three or more corners, not in line."
        )
    lowest = corners[np.argmin(corners.imag)]
    if lowest.imag < 0:
        raise DesignError(
            f"The work area reaches below the base line, at ({lowest.real:g}, {lowest.imag:g}). "
            "Move it above the x axis."
        )
    ring = np.append(corners, corners[0])
    lengths = np.concatenate([[0], np.cumsum(np.abs(np.diff(ring)))])
    steps = np.union1d(lengths, np.linspace(0, lengths[-1], _OUTLINE_POINTS))
    xs = np.linspace(corners.real.min(), corners.real.max(), _GRID_LINES)
    rows = []
    for y in np.linspace(lowest.imag, corners.imag.max(), _GRID_LINES):
        cut = (ring[:-1].imag > y) != (ring[1:].imag > y)
        start, side = ring[:-1][cut], np.diff(ring)[cut]
        crossings = np.sort(start.real + side.real * (y - start.imag) / side.imag)
        rows.append(xs[np.searchsorted(crossings, xs) % 2 == 1] + 1j * y)
    return np.interp(steps, lengths, ring), np.concatenate(rows)


def _thinned(points: Complexes, count: int) -> Complexes:
    return points[:: len(points) // count + 1]


def _no_design(wanted: float, best: float) -> NoDesignError:
    found = f"the best keep about {np.degrees(best):.0f}" if best > 0 else "none stay clear of them"
    return NoDesignError(
        f"No link lengths keep the whole work area {np.degrees(wanted):g} degrees from the "
        f"singularities: {found}. Lower the clearance, or make the area smaller or farther from "
        "the base.",
        {"too near a singularity": 1},
    )
