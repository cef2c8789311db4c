"""The limits that every planar design must keep, and the count of what they turn down."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Any, SupportsInt

import numpy as np

from .. import _checks
from .._arrays import Bools
from ..errors import DesignError, NoDesignError
from ._design import Design
from ._zones import Zones, zone_fault

DEFAULT_TRANSMISSION_ANGLE = math.radians(30)

REASONS = {
    "complex": ("complex, not real", "Move a target, or allow a tolerance."),
    "degenerate": ("with a link of no length, or an endless one", "Move a target or a pivot."),
    "order": ("meeting the targets out of order", "Reorder the targets, or move one."),
    "branch": ("changing branch between targets", "Move a target or a pivot."),
    "lock": ("locking between targets", "Move a target or a pivot."),
    "full turn": ("unable to turn fully", "Choose a drive that need not, or move a target."),
    "swing": (
        "swinging too far for a reciprocating drive",
        "Lower the transmission angle limit, bring the time ratio nearer 1, or change the drive.",
    ),
    "transmission": ("below the transmission angle limit", "Move a target or a pivot."),
    "size": ("over the size limit", "Raise that limit."),
    "fixed zone": ("with a fixed pivot outside its zone", "Enlarge the zone for fixed pivots."),
    "moving zone": ("with a moving pivot outside its zone", "Enlarge the zone for moving pivots."),
    "keep-out": ("sweeping through a keep-out zone", "Shrink or move the keep-out zone."),
    "tolerance": ("missing a target by more than the tolerance", ""),
}
"""Each reason for rejection, in the order of the checks: its wording and its remedy."""


@dataclass(frozen=True)
class Limits:
    """The caller's limits. `max_size` is infinite, and `zones` empty, where none is set."""

    transmission: float
    max_size: float
    zones: Zones

    @classmethod
    def checked(cls, min_transmission_angle: Any, max_size: Any, zones: Any) -> "Limits":
        """The limits from the keyword arguments that every synthesis takes."""
        angle = _checks.not_negative(min_transmission_angle, "min_transmission_angle")
        if angle >= math.pi / 2:
            raise DesignError(
                f"min_transmission_angle must be below pi / 2 (90°), not {angle:g}: "
                "give it in radians."
            )
        if zones is not None and not isinstance(zones, Zones):
            raise DesignError("zones must be a synthesis.Zones(fixed=, moving=, keep_out=).")
        size = math.inf if max_size is None else _checks.positive(max_size, "max_size")
        return cls(angle, size, zones or Zones())

    def fault(self, design: Design) -> str | None:
        """The reason for which a finished design is rejected, or None."""
        if not (design.exact or math.isfinite(design.error)):
            return "lock"
        if design.min_transmission_angle < self.transmission:
            return "transmission"
        if self.max_size < math.inf and design.size > self.max_size:
            return "size"
        return zone_fault(self.zones, design.linkage, design.travel) if self.zones else None


class Tally:
    """Counts rejected candidates by reason, and explains a search that found nothing.

    Attributes
    ----------
    best_transmission, least_size : float
        The nearest that a candidate rejected by either limit came to it.
    """

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self.best_transmission = 0.0
        self.least_size = math.inf

    @property
    def rejected(self) -> dict[str, int]:
        """Reason to count, in the order of the checks."""
        return {reason: self._counts[reason] for reason in REASONS if self._counts[reason]}

    def add(self, reason: str, count: SupportsInt = 1) -> None:
        """Count candidates rejected for one of the `REASONS`."""
        self._counts[reason] += int(count)

    def absorb(self, other: "Tally") -> None:
        """Add the counts of another tally."""
        self._counts += other._counts
        self.best_transmission = max(self.best_transmission, other.best_transmission)
        self.least_size = min(self.least_size, other.least_size)

    def passing(self, reason: str, passed: Bools) -> Bools:
        """Count the candidates that have not `passed`, and hand the mask back."""
        self.add(reason, passed.size - np.count_nonzero(passed))
        return passed

    def admits(self, design: Design, limits: Limits) -> bool:
        """Whether a finished design keeps the limits. If not, it is counted."""
        reason = limits.fault(design)
        if reason == "transmission":
            self.best_transmission = max(self.best_transmission, design.min_transmission_angle)
        if reason == "size":
            self.least_size = min(self.least_size, design.size)
        if reason:
            self.add(reason)
        return reason is None

    def error(self, advice: str = "") -> NoDesignError:
        """The error that counts the reasons and names the limit to relax, then gives `advice`."""
        rejected = self.rejected
        counts = "; ".join(f"{n:,} {REASONS[reason][0]}" for reason, n in rejected.items())
        sentences = [
            "No design meets the targets within the limits.",
            f"Candidates rejected: {counts}." if counts else "",
            self._remedy() if counts or not advice else "",
            advice,
        ]
        return NoDesignError(" ".join(filter(None, sentences)), rejected)

    def _remedy(self) -> str:
        """Relaxing the last check that rejected anything lets those candidates through."""
        last = next((r for r in reversed(self.rejected) if r != "tolerance"), "degenerate")
        degrees = math.floor(10 * math.degrees(self.best_transmission)) / 10
        if last == "transmission" and degrees >= 1:
            return f"Lower the transmission angle limit to {degrees:g}°."
        if last == "size" and self.least_size < math.inf:
            return f"Raise the size limit to {round_up(self.least_size, 3):g}."
        return REASONS[last][1]


def round_up(value: float, digits: int) -> float:
    """A positive value, rounded up to so many significant digits."""
    unit = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return math.ceil(value / unit) * unit
