"""How a mechanism shows in the tree. This module's name and class are saved in users' files."""

from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from ..objects import parts
from .qt import icon_path, tr


class ViewProvider:
    """Holds the parts as children, shows and hides them together, and opens the panel."""

    def __init__(self, view: Gui.ViewProviderDocumentObject) -> None:
        view.Proxy = self
        view.Visibility = True
        view.signalChangeIcon()

    def attach(self, view: Gui.ViewProviderDocumentObject) -> None:
        self._object = view.Object

    def getIcon(self) -> str:
        return icon_path(getattr(self._object.Proxy, "KIND", "") or "mechsyn")

    def isShow(self) -> bool:
        return bool(self._object.Visibility)

    def claimChildren(self) -> list[App.DocumentObject]:
        return list(getattr(self._object, "Parts", ()))

    def onChanged(self, view: Gui.ViewProviderDocumentObject, name: str) -> None:
        doc = view.Object.Document
        if name == "Visibility" and not (doc.Restoring or doc.Transacting):
            for part in parts.owned(view.Object):
                part.Visibility = view.Visibility

    def doubleClicked(self, view: Gui.ViewProviderDocumentObject) -> bool:
        from .commands import edit

        edit(view.Object)
        return True

    def setupContextMenu(self, view: Gui.ViewProviderDocumentObject, menu: Any) -> None:
        menu.addAction(tr("Edit mechanism")).triggered.connect(lambda: self.doubleClicked(view))

    def dumps(self) -> None:
        """There is nothing to save."""

    def loads(self, state: None) -> None:
        """There is nothing to restore."""

    __getstate__ = dumps
    __setstate__ = loads
