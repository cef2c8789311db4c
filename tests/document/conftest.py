"""Tests here run in the Python that FreeCAD embeds, with FreeCAD imported and no window."""

import faulthandler

import pytest

from support.freecad import import_freecad

App = import_freecad()
faulthandler.enable()


@pytest.fixture
def doc():
    """An empty, active document with undo on. Every document is closed afterwards."""
    document = App.newDocument("Test")
    document.UndoMode = 1
    yield document
    for name in list(App.listDocuments()):
        App.closeDocument(name)
