"""Stiffness of a 5R robot (Jin, Kim and Seo).

The paper's robot with four actuators, on a path that you can edit. Double-click it for the map.
"""

from mechsyn_wb import drawing, make

PATH = [(0, 560), (-170, 480), (-200, 350), (0, 370), (200, 350), (170, 480)]


def build(doc):
    return make.five_bar(drawing.spline(doc, PATH), Redundant=True, MapIndex="Isotropy")
