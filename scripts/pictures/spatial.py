"""The pictures of the page on frames in space."""

from mechsyn_wb import examples
from mechsyn_wb.gui import views


def take(window, save):
    for name in ("tipping_tray", "seven_frames"):
        mechanism = examples.build(name)
        window.wait(0.2)
        window.edit(mechanism)
        views.show(mechanism)
        save(name)
        window.cancel()
