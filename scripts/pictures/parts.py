"""The pictures of the pages on a linkage's parts and on the workshop."""

from pathlib import Path

import FreeCAD as App
from matplotlib.figure import Figure
from pivy import coin  # noqa: F401 (it makes the camera reachable)

from mechsyn_wb import examples
from mechsyn_wb.export._flat import sheet_of
from support.solids import mechanism_of
from support.stacking import drag_link, moved, polygon

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"


def take(window, save):
    planter = examples.build("rice_planter")
    planter.Source[0][0].Visibility = False
    look_from_the_front(window, 0.5)
    save("parts_chain", view_only=True)
    draw_sheet(sheet_of(planter), IMAGES / "flat_parts.png")

    mechanism_of(moved(drag_link(), 40), App.newDocument())
    look_from_the_front(window, 0.75)
    save("parts_two_plates", view_only=True)


def look_from_the_front(window, zoom):
    window.wait(0.2)
    window.view.setAnimationEnabled(False)
    turned, tilted = App.Rotation(App.Vector(0, 0, 1), 20), App.Rotation(App.Vector(1, 0, 0), 45)
    window.view.setCameraOrientation(turned.multiply(tilted).Q)
    window.view.fitAll()
    camera = window.view.getCameraNode()
    camera.height = zoom * camera.height.getValue()


def draw_sheet(sheet, path):
    figure = Figure(figsize=(9, 9 * sheet.size.imag / sheet.size.real))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, sheet.size.real), ylim=(0, sheet.size.imag))
    axes.set_axis_off()
    size = 1.35 * 72 * 9 * sheet.text_height / sheet.size.real
    for profile, place in zip(sheet.profiles, sheet.captions):
        for ring in map(polygon, profile.outlines):
            axes.fill(ring.real, ring.imag, fill=False, linewidth=0.8)
        axes.text(place.real, place.imag, profile.caption, color="blue", fontsize=size)
    figure.savefig(path, dpi=90)
