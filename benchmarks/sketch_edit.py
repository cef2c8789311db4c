"""What an edit of the sketch costs, beside what FreeCAD itself takes to build the same solids.

Run it with the Python that FreeCAD embeds, and with `scripts/in-window`. In a window, FreeCAD's
building includes meshing the solids for display.
"""

import itertools

from harness import best_time, report
from support.freecad import import_freecad

App = import_freecad()


def measure(drive):
    from mechsyn_wb import drawing, make
    from support.mechanisms import LIFT, redraw

    doc = App.newDocument()
    sketch = drawing.frames(doc, LIFT)
    mechanism = make.guided_linkage(sketch, Drive=drive)
    nudges = itertools.count(1)

    def edit():
        redraw(sketch, 1, LIFT[1] + (0.05 * next(nudges), 0, 0))
        doc.recompute()

    whole = best_time(edit, 25)
    assert mechanism.isValid()

    # The baseline knows every outline already: it builds the solids, and recomputes features.
    model = mechanism.Proxy.model(mechanism)
    plain = App.newDocument()
    features = [plain.addObject("Part::Feature", "Part") for _ in mechanism.Parts]
    for feature, part in zip(features, mechanism.Parts) if App.GuiUp else ():
        for fineness in ("Deviation", "AngularDeflection"):
            setattr(feature.ViewObject, fineness, getattr(part.ViewObject, fineness))

    def build():
        for feature, solid in zip(features, model.solids(), strict=True):
            feature.Shape, feature.Placement = solid.shape, solid.frame
        plain.recompute()

    bare = best_time(build, 25)
    report(f"{drive}: a sketch edit, {len(features)} parts", 1000 * whole, "ms")
    report(f"{drive}: FreeCAD building those solids", 1000 * bare, "ms")
    report(f"{drive}: the edit over the building", whole / bare, "x", at_most=2)


if __name__ == "__main__":
    for drive in ("Any", "Crank", "Reciprocating"):
        measure(drive)
