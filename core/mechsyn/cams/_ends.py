"""Follower ends, and the joint values that keep them on their trajectories.

An end holds one point of a body to a path, and may hold the body's three axes to an orientation
as well. Points and axes are constrained alike, as marks on the body. Newton's method in the least
squares sense finds the free joints' values, since a planar tree makes most of the equations
redundant; rates and accelerations are linear solves with the same Jacobian (Shim and Kim, eqs. 30
to 32).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Floats
from ..errors import DesignError
from . import _joints
from ._joints import Joint, Pose, Revolute, crossed

Trajectory = Callable[[Floats, int], ArrayLike]
"""Called as ``trajectory(angles, derivative)`` with derivatives 0, 1 and 2."""

_ITERATIONS = 40
_LARGEST_TURN = 0.5
"""Radians in one step of Newton's method, so that it stays on the branch where it starts."""


@dataclass(frozen=True, init=False, eq=False)
class End:
    """A point of a body that must follow a path.

    Parameters
    ----------
    body : str
    point : array_like, shape (3,)
        In world coordinates, with every joint at 0.
    path : callable
        ``path(angles, derivative)`` gives (n, 3): the point, or its derivative by the cam angle.
    orientation : callable, optional
        Likewise the body's rotation from its drawn position: rotation vectors (n, 3) in radians,
        or matrices (n, 3, 3).
    """

    body: str
    point: Floats
    path: Trajectory
    orientation: Trajectory | None

    def __init__(
        self,
        body: str,
        point: ArrayLike,
        path: Trajectory,
        *,
        orientation: Trajectory | None = None,
    ) -> None:
        if not callable(path) or not (orientation is None or callable(orientation)):
            raise DesignError(
                f"The path and orientation of the end on {body!r} must be functions of "
                "(angles, derivative)."
            )
        at = _joints.point(point, "An end's point")
        vars(self).update(body=body, point=at, path=path, orientation=orientation)


class _Mark(NamedTuple):
    """A point (weight 1) or a direction (weight 0) that is fixed in a body."""

    body: str
    drawn: Floats
    weight: float


class Stance(NamedTuple):
    """The bodies `at` n sets of joint values, with the marks and their Jacobian there."""

    at: Mapping[str, Pose]
    marks: Floats
    jacobian: Floats


class Constraints:
    """The equations that the ends put on the joints marked `free`."""

    def __init__(self, joints: Mapping[str, Joint], ends: Sequence[End], free: Bools) -> None:
        self.joints, self.ends, self.free = joints, ends, free
        self.turning = np.array([isinstance(joint, Revolute) for joint in joints.values()])[free]
        origins = [joint.origin for joint in joints.values() if isinstance(joint, Revolute)]
        self.size = float(np.abs(origins + [end.point for end in ends]).max()) or 1.0
        self.marks: list[_Mark] = []
        for end in ends:
            self.marks.append(_Mark(end.body, end.point, 1.0))
            if end.orientation is not None:
                self.marks += [_Mark(end.body, self.size * axis, 0.0) for axis in np.eye(3)]

    def targets(self, angles: Floats) -> Floats:
        """Where the marks must be, and two derivatives of that: (3, n, marks, 3)."""
        columns = []
        for end in self.ends:
            name = f"The path of the end on {end.body!r}"
            path = [_checks.array(end.path(angles, d), name, (len(angles), 3)) for d in range(3)]
            columns.append(np.array(path)[:, :, None])
            if end.orientation is not None:
                columns.append(self.size * _rotations(end, end.orientation, angles).swapaxes(2, 3))
        return np.concatenate(columns, axis=2)

    def stance(self, values: Floats) -> Stance:
        """Where everything is for joint `values` (joints, n)."""
        at = _joints.poses(self.joints, values)
        places = [at[m.body].rotation @ m.drawn + m.weight * at[m.body].shift for m in self.marks]
        marks = np.stack(places, axis=1)
        jacobian = np.empty((len(marks), marks[0].size, self.free.sum()))
        for column, rates in enumerate(np.eye(len(self.joints))[self.free]):
            twists = _joints.twists(self.joints, at, rates[:, None])
            jacobian[..., column] = self._velocities(twists, marks).reshape(len(marks), -1)
        return Stance(at, marks, jacobian)

    def place(self, values: Floats, targets: Floats) -> None:
        """Move the free rows of `values` (joints, n) until the marks are nearest their targets."""
        unit = np.where(self.turning, 1.0, self.size)[:, None]
        for _ in range(_ITERATIONS):
            _, marks, jacobian = self.stance(values)
            step = self._solve(self._inverse(jacobian), targets - marks)
            turn = np.abs(step[self.turning]).max(axis=0, initial=_LARGEST_TURN)
            values[self.free] += step * (_LARGEST_TURN / turn)
            if not self.turning.any() or np.abs(step / unit).max(initial=0) < 1e-9:
                return

    def misses(self, stance: Stance, targets: Floats) -> Floats:
        """How far each mark is from its target, where that is more than rounding: (n, marks)."""
        distance = np.linalg.norm(targets - stance.marks, axis=2)
        return np.where(distance > 1e-7 * max(self.size, np.abs(targets).max()), distance, 0.0)

    def loose(self, stance: Stance) -> Bools:
        """The steps (n,) at which the ends leave some motion of the free joints undecided."""
        scaled = stance.jacobian / np.where(self.turning, self.size, 1.0)
        return np.linalg.eigvalsh(scaled.swapaxes(1, 2) @ scaled).min(axis=1, initial=1.0) <= 1e-12

    def differentiate(self, stance: Stance, state: Floats, targets: Floats) -> None:
        """Fill in the free joints' rates and accelerations in `state` (3, joints, n)."""
        _, rates, accelerations = state
        at, marks, inverse = stance.at, stance.marks, self._inverse(stance.jacobian)
        rates[self.free] = accelerations[self.free] = 0
        driven = self._velocities(_joints.twists(self.joints, at, rates), marks)
        rates[self.free] = self._solve(inverse, targets[1] - driven)
        twists = _joints.twists(self.joints, at, rates)
        spins = np.stack([twists[mark.body][0] for mark in self.marks], axis=1)
        bias = self._velocities(_joints.twist_rates(self.joints, at, rates, accelerations), marks)
        bias += crossed(spins, self._velocities(twists, marks))
        accelerations[self.free] = self._solve(inverse, targets[2] - bias)

    def _velocities(self, twists: Mapping[str, Floats], marks: Floats) -> Floats:
        spin, drift = np.stack([twists[mark.body] for mark in self.marks], axis=2)
        return crossed(spin, marks) + drift * [[mark.weight] for mark in self.marks]

    def _inverse(self, jacobian: Floats) -> Floats:
        """The Jacobian's least-squares inverse, damped just enough to exist at a dead point."""
        transposed = jacobian.swapaxes(1, 2)
        floor = 1e-15 * np.diag(np.where(self.turning, self.size**2, 1.0))
        return np.linalg.solve(transposed @ transposed.swapaxes(1, 2) + floor, transposed)

    @staticmethod
    def _solve(inverse: Floats, wanted: Floats) -> Floats:
        return _joints.turned(inverse, wanted.reshape(len(wanted), -1)).T


def _rotations(end: End, orientation: Trajectory, angles: Floats) -> Floats:
    """An end's rotation matrices and two derivatives of them: (3, n, 3, 3)."""
    from scipy.linalg import expm

    name = f"The orientation of the end on {end.body!r}"
    given = [orientation(angles, derivative) for derivative in range(3)]
    shape = (len(angles), 3, 3) if np.ndim(given[0]) == 3 else (len(angles), 3)
    series = np.array([_checks.array(term, name, shape) for term in given])
    if series.ndim == 4:
        return series
    # The exponential of a block Toeplitz matrix holds the Taylor series of the exponential.
    turn, rate, acceleration = _joints.skew(series)
    zero = np.zeros_like(turn)
    blocks = np.block([[turn, rate, acceleration / 2], [zero, turn, rate], [zero, zero, turn]])
    top = expm(blocks)[:, :3]
    return np.array([top[..., :3], top[..., 3:6], 2 * top[..., 6:]])
