"""What every mechanism inherits: recomputing, failing, undoing, copying and reopening."""

import FreeCAD as App
import numpy as np
import pytest

from mechsyn import DesignError, synthesis
from mechsyn_wb import drawing, export, make
from support.mechanisms import (
    LIFT,
    assert_guides,
    joints,
    rebuilt,
    redraw,
    reopened,
    shapes,
    snapshot,
    unsettled,
)

SHIFTED = App.Placement(App.Vector(10, 20, 30), App.Rotation(App.Vector(1, 0, 0), 40))


@pytest.fixture
def mechanism(doc):
    return make.guided_linkage(drawing.frames(doc, LIFT), Drive="Crank")


def test_turning_moves_the_parts_and_rebuilds_none(doc, mechanism):
    before, start = shapes(mechanism), snapshot(doc)
    mechanism.InputAngle = "40 deg"
    doc.recompute()
    turned = snapshot(doc)
    mechanism.InputAngle = "760 deg"
    doc.recompute()
    assert mechanism.InputAngle.Value == 760
    assert start != turned == snapshot(doc)
    assert not rebuilt(mechanism, before)
    assert unsettled(doc) == []


def test_a_driver_sent_past_a_lock_stops_at_the_end_of_its_travel(doc):
    rank = next(i for i, d in enumerate(synthesis.guide(LIFT), 1) if not d.linkage.turns_fully)
    mechanism = make.guided_linkage(drawing.frames(doc, LIFT), Design=rank)
    mechanism.InputAngle = mechanism.TargetAngles[-1]
    doc.recompute()
    at_the_end = snapshot(doc)
    mechanism.InputAngle = float(np.sign(mechanism.TargetAngles[-1])) * 720
    doc.recompute()
    assert snapshot(doc) == at_the_end


def test_a_failed_recompute_keeps_the_solids_says_why_and_is_not_exported(doc, mechanism, tmp_path):
    before, design = snapshot(doc), joints(mechanism)
    redraw(doc.Poses, 1, LIFT[0])
    doc.recompute()
    assert not mechanism.isValid()
    assert "1 and 2" in mechanism.getStatusString()
    assert snapshot(doc) == before
    with pytest.raises(DesignError, match="1 and 2"):
        export.step(mechanism, tmp_path / "out.step")
    redraw(doc.Poses, 1, LIFT[1])
    doc.recompute()
    assert unsettled(doc) == []
    np.testing.assert_allclose(joints(mechanism), design, atol=1e-6)


def test_deleting_the_sketch_marks_the_mechanism_and_undo_mends_it(doc, mechanism):
    doc.openTransaction("Delete")
    doc.removeObject("Poses")
    doc.recompute()
    doc.commitTransaction()
    assert "deleted" in mechanism.getStatusString()
    doc.undo()
    doc.recompute()
    assert_guides(mechanism, LIFT)


def test_undo_and_redo_of_a_change_in_the_number_of_parts(doc, mechanism):
    states = [snapshot(doc)]
    for drive in ("Reciprocating", "Any"):
        doc.openTransaction(drive)
        mechanism.Drive = drive
        doc.recompute()
        doc.commitTransaction()
        states.append(snapshot(doc))
        assert len(doc.Objects) == len(mechanism.Parts) + 2
    assert len(states[1]) > len(states[2])
    for step, state in ((doc.undo, 1), (doc.undo, 0), (doc.redo, 1), (doc.redo, 2)):
        step()
        doc.recompute()
        assert snapshot(doc) == states[state]
        assert unsettled(doc) == []


def test_reopening_neither_searches_nor_rebuilds(doc, mechanism, tmp_path, monkeypatch):
    mechanism.Design, mechanism.InputAngle = 4, 400
    doc.recompute()
    before = snapshot(doc)
    doc = reopened(doc, tmp_path)
    mechanism, built = doc.GuidedLinkage, shapes(doc.GuidedLinkage)
    monkeypatch.setattr(synthesis, "guide", lambda *_, **__: pytest.fail("searched again"))
    assert unsettled(doc) == []
    assert mechanism.InputAngle == App.Units.Quantity("400 deg")
    doc.Poses.touch()
    doc.recompute()
    assert snapshot(doc) == before
    assert_guides(mechanism, LIFT)
    assert not rebuilt(mechanism, built)
    mechanism.Thickness = 2
    doc.recompute()
    assert rebuilt(mechanism, built)
    assert unsettled(doc) == []


def test_a_feature_built_on_a_part_follows_it_and_keeps_it(doc, mechanism):
    mirror = doc.addObject("Part::Mirroring", "Mirror")
    mirror.Source = coupler = mechanism.Coupler
    mechanism.Thickness = 2
    doc.recompute()
    assert mirror.Shape.Volume == pytest.approx(coupler.Shape.Volume)
    assert unsettled(doc) == []
    doc.removeObject(mechanism.Name)
    assert set(doc.Objects) == {doc.Poses, mirror, coupler}


def test_deleting_a_mechanism_deletes_its_parts_and_can_be_undone(doc, mechanism):
    before = snapshot(doc)
    doc.openTransaction("Delete")
    doc.removeObject(mechanism.Name)
    doc.commitTransaction()
    assert doc.Objects == [doc.Poses]
    doc.undo()
    doc.recompute()
    assert snapshot(doc) == before


def test_a_deleted_part_is_built_again(doc, mechanism):
    count = len(mechanism.Parts)
    doc.removeObject(mechanism.Coupler.Name)
    doc.recompute()
    assert len(mechanism.Parts) == count
    assert_guides(mechanism, LIFT)


@pytest.mark.parametrize("with_dependencies", [False, True])
def test_a_copy_has_parts_of_its_own(doc, mechanism, with_dependencies):
    copy = doc.copyObject(mechanism, with_dependencies)
    doc.recompute()
    assert len(copy.Parts) == len(mechanism.Parts)
    assert not set(copy.Parts) & set(mechanism.Parts)
    doc.removeObject(mechanism.Name)
    assert_guides(copy, LIFT)


def test_the_sketch_and_then_the_mechanism_can_move_into_a_part(doc, mechanism):
    part = doc.addObject("App::Part", "Part")
    part.Placement = SHIFTED
    part.addObject(doc.Poses)
    assert_guides(mechanism, LIFT, SHIFTED)
    part.addObject(mechanism)
    mechanism.Drive = "Reciprocating"
    doc.recompute()
    assert set(mechanism.Parts) < set(part.Group)
    assert_guides(mechanism, LIFT, SHIFTED)
    assert unsettled(doc) == []


def test_a_later_format_is_refused_and_left_whole(doc, mechanism):
    before = snapshot(doc)
    mechanism.Format, mechanism.Thickness = 99, 1
    doc.recompute()
    assert "later release" in mechanism.getStatusString()
    assert snapshot(doc) == before
