"""Ranking as an engineer would, and picking designs that differ visibly."""

from collections.abc import Iterable
from itertools import combinations
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, to_complex
from ._design import Design, drawing

MAX_DESIGNS = 16
"""How many designs a search returns from a task that has endlessly many."""

VISIBLY = 0.2
"""Two designs differ visibly if some joint lies this fraction of their size apart."""


def cost(transmission: Any, size: Any, shortest: Any, longest: Any) -> Floats:
    """How poor a design is. Lengths are in spans of the task; all arguments broadcast.

    The sine of the transmission angle is the share of a link's force that does work. Going from
    30 to 60 degrees is worth a linkage two and a half times the size. Links cost nothing until
    one is under a third of the longest, or under a quarter of the task.
    """
    uneven = np.log(np.maximum(longest / (3 * shortest), 1))
    tiny = np.log(np.maximum(0.25 / shortest, 1))
    return 2 * (1 - np.sin(transmission)) + 0.8 * np.log(size) + 0.6 * uneven + 0.4 * tiny


def detour_cost(paths: Complexes, points: Complexes) -> Floats:
    """What it adds to `cost` if a path, (..., m), is much longer than the way through `points`."""
    lengths = np.abs(np.diff(paths)).sum(axis=-1)
    return 1.5 * np.log(np.maximum(lengths / (1.25 * np.abs(np.diff(points)).sum()), 1))


def design_cost(design: Design, span: float) -> float:
    """The `cost` of a finished design for a task `span` across."""
    linkage = drawing(design)
    joints = {name: complex(*point) for name, point in linkage.joints.items()}
    lengths = [
        abs(joints[one] - joints[other]) / span
        for names in linkage.links.values()
        for one, other in combinations([name for name in names if name != "P"], 2)
    ]
    shortest = max(min(lengths), 1e-12)
    return float(cost(design.min_transmission_angle, design.size / span, shortest, max(lengths)))


def ranked(designs: Iterable[Design], span: float, *, miss: str = "error") -> list[Design]:
    """Exact designs, best first, then the others in order of their attribute `miss`."""

    def key(design: Design) -> tuple[bool, float, float]:
        if design.exact:
            return False, design_cost(design, span), 0.0
        return True, getattr(design, miss), design.angle_error

    return sorted(designs, key=key)


def alike(joints: Complexes, others: Complexes, distance: float) -> Bools:
    """Which rows of `others`, (n, j), have every joint within `distance` of `joints`, (j,)."""
    gaps = others - joints
    return np.all(gaps.real**2 + gaps.imag**2 <= distance**2, axis=-1)


def distinct(designs: Iterable[Design], *, spacing: float = VISIBLY) -> list[Design]:
    """The designs, less each that lies within `spacing` times its size of an earlier one."""
    kept: list[Design] = []
    seen: list[Complexes] = []
    for design in designs:
        joints = to_complex(list(drawing(design).joints.values()))
        if not seen or not alike(joints, np.array(seen), spacing * design.size).any():
            kept.append(design)
            seen.append(joints)
    return kept
