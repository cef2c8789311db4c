"""Rice planter (Bae and Chung).

A chain-driven six-bar that passes the paper's five points on time, as nearly as one can.
"""

import numpy as np

from mechsyn_wb import drawing, make

SCALE = 10  # millimeters to the paper's unit
POINTS = [(1.0, 2.8), (-2.8, -3.8), (-8.3, -7.3), (-8.9, -6.7), (-7.2, 3.2)]
MOTOR = (-3.7, 12.9)


def build(doc):
    sketch = drawing.points(doc, SCALE * np.array(POINTS), pivots=[SCALE * np.array(MOTOR)])
    return make.chain_linkage(sketch, CrankAngles=[0, -45, -90, -150, -210], MaxSize=300)
