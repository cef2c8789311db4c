"""Peaucellier's straight line.

Seven links and no slide move a point along an exactly straight line.
"""

from mechsyn_wb import drawing, make

JOINTS = {"O": (0, 0), "Q": (50, 0), "A": (100, 0), "B": (150, 60), "C": (150, -60), "P": (200, 0)}
LINES = ["QA", "OB", "OC", "AB", "AC", "BP", "CP"]


def build(doc):
    return make.drawn_linkage(drawing.linkage(doc, JOINTS, LINES, pivots="OQ"), Driver=1)
