"""The volume to take out of a blank: a tube whose two sides are the flanks.

Its floor lies a little past the roller's end, and its lid just clear of the blank. An open cam has
only one flank; the tube's other side is then a copy of it, moved out beyond the blank.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError
from . import _stock
from ._cam import Cam
from ._patches import Patch, fit
from ._review import require_no_undercut, review
from ._sheets import sheets
from ._stock import Inside
from ._surfaces import Roller


@dataclass(frozen=True)
class Cutter:
    """A tube to cut from a blank, as `cutters` returns it.

    Attributes
    ----------
    patches : tuple of Patch
        Its two sides, piece by piece along the motion. Across, they run from the lid to the floor.
    closed : bool
        Whether the last patch meets the first.
    lid, floor : float
        The stations of the two ends.
    deviation : float
        The greatest distance from the exact flanks, measured between the fitted points.
    """

    patches: tuple[Patch, ...]
    closed: bool
    lid: float
    floor: float
    deviation: float


def cutters(
    cams: Iterable[Cam],
    inside: Inside,
    size: float,
    *,
    clearance: float = 0.0,
    grooved: bool = True,
    wall: float | None = None,
    bore: float = 0.0,
    tolerance: float | None = None,
) -> tuple[Cutter, ...]:
    """The cutter of each of the `cams` that share one blank, or a `DesignError` for a bad design.

    Parameters
    ----------
    inside : callable
        Whether each of some points (..., 3) lies in the blank.
    size : float
        The diagonal of a box around the blank.
    clearance : float
        The gap between the follower and each flank.
    grooved : bool
        Whether a roller gets both flanks, or only flank 0.
    wall : float, optional
        The thinnest wall or rib. A fifth of the roller's radius by default.
    bore : float
        The radius about the cam's axis that its bore and keyway take up.
    tolerance : float, optional
        How far the patches may be from the envelope. A millionth of `size` by default.
    """
    grooves = tuple(cams)
    if not grooves:
        raise DesignError("There is no cam to cut.")
    size = _checks.positive(size, "size")
    clearance = _checks.not_negative(clearance, "The clearance")
    tolerance = 1e-6 * size if tolerance is None else _checks.positive(tolerance, "tolerance")
    surface = grooves[0].follower.surface
    flanks = 2 if grooved and isinstance(surface, Roller) else 1
    if wall is None:
        wall = getattr(surface, "radius", surface.far - surface.near) / 5
    wall = _checks.not_negative(wall, "The thinnest wall")
    for cam in grooves:
        review(cam, grooved=flanks == 2)
    if flanks == 2:
        _stock.require_ribs(grooves, inside, clearance, wall)
    plan = _Plan(inside, size, clearance, flanks, wall, _checks.not_negative(bore, "bore"))
    return tuple(plan.cutter(cam, tolerance) for cam in grooves)


@lru_cache(maxsize=4)
def floor_gap(cam: Cam) -> float:
    """How far past the roller's end the floor must lie.

    The floor is ruled between the flanks. It twists and climbs under the roller's flat end, by no
    more than the roller's tilt and plunge in the time that it takes to move by its own radius.
    """
    surface = cam.follower.surface
    margin = (surface.far - surface.near) / 25
    if not isinstance(surface, Roller):
        return margin
    radius = float(surface.radius_at([surface.near, surface.far]).max())
    spin, drift = cam.contact(cam.angles(per_turn=90), surface.far)._twist
    speed = np.linalg.norm((drift + np.cross(spin, [0, 0, surface.far]))[:, :2], axis=1)
    rise = radius * np.abs(drift[:, 2]) + 0.6 * radius**2 * np.linalg.norm(spin[:, :2], axis=1)
    return margin + float((rise / speed).max())


@dataclass(frozen=True)
class _Plan:
    inside: Inside
    size: float
    clearance: float
    flanks: int
    wall: float
    bore: float

    def cutter(self, cam: Cam, tolerance: float) -> Cutter:
        surface = cam.follower.surface
        mouth, bottom = self._mouth_and_bottom(cam)
        down = np.sign(bottom - mouth)
        floor = bottom + down * (floor_gap(cam) + self.clearance)
        if self.bore:
            least = self.bore + self.wall + self.clearance
            _stock.require_clear_bore(cam, np.array([mouth, floor]), self.flanks, least)
        working = bottom - down * (surface.far - surface.near) / 10
        wall = self.wall + self.clearance
        _stock.require_walls(cam, self.inside, self.flanks, working, floor + down * wall, wall)
        lid = self._clear_of_blank(cam, mouth, -down)
        if self.flanks == 1:
            floor = self._clear_of_blank(cam, bottom, down)
        contact = cam.contact(cam.angles(), [lid, floor])
        require_no_undercut(contact, slice(self.flanks), self.clearance)
        overrun = self._overrun(cam, working)
        pieces = sheets(cam, (lid, floor), self.clearance, self.flanks, overrun)
        patches, deviation = fit(pieces, tolerance)
        if self.flanks == 1:
            patches = self._with_outer_side(patches, contact.normals[0].mean(axis=(0, 1)))
        return Cutter(tuple(patches), cam.closed, float(lid), float(floor), deviation)

    def _probes(self, cam: Cam, station: float) -> Floats:
        """Points across the cut at one station: (3, n, 3) for a groove, (1, n, 3) for a flank."""
        contact = cam.contact(np.linspace(*cam.travel, _stock.probe_count(cam)), station)
        sides = (contact.points + self.clearance * contact.normals)[: self.flanks, :, 0]
        return _stock.across(sides, 2 * self.flanks - 1)

    def _mouth_and_bottom(self, cam: Cam) -> tuple[float, float]:
        """The follower's ends, the one in the open first. If in doubt, that is the stud's."""
        near, far = cam.follower.surface.near, cam.follower.surface.far
        past = (far - near) / 10
        buried = [
            self.inside(self._probes(cam, s)[:, ::6]).sum() for s in (near - past, far + past)
        ]
        return (far, near) if buried[0] > 2 * buried[1] and self.flanks == 2 else (near, far)

    def _clear_of_blank(self, cam: Cam, end: float, outward: float) -> float:
        """The first station past `end` at which the cut is out in the open."""
        step = (cam.follower.surface.far - cam.follower.surface.near) / 25
        distance = step
        while self.inside(self._probes(cam, end + outward * distance)).any():
            distance = max(distance + step, 1.25 * distance)
            if distance > self.size:
                raise DesignError("The follower is buried in the blank: use a smaller blank.")
        return end + outward * (distance + step)

    def _overrun(self, cam: Cam, station: float) -> tuple[float, float]:
        """The cam angle to add at each end of an open groove, if the roller stops in the blank."""
        roller = cam.follower.surface
        if cam.closed or not isinstance(roller, Roller):
            return 0.0, 0.0
        step = 1e-4 * cam.tree.period * np.array([1, -1])
        contact = cam.contact(np.concatenate([cam.travel, cam.travel + step]), station)
        ends, within = contact.pitch_points.reshape(2, 2, 3)
        reach = 1.2 * float(roller.radius_at([roller.near, roller.far]).max()) + self.clearance
        steps = reach / np.linalg.norm(ends - within, axis=1)
        ahead = ends + (ends - within) * steps[:, None]
        buried = self.inside(np.array([ends, ahead, *contact.points[:, :2, 0]])).any(axis=0)
        before, after = steps * step[0] * buried
        return float(before), float(after)

    def _with_outer_side(self, patches: list[Patch], inward: Floats) -> list[Patch]:
        """A flank that faces one way is moved out. One that goes around the cam is enlarged."""
        poles = np.concatenate([patch.poles for patch in patches], axis=1)
        center = (poles.min(axis=1, keepdims=True) + poles.max(axis=1, keepdims=True)) / 2
        scale = 1 + self.size / np.linalg.norm(poles - center, axis=-1).min()

        def outer(flank: Floats) -> Floats:
            if np.linalg.norm(inward) > 0.5:
                return flank - 2 * self.size * inward
            return center + scale * (flank - center)

        return [Patch(frozen(np.vstack([p.poles, outer(p.poles)])), p.knots) for p in patches]
