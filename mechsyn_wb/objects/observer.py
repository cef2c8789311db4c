"""Keeping mechanisms whole while the user rearranges, recomputes and deletes."""

from functools import cache

import FreeCAD as App

from ..inputs import sources
from . import parts


class _Observer:
    def slotChangedObject(self, obj: App.DocumentObject, name: str) -> None:
        # Something went into a Part or a Body, or left it. A cycle stops a recompute before any
        # observer hears of it, so links are mended now.
        if name == "Group" and not (obj.Document.Restoring or obj.Document.Transacting):
            _relink(obj.Document)

    def slotRecomputedDocument(self, doc: App.Document) -> None:
        parts.remove_surplus(doc)

    def slotDeletedObject(self, obj: App.DocumentObject) -> None:
        if hasattr(obj, "PartNames") and not obj.Document.Transacting:
            parts.remove(obj.Document, parts.owned(obj))


def _relink(doc: App.Document) -> None:
    for obj in doc.findObjects("App::FeaturePython"):
        if hasattr(obj, "PartNames"):
            for item in getattr(obj.Proxy, "PROPERTIES", ()):
                if item.kind == "Objects":
                    sources.relink(obj, item.name)


@cache
def install() -> None:
    """Start observing, once."""
    App.addDocumentObserver(_Observer())
