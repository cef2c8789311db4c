"""A short key for a mechanism's inputs, equal before saving and after reopening."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from ..placements import to_matrix

_DECIMALS = 9


def fingerprint(value: Any) -> str:
    """The key of any nesting of dataclasses, sequences, arrays, shapes and property values.

    A dataclass field declared with ``compare=False`` is left out.
    """
    return hashlib.sha256(b"|".join(_pieces(value))).hexdigest()[:24]


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, App.Units.Quantity):
        yield from _pieces(value.Value)
    elif isinstance(value, App.Placement):
        yield from _pieces(to_matrix(value))
    elif isinstance(value, Part.Shape):
        yield from _pieces(_outline(value))
    elif isinstance(value, App.DocumentObject):
        yield b"object"  # What it holds is in the task; its name changes in a copy.
    elif isinstance(value, float | np.ndarray | App.Vector):
        yield (np.round(np.array(value, dtype=float), _DECIMALS) + 0.0).tobytes()
    elif dataclasses.is_dataclass(value):
        yield from _pieces([getattr(value, f.name) for f in dataclasses.fields(value) if f.compare])
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, list | tuple):
        yield b"%d" % len(value)
        for item in value:
            yield from _pieces(item)
    else:
        yield repr(value).encode()


def _outline(shape: Part.Shape) -> list[Any]:
    """Numbers that any edit changes, rounded to what survives the saving of a shape."""
    if shape.isNull():
        return []
    corners = np.round([tuple(vertex.Point) for vertex in shape.Vertexes], 6)
    return [len(shape.Faces), corners, f"{shape.Length:.7g} {shape.Area:.7g}"]
