"""A short key for a mechanism's inputs, equal before saving and after reopening."""

import dataclasses
import hashlib
from collections.abc import Mapping
from typing import Any

import FreeCAD as App
import numpy as np
import Part

_DECIMALS = 9


def fingerprint(value: Any) -> str:
    """The key of any nesting of dataclasses, sequences, arrays, shapes and property values.

    A dataclass field declared with ``compare=False`` is left out.
    """
    return hashlib.sha256(repr(_plain(value)).encode()).hexdigest()[:24]


def _plain(value: Any) -> Any:
    """The value in types whose `repr` is the same in every release of Python and numpy."""
    value = value.Value if isinstance(value, App.Units.Quantity) else value
    if isinstance(value, float):
        return round(float(value), _DECIMALS) + 0.0
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, list | tuple | App.Vector):
        return [_plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        rounded = np.round(np.asarray(value, dtype=float), _DECIMALS) + 0.0
        return hashlib.sha256(rounded.tobytes()).digest()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, App.Placement):
        return _plain(value.toMatrix().A)
    if isinstance(value, Part.Shape):
        return _plain(_outline(value))
    if dataclasses.is_dataclass(value):
        return [_plain(getattr(value, f.name)) for f in dataclasses.fields(value) if f.compare]
    # What a linked object holds is in the task, and its name changes in a copy.
    return "object" if isinstance(value, App.DocumentObject) else value


def _outline(shape: Part.Shape) -> list[Any]:
    """Numbers that any edit changes, rounded to what survives the saving of a shape."""
    if shape.isNull():
        return []
    corners = np.round([tuple(vertex.Point) for vertex in shape.Vertexes], 6)
    return [len(shape.Faces), corners, f"{shape.Length:.7g} {shape.Area:.7g}"]
