"""The mathematics of mechanism design: numpy and scipy, and nothing of FreeCAD.

Functions take array-likes and return arrays, in radians and any one consistent set of units.
Angles and torques are counter-clockwise positive.
"""

from importlib import import_module
from types import ModuleType

from .errors import Canceled, DesignError, NoDesignError

__all__ = ["Canceled", "DesignError", "NoDesignError"]

_SUBPACKAGES = ("cams", "parallel", "planar", "roots", "spatial", "synthesis")


def __getattr__(name: str) -> ModuleType:
    """Import a subpackage on first use, so that ``import mechsyn`` does not wait for numpy."""
    if name in _SUBPACKAGES:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
