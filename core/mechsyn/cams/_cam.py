"""A cam as the envelope of its follower's surface (Shim and Kim, section 4).

With n the follower's normal and V its velocity relative to the cam, the two touch where
``f = n . V = 0``. A point of the cam is then at a turning point of its distance from the follower,
whose second derivative is ``D = V . grad f - df/dt``. Where D is not positive the follower cuts
that point away: the cam is undercut. Elsewhere the curvatures of cam and follower, across the line
of contact, add up to ``|grad f|**2 / D``.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Floats, frozen
from ..errors import DesignError
from . import _joints
from ._joints import GROUND, Pose, crossed
from ._surfaces import FlatFace, Roller, Touch
from ._tree import Tree, TreeMotion

NUDGE = 1e-11
"""The share of a period by which an angle is moved off a join, to be on one side of it."""


@dataclass(frozen=True, init=False, eq=False)
class Follower:
    """A roller or a flat face on a body, in world coordinates with every joint at 0.

    Parameters
    ----------
    body : str
    origin, axis : array_like, shape (3,)
        The line that the surface's ends and stations are measured along.
    surface : Roller or FlatFace
    normal : array_like, shape (3,)
        For a flat face: the direction from the face to the cam.

    Attributes
    ----------
    frame : ndarray, shape (4, 4)
        Its z axis is `axis`, and its x axis a flat face's normal.
    """

    body: str
    origin: Floats
    axis: Floats
    surface: Roller | FlatFace
    frame: Floats

    def __init__(
        self,
        body: str,
        origin: ArrayLike,
        axis: ArrayLike,
        surface: Roller | FlatFace,
        *,
        normal: ArrayLike | None = None,
    ) -> None:
        if not isinstance(surface, Roller | FlatFace):
            raise DesignError(f"A follower's surface is a Roller or a FlatFace, not {surface!r}.")
        at = _joints.point(origin, "The follower's origin")
        z = _joints.direction(axis, "The follower's axis")
        if normal is None:
            if isinstance(surface, FlatFace):
                raise DesignError("A flat face needs normal=, the direction from it to the cam.")
            normal = crossed(np.eye(3)[np.abs(z).argmin()], z)
        x = _joints.direction(normal, "The follower's normal")
        if abs(x @ z) > 1e-9:
            raise DesignError("The follower's normal must be square to its axis.")
        frame = np.eye(4)
        frame[:3] = np.column_stack([x, crossed(z, x), z, at])
        vars(self).update(body=body, origin=at, axis=z, surface=surface, frame=frozen(frame))


@dataclass(frozen=True, init=False, eq=False)
class Cam:
    """The surface on `body` that moves `follower` as `tree` prescribes.

    A tree takes any number of cams. The cam's frame is the world with every joint at 0.

    Parameters
    ----------
    travel : (float, float), optional
        The cam angles between which the follower is on the cam. One period by default.
    """

    tree: Tree
    body: str
    follower: Follower
    travel: tuple[float, float]

    def __init__(
        self, tree: Tree, body: str, follower: Follower, *, travel: ArrayLike | None = None
    ) -> None:
        for name in (body, follower.body):
            _checks.choice(name, [GROUND, *tree.joints], "body")
        if body == follower.body:
            raise DesignError(f"The cam and its follower are both on {body!r}: part them.")
        low, high = (0.0, tree.period) if travel is None else _checks.array(travel, "travel", (2,))
        if high <= low:
            raise DesignError("travel must run from a lower cam angle to a higher one.")
        vars(self).update(tree=tree, body=body, follower=follower, travel=(float(low), float(high)))

    def contact(self, angles: ArrayLike, stations: ArrayLike) -> "Contact":
        """Where the follower touches the cam, at cam `angles` (n,) and `stations` (m,)."""
        along = _checks.array(np.atleast_1d(stations), "stations", (None,))
        _checks.limit(np.size(angles) * len(along), _checks.MAX_STEPS, "contact points")
        return Contact(self, self.tree.solve(angles), frozen(along))

    @cached_property
    def closed(self) -> bool:
        """Whether the follower ends its travel where it began on the cam."""
        surface = self.follower.surface
        frames = self.contact(self.travel, surface.near)._frames
        ends = frames.shift[:, None] + frames.rotation[:, None, :, 2] * [[0], [surface.far]]
        return bool(np.abs(ends[1] - ends[0]).max() <= 1e-7 * np.abs(ends).max())

    def angles(self, *, per_turn: int = 720) -> Floats:
        """Cam angles over the travel that miss nothing: both sides of each join, and between."""
        low, high = self.travel
        inner = [self.tree._breaks(kind, low, high) for kind in ("joins", "knots")]
        ends = np.unique(np.concatenate([self.travel, *inner]))
        nudge = NUDGE * self.tree.period
        step = max(self.tree.period, (high - low) / 8) / _checks.positive(per_turn, "per_turn")
        pieces = [
            np.linspace(start + nudge, stop - nudge, max(round((stop - start) / step), 12) + 1)
            for start, stop in pairwise(ends)
            if stop - start > 1e3 * nudge
        ]
        return np.concatenate(pieces)


@dataclass(frozen=True, eq=False)
class Contact:
    """The contact at n cam angles and m stations, in the cam's frame.

    A roller has two flanks. Seen from its far end, flank 0 is to the left of its way over the cam.
    A flat face has one, and its arrays begin with 1 in place of 2.
    """

    cam: Cam
    motion: TreeMotion
    stations: Floats

    def __post_init__(self) -> None:
        lost = ~self._touch.found.all(axis=1)
        if lost.any():
            raise DesignError(
                f"At {self.cam.tree._where(self.motion.angles[lost.argmax()])} the follower has no "
                "line of contact: a roller must move across its axis, and a flat face must turn "
                "relative to the cam. Check the follower's axis, or reduce its taper or crown."
            )

    @cached_property
    def points(self) -> Floats:
        """Points of the flanks, (2, n, m, 3)."""
        return frozen(self._on_cam(self._touch.points) + self._frames.shift[:, None])

    @cached_property
    def normals(self) -> Floats:
        """Unit normals into the cam's material, (2, n, m, 3)."""
        return frozen(self._on_cam(self._touch.normals))

    @cached_property
    def pitch_points(self) -> Floats:
        """The follower's axis at each station, (n, m, 3)."""
        along = self._frames.rotation[:, None, :, 2] * self.stations[..., None]
        return frozen(self._frames.shift[:, None] + along)

    @cached_property
    def pressure_angle(self) -> Floats:
        """The acute angle between the normal and the way the driven joint moves, (2, n, m)."""
        cam = self.cam
        driven = cam.body if cam.follower.body in (GROUND, cam.tree.driver) else cam.follower.body
        screw = self._world.seen_from_body(self.motion._poses[driven].screw)
        way, normals = _velocity(screw, self._touch.pitch_points), self._touch.normals
        across = np.linalg.norm(crossed(normals, way), axis=-1)
        return frozen(np.arctan2(across, np.abs(_dot(normals, way))))

    @property
    def curvature(self) -> Floats:
        """The flank's curvature across the line of contact, positive where convex, (2, n, m)."""
        return self._second_order[0]

    @property
    def undercut(self) -> Bools:
        """Where the follower cuts away the point that it should touch, (2, n, m)."""
        return self._second_order[1]

    def _on_cam(self, vectors: Floats) -> Floats:
        return vectors @ self._frames.rotation.swapaxes(1, 2)

    @cached_property
    def _world(self) -> Pose:
        """The follower's frame in the world."""
        body, frame = self.motion._poses[self.cam.follower.body], self.cam.follower.frame
        shift = body.shift + body.rotation @ frame[:3, 3]
        return Pose(body.rotation @ frame[:3, :3], shift, body.screw)

    @cached_property
    def _frames(self) -> Pose:
        """The follower's frame in the cam's."""
        cam, world = self.motion._poses[self.cam.body], self._world
        back = cam.rotation.swapaxes(1, 2)
        shift = _joints.turned(back, world.shift - cam.shift)
        return Pose(back @ world.rotation, shift, world.screw)

    @cached_property
    def _twist(self) -> Floats:
        """The follower's twist relative to the cam, in the follower's frame."""
        twists = self.motion._twists
        return self._world.seen_from_body(twists[self.cam.follower.body] - twists[self.cam.body])

    @cached_property
    def _touch(self) -> Touch:
        return self.cam.follower.surface._touch(self._twist, self.stations)

    @cached_property
    def _second_order(self) -> tuple[Floats, Bools]:
        follower, cam = self.cam.follower.body, self.cam.body
        twists, rates, touch = self.motion._twists, self.motion._twist_rates, self._touch
        change = rates[follower] - rates[cam] + _joints.bracket(twists[follower], twists[cam])
        normals, velocity = touch.normals, _velocity(self._twist, touch.points)
        around = crossed([0, 0, 1], normals)
        around /= np.linalg.norm(around, axis=-1, keepdims=True)
        tangents = np.array([around, crossed(normals, around)])
        bends = np.array([np.broadcast_to(k, normals.shape[:-1]) for k in touch.curvatures])
        sliding = _dot(tangents, velocity)
        gradient = bends * sliding + _dot(tangents, crossed(normals, self._twist[0][:, None]))
        approach = _dot(normals, _velocity(self._world.seen_from_body(change), touch.points))
        parting = (gradient * sliding).sum(axis=0) - approach
        steepness = (gradient**2).sum(axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):  # A cusp's curvature is infinite.
            curvature = steepness / parting - (bends * gradient**2).sum(axis=0) / steepness
        return frozen(curvature), frozen(parting <= 0)


def _velocity(twist: Floats, points: Floats) -> Floats:
    return crossed(twist[0][:, None], points) + twist[1][:, None]


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i", a, b)
