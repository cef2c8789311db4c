"""The 5R robot's panel: the map, the ellipse, dragging the tip, and saving."""

import numpy as np
import pytest
from matplotlib import colormaps

from mechsyn_wb import drawing
from support.mouse import Mouse, overlays_in
from support.window import shown_at


@pytest.fixture
def robot(window, doc):
    window.command("MechSyn_FiveBar")
    return window.panel.obj


def test_the_map_has_the_colors_of_its_values_and_leaves_with_the_panel(window, robot):
    window.enter("MapIndex", "Isotropy")
    window.enter("Redundant", True)
    mouse = Mouse(window)
    mouse.look_at((0, 300), 900)
    picture = mouse.picture()
    xx, xy, yy = 39_766.14, -10_774.63, 59_509.42  # the total stiffness at (-250, 350), by elements
    low, high = np.linalg.eigvalsh([[xx, xy], [xy, yy]])
    expected = 255 * np.array(colormaps["viridis"](low / high)[:3])
    assert mouse.color_at(picture, (-250, 350)) == pytest.approx(expected, abs=12)
    assert mouse.color_at(picture, (0, 100)).tolist() == [255, 255, 255]
    window.ok()
    assert overlays_in(window.view) == 0


def test_dragging_the_tip_moves_the_robot_and_its_ellipse(window, robot, doc):
    window.enter("TipYAuto", False)
    window.enter("TipY", "450 mm")
    animator, mouse = window.panel.animator, Mouse(window)
    mouse.look_at((0, 300), 900)
    mouse.press((0, 450))
    mouse.move((150, 400))
    mouse.move((150, 700))  # out of reach
    assert shown_at(robot.Tip)[:2, 3] == pytest.approx((150, 400), abs=2)
    _, weak, strong = (line[1, :2] - line[0, :2] for line in animator.model.marks(animator.value))
    values, vectors = np.linalg.eigh([[25_160.69, -3819.192], [-3819.192, 23_025.45]])
    assert np.hypot(*weak) / np.hypot(*strong) == pytest.approx(values[0] / values[1], abs=0.02)
    assert abs(weak @ vectors[:, 0]) / np.hypot(*weak) == pytest.approx(1, abs=0.01)
    mouse.release((150, 700))
    assert tuple(robot.Tip.Placement.Base)[:2] == pytest.approx((150, 400), abs=2)
    doc.undo()
    assert robot.TipY.Value == 450


def test_a_selected_sketch_is_the_path_and_a_bad_one_can_be_put_right(window, doc):
    window.select(drawing.outlines(doc, [(-100, 400), (100, 400), (100, 700), (-100, 700)]))
    window.command("MechSyn_FiveBar")
    assert "leaves the workspace at (100," in window.widget("message").text()
    assert "map" in window.panel.view.overlay.names
    window.enter("Distal", "550 mm")
    robot, mouse = window.panel.obj, Mouse(window)
    mouse.look_at((0, 400), 1000)
    mouse.drag((-100, 400), (0, 430))
    assert robot.Progress == pytest.approx(0.1, abs=0.005)


def test_the_comparison_and_the_map_can_be_saved(window, robot, tmp_path):
    window.answers += [lambda dialog: dialog.accept(), tmp_path / "maps", tmp_path / "map"]
    window.click("compare")
    window.click("saveMap")
    assert (tmp_path / "maps.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "map.csv").read_text("utf-8-sig").startswith("x (mm),y (mm),Stable")


def test_sizing_asks_for_an_area_and_then_applies_the_lengths(window, robot, doc):
    window.answers.append("OK")
    window.click("size")
    assert "WorkArea must be a sketch" in window.messages[-1]
    window.select(drawing.outlines(doc, [(-150, 300), (150, 300), (150, 500), (-150, 500)]))
    window.click("WorkAreaTake")
    window.click("size")
    assert robot.Proximal.Value != 224
    assert "The worst stiffness in the area is 36.9" in window.widget("sized").text()
