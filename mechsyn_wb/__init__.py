"""The MechSyn workbench for FreeCAD. Scripts use `mechsyn_wb.make` and `mechsyn_wb.export`.

FreeCAD imports this module as it starts, so it stays free of numpy, Qt and pivy.
"""

import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_CORE = _PACKAGE.parent / "core"

if (_CORE / "mechsyn").is_dir() and str(_CORE) not in sys.path:
    sys.path.insert(0, str(_CORE))


def resource(folder: str) -> Path:
    """The `icons` or `examples` folder: inside the package in a wheel, beside it in a checkout."""
    packaged = _PACKAGE / folder
    return packaged if packaged.is_dir() else _PACKAGE.parent / folder
