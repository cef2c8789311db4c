"""Spur gears with 20 degree involute teeth, each flank drawn as two circular arcs."""

import cmath
import math
from itertools import pairwise

from .outline import Loop, bend_through, repeated

FEWEST_TEETH = 18
"""With fewer, the teeth would have to be undercut."""

_PRESSURE_ANGLE = math.radians(20)
_THINNING = 0.04
"""How much thinner than half the pitch a tooth is, in modules. Both gears give the backlash."""


def gear_pair(teeth: tuple[int, int], module: float) -> tuple[Loop, Loop]:
    """Two gears, each about its own center, in mesh when the second lies along x from the first."""
    first, second = teeth
    return (
        repeated(_tooth(first, module), first, 0.0),
        repeated(_tooth(second, module), second, math.pi + math.pi / second),
    )


def _tooth(teeth: int, module: float) -> list[tuple[complex, float]]:
    """A tooth on the x axis, and the gap after it."""
    pitch = teeth * module / 2
    base, root, tip = pitch * math.cos(_PRESSURE_ANGLE), pitch - 1.25 * module, pitch + module
    half_tooth = (math.pi / 2 - _THINNING) / teeth + math.tan(_PRESSURE_ANGLE) - _PRESSURE_ANGLE

    def roll(radius: float) -> float:
        return math.sqrt((radius / base) ** 2 - 1)

    def involute(angle: float) -> complex:
        return cmath.rect(base, angle - half_tooth) * complex(1, -angle)

    # Below the base circle the flank is radial, unless that would leave a sliver of an edge.
    has_stem = root < base - module / 50
    flank = [(cmath.rect(root, -half_tooth), 0.0)] if has_stem else []
    for low, high in pairwise(
        [roll(base if has_stem else max(root, base)), roll(pitch), roll(tip)]
    ):
        start, middle, end = involute(low), involute(0.4 * low + 0.6 * high), involute(high)
        flank.append((start, bend_through(start, middle, end)))
    points = [*(point for point, _ in flank), involute(roll(tip))]
    falling = [(end.conjugate(), bend) for end, (_, bend) in zip(points[1:], flank)][::-1]
    gap = math.tau / teeth + 2 * cmath.phase(points[0])
    return [
        *flank,
        (points[-1], -2 * cmath.phase(points[-1])),
        *falling,
        (points[0].conjugate(), gap),
    ]
