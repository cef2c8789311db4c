"""Many candidate linkages of one type at once, in closed form, for a search to work on.

A `Linkage` is built only for the few candidates that are returned. Until then a candidate is a
row of numbers: its joints as drawn, and the driver's rotation at each target. In every type that
is searched here, one dyad closes the loop at joint B. Its transmission angle depends only on the
distance between its two ends, so the extremes of that distance settle the whole travel.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from itertools import combinations
from typing import Any, ClassVar, NamedTuple, TypeGuard

import numpy as np

from .._arrays import Bools, Complexes, Floats, cross, dot, product, to_complex, to_points, wrap
from ..planar import Linkage
from . import _ranking, _zones
from ._design import Drawing, extent
from ._limits import Limits
from ._task import Task

TURN = 2 * np.pi


@dataclass(frozen=True)
class Candidates:
    """Linkages of one type, in task coordinates. The arrays share their leading axes.

    Attributes
    ----------
    joints : ndarray of complex, shape (..., j)
        In the drawn position, in the order of `Model.names`.
    angles : ndarray, shape (..., n)
        The driver's rotation at each target.
    tilt : ndarray, shape (...)
        The guided frame's angle in the drawn position, less the first pose's.
    """

    joints: Complexes
    angles: Floats
    tilt: Floats

    @classmethod
    def of(cls, joints: Iterable[Any], angles: Floats) -> "Candidates":
        """Candidates with no tilt, from one array or number for each joint."""
        stacked = np.stack(np.broadcast_arrays(*joints), axis=-1).astype(complex)
        shape = stacked.shape[:-1]
        return cls(stacked, np.broadcast_to(angles, (*shape, angles.shape[-1])), np.zeros(shape))

    @classmethod
    def joined(cls, *groups: "Candidates") -> "Candidates":
        """The groups one after another."""
        return cls(*map(np.concatenate, zip(*((g.joints, g.angles, g.tilt) for g in groups))))

    def __len__(self) -> int:
        return len(self.tilt)

    def __getitem__(self, index: Any) -> "Candidates":
        return Candidates(self.joints[index], self.angles[index], self.tilt[index])

    def __iter__(self) -> Iterator["Candidates"]:
        return (self[index] for index in range(len(self)))


class Blueprint(NamedTuple):
    """A finished candidate, in world coordinates. `travel` is the driver's signed rotation."""

    drawing: Drawing
    kind: str
    driver_angles: Floats
    travel: float
    transmission: float


class Model(ABC):
    """One type of linkage applied to one task.

    Attributes
    ----------
    held : mapping of str to complex
        Joints that the caller has fixed, in task coordinates.
    """

    names: ClassVar[tuple[str, ...]]
    """The joints. The tracing joint P comes last."""
    links: ClassVar[Mapping[str, tuple[str, ...]]]
    timed: ClassVar[bool]
    """Whether the task prescribes the driver's angles."""

    def __init__(self, task: Task, limits: Limits, held: Mapping[str, complex]) -> None:
        self.task, self.limits, self.held = task, limits, held
        self._rigid = False
        self.fixed_pivots = self._columns(self.links["ground"])
        self.coupler_pivots = self._columns(n for n in self.links["coupler"] if n != "P")
        self.sides = np.array(
            [
                self._columns(pair)
                for link, names in self.links.items()
                for pair in combinations(names, 2)
                if link != "ground"
            ]
        )
        self._bars = np.array(
            [
                self._columns(pair)
                for names in self.links.values()
                for pair in combinations(names, 2)
                if "P" not in pair
            ]
        )

    @abstractmethod
    def place(self, joints: Complexes, angles: Floats) -> tuple[list[Any], Complexes]:
        """Each joint's positions, and the coupler's turn, at driver `angles` (..., n)."""

    @abstractmethod
    def cosines(self, candidates: Candidates) -> tuple[Floats, Floats]:
        """The greatest and least cosine of the closing dyad's angle over the travel."""

    @abstractmethod
    def travel(self, candidates: Candidates) -> Floats:
        """The driver's signed rotation over the whole travel."""

    @abstractmethod
    def judge(self, candidates: Candidates, met: Bools) -> tuple[dict[str, Bools], Floats]:
        """Which candidates pass each check of the motion, and their least transmission angle.

        `met` says which of them meet the targets on the branch that they are drawn on.
        """

    @abstractmethod
    def blueprints(
        self, candidate: Candidates, transmission: float, near: Linkage | None
    ) -> Iterator[Blueprint]:
        """The ways to finish one judged candidate: best first, or nearest to `near` first."""

    @abstractmethod
    def timings(self, joints: Complexes) -> Floats:
        """Likely driver angles, (m, n), at which one linkage meets the targets."""

    def timing_margins(self, candidates: Candidates) -> list[Floats]:
        """Quantities, each (..., m), that are positive if the driver's angles are usable."""
        return []

    def lengths(self, candidates: Candidates) -> Floats:
        """The length of every link between two pivots, (..., m)."""
        joints = candidates.joints
        return np.abs(joints[..., self._bars[:, 0]] - joints[..., self._bars[:, 1]])

    def cost(self, candidates: Candidates, transmission: Floats) -> Floats:
        """The ranking's cost. Of two equal linkages, the one that travels less comes first."""
        lengths = np.ascontiguousarray(self.lengths(candidates).T)
        size = extent(candidates.joints)
        cost = _ranking.cost(transmission, size, lengths.min(axis=0), lengths.max(axis=0))
        return cost + 1e-6 * np.abs(candidates.angles[:, -1])

    def twins(self, joints: Complexes) -> list[Complexes]:
        """Every order of one linkage's joints that looks the same."""
        return [joints]

    def misses(self, candidates: Candidates) -> Floats:
        """The miss at each target, (..., n, 2 or 3): along x, along y and, for poses, in angle."""
        positions, turns = self.place(candidates.joints, candidates.angles)
        misses = to_points(positions[-1] - self.task.points)
        if self.task.rotations is None:
            return misses
        angles = wrap(np.angle(turns) + candidates.tilt[..., None] - self.task.rotations)
        return np.concatenate([misses, angles[..., None]], axis=-1)

    def margins(self, candidates: Candidates, room: Floats) -> Floats:
        """Smooth quantities, (..., m), that are all positive if a candidate keeps the limits.

        `room`, (..., 2), holds the largest size and the shortest link to allow. It keeps an
        optimizer from buying a little accuracy with an endless or a vanishing link.
        """
        joints, zones, task = candidates.joints, self.limits.zones, self.task
        allowed = np.cos(self.limits.transmission)
        greatest, least = self.cosines(candidates)
        first, second = np.triu_indices(joints.shape[-1], 1)
        margins = [
            np.stack([allowed - greatest, allowed + least], axis=-1),
            1 - np.abs(joints[..., first] - joints[..., second]) / room[..., :1],
            self.lengths(candidates) - room[..., 1:],
            *self.timing_margins(candidates),
        ]
        for polygons, columns, sign in (
            (zones.fixed, self.fixed_pivots, 1),
            (zones.moving, self.coupler_pivots, 1),
            (zones.keep_out, list(range(len(self.names) - 1)), -1),
        ):
            if polygons:
                depth = _zones.depth(polygons, task.to_world(joints[..., columns]))
                margins.append(sign * depth / task.span)
        return np.concatenate(margins, axis=-1)

    def room(self, candidates: Candidates) -> Floats:
        """The `room` for `margins`: ordinary proportions, or what the candidates already have."""
        reach = max([1.0, *map(abs, self.held.values())])
        largest = np.maximum(1.0001 * extent(candidates.joints), 6 * reach)
        shortest = np.minimum(self.lengths(candidates).min(axis=-1) - 2e-5, 0.1)
        return np.stack([np.minimum(largest, self.limits.max_size / self.task.span), shortest], -1)

    def pack(self, candidates: Candidates) -> Floats:
        """Each candidate as a vector of real numbers."""
        joints = np.ascontiguousarray(candidates.joints).view(float)
        return np.concatenate([joints, candidates.tilt[..., None], candidates.angles], axis=-1)

    def unpack(self, vectors: Floats) -> Candidates:
        """The inverse of `pack`."""
        count = 2 * len(self.names)
        joints = np.ascontiguousarray(vectors[..., :count]).view(complex)
        return Candidates(joints, vectors[..., count + 1 :], vectors[..., count])

    @property
    def free(self) -> Bools:
        """Which numbers of a packed candidate a search may change."""
        joints = np.repeat([name not in self.held for name in self.names], 2)
        angles = [False] + [not self.timed] * (len(self.task.points) - 1)
        return np.array([*joints & (not self._rigid), self.task.rotations is not None, *angles])

    def rigid(self) -> "Model":
        """This model with every joint kept where it starts, so that only the timing is free."""
        model = copy(self)
        model._rigid = True
        return model

    def holding(self, candidates: Candidates) -> Candidates:
        """The candidates with the held joints put in their places."""
        joints = candidates.joints.copy()
        joints[..., self._columns(self.held)] = list(self.held.values())
        return Candidates(joints, candidates.angles, candidates.tilt)

    def describes(self, linkage: Linkage | None) -> TypeGuard[Linkage]:
        """Whether there is a linkage, and it has this type's joints."""
        return linkage is not None and set(self.names) <= set(linkage.joints)

    def joints_of(self, linkage: Linkage | Drawing) -> Complexes:
        """The joints of a linkage of this type, in task coordinates."""
        return self.task.from_world(to_complex([linkage.joints[name] for name in self.names]))

    def in_world(self, joints: Mapping[str, Any]) -> dict[str, tuple[float, float]]:
        """Named joints in task coordinates, in the form that `Linkage` takes."""
        points = {name: complex(self.task.to_world(point)) for name, point in joints.items()}
        return {name: (point.real, point.imag) for name, point in points.items()}

    def _columns(self, names: Iterable[str]) -> list[int]:
        return [self.names.index(name) for name in names]


def columns(joints: Complexes) -> list[Complexes]:
    """Each joint of (..., j) as (..., 1), ready to broadcast against angles."""
    return [joints[..., i : i + 1] for i in range(joints.shape[-1])]


def close_dyad(one: Any, joint: Any, other: Any, moved_one: Any, moved_other: Any) -> Complexes:
    """Where the `joint` between the ends `one` and `other` goes when they move.

    It stays on the side that it is drawn on. Where the links cannot reach, it lies on the line of
    the ends, which keeps the misses continuous for an optimizer.
    """
    first, second = joint - one, joint - other
    base = moved_other - moved_one
    inverse = 1 / dot(base, base)
    along = 0.5 + 0.5 * (dot(first, first) - dot(second, second)) * inverse
    across = np.sqrt(np.maximum(dot(first, first) * inverse - along**2, 0))
    return moved_one + base * (along + 1j * np.copysign(across, cross(first, second)))


def dyad_cosines(first: Any, second: Any, nearest: Any, farthest: Any) -> tuple[Floats, Floats]:
    """The cosine of the angle between two links when their ends are nearest and farthest.

    All four arguments are squared lengths.
    """
    total, scale = first + second, 0.5 / np.sqrt(first * second)
    return (total - nearest) * scale, (total - farthest) * scale


def orbit(arm: Any, point: Any, rotation: Any) -> tuple[Floats, Floats]:
    """The least and greatest squared distance from `point` as `arm` turns about the origin.

    They come at the ends of the signed `rotation`, or where the arm lines up with the point.
    """
    relative = product(arm, np.conj(point))
    radius = np.abs(relative)
    start, end = relative.real, (relative * np.exp(1j * rotation)).real
    ahead = np.angle(relative) * -np.sign(rotation)
    toward = np.where(ahead < 0, ahead + TURN, ahead) <= np.abs(rotation)
    away = ahead + np.pi <= np.abs(rotation)
    squares = dot(arm, arm) + dot(point, point)
    return (
        squares - 2 * np.where(toward, radius, np.maximum(start, end)),
        squares - 2 * np.where(away, -radius, np.minimum(start, end)),
    )
