"""A table's cells as values, under the decimal mark and the units that the table shows."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from mechsyn._arrays import frozen

from . import _cells
from ._headers import Layout

_DEFAULT_UNITS = {"length": "mm", "angle": "deg", "number": ""}
_WANTED = {"length": "a length", "angle": "an angle", "number": "a plain number"}


class Values:
    """Reads the cells of a layout whose columns at `places` hold numbers."""

    def __init__(self, layout: Layout, places: Iterable[int]) -> None:
        self._layout = layout
        cells = {cell for place in places for _, cell in self._cells_at(place)}
        self._numbers = {cell: number for cell in cells if (number := _cells.number(cell))}
        self._marks = _cells.decimal_mark(self._numbers.values(), layout.grid.separator)

    def column(self, place: int, name: str, kind: str, blank: Any) -> Any:
        """A tuple of text, or an array in millimeters or radians."""
        cells = self._cells_at(place)
        for row, cell in cells:
            if not cell and blank is None:
                raise self._layout.error(row, f"{name} is empty. Fill it in, or delete the row.")
        if kind == "text":
            return tuple(cell or blank for _, cell in cells)
        unit = self._heading_unit(place)
        factor = self._factor(self._layout.header_row, name, kind, unit or _DEFAULT_UNITS[kind])
        values = [self._value(*item, name, kind, factor) if item[1] else blank for item in cells]
        if not unit and kind != "number":
            self._check_default_unit([item for item in cells if item[1]], name, kind)
        return frozen(np.array(values, dtype=float))

    def setting(self, row: int, cell: str, place: int) -> str:
        """A number with a decimal point and its unit. Any other text stays as it is."""
        number = self._numbers.get(cell)
        text = self._text(row, cell, number) if number else None
        if number is None or text is None:
            return cell
        return f"{text} {number.unit or self._heading_unit(place)}".strip()

    def cells(self, place: int) -> list[float | str]:
        """A column as it stands, but for its decimal marks, and with bare numbers as floats."""
        result: list[float | str] = []
        for row, cell in self._cells_at(place):
            number = self._numbers.get(cell)
            text = self._text(row, cell, number) if number else None
            if number is None or text is None or not math.isfinite(float(text)):
                result.append(cell)
            else:
                result.append(f"{text} {number.unit}" if number.unit else float(text))
        return result

    def _cells_at(self, place: int) -> list[tuple[int, str]]:
        return [
            (row, cells[place] if place < len(cells) else "") for row, cells in self._layout.data
        ]

    def _heading_unit(self, place: int) -> str:
        return self._layout.headings[place][1] if self._layout.headings else ""

    def _text(self, row: int, cell: str, number: _cells.Number) -> str | None:
        mark = number.in_doubt
        if mark and mark not in self._marks:
            raise self._layout.error(
                row,
                f"{cell!r} could be {number.text(mark)} or {number.text(_cells.other_mark(mark))}. "
                "Write it with no thousands separator, or with a fourth decimal.",
            )
        return number.text(self._marks[mark] if mark else number.decimal_mark or ".")

    def _value(self, row: int, cell: str, name: str, kind: str, factor: float) -> float:
        number = self._numbers.get(cell)
        text = self._text(row, cell, number) if number else None
        if number is not None and text is not None:
            value = float(text) * (
                self._factor(row, name, kind, number.unit) if number.unit else factor
            )
            if math.isfinite(value):
                return value
        raise self._layout.error(
            row, f"{name} is {cell[:40]!r}, which is not a number. Correct it, or delete the row."
        )

    def _factor(self, row: int, name: str, kind: str, unit: str) -> float:
        if kind == "number" and unit in ("", "-", "%"):
            return 0.01 if unit == "%" else 1.0
        known = _cells.unit(unit)
        if known is None or known[0] != kind:
            advice = {"length": "Use mm, cm, m or in.", "angle": "Use deg or rad."}
            raise self._layout.error(
                row,
                f"{name} must be {_WANTED[kind]}, and cannot be in {unit[:40]!r}. "
                + advice.get(kind, "Remove the unit."),
            )
        return known[1]

    def _check_default_unit(self, cells: list[tuple[int, str]], name: str, kind: str) -> None:
        """Refuse bare numbers where the column itself suggests another unit than the default."""
        default = _DEFAULT_UNITS[kind]
        numbers = [(row, cell, self._numbers[cell]) for row, cell in cells]
        bare = [
            (row, cell, abs(self._value(row, cell, name, "number", 1.0)))
            for row, cell, number in numbers
            if not number.unit
        ]
        bare = [item for item in bare if item[2]]
        others = [
            n.unit for *_, n in numbers if n.unit and _cells.unit(n.unit) != _cells.unit(default)
        ]
        if bare and others:
            row, cell, _ = bare[0]
            raise self._layout.error(
                row,
                f"{name} is {cell!r} with no unit, where other rows are in {others[0]}. "
                "Give the cell or the heading a unit.",
            )
        fine = [(row, cell) for row, cell, size in bare if abs(size - round(size, 2)) > 1e-9]
        if kind == "angle" and fine and all(size < 6.3 for *_, size in bare):
            row, cell = fine[0]
            raise self._layout.error(
                row,
                f"{name} is {cell!r} with no unit, and the column looks like radians. "
                f"Head it '{name} (rad)' or '{name} (deg)'.",
            )
