"""Seven frames in space (Lee, Shim and Lee).

The paper's poses have only four real rods, and a platform needs five. A small tolerance finds them.
"""

from mechsyn_wb import make

# x, y, z in millimeters; yaw, pitch, roll in degrees
POSES = [
    (0, 0, 0, 0, 0, 0),
    (20, 20.5, -5, -1.4, -0.2, -0.4),
    (40, 54.8, -16.3, -5.4, -0.8, -1.6),
    (60, 101.1, -43.7, -13.7, -2.7, -4.6),
    (80, 123.6, -72.9, -19.6, -5.5, -10.4),
    (100, 132.4, -97.5, -22.8, -7, -14.7),
    (120, 136.1, -120.3, -24.6, -7.7, -19),
]


def build(doc):
    return make.spatial_linkage(POSES, doc=doc, PositionTolerance=0.11, AngleTolerance=0.11)
