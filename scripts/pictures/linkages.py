"""The pictures of the pages on poses, points and the chain-driven six-bar."""

from mechsyn_wb import examples
from mechsyn_wb.gui import views


def take(window, save):
    for name in ("guided_lift", "five_points", "rice_planter"):
        mechanism = examples.build(name)
        window.wait(0.2)
        window.edit(mechanism)
        if name == "guided_lift":
            window.enter("painted", "Paint nothing")
        views.show(mechanism)
        save(name)
        window.cancel()
