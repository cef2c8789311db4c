"""Choosing the pivots of a guiding linkage one at a time.

Borm's, Waldron's and Filemon's regions say where a pivot can work at all. The last word on each
place belongs to the checks that `guide` makes, so that a map and a search never disagree.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Bools, Complexes, Floats, dot, to_points
from ...errors import DesignError
from ...planar import Linkage
from .. import _cranks, _zones
from .._design import Design, extent
from .._drive import Drive
from .._dyads import carried, circumcenter
from .._four_bar import Cranks, FourBar, judge_cranks
from .._guide import MOST_EXACT_POSES
from .._limits import DEFAULT_TRANSMISSION_ANGLE, Limits, Tally
from .._model import TURN, Candidates
from .._pinned import Pins
from .._roots import burmester_roots
from .._search import Search
from .._simpler import refuse_if_simpler
from .._task import Task, checked_poses
from .._watt import DYAD_LINKS
from .._zones import Zones
from .borders import seen_from, swept_by, traced

PIVOTS = ("A0", "A", "B", "B0")
"""The joints of the input crank and of the driven crank."""

MOTOR = ("M0", "M", "E")
"""The joints of the dyad that rocks the input crank, in a reciprocating drive."""

Pivots = Mapping[str, complex]
"""Joints by name, in world coordinates at the first pose."""

_STATIONS = (0, 1, *(i / n for n in (2, 4, 8, 16) for i in range(1, n, 2)))
"""The shares of the travel at which a map looks for links in a keep-out zone."""


def plane_of(name: str) -> str:
    """Whether a pivot is a "center" point or a "circle" point."""
    return "center" if name.endswith("0") else "circle"


def partner_of(name: str) -> str:
    """The pivot at the other end of the same crank."""
    return name[0] if name.endswith("0") else f"{name}0"


@dataclass(frozen=True)
class Verdict:
    """What a choice of pivots gives.

    Attributes
    ----------
    reason : str or None
        Why it does not do the task: one of `REASONS`.
    transmission : float
        The least transmission angle, where the linkage gets through the poses at all.
    sweep : float
        The input crank's rotation from the first pose to the last.
    linkage : Linkage or None
        What there is to show, unless it is degenerate. It moves over `travel`.
    design : Design or None
        The finished design, if there is no `reason` against it.
    """

    reason: str | None
    transmission: float = 0.0
    sweep: float = 0.0
    linkage: Linkage | None = None
    travel: tuple[float, float] = (0.0, 0.0)
    design: Design | None = None


@dataclass(frozen=True)
class Survey:
    """What one pivot would give at each of many places, the other crank staying as it is.

    Attributes
    ----------
    transmission : ndarray
        The least transmission angle; NaN where any check fails.
    region : ndarray of bool
        Borm's region for the input crank, and Waldron's for the driven one.
    branch : ndarray of bool
        Where the linkage would change branch. For the input crank that is Filemon's wedge.
    """

    transmission: Floats
    region: Bools
    branch: Bools


class Choice:
    """The poses and limits within which pivots are chosen. The arguments are those of `guide`.

    Attributes
    ----------
    freedom : int
        A pivot may lie anywhere in the plane (2), on a Burmester curve (1) or at one of the
        Burmester points (0).
    """

    def __init__(
        self,
        poses: ArrayLike,
        *,
        drive: str = "any",
        time_ratio: float = 1.0,
        min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
        max_size: float | None = None,
        zones: Zones | None = None,
    ) -> None:
        checked = checked_poses(poses)
        if len(checked) > MOST_EXACT_POSES:
            raise DesignError("No crank fits more than five poses, so the pivots are fitted.")
        refuse_if_simpler(checked)
        self.task = Task.of(checked)
        self.drive = Drive.checked(drive, time_ratio)
        self.limits = Limits.checked(min_transmission_angle, max_size, zones)
        self._model = FourBar(self.task, self.limits, {}, self.drive)
        self._isolated = _cranks.from_roots(self.task, np.empty((0, 4)))
        self.freedom = 1
        if _fit(self._cranks_on(_cranks.spiral(5, 0.5, 2), "circle", 1j)).all():
            self.freedom = 2
        elif len(checked) == MOST_EXACT_POSES and not len(
            (roots := burmester_roots(checked)).family
        ):
            self.freedom = 0
            self._isolated = _cranks.from_roots(self.task, roots.values[roots.is_real])

    def burmester_points(self, plane: str) -> Complexes:
        """The places that a pivot has, if its `freedom` is 0."""
        cranks = self._isolated
        return self.task.to_world(cranks.circles if plane == "circle" else cranks.centers)

    def burmester_curve(self, plane: str, grid: Complexes) -> Complexes:
        """Exact points along the curve where it crosses a `grid`. NaN separates its branches."""
        task = self.task
        lines = traced(task.motion, plane, task.from_world(grid))
        rough = np.concatenate([[np.nan], *([*line, np.nan] for line in lines)]).astype(complex)
        with np.errstate(all="ignore"):
            cranks = _cranks.with_pivots(task, rough, plane, snap=True)
        points = task.to_world(cranks.circles if plane == "circle" else cranks.centers)
        strayed = np.abs(points - task.to_world(rough)) > abs(grid[1, 1] - grid[0, 0])
        return np.where(_fit(cranks) & ~strayed, points, np.nan)

    def first_guess(self) -> Pivots:
        """Somewhere to start when no design is known."""
        spots = self.task.to_world(np.array([-0.3 - 1j, -0.3 - 0.2j, 0.3 + 0.2j, 0.6 - 1j]))
        pivots: Pivots = dict(zip(PIVOTS, spots.tolist()))
        starts = [*self.burmester_points("circle"), pivots["A"], pivots["B"]]
        return self.moved(self.moved(pivots, "A", starts[0]), "B", starts[1])

    def moved(self, pivots: Pivots, name: str, point: complex) -> Pivots:
        """The pivots with one put as near to `point` as the poses allow, and its partner to suit.

        The motor's dyad is turned and scaled about A0, which does not change how it works.
        """
        if name in MOTOR:
            hub, arm = pivots["A0"], pivots[name] - pivots["A0"]
            turned = {joint: hub + (pivots[joint] - hub) * (point - hub) / arm for joint in MOTOR}
            return pivots if point == hub else {**pivots, **turned}
        plane, partner = plane_of(name), partner_of(name)
        place = self.task.from_world(point)
        if self.freedom < 2:
            pins = Pins("", *((None, place) if plane == "circle" else (place, None)))
            with np.errstate(all="ignore"):
                place = getattr(pins.snapped(self.task), plane)
        crank = self._cranks_on(np.array([place]), plane, self.task.from_world(pivots[partner]))
        other = (crank.centers if plane == "circle" else crank.circles)[0]
        if not _fit(crank)[0]:
            return pivots
        exact = point if self.freedom == 2 else self.task.to_world(place)
        return {**pivots, name: complex(exact), partner: complex(self.task.to_world(other))}

    def fitted(self, pivots: Pivots) -> Pivots:
        """The nearest pivots whose cranks fit the poses: those of an inexact design do not."""
        for name in ("A", "B"):
            if not _fit(self.crank(pivots, name))[0]:
                pivots = self.moved(pivots, name, pivots[name])
        return pivots

    def crank(self, pivots: Pivots, name: str) -> Cranks:
        """The one crank that this pivot belongs to, in task coordinates."""
        center, circle = (self.task.from_world(pivots[name[0] + end]) for end in ("0", ""))
        return _cranks.through(self.task, center, circle)

    def verdict(self, pivots: Pivots, *, hold_motor: bool = False) -> Verdict:
        """Judge one choice. A motor among `pivots` stays near its place, or is held just there."""
        inputs, driven = self.crank(pivots, "A"), self.crank(pivots, "B")
        checks, transmission, angles = self._judged(inputs, driven)
        reason = next((reason for reason, passed in checks.items() if not passed[0]), None)
        if reason == "degenerate":
            return Verdict(reason)
        if not (_fit(inputs) & _fit(driven))[0]:
            return Verdict("complex")
        angle, sweep = float(transmission[0]), float(angles[0, -1])
        tally = Tally()
        try:
            if reason is None and (design := self._finish(pivots, angles, hold_motor, tally)):
                angle = design.min_transmission_angle
                return Verdict(None, angle, sweep, design.linkage, design.travel, design)
            linkage = self._linkage(pivots, FourBar.links, "crank")
        except DesignError:
            return Verdict("degenerate")
        reason = reason or next(iter(tally.rejected), "degenerate")
        low, high = linkage.travel
        if reason == "lock" and ((angles[0] - low) % TURN <= high - low).all():
            reason = "order"  # It reaches every pose, but only by going back for one.
        return Verdict(reason, angle, sweep, linkage, (low, high))

    def survey(self, pivots: Pivots, name: str, points: Complexes) -> Survey:
        """Judge one of `PIVOTS` at each of `points`, (n,) in world coordinates."""
        task, is_input = self.task, name.startswith("A")
        near = task.from_world(pivots[partner_of(name)])
        tried = self._cranks_on(task.from_world(points), plane_of(name), near)
        other = self.crank(pivots, "B" if is_input else "A")
        inputs, driven = (tried, other) if is_input else (other, tried)
        checks, transmission, angles = self._judged(inputs, driven)
        passed = np.logical_and.reduce(np.broadcast_arrays(*checks.values()))
        if self.limits.zones or np.isfinite(self.limits.max_size):
            ends = inputs.centers, inputs.circles, driven.circles, driven.centers, 0j
            joints = np.stack(np.broadcast_arrays(*ends), axis=-1)[passed]
            sweeps = np.broadcast_to(angles[:, -1], passed.shape)[passed]
            passed[passed] = self._have_room(joints, self.drive.travel(sweeps))
        if is_input:
            rocked = len(task.points) <= 3 or self.drive.name == "reciprocating"
            region = checks["order"] & (np.abs(angles[:, -1]) < (np.pi if rocked else TURN))
        else:
            least, greatest = swept_by(driven, task.turns)
            region = greatest - least < np.pi
        return Survey(np.where(passed, transmission, np.nan), region, ~checks["branch"])

    def _cranks_on(self, points: Complexes, plane: str, near: complex) -> Cranks:
        """The crank on each point. Two poses allow many: it is the one ending nearest `near`."""
        motion = self.task.motion
        positions = carried(points, *seen_from(motion, plane))
        with np.errstate(all="ignore"):
            if positions.shape[-1] == 2:
                first, second = positions.T
                along = np.exp(1j * np.angle(second - first))
                others = near - along * dot(along, near - (first + second) / 2)
            elif len(points) > 1 and positions.shape[-1] == 3:
                others = circumcenter(positions)  # quicker, and a map can do without the poles
            else:
                others = _cranks.partners(positions)
        if plane == "circle":
            return Cranks(others, positions)
        return Cranks(points, carried(others, *motion))

    def _judged(self, inputs: Cranks, driven: Cranks) -> tuple[dict[str, Bools], Floats, Floats]:
        """The checks, the transmission angles and the input cranks' rotations at the poses."""
        limit = self.limits.transmission
        with np.errstate(invalid="ignore"):
            angles = inputs.angles()
        checks, transmission = judge_cranks(inputs, angles, driven, self.drive, limit)
        if angles.shape[-1] == 2 and self.drive.name == "any":
            long_way = angles - [0, TURN] * np.sign(angles)
            better = judge_cranks(inputs, long_way, driven, self.drive, limit)[1] > transmission
            angles = np.where(better[:, None], long_way, angles)
            checks, transmission = judge_cranks(inputs, angles, driven, self.drive, limit)
        return checks, transmission, angles

    def _have_room(self, joints: Complexes, travel: Floats) -> Bools:
        """Which four-bars, (n, 5), keep the size limit and the zones."""
        model, zones, world = self._model, self.limits.zones, self.task.to_world(joints)
        room = extent(world) <= self.limits.max_size
        room &= _zones.within(zones.fixed, world[:, model.fixed_pivots]).all(axis=1)
        room &= _zones.within(zones.moving, world[:, model.coupler_pivots]).all(axis=1)
        for share in _STATIONS if zones.keep_out else ():
            positions, _ = model.place(joints[room], share * travel[room, None])
            sides = self.task.to_world(np.concatenate(positions, axis=1))[:, model.sides]
            room[room] = ~_zones.touches(zones.keep_out, sides).any(axis=1)
        return room

    def _finish(
        self, pivots: Pivots, angles: Floats, hold_motor: bool, tally: Tally
    ) -> Design | None:
        """The design of a sound four-bar, with its motor, unless the size or a zone rejects it."""
        task, model, near = self.task, self._model, None
        if "M0" in pivots:
            near = self._linkage(pivots, {**FourBar.links, **DYAD_LINKS}, "motor")
            if hold_motor:
                drive = replace(self.drive, center=task.from_world(pivots["M0"]))
                model = FourBar(task, self.limits, {}, drive)
        joints = [task.from_world(pivots[name]) for name in PIVOTS]
        search = Search(model, endless=False, near=near, progress=None)
        with np.errstate(all="ignore"):
            design = search.finish(Candidates.of([*joints, 0j], angles[0]), tally)
        return design if design and design.exact else None

    def _linkage(
        self, pivots: Pivots, links: Mapping[str, tuple[str, ...]], driver: str
    ) -> Linkage:
        known = {**pivots, "P": self.task.origin}
        joints = {name: to_points(known[name]) for names in links.values() for name in names}
        return Linkage(joints, links, driver)


def _fit(cranks: Cranks) -> Bools:
    return _cranks.misfit(cranks) < _cranks.FITS
