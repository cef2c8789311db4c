"""Inverse dynamics: the torque that drives a linkage through a given motion, and the joint forces.

Each cause's part of the torque comes from virtual work, as in Bae and Chung's analysis of a
chain-driven six-bar: the power that it takes, per unit speed of the driver.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Floats, cross, dot, frozen, to_points
from ..errors import DesignError
from ._loads import Demand, Load, Loading, Mass, Spring
from ._motion import Motion
from ._state import State, blocks
from ._statics import Statics

Cause = Callable[[State, slice], Iterator[Demand]]


def inverse_dynamics(
    motion: Motion,
    masses: Mapping[str, Mass] | None = None,
    *,
    speed: ArrayLike = 0.0,
    acceleration: ArrayLike = 0.0,
    gravity: ArrayLike = (0.0, 0.0),
    loads: Iterable[Load] = (),
    springs: Iterable[Spring] = (),
) -> "Forces":
    """The torque and the joint forces that make a linkage follow `motion`, without friction.

    Use one consistent set of units, such as m, kg, s and N, or mm, tonnes, s and N.

    Parameters
    ----------
    motion : Motion
    masses : mapping of str to Mass, optional
        By link or slider. Bodies that are left out weigh nothing.
    speed, acceleration : float or array_like, shape (n,), optional
        The driver's, in rad/s and rad/s^2. The default is to hold the linkage still.
    gravity : (float, float), optional
        The acceleration of gravity in the linkage's plane. The default is none.
    loads : sequence of Load, optional
    springs : sequence of Spring, optional
    """
    if not isinstance(motion, Motion):
        raise DesignError("The motion must be what Linkage.simulate returns.")
    if not isinstance(masses or {}, Mapping):
        raise DesignError("The masses must be a dictionary, with link names as its keys.")
    masses = dict(masses or {})
    _each(masses.values(), Mass)
    loading = Loading(
        motion._skeleton,
        motion.reached,
        masses,
        _each(loads, Load),
        _each(springs, Spring),
        (speed, acceleration),
        gravity,
    )
    return Forces(motion, loading)


@dataclass(frozen=True, eq=False)
class Share:
    """One sprocket's part of the motor's torque, and that part by its causes. Shapes (n,)."""

    torque: Floats
    inertia_torque: Floats
    gravity_torque: Floats
    load_torque: Floats


class Forces:
    """What `inverse_dynamics` returns. Torques are those that the motor applies, shape (n,).

    Values are NaN where the step was not reached, and where they have no finite value: everything
    at a lock, and the joint forces at a change point.
    """

    def __init__(self, motion: Motion, loading: Loading) -> None:
        self._motion, self._loading, self._skeleton = motion, loading, motion._skeleton
        self._stages = motion._survey.solver.stages

    @property
    def motion(self) -> Motion:
        """The motion that these forces produce."""
        return self._motion

    @property
    def redundant(self) -> bool:
        """Whether links are redundant, so that the joint forces are only the least that balance."""
        return self._skeleton.redundant

    @cached_property
    def dead_point(self) -> Bools:
        """The steps that were reached, but where the joint forces have no finite value."""
        return frozen(self._motion.reached & np.isnan(self._joint_force(self._joints["torque"])))

    @cached_property
    def torque(self) -> Floats:
        """The whole torque: the sum of the three that follow."""
        if self.redundant or any(branch.bridges for _, branch in self._stages):
            return self._work(self._loading.total)
        return self._motion._spread_rate(self._joints["torque"].real)

    @cached_property
    def inertia_torque(self) -> Floats:
        """The part that accelerates the masses."""
        return self._work(self._loading.inertia)

    @cached_property
    def gravity_torque(self) -> Floats:
        """The part that lifts them."""
        return self._work(self._loading.weight)

    @cached_property
    def load_torque(self) -> Floats:
        """The part that works against the loads and the springs."""
        return self._work(self._loading.outside)

    @cached_property
    def power(self) -> Floats:
        """The motor's power, negative where it brakes."""
        return frozen(self.torque * self._motion._spread(self._loading.speed))

    @cached_property
    def shaking_force(self) -> Floats:
        """Shape (n, 2): the force that the inertia of the moving masses puts on the ground."""

        def force(state: State, steps: slice) -> dict[Any, Any]:
            return {"force": -sum(each.force for each in self._loading.inertia(state, steps))}

        return to_points(self._motion._spread_rate(self._gather(force)["force"]))

    def reaction(self, joint: str, on: str) -> Floats:
        """Shape (n, 2): the force that the pin at `joint` applies to the link or slider `on`."""
        skeleton = self._skeleton
        _checks.choice(joint, skeleton.joints, "joint")
        _checks.choice(on, [*skeleton.links, *skeleton.sliders], "link")
        blocks_here = [name for name, slider in skeleton.sliders.items() if slider.joint == joint]
        bodies = [*skeleton.members[joint], *blocks_here]
        if on not in bodies:
            raise DesignError(f"Joint {joint!r} is not on {on!r}. It joins: {', '.join(bodies)}.")
        return to_points(self._joint_force(self._joints.get((joint, on), 0j)))

    def guide_force(self, slider: str) -> Floats:
        """Shape (n, 2): the force that a slider's guide applies to its block."""
        _checks.choice(slider, self._skeleton.sliders, "slider")
        return to_points(self._joint_force(self._joints["normal", slider, None]))

    def share(self, link: str) -> Share:
        """The torque taken by the driver or a coupled link, moved with the others held.

        It is referred to the motor's shaft, so the shares add up to the motor's torque.
        """
        ties = self._skeleton.couplings
        ends = [end for tie in ties.values() for end in (tie.first, tie.second)]
        _checks.choice(link, dict.fromkeys([self._skeleton.driver, *ends]), "driven link")
        loading, parts = self._loading, []
        for cause in (loading.inertia, loading.weight, loading.outside):
            joints = self._balance(cause)
            torque = joints["torque"] if link == self._skeleton.driver else 0.0
            for name, tie in ties.items():
                leverage = (link == tie.second) - (link == tie.first) * tie.ratio
                torque = torque + leverage * joints["coupling", name, None]
            parts.append(
                frozen(self._joint_force(np.real(torque)) * self._motion.angular_velocity(link))
            )
        return Share(frozen(parts[0] + parts[1] + parts[2]), *parts)

    def flywheel(self, fluctuation: float) -> float:
        """The inertia on the motor's shaft that holds its speed steady under a constant torque.

        The steps must cover one period in order, ends included, at one speed.

        Parameters
        ----------
        fluctuation : float
            The range of the speed over its mean, such as 0.05.
        """
        if not 0 < _checks.number(fluctuation, "The speed fluctuation") < 2:
            raise DesignError("The speed fluctuation must be a fraction above 0, such as 0.05.")
        period, speed = self._motion.linkage.period, self._loading.speed
        steps = np.diff(self._motion.angles)
        if np.isinf(period):
            raise DesignError("A flywheel needs a driver that turns fully, in a repeating cycle.")
        if abs(np.abs(steps).sum() - period) > 1e-6 or abs(abs(steps.sum()) - period) > 1e-6:
            raise DesignError(
                "A flywheel needs steps that cover one period in order: simulate "
                "numpy.linspace(0, linkage.period, n)."
            )
        if np.ptp(speed) > 0 or not np.any(speed) or np.any(self._loading.acceleration):
            raise DesignError("A flywheel needs a steady speed, other than zero.")
        work = (self.torque[1:] + self.torque[:-1]) / 2 * steps
        energy = np.cumsum(work - work.sum() * steps / steps.sum())
        return float(np.ptp(energy) / (fluctuation * np.max(speed) ** 2))

    @cached_property
    def _joints(self) -> dict[Any, Any]:
        return self._balance(self._loading.total)

    def _balance(self, cause: Cause) -> dict[Any, Any]:
        stages = [stage for stage, _ in self._stages]

        def solve(state: State, steps: slice) -> dict[Any, Any]:
            found = Statics(self._skeleton, stages, state.at, cause(state, steps))
            return {
                "torque": found.torque,
                **found.reactions,
                **{("normal", name, None): force for name, force in found.normals.items()},
                **{("coupling", name, None): torque for name, torque in found.couplings.items()},
            }

        return self._gather(solve)

    def _work(self, cause: Cause) -> Floats:
        def torque(state: State, steps: slice) -> dict[Any, Any]:
            total: Any = 0.0
            for spot, force, couple in cause(state, steps):
                turn, rate = (self._skeleton.turn(spot.link, z) for z in (state.at, state.velocity))
                total = total + dot(force, spot(state.velocity)) + couple * cross(turn, rate)
            return {"torque": total}

        return self._motion._spread_rate(self._gather(torque)["torque"].real)

    def _gather(self, solve: Callable[[State, slice], dict[Any, Any]]) -> dict[Any, Any]:
        """Run `solve` a block of steps at a time, and join its results as complex arrays."""
        motion = self._motion
        joined: dict[Any, Any] = {}
        count = len(motion._state.angles)
        for steps in blocks(count) or [slice(0)]:
            with np.errstate(divide="ignore", invalid="ignore"):
                found = solve(motion._survey.solver.differentiate(motion._state[steps]), steps)
            if not joined:  # one large array is far quicker to get from the system than many
                joined = dict(zip(found, np.empty((len(found), count), complex)))
            for key, values in found.items():
                joined[key][steps] = values
        return joined

    @cached_property
    def _on_change_point(self) -> Any:
        bridged = [branch for _, branch in self._stages if branch.bridges and not self.redundant]
        return np.any([branch.on_change_point(self._motion.angles) for branch in bridged], axis=0)

    def _joint_force(self, values: Any) -> Any:
        return self._motion._spread_rate(values, self._on_change_point)


def _each(items: Iterable[Any], kind: type) -> list[Any]:
    found = list(items) if isinstance(items, Iterable) else [items]
    for item in found:
        if not isinstance(item, kind):
            raise DesignError(f"Expected a planar.{kind.__name__}, not {item!r}.")
    return found
