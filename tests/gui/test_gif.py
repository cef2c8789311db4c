"""Saving an animation."""

import numpy as np
import pytest
from PIL import Image, ImageSequence

from mechsyn import Canceled, DesignError
from mechsyn_wb import drawing, examples, export, make
from mechsyn_wb.gui.animator import Animator
from mechsyn_wb.gui.qt import QtWidgets
from support.mouse import overlays_in

POSES = [(0, 0, 0), (45, 85, 0.2), (150, 110, 0.9)]


def frames_of(path):
    with Image.open(path) as gif:
        assert gif.info["loop"] == 0
        timed = [(f.convert("RGB"), f.info["duration"]) for f in ImageSequence.Iterator(gif)]
    return np.array([np.array(frame) for frame, _ in timed], dtype=int), sum(
        time for _, time in timed
    )


def assert_framed(frames, background):
    """The motion fills the picture, and never leaves it."""
    drawn = (np.abs(frames - background) > 40).any(axis=(0, 3))
    assert not (drawn[[0, -1]].any() or drawn[:, [0, -1]].any())
    rows, columns = np.nonzero(drawn)
    assert max(np.ptp(rows), np.ptp(columns)) > 0.85 * max(drawn.shape)


def test_the_command_saves_a_stroke_there_and_back(window, doc, tmp_path):
    linkage = make.guided_linkage(drawing.frames(doc, POSES, length=30))
    window.edit(linkage)
    camera, placements = window.view.getCamera(), [part.Placement for part in linkage.Parts]

    def settings(dialog):
        dialog.findChild(QtWidgets.QSpinBox, "size").setValue(160)
        dialog.findChild(QtWidgets.QDoubleSpinBox, "seconds").setValue(0.4)
        dialog.accept()

    window.answers += [settings, tmp_path / "lift.gif"]
    window.command("MechSyn_ExportGif")
    frames, milliseconds = frames_of(tmp_path / "lift.gif")
    assert (len(frames), milliseconds, max(frames.shape[1:])) == (10, 400, 160)
    assert (frames[1:] == frames[:0:-1]).all()
    assert len({frame.tobytes() for frame in frames}) == 6
    assert_framed(frames, 255)  # so the painted regions and their legend are left out
    position = [line for line in camera.splitlines() if "position" in line or "height" in line]
    assert all(line in window.view.getCamera() for line in position)
    assert [part.Placement for part in linkage.Parts] == placements


@pytest.mark.parametrize("example", ["disc_cam", "slider_crank"])
def test_a_cycle_goes_round_once_and_leaves_nothing_behind(window, doc, tmp_path, example):
    mechanism = examples.build(example, doc=doc)
    window.view.setCameraType("Perspective")
    (path,) = export.gif(
        mechanism, tmp_path / "turn.gif", size=120, seconds=0.24, background="Black"
    )
    frames, _ = frames_of(path)
    assert len({frame.tobytes() for frame in frames}) == 6
    assert_framed(frames, 0)
    assert Animator.find(mechanism) is None
    assert overlays_in(window.view) == 0
    assert window.view.getCameraType() == "Perspective"


def test_canceling_and_bad_settings_keep_the_old_file(window, doc, tmp_path):
    mechanism, path = examples.build("slider_crank", doc=doc), tmp_path / "old.gif"
    path.write_text("old")
    for settings, word in [
        ({"size": 5}, "size must be from 32"),
        ({"seconds": np.nan}, "seconds is NaN"),
        ({"background": "whit"}, "Did you mean 'White'"),
        ({"size": 2000, "seconds": 60}, "too many"),
    ]:
        with pytest.raises(DesignError, match=word):
            export.gif(mechanism, path, **settings)
    window.on_progress = lambda dialog: dialog.cancel()
    with pytest.raises(Canceled):
        export.gif(mechanism, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
    assert Animator.find(mechanism) is None
