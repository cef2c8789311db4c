"""A linkage at many driver angles: positions at once, and their rates when first asked for."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _checks
from .._arrays import Bools, Floats, dot, frozen, to_points
from ..errors import DesignError
from ._group import Group
from ._skeleton import GROUND, Points
from ._spot import Point, Spot
from ._stages import Dyad, spin
from ._state import State, blocks
from ._survey import TURN, Survey

if TYPE_CHECKING:
    from ._linkage import Linkage

_AT_LOCK = 1e-9
"""A step this near a lock, in radians, is on it."""


class Motion:
    """What `Linkage.simulate` returns. Values are NaN at the steps that were not reached.

    Rates are exact derivatives with respect to the driver's angle. At a steady speed, multiply
    velocities by the speed and accelerations by its square. They are NaN at a dead point.
    A *body* is a link, or the block of a slider under the slider's name.

    Attributes
    ----------
    linkage : Linkage
    angles : ndarray, shape (n,)
        The driver's rotation from the drawn position.
    reached : ndarray of bool, shape (n,)
        False where a lock lies between the drawn position and the step.
    """

    def __init__(self, linkage: "Linkage", survey: Survey, angles: Floats) -> None:
        self._linkage, self._survey, self._skeleton = linkage, survey, survey.skeleton
        self._angles = frozen(angles)
        self._reached = frozen(np.ones(len(angles), bool))
        if math.isinf(survey.period):
            self._reached = frozen(
                (angles >= survey.low - _AT_LOCK) & (angles <= survey.high + _AT_LOCK)
            )
            angles = angles[self._reached].clip(survey.low, survey.high)
            low, high = survey.span
            if angles.size and (angles.min() < low or angles.max() > high):
                raise DesignError(
                    "This motion does not repeat, and is followed for at most "
                    f"{high / TURN:.4g} turns each way. Use fewer, or a ratio of small numbers."
                )
        self._state = State(angles, self._storage(len(angles), survey.solver.fixed))
        for steps in blocks(len(angles)):
            self._store(self._state.at, steps, survey.solver.place(angles[steps]).at)

    @property
    def linkage(self) -> "Linkage":
        return self._linkage

    @property
    def angles(self) -> Floats:
        return self._angles

    @property
    def reached(self) -> Bools:
        return self._reached

    @cached_property
    def dead_point(self) -> Bools:
        """Shape (n,): the steps that are on a lock, where the driver has lost all leverage."""
        low, high = self._survey.low, self._survey.high
        return frozen(np.minimum(abs(self.angles - low), abs(self.angles - high)) <= _AT_LOCK)

    @cached_property
    def transmission_angle(self) -> Floats:
        """Shape (n,): the acute transmission angle, least over the linkage's dyads.

        At a slider it is the angle between the link and the normal to the slide. Links that
        form no dyad have no such angle, and it is NaN if the linkage has only those.
        """
        stages = [stage for stage, _ in self._survey.solver.stages]
        angles = [stage.transmission(self._state) for stage in stages if isinstance(stage, Dyad)]
        if not angles and any(isinstance(stage, Group) for stage in stages):
            return self._spread(np.nan)
        return self._spread(np.min(np.broadcast_arrays(np.pi / 2, *angles), axis=0))

    def position(self, joint: Point, *, on: str | None = None) -> Floats:
        """Shape (n, 2): where a joint is or, with `on`, any drawn point (x, y) of that body."""
        return to_points(self._spread(self._point(joint, on, self._state.at)))

    def velocity(self, joint: Point, *, on: str | None = None) -> Floats:
        """Shape (n, 2): such a point's velocity, per radian of the driver."""
        return to_points(self._spread_rate(self._point(joint, on, self._rates.velocity)))

    def acceleration(self, joint: Point, *, on: str | None = None) -> Floats:
        """Shape (n, 2): such a point's acceleration, per radian of the driver squared."""
        return to_points(self._spread_rate(self._point(joint, on, self._rates.acceleration)))

    def rotation(self, link: str) -> Floats:
        """Shape (n,): a body's rotation from the drawn position, whole turns included."""
        link, state = self._turning_link(link), self._state
        if link == GROUND:
            return self._spread(0.0)
        if link == self._skeleton.driver:
            return self._spread(state.angles)
        turn = self._skeleton.turn(link, state.at)
        return self._spread(self._survey.winding(link).unwrap(turn, state.angles))

    def angular_velocity(self, link: str) -> Floats:
        """Shape (n,): a body's angular velocity over the driver's."""
        return self._spread_rate(spin(self._skeleton, self._turning_link(link), self._rates)[0])

    def angular_acceleration(self, link: str) -> Floats:
        """Shape (n,): a body's angular acceleration, per radian of the driver squared."""
        return self._spread_rate(spin(self._skeleton, self._turning_link(link), self._rates)[1])

    def displacement(self, body: str) -> Floats:
        """Shape (n, 3): the rigid map (x, y, angle) that takes a body from its drawn position.

        A drawn point goes to ``(x, y) + R(angle) point``.
        """
        # Carrying the origin itself would magnify rounding in a linkage drawn far from it.
        near, angle = next(iter(self._linkage.joints.values())), self.rotation(body)
        shift = self.position(near, on=body) - to_points(complex(*near) * np.exp(1j * angle))
        return frozen(np.column_stack([shift, angle]))

    def slide(self, slider: str) -> Floats:
        """Shape (n,): how far a slider has moved along its guide, in its direction."""
        skeleton, at = self._skeleton, self._state.at
        found = skeleton.sliders[_checks.choice(slider, skeleton.sliders, "slider")]
        origin = skeleton.carry(found.guide, skeleton.drawn[found.joint], at)
        along = skeleton.direction(slider) * skeleton.turn(found.guide, at)
        return self._spread(dot(along, at[found.joint] - origin))

    @cached_property
    def _rates(self) -> State:
        solver, angles = self._survey.solver, self._state.angles
        still = dict.fromkeys(solver.fixed, np.complex128(0))
        rates = [self._storage(len(angles), still) for _ in range(2)]
        for steps in blocks(len(angles)):
            block = solver.differentiate(self._state[steps])
            self._store(rates[0], steps, block.velocity)
            self._store(rates[1], steps, block.acceleration)
        return State(angles, self._state.at, *rates)

    def _storage(self, count: int, fixed: Points) -> Points:
        moving = [joint for joint in self._skeleton.drawn if joint not in fixed]
        return {**fixed, **dict(zip(moving, np.empty((len(moving), count), complex)))}

    def _store(self, storage: Points, steps: slice, block: Points) -> None:
        for joint, values in block.items():
            if joint not in self._survey.solver.fixed:
                storage[joint][steps] = values

    def _spread(self, values: Any) -> Any:
        """Values at the reached steps, or one for them all, as a read-only array over all steps."""
        if np.shape(values) == self.angles.shape:
            return frozen(values)
        if len(self._state.angles) == len(self.angles):
            return np.broadcast_to(values, self.angles.shape)
        result = np.full(len(self.angles), _nan(values))
        result[self.reached] = values
        return frozen(result)

    def _spread_rate(self, values: Any, undefined: Any = False) -> Any:
        """Like `_spread`, but NaN at the dead points too, and wherever `undefined`."""
        values = self._spread(values)
        if math.isinf(self._survey.period):
            undefined = undefined | self.dead_point
        return frozen(np.where(undefined, _nan(values), values)) if np.any(undefined) else values

    def _point(self, point: Point, body: str | None, values: Points) -> Any:
        if body is None:
            return values[_checks.choice(point, self._skeleton.joints, "joint")]
        return Spot(self._skeleton, body, point)(values)

    def _turning_link(self, body: str) -> str:
        return Spot(self._skeleton, body).link


def _nan(like: Any) -> Any:
    return complex(np.nan, np.nan) if np.iscomplexobj(like) else np.nan
