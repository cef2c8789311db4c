"""Linkages drawn in a sketch: what is recognized, how it moves, and how faults are named."""

import math

import FreeCAD as App
import numpy as np
import Part
import pytest
import Sketcher
from numpy.testing import assert_allclose

from mechsyn import DesignError
from mechsyn_wb import drawing, examples, export, make
from support import linkages
from support.solids import shared_volumes

FOUR_BAR = {"O": (0, 0), "A": (12, 16), "B": (70, 60), "Q": (90, 0), "P": (30, 70)}
BARS = ["OA", "AB", "QB"]
EXAMPLES = ["slider_crank", "in_line_slider_crank", "shaper", "jansen_leg", "peaucellier"]


def sketch_of(doc, lines=BARS, pivots="OQ", slides=None, **joints):
    return drawing.linkage(doc, FOUR_BAR | joints, lines, pivots=pivots, slides=slides)


def add_line(sketch, start, end, construction=False):
    line = Part.LineSegment(App.Vector(*start), App.Vector(*end))
    return sketch.addGeometry(line, construction)


def linkage_of(mechanism):
    return mechanism.Proxy.model(mechanism).linkage


def path_of(mechanism, body, drawn, degrees):
    """Where the part of `body` carries a drawn point, at each input angle."""
    part = next(part for part in mechanism.Parts if part.RigidBody == body)
    own = part.DrawnFrame.inverse().multVec(App.Vector(*drawn))
    points = []
    for angle in degrees:
        mechanism.InputAngle = float(angle)
        mechanism.Document.recompute()
        points.append(tuple(part.Placement.multVec(own)))
    return np.array(points)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_sound_parts_that_stay_apart(doc, name):
    mechanism = examples.build(name, doc=doc)
    assert all(part.Shape.isValid() for part in mechanism.Parts)
    mechanism.InputAngle = 0.6 * math.degrees(mechanism.Proxy.model(mechanism).travel[1])
    doc.recompute()
    assert not shared_volumes({part.Label: part.Shape for part in mechanism.Parts})


@pytest.mark.parametrize(
    ("name", "piston"), [("slider_crank", (118, -15)), ("in_line_slider_crank", (115, 0))]
)
def test_a_slider_crank_follows_its_closed_form(doc, name, piston):
    degrees = np.arange(0, 360, 45)
    pin = complex(18, 24) * np.exp(1j * np.radians(degrees))
    reach = np.sqrt(math.dist(piston, (18, 24)) ** 2 - (pin.imag - piston[1]) ** 2)
    x, y, _ = path_of(examples.build(name, doc=doc), "slider B", piston, degrees).T
    assert_allclose(x + 1j * y, pin.real + reach + 1j * piston[1], atol=1e-9)


def test_the_shaper_turns_back_where_its_lever_is_tangent_to_the_crank_circle(doc):
    linkage = linkage_of(examples.build("shaper", doc=doc))
    assert {s.joint: s.guide for s in linkage.sliders.values()} == {"A": "link 2", "C": "ground"}
    assert_allclose(linkage.simulate(np.radians([120, 240])).velocity("C"), 0, atol=1e-9)


def test_jansens_leg_has_two_triangles_and_his_stride(doc):
    mechanism = examples.build("jansen_leg", doc=doc)
    moving = list(linkage_of(mechanism).links.values())[1:]
    assert sorted(map(len, moving)) == [2, 2, 2, 2, 2, 3, 3]
    degrees = np.arange(0, 360, 60)
    foot = 3 * linkages.jansen().simulate(np.radians(degrees)).position("F")
    assert_allclose(path_of(mechanism, "link 8", foot[0], degrees)[:, :2], foot, atol=1e-7)


def test_peaucelliers_point_runs_straight(doc):
    x, y, _ = path_of(examples.build("peaucellier", doc=doc), "link 6", (200, 0), [-60, 20, 60]).T
    assert_allclose(x, 200)
    assert_allclose(y, 200 * np.tan(np.radians([-30, 10, 30])))


def test_a_double_parallelogram_works(doc):
    joints = {"A": (12, 16), "B": (102, 16), "R": (45, -50), "C": (57, -34)}
    mechanism = make.drawn_linkage(sketch_of(doc, [*BARS, "RC", "AC", "BC"], "OQR", **joints))
    assert linkage_of(mechanism).redundant
    assert_allclose(path_of(mechanism, "link 4", (57, -34), [90])[0], (45 - 16, -50 + 12, 0))


def test_a_linkage_with_no_dyad_works(doc, tmp_path):
    six_bar = linkages.stephenson()
    joints = {joint: np.multiply(point, 30) for joint, point in six_bar.joints.items()}
    lines = [("D0", "D"), "PD", "AP", "BP", "AB", ("A0", "A"), ("B0", "B")]
    sketch = drawing.linkage(doc, joints, lines, pivots=["A0", "B0", "D0"])
    mechanism = make.drawn_linkage(sketch, Driver=1)
    expected = 30 * six_bar.simulate([math.radians(10)]).position("A")
    assert_allclose(path_of(mechanism, "link 6", joints["A"], [10])[:, :2], expected, atol=1e-6)
    assert export.step(mechanism, tmp_path / "six-bar.step")[0].stat().st_size > 0


def test_a_line_between_pivots_is_ground_and_aids_to_drawing_are_not_links(doc):
    sketch = sketch_of(doc, ["OQ", *BARS, "AP", "BP"])
    add_line(sketch, FOUR_BAR["O"], FOUR_BAR["P"], construction=True)
    sketch.addGeometry(Part.Circle(App.Vector(12, 16), App.Vector(0, 0, 1), 5), True)
    assert linkage_of(make.drawn_linkage(sketch)).links == {
        "ground": ("O1", "O2"),
        "link 2": ("O1", "A"),
        "link 3": ("A", "B", "C"),
        "link 4": ("O2", "B"),
    }


def test_three_lines_along_one_another_are_one_link(doc):
    sketch = sketch_of(doc, [*BARS, "BP", "AP"], P=(99, 82))
    assert linkage_of(make.drawn_linkage(sketch)).links["link 2"] == ("A", "B", "C")


@pytest.mark.parametrize("held", [True, False])
def test_an_end_partway_along_a_line_is_pinned_there(doc, held):
    sketch = sketch_of(doc, ["OA", "AP", "QB"], P=(99, 82))
    if held:
        sketch.addConstraint(Sketcher.Constraint("PointOnObject", 2, 2, 1))
    linkage = linkage_of(make.drawn_linkage(sketch))
    assert (linkage.links["link 2"], dict(linkage.sliders)) == (("A", "B", "C"), {})


def test_points_on_a_link_are_traced_and_strays_are_reported(doc):
    sketch = sketch_of(doc, [*BARS, "AP", "BP"])
    for point in [(6, 8), (40, 50), (200, 7)]:
        sketch.addGeometry(Part.Point(App.Vector(*point)))
    sketch.addGeometry(Part.ArcOfCircle(Part.Circle(App.Vector(), App.Vector(0, 0, 1), 9), 0, 1))
    mechanism = make.drawn_linkage(sketch)
    links = linkage_of(mechanism).links
    assert (links["link 1"], links["link 2"]) == (("O1", "A", "D"), ("A", "B", "C", "E"))
    assert "point at (200, 7) is on no link" in mechanism.Notes[0]
    assert "element 11" in mechanism.Notes[1]


@pytest.mark.parametrize("how", ["held", "touching", "on the axis", "pivot held too"])
@pytest.mark.parametrize("pin", [(12, 16), (20, 0), (-20, 0)])
def test_only_the_piston_slides_on_a_line_through_the_pivot(doc, how, pin):
    sketch = sketch_of(doc, ["OA", "AB"], "O", A=pin, B=(80, 0))
    guide = -1 if how == "on the axis" else add_line(sketch, (-50, 0), (150, 0), construction=True)
    if how != "touching":
        sketch.addConstraint(Sketcher.Constraint("PointOnObject", 1, 2, guide))
    if how == "pivot held too":
        sketch.addConstraint(Sketcher.Constraint("PointOnObject", 2, 3, guide))
    linkage = linkage_of(make.drawn_linkage(sketch))
    assert {s.joint: s.guide for s in linkage.sliders.values()} == {"B": "ground"}
    assert linkage.links["link 2"] == ("A", "B")


@pytest.mark.parametrize("lever", ["ordinary line", "construction line", "both"])
def test_a_slotted_lever_may_be_drawn_in_any_of_three_ways(doc, lever):
    joints = {"O": (0, 100), "A": (0, 150), "Q": (0, 0), "T": (0, 220), "R": (90, 205)}
    slides = {"R": [(-40, 205), (220, 205)]}
    if lever != "ordinary line":
        slides["A"] = [(0, 0), (0, 220 if lever == "construction line" else 300)]
    lines = ["OA", "TR"] + ["QT"] * (lever != "construction line")
    linkage = linkage_of(make.drawn_linkage(sketch_of(doc, lines, "OQ", slides, **joints)))
    assert linkage.links[linkage.sliders["slider A"].guide] == ("O2", "B")
    assert_allclose(linkage.simulate(np.radians([120, 240])).velocity("C"), 0, atol=1e-9)


def test_a_rod_may_slide_through_a_fixed_swivel(doc):
    sketch = sketch_of(doc, ["OA", "AP"], slides={"Q": [(12, 16), (168, -16)]}, P=(168, -16))
    (slider,) = linkage_of(make.drawn_linkage(sketch)).sliders.values()
    assert (slider.joint, slider.guide) == ("O2", "link 2")


def test_the_driver_is_one_that_turns_fully_unless_the_user_picks(doc):
    mechanism = make.drawn_linkage(sketch_of(doc, ["QB", "AB", "OA"]))
    assert linkage_of(mechanism).driver == "link 3"
    mechanism.Driver = 1
    doc.recompute()
    assert (linkage_of(mechanism).driver, linkage_of(mechanism).turns_fully) == ("link 1", False)


def test_the_driver_stays_the_same_link_when_lines_are_renumbered(doc):
    sketch = sketch_of(doc, ["OQ", "QB", "OA", "AB"])
    mechanism = make.drawn_linkage(sketch, Driver=2)
    sketch.delGeometry(0)
    doc.recompute()
    linkage = linkage_of(mechanism)
    assert (mechanism.Driver, linkage.links[linkage.driver][0]) == (1, "O2")
    assert mechanism.State == ["Up-to-date"]


def test_it_lands_on_a_tilted_sketch_follows_edits_and_reopens(doc, tmp_path):
    sketch = sketch_of(doc)
    sketch.Placement = App.Placement(App.Vector(5e4, 0, 7), App.Rotation(App.Vector(1, 2, 0), 50))
    mechanism = make.drawn_linkage(sketch)
    sketch.addConstraint(Sketcher.Constraint("Distance", 0, 25))
    doc.recompute()
    pivot, tip = sketch.Geometry[0].StartPoint, sketch.Geometry[0].EndPoint
    expected = sketch.Placement.multVec(pivot * 2 - tip)
    assert (tip - pivot).Length == pytest.approx(25)
    assert_allclose(path_of(mechanism, "link 1", tuple(tip), [180])[0], expected, atol=1e-6)
    built = mechanism.BuiltFrom
    doc.saveAs(str(tmp_path / "drawn.FCStd"))
    App.closeDocument(doc.Name)
    again = App.openDocument(str(tmp_path / "drawn.FCStd")).DrawnLinkage
    assert_allclose(path_of(again, "link 1", tuple(tip), [540])[0], expected, atol=1e-6)
    assert again.BuiltFrom == built


@pytest.mark.parametrize(
    ("drawn", "driver", "message", "lines"),
    [
        ({"lines": ["OA", "AB", "QC"], "C": (70.5, 60)}, 0, "line 2 and .* line 3 nearly", {2, 3}),
        ({"pivots": "OC", "C": (90, 0.01)}, 0, "circle and the end of line 3 nearly meet", {3}),
        ({"pivots": "CQ", "C": (0, 0.5)}, 1, "circle and the end of line 1 nearly meet", {1}),
        ({"lines": ["OA", "AP", "QB"], "P": (99, 83)}, 0, "line 3 nearly meets line 2", {2, 3}),
        ({"lines": ["OA", "AP", "PB", "QB"]}, 1, "2 degrees of freedom", {2, 3, 4}),
        ({"lines": [*BARS, "BP"]}, 0, "link 4 can still move", {4}),
        ({"lines": [*BARS, "OB"]}, 0, "too few degrees of freedom", {1, 2, 3, 4}),
        ({"lines": [*BARS, "AP", "BP", "PR"], "pivots": "OQR", "R": (0, 99)}, 1, "too few", {6}),
        ({"lines": ["OA", "AQ", "QB"]}, 1, "driver, line 1, cannot move", {1, 2}),
        ({"A": (20, 0), "B": (50, 0)}, 1, "link 1, cannot move either way", {2, 3}),
        ({}, 2, "not a link on a fixed pivot. Set Driver to lines? 1 or 3", {2}),
        ({}, 99, "line 99, is not a link", set()),
        ({"pivots": ""}, 0, "no fixed pivot", set()),
        ({"pivots": "P"}, 0, "No link turns about a fixed pivot", set()),
        ({"lines": []}, 0, "no ordinary lines", set()),
    ],
)
def test_a_fault_is_named_and_located_and_nothing_is_left(doc, drawn, driver, message, lines):
    sketch = sketch_of(doc, **drawn)
    with pytest.raises(DesignError, match=message) as caught:
        make.drawn_linkage(sketch, Driver=driver)
    assert set(caught.value.lines) == lines
    assert doc.Objects == [sketch]


def test_what_is_not_a_sketch_is_refused(doc):
    with pytest.raises(DesignError, match="needs one sketch"):
        make.drawn_linkage(doc.addObject("Part::Box", "Box"))


def test_a_spoiled_sketch_keeps_the_last_good_parts(doc):
    sketch = sketch_of(doc)
    mechanism = make.drawn_linkage(sketch)
    volumes = [part.Shape.Volume for part in mechanism.Parts]
    add_line(sketch, FOUR_BAR["B"], (200, 200))
    doc.recompute()
    assert "can still move" in str(mechanism.Proxy.failure)
    assert [part.Shape.Volume for part in mechanism.Parts] == volumes
