"""Quick-return shaper.

A crank pin slides along a rocking lever, so the ram takes twice as long to cut as to return.
"""

from mechsyn_wb import drawing, make

JOINTS = {"O": (0, 100), "A": (0, 150), "Q": (0, 0), "T": (0, 220), "R": (90, 205)}


def build(doc):
    slides = {"A": [JOINTS["Q"], JOINTS["T"]], "R": [(-40, 205), (220, 205)]}
    sketch = drawing.linkage(doc, JOINTS, ["OA", "QT", "TR"], pivots="OQ", slides=slides)
    return make.drawn_linkage(sketch, Driver=1)
