"""Tests here run inside a real FreeCAD window: `scripts/in-window -m pytest tests/gui`."""

import sys

import FreeCAD as App
import pytest

from support.window import Window


@pytest.fixture
def window(monkeypatch):
    """The main window. The test fails on any traceback, and on a dialog that it did not expect."""
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: escaped.append(error))
    main = Window()
    yield main
    main.close()
    if escaped:
        raise escaped[0]
    assert "Traceback" not in main.report(), main.report()
    assert main.unexpected == []
    assert main.answers == []


@pytest.fixture
def doc(window):
    """An empty, active document with a 3D view."""
    document = App.newDocument("Test")
    window.wait()
    return document
