"""Offset slider-crank.

A crank pushes a block along a line that passes 15 mm below the crank's pivot.
"""

from mechsyn_wb import drawing, make

JOINTS = {"O": (0, 0), "A": (18, 24), "B": (118, -15)}


def build(doc):
    slides = {"B": [(60, -15), (150, -15)]}
    return make.drawn_linkage(drawing.linkage(doc, JOINTS, ["OA", "AB"], pivots="O", slides=slides))
