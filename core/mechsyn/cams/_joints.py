"""Revolute and prismatic joints, and the motion of the bodies that they carry.

Every body is described where it is drawn, with all joints at 0. Its motion is a rigid map from
there, and its velocity a twist (w, v): the body's point at x moves at ``w x x + v``.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError

GROUND = "ground"


def point(value: ArrayLike, name: str) -> Floats:
    """A read-only point of shape (3,)."""
    return frozen(_checks.array(value, name, (3,)))


def direction(value: ArrayLike, name: str) -> Floats:
    """A read-only unit vector of shape (3,)."""
    vector = point(value, name)
    if not vector.any():
        raise DesignError(f"{name} has no length: give a direction such as (0, 0, 1).")
    vector = vector / np.abs(vector).max()
    return frozen(vector / np.linalg.norm(vector))


def skew(vectors: Floats) -> Floats:
    """The matrices (..., 3, 3) that take the cross product with `vectors` (..., 3)."""
    return crossed(np.eye(3), vectors[..., np.newaxis, :])


def turned(rotations: Floats, vectors: Floats) -> Floats:
    """`vectors` (n, 3) or (3,), each turned by one of `rotations` (n, 3, 3)."""
    return (rotations @ vectors[..., np.newaxis])[..., 0]


def bracket(first: Floats, second: Floats) -> Floats:
    """How fast the twist `second` (2, n, 3) changes when the twist `first` carries it along."""
    rate = crossed(first[0], second)
    rate[1] += crossed(first[1], second[0])
    return rate


@dataclass(frozen=True, init=False, eq=False)
class Revolute:
    """A joint that turns its body about a line of the body `parent`, by the right-hand rule."""

    parent: str
    origin: Floats
    axis: Floats

    def __init__(
        self, parent: str, origin: ArrayLike = (0, 0, 0), axis: ArrayLike = (0, 0, 1)
    ) -> None:
        vars(self).update(
            parent=parent,
            origin=point(origin, "A joint's origin"),
            axis=direction(axis, "A joint's axis"),
        )

    def _screw(self) -> Floats:
        return np.array([self.axis, crossed(self.origin, self.axis)])

    def _displacement(self, values: Floats) -> tuple[Floats, Floats]:
        across, angles = skew(self.axis), values[:, None, None]
        rotations = np.eye(3) + np.sin(angles) * across + (1 - np.cos(angles)) * (across @ across)
        return rotations, self.origin - rotations @ self.origin


@dataclass(frozen=True, init=False, eq=False)
class Prismatic:
    """A joint that slides its body along a direction of the body `parent`."""

    parent: str
    axis: Floats

    def __init__(self, parent: str, axis: ArrayLike) -> None:
        vars(self).update(parent=parent, axis=direction(axis, "A joint's axis"))

    def _screw(self) -> Floats:
        return np.array([np.zeros(3), self.axis])

    def _displacement(self, values: Floats) -> tuple[Floats, Floats]:
        return np.eye(3), values[:, None] * self.axis


Joint = Revolute | Prismatic


class Pose(NamedTuple):
    """Where a body is at each of n steps, and the twist (2, n, 3) of a unit rate of its joint."""

    rotation: Floats
    shift: Floats
    screw: Floats

    def seen_from_body(self, twist: Floats) -> Floats:
        """A twist (2, n, 3) given in the world, in the coordinates in which the body is drawn."""
        at_origin = np.array([twist[0], twist[1] + crossed(twist[0], self.shift)])
        return turned(self.rotation.swapaxes(1, 2), at_origin)


def crossed(a: ArrayLike, b: ArrayLike) -> Floats:
    """`numpy.cross` of vectors (..., 3), without its overhead."""
    a, b = np.asarray(a), np.asarray(b)
    result = np.empty(np.broadcast_shapes(a.shape, b.shape))
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        np.subtract(a[..., j] * b[..., k], a[..., k] * b[..., j], out=result[..., i])
    return result


def poses(joints: Mapping[str, Joint], values: Floats) -> dict[str, Pose]:
    """Every body's pose for joint `values` (joints, n). Parents come before their children."""
    steps = values.shape[1]
    still = np.zeros((2, steps, 3))
    result = {GROUND: Pose(np.broadcast_to(np.eye(3), (steps, 3, 3)), still[0], still)}
    for (name, joint), value in zip(joints.items(), values):
        parent = result[joint.parent]
        rotation, shift = joint._displacement(value)
        if joint.parent == GROUND:
            screw = np.broadcast_to(joint._screw()[:, None], still.shape)
            result[name] = Pose(np.broadcast_to(rotation, (steps, 3, 3)), shift, screw)
            continue
        screw = turned(parent.rotation, joint._screw()[:, None])
        screw[1] += crossed(parent.shift, screw[0])
        result[name] = Pose(
            parent.rotation @ rotation, parent.shift + turned(parent.rotation, shift), screw
        )
    return result


def twists(joints: Mapping[str, Joint], at: Mapping[str, Pose], rates: Floats) -> dict[str, Floats]:
    """Every body's twist (2, n, 3) for joint `rates` (joints, n)."""
    result = {GROUND: at[GROUND].screw}
    for (name, joint), rate in zip(joints.items(), rates):
        result[name] = result[joint.parent] + at[name].screw * rate[:, None]
    return result


def twist_rates(
    joints: Mapping[str, Joint], at: Mapping[str, Pose], rates: Floats, accelerations: Floats
) -> dict[str, Floats]:
    """The derivative (2, n, 3) of every body's twist."""
    velocity = twists(joints, at, rates)
    result = {GROUND: at[GROUND].screw}
    for (name, joint), acceleration in zip(joints.items(), accelerations):
        carried = bracket(velocity[joint.parent], velocity[name])
        result[name] = result[joint.parent] + at[name].screw * acceleration[:, None] + carried
    return result
