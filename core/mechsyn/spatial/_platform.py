"""The 5-SS platform: a body on five ball-ended rods, with one degree of freedom."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, frozen
from ._circuit import Arc, lines, steadiness, tangent, through
from ._clearance import segment_distance
from ._dyads import SphereDyad
from ._poses import angle_between, carried

_BATCH = 20_000
_SAMPLES = 400


class Platform:
    """A platform that passes its targets in order on one circuit. `guide` makes it.

    Its input is arc length along the circuit from the first target: the path of the guided frame's
    origin and `span` times the angle turned, added in quadrature.
    """

    def __init__(
        self,
        system: SphereDyad,
        rods: Floats,
        shift: Floats,
        arcs: list[Arc],
        rod_diameter: float | None = None,
    ) -> None:
        self._system, self._rods, self._shift = system, rods, shift
        self._arcs, self._arc = arcs, Arc.joined(arcs)
        self._rod_diameter = rod_diameter

    @cached_property
    def dyads(self) -> Floats:
        """Each rod's fixed ball, then its moving ball at ``targets[0]``, shape (5, 6)."""
        return frozen(self._system.values(self._rods, self._shift))

    @cached_property
    def lengths(self) -> Floats:
        """Each rod's length between the centers of its balls, shape (5,)."""
        return frozen(np.linalg.norm(self.dyads[:, 3:] - self.dyads[:, :3], axis=1))

    @cached_property
    def inputs(self) -> Floats:
        """The input at each target: 0 at the first, and increasing."""
        nodes = np.cumsum([0, *(len(arc.poses) - 1 for arc in self._arcs)])
        return frozen(self.span * self._arc.stations[nodes])

    @cached_property
    def targets(self) -> Floats:
        """The poses (n, 4, 4) at `inputs`: those drawn if `exact`, or else the moved ones."""
        return frozen(self._system.targets(self._shift))

    @property
    def span(self) -> float:
        """The length that a turn of one radian counts as."""
        return self._system.unit

    @property
    def exact(self) -> bool:
        """Whether it passes the poses as drawn."""
        return not self._shift.any()

    @property
    def realified(self) -> bool:
        """Whether it comes from roots that a tolerance made real, as every inexact one does."""
        return not self.exact

    @property
    def error(self) -> float:
        """The largest distance from a pose as drawn, measured by simulating the platform."""
        return float(np.linalg.norm(self._moves, axis=1).max())

    @property
    def rms_error(self) -> float:
        """The root-mean-square distance from the poses as drawn."""
        return float(np.sqrt((self._moves**2).sum(axis=1).mean()))

    @property
    def angle_error(self) -> float:
        """The largest rotation from a pose as drawn."""
        return float(angle_between(self._system.given, self._reached).max())

    @property
    def shift(self) -> float:
        """The farthest that a target moved along any world axis: the tolerance in use."""
        return float(np.abs(self._moves).max())

    @property
    def size(self) -> float:
        """The greatest distance between two of the balls and the guided frame, as drawn."""
        points = np.vstack([self.dyads.reshape(10, 3), self.targets[0, :3, 3]])
        return float(np.linalg.norm(points[:, np.newaxis] - points, axis=2).max())

    @cached_property
    def steadiness(self) -> float:
        """The smallest singular value of the rods' Jacobian between the first and last target.

        It is 0 at a singularity. A load across the motion is carried by rod forces up to about
        ``1 / steadiness`` times as large.
        """
        return float(steadiness(lines(self._rods, self._travel)[1]).min())

    @cached_property
    def clearance(self) -> Floats:
        """The least distance between each two rods' axes in the travel, shape (5, 5)."""
        moving = carried(self._travel, self._rods[:, 3:])
        rods = np.stack(np.broadcast_arrays(self._rods[:, :3], moving), axis=2)
        gaps = segment_distance(rods[:, :, np.newaxis], rods[:, np.newaxis]).min(axis=0)
        return frozen(self.span * gaps)

    @property
    def rod_diameter(self) -> float:
        """The diameter given to `guide`, or else one that suits the platform."""
        return self._rod_diameter or float(f"{min(self.size / 80, self.lengths.min() / 10):.2g}")

    def with_rod_diameter(self, diameter: float | None) -> "Platform":
        """The same platform with other rods; None leaves their diameter to the platform."""
        checked = None if diameter is None else _checks.positive(diameter, "diameter")
        return Platform(self._system, self._rods, self._shift, self._arcs, checked)

    @property
    def collisions(self) -> tuple[tuple[int, int], ...]:
        """The pairs of rods, as rows of `dyads`, that touch between the first and last target."""
        pairs = np.argwhere(np.triu(self.clearance < self.rod_diameter, 1))
        return tuple((first, second) for first, second in pairs.tolist())

    @cached_property
    def period(self) -> float:
        """The length of the whole circuit; infinite if it ends in a singularity."""
        return np.inf if self._circuit is None else self.span * float(self._circuit.stations[-1])

    def simulate(self, inputs: ArrayLike) -> Floats:
        """The guided frame at each of the `inputs` (n,), shape (n, 4, 4).

        Beyond the targets the motion carries on round the circuit; it is NaN if there is none.
        """
        distances = np.atleast_1d(_checks.array(inputs, "inputs")) / self.span
        flat, end = distances.ravel(), self._arc.stations[-1]
        poses = np.full((len(flat), 4, 4), np.nan)
        for start in range(0, len(flat), _BATCH):
            batch, out = flat[start : start + _BATCH], poses[start : start + _BATCH]
            inside = (batch >= 0) & (batch <= end * (1 + 1e-12))
            out[inside] = self._arc.at(self._rods, batch[inside])
            if not inside.all() and self._circuit is not None:
                around = batch[~inside] % self._circuit.stations[-1]
                out[~inside] = self._circuit.at(self._rods, around)
            out[:] = self._system.world(out)
        return poses.reshape(*distances.shape, 4, 4)

    @cached_property
    def _circuit(self) -> Arc | None:
        ends, heading = self._arc.poses[np.newaxis, [-1, 0]], self._arc.tangents[-1]
        sense = np.sign(tangent(lines(self._rods, ends[:, 0])[1]) @ heading)
        limit = np.array([[min(40 * (1 + self.size / self.span), 400)]])
        with np.errstate(all="ignore"):
            (rest,) = through(self._rods[np.newaxis], ends, sense, limit)
        return None if rest is None else Arc.joined([self._arc, *rest])

    @cached_property
    def _travel(self) -> Floats:
        return self._arc.at(self._rods, np.linspace(0, self._arc.stations[-1], _SAMPLES))

    @cached_property
    def _reached(self) -> Floats:
        return self.simulate(self.inputs)

    @property
    def _moves(self) -> Floats:
        return self._reached[:, :3, 3] - self._system.given[:, :3, 3]

    def __repr__(self) -> str:
        miss = "exact" if self.exact else f"error {self.error:.3g}"
        return f"<Platform: {miss}, steadiness {self.steadiness:.2g}, size {self.size:.4g}>"


class Platforms(Sequence[Platform]):
    """The platforms for one task: the exact ones, best first, then the others by their miss."""

    def __init__(self, platforms: Iterable[Platform], rejected: Mapping[str, int]) -> None:
        self._platforms, self._rejected = tuple(platforms), dict(rejected)

    @property
    def rejected(self) -> Mapping[str, int]:
        """How many picks of five rods each reason turned down."""
        return MappingProxyType(self._rejected)

    def __getitem__(self, index: Any) -> Any:
        return self._platforms[index]

    def __len__(self) -> int:
        return len(self._platforms)

    def __repr__(self) -> str:
        exact = sum(platform.exact for platform in self)
        return f"<Platforms: {exact} exact, {len(self) - exact} inexact>"
