"""The flat parts as DXF or SVG for a laser, a waterjet or a router: true scale, in millimeters."""

import cmath
import math
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

import FreeCAD as App

from mechsyn import DesignError
from mechsyn.planar._layout.outline import Circle, Outline, arc_center

from ._files import PathLike, replacing
from ._flat import Sheet, sheet_of

_Tags = list[tuple[int, str | int | float]]


def dxf(mechanism: App.DocumentObject, path: PathLike) -> list[Path]:
    """Write every flat part into one DXF file, and return it in a list.

    The file is release 12, which every cutter reads. Outlines are lines, arcs and circles on the
    layer CUT, the edges of hubs and grooves are on STEPS, and labels and thicknesses on LABELS.
    """
    _require_suffix(path, ".dxf")
    lines = (f"{code}\n{_number(value)}\n" for code, value in _dxf_tags(sheet_of(mechanism)))
    return _write(path, "".join(lines))


def svg(mechanism: App.DocumentObject, path: PathLike) -> list[Path]:
    """Write every flat part into one SVG file, and return it in a list.

    Each part is one path in the group "cut". The groups "steps" and "labels" hold the rest.
    """
    _require_suffix(path, ".svg")
    return _write(path, "".join(f"{line}\n" for line in _svg_lines(sheet_of(mechanism))))


def _require_suffix(path: PathLike, suffix: str) -> None:
    if Path(path).suffix.lower() != suffix:
        raise DesignError(f"The name of the file must end in {suffix}, unlike {path}.")


def _write(path: PathLike, text: str) -> list[Path]:
    with replacing(path) as file:
        file.write_text(text, encoding="utf-8")
    return [Path(path).expanduser()]


def _number(value: str | int | float) -> str:
    """Text as it is, and a number with no exponent, which some readers do not take."""
    return f"{value:.9f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


def _dxf_tags(sheet: Sheet) -> _Tags:
    header: _Tags = [(9, "$ACADVER"), (1, "AC1009"), (9, "$INSUNITS"), (70, 4)]
    header += [(9, "$MEASUREMENT"), (70, 1)]
    header += [(9, "$EXTMIN"), *_dxf_point(0j), (9, "$EXTMAX"), *_dxf_point(sheet.size)]
    tables: _Tags = [(0, "TABLE"), (2, "LTYPE"), (70, 1), (0, "LTYPE"), (2, "CONTINUOUS"), (70, 0)]
    tables += [(3, "Solid line"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB")]
    tables += [(0, "TABLE"), (2, "LAYER"), (70, 3)]
    for layer, color in (("CUT", 7), ("STEPS", 1), ("LABELS", 5)):
        tables += [(0, "LAYER"), (2, layer), (70, 0), (62, color), (6, "CONTINUOUS")]
    tables += [(0, "ENDTAB")]
    entities: _Tags = []
    for profile, place in zip(sheet.profiles, sheet.captions):
        for outline in profile.outlines:
            entities += _dxf_outline(outline, "CUT")
        for step in profile.steps:
            entities += _dxf_outline(step, "STEPS")
        entities += [(0, "TEXT"), (8, "LABELS"), *_dxf_point(place), (40, sheet.text_height)]
        entities += [(1, _dxf_text(profile.caption))]
    tags: _Tags = []
    for name, section in (("HEADER", header), ("TABLES", tables), ("ENTITIES", entities)):
        tags += [(0, "SECTION"), (2, name), *section, (0, "ENDSEC")]
    return [*tags, (0, "EOF")]


def _dxf_outline(outline: Outline, layer: str) -> _Tags:
    if isinstance(outline, Circle):
        return [(0, "CIRCLE"), (8, layer), *_dxf_point(outline.center), (40, outline.radius)]
    tags: _Tags = []
    for start, end, bend in outline.edges():
        if not bend:
            tags += [(0, "LINE"), (8, layer), *_dxf_point(start), *_dxf_point(end, 11)]
            continue
        center = arc_center(start, end, bend)
        ends = (start, end) if bend > 0 else (end, start)  # A DXF arc is counter-clockwise.
        tags += [(0, "ARC"), (8, layer), *_dxf_point(center), (40, abs(start - center))]
        tags += zip((50, 51), (math.degrees(cmath.phase(at - center)) % 360 for at in ends))
    return tags


def _dxf_point(point: complex, code: int = 10) -> _Tags:
    return [(code, point.real), (code + 10, point.imag), (code + 20, 0.0)]


def _dxf_text(text: str) -> str:
    """Text in plain ASCII, with other scripts and DXF's own control characters escaped."""
    data = text.encode("utf-16-be")
    units = (int.from_bytes(data[i : i + 2], "big") for i in range(0, len(data), 2))
    return "".join(chr(u) if u < 127 and chr(u) not in "%^\\" else f"\\U+{u:04X}" for u in units)


def _svg_lines(sheet: Sheet) -> Iterator[str]:
    width, height = _number(sheet.size.real), _number(sheet.size.imag)
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="0 0 {width} {height}">'
    )
    stroke = _number(sheet.text_height / 30)
    yield f'<g id="cut" fill="none" stroke="black" stroke-width="{stroke}">'
    for profile in sheet.profiles:
        data = " ".join(_svg_outline(outline, sheet) for outline in profile.outlines)
        yield f'<path d="{data}"><title>{escape(profile.caption)}</title></path>'
    yield "</g>"
    yield f'<g id="steps" fill="none" stroke="red" stroke-width="{stroke}">'
    for step in (step for profile in sheet.profiles for step in profile.steps):
        yield f'<path d="{_svg_outline(step, sheet)}"/>'
    yield "</g>"
    size = _number(1.35 * sheet.text_height)
    yield f'<g id="labels" fill="blue" font-family="sans-serif" font-size="{size}">'
    for profile, place in zip(sheet.profiles, sheet.captions):
        x, y = _svg_point(place, sheet).split()
        yield f'<text x="{x}" y="{y}">{escape(profile.caption)}</text>'
    yield "</g>"
    yield "</svg>"


def _svg_outline(outline: Outline, sheet: Sheet) -> str:
    if isinstance(outline, Circle):
        right, left = outline.center + outline.radius, outline.center - outline.radius
        edges = [(right, left, math.pi), (left, right, math.pi)]
    else:
        edges = list(outline.edges())
    moves = [f"M {_svg_point(edges[0][0], sheet)}"]
    for start, end, bend in edges:
        if bend:
            radius = _number(abs(start - arc_center(start, end, bend)))
            flags = f"{abs(bend) > math.pi:d} {bend < 0:d}"
            moves.append(f"A {radius} {radius} 0 {flags} {_svg_point(end, sheet)}")
        else:
            moves.append(f"L {_svg_point(end, sheet)}")
    return " ".join([*moves, "Z"])


def _svg_point(point: complex, sheet: Sheet) -> str:
    """SVG's y axis points down."""
    return f"{_number(point.real)} {_number(sheet.size.imag - point.imag)}"
