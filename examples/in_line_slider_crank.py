"""In-line slider-crank.

The line of the slide passes through the crank's pivot, as in an engine.
"""

from mechsyn_wb import drawing, make

JOINTS = {"O": (0, 0), "A": (18, 24), "B": (115, 0)}


def build(doc):
    slides = {"B": [(-40, 0), (150, 0)]}
    return make.drawn_linkage(drawing.linkage(doc, JOINTS, ["OA", "AB"], pivots="O", slides=slides))
