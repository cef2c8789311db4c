"""Factories for cams."""

from typing import Any

import FreeCAD as App

from ..inputs import sources
from ..inputs.cam_motion import read_motion
from ..objects.cams.barrel import BarrelCam
from ..objects.cams.base import CamMechanism
from ..objects.cams.disc import DiscCam
from ..objects.cams.globoid import GloboidCam
from ..objects.cams.indexing import IndexingCam
from ..objects.cams.path import PathCams
from ._create import create


def globoid_cam(
    program: Any = None, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A globoid cam with an oscillating follower. The defaults are Shim and Kim's example.

    Parameters
    ----------
    program : Spreadsheet, path, str, rows or `mechsyn.cams.Program`, optional
        Segments (law, span, stroke) or points (angle, position). A Spreadsheet stays linked.
    """
    return _cam(GloboidCam, doc, _program(program, swinging=True) | properties)


def indexing_cam(*, doc: App.Document | None = None, **properties: Any) -> App.DocumentObject:
    """A roller-gear drive. Sizes left unset follow from `Stops` and `CenterDistance`."""
    return _cam(IndexingCam, doc, properties)


def barrel_cam(
    program: Any = None, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A barrel cam with a translating or swinging follower. `program` is as for `globoid_cam`."""
    swinging = properties.get("Follower") == "Swinging"
    return _cam(BarrelCam, doc, _program(program, swinging=swinging) | properties)


def disc_cam(
    program: Any = None, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """An open, grooved or conjugate disc cam. `program` is as for `globoid_cam`."""
    swinging = properties.get("Follower") == "Swinging"
    return _cam(DiscCam, doc, _program(program, swinging=swinging) | properties)


def path_cams(
    sketch: Any, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """Two cams on one shaft, whose stacked slides carry a tool around the path in `sketch`."""
    return _cam(PathCams, doc, {"Source": sketch, **properties})


def _program(source: Any, *, swinging: bool) -> dict[str, Any]:
    if source is None:
        return {}
    if isinstance(source, App.DocumentObject):
        return {"Table": source}
    return read_motion(source, swinging=swinging).properties()


def _cam(
    kind: type[CamMechanism], doc: App.Document | None, properties: dict[str, Any]
) -> App.DocumentObject:
    obj = create(kind, kind.__name__, doc, properties)
    for blank in sources.placed(obj, "Blank"):
        blank.object.Visibility = False
    return obj
