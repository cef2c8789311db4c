"""What every planar synthesis returns."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property, partial
from itertools import combinations
from types import MappingProxyType
from typing import Any, NamedTuple, overload

import numpy as np

from .._arrays import Floats, frozen, wrap
from ..planar import Coupling, Linkage, ToleranceBand, tolerance_band

EXACT = 1e-9
"""The largest miss of an exact design: a fraction of the task's span, or an angle in radians."""


class Drawing(NamedTuple):
    """The arguments of a `Linkage`. Building and simulating one costs more than finding it."""

    joints: Mapping[str, tuple[float, float]]
    links: Mapping[str, tuple[str, ...]]
    driver: str
    couplings: Mapping[str, Coupling] | None = None


class Misses(NamedTuple):
    """How a linkage misses its targets. The fields are the attributes of `Design`."""

    targets: Floats
    error: float
    rms_error: float
    angle_error: float = 0.0
    shift: float = 0.0
    exact: bool = False


@dataclass(frozen=True, eq=False)
class Design:
    """A linkage that does a task, and how well it does it.

    Attributes
    ----------
    kind : str
        The type of linkage, such as "crank-rocker" or "Watt-II six-bar".
    driver_angles : ndarray, shape (n,)
        The driver's rotation at each target: 0 at the first, and strictly monotonic.
    travel : (float, float)
        The lowest and highest rotation of the driver in use. The guarantees hold between them.
    min_transmission_angle : float
        The acute angle between a dyad's two links, least over all dyads and the whole travel.
    exact : bool
        Whether every miss is within 1e-9 of the task's span, or 1e-9 radians.
    realified : bool
        Whether the design comes from a complex root that a tolerance made real.
    """

    _drawing: Drawing | Linkage
    _misses: Misses | Callable[[Linkage], Misses]
    _: KW_ONLY
    kind: str
    driver_angles: Floats
    travel: tuple[float, float]
    min_transmission_angle: float
    exact: bool
    realified: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "driver_angles", frozen(np.array(self.driver_angles, dtype=float)))

    @cached_property
    def linkage(self) -> Linkage:
        """Drawn at the first target. The guided link is "coupler", and its tracing joint "P"."""
        if isinstance(self._drawing, Linkage):
            return self._drawing
        joints, links, driver, couplings = self._drawing
        return Linkage(joints, links, driver, couplings=couplings)

    @property
    def targets(self) -> Floats:
        """The points or poses that the linkage reaches at `driver_angles`, in the form given.

        They are the targets as drawn if the design is exact, and otherwise the moved targets.
        """
        return frozen(self._measured.targets)

    @property
    def error(self) -> float:
        """The largest distance from a target as drawn, measured by simulating the linkage."""
        return self._measured.error

    @property
    def rms_error(self) -> float:
        """The root-mean-square distance from the targets as drawn."""
        return self._measured.rms_error

    @property
    def angle_error(self) -> float:
        """The largest difference from a target's angle; 0 where the task has no angles."""
        return self._measured.angle_error

    @property
    def shift(self) -> float:
        """The farthest that a target moved along either world axis: the tolerance in use."""
        return self._measured.shift

    @cached_property
    def size(self) -> float:
        """The greatest distance between two joints, as drawn."""
        return max(math.dist(*pair) for pair in combinations(self._drawing.joints.values(), 2))

    def tolerance_band(self, length_tolerance: float, pin_clearance: float = 0.0) -> ToleranceBand:
        """`planar.tolerance_band` over the travel: of "P", or of a function's output angle."""
        link = None if "P" in self.linkage.joints else "rocker"
        angles = np.linspace(*self.travel, 361)
        return tolerance_band(
            self.linkage, length_tolerance, pin_clearance, angles=angles, link=link
        )

    @cached_property
    def _measured(self) -> Misses:
        return self._misses if isinstance(self._misses, Misses) else self._misses(self.linkage)

    def __repr__(self) -> str:
        miss = "exact" if self.exact else f"error {self.error:.3g}"
        degrees = np.degrees(self.min_transmission_angle)
        return f"<Design: {self.kind}, {miss}, transmission {degrees:.1f}°, size {self.size:.4g}>"


class Designs(Sequence[Design]):
    """The designs for one task: the exact ones, best first, then the others by their miss."""

    def __init__(self, designs: Iterable[Design], rejected: Mapping[str, int]) -> None:
        self._designs = tuple(designs)
        self._rejected = dict(rejected)

    @property
    def rejected(self) -> Mapping[str, int]:
        """How many candidates each reason turned down."""
        return MappingProxyType(self._rejected)

    def by_tolerance(self, length_tolerance: float, pin_clearance: float = 0.0) -> "Designs":
        """The same designs, with the one whose worst-case band is narrowest first."""

        def widest(design: Design) -> float:
            return design.tolerance_band(length_tolerance, pin_clearance).widest

        return Designs(sorted(self, key=widest), self._rejected)

    @overload
    def __getitem__(self, index: int) -> Design: ...
    @overload
    def __getitem__(self, index: slice) -> "Designs": ...
    def __getitem__(self, index: int | slice) -> "Design | Designs":
        if isinstance(index, slice):
            return Designs(self._designs[index], self._rejected)
        return self._designs[index]

    def __len__(self) -> int:
        return len(self._designs)

    def __repr__(self) -> str:
        exact = sum(design.exact for design in self)
        return f"<Designs: {exact} exact, {len(self) - exact} inexact>"


def drawing(design: Design) -> Drawing | Linkage:
    """Something with the design's `joints` and `links`, at no cost."""
    return design._drawing


def measure(
    linkage: Drawing | Linkage,
    targets: Floats,
    driver_angles: Floats,
    *,
    tilt: float = 0.0,
    exact: bool = False,
    **known: Any,
) -> Design:
    """The design of `linkage`, whose misses are measured by simulating it.

    Parameters
    ----------
    targets : ndarray, shape (n, 2) or (n, 3)
        The points or poses as drawn.
    tilt : float
        The guided frame's angle in the drawn position, less the first pose's.
    exact : bool
        Whether the linkage is known to be exact. The simulation then waits until it is asked for.
    **known
        `kind`, `travel`, `min_transmission_angle` and, if it applies, `realified`.
    """
    simulated = partial(_simulated, targets, driver_angles, tilt)
    design = Design(linkage, simulated, driver_angles=driver_angles, exact=exact, **known)
    if exact:
        return design
    misses = design._measured
    return replace(design, _drawing=design.linkage, _misses=misses, exact=misses.exact)


def _simulated(targets: Floats, driver_angles: Floats, tilt: float, linkage: Linkage) -> Misses:
    motion = linkage.simulate(driver_angles)
    reached = targets.copy()
    reached[:, :2] = motion.position("P")
    if targets.shape[1] == 3:
        reached[:, 2] += wrap(targets[0, 2] + tilt + motion.rotation("coupler") - targets[:, 2])
    shifts = np.abs(reached - targets)
    misses = np.hypot(shifts[:, 0], shifts[:, 1])
    error, angle_error = float(misses.max()), float(shifts[:, 2:].max(initial=0.0))
    # Far from the origin, the coordinates themselves are coarser than a billionth of the span.
    rounding = 64 * float(np.spacing(np.abs(targets[:, :2]).max()))
    span = float(np.ptp(targets[:, :2], axis=0).max())
    exact = max(error, angle_error * span) <= max(EXACT * span, rounding)
    rms_error = float(np.sqrt(np.mean(misses**2)))
    return Misses(reached, error, rms_error, angle_error, float(shifts[:, :2].max()), exact)


def extent(points: Any) -> Floats:
    """The greatest distance between two of the complex `points` along the last axis."""
    greatest = np.zeros(points.shape[:-1])
    for step in range(1, points.shape[-1]):
        gaps = points[..., step:] - points[..., :-step]
        greatest = np.maximum(greatest, (gaps.real**2 + gaps.imag**2).max(axis=-1))
    return np.sqrt(greatest)
