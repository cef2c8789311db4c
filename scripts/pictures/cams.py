"""The pictures of the pages on cams."""

from mechsyn_wb import examples
from mechsyn_wb.gui import views


def take(window, save):
    for name in ("globoid_cam", "indexing_cam", "barrel_cam", "disc_cam", "pick_and_place"):
        mechanism = examples.build(name)
        mechanism.InputAngle = 60
        mechanism.Document.recompute()
        window.wait(0.2)
        window.edit(mechanism)
        views.show(mechanism)
        save(name, view_only=name != "globoid_cam")
        window.cancel()
