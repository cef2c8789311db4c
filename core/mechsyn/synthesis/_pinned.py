"""Cranks of which the caller has fixed a pivot, or both."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import DesignError
from . import _cranks
from ._four_bar import Cranks
from ._roots import burmester_roots
from ._task import Task

_SPREAD = 120  # cranks of different lengths, where one pivot leaves the length free


@dataclass(frozen=True)
class Pins:
    """The fixed pivots of the "input" or the "driven" crank, in task coordinates."""

    side: str
    center: complex | None
    circle: complex | None

    def __bool__(self) -> bool:
        return self.center is not None or self.circle is not None

    def held(self, joint: str) -> dict[str, complex]:
        """The pivots by their joints' names, `joint` being that of the moving one."""
        pivots = {f"{joint}0": self.center, joint: self.circle}
        return {name: pivot for name, pivot in pivots.items() if pivot is not None}

    def settles(self, pose_count: int) -> bool:
        """Whether the pivots leave no choice of this crank."""
        return len(self.held("A")) >= (2 if pose_count == 2 else 1)

    def rough_cranks(self, task: Task) -> Cranks | None:
        """The cranks on these pivots, which need not fit every pose; None if none is fixed."""
        if self.center is not None and self.circle is not None:
            return _cranks.through(task, self.center, self.circle)
        if not self:
            return None
        plane, point = self._anchor()
        cranks = _cranks.with_pivots(task, np.full(_SPREAD, point), plane)
        return cranks[:1] if len(np.unique(cranks.centers + cranks.circles)) == 1 else cranks

    def cranks(self, task: Task) -> Cranks:
        """The cranks on these pivots that fit the poses."""
        cranks = self.rough_cranks(task)
        assert cranks is not None
        return cranks[_cranks.misfit(cranks) < _cranks.FITS]

    def snapped(self, task: Task) -> "Pins":
        """The nearest pivots on which a crank fits; these same ones if there are none."""
        if not self or len(self.cranks(task)):
            return self
        plane, point = self._anchor()
        if len(task.points) == 2 and self.center is not None:
            first, second = _cranks.through(task, self.center, point).positions[0]
            along = ((self.center - (first + second) / 2) / (second - first)).real
            return replace(self, center=self.center - along * (second - first))
        cranks = _nearby_cranks(task, point, plane)
        if not len(cranks):
            return self
        pivots = cranks.circles if plane == "circle" else cranks.centers
        nearest = complex(pivots[np.argmin(np.abs(pivots - point))])
        return Pins(self.side, *((None, nearest) if plane == "circle" else (nearest, None)))

    def advice(self, task: Task) -> str:
        """Why no crank fits these pivots, and where one would. Empty if one does."""
        if not self or len(self.cranks(task)):
            return ""
        plane, _ = self._anchor()
        snapped = self.snapped(task)
        if not len(snapped.cranks(task)):
            return f"No crank of finite length fits the poses at {self.side}_{plane}: move it."
        if self.center is not None and self.circle is not None and len(task.points) < 4:
            plane = "center"
        fitting = snapped.cranks(task)
        place = task.to_world((fitting.circles if plane == "circle" else fitting.centers)[0])
        return (
            f"No crank fits the poses at {self.side}_{plane}. The nearest place where one does is "
            f"({place.real:.6g}, {place.imag:.6g}): free that pivot, or snap it there."
        )

    def _anchor(self) -> tuple[str, complex]:
        """The pivot that the other follows from."""
        if self.circle is not None:
            return "circle", self.circle
        assert self.center is not None
        return "center", self.center


def checked_pins(task: Task, inputs: Any, driven: Any, *, snap: bool) -> tuple[Pins, Pins]:
    """The pins of both cranks, from each one's (center, circle) as the caller gave them."""

    def checked(side: str, given: Any) -> Pins:
        center, circle = (
            None if point is None else task.pivot(point, f"{side}_{plane}")
            for point, plane in zip(given, ("center", "circle"))
        )
        return Pins(side, center, circle).snapped(task) if snap else Pins(side, center, circle)

    with np.errstate(all="ignore"):
        pins = checked("input", inputs), checked("driven", driven)
    for plane in ("center", "circle"):
        one, other = (getattr(side, plane) for side in pins)
        if one is not None and other is not None and abs(one - other) < _cranks.FITS:
            raise DesignError(f"input_{plane} and driven_{plane} coincide: move them apart.")
    return pins


def _nearby_cranks(task: Task, point: complex, plane: str) -> Cranks:
    """Cranks that fit the poses, with a pivot in this plane as near to `point` as can be."""
    if len(task.points) == 5:
        roots = burmester_roots(task.targets)
        if not len(roots.family):
            return _cranks.from_roots(task, roots.values[roots.is_real])
    around = point + np.append(0, _cranks.spiral(40, 1e-3, 3.0))
    cranks = _cranks.with_pivots(task, around, plane, snap=True)
    return cranks[_cranks.misfit(cranks) < _cranks.FITS]
