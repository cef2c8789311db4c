"""Pick and place with two cams.

A tool lifts, swings over, sets down and comes straight back, resting at both ends.
"""

import FreeCAD as App
import Part

from mechsyn_wb import make

WIDTH, LIFT, BEND = 50, 26, 14  # millimeters


def build(doc):
    sketch = doc.addObject("Sketcher::SketchObject", "ToolPath")
    at, cut = App.Vector, BEND * (1 - 0.5**0.5)
    for edge in (
        Part.LineSegment(at(0, 0), at(0, LIFT - BEND)),
        Part.ArcOfCircle(at(0, LIFT - BEND), at(cut, LIFT - cut), at(BEND, LIFT)),
        Part.LineSegment(at(BEND, LIFT), at(WIDTH - BEND, LIFT)),
        Part.ArcOfCircle(
            at(WIDTH - BEND, LIFT), at(WIDTH - cut, LIFT - cut), at(WIDTH, LIFT - BEND)
        ),
        Part.LineSegment(at(WIDTH, LIFT - BEND), at(WIDTH, 0)),
        Part.LineSegment(at(WIDTH, 0), at(0, 0)),
    ):
        sketch.addGeometry(edge, False)
    return make.path_cams(sketch, Dwell="15 deg")
