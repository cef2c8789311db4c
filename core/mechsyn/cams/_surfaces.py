"""The working surfaces of followers, and the line along which each touches its envelope.

A surface touches its envelope where its normal is square to its velocity relative to the cam. The
paper finds that point by Newton's method. Here it is solved outright, for any relative motion: a
roller's normals all cross its axis, and a plane's are all alike.

Everything is in the follower's own frame, whose z axis is the one that stations are measured along.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Floats
from ..errors import DesignError


class Touch(NamedTuple):
    """The contact at n steps and m stations. Arrays broadcast to (flanks, n, m), vectors aside."""

    points: Floats
    normals: Floats
    """Unit vectors out of the follower and into the cam."""
    pitch_points: Floats
    curvatures: tuple[Floats | float, Floats | float]
    """The follower's principal curvatures: around the z axis, and along it."""
    found: Bools


def _check_ends(surface: "Roller | FlatFace") -> None:
    near, far = _checks.number(surface.near, "near"), _checks.number(surface.far, "far")
    if far <= near:
        raise DesignError(f"The follower's far end ({far:g}) must lie beyond its near ({near:g}).")
    vars(surface).update(near=near, far=far)


@dataclass(frozen=True)
class Roller:
    """A cylindrical, conical or crowned roller.

    Attributes
    ----------
    radius : float
        Halfway between the ends.
    near, far : float
        The ends, as lengths along the axis from the follower's origin. The stud is at the near end.
    taper : float
        The half angle of a cone, in radians. A positive one narrows toward the far end.
    crown : float
        How much smaller the radius is at both ends, along a parabolic arc.
    """

    radius: float
    near: float
    far: float
    _: KW_ONLY
    taper: float = 0.0
    crown: float = 0.0

    def __post_init__(self) -> None:
        _check_ends(self)
        vars(self).update(
            radius=_checks.positive(self.radius, "The roller's radius"),
            taper=_checks.number(self.taper, "The roller's taper"),
            crown=_checks.not_negative(self.crown, "The roller's crown"),
        )
        if abs(self.taper) > math.pi / 4:
            raise DesignError("The roller's taper must be 45° or less.")
        if self.radius_at([self.near, self.far]).min() <= 0:
            raise DesignError("The roller comes to a point: reduce its taper or its crown.")

    def radius_at(self, stations: ArrayLike) -> Floats:
        """The radius at lengths along the axis. The profile carries on past both ends."""
        offset = np.asarray(stations, dtype=float) - (self.near + self.far) / 2
        return self.radius - math.tan(self.taper) * offset - self._bend * offset**2 / 2

    @property
    def _bend(self) -> float:
        return 8 * self.crown / (self.far - self.near) ** 2

    def _touch(self, twist: Floats, stations: Floats) -> Touch:
        (wx, wy, _), (vx, vy, vz) = np.moveaxis(twist, 2, 1)[..., None]
        radius = self.radius_at(stations)
        slope = -math.tan(self.taper) - self._bend * (stations - (self.near + self.far) / 2)
        hub = stations + radius * slope  # Where the normal crosses the axis.
        velocity = (vx + 1j * vy) + hub * (wy - 1j * wx)
        speed, lean = np.abs(velocity), slope * vz
        found = (speed > np.abs(lean)) & (radius > 0)
        speed = np.where(found, speed, np.inf)
        ahead = lean / speed
        aside = np.array([1j, -1j])[:, None, None] * np.sqrt(1 - ahead**2)
        radial = velocity / speed * (ahead + aside)
        upright = 1 / np.hypot(1, slope)
        return Touch(
            _vectors(radius * radial.real, radius * radial.imag, stations),
            _vectors(upright * radial.real, upright * radial.imag, -upright * slope),
            _vectors(0.0, 0.0, hub),
            (upright / np.where(radius > 0, radius, 1), self._bend * upright**3),
            found,
        )


@dataclass(frozen=True)
class FlatFace:
    """A plane through the follower's origin and along its axis, from `near` to `far` on that axis.

    It makes one flank, where a roller makes two.
    """

    near: float
    far: float

    def __post_init__(self) -> None:
        _check_ends(self)

    def _touch(self, twist: Floats, stations: Floats) -> Touch:
        (_, wy, wz), (vx, _, _) = np.moveaxis(twist, 2, 1)[..., None]
        found = np.abs(wz) > 1e-12
        points = _vectors(0.0, (vx + stations * wy) / np.where(found, wz, 1), stations)[None]
        return Touch(points, np.broadcast_to([1.0, 0, 0], points.shape), points, (0.0, 0.0), found)


def _vectors(x: Floats | float, y: Floats | float, z: Floats | float) -> Floats:
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1)
