"""The main job without a window: from three lines to a saved document and a STEP file."""

import zipfile
from collections.abc import Iterator
from pathlib import Path

import FreeCAD as App

from .. import examples, export
from ..export._files import replacing

EXAMPLE = "guided_lift"


def run(folder: Path) -> Iterator[str]:
    """Build the example and write it into `folder`. Yields lines that say what was made."""
    mechanism = examples.build(EXAMPLE)
    doc = mechanism.Document
    try:
        files = export.step(mechanism, folder / f"{EXAMPLE}.step")
        files.append(_save(doc, folder / f"{EXAMPLE}.FCStd"))
        angles = ", ".join(f"{angle:.1f}" for angle in mechanism.TargetAngles)
        yield f"Made a {mechanism.LinkageType} of {len(mechanism.Parts)} parts."
        yield f"It meets its poses with the motor at {angles} degrees."
        yield f"Its least transmission angle is {mechanism.TransmissionAngle.Value:.1f} degrees."
        yield from (f"Wrote {file}" for file in files)
    finally:
        App.closeDocument(doc.Name)


def _save(doc: App.Document, path: Path) -> Path:
    """Without a window FreeCAD saves no view, and the file would open with everything hidden."""
    with replacing(path) as file:
        doc.saveCopy(str(file))
        with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
            if "GuiDocument.xml" not in archive.namelist():
                archive.writestr("GuiDocument.xml", _views(doc))
    return path


def _views(doc: App.Document) -> str:
    """A view file that shows every object, seen square on to the XY plane."""
    box = App.BoundBox()
    for obj in doc.findObjects("Part::Feature"):
        box.add(obj.Shape.BoundBox)
    size = box.DiagonalLength
    camera = (
        f"OrthographicCamera {{ viewportMapping ADJUST_CAMERA position {box.Center.x} "
        f"{box.Center.y} {size} orientation 0 0 1 0 focalDistance {size} height {size} }}"
    )
    shown = "".join(
        f'<ViewProvider name="{obj.Name}" expanded="0"><Properties Count="1">'
        '<Property name="Visibility" type="App::PropertyBool"><Bool value="true"/></Property>'
        "</Properties></ViewProvider>"
        for obj in doc.Objects
    )
    return (
        '<?xml version="1.0" encoding="utf-8"?><Document SchemaVersion="1">'
        f'<ViewProviderData Count="{len(doc.Objects)}">{shown}</ViewProviderData>'
        f'<Camera settings="{camera}"/></Document>'
    )
