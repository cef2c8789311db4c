"""Taking pictures of a mechanism through its cycle, and leaving the view as it was."""

import itertools
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np

from mechsyn import Canceled, DesignError
from mechsyn._arrays import Floats

from ..inputs.sources import container_placement
from ..objects import parts
from ..objects.model import Model
from ..placements import to_matrix
from .animator import Animator
from .overlay import Overlay
from .qt import QtCore, QtWidgets, tr

if TYPE_CHECKING:
    from PIL.Image import Image

_SAMPLES = 4  # to a pixel, against jagged edges
_MARGIN = 1.08
_FRAMING_STEPS = 73
_NARROWEST = 0.4  # the least ratio of a picture's sides


def film(
    obj: App.DocumentObject, count: int, size: int, background: str, *, fit: bool
) -> list["Image"]:
    """`count` RGB pictures of one cycle, `size` pixels along the longer side."""
    from PIL import Image

    view = _view_of(obj)
    Gui.Selection.clearSelection()
    Gui.Selection.clearPreselection()
    pictures: dict[float, Image.Image] = {}
    with _borrowed(obj, view) as animator, tempfile.TemporaryDirectory() as folder:
        model, file = animator.model, str(Path(folder) / "frame.bmp")
        assert model is not None
        shares = _shares(count, cyclic=model.cyclic)
        extent = _frame_motion(obj, model, view) if fit else np.array(view.getSize())
        width, height = np.round(size * extent / extent.max()).astype(int).tolist()
        with closing(_counted(sorted(set(shares)))) as waiting:
            for share in waiting:
                animator.scrub(share)
                view.saveImage(file, width, height, background, "", _SAMPLES)
                with Image.open(file) as picture:
                    pictures[share] = picture.convert("RGB")
    return [pictures[share] for share in shares]


def _shares(count: int, *, cyclic: bool) -> list[float]:
    """How far along the travel each frame is. The way back repeats the way there."""
    if cyclic:
        return [frame / count for frame in range(count)]
    return [min(frame, count - frame) / (count // 2) for frame in range(count)]


def _view_of(obj: App.DocumentObject) -> Any:
    document = Gui.getDocument(obj.Document.Name)
    views = document.mdiViewsOfType("Gui::View3DInventor")
    if not views:
        raise DesignError(tr("The document has no 3D view. Open one from the View menu."))
    return document.ActiveView if document.ActiveView in views else views[0]


@contextmanager
def _borrowed(obj: App.DocumentObject, view: Any) -> Iterator[Animator]:
    """The mechanism's animator. Afterwards it and the camera are as they were."""
    running, camera = Animator.find(obj), view.getCamera()
    animator = Animator.of(obj)
    value, playing = animator.value, animator.playing
    animator.pause()
    try:
        with Overlay.without_aids():
            yield animator
    finally:
        view.setCamera(camera)
        animator.seek(value)
        if running is None:
            animator.close()
        elif playing:
            animator.play()


def _counted(shares: list[float]) -> Generator[float, None, None]:
    """The shares one by one, behind a dialog with the progress and Cancel."""
    dialog = QtWidgets.QProgressDialog(
        tr("Taking the pictures…"), tr("Cancel"), 0, len(shares), Gui.getMainWindow()
    )
    dialog.setObjectName("MechSynProgress")
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.show()
    try:
        for done, share in enumerate(shares):
            dialog.setValue(done)
            QtWidgets.QApplication.processEvents()
            if dialog.wasCanceled():
                raise Canceled
            yield share
    finally:
        dialog.close()
        dialog.deleteLater()


def _frame_motion(obj: App.DocumentObject, model: Model, view: Any) -> Floats:
    """Aim the camera, from its direction, at all of the motion. Returns the width and height."""
    turn = view.getCameraOrientation()
    to_camera = to_matrix(App.Placement(App.Vector(), turn).inverse() * container_placement(obj))
    moves = model.displacements(np.linspace(*model.travel, _FRAMING_STEPS))
    outlines = [_outline(part) for part in obj.Parts]
    seen = np.concatenate(
        [
            outline @ (to_camera @ to_matrix(placement))[:3].T
            for step in range(_FRAMING_STEPS)
            for outline, placement in zip(outlines, parts.placements(obj, moves, step))
        ]
    )
    low, high = np.nanmin(seen, axis=0), np.nanmax(seen, axis=0)
    extent = _MARGIN * np.maximum((high - low)[:2], _NARROWEST * (high - low)[:2].max())
    distance = float(np.linalg.norm(high - low))
    eye = turn.multVec(App.Vector(*((low + high) / 2 + (0, 0, distance)).tolist()))
    view.setCamera(
        "#Inventor V2.1 ascii\nOrthographicCamera { viewportMapping ADJUST_CAMERA "
        f"position {eye.x} {eye.y} {eye.z} "
        f"orientation {turn.Axis.x} {turn.Axis.y} {turn.Axis.z} {turn.Angle} "
        f"nearDistance 0 farDistance {2 * distance} focalDistance {distance} "
        f"height {extent.min()} }}"  # Coin fits this to the picture's shorter side.
    )
    return extent


def _outline(part: App.DocumentObject) -> Floats:
    """The outermost points of a part, in its own frame and homogeneous: (n, 4)."""
    shape = part.Shape.copy()
    shape.Placement = App.Placement()
    points = np.array(shape.tessellate(0.02 * shape.BoundBox.DiagonalLength)[0])
    directions = np.array(list(itertools.product(range(-2, 3), repeat=3)))
    outermost = points[np.unique(np.argmax(points @ directions.T, axis=0))]
    return np.column_stack([outermost, np.ones(len(outermost))])
