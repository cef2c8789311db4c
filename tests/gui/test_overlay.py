"""Overlays show what they are given, where it belongs, and leave nothing behind."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import pytest

from mechsyn_wb.gui import viewport
from mechsyn_wb.gui.lifetime import Lifetime
from mechsyn_wb.gui.overlay import Key, Legend, Overlay, Ramp
from support.mouse import Mouse, overlays_in

PLANE = App.Placement(App.Vector(30, -20, 10), App.Rotation(App.Vector(1, 2, 3), 70))
WHITE = [255, 255, 255]


@pytest.fixture
def box(doc):
    solid = doc.addObject("Part::Box")
    doc.recompute()
    return solid


def draw_everything(overlay):
    quarters = np.zeros((16, 16, 4), dtype=np.uint8)
    quarters[:8, :8], quarters[8:, 8:] = (255, 0, 0, 255), (0, 0, 255, 255)
    overlay.image("map", quarters, (100, 100, 300, 200))
    broken = [(100, 250), (150, 250), (np.nan, 0), (200, 250), (np.nan, 0), (250, 250), (300, 250)]
    overlay.lines("line", [broken, []], "#00ff00", width=5)
    overlay.points("dots", [(350, 150), (np.nan, 0)], "#ff00ff", size=11, marker="square")
    overlay.faces("notch", [[(0, 100), (80, 100), (80, 200), (40, 120), (0, 200)]], "#000000")
    overlay.frames("frames", [(100, 40, 0.5)], 40, "#12a150")
    overlay.frames("spatial", [np.eye(4)], 40, "#12a150")
    overlay.labels("names", [(350, 150)], ["A0"])
    overlay.legend(Legend("Title", Ramp(30, 90, "{:.0f}°"), [Key("Pole", "#ffffff", "point")]))


def test_everything_is_drawn_on_its_plane(window, box):
    draw_everything(Overlay(box, PLANE))
    mouse = Mouse(window, PLANE)
    mouse.look_at((200, 150), 520, tilt=15)
    picture = mouse.picture()
    expected = {
        (150, 125): [255, 0, 0],
        (250, 175): [0, 0, 255],
        (250, 125): WHITE,
        (125, 250): [0, 255, 0],
        (200, 250): WHITE,
        (350, 150): [255, 0, 255],
        (70, 130): [178, 178, 178],
        (40, 170): WHITE,
    }
    for point, color in expected.items():
        assert mouse.color_at(picture, point) == pytest.approx(color, abs=3), point
    assert picture[14:50, 14:150].mean() < 110  # the legend's dark backing


def test_an_overlay_covers_solids_and_leaves_fit_all_alone(window, box):
    mouse = Mouse(window)
    mouse.look_at((5, 5), 50)
    window.view.fitAll()
    height = window.view.getCameraNode().height.getValue()
    overlay = Overlay(box)
    overlay.lines("far", [[(-900, 5), (900, 5)]], "#00ff00", width=5)
    overlay.legend(Legend("Title"))
    window.view.fitAll()
    assert window.view.getCameraNode().height.getValue() == pytest.approx(height)
    assert mouse.color_at(mouse.picture(), (5, 5)) == pytest.approx([0, 255, 0], abs=3)


def test_drawing_under_a_name_replaces_that_item(window, box):
    overlay, mouse = Overlay(box), Mouse(window)
    mouse.look_at((50, 50), 100)
    overlay.points("dot", [(40, 40)], "#ff0000")
    overlay.lines("dot", [[(60, 20), (60, 80)]], "#ff0000", width=5)
    overlay.points("gone", [(30, 30)], "#ff0000")
    overlay.remove("gone", "never drawn")
    picture = mouse.picture()
    shown = [mouse.color_at(picture, point)[1] < 9 for point in [(40, 40), (60, 50), (30, 30)]]
    assert shown == [False, True, False]


@pytest.mark.parametrize("event", ["delete", "switch", "close"])
def test_an_overlay_closes_itself(window, box, event):
    overlay, view = Overlay(box), window.view
    assert overlays_in(view) == 1
    if event == "delete":
        box.Document.removeObject(box.Name)
    elif event == "switch":
        Gui.activateWorkbench("PartWorkbench")
    else:
        App.closeDocument(box.Document.Name)
    window.wait()
    assert not overlay.active
    assert event == "close" or overlays_in(view) == 0
    draw_everything(overlay)
    assert not overlay.names


def test_a_lifetime_ends_once_and_only_for_its_owner(doc, box):
    ended = []
    Lifetime(box, lambda: ended.append("plain"))
    Lifetime(box, lambda: ended.append("undo"), undo=True)
    Lifetime(box, lambda: ended.append("released")).release()
    doc.openTransaction("Other")
    doc.addObject("Part::Box", "Other")
    doc.commitTransaction()
    App.closeDocument(App.newDocument("Elsewhere").Name)
    assert ended == []
    doc.undo()
    assert ended == ["undo"]
    doc.removeObject(box.Name)
    App.closeDocument(doc.Name)
    assert ended == ["undo", "plain"]


def test_without_pivy_nothing_is_drawn(window, box, monkeypatch):
    monkeypatch.setattr(viewport, "load_coin", lambda: None)
    overlay = Overlay(box)
    draw_everything(overlay)
    assert not overlay.active
    assert overlays_in(window.view) == 0
    overlay.close()
