"""The parts list: one row for each kind of part, with its quantity and the stock it needs."""

from collections import Counter
from collections.abc import Hashable
from pathlib import Path
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part

from mechsyn.planar._layout.outline import Circle

from ..inputs.materials import material
from ..objects.mechanism import require_built
from ._files import PathLike
from ._flat import profile_of
from ._table import Column, write_csv, write_sheet

_CUBIC_METERS_PER_CUBIC_MM = 1e-9


class _Stock(NamedTuple):
    """What a part is made from: its form, its three sizes and its round holes."""

    form: str
    length: float
    width: float
    height: float
    holes: str


def parts_list(mechanism: App.DocumentObject, path: PathLike) -> list[Path]:
    """Write the parts list as CSV, and return the file in a list. Equal parts share a row."""
    return [write_csv(path, _columns(mechanism))]


def parts_sheet(mechanism: App.DocumentObject) -> App.DocumentObject:
    """Add the parts list to the mechanism's document as a Spreadsheet, and return that."""
    return write_sheet(mechanism.Document, f"{mechanism.Label} parts", _columns(mechanism))


def _columns(mechanism: App.DocumentObject) -> list[Column]:
    require_built(mechanism)
    alike: dict[Hashable, list[App.DocumentObject]] = {}
    for part in mechanism.Parts:
        alike.setdefault(_likeness(part), []).append(part)
    groups = list(alike.values())
    stock = [_stock(group[0]) for group in groups]
    volumes = [_rounded(group[0].Shape.Volume) for group in groups]
    columns = [
        Column("Item", range(1, len(groups) + 1)),
        Column("Part", [", ".join(part.Label for part in group) for group in groups]),
        Column("Quantity", [len(group) for group in groups]),
        Column("Form", [item.form for item in stock]),
        Column("Length", [_rounded(item.length) for item in stock], "mm"),
        Column("Width", [_rounded(item.width) for item in stock], "mm"),
        Column("Height", [_rounded(item.height) for item in stock], "mm"),
        Column("Hole diameters", [item.holes for item in stock], "mm"),
        Column("Volume each", volumes, "mm^3"),
    ]
    if hasattr(mechanism, "Material"):
        density = material(mechanism.Material).density * _CUBIC_METERS_PER_CUBIC_MM
        columns.append(Column("Material", [mechanism.Material] * len(groups)))
        columns.append(Column("Mass each", [_rounded(density * v) for v in volumes], "kg"))
    return columns


def _likeness(part: App.DocumentObject) -> Hashable:
    """Equal for parts of one shape, wherever each lies along the Z axis of its own frame."""
    to_own = part.Placement.inverse()
    shape = part.Shape
    corners = np.array([tuple(to_own.multVec(vertex.Point)) for vertex in shape.Vertexes])
    corners[:, 2] -= corners[:, 2].min()
    spots = frozenset(map(tuple, corners.round(6).tolist()))
    return part.Role, spots, _rounded(shape.Volume), _rounded(shape.Area)


def _stock(part: App.DocumentObject) -> _Stock:
    shape = part.Shape.copy(False)
    shape.Placement = App.Placement()
    box = shape.optimalBoundingBox(False)
    profile = profile_of(part)
    if profile is None:
        return _Stock(_form(shape), box.XLength, box.YLength, box.ZLength, "")
    holes = Counter(_rounded(2 * h.radius) for h in profile.outlines[1:] if isinstance(h, Circle))
    listed = ", ".join(f"{count} x {diameter:g}" for diameter, count in sorted(holes.items()))
    length, width = (float(f"{size:.4g}") for size in (profile.size.real, profile.size.imag))
    return _Stock(
        "flat with steps" if profile.steps else "flat", length, width, box.ZLength, listed
    )


def _form(shape: Part.Shape) -> str:
    """Whether a part that is not flat can be turned from a bar, and to which diameters."""
    surfaces = [face.Surface for face in shape.Faces if not isinstance(face.Surface, Part.Plane)]
    if surfaces and all(
        isinstance(s, Part.Cylinder) and abs(s.Axis.z) > 1 - 1e-9 and s.Center.x == s.Center.y == 0
        for s in surfaces
    ):
        diameters = sorted({_rounded(2 * surface.Radius) for surface in surfaces})
        return f"round, diameter {' / '.join(f'{diameter:g}' for diameter in diameters)}"
    return "solid"


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")
