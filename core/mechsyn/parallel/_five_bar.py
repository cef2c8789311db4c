"""The symmetric 5R robot.

The base joints are at (-half_base, 0) and (half_base, 0). The elbows point outward. The workspace
is where both legs reach, on or above the line of the base joints. Joint angles are in the order
(base 1, base 2, elbow 1, elbow 2), the left leg being 1; an elbow's counts from its proximal link.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Bools, Complexes, Floats, frozen, to_complex, to_points
from .._checks import MAX_STEPS, array, choice, limit, not_negative, positive
from ..errors import DesignError
from . import _models, _singular
from ._beam import Beam
from ._legs import SINGULAR, Legs, solve_legs
from ._stiffness import Stiffness, resists

_BLOCK = 4096  # points at a time, so that the work of a large map stays in the cache


@dataclass(frozen=True)
class FiveBar:
    """A symmetric five-bar robot, given by the lengths of its links and half that of its base.

    The methods take tip positions of shape (..., 2), and give NaN for those outside the workspace.
    """

    proximal: float
    distal: float
    half_base: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "proximal", positive(self.proximal, "The proximal length"))
        object.__setattr__(self, "distal", positive(self.distal, "The distal length"))
        object.__setattr__(self, "half_base", not_negative(self.half_base, "The half base"))
        if self.proximal + self.distal <= self.half_base:
            raise DesignError(
                f"The legs cannot close: each is {self.proximal + self.distal:g} long, and the "
                f"half base is {self.half_base:g}. Lengthen the links, or shorten the base."
            )

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """A rectangle that holds the workspace: (least x, least y, greatest x, greatest y)."""
        reach = self.proximal + self.distal
        side = reach - self.half_base
        return -side, 0.0, side, float(np.sqrt(reach**2 - self.half_base**2))

    def contains(self, points: ArrayLike) -> Bools:
        """Whether each point is in the workspace, and off its singular edge: shape (...)."""
        return self._legs(_tips(points)).inside

    def inverse(self, points: ArrayLike) -> Floats:
        """The four joint angles, shape (..., 4). They change smoothly over the workspace."""
        legs = self._legs(_tips(points))
        base = np.abs(np.angle(legs.reach)) + np.angle(legs.proximal * legs.reach.conj())
        return np.moveaxis(np.concatenate([base, np.arctan2(legs.sine, legs.cosine)]), 0, -1)

    def forward(self, angles: ArrayLike, *, above: bool = True) -> Floats:
        """The tip (..., 2) for base angles (..., 2), or NaN where the distal links cannot meet.

        Of the two assemblies, `above` has the tip to the left of the line from elbow 1 to elbow 2.
        """
        turns = np.exp(1j * array(angles, "angles", (..., 2)))
        left = self.proximal * turns[..., 0] - self.half_base
        across = self.proximal * turns[..., 1] + self.half_base - left
        gap = np.abs(across)
        gap = np.where((gap > SINGULAR * self.distal) & (gap <= 2 * self.distal), gap, np.nan)
        rise = np.sqrt((self.distal / gap) ** 2 - 0.25)
        return to_points(left + across * (0.5 + (1j if above else -1j) * rise))

    def elbows(self, points: ArrayLike) -> Floats:
        """The positions of the left and the right elbow, shape (..., 2, 2)."""
        tips = _tips(points)
        return to_points(np.stack(list(tips - self._legs(tips).distal), axis=-1))

    def jacobian(self, points: ArrayLike, *, redundant: bool = False) -> Floats:
        """The driven joints' rates over the tip's velocity: shape (..., actuators, 2)."""
        gradients = self._legs(_tips(points)).gradients[: 4 if redundant else 2]
        return to_points(np.stack(list(gradients), axis=-1))

    def clearances(self, points: ArrayLike) -> Floats:
        """The acute angles that keep each point from a singularity, shape (..., 3).

        They are at the left elbow and the right one (serial), and at the tip (parallel).
        """
        legs = self._legs(_tips(points))
        angles = np.abs([*np.arctan2(legs.sine, legs.cosine), legs.tip_angle])
        return np.moveaxis(np.minimum(angles, np.pi - angles), 0, -1)

    def singular_curves(self) -> _singular.SingularCurves:
        """The curves of both kinds of singularity, as far as they lie in the workspace."""
        return _singular.singular_curves(self.proximal, self.distal, self.half_base)

    def check_path(self, points: ArrayLike, *, redundant: bool = False) -> None:
        """Raise `DesignError`, saying where, if the tip cannot follow the polyline (n, 2).

        Four actuators can take the tip through a parallel singularity, and two cannot.
        """
        corners = to_complex(array(points, "path", (None, 2)))
        if not len(corners):
            raise DesignError("The path has no points. Give at least one.")
        _singular.check_path(self.proximal, self.distal, self.half_base, corners, redundant)

    def internal_torques(self, points: ArrayLike, elbow_torques: ArrayLike) -> Floats:
        """Four torques (..., 4) that need no outside force, with the two given at the elbows.

        They are NaN at a parallel singularity, where the base motors cannot balance the elbows.
        """
        tips = _tips(points)
        legs = self._legs(tips)
        elbow = _for_each(array(elbow_torques, "elbow_torques"), "elbow_torques", 2, tips.shape)
        base = legs.resolve(-(legs.gradients[2:] * elbow).sum(axis=0)) * legs.sine
        return np.moveaxis(np.concatenate([base, np.where(np.isnan(base), np.nan, elbow)]), 0, -1)

    def stiffness(
        self,
        points: ArrayLike,
        beam: Beam,
        joint_stiffness: ArrayLike,
        *,
        redundant: bool = False,
        torques: ArrayLike | None = None,
        model: str = "beam",
    ) -> Stiffness:
        """The actuator, structural and total stiffness at the tip.

        Parameters
        ----------
        points : array_like, shape (..., 2)
        beam : Beam
            The section and material of all four links.
        joint_stiffness : float or array_like
            Torque per radian, for all actuators or for each.
        redundant : bool
            Whether the elbows are driven as well as the base joints.
        torques : array_like, shape (actuators,) or (..., actuators), optional
            What the actuators apply, balanced or not; idle elbows may be given as zeros. Their
            active stiffness is exact in `actuator`, and a first-order estimate in `total`.
        model : {"beam", "published"}
            "published" is the paper's structure for four actuators, which is far too soft. Use it
            only to redraw the paper's figures.
        """
        tips = _tips(points)
        count = 4 if redundant else 2
        as_published = choice(model, ("beam", "published"), "model") == "published" and redundant
        springs = checked_springs(beam, joint_stiffness, count)[:, np.newaxis]
        applied = None if torques is None else self._torques(torques, count, tips)
        passive = _models.four_actuators if redundant else _models.two_actuators
        flat = tips.reshape(-1)
        matrices, stable = np.empty((3, flat.size, 2, 2)), np.empty(flat.size, dtype=bool)
        for start in range(0, flat.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            legs = self._legs(flat[block])
            fields = passive(legs, self.proximal, self.distal, beam, springs)
            if applied is not None:
                fields = _models.preloaded(fields, legs, applied[:, block])
            if as_published:
                fields = _models.published(fields.actuator, legs, self.proximal, self.distal, beam)
            for field, out in zip(fields, matrices[:, block]):
                field.write(out)
            stable[block] = resists(fields.total) & (fields.actuator.least > 0)
        actuator, structural, total = frozen(matrices).reshape(3, *tips.shape, 2, 2)
        return Stiffness(actuator, structural, total, frozen(stable.reshape(tips.shape)))

    def _legs(self, tips: Complexes) -> Legs:
        return solve_legs(self.proximal, self.distal, self.half_base, tips)

    def _torques(self, torques: Any, count: int, tips: Complexes) -> Floats:
        """Shape (count, points). They may be NaN where `internal_torques` leaves them so."""
        if count == 2 and (given := array(torques, "torques")).shape[-1:] == (4,):
            torques = given if given[..., 2:].any() else given[..., :2]
        gaps = False
        if isinstance(torques, np.ndarray) and torques.shape == (*tips.shape, count):
            gaps = np.any(torques != torques, axis=-1, keepdims=True)
            angles = self._legs(tips[gaps[..., 0]]).tip_angle
            if not (np.abs(np.sin(angles)) > 2 * SINGULAR).any():
                torques = np.where(gaps, 0.0, torques)
        checked = np.where(gaps, np.nan, array(torques, "torques"))
        return _for_each(checked, "torques", count, tips.shape).reshape(count, -1)


def checked_springs(beam: Beam, joint_stiffness: ArrayLike, count: int) -> Floats:
    """The stiffness of each of `count` actuators, once both kinds of spring are found sound."""
    if not isinstance(beam, Beam):
        raise DesignError(f"beam must be a parallel.Beam, not {beam!r}.")
    springs = array(joint_stiffness, "joint_stiffness")
    if springs.shape not in ((), (count,)):
        raise DesignError(f"Give one joint_stiffness, or one for each of the {count} actuators.")
    positive(springs.min(), "The joint stiffness")
    return np.broadcast_to(springs, (count,))


def _tips(points: ArrayLike) -> Complexes:
    checked = array(points, "points", (..., 2))
    limit(checked.size // 2, MAX_STEPS, "points")
    return to_complex(checked)


def _for_each(values: Floats, name: str, count: int, shape: tuple[int, ...]) -> Floats:
    """One set of `count` values, or one for each point, as shape (count, *shape)."""
    if values.shape[-1:] != (count,):
        given = values.shape[-1] if values.ndim else 1
        hint = " Four torques need redundant=True." if (name, given) == ("torques", 4) else ""
        raise DesignError(f"{name} must be {count} values, one an actuator, not {given}.{hint}")
    if values.shape[:-1] not in ((), shape):
        raise DesignError(f"Give one set of {name}, or one for each point: not {values.shape}.")
    return np.moveaxis(np.broadcast_to(values, (*shape, count)), -1, 0)
