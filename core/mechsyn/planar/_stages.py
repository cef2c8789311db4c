"""The stages that place joints in closed form: cranks, rigid links and three kinds of dyad.

A stage finds its `joints` from joints that earlier stages placed. Differentiating its two
constraints gives two linear equations for a velocity, and again for an acceleration.

A dyad can be put together in two ways, told apart by `sign`. Its `gap` is the length that it has
in hand before the two ways meet: it is zero at a lock or a change point, and negative where the
dyad cannot be put together.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from .._arrays import Floats, cross, dot
from ._phasor import phasor
from ._skeleton import TOLERANCE, Skeleton
from ._state import State, Table


class Stage(ABC):
    """One step of a solution: the `joints` that it places, and the `links` that it settles."""

    joints: tuple[str, ...]
    links: tuple[str, ...]

    @abstractmethod
    def place(self, state: State, sign: Any) -> None:
        """Add the positions of the joints to `state`."""

    @abstractmethod
    def differentiate(self, state: State) -> None:
        """Add their velocities and accelerations."""


class Rigid(Stage):
    """A further joint of a link that has two joints placed."""

    def __init__(self, skeleton: Skeleton, link: str, joint: str, first: str, second: str) -> None:
        drawn = skeleton.drawn
        self.joints, self.links = (joint,), ()
        self.link, self.first, self.second = link, first, second
        self.share = (drawn[joint] - drawn[first]) / (drawn[second] - drawn[first])

    def place(self, state: State, sign: Any) -> None:
        self._combine(state.at)

    def differentiate(self, state: State) -> None:
        self._combine(state.velocity)
        self._combine(state.acceleration)

    def _combine(self, points: dict[str, Any]) -> None:
        point = points[self.second] - points[self.first]
        point *= self.share
        point += points[self.first]
        points[self.joints[0]] = point


class Crank(Stage):
    """A link on a fixed pivot that turns `ratio` times as far as the driver, or as `leader`.

    `coupling` names what turns it, unless it is the driver.
    """

    winding: Table
    """The leader's rotation, which the survey supplies."""

    def __init__(
        self,
        skeleton: Skeleton,
        link: str,
        pivot: str,
        ratio: float = 1.0,
        leader: str | None = None,
        coupling: str | None = None,
    ) -> None:
        tip = max(skeleton.points[link], key=lambda joint: skeleton.distance(pivot, joint))
        self.joints, self.links = (tip,), (link,)
        self.skeleton, self.pivot = skeleton, pivot
        self.ratio, self.leader, self.coupling = ratio, leader, coupling
        self.arm = skeleton.drawn[tip] - skeleton.drawn[pivot]

    def place(self, state: State, sign: Any) -> None:
        angles = state.angles
        if self.leader is not None:
            angles = self.winding.unwrap(self.skeleton.turn(self.leader, state.at), angles)
        tip = phasor(angles if self.ratio == 1 else self.ratio * angles)
        tip *= self.arm
        tip += state.at[self.pivot]
        state.at[self.joints[0]] = tip

    def differentiate(self, state: State) -> None:
        (tip,) = self.joints
        speed: Any = self.ratio
        gain: Any = 0.0
        if self.leader is not None:
            speed, gain = (self.ratio * rate for rate in spin(self.skeleton, self.leader, state))
        arm = state.at[tip] - state.at[self.pivot]
        state.velocity[tip] = 1j * speed * arm
        state.acceleration[tip] = (1j * gain - speed * speed) * arm


class Dyad(Stage):
    """A stage with two assemblies. `pivots` are the placed joints that its links turn about."""

    pivots: tuple[str, ...]
    drawn_sign: float

    @abstractmethod
    def gap(self, state: State) -> Floats:
        """The length in hand, from the joints placed before this stage."""

    @abstractmethod
    def transmission(self, state: State) -> Floats:
        """The acute transmission angle."""


class PinDyad(Dyad):
    """Two links pinned together, each turning about a placed joint: two circles meet."""

    def __init__(
        self, skeleton: Skeleton, joint: str, links: tuple[str, ...], pivots: tuple[str, ...]
    ) -> None:
        self.joints, self.links, self.pivots = (joint,), links, pivots
        first, second = (skeleton.drawn[joint] - skeleton.drawn[pivot] for pivot in pivots)
        self.drawn_sign = 1.0 if cross(first, second) >= 0 else -1.0
        self.radii = abs(first), abs(second)
        if abs(abs(first) - abs(second)) < TOLERANCE * skeleton.size:
            self.radii = abs(first), abs(first)  # a kite must fold exactly

    def place(self, state: State, sign: Any) -> None:
        start, end = (state.at[pivot] for pivot in self.pivots)
        first, second = self.radii
        span = end - start
        inverse = 1 / dot(span, span)
        along = inverse * ((first - second) * (first + second) / 2)
        along += 0.5
        across = inverse * first**2 - along * along
        joint = np.empty(len(state.angles), complex)
        joint.real = along
        joint.imag = sign * np.sqrt(np.abs(across))
        joint *= span
        joint += start
        state.at[self.joints[0]] = joint

    def differentiate(self, state: State) -> None:
        (joint,), (start, end) = self.joints, self.pivots
        first, second = self._arms(state)
        inverse = 1 / cross(first, second)
        relative = state.velocity[end] - state.velocity[start]
        first_speed, second_speed = dot(relative, second) * inverse, dot(relative, first) * inverse
        across = 1j * first
        state.velocity[joint] = state.velocity[start] + first_speed * across
        inward = state.acceleration[start] - first_speed * first_speed * first
        gain = dot(state.acceleration[end] - inward, second)
        gain -= second_speed * second_speed * self.radii[1] ** 2
        state.acceleration[joint] = inward + gain * inverse * across

    def gap(self, state: State) -> Floats:
        first, second = self.radii
        span = np.abs(state.at[self.pivots[1]] - state.at[self.pivots[0]])
        return np.minimum(span - abs(first - second), first + second - span)

    def transmission(self, state: State) -> Floats:
        return _acute(*self._arms(state))

    def _arms(self, state: State) -> list[Any]:
        return [state.at[self.joints[0]] - state.at[pivot] for pivot in self.pivots]


class SliderDyad(Dyad):
    """A link whose far joint slides on a placed guide: a circle meets a line."""

    def __init__(self, skeleton: Skeleton, slider: str, link: str, pivot: str) -> None:
        self.skeleton, self.slider, self.guide = skeleton, slider, skeleton.sliders[slider].guide
        self.joints, self.links, self.pivots = (skeleton.sliders[slider].joint,), (link,), (pivot,)
        self.origin, self.direction = skeleton.drawn[self.joints[0]], skeleton.direction(slider)
        arm = self.origin - skeleton.drawn[pivot]
        self.radius = abs(arm)
        self.drawn_sign = 1.0 if dot(arm, self.direction) >= 0 else -1.0

    def place(self, state: State, sign: Any) -> None:
        along, offset = self._line(state)
        reach = sign * np.sqrt(np.abs(self.radius**2 - offset * offset))
        state.at[self.joints[0]] = state.at[self.pivots[0]] + along * (reach + 1j * offset)

    def differentiate(self, state: State) -> None:
        (joint,), (pivot,) = self.joints, self.pivots
        along = self._along(state)
        arm = state.at[joint] - state.at[pivot]
        inverse = 1 / dot(along, arm)
        guide_speed, _ = spin(self.skeleton, self.guide, state)
        guide_velocity, guide_acceleration = under(self.skeleton, self.guide, joint, state)
        speed = cross(along, guide_velocity - state.velocity[pivot]) * inverse
        state.velocity[joint] = state.velocity[pivot] + 1j * speed * arm
        coriolis = 2 * guide_speed * dot(along, state.velocity[joint] - guide_velocity)
        inward = state.acceleration[pivot] - speed * speed * arm
        gain = (cross(along, guide_acceleration - inward) + coriolis) * inverse
        state.acceleration[joint] = inward + 1j * gain * arm

    def gap(self, state: State) -> Floats:
        return self.radius - np.abs(self._line(state)[1])

    def transmission(self, state: State) -> Floats:
        arm = state.at[self.joints[0]] - state.at[self.pivots[0]]
        return _acute(arm, 1j * self._along(state))

    def _along(self, state: State) -> Any:
        return self.direction * self.skeleton.turn(self.guide, state.at)

    def _line(self, state: State) -> tuple[Any, Floats]:
        """The line's direction, and how far to the left of the pivot it passes."""
        along = self._along(state)
        origin = self.skeleton.carry(self.guide, self.origin, state.at)
        return along, cross(along, origin - state.at[self.pivots[0]])


class SlotDyad(Dyad):
    """A guide that turns about a placed joint, to follow a placed slider: a tangent to a circle."""

    def __init__(self, skeleton: Skeleton, slider: str, pivot: str) -> None:
        self.slider, self.pin = slider, skeleton.sliders[slider].joint
        self.skeleton, self.direction = skeleton, skeleton.direction(slider)
        guide = skeleton.sliders[slider].guide
        tip = max(skeleton.points[guide], key=lambda joint: skeleton.distance(pivot, joint))
        self.joints, self.links, self.pivots = (tip,), (guide,), (pivot,)
        self.arm = (skeleton.drawn[tip] - skeleton.drawn[pivot]) / self.direction
        reach = (skeleton.drawn[self.pin] - skeleton.drawn[pivot]) / self.direction
        self.offset = reach.imag if abs(reach.imag) > TOLERANCE * skeleton.size else 0.0
        self.drawn_sign = 1.0 if reach.real >= 0 else -1.0

    def place(self, state: State, sign: Any) -> None:
        span = self._span(state)
        reach = sign * np.sqrt(np.abs(dot(span, span) - self.offset**2))
        along = span / (reach + 1j * self.offset)
        state.at[self.joints[0]] = state.at[self.pivots[0]] + along * self.arm

    def differentiate(self, state: State) -> None:
        (tip,), (pivot,) = self.joints, self.pivots
        arm = state.at[tip] - state.at[pivot]
        along = arm * (1 / self.arm)
        inverse = 1 / dot(along, self._span(state))
        relative = state.velocity[self.pin] - state.velocity[pivot]
        speed = cross(along, relative) * inverse
        gain = cross(along, state.acceleration[self.pin] - state.acceleration[pivot])
        gain = (gain - speed * (2 * dot(along, relative) + speed * self.offset)) * inverse
        state.velocity[tip] = state.velocity[pivot] + 1j * speed * arm
        state.acceleration[tip] = state.acceleration[pivot] + (1j * gain - speed * speed) * arm

    def gap(self, state: State) -> Floats:
        return np.abs(self._span(state)) - abs(self.offset)

    def transmission(self, state: State) -> Floats:
        along = (state.at[self.joints[0]] - state.at[self.pivots[0]]) / self.arm
        return _acute(self._span(state), 1j * along)

    def _span(self, state: State) -> Any:
        return state.at[self.pin] - state.at[self.pivots[0]]


def spin(skeleton: Skeleton, link: str, state: State) -> tuple[Floats, Floats]:
    """A link's angular velocity and angular acceleration."""
    turn = skeleton.turn(link, state.at)
    return (
        cross(turn, skeleton.turn(link, state.velocity)),
        cross(turn, skeleton.turn(link, state.acceleration)),
    )


def under(skeleton: Skeleton, link: str, joint: str, state: State) -> tuple[Any, Any]:
    """The velocity and acceleration of the point of `link` that lies under `joint`."""
    first, second = skeleton.base[link]
    share = (state.at[joint] - state.at[first]) / (state.at[second] - state.at[first])
    velocity, acceleration = (
        rate[first] + share * (rate[second] - rate[first])
        for rate in (state.velocity, state.acceleration)
    )
    return velocity, acceleration


def _acute(first: Any, second: Any) -> Floats:
    return np.arctan2(np.abs(cross(first, second)), np.abs(dot(first, second)))
