"""The checks on a fit's arguments, and the coordinates that it works in."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Floats, Ints, to_complex, to_points
from ...errors import DesignError
from ...planar import Linkage
from .._limits import Limits
from .._polygons import scatter
from .._task import checked_span
from .._zones import Zones, depth, outlines
from .chains import ChainSixBars
from .family import Family
from .four_bars import FourBars
from .sliders import SliderCranks
from .space import FULL_TURN, Space

KINDS = ("four-bar", "slider-crank", "chain-driven six-bar")
MAX_POINTS = 250_000
MAX_RATIO = 6

_ROUNDING = 1e-9  # radians by which a whole turn may be overstepped


@dataclass(frozen=True)
class Frame:
    """Task coordinates: where their origin is in the world, and how long their unit."""

    origin: complex
    span: float

    @classmethod
    def around(cls, points: Floats) -> "Frame":
        """Centered on the points, with twice the farthest one's distance as the unit."""
        world = to_complex(points)
        center = world[0] + (world - world[0]).mean()
        return cls(complex(center), 2 * float(np.abs(world - center).max()))

    def to_world(self, points: Any) -> Any:
        """Complex task coordinates as complex world coordinates."""
        return self.origin + self.span * points

    def from_world(self, points: Any) -> Any:
        """Complex world coordinates as complex task coordinates."""
        return (points - self.origin) / self.span

    def space(self, family: Family, limits: Limits, **options: Any) -> Space:
        """The family within the limits, which are in world coordinates."""
        zones = {
            kind: [to_points(self.from_world(to_complex(p))) for p in getattr(limits.zones, kind)]
            for kind in ("fixed", "moving", "keep_out")
        }
        size = limits.max_size / self.span
        return Space(family, limits.transmission, max_size=size, zones=Zones(**zones), **options)


def checked_path(points: ArrayLike) -> Floats:
    """Two or more points, (n, 2), that are not all the same."""
    path = _checks.array(points, "points", (None, 2), most=MAX_POINTS)
    if len(path) < 2:
        raise DesignError(f"A path needs at least two points, not {len(path)}: add more.")
    if checked_span(path, "points") <= 16 * np.spacing(np.abs(path).max()):
        raise DesignError(f"All {len(path):,} points are equal: a path needs some length.")
    return path


def checked_timing(crank_angles: ArrayLike, count: int) -> Floats:
    """The driver's rotation from the first of `count` points."""
    angles = _checks.array(crank_angles, "crank_angles", (None,))
    if len(angles) != count:
        raise DesignError(
            f"There are {len(angles):,} crank_angles for {count:,} points: give one for each."
        )
    steps = np.diff(angles)
    backward = np.flatnonzero(steps * (np.sign(np.median(steps)) or 1) <= 0)
    if len(backward):
        raise DesignError(
            f"crank_angles are out of order at point {backward[0] + 2}: "
            "they must all increase, or all decrease."
        )
    check_one_turn(angles, "crank_angles")
    return angles - angles[0]


def check_one_turn(angles: Floats, name: str) -> None:
    """Refuse driver angles that cover more than a turn."""
    if np.ptp(angles) > FULL_TURN + _ROUNDING:
        raise DesignError(
            f"{name} cover {np.degrees(np.ptp(angles)):.6g}°, and the motion repeats after 360°: "
            "keep them within one turn (2 pi, in radians)."
        )


def checked_families(kinds: Any, ratios: Any) -> list[Family]:
    """The families that make up the `kinds`."""
    given = kinds if isinstance(kinds, Iterable) and not isinstance(kinds, str) else [kinds]
    names = {_checks.choice(kind, KINDS, "kind of linkage") for kind in given}
    if not names:
        raise DesignError(f"kinds is empty: choose from {', '.join(KINDS)}.")
    families: list[list[Family]] = [[FourBars()], [SliderCranks()], []]
    if KINDS[2] in names:
        whole = _checked_ratios(ratios)
        families[2] = [ChainSixBars(whole, on_driver=on_driver) for on_driver in (False, True)]
    return [family for kind, some in zip(KINDS, families) if kind in names for family in some]


def checked_pivots(pivots: ArrayLike | None, frame: Frame) -> list[complex]:
    """Up to two fixed pivots, in task coordinates."""
    if pivots is None:
        return []
    held = frame.from_world(to_complex(_checks.array(pivots, "pivots", (None, 2), most=2)))
    if len(held) == 2 and abs(held[0] - held[1]) < 1e-6:
        raise DesignError("The two pivots coincide: move them apart.")
    if (np.abs(held) > 1e3).any():
        raise DesignError("A pivot is over 1,000 times the path's size away from it: move it in.")
    return list(held)


def checked_pairs(input_angles: ArrayLike, output_angles: ArrayLike) -> tuple[Floats, Floats]:
    """The pairs, (n, 2), with their inputs strictly monotonic; and the one that was first."""
    given = _checks.array(input_angles, "input_angles", (None,), most=MAX_POINTS)
    wanted = _checks.array(output_angles, "output_angles", (None,), most=MAX_POINTS)
    if len(given) != len(wanted):
        raise DesignError(
            f"There are {len(wanted):,} output_angles for {len(given):,} input_angles: "
            "give one for each."
        )
    if len(given) < 2 or np.ptp(given) <= _ROUNDING:
        _refuse_two_outputs(given, wanted, np.arange(len(given)))
        raise DesignError("A function needs at least two pairs with different inputs: add one.")
    check_one_turn(given, "The input angles")
    order = np.argsort(-given if given[0] == given.max() else given, kind="stable")
    repeats = _refuse_two_outputs(given, wanted, order)
    if np.ptp(wanted) <= _ROUNDING:
        raise DesignError("The output angle never changes, which needs no linkage: change one.")
    if np.ptp(wanted) > 2 * FULL_TURN:
        raise DesignError(
            f"The output angles cover {np.degrees(np.ptp(wanted)):.6g}°, and a four-bar's output "
            "turns at most once: check that they are in the right unit."
        )
    pairs = np.column_stack([given, wanted])
    return pairs[np.delete(order, repeats)], pairs[0]


def _refuse_two_outputs(given: Floats, wanted: Floats, order: Ints) -> Ints:
    """The places in `order` of the pairs that repeat the one before, which they must do fully."""
    repeats = 1 + np.flatnonzero(np.abs(np.diff(given[order])) <= _ROUNDING)
    clashes = repeats[np.abs(np.diff(wanted[order]))[repeats - 1] > _ROUNDING]
    if len(clashes):
        one, other = sorted(order[[clashes[0] - 1, clashes[0]]])
        raise DesignError(
            f"Pairs {one + 1} and {other + 1} have the same input, {np.degrees(given[one]):g}°, "
            "and different outputs: change or delete one of them."
        )
    return repeats


def checked_ground(pivots: ArrayLike | None, zones: Zones) -> tuple[Frame, complex]:
    """The frame with the input's pivot as its origin, and the output's pivot in it."""
    first, second = 0j, 1 + 0j
    if pivots is not None:
        given = _checks.array(pivots, "pivots", (2, 2))
        if checked_span(given, "pivots") <= 1e6 * np.spacing(np.abs(given).max()):
            raise DesignError("The two pivots coincide: move them apart.")
        first, second = to_complex(given)
    elif zones.fixed:
        places = np.concatenate([scatter(polygon, 200) for polygon in outlines(zones.fixed)])
        depths = depth(zones.fixed, places)
        places = places[depths >= depths.max() / 3]
        first = places[np.argmax(np.abs(places - places.mean()))]
        second = places[np.argmax(np.abs(places - first))]
    span = float(abs(second - first))
    return Frame(complex(first), span), complex(second - first) / span


def checked_link_ratio(ratio: Any) -> float:
    """A ratio of the longest link to the shortest."""
    value = _checks.number(ratio, "max_link_ratio")
    if value <= 1:
        raise DesignError(f"max_link_ratio must be greater than 1, not {value:g}.")
    return value


def checked_seed(seed: Any) -> np.random.Generator:
    """The generator that a seed stands for."""
    if not isinstance(seed, Integral) or seed < 0:
        raise DesignError(f"seed must be a whole number, 0 or more, not {seed!r}.")
    return np.random.default_rng(int(seed))


def check_callbacks(near: Any, progress: Any) -> None:
    """Refuse a `near` or a `progress` of the wrong type."""
    if near is not None and not isinstance(near, Linkage):
        raise DesignError("near must be a Linkage, such as an earlier design's .linkage.")
    if progress is not None and not callable(progress):
        raise DesignError("progress must be a function, called as progress(fraction, best).")


def _checked_ratios(ratios: Any) -> list[int]:
    values = _checks.array(
        list(ratios) if isinstance(ratios, Iterable) else [ratios], "ratios", (None,)
    )
    if not len(values):
        raise DesignError("ratios is empty: give at least one, such as 2.")
    for ratio in values:
        if ratio != round(ratio) or ratio in (0, 1) or abs(ratio) > MAX_RATIO:
            raise DesignError(
                f"The ratio {ratio:g} cannot be searched: use whole numbers from -{MAX_RATIO} to "
                f"{MAX_RATIO}, but not 0 or 1. At 1 the curve is a four-bar's, and at 1/2 it is "
                "that of ratio 2 driven from the other crank."
            )
    return sorted({int(ratio) for ratio in values})
