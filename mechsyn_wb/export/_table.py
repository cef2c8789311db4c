"""Tables out, as CSV or as a Spreadsheet. Units go in the header, and text is never a formula."""

import csv
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import FreeCAD as App

from mechsyn._checks import limit

from ._files import PathLike, replacing

MAX_SHEET_ROWS = 16_000
"""A Spreadsheet ends at row 16,384."""

_FORMULA_STARTS = ("=", "+", "-", "@")


@dataclass(frozen=True)
class Column:
    """A column of text or numbers, as a list or an array. None, NaN and infinity are left blank."""

    title: str
    values: Any
    unit: str = ""

    @property
    def header(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def write_csv(path: PathLike, columns: Sequence[Column]) -> Path:
    """Write the columns as UTF-8 text with commas, and return the file.

    Text that a spreadsheet program would run gets a leading apostrophe. A file that is not plain
    ASCII starts with a byte order mark, without which Excel misreads it.
    """
    rows = [[_csv_cell(cell) for cell in row] for row in _rows(columns)]
    plain = all(cell.isascii() for row in rows for cell in row)
    with (
        replacing(path) as file,
        file.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as stream,
    ):
        csv.writer(stream).writerows(rows)
    return Path(path).expanduser()


def write_sheet(doc: App.Document, label: str, columns: Sequence[Column]) -> App.DocumentObject:
    """Add a Spreadsheet that holds the columns under a bold header, and return it."""
    rows = list(_rows(columns))
    limit(len(rows) - 1, MAX_SHEET_ROWS, "rows for a Spreadsheet")
    sheet = doc.addObject("Spreadsheet::Sheet", "Spreadsheet")
    sheet.Label = label
    for index, cells in enumerate(zip(*rows)):
        letters = _letters(index)
        for number, cell in enumerate(cells, 1):
            if cell != "":
                text = f"'{cell}" if isinstance(cell, str) else _number(cell)
                sheet.set(f"{letters}{number}", text)
        longest = max(len(cell) for cell in cells if isinstance(cell, str))
        sheet.setColumnWidth(letters, min(max(9 * longest + 16, 100), 480))
        sheet.setStyle(f"{letters}1", "bold")
    sheet.recompute()
    return sheet


def _rows(columns: Sequence[Column]) -> Iterator[list[str | float]]:
    """The header and then each row, with "" for a blank. A short column ends in blanks."""
    yield [column.header for column in columns]
    lists = [c.values.tolist() if hasattr(c.values, "tolist") else c.values for c in columns]
    for row in range(max(map(len, lists))):
        yield [_cell(values[row]) if row < len(values) else "" for values in lists]


def _cell(value: Any) -> str | float:
    if isinstance(value, str):
        return value
    return float(value) if value is not None and math.isfinite(value) else ""


def _number(value: float) -> str:
    return f"{value + 0.0:.12g}"


def _csv_cell(cell: str | float) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
    return _number(cell)


def _letters(index: int) -> str:
    """A Spreadsheet's name for a column: A to Z, then AA."""
    before, last = divmod(index, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
