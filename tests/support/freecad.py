"""Importing FreeCAD into a plain Python. A missing FreeCAD is a failure, never a skip."""

import importlib
import os
import sys
from pathlib import Path


def import_freecad():
    """FreeCAD's module, from `$FREECAD_LIB` or where Debian puts it."""
    lib = Path(os.environ.get("FREECAD_LIB", "/usr/lib/freecad/lib"))
    for folder in (lib, lib.parent / "Mod", lib.parent / "Mod" / "Assembly", lib.parent / "Ext"):
        if str(folder) not in sys.path:
            sys.path.append(str(folder))
    return importlib.import_module("FreeCAD")
