"""The 5-SS platform's command and panel, in the real window."""

import numpy as np
import pytest

from mechsyn_wb.placements import to_placement
from support import lee_shim_lee as paper


def select_frames(window, doc, poses):
    frames = [doc.addObject("App::Part", "Frame") for _ in poses]
    for frame, pose in zip(frames, poses):
        frame.Placement = to_placement(pose)
    doc.recompute()
    window.select(*frames)


def test_a_tolerance_turns_no_design_into_a_platform(window, doc):
    select_frames(window, doc, paper.POSES)
    window.command("MechSyn_SpatialLinkage")
    assert "five real dyads" in window.widget("message").text()

    window.enter("PositionTolerance", "0.11 mm")
    mechanism = window.panel.obj
    assert len(mechanism.Parts) == 7
    assert "Exact: 0. From complex roots" in window.widget("summary").text()
    assert len(window.panel.animator.model.moved_targets()) == 7
    window.ok()
    assert mechanism.isValid()


def test_picking_a_frame_and_another_design(window, doc):
    select_frames(window, doc, paper.POSES[[0, 3, 6]])
    window.command("MechSyn_SpatialLinkage")
    panel = window.panel
    window.widget("targets").setCurrentRow(1)
    assert panel.animator.value == pytest.approx(panel.obj.TargetProgress[1])

    panel.browser.table.selectRow(1)
    window.settle()
    assert np.allclose(panel.obj.RodLengths, panel.browser.designs[1].lengths)
    window.cancel()
    assert not any(hasattr(obj, "Parts") for obj in doc.Objects)
