"""Five points from complex roots (Lee, Shim and Lee).

No exact four-bar through the paper's points keeps a 30 degree limit. With a tolerance, some do.
"""

import numpy as np

from mechsyn_wb import drawing, make

SCALE = 200  # millimeters between the pivots, which the paper puts 1 apart
POINTS = [(0.695, 0.609), (0.78, 0.694), (0.932, 0.741), (1.06, 0.803), (1.16, 0.869)]


def build(doc):
    sketch = drawing.points(doc, SCALE * np.array(POINTS), pivots=[(0, 0), (SCALE, 0)])
    return make.path_linkage(sketch, PositionTolerance=0.035 * SCALE)
