"""What has to happen just before and just after a document's recompute."""

from functools import cache

import FreeCAD as App

from ..inputs import sources
from . import parts


class _Observer:
    def slotBeforeRecomputeDocument(self, doc: App.Document) -> None:
        for obj in doc.findObjects("App::FeaturePython"):
            if hasattr(obj, "PartNames"):
                for item in getattr(obj.Proxy, "PROPERTIES", ()):
                    if item.kind == "Objects":
                        sources.relink(obj, item.name)

    def slotRecomputedDocument(self, doc: App.Document) -> None:
        parts.remove_surplus(doc)


@cache
def install() -> None:
    """Start observing, once."""
    App.addDocumentObserver(_Observer())
