"""The pictures of the page on curves and functions."""

from mechsyn_wb import examples
from mechsyn_wb.gui import views


def take(window, save):
    for name in ("walking_foot", "logarithm"):
        mechanism = examples.build(name)
        window.wait(0.2)
        window.edit(mechanism)
        window.enter("showBand", name == "walking_foot")
        views.show(mechanism)
        save(name)
        window.cancel()
