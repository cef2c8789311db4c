"""Where pivots may go, and what no link may sweep through."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Bools, Complexes, Floats, cross, frozen, to_complex, to_points
from ..errors import DesignError
from ..planar import Linkage
from . import _polygons

MAX_CORNERS = 10_000
_SWEEP_STEP = np.radians(1.0)

Outlines = tuple[Complexes, ...]


class Zones:
    """Keep-in and keep-out zones for a planar synthesis.

    Each argument is a list of polygons, and each polygon is its corners, shape (m, 2), in world
    coordinates. A kind of zone that is left out restricts nothing.

    Parameters
    ----------
    fixed
        Every fixed pivot must lie in one of these.
    moving
        The coupler's pivots must lie in one of these at the first target. They are drawn on the
        guided body, and move with it.
    keep_out
        No moving link may touch these anywhere in the travel. A link is the lines between its
        joints and the area that they enclose: draw the zone larger by half the links' width.
    """

    def __init__(
        self,
        *,
        fixed: Iterable[ArrayLike] | None = None,
        moving: Iterable[ArrayLike] | None = None,
        keep_out: Iterable[ArrayLike] | None = None,
    ) -> None:
        self._fixed = _outlines(fixed, "fixed")
        self._moving = _outlines(moving, "moving")
        self._keep_out = _outlines(keep_out, "keep_out")

    @property
    def fixed(self) -> tuple[Floats, ...]:
        """The polygons for the fixed pivots."""
        return tuple(map(to_points, self._fixed))

    @property
    def moving(self) -> tuple[Floats, ...]:
        """The polygons for the coupler's pivots."""
        return tuple(map(to_points, self._moving))

    @property
    def keep_out(self) -> tuple[Floats, ...]:
        """The polygons that no link may touch."""
        return tuple(map(to_points, self._keep_out))

    def __bool__(self) -> bool:
        return bool(self._fixed or self._moving or self._keep_out)

    def __repr__(self) -> str:
        counts = len(self._fixed), len(self._moving), len(self._keep_out)
        return "<Zones: {} fixed, {} moving, {} keep-out>".format(*counts)


def outlines(polygons: Sequence[Floats]) -> Outlines:
    """One kind of zone in complex numbers."""
    return tuple(map(to_complex, polygons))


def within(polygons: Sequence[Floats], points: Complexes) -> Bools:
    """Whether each point lies in one of the keep-in `polygons`; true if there are none."""
    inside = np.full(points.shape, not polygons)
    for polygon in outlines(polygons):
        inside |= _polygons.contains(polygon, points)
    return inside


def depth(polygons: Sequence[Floats], points: Complexes) -> Floats:
    """How far each point lies inside the `polygons`, of which there is at least one."""
    return np.max([_polygons.depth(polygon, points) for polygon in outlines(polygons)], axis=0)


def touches(polygons: Sequence[Floats], shapes: Complexes) -> Bools:
    """Whether each shape, (..., k), overlaps one of the `polygons`."""
    touching = np.zeros(shapes.shape[:-1], dtype=bool)
    for polygon in outlines(polygons):
        touching |= _polygons.overlaps(polygon, shapes)
    return touching


def zone_fault(zones: Zones, linkage: Linkage, travel: tuple[float, float]) -> str | None:
    """The reason for which the zones reject a linkage over this travel, or None."""
    links = linkage.links
    for reason, polygons, names in (
        ("fixed zone", zones.fixed, links["ground"]),
        ("moving zone", zones.moving, [name for name in links["coupler"] if name != "P"]),
    ):
        if polygons and not within(polygons, to_complex([linkage.joints[n] for n in names])).all():
            return reason
    if zones.keep_out and _sweeps(zones.keep_out, linkage, travel):
        return "keep-out"
    return None


def _sweeps(polygons: Sequence[Floats], linkage: Linkage, travel: tuple[float, float]) -> bool:
    """Test the strip that each side of each link covers from one step to the next."""
    steps = 2 + int((travel[1] - travel[0]) / _SWEEP_STEP)
    motion = linkage.simulate(np.linspace(*travel, max(steps, 90)))
    for link, names in linkage.links.items():
        if link == "ground":
            continue
        paths = [to_complex(motion.position(name)) for name in names]
        for one, other in combinations(paths, 2):
            strips = np.stack([one[:-1], other[:-1], other[1:], one[1:]], axis=-1)
            if touches(polygons, strips).any():
                return True
        # A zone could lie wholly under a plate, and never meet its sides.
        if any(touches(polygons, np.array(three)[:, :1].T) for three in combinations(paths, 3)):
            return True
    return False


def _outlines(polygons: Any, kind: str) -> Outlines:
    if polygons is None:
        return ()
    if not isinstance(polygons, Iterable):
        raise DesignError(f"{kind} must be a list of polygons, each a list of (x, y) corners.")
    result = tuple(_outline(polygon, f"{kind}[{i}]") for i, polygon in enumerate(polygons))
    _checks.limit(sum(map(len, result)), MAX_CORNERS, f"corners of the {kind} zones")
    return result


def _outline(polygon: ArrayLike, name: str) -> Complexes:
    corners = to_complex(_checks.array(polygon, f"The corners of {name}", (None, 2)))
    corners = corners[corners != np.roll(corners, 1)]
    spokes = corners - corners[:1]
    area = np.abs(cross(spokes[:-1], spokes[1:])).sum()
    if len(corners) < 3 or area <= 1e-12 * np.abs(spokes).max() ** 2:
        raise DesignError(
            f"The zone {name} encloses no area: give three or more corners that are not in line."
        )
    return frozen(corners)
