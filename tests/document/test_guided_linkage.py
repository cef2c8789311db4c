"""From lines in a sketch to a linkage whose real coupler passes through them."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from mechsyn import DesignError, NoDesignError, synthesis
from mechsyn_wb import drawing, make
from support.linkages import four_bar
from support.mechanisms import BORM, LIFT, assert_guides, joints, redraw, snapshot, unsettled
from support.solids import shared_volumes

TILTED = App.Placement(App.Vector(30, -20, 75), App.Rotation(App.Vector(1, 2, 3), 50))


def cut_poses(count):
    motion = four_bar().simulate(np.linspace(0, 4, count))
    return np.column_stack([50 * motion.position("P"), motion.rotation("coupler")])


@pytest.mark.parametrize("drive", ["Any", "Crank", "Reciprocating"])
@pytest.mark.parametrize("poses", [LIFT, LIFT[::2]], ids=["three", "two"])
def test_the_coupler_meets_every_pose(doc, poses, drive):
    mechanism = make.guided_linkage(drawing.frames(doc, poses), Drive=drive)
    assert mechanism.TargetAngles[0] == 0
    assert mechanism.TransmissionAngle.Value >= 30
    assert all(part.Shape.isValid() and len(part.Shape.Solids) == 1 for part in mechanism.Parts)
    assert_guides(mechanism, poses)
    assert unsettled(doc) == []


@pytest.mark.parametrize("count", [4, 5])
def test_four_and_five_poses(doc, count):
    poses = cut_poses(count)
    assert_guides(make.guided_linkage(drawing.frames(doc, poses), Drive="Crank"), poses)


def test_no_parts_of_borms_six_bar_overlap(doc):
    sketch = drawing.frames(doc, BORM)
    mechanism = make.guided_linkage(sketch, Drive="Reciprocating", MinTransmissionAngle=20)
    for angle in range(0, 360, 72):
        mechanism.InputAngle = angle
        doc.recompute()
        assert not shared_volumes({part.Label: part.Shape for part in mechanism.Parts})


@pytest.mark.parametrize(
    "poses",
    [
        LIFT * (0.5 / 150, 0.5 / 150, 1),
        LIFT * (50_000 / 150, 50_000 / 150, 1),
        LIFT + np.array([2e6, -1e6, 0]),
        [(0, 0, 0), (60, 50, 0), (150, 20, 0.6)],
        [(100 * np.cos(t), 100 * np.sin(t), 0.3) for t in (0.6, 1.2, 2.0)],
    ],
    ids=["tiny", "huge", "far away", "two parallel", "translation along an arc"],
)
def test_unusual_tasks_are_ordinary(doc, poses):
    span = np.ptp(np.asarray(poses)[:, :2], axis=0).max()
    mechanism = make.guided_linkage(drawing.frames(doc, poses, length=span / 3))
    assert all(part.Shape.isValid() for part in mechanism.Parts)
    assert_guides(mechanism, poses)


def test_it_lands_on_a_sketch_inside_a_body_in_a_part_and_follows_them(doc):
    sketch = drawing.frames(doc, LIFT)
    body, part = doc.addObject("PartDesign::Body", "Body"), doc.addObject("App::Part", "Part")
    body.addObject(sketch)
    part.addObject(body)
    sketch.Placement = body.Placement = TILTED
    mechanism = make.guided_linkage(sketch)
    assert_guides(mechanism, LIFT, TILTED.multiply(TILTED))
    part.Placement = TILTED.inverse()
    assert_guides(mechanism, LIFT, TILTED)


def test_it_lands_on_a_link_to_a_sketch(doc):
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = drawing.frames(doc, LIFT), TILTED
    assert_guides(make.guided_linkage(link), LIFT, TILTED)


def test_construction_lines_are_ignored_and_the_order_can_change(doc):
    sketch = drawing.frames(doc, LIFT[[1, 0, 2]])
    sketch.addGeometry(Part.LineSegment(App.Vector(), App.Vector(5, 9, 0)), True)
    assert_guides(make.guided_linkage(sketch, Order=[2, 1, 3]), LIFT)


def test_a_small_edit_moves_the_chosen_design_a_little(doc):
    sketch = drawing.frames(doc, LIFT)
    mechanism = make.guided_linkage(sketch, Design=7)
    before = joints(mechanism)
    np.testing.assert_allclose(
        before, list(synthesis.guide(LIFT)[6].linkage.joints.values()), atol=1e-6
    )
    poses = LIFT + np.array([(0, 0, 0), (0.5, 0, 0), (0, 0, 0)])
    redraw(sketch, 1, poses[1])
    doc.recompute()
    assert 0 < np.abs(joints(mechanism) - before).max() < 8
    assert mechanism.Design == 0
    assert_guides(mechanism, poses)


def test_part_sizes_are_properties_and_take_expressions(doc):
    mechanism = make.guided_linkage(drawing.frames(doc, LIFT), Thickness="4 mm", PinDiameter=6)
    assert mechanism.Coupler.Shape.BoundBox.ZLength == pytest.approx(4)
    mechanism.setExpression("Thickness", "PinDiameter / 2")
    doc.recompute()
    assert mechanism.Coupler.Shape.BoundBox.ZLength == pytest.approx(3)


def test_poses_from_a_paste_become_a_spreadsheet_that_the_linkage_follows(doc):
    mechanism = make.guided_linkage("x;y;angle\n0;0;0\n45;85;10\n150;110;55")
    assert_guides(mechanism, LIFT)
    doc.Spreadsheet.set("A3", "47")
    doc.recompute()
    assert_guides(mechanism, LIFT + np.array([(0, 0, 0), (2, 0, 0), (0, 0, 0)]))


def test_fixed_pivots_keep_to_a_zone_with_a_hole(doc):
    free = make.guided_linkage(drawing.frames(doc, LIFT))
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    hole = np.array(free.Proxy.model(free).linkage.joints["A0"])
    zone = drawing.outlines(doc, 400 * square, hole + 60 * square)
    mechanism = make.guided_linkage(doc.Poses, FixedPivotZones=zone)
    linkage = mechanism.Proxy.model(mechanism).linkage
    for name in linkage.links["ground"]:
        assert np.abs(linkage.joints[name]).max() <= 400
        assert np.abs(linkage.joints[name] - hole).max() >= 60


def test_no_part_sweeps_through_a_keep_out_zone(doc):
    free = make.guided_linkage(drawing.frames(doc, LIFT))
    at = free.Proxy.model(free).linkage.joints
    middle = (np.array(at["A0"]) + at["A"]) / 2
    zone = drawing.outlines(doc, middle + 8 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]))
    model = (kept := make.guided_linkage(doc.Poses, KeepOutZones=zone)).Proxy.model(kept)
    motion = model.linkage.simulate(np.linspace(*model.travel, 200))
    for ends in (("A0", "A"), ("A", "B"), ("B0", "B")):
        bars = np.linspace(*map(motion.position, ends), 200)
        assert np.abs(bars - middle).max(axis=-1).min() > 8


@pytest.mark.parametrize(
    ("poses", "properties", "message"),
    [
        (LIFT[:1], {}, "only one line"),
        (LIFT[[0, 1, 1]], {}, "2 and 3"),
        ([(0, 0, 0), (50, 0, 0), (120, 0, 0)], {}, "slide"),
        ([(np.cos(t), np.sin(t), t) for t in (0, 0.5, 1)], {}, "hinge"),
        (LIFT, {"Thickness": -2}, "thickness"),
        (LIFT, {"Width": float("nan")}, "Width is NaN"),
        (LIFT, {"Width": "3 kg"}, "Width takes"),
        (LIFT, {"Drive": "Crnk"}, "Did you mean 'Crank'"),
        (LIFT, {"Thicknes": 3}, "Did you mean 'Thickness'"),
        (LIFT, {"Order": [1, 1, 2]}, "each target once"),
        (LIFT, {"Design": 100_000}, "Design must be from 1 to"),
    ],
)
def test_bad_input_is_named_and_leaves_the_document_as_it_was(doc, poses, properties, message):
    sketch = drawing.frames(doc, poses)
    before = snapshot(doc)
    with pytest.raises(DesignError, match=message):
        make.guided_linkage(sketch, **properties)
    assert snapshot(doc) == before


def test_no_design_within_the_limits_says_what_to_relax(doc):
    with pytest.raises(NoDesignError, match="transmission") as caught:
        make.guided_linkage(drawing.frames(doc, LIFT), Drive="Crank", MinTransmissionAngle=88)
    assert caught.value.rejected
    assert len(doc.Objects) == 1


def test_a_line_of_no_length_is_named(doc):
    sketch = drawing.frames(doc, LIFT)
    sketch.addGeometry(Part.LineSegment(App.Vector(), App.Vector(1e-9, 0, 0)))
    with pytest.raises(DesignError, match='Line 4 of "Poses" has no length'):
        make.guided_linkage(sketch)


def test_a_missing_deleted_or_wrong_source_is_named(doc):
    sketch = drawing.frames(doc, LIFT)
    doc.removeObject(sketch.Name)
    box = doc.addObject("Part::Box", "Box")
    for source, message in ((None, "missing"), (sketch, "deleted"), (box, '"Box" is no sketch')):
        with pytest.raises(DesignError, match=message):
            make.guided_linkage(source)
    assert doc.Objects == [box]
