"""Jansen's leg.

Theo Jansen's walking linkage, at three times his published lengths in millimeters.
"""

import cmath
import math

from mechsyn_wb import drawing, make

SCALE = 3

# Each joint, by its distances from two others, left of the line from the first to the second.
DYADS = {
    "B": (("Q", 41.5), ("A", 50.0)),
    "C": (("Q", 40.1), ("B", 55.8)),
    "D": (("A", 61.9), ("Q", 39.3)),
    "E": (("D", 36.7), ("C", 39.4)),
    "F": (("D", 49.0), ("E", 65.7)),
}


def build(doc):
    at = {"O": 0j, "A": 15 + 0j, "Q": -38 - 7.8j}
    lines = ["OA"]
    for joint, ((first, near), (second, far)) in DYADS.items():
        span, direction = cmath.polar(at[second] - at[first])
        angle = math.acos((span**2 + near**2 - far**2) / (2 * span * near))
        at[joint] = at[first] + cmath.rect(near, direction + angle)
        lines += [first + joint, second + joint]
    joints = {joint: (SCALE * z.real, SCALE * z.imag) for joint, z in at.items()}
    return make.drawn_linkage(drawing.linkage(doc, joints, lines, pivots="OQ"), Driver=1)
