"""Three lines to a moving linkage and a STEP file, by clicking in a real window."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest

from mechsyn_wb import drawing, make
from mechsyn_wb.gui.animator import Animator
from mechsyn_wb.gui.qt import QtWidgets
from mechsyn_wb.placements import to_matrix
from support.mechanisms import (
    LIFT,
    assert_guides,
    frame,
    joints,
    rebuilt,
    redraw,
    shapes,
    snapshot,
    unsettled,
)
from support.window import shown_at


@pytest.fixture
def sketch(window, doc):
    sketch = drawing.frames(doc, LIFT)
    doc.recompute()
    window.select(sketch)
    return sketch


@pytest.fixture
def mechanism(window, sketch):
    return make.guided_linkage(sketch, Drive="Reciprocating")


def at_rest(mechanism):
    return all(np.allclose(shown_at(p), to_matrix(p.Placement), atol=1e-3) for p in mechanism.Parts)


def test_guide_play_edit_and_export(window, doc, sketch, tmp_path):
    window.command("MechSyn_GuidedLinkage")
    mechanism = window.panel.obj
    window.enter("Drive", "Reciprocating")
    window.enter("ThicknessAuto", False)
    window.enter("Thickness", "5 mm")
    window.ok()
    assert window.panel is None
    assert doc.UndoNames == ["Guide through poses"]
    assert mechanism.LinkageType == "Watt-II six-bar"
    assert mechanism.Coupler.Shape.BoundBox.ZLength == pytest.approx(5)

    window.command("MechSyn_Play")
    window.wait(until=lambda: not at_rest(mechanism))
    poses = LIFT + np.array([(0, 0, 0), (3, 0, 0), (0, 0, 0)])
    redraw(sketch, 1, poses[1])
    doc.recompute()
    animator = Animator.find(mechanism)
    assert animator.playing
    animator.seek(np.radians(mechanism.TargetAngles[1]))
    np.testing.assert_allclose(shown_at(mechanism.Coupler), to_matrix(frame(*poses[1])), atol=1e-3)

    window.answers.append(tmp_path / "lift")
    window.command("MechSyn_ExportStep")
    volume = sum(part.Shape.Volume for part in mechanism.Parts)
    assert Part.read(str(tmp_path / "lift.step")).Volume == pytest.approx(volume)
    (tmp_path / "parts").mkdir()
    window.answers.append(tmp_path / "parts")
    window.command("MechSyn_ExportStepParts")
    assert len(list((tmp_path / "parts").iterdir())) == len(mechanism.Parts)


def test_one_undo_takes_the_command_back_and_redo_restores_it(window, doc, sketch):
    window.command("MechSyn_GuidedLinkage")
    window.enter("Drive", "Reciprocating")
    window.enter("Drive", "Crank")
    window.ok()
    made = snapshot(doc)
    Gui.runCommand("Std_Undo")
    assert doc.Objects == [sketch]
    Gui.runCommand("Std_Redo")
    assert snapshot(doc) == made
    assert_guides(doc.GuidedLinkage, LIFT)


def test_cancel_leaves_nothing(window, doc, sketch):
    window.command("MechSyn_GuidedLinkage")
    window.enter("Drive", "Reciprocating")
    window.click("play")
    window.cancel()
    assert doc.Objects == [sketch]
    assert (doc.UndoCount, doc.RedoCount) == (0, 0)
    assert not Gui.Control.activeDialog()


def test_canceling_an_edit_restores_the_mechanism(window, doc, mechanism):
    before = snapshot(doc)
    window.edit(mechanism)
    window.enter("Drive", "Any")
    assert snapshot(doc) != before
    window.cancel()
    assert snapshot(doc) == before
    assert unsettled(doc) == []
    assert at_rest(mechanism)


def test_with_nothing_selected_the_example_is_offered(window):
    window.answers += ["No", "Yes"]
    window.command("MechSyn_GuidedLinkage")
    assert App.ActiveDocument is None
    window.command("MechSyn_GuidedLinkage")
    window.ok()
    assert "example" in window.messages[0]
    assert App.ActiveDocument.GuidedLinkage.isValid()


def test_bad_input_gets_a_message_and_changes_nothing(window, doc):
    sketch = drawing.frames(doc, LIFT[:1])
    window.select(sketch)
    window.answers.append("OK")
    window.command("MechSyn_GuidedLinkage")
    assert "only one line" in window.messages[0]
    assert (window.panel, doc.Objects, doc.UndoCount) == (None, [sketch], 0)


def test_a_limit_that_nothing_meets_is_explained_and_can_be_relaxed(window, doc, mechanism):
    before = snapshot(doc)
    window.edit(mechanism)
    window.enter("MinTransmissionAngle", "89")
    assert "transmission" in window.widget("message").text()
    assert snapshot(doc) == before
    window.answers.append("OK")
    window.ok()
    window.enter("MinTransmissionAngle", "40")
    window.ok()
    assert window.panel is None
    assert mechanism.TransmissionAngle.Value >= 40


def test_a_candidate_and_an_order_are_chosen_in_the_panel(window, doc, mechanism):
    window.edit(mechanism)
    wanted = window.panel.browser.designs[2].linkage.joints
    window.panel.browser.table.selectRow(2)
    window.settle()
    np.testing.assert_allclose(joints(mechanism), list(wanted.values()))
    window.enter("Drive", "Any")
    window.widget("targets").setCurrentRow(2)
    window.click("earlier")
    window.ok()
    assert_guides(mechanism, LIFT[[0, 2, 1]])


def test_copies_picked_by_a_face_are_the_poses(window, doc):
    for pose in LIFT:
        box = doc.addObject("Part::Box", "Tray")
        box.Placement = frame(*pose)
        doc.recompute()
        Gui.Selection.addSelection(box, "Face6")
    window.command("MechSyn_GuidedLinkage")
    window.ok()
    assert doc.GuidedLinkage.Coupler.Shape.Volume == pytest.approx(1000)
    assert_guides(doc.GuidedLinkage, LIFT)


def test_playing_and_scrubbing_leave_the_document_alone(window, doc, mechanism, tmp_path):
    doc.saveAs(str(tmp_path / "played.FCStd"))
    Gui.runCommand("Std_Save")
    before, built = snapshot(doc), shapes(mechanism)
    window.command("MechSyn_Play")
    window.enter("speed", "4\N{MULTIPLICATION SIGN}")
    window.wait(until=lambda: not at_rest(mechanism))
    window.widget("scrub").setValue(500)
    assert not Animator.find(mechanism).playing
    np.testing.assert_allclose(shown_at(mechanism.Coupler), to_matrix(frame(*LIFT[2])), atol=1e-3)
    window.click("stop")
    assert at_rest(mechanism)
    assert (snapshot(doc), unsettled(doc), doc.UndoCount) == (before, [], 0)
    assert not rebuilt(mechanism, built)
    assert not Gui.ActiveDocument.Modified


@pytest.mark.parametrize("with_panel", [False, True], ids=["bar", "panel"])
@pytest.mark.parametrize("event", ["close", "delete", "undo", "switch"])
def test_an_interrupted_animation_leaves_nothing_behind(window, doc, sketch, event, with_panel):
    window.command("MechSyn_GuidedLinkage")
    mechanism = window.panel.obj
    if not with_panel:
        window.ok()
    window.command("MechSyn_Play")
    animator = Animator.find(mechanism)
    window.wait(until=lambda: not at_rest(mechanism))
    {
        "close": lambda: App.closeDocument(doc.Name),
        "delete": lambda: doc.removeObject(mechanism.Name),
        "undo": lambda: Gui.runCommand("Std_Undo"),
        "switch": lambda: Gui.activateWorkbench("PartWorkbench"),
    }[event]()
    window.wait(0.1)
    assert not animator.playing
    assert not Animator._open
    assert window.panel is None
    assert not Gui.Control.activeDialog()
    assert App.getActiveTransaction() is None
    assert window.main.findChild(QtWidgets.QToolBar, "MechSynPlayback") is None
    if event == "switch":
        assert at_rest(mechanism)


def test_hiding_and_deleting_a_mechanism_takes_its_parts_along(window, doc, mechanism):
    window.select(mechanism)
    Gui.runCommand("Std_ToggleVisibility")
    assert not any(part.Visibility for part in mechanism.Parts)
    Gui.runCommand("Std_ToggleVisibility")
    assert all(part.Visibility for part in mechanism.Parts)
    Gui.runCommand("Std_Delete")
    assert doc.Objects == [doc.Poses]


def test_the_chain_panel_edits_the_timing(window, doc):
    sketch = drawing.points(doc, [(10, 28), (-28, -38), (-72, 32)], pivots=[(-37, 129)])
    window.select(sketch)
    window.command("MechSyn_ChainLinkage")
    window.enter("CrankAngles2", "100")
    window.ok()
    assert doc.ChainLinkage.TargetAngles == pytest.approx([0, 100, 240])
