"""What is wrong with a cam whatever it is cut from, and the least size that puts it right."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from .. import _checks
from .._arrays import Floats, frozen
from ..errors import DesignError, NoDesignError
from ._cam import NUDGE, Cam, Contact
from ._surfaces import FlatFace

_CLOSE = 2e-5  # how near to its limit the smallest cam comes


@dataclass(frozen=True)
class Review:
    """A cam's figures over its whole travel, as `review` returns them.

    Attributes
    ----------
    pressure_angle : float
        The greatest, in radians.
    curvature_radius : float
        The least radius of a convex part of a flank; infinite if there is none.
    warnings : tuple of str
    """

    pressure_angle: float
    curvature_radius: float
    warnings: tuple[str, ...]


def review(cam: Cam, *, grooved: bool = True, pressure_limit: float | None = None) -> Review:
    """Raise `DesignError` for an undercut, and warn of a high pressure angle or a velocity jump.

    Only flank 0 counts unless the cam is `grooved`.
    """
    surface, flanks = cam.follower.surface, slice(2 if grooved else 1)
    contact = _whole_contact(cam)
    require_no_undercut(contact, flanks)
    warnings = []
    pressure = contact.pressure_angle[flanks].max(axis=(0, 2))
    if pressure_limit is not None and pressure.max() > _limit(pressure_limit) + 1e-9:
        warnings.append(
            f"The pressure angle reaches {math.degrees(pressure.max()):.1f}° at "
            f"{cam.tree._where(contact.motion.angles[pressure.argmax()])}, above the limit of "
            f"{math.degrees(pressure_limit):g}°. Enlarge the cam, or give that move more cam angle."
        )
    for where in dict.fromkeys(map(cam.tree._where, jumps(cam, 1))):
        if isinstance(surface, FlatFace):
            raise DesignError(
                f"The velocity jumps at {where}, which undercuts a cam with a flat follower. Use a "
                "law that starts and ends at rest, such as modified constant velocity."
            )
        warnings.append(
            f"The follower's velocity jumps at {where}: the flank has a corner there, and will "
            "knock. Use a law that starts and ends at rest, such as modified constant velocity."
        )
    sharpest = float(contact.curvature[flanks].max())
    return Review(float(pressure.max()), 1 / sharpest if sharpest > 0 else math.inf, (*warnings,))


@lru_cache(maxsize=4)
def _whole_contact(cam: Cam) -> Contact:
    surface = cam.follower.surface
    return cam.contact(cam.angles(), np.linspace(surface.near, surface.far, 3))


def smallest(
    build: Callable[[float], Cam | Iterable[Cam]],
    least: float,
    *,
    pressure_limit: float,
    curvature_radius: float = 0.0,
    grooved: bool = False,
) -> float:
    """The smallest size, from `least` up, whose cams keep to a pressure angle without undercut.

    Parameters
    ----------
    build : callable
        The cam or cams of one size, such as ``lambda radius: disc(program, radius, roller)``.
    curvature_radius : float
        The least that a convex part of a flank may have.
    """
    limit, flanks = _limit(pressure_limit), slice(2 if grooved else 1)
    radius = _checks.not_negative(curvature_radius, "curvature_radius")
    refusals: list[DesignError] = []

    def excess_of(cam: Cam) -> float:
        surface = cam.follower.surface
        contact = cam.contact(cam.angles(), [surface.near, surface.far])
        if contact.undercut[flanks].any():
            return math.inf
        steepness = math.tan(contact.pressure_angle[flanks].max()) / math.tan(limit)
        return math.log(max(steepness, contact.curvature[flanks].max() * radius, 1e-9))

    @cache
    def excess(size: float) -> float:
        """The logarithm of the factor by which the worst figure is over its limit."""
        try:
            built = build(size)
            return max(map(excess_of, [built] if isinstance(built, Cam) else built))
        except DesignError as error:
            refusals.append(error)
            return math.inf

    # A swinging follower passes only in a band of sizes, which a coarse search may step over.
    start = _checks.positive(least, "least")
    for count in (13, 121):
        sizes = (start * np.geomspace(1, 200, count)).tolist()
        first = next((index for index, size in enumerate(sizes) if excess(size) <= 0), None)
        if first is not None:
            return _crossing(excess, sizes[max(first - 1, 0)], sizes[first])
    if len(refusals) == excess.cache_info().currsize:
        raise refusals[0]
    raise NoDesignError(
        f"No size of cam keeps the pressure angle under {math.degrees(limit):g}° without undercut. "
        "Raise the limit, give the moves more cam angle, or lengthen the follower's arm."
    )


def _crossing(excess: Callable[[float], float], low: float, high: float) -> float:
    """The least size between `low`, which fails, and `high`, which passes.

    The excess is nearly linear in the logarithm of the size, so false position takes few steps.
    """
    while high - low > _CLOSE * high and excess(high) < -_CLOSE:
        aim = excess(low) + _CLOSE / 2
        share = aim / (excess(low) - excess(high)) if math.isfinite(aim) else 0.5
        middle = low * (high / low) ** min(max(share, 0.02), 0.98)
        low, high = (low, middle) if excess(middle) <= 0 else (middle, high)
    return high


def require_no_undercut(contact: Contact, flanks: slice, clearance: float = 0.0) -> None:
    """Refuse a cam whose follower, grown by `clearance`, cuts away its own flank."""
    cut = contact.undercut[flanks] | (contact.curvature[flanks].clip(0, 1e100) * clearance > 1)
    steps = cut.any(axis=(0, 2))
    if steps.any():
        first = int(steps.argmax())
        middle = first + int(np.append(steps[first:], False).argmin()) // 2
        flat = isinstance(contact.cam.follower.surface, FlatFace)
        remedy = "Enlarge the base circle" if flat else "Use a smaller roller or a larger cam"
        raise DesignError(
            f"The cam is undercut at {contact.cam.tree._where(contact.motion.angles[middle])}: the "
            f"follower would cut away the flank that should guide it. {remedy}, or give that move "
            "more cam angle."
        )


@lru_cache(maxsize=8)
def jumps(cam: Cam, derivative: int) -> Floats:
    """The joins within the travel at which this derivative of a joint's value jumps."""
    tree, (low, high) = cam.tree, cam.travel
    joins = tree._breaks("joins", low, high)
    if not cam.closed:
        joins = joins[joins > low + 1e-8 * tree.period]
    nudge = NUDGE * tree.period
    angles = np.concatenate([joins - nudge, joins + nudge, np.linspace(low, high, 97)])
    before, after, others = np.split(
        tree.solve(angles)._state[derivative], [len(joins), 2 * len(joins)], axis=1
    )
    scale = np.abs(np.hstack([before, after, others])).max(axis=1, keepdims=True)
    return frozen(joins[(np.abs(after - before) > 1e-5 * scale + 1e-9).any(axis=0)])


def _limit(pressure_limit: float) -> float:
    limit = _checks.positive(pressure_limit, "The pressure angle limit")
    if limit >= math.pi / 2:
        raise DesignError("The pressure angle limit must be under 90°.")
    return limit
