"""The poses or points of a planar task, from a sketch, a spreadsheet or copies of a body."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats

from . import copies, sketches, tables
from .sources import Placed

SHEET = "Spreadsheet::Sheet"


@dataclass(frozen=True)
class Task:
    """What the user has asked of a planar linkage, in the coordinates of its plane.

    Attributes
    ----------
    targets : ndarray, shape (n, 3) or (n, 2)
        Poses or points, in the order in which to pass them.
    plane : App.Placement or None
        In the world. A table has none.
    pivots : ndarray, shape (m, 2)
    body : Body or None
        The solid to carry.
    zones : dict of str to list of ndarray
        The arguments of `synthesis.Zones`.
    more : dict
        Whatever else this kind of task has, such as the timing.
    """

    targets: Floats
    plane: App.Placement | None = field(default=None, compare=False)
    pivots: Floats = field(default_factory=lambda: np.empty((0, 2)))
    body: copies.Body | None = None
    zones: dict[str, list[Floats]] = field(default_factory=dict)
    more: dict[str, Any] = field(default_factory=dict)


def poses(source: Sequence[Placed], order: Sequence[int] = ()) -> Task:
    """A sketch's lines, a spreadsheet's rows or the copies of a body, as poses."""
    if len(source) > 1:
        placed = [source[index] for index in arrangement(order, len(source))]
        rows, plane = copies.planar_poses(placed)
        shape, frame = copies.shared_solid(placed), plane.inverse().multiply(placed[0].placement)
        return Task(rows, plane, body=None if shape is None else copies.Body(shape, frame))
    one = only(source, "a sketch with a line for each pose, or two or more copies of a body")
    if one.is_a(SHEET):
        return ordered(Task(tables.read_poses(one.original)), order)
    rows = sketches.frames(one)
    if len(rows) < 2:
        raise DesignError(
            f"{one.label} has {'only one line' if len(rows) else 'no lines'}. Draw two or more, "
            "one for each pose of the part. Construction lines do not count."
        )
    return ordered(Task(rows, one.placement), order)


def points(source: Sequence[Placed], order: Sequence[int] = ()) -> Task:
    """A sketch's points and the centers of its circles, or a spreadsheet's rows."""
    one = only(source, "a sketch with the points to pass through")
    if one.is_a(SHEET):
        return ordered(Task(tables.read_points(one.original)), order)
    rows = sketches.points(one)
    if len(rows) < 2:
        raise DesignError(
            f"{one.label} has {'only one point' if len(rows) else 'no points'}. With the "
            "Sketcher's Point tool, draw one at each place to pass through."
        )
    return ordered(Task(rows, one.placement, sketches.pivots(one)), order)


def only(source: Sequence[Placed], wanted: str) -> Placed:
    """The one sketch or spreadsheet that `source` must be."""
    if not source:
        raise DesignError(f"The sketch is missing, or has been deleted. Set Source to {wanted}.")
    if len(source) > 1:
        raise DesignError(f"{len(source)} objects are too many. Select {wanted}.")
    if not (source[0].is_a(sketches.SKETCH) or source[0].is_a(SHEET)):
        raise DesignError(f"{source[0].label} is no sketch or spreadsheet. Select {wanted}.")
    return source[0]


def ordered(task: Task, order: Sequence[int]) -> Task:
    """The task with its targets in the user's order."""
    return replace(task, targets=task.targets[arrangement(order, len(task.targets))])


def arrangement(order: Sequence[int], count: int) -> list[int]:
    """The indices for an order that counts from 1. Targets that it does not list come last."""
    if len(set(order)) < len(order) or min(order, default=1) < 1:
        raise DesignError(f"Order must list each target once, counting from 1, not {list(order)}.")
    listed = [number - 1 for number in order if number <= count]
    return listed + sorted(set(range(count)) - set(listed))
