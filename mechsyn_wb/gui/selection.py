"""What the user has selected, in the terms that the commands take."""

import FreeCAD as App
import FreeCADGui as Gui

from mechsyn import DesignError

from ..inputs.sources import Link
from ..objects import parts
from ..objects.mechanism import is_mechanism
from .qt import tr


def links() -> list[Link]:
    """The selected objects in the order picked, each with its path through Parts and Links.

    A face or an edge stands for its object, and a feature for its Body.
    """
    picked = [
        _whole(item.Object, path)
        for item in Gui.Selection.getSelectionEx("", 0)
        for path in item.SubElementNames or ("",)
    ]
    return list(dict.fromkeys(picked))


def mechanisms() -> list[App.DocumentObject]:
    """The mechanisms that are selected, or that a selected part belongs to."""
    found = (obj if is_mechanism(obj) else parts.owner(obj) for obj in Gui.Selection.getSelection())
    return list(dict.fromkeys(obj for obj in found if is_mechanism(obj)))


def mechanism() -> App.DocumentObject:
    """The selected mechanism or, with none selected, the only one in the document."""
    found = mechanisms() or in_document()
    if len(found) != 1:
        raise DesignError(tr("Select one mechanism, or one of its parts."))
    return found[0]


def in_document() -> list[App.DocumentObject]:
    """Every mechanism of the active document."""
    doc = App.ActiveDocument
    return [] if doc is None else list(filter(is_mechanism, doc.findObjects("App::FeaturePython")))


def _whole(top: App.DocumentObject, path: str) -> Link:
    objects = top.getSubObjectList(path)
    if len(objects) > 1 and objects[-1].isDerivedFrom("PartDesign::Feature"):
        objects.pop()
    return top, "".join(f"{name}." for name in path.split(".")[: len(objects) - 1])
