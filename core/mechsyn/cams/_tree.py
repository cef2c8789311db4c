"""A cam mechanism with its cam contacts cut, which leaves a tree of bodies (Shim and Kim).

One joint is the driver, and its value is the cam angle. Others follow programs. The rest are solved
so that the follower ends keep to their trajectories: a short march from cam angle 0 picks the
branch, and then all steps are solved at once.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError
from . import _joints
from ._ends import Constraints, End, Stance, Trajectory
from ._joints import GROUND, Joint, Pose, Revolute
from ._program import TURN

_MARCH_STEPS = 60
_MOST_MARCH_STEPS = 1200


@dataclass(frozen=True, eq=False)
class TreeMotion:
    """A tree's motion at n cam angles, as `Tree.solve` returns it. Rates are by the cam angle."""

    tree: "Tree"
    angles: Floats
    _state: Floats

    def value(self, joint: str) -> Floats:
        """The joint's angle or travel from the drawn position, (n,)."""
        return self._state[0, self._row(joint)]

    def rate(self, joint: str) -> Floats:
        """The first derivative of `value`, (n,)."""
        return self._state[1, self._row(joint)]

    def acceleration(self, joint: str) -> Floats:
        """The second derivative of `value`, (n,)."""
        return self._state[2, self._row(joint)]

    def displacement(self, body: str) -> Floats:
        """The rigid maps (n, 4, 4) that carry the body from its drawn position."""
        pose = self._poses[_checks.choice(body, self._poses, "body")]
        matrices = np.tile(np.eye(4), (len(self.angles), 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = pose.rotation, pose.shift
        return frozen(matrices)

    def _row(self, joint: str) -> int:
        return list(self.tree.joints).index(_checks.choice(joint, self.tree.joints, "joint"))

    @cached_property
    def _poses(self) -> dict[str, Pose]:
        return _joints.poses(self.tree.joints, self._state[0])

    @cached_property
    def _twists(self) -> dict[str, Floats]:
        return _joints.twists(self.tree.joints, self._poses, self._state[1])

    @cached_property
    def _twist_rates(self) -> dict[str, Floats]:
        return _joints.twist_rates(self.tree.joints, self._poses, self._state[1], self._state[2])


@dataclass(frozen=True, init=False, eq=False)
class Tree:
    """Bodies on revolute and prismatic joints, described in the world with every joint at 0.

    Parameters
    ----------
    joints : mapping of str to Revolute or Prismatic
        Each body, and the joint that holds it to its parent. The root is "ground".
    driver : str
        The joint whose value is the cam angle, or the travel of a cam that slides.
    programs : mapping of str to Program, optional
        Joints whose values are given. Any function of ``(angles, derivative)`` will do.
    ends : iterable of End, optional
        The trajectories from which all other joints are solved.

    Attributes
    ----------
    period : float
        The driver's change in one cycle: that of the programs, or else a turn.
    """

    joints: Mapping[str, Joint]
    driver: str
    programs: Mapping[str, Trajectory]
    ends: tuple[End, ...]
    period: float

    def __init__(
        self,
        joints: Mapping[str, Joint],
        driver: str,
        *,
        programs: Mapping[str, Trajectory] | None = None,
        ends: Iterable[End] = (),
    ) -> None:
        vars(self).update(
            joints=MappingProxyType(_parents_first(joints)),
            driver=_checks.choice(driver, joints, "joint"),
            programs=MappingProxyType(dict(programs or {})),
            ends=tuple(ends),
        )
        self._check_roles()
        periods = [getattr(motion, "period", None) for motion in self._trajectories]
        vars(self).update(period=max(filter(None, periods), default=TURN))

    def solve(self, angles: ArrayLike) -> TreeMotion:
        """Every joint's value, rate and acceleration at the cam `angles` (n,)."""
        steps = _checks.array(np.atleast_1d(angles), "angles", (None,))
        state = self._given(steps)
        if self.ends and len(steps):
            constraints = self._constraints
            targets = constraints.targets(steps)
            if constraints.turning.any():
                state[0, constraints.free] = self._seeds(steps)
            constraints.place(state[0], targets[0])
            stance = constraints.stance(state[0])
            self._check_reach(steps, stance, targets[0])
            constraints.differentiate(stance, state, targets)
        return TreeMotion(self, frozen(steps), frozen(state))

    def _where(self, angle: float) -> str:
        """A value of the driver, in words."""
        if isinstance(self.joints[self.driver], Revolute):
            return f"cam angle {round(math.degrees(angle), 1) % 360:g}°"
        return f"cam travel {angle:.4g}"

    def _breaks(self, kind: str, low: float, high: float) -> Floats:
        """The "joins" or "knots" of all programs and paths from `low` up to `high`, in order."""
        found = [np.empty(0)]
        for motion in self._trajectories:
            period = getattr(motion, "period", self.period)
            turns = np.arange(math.floor(low / period) - 1, math.ceil(high / period) + 1)
            found.append(np.add.outer(period * turns, getattr(motion, kind, ())).ravel())
        near = 1e-8 * self.period
        angles = np.sort(np.concatenate(found))
        angles = angles[(angles > low - near) & (angles < high - near)]
        return angles[np.diff(angles, prepend=-np.inf) > near]

    @property
    def _trajectories(self) -> list[Trajectory]:
        turns = [end.orientation for end in self.ends if end.orientation is not None]
        return [*self.programs.values(), *(end.path for end in self.ends), *turns]

    @cached_property
    def _constraints(self) -> Constraints:
        free = [name != self.driver and name not in self.programs for name in self.joints]
        return Constraints(self.joints, self.ends, np.array(free))

    @cached_property
    def _marches(self) -> dict[int, tuple[Floats, Floats]]:
        return {}

    def _given(self, angles: Floats) -> Floats:
        """The state (3, joints, n) of the joints that are prescribed, with the others at 0."""
        state = np.zeros((3, len(self.joints), len(angles)))
        for row, name in enumerate(self.joints):
            if name == self.driver:
                state[0, row], state[1, row] = angles, 1
            elif name in self.programs:
                for order in range(3):
                    values = self.programs[name](angles, order)
                    state[order, row] = _checks.array(values, f"The {name} program", angles.shape)
        return state

    def _seeds(self, angles: Floats) -> Floats:
        """Values of the free joints (free, n), near those on the branch through cam angle 0."""
        seeds = np.empty((self._constraints.free.sum(), len(angles)))
        for sign, side in ((1, angles >= 0), (-1, angles < 0)):
            if side.any():
                turns = sign * max(math.ceil(np.abs(angles[side]).max() / self.period), 1)
                if turns not in self._marches:
                    self._marches[turns] = self._march(turns)
                nodes, values = self._marches[turns]
                seeds[:, side] = [np.interp(sign * angles[side], sign * nodes, v) for v in values]
        return seeds

    def _march(self, turns: int) -> tuple[Floats, Floats]:
        """Follow the branch from cam angle 0, each step starting from the one before."""
        constraints = self._constraints
        count = min(_MARCH_STEPS * abs(turns), _MOST_MARCH_STEPS)
        nodes = np.linspace(0, turns * self.period, count + 1)
        values, targets = self._given(nodes)[0], constraints.targets(nodes)[0]
        last = np.zeros((constraints.free.sum(), 1))
        for index in range(len(nodes)):
            step = values[:, index : index + 1]
            step[constraints.free] = last
            # It may be drawn at a dead point, where Newton's method cannot start.
            if constraints.loose(constraints.stance(step))[0]:
                step[constraints.free] += 0.1 * constraints.turning[:, None]
            constraints.place(step, targets[index : index + 1])
            if not constraints.misses(constraints.stance(step), targets[index : index + 1]).any():
                last = step[constraints.free]
            step[constraints.free] = last
        return nodes, values[constraints.free]

    def _check_reach(self, angles: Floats, stance: Stance, targets: Floats) -> None:
        constraints = self._constraints
        missed = np.argwhere(constraints.misses(stance, targets))
        if missed.size:
            step, mark = missed[0]
            raise DesignError(
                f"The end on {constraints.marks[mark].body!r} cannot reach its trajectory at "
                f"{self._where(angles[step])}. Move the trajectory within reach, lengthen the arms "
                "or add a joint."
            )
        loose = constraints.loose(stance)
        if loose.any():
            raise DesignError(
                f"At {self._where(angles[loose.argmax()])} the ends do not decide every joint: an "
                "arm is at a dead point, or a joint is spare. Keep the trajectory off the limit of "
                "reach, or give the spare joint a program or its end an orientation."
            )

    def _check_roles(self) -> None:
        for name, program in self.programs.items():
            if _checks.choice(name, self.joints, "joint") == self.driver:
                raise DesignError(f"{name!r} is the driver, so it cannot follow a program too.")
            if not callable(program):
                raise DesignError(f"The program of {name!r} must be a Program, not {program!r}.")
        decided = {self.driver, *self.programs}
        for end in self.ends:
            if not isinstance(end, End):
                raise DesignError(f"Each of the ends must be an End, not {end!r}.")
            body = _checks.choice(end.body, self.joints, "body")
            while body != GROUND:
                decided.add(body)
                body = self.joints[body].parent
        for name in self.joints:
            if name not in decided:
                raise DesignError(f"Nothing moves {name!r}: give it a program, or an end to carry.")


def _parents_first(joints: Mapping[str, Joint]) -> dict[str, Joint]:
    for name, joint in joints.items():
        if name == GROUND:
            raise DesignError('The body "ground" is fixed, and takes no joint.')
        if not isinstance(joint, Joint):
            raise DesignError(f"The joint of {name!r} must be a Revolute or a Prismatic.")
        _checks.choice(joint.parent, [GROUND, *joints], "body")
    ordered: dict[str, Joint] = {}
    while waiting := [name for name in joints if name not in ordered]:
        ready = [name for name in waiting if joints[name].parent in (GROUND, *ordered)]
        if not ready:
            raise DesignError(
                f"{', '.join(map(repr, waiting))} hang from a loop of parents: every body must "
                'lead back to "ground".'
            )
        ordered.update({name: joints[name] for name in ready})
    return ordered
