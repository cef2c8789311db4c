"""The one reader of tables: a FreeCAD Spreadsheet, a CSV file, pasted text or a list of rows.

The caller names the columns that it wants. The reader finds the encoding, the separator, the
header and the decimal mark, and returns lengths in millimeters and angles in radians. Numbers
with no unit are millimeters and degrees. What could be read in two ways raises `DesignError`,
with the row and the cause.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from types import MappingProxyType
from typing import Any, Literal

import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats

from . import _cells
from ._grids import MAX_BYTES, MAX_ROWS, grids
from ._headers import Layout, find_layout
from ._values import Values

__all__ = [
    "ANGLE",
    "MAX_BYTES",
    "MAX_ROWS",
    "Column",
    "Record",
    "Table",
    "X",
    "Y",
    "Z",
    "read_cells",
    "read_points",
    "read_poses",
    "read_records",
    "read_table",
]


@dataclass(frozen=True)
class Column:
    """A column to look for.

    Attributes
    ----------
    name : str
        Its heading, and its key in the `Table`. Case, spaces and punctuation do not matter.
    aliases : tuple of str
        Other headings that mean the same.
    required : bool
        Whether a table must have it.
    blank : float or str, optional
        What an empty cell stands for. By default an empty cell is an error.
    """

    name: str
    kind: Literal["length", "angle", "number", "text"]
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    required: bool = True
    blank: float | str | None = None


X = Column("x", "length", aliases=("px", "point x"))
Y = Column("y", "length", aliases=("py", "point y"))
Z = Column("z", "length", aliases=("pz", "point z"))
ANGLE = Column(
    "angle",
    "angle",
    aliases=("theta", "θ", "phi", "φ", "rotation", "orientation", "winkel", "각도", "회전각"),
)


@dataclass(frozen=True)
class Table:
    """The columns that were found: ``table["x"]`` is an array, or for text a tuple of str.

    Attributes
    ----------
    rows : tuple of int
        The number of each row in the source.
    notes : tuple of str
        What the reader inferred, to show to the user.
    """

    name: str
    columns: Mapping[str, Any]
    rows: tuple[int, ...]
    notes: tuple[str, ...]

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self.rows)

    def stack(self, *names: str) -> Floats:
        """The named columns side by side, shape (rows, names)."""
        return np.column_stack([self[name] for name in names])

    def where(self, index: int) -> str:
        """The place of a row, such as "poses.csv, row 7", to begin a message with."""
        return f"{self.name}, row {self.rows[index]}"


@dataclass(frozen=True)
class Record:
    """One row of `read_records`: its filled cells by heading, or else why it cannot be read."""

    row: int
    values: Mapping[str, str]
    error: str = ""


def read_table(source: Any, columns: Sequence[Column], *, encoding: str | None = None) -> Table:
    """Read `columns` from a table, and ignore its other columns.

    Parameters
    ----------
    source : Spreadsheet, path, str or sequence of rows
        A str is a path if it is one line that looks like one, and otherwise the table itself.
    columns : sequence of Column
        In the order that a table with no header has them, optional ones last.
    encoding : str, optional
        The file's encoding, where it is none of Unicode, Western and Korean.
    """
    keys = {_cells.key(name) for column in columns for name in (column.name, *column.aliases)}
    required = sum(column.required for column in columns)
    layout = find_layout(grids(source, encoding), lambda name: _cells.key(name) in keys, required)
    if not layout.data:
        names = ", ".join(column.name for column in columns if column.required)
        raise DesignError(f"{layout.grid.name} has no rows of numbers. It needs: {names}.")
    places = _by_heading(layout, columns) if layout.headings else _by_order(layout, columns)
    for row in layout.data:
        layout.check_row(row)
    reader = Values(layout, [place for column, place in places.items() if column.kind != "text"])
    found = {
        column.name: reader.column(place, column.name, column.kind, column.blank)
        for column, place in places.items()
    }
    rows = tuple(number for number, _ in layout.data)
    return Table(layout.grid.name, MappingProxyType(found), rows, layout.grid.notes)


def has_heading(source: Any, column: Column) -> bool:
    """Whether a table's header names this column, whatever its rows hold."""
    keys = {_cells.key(name) for name in (column.name, *column.aliases)}
    layout = find_layout(grids(source), lambda name: _cells.key(name) in keys, 1)
    return any(_cells.key(name) in keys for name, _ in layout.headings)


def read_points(source: Any) -> Floats:
    """The columns x and y: shape (n, 2), in millimeters."""
    return read_table(source, (X, Y)).stack("x", "y")


def read_poses(source: Any) -> Floats:
    """The columns x, y and angle: shape (n, 3), in millimeters and radians."""
    return read_table(source, (X, Y, ANGLE)).stack("x", "y", "angle")


def read_records(
    source: Any, is_known: Callable[[str], bool], *, encoding: str | None = None
) -> Iterator[Record]:
    """Read rows of settings, where the headings are the user's and a bad row spoils no other.

    The header is the row with the most names that pass `is_known`. Under those names, numbers
    come back with a decimal point and with the heading's unit, as in "12.5 mm".
    """
    layout = find_layout(grids(source, encoding), is_known, 1)
    names = [name for name, _ in layout.headings]
    if not names or not layout.data:
        raise DesignError(f"{layout.grid.name} needs a header, and rows of values under it.")
    for name in names:
        if name and names.count(name) > 1:
            raise layout.error(layout.header_row, f"{name!r} heads two columns. Delete one.")
    known = [place for place, name in enumerate(names) if name and is_known(name)]
    reader = Values(layout, known)
    for row in layout.data:
        try:
            layout.check_row(row)
            values = {
                names[place]: reader.setting(row[0], cell, place) if place in known else cell
                for place, cell in enumerate(row[1])
                if cell
            }
        except DesignError as error:
            yield Record(row[0], {}, str(error))
        else:
            yield Record(row[0], MappingProxyType(values))


def read_cells(source: Any) -> list[tuple[str, list[float | str]]]:
    """Every column of any table, as its heading and its cells, with no change of units.

    Bare numbers come back as floats. The headings of a table with no header are empty.
    """
    layout = find_layout(grids(source), lambda name: False, 1)
    if not layout.data:
        raise DesignError(f"{layout.grid.name} has no rows of numbers.")
    for row in layout.data:
        layout.check_row(row)
    width = max(len(layout.headings), *(len(cells) for _, cells in layout.data))
    values = Values(layout, range(width))
    headings = [f"{name} ({unit})" if unit else name for name, unit in layout.headings]
    return list(zip(headings or [""] * width, map(values.cells, range(width))))


def _by_heading(layout: Layout, columns: Sequence[Column]) -> dict[Column, int]:
    keys = [_cells.key(name) for name, _ in layout.headings]
    own = {_cells.key(column.name) for column in columns}
    places = {}
    for column in columns:
        aliases = {_cells.key(alias) for alias in column.aliases} - own
        found = [i for i, key in enumerate(keys) if key == _cells.key(column.name)]
        found = found or [i for i, key in enumerate(keys) if key in aliases]
        if len(found) > 1:
            raise layout.error(
                layout.header_row,
                f"columns {found[0] + 1} and {found[1] + 1} both mean {column.name!r}. Rename one.",
            )
        if found:
            places[column] = found[0]
        elif column.required:
            present = ", ".join(repr(name) for name, _ in layout.headings if name)
            raise layout.error(
                layout.header_row,
                f"there is no column {column.name!r} among {present}. Add it, or rename one.",
            )
    return places


def _by_order(layout: Layout, columns: Sequence[Column]) -> dict[Column, int]:
    least = sum(column.required and column.blank is None for column in columns)
    for number, cells in layout.data:
        if not least <= len(cells) <= len(columns):
            names = ", ".join(column.name for column in columns)
            raise layout.error(
                number,
                f"there is no header to say what its {len(cells)} cells are. "
                f"Add a first row that names the columns: {names}.",
            )
    width = max(len(cells) for _, cells in layout.data)
    return {column: i for i, column in enumerate(columns) if i < width or column.required}
