"""Dragging points with real mouse events."""

import FreeCAD as App
import FreeCADGui as Gui
import pytest

from mechsyn_wb.gui.drag import Dragger
from mechsyn_wb.gui.overlay import Overlay
from support.mouse import Mouse

PLANE = App.Placement(App.Vector(5, 5, -3), App.Rotation(App.Vector(1, 2, 3), 70))


class Scene:
    """A handle inside a solid, and a record of the signals."""

    def __init__(self, window, doc):
        self.box = doc.addObject("Part::Box")
        doc.recompute()
        self.dragger = Dragger(self.box, PLANE)
        self.dragger.handles = {"near": (0, 0), "far": (20, 10)}
        self.events, self.points = [], []
        for name in ("grabbed", "moved", "released", "canceled"):
            getattr(self.dragger, name).connect(self._recorder(name))
        self.mouse = Mouse(window, PLANE)
        self.mouse.look_at((5, 5), 80, tilt=30)

    def _recorder(self, event):
        def record(handle, *point):
            self.events.append(f"{event} {handle}")
            self.points += point

        return (
            (lambda h, p: record(h, p)) if event in ("moved", "released") else lambda h: record(h)
        )


@pytest.fixture
def scene(window, doc):
    return Scene(window, doc)


@pytest.mark.parametrize(
    ("camera", "style"),
    [("Orthographic", "Gesture"), ("Perspective", "Inventor"), ("Orthographic", "OpenCascade")],
)
def test_a_drag_ends_under_the_mouse_and_leaves_the_camera(window, scene, camera, style):
    window.view.setCameraType(camera)
    window.view.setNavigationType(f"Gui::{style}NavigationStyle")
    scene.mouse.look_at((5, 5), 80, tilt=30)
    before = window.view.getCameraOrientation().Q
    scene.mouse.drag((20, 10), (1, 3), steps=2)
    assert scene.events == ["grabbed far", "moved far", "moved far", "released far"]
    assert scene.points[-1] == pytest.approx((1, 3), abs=1e-3)
    assert before == window.view.getCameraOrientation().Q
    assert Gui.Selection.getSelection() == []


def test_a_click_elsewhere_is_left_to_freecad(window, scene):
    scene.dragger.handles = {"far": (20, 10)}
    middle = PLANE.inverse().multVec(App.Vector(5, 5, 5))
    scene.mouse.look_at((5, 5), 80)
    scene.mouse.press((middle.x, middle.y))
    scene.mouse.release((middle.x, middle.y))
    assert scene.events == []
    assert Gui.Selection.getSelection() == [scene.box]


def test_a_click_on_a_handle_does_not_move_it(scene):
    scene.mouse.press((0.3, 0.3))
    scene.mouse.release((0.3, 0.3))
    assert scene.events == ["grabbed near", "canceled near"]


@pytest.mark.parametrize("event", ["escape", "undo", "delete", "switch"])
def test_an_interrupted_drag_is_canceled(doc, scene, event):
    doc.openTransaction("Longer")
    scene.box.Length = 11
    doc.commitTransaction()
    scene.mouse.press((0, 0))
    scene.mouse.move((9, 9))
    {
        "escape": scene.mouse.escape,
        "undo": doc.undo,
        "delete": lambda: doc.removeObject(scene.box.Name),
        "switch": lambda: Gui.activateWorkbench("PartWorkbench"),
    }[event]()
    scene.mouse.move((12, 9))
    scene.mouse.release((12, 9))
    assert scene.events == ["grabbed near", "moved near", "canceled near"]


def test_closing_the_document_cancels_the_drag(window, doc, scene):
    scene.mouse.press((0, 0))
    App.closeDocument(doc.Name)
    window.wait()
    assert scene.events == ["grabbed near", "canceled near"]


def test_one_of_two_views_may_be_closed_first(window, doc, scene):
    Gui.runCommand("Std_ViewCreate")
    window.wait()
    dragger, overlay = Dragger(scene.box), Overlay(scene.box)
    Gui.runCommand("Std_CloseActiveWindow")
    window.wait(0.05)
    assert len(Gui.ActiveDocument.mdiViewsOfType("Gui::View3DInventor")) == 1
    dragger.close()
    overlay.close()
    assert not overlay.active
