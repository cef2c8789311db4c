"""A walking foot, from a drawn curve.

A four-bar is fitted to a closed spline: flat along the ground, and arched on the way back.
"""

from mechsyn_wb import drawing, make

GROUND = [(-50, 0), (-25, -2), (0, -2), (25, -2), (50, 0)]
ARCH = [(52, 8), (30, 24), (0, 29), (-30, 24), (-52, 8)]


def build(doc):
    return make.path_linkage(drawing.spline(doc, GROUND + ARCH))
