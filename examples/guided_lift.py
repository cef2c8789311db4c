"""Lift and tip a tray.

A steadily turning motor lifts a tray, carries it across and tips it, stopping at both ends.
"""

import numpy as np

from mechsyn_wb import drawing, make

POSES = [(0, 0, 0), (45, 85, 10), (150, 110, 55)]


def build(doc):
    poses = [(x, y, np.radians(degrees)) for x, y, degrees in POSES]
    return make.guided_linkage(drawing.frames(doc, poses, length=50), Drive="Reciprocating")
