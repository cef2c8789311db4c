"""Masses, outside loads and springs, and what each asks of the joints that hold its body."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, cross, frozen, to_complex
from ..errors import DesignError
from ._skeleton import Skeleton
from ._spot import Point, Spot
from ._state import State


@dataclass(frozen=True)
class Mass:
    """The mass of a body.

    Attributes
    ----------
    mass : float
    center : (float, float)
        The center of mass, in the drawn position.
    inertia : float
        The moment of inertia about that center.
    """

    mass: float
    center: tuple[float, float]
    inertia: float = 0.0

    def __post_init__(self) -> None:
        center = tuple(_checks.array(self.center, "A center of mass", (2,)).tolist())
        _settle(
            self,
            mass=_checks.not_negative(self.mass, "A mass"),
            center=center,
            inertia=_checks.not_negative(self.inertia, "A moment of inertia"),
        )

    def __add__(self, other: "Mass") -> "Mass":
        """Two masses fixed together."""
        mass = self.mass + other.mass
        share = other.mass / mass if mass else 0.0
        span = complex(*other.center) - complex(*self.center)
        center = complex(*self.center) + share * span
        inertia = self.inertia + other.inertia + self.mass * share * abs(span) ** 2
        return Mass(mass, (center.real, center.imag), inertia)


@dataclass(frozen=True, eq=False)
class Load:
    """A force and a torque that something outside applies to a body.

    Attributes
    ----------
    body : str
        A link or a slider.
    point : str or (float, float), optional
        Where the force acts: a joint, or a point of the body in the drawn position.
    force : array_like, shape (2,) or (n, 2), optional
        In world axes: constant, or one for each step.
    torque : float or array_like, shape (n,), optional
    """

    body: str
    _: KW_ONLY
    point: Point | None = None
    force: ArrayLike = (0.0, 0.0)
    torque: ArrayLike = 0.0

    def __post_init__(self) -> None:
        name = f"the load on {self.body!r}"
        force = frozen(_checks.array(self.force, f"The force of {name}", (..., 2)))
        torque = frozen(_checks.array(self.torque, f"The torque of {name}"))
        if self.point is None and force.any():
            raise DesignError(f"The force of {name} acts nowhere: give its point.")
        _settle(self, force=force, torque=torque)


@dataclass(frozen=True)
class Spring:
    """A straight spring between points of two bodies, either of which may be "ground".

    Attributes
    ----------
    first, second : (str, str or (float, float))
        Each end: a body, and a joint or a point of it in the drawn position.
    stiffness : float
        Force over extension.
    free_length : float
        The length at which it neither pulls nor pushes.
    """

    first: tuple[str, Point]
    second: tuple[str, Point]
    stiffness: float
    free_length: float

    def __post_init__(self) -> None:
        for end in (self.first, self.second):
            if not isinstance(end, tuple | list) or len(end) != 2:
                raise DesignError(f"A spring's end must be (body, point), not {end!r}.")
        _settle(
            self,
            stiffness=_checks.not_negative(self.stiffness, "A spring's stiffness"),
            free_length=_checks.not_negative(self.free_length, "A spring's free length"),
        )


class Demand(NamedTuple):
    """A force at a spot, and a couple, that the joints must apply to the spot's body."""

    spot: Spot
    force: Any
    couple: Any = 0.0


class Loading:
    """Everything that acts on a linkage, checked against it, at the steps that were `reached`."""

    def __init__(
        self,
        skeleton: Skeleton,
        reached: Any,
        masses: dict[str, Mass],
        loads: list[Load],
        springs: list[Spring],
        drive: tuple[ArrayLike, ArrayLike],
        gravity: ArrayLike,
    ) -> None:
        self.skeleton, self._reached = skeleton, reached
        self.speed = self._by_step(_checks.array(drive[0], "speed"), "speed")
        self.acceleration = self._by_step(_checks.array(drive[1], "acceleration"), "acceleration")
        self.gravity = complex(*_checks.array(gravity, "gravity", (2,)))
        self.masses = [(Spot(skeleton, body, mass.center), mass) for body, mass in masses.items()]
        self.loads = [
            (
                Spot(skeleton, load.body, load.point),
                self._by_step(to_complex(load.force), f"The force on {load.body!r}"),
                self._by_step(np.asarray(load.torque), f"The torque on {load.body!r}"),
            )
            for load in loads
        ]
        self.springs = [
            (Spot(skeleton, *spring.first), Spot(skeleton, *spring.second), spring)
            for spring in springs
        ]

    def total(self, state: State, steps: slice) -> Iterator[Demand]:
        """Inertia, weight and outside loads together."""
        yield from self.inertia(state, steps, self.gravity)
        yield from self.outside(state, steps)

    def inertia(self, state: State, steps: slice, gravity: complex = 0j) -> Iterator[Demand]:
        """What it takes to accelerate the masses, and to hold them up against `gravity`."""
        squared, gain = _at(self.speed, steps) ** 2, _at(self.acceleration, steps)
        real = {joint: squared * rate for joint, rate in state.acceleration.items()}
        if np.any(gain):
            real = {joint: rate + gain * state.velocity[joint] for joint, rate in real.items()}
        for spot, mass in self.masses:
            first, second = spot.first, spot.second
            couple = cross(state.at[second] - state.at[first], real[second] - real[first])
            couple *= mass.inertia / self.skeleton.distance(first, second) ** 2
            yield Demand(spot, mass.mass * (spot(real) - gravity), couple)

    def weight(self, state: State, steps: slice) -> Iterator[Demand]:
        """What it takes to hold the masses up."""
        for spot, mass in self.masses:
            yield Demand(spot, -mass.mass * self.gravity)

    def outside(self, state: State, steps: slice) -> Iterator[Demand]:
        """What it takes to resist the loads and the springs."""
        for spot, force, torque in self.loads:
            yield Demand(spot, -_at(force, steps), -_at(torque, steps))
        for first, second, spring in self.springs:
            span = second(state.at) - first(state.at)
            pull = spring.stiffness * (span - spring.free_length * np.exp(1j * np.angle(span)))
            yield Demand(first, -pull)
            yield Demand(second, pull)

    def _by_step(self, values: Any, name: str) -> Any:
        if values.ndim == 0:
            return values[()]
        if values.shape != self._reached.shape:
            raise DesignError(
                f"{name} has {values.size} values for {len(self._reached)} steps: "
                "give one value, or one for each step."
            )
        return values[self._reached]


def _at(values: Floats, steps: slice) -> Any:
    return values[steps] if np.ndim(values) else values


def _settle(record: object, **values: Any) -> None:
    for name, value in values.items():
        object.__setattr__(record, name, value)
