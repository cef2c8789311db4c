"""The MechSyn workbench for FreeCAD. Scripts use `mechsyn_wb.make` and `mechsyn_wb.export`.

FreeCAD imports this module as it starts, so it stays free of numpy, Qt and pivy.
"""

import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_CORE = _PACKAGE.parent / "core"

if (_CORE / "mechsyn").is_dir() and str(_CORE) not in sys.path:
    sys.path.insert(0, str(_CORE))


def resource(name: str) -> Path:
    """A file or folder at the top of the addon, such as "icons". A wheel has them in `addon`."""
    packaged = _PACKAGE / "addon"
    return (packaged if packaged.is_dir() else _PACKAGE.parent) / name
