"""The four-bar as a model to search, with the closed-form check of its whole travel.

A four-bar does its task if the input crank meets the targets in order, the driven crank stays on
one side of the coupler at all of them, and the transmission angle keeps its limit in between.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, cross, dot
from ..planar import Linkage
from ._design import Drawing
from ._drive import Drive
from ._limits import Limits
from ._model import TURN, Blueprint, Candidates, Model, close_dyad, columns, dyad_cosines, orbit
from ._task import Task
from ._watt import six_bars

SHORTEST, LONGEST = 1e-5, 1e4
"""Links outside this range, in spans, are degenerate: rounding would cost them their accuracy."""

_GAP = 1e-9  # radians: the least that the crank turns between two targets


@dataclass(frozen=True)
class Cranks:
    """Cranks that guide a coupler through poses. The arrays share their leading axes.

    Attributes
    ----------
    centers : ndarray of complex, shape (...)
    positions : ndarray of complex, shape (..., n)
        The circle point at each pose.
    """

    centers: Complexes
    positions: Complexes

    def __len__(self) -> int:
        return len(self.centers)

    def __getitem__(self, index: Any) -> "Cranks":
        return Cranks(self.centers[index], self.positions[index])

    @property
    def circles(self) -> Complexes:
        """The circle points, at the first pose."""
        return self.positions[..., 0]

    def angles(self) -> Floats:
        """Each crank's rotation at each pose, the way round that meets the last one soonest.

        It meets the poses in order if these are monotonic.
        """
        arms = self.positions - self.centers[..., None]
        forward = np.angle(arms * np.conj(arms[..., :1])) % TURN
        forward[..., 0] = 0.0
        backward = forward - TURN
        backward[..., 0] = 0.0
        last = forward[..., -1:]
        onward = last <= np.pi if arms.shape[-1] == 2 else forward[..., 1:2] < last
        return np.where(onward, forward, backward)


def judge_cranks(
    inputs: Cranks, angles: Floats, driven: Cranks, drive: Drive, limit: float
) -> tuple[dict[str, Bools], Floats]:
    """Check four-bars made of input and driven cranks, which broadcast against each other.

    Lengths are in spans, and `angles` are the input cranks' rotations. Returns, in order, each
    reason for rejection with a mask of the four-bars that pass it, and the least transmission
    angle over the travel.
    """
    joints = inputs.centers, inputs.circles, driven.circles, driven.centers
    with np.errstate(all="ignore"):
        return judge_joints(*joints, angles, on_one_branch(inputs, driven, limit), drive, limit)


def in_order(angles: Floats) -> Bools:
    """Whether a crank's rotations, (..., n), are strictly monotonic and within one turn."""
    sweep = angles[..., -1]
    steps = np.moveaxis(np.diff(angles, axis=-1), -1, 0)
    return np.all([step * np.sign(sweep) > _GAP for step in steps], axis=0) & (np.abs(sweep) < TURN)


def on_one_branch(inputs: Cranks, driven: Cranks, limit: float) -> Bools:
    """Whether the driven crank keeps to one side of the coupler at all the poses."""
    rockers = driven.positions - driven.centers[..., None]
    own = cross(driven.positions, rockers)
    sides = [
        own[..., i] > cross(inputs.positions[..., i], rockers[..., i])
        for i in range(rockers.shape[-1])
    ]
    one_branch = np.all([side == sides[0] for side in sides[1:]], axis=0)
    if limit == 0:
        # A parallelogram changes sides at its change points, and carries on as one.
        arms = inputs.positions - inputs.centers[..., None]
        one_branch |= (np.abs(arms - rockers) < 1e-9).all(axis=-1)
    return one_branch


def judge_joints(
    a0: Any, a: Any, b: Any, b0: Any, angles: Floats, one_branch: Any, drive: Drive, limit: float
) -> tuple[dict[str, Bools], Floats]:
    """Like `judge_cranks`, from the drawn joints and the verdict on the branch."""
    sweep = angles[..., -1]
    crank, coupler, rocker, ground = (dot(z, z) for z in (a - a0, b - a, b - b0, b0 - a0))
    sound: Any = True
    for square in (crank, rocker, coupler, ground):
        sound = sound & (square > SHORTEST**2) & (square < LONGEST**2)
    checks = {
        "degenerate": sound,
        "order": in_order(angles),
        "branch": one_branch,
    }
    for reason, travel in {"lock": sweep, "full turn": TURN}.items():
        if reason == "lock" or drive.name == "crank":
            greatest, least = dyad_cosines(coupler, rocker, *orbit(a - a0, b0 - a0, travel))
            cosine = np.maximum(greatest, -least)
            checks[reason] = cosine <= 1 + 1e-12
    angle = np.arccos(np.minimum(cosine, 1))
    if drive.name == "reciprocating":
        best = drive.best_transmission(sweep)
        checks["swing"] = best > 0
        angle = np.minimum(angle, best)
    checks["transmission"] = angle >= limit
    return checks, angle


class FourBar(Model):
    """A four-bar that carries P through the targets, and the way that its crank is driven."""

    names = ("A0", "A", "B", "B0", "P")
    links = MappingProxyType(
        {
            "ground": ("A0", "B0"),
            "crank": ("A0", "A"),
            "coupler": ("A", "B", "P"),
            "rocker": ("B0", "B"),
        }
    )
    timed = False

    def __init__(
        self, task: Task, limits: Limits, held: Mapping[str, complex], drive: Drive
    ) -> None:
        super().__init__(task, limits, held)
        self.drive = drive

    def place(self, joints: Complexes, angles: Floats) -> tuple[list[Any], Complexes]:
        a0, a, b, b0, p = columns(joints)
        moved_a = a0 + (a - a0) * np.exp(1j * angles)
        moved_b = close_dyad(a, b, b0, moved_a, b0)
        turns = (moved_b - moved_a) * (1 / (b - a))
        return [a0, moved_a, moved_b, b0, moved_a + turns * (p - a)], turns

    def travel(self, candidates: Candidates) -> Floats:
        return self.drive.travel(candidates.angles[..., -1])

    def cosines(self, candidates: Candidates) -> tuple[Floats, Floats]:
        a0, a, b, b0, _ = np.moveaxis(candidates.joints, -1, 0)
        distances = orbit(a - a0, b0 - a0, self.travel(candidates))
        return dyad_cosines(dot(b - a, b - a), dot(b - b0, b - b0), *distances)

    def judge(self, candidates: Candidates, met: Bools) -> tuple[dict[str, Bools], Floats]:
        a0, a, b, b0, _ = candidates.joints.T
        limit = self.limits.transmission
        return judge_joints(a0, a, b, b0, candidates.angles, met, self.drive, limit)

    def timing_margins(self, candidates: Candidates) -> list[Floats]:
        sweep = candidates.angles[..., -1:]
        widest = self.drive.widest_sweep(self.limits.transmission)
        steps = np.diff(candidates.angles, axis=-1) * np.sign(sweep)
        return [steps - 1e-4, widest - 1e-3 - np.abs(sweep)]

    def lengths(self, candidates: Candidates) -> Floats:
        lengths = super().lengths(candidates)
        if self.drive.name != "reciprocating":
            return lengths
        motor_crank = lengths[..., 1:2] * np.abs(np.sin(candidates.angles[..., -1:] / 2))
        return np.concatenate([lengths, motor_crank], axis=-1)

    def twins(self, joints: Complexes) -> list[Complexes]:
        return [joints, joints[[3, 2, 1, 0, 4]]]

    def timings(self, joints: Complexes) -> Floats:
        """For each way round, the angles in order at which the linkage comes nearest."""
        timings = []
        for grid in np.outer([1, -1], np.linspace(0, TURN, 1440, endpoint=False)):
            positions, turns = self.place(joints, grid)
            gaps = np.abs(positions[-1] - joints[-1] - self.task.points[:, None])
            if self.task.rotations is not None:
                gaps = gaps + np.abs(turns - self.task.turns[:, None])
            timings.append(grid[_cheapest_in_order(gaps)])
        return np.array(timings)

    def blueprints(
        self, candidate: Candidates, transmission: float, near: Linkage | None
    ) -> Iterator[Blueprint]:
        if self.drive.name == "reciprocating":
            greatest, least = self.cosines(candidate)
            own = float(np.arccos(np.clip(np.maximum(greatest, -least), 0, 1)))
            yield from six_bars(self, self.drive, candidate, own, near)
            return
        joints = candidate.joints.tolist()
        drawing = Drawing(self.in_world(dict(zip(self.names, joints))), dict(self.links), "crank")
        kind, travel = four_bar_kind(*joints[:4]), float(self.travel(candidate))
        yield Blueprint(drawing, kind, candidate.angles, travel, transmission)


def four_bar_kind(a0: complex, a: complex, b: complex, b0: complex) -> str:
    """Grashof's class of the four-bar driven at `a0`, by its usual name."""
    lengths = [abs(b0 - a0), abs(a - a0), abs(b - a), abs(b - b0)]
    rounding = 1e-9 * max(lengths)
    if abs((a - a0) - (b - b0)) < rounding:
        return "parallelogram"
    excess = 2 * (min(lengths) + max(lengths)) - sum(lengths)
    if abs(excess) < rounding:
        return "change-point four-bar"
    if excess > 0:
        return "triple-rocker"
    by_shortest = "drag link", "crank-rocker", "double-rocker", "rocker-crank"
    return by_shortest[lengths.index(min(lengths))]


def _cheapest_in_order(costs: Floats) -> list[int]:
    """The increasing columns, one a row and 0 in the first, whose costs have the least sum."""
    totals = [np.where(np.arange(costs.shape[1]) == 0, 0.0, np.inf)]
    for row in costs[1:]:
        totals.append(row + np.append(np.inf, np.minimum.accumulate(totals[-1])[:-1]))
    chosen = [costs.shape[1]]
    for total in reversed(totals):
        chosen.append(int(np.argmin(total[: max(chosen[-1], 1)])))
    return chosen[:0:-1]
