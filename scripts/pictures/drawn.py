"""The pictures of the pages on drawn linkages and on forces."""

import FreeCAD as App

from mechsyn_wb import drawing, examples
from mechsyn_wb.gui import views


def from_above(window):
    window.view.setAnimationEnabled(False)
    window.view.viewTop()
    views.show(window.panel.obj, turn=False)


def take(window, save):
    leg = examples.build("jansen_leg")
    window.wait(0.3)
    window.edit(leg)
    from_above(window)
    save("drawn_linkage")
    window.cancel()

    joints = {"O": (0, 0), "A": (20, 30), "B": (110, 75), "C": (111.5, 74), "Q": (130, 0)}
    sketch = drawing.linkage(App.newDocument(), joints, ["OA", "AB", "QC"], pivots="OQ")
    window.select(sketch)
    window.command("MechSyn_DrawnLinkage")
    from_above(window)
    save("drawn_fault")
    window.cancel()

    shaper = examples.build("shaper")
    shaper.Gravity, shaper.Speed = "-Y", 120
    shaper.ResistedSlider, shaper.ResistingForce = "slider C", 10
    window.select(shaper)
    window.command("MechSyn_Analyze")
    window.panel.animator.scrub(0.4)
    from_above(window)
    save("analyze")
    window.cancel()
