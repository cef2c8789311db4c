"""Three poses (Borm).

The paper's task as a Watt-II six-bar, with the 20 degree limit that admits its cranks.
"""

import numpy as np

from mechsyn_wb import drawing, make

POSES = [(-100, 100, -60), (100, 150, 30), (250, 0, 0)]


def build(doc):
    poses = [(x, y, np.radians(degrees)) for x, y, degrees in POSES]
    sketch = drawing.frames(doc, poses, length=80)
    return make.guided_linkage(sketch, Drive="Reciprocating", MinTransmissionAngle=20)
