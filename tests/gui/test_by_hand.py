"""Placing a guided linkage's pivots by hand, with real mouse events."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest

from mechsyn import NoDesignError, planar, synthesis
from mechsyn_wb import drawing, make
from mechsyn_wb.gui import viewport
from mechsyn_wb.gui.qt import QtCore
from support.mouse import Mouse, overlays_in

# Borm, Tables 1 and 2.
POSES = [(-100, 100, np.radians(-60)), (100, 150, np.radians(30)), (250, 0, 0)]
HIS = {"A0": (10.23, -148.96), "A": (-201.18, 12.18), "B": (-137.33, 248.95), "B0": (147.7, 336.99)}
IN_THE_WEDGE = (-400, 215)

PLANE = App.Placement(App.Vector(40, -30, 20), App.Rotation(App.Vector(1, 2, 3), 50))


class Scene:
    """A guided linkage on a tilted sketch, with its panel open."""

    def __init__(self, window, doc, poses=POSES, **properties):
        self.window, self.doc = window, doc
        self.sketch = drawing.frames(doc, poses, length=80)
        self.sketch.Placement = PLANE
        self.obj = make.guided_linkage(self.sketch, **properties)
        window.edit(self.obj)
        self.editor = window.panel.pivots
        self.mouse = Mouse(window, PLANE)
        self.mouse.look_at((0, 100), 1100, tilt=10)

    def at(self, joint):
        return self.obj.Proxy.model(self.obj).linkage.joints[joint]

    def typed(self, joint):
        return [self.window.widget(f"{joint}{axis}").property("rawValue") for axis in "xy"]

    def type(self, joint, point):
        for axis, value in zip("xy", point):
            self.window.enter(f"{joint}{axis}", f"{value} mm")

    def drag(self, joint, point):
        self.mouse.drag(self.typed(joint), point, steps=1)

    @property
    def verdict(self):
        return self.window.widget("verdict").text()

    def painted(self):
        """The finished picture, without the solids."""
        self.obj.ViewObject.Visibility = False
        self.window.wait(until=lambda: self.editor.painter.finished)
        return self.mouse.picture()

    def pin_is_at(self, name, point):
        (pin,) = (part for part in self.obj.Parts if part.PartName == name)
        center = PLANE.inverse().multVec(pin.Shape.Solids[0].CenterOfMass)
        return (center.x, center.y) == pytest.approx(point, abs=0.05)


@pytest.fixture
def scene(window, doc):
    """Borm's four-bar."""
    return Scene(window, doc, InputFixedPivot=HIS["A0"], DrivenFixedPivot=HIS["B0"])


def is_green(color):
    return color[1] > color[0] + 15 and color[1] > color[2] + 5


def test_borms_example_by_dragging(window, doc, tmp_path):
    scene = Scene(window, doc, Drive="Reciprocating", MinTransmissionAngle=20)
    steps = doc.UndoCount
    scene.drag("B", HIS["B"])
    before = scene.at("A")
    scene.drag("A", HIS["A"])
    assert doc.UndoCount == steps + 2
    for joint, point in HIS.items():
        assert scene.at(joint) == pytest.approx(point, abs=0.05)
    assert scene.pin_is_at("Pin A", HIS["A"])
    assert scene.obj.LinkageType == "Watt-II six-bar"

    doc.undo()
    assert scene.typed("A") == pytest.approx(before, abs=0.01)
    assert scene.pin_is_at("Pin A", before)
    doc.redo()
    scene.drag("M0", (-350, -150))
    window.ok()
    assert overlays_in(window.view) == 0

    doc.saveAs(str(tmp_path / "borm.FCStd"))
    names = scene.obj.Name, scene.sketch.Name
    App.closeDocument(doc.Name)
    reopened = App.openDocument(str(tmp_path / "borm.FCStd"))
    scene.obj, sketch = map(reopened.getObject, names)
    lines = sketch.Geometry
    lines[1].translate(App.Vector(2, -3, 0))
    sketch.Geometry = lines
    reopened.recompute()
    assert scene.obj.isValid()
    for joint, point in {"A": HIS["A"], "B": HIS["B"], "M0": (-350, -150)}.items():
        assert scene.at(joint) == pytest.approx(point, abs=0.05)
    assert 0.5 < np.hypot(*np.subtract(scene.at("B0"), HIS["B0"])) < 20


def test_the_partner_follows_at_once_and_the_solids_on_release(scene):
    built, point = scene.obj.BuiltFrom, (-180, 40)
    scene.mouse.press(scene.at("A"))
    scene.mouse.move(point)
    assert scene.typed("A0") == pytest.approx(synthesis.center_points(POSES, point), abs=0.02)
    assert scene.verdict.startswith("Works")
    assert scene.obj.BuiltFrom == built
    halfway = np.add(point, scene.typed("A0")) / 2
    assert scene.mouse.color_at(scene.mouse.picture(), halfway) == pytest.approx(
        (255, 146, 43), abs=40
    )
    scene.mouse.release(point)
    assert scene.pin_is_at("Pin A", point)
    assert scene.at("B0") == pytest.approx(HIS["B0"])
    scene.window.cancel()
    assert scene.pin_is_at("Pin A", HIS["A"])


def test_a_bad_spot_says_why_and_leaves_the_document_alone(window, doc, scene):
    solution, steps = scene.obj.Solution, doc.UndoCount
    scene.mouse.press(scene.at("A"))
    for point, word in {IN_THE_WEDGE: "Branch", (-330, 120): "Transmission"}.items():
        scene.mouse.move(point)
        assert scene.verdict.startswith(word)
    scene.mouse.release((-330, 120))
    assert (scene.obj.Solution, doc.UndoCount) == (solution, steps)
    window.click("putBack")
    assert scene.typed("A") == pytest.approx(HIS["A"], abs=0.05)

    scene.drag("A", (-330, 120))
    window.click("suit")
    assert scene.obj.isValid()
    assert scene.at("A") == pytest.approx((-330, 120), abs=0.01)
    assert scene.obj.TransmissionAngle.Value >= 30


def test_the_map_shows_what_works_at_any_zoom_and_follows_the_other_crank(window, scene):
    mouse = scene.mouse
    window.enter("painted", "Paint for A")
    picture = scene.painted()
    assert is_green(mouse.color_at(picture, (-230, 60)))
    red, green, blue = mouse.color_at(picture, IN_THE_WEDGE)
    assert red > green + 30 and red > blue + 30
    assert mouse.color_at(picture, (400, -300)).tolist() == [255, 255, 255]

    before = scene.typed("B")
    mouse.press(before)
    mouse.move((-290, 150))
    assert not is_green(mouse.color_at(mouse.picture(), (-230, 60)))
    mouse.escape()
    mouse.release((-290, 150))
    assert scene.typed("B") == before

    # Half a millimeter to either side of the edge of the shading.
    inside, outside = np.array([-230.0, 60]), np.array([-330.0, 120])
    for _ in range(12):
        middle = (inside + outside) / 2
        try:
            synthesis.guide(POSES, input_circle=middle, driven_center=HIS["B0"])
            inside = middle
        except NoDesignError:
            outside = middle
    mouse.look_at(inside, 8)
    picture, step = scene.painted(), np.array([0.43, -0.26])
    assert is_green(mouse.color_at(picture, inside + step))
    assert not is_green(mouse.color_at(picture, inside - step))


def test_a_pivot_snaps_to_a_hole_or_a_selected_vertex(window, doc, scene):
    frame = doc.addObject("App::Part")
    frame.Placement = PLANE
    plate = frame.newObject("Part::Feature")
    bore = Part.makeCylinder(20, 50, App.Vector(15, -140, -130))
    plate.Shape = Part.makeBox(90, 70, 20, App.Vector(-25, -175, -120)).cut(bore)
    doc.recompute()
    scene.mouse.look_at((0, 100), 1100)
    scene.drag("A0", (21, -134))
    assert scene.at("A0") == pytest.approx((15, -140), abs=1e-9)

    window.enter("snap", False)
    scene.drag("A0", (21, -134))
    assert scene.at("A0") == pytest.approx((21, -134), abs=0.01)

    window.answers.append("OK")
    window.click("A0Pick")
    assert "select one vertex" in window.messages[-1]
    wall = next(n for n, f in enumerate(plate.Shape.Faces, 1) if len(f.Vertexes) == 2)
    Gui.Selection.addSelection(doc.Name, frame.Name, f"{plate.Name}.Face{wall}")
    window.click("A0Pick")
    assert scene.at("A0") == pytest.approx((15, -140), abs=1e-9)


@pytest.mark.parametrize("count", [2, 4, 5])
def test_other_numbers_of_poses(window, doc, count):
    known = {"A0": (0, 0), "A": (60, 80), "B": (300, 220), "B0": (320, 0), "P": (120, 260)}
    links = synthesis.guide(POSES)[0].linkage.links
    motion = planar.Linkage(known, links, "crank").simulate([0, 0.9, 1.9, 3.0, 4.2][:count])
    poses = np.column_stack([motion.position("P"), motion.rotation("coupler")])
    scene = Scene(window, doc, poses, InputFixedPivot=(0, 0), DrivenFixedPivot=(320, 0))
    picture = scene.painted()
    x, y = scene.mouse.pixel((0, 0)).astype(int)
    assert any(map(is_green, picture[y - 20 : y + 20, x - 20 : x + 20].reshape(-1, 3)))
    scene.drag("B0", (335, 12))
    moved = np.hypot(*np.subtract(scene.at("B0"), (320, 0)))
    assert moved < 1e-6 if count == 5 else 1 < moved < 20
    assert scene.at("A0") == pytest.approx((0, 0), abs=1e-6)
    assert scene.obj.Error.Value < 1e-6


@pytest.mark.parametrize("event", ["close", "delete", "switch", "undo"])
def test_an_interrupted_drag_leaves_nothing_behind(window, doc, scene, event):
    view, painter, before = window.view, scene.editor.painter, scene.at("B")
    scene.mouse.press(scene.at("B"))
    scene.mouse.move((-150, 240))
    if event == "close":
        App.closeDocument(doc.Name)
    elif event == "delete":
        doc.removeObject(scene.obj.Name)
    elif event == "switch":
        Gui.activateWorkbench("PartWorkbench")
    else:
        with window.panel.step("Rename"):
            scene.sketch.Label = "Renamed"
        doc.undo()
        assert scene.typed("B") == pytest.approx(before, abs=0.01)
        window.ok()
    window.wait(0.05)
    assert window.panel is None
    assert not any(t.isActive() for t in vars(painter).values() if isinstance(t, QtCore.QTimer))
    if event != "close":
        scene.mouse.move((-160, 240))
        scene.mouse.release((-160, 240))
        assert overlays_in(view) == 0
        assert event == "delete" or scene.at("B0") == pytest.approx(HIS["B0"])


def test_without_pivy_pivots_are_typed(window, doc, monkeypatch):
    monkeypatch.setattr(viewport, "load_coin", lambda: None)
    scene = Scene(window, doc)
    assert overlays_in(window.view) == 0
    assert scene.verdict.startswith("Type")
    scene.type("B", HIS["B"])
    scene.type("A", HIS["A"])
    assert scene.pin_is_at("Pin A", HIS["A"])
    assert scene.obj.TransmissionAngle.Value == pytest.approx(51.09, abs=0.01)
    assert len(window.panel.browser.designs) == 1

    window.enter("AHold", False)
    assert scene.obj.InputMovingPivot == []
    assert scene.pin_is_at("Pin A", HIS["A"])
    assert len(window.panel.browser.designs) > 5


def test_held_pivots_that_no_longer_work_can_be_moved(window, scene):
    window.enter("MinTransmissionAngle", "51.3 deg")
    assert not scene.obj.isValid()
    assert scene.verdict.startswith("Transmission: the angle falls to 51.")
    window.enter("snap", False)
    scene.drag("A", (-150, 100))
    assert scene.obj.isValid()
    assert scene.obj.TransmissionAngle.Value > 51.3


def test_a_candidate_is_previewed_before_it_is_built(window, doc):
    scene = Scene(window, doc)
    window.enter("painted", "Paint nothing")
    scene.obj.ViewObject.Visibility = False
    joints, built = window.panel.browser.designs[3].linkage.joints, scene.obj.BuiltFrom
    window.panel.browser.table.selectRow(3)
    color = scene.mouse.color_at(scene.mouse.picture(), np.add(joints["A0"], joints["A"]) / 2)
    assert color == pytest.approx((255, 146, 43), abs=40)
    assert scene.obj.BuiltFrom == built
    window.settle()
    assert scene.pin_is_at("Pin A", joints["A"])
