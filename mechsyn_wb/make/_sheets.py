"""Keeping a table from a file or a paste in the document, so that the mechanism can follow it."""

from collections.abc import Callable, Sequence
from os.path import isfile
from pathlib import Path
from typing import Any

import FreeCAD as App
import numpy as np

from ..export import _table
from ..inputs import tables
from ..objects.properties import assign

_UNITS = {"length": "mm", "angle": "deg"}
_MOST_ROWS = 2000  # A Spreadsheet takes seconds to recompute many more.


def is_table(source: Any) -> bool:
    """Whether `source` is a file, a text or rows, as opposed to objects of a document."""
    while isinstance(source, list | tuple) and source:
        source = source[0]
    return not isinstance(source, App.DocumentObject | list | tuple | None)


def spreadsheet(source: Any, *, doc: App.Document | None = None) -> App.DocumentObject:
    """A Spreadsheet with the cells of a CSV file or pasted text, for any factory to read."""
    columns = [_table.Column(*column) for column in tables.read_cells(source)]
    label = Path(source).stem if isinstance(source, str | Path) and isfile(source) else "Table"
    return _table.write_sheet(doc or App.ActiveDocument or App.newDocument(), label, columns)


def sheet_of(
    source: Any, columns: Sequence[tables.Column], label: str, doc: App.Document
) -> App.DocumentObject:
    """A new Spreadsheet with these columns of a table, in millimeters and degrees.

    A long table is a curve to fit, and is thinned evenly.
    """
    table = tables.read_table(source.tolist() if hasattr(source, "tolist") else source, columns)
    rows = np.linspace(0, len(table) - 1, min(len(table), _MOST_ROWS)).round().astype(int)
    written = [
        _table.Column(
            column.name,
            (np.degrees if column.kind == "angle" else np.asarray)(table[column.name][rows]),
            _UNITS.get(column.kind, ""),
        )
        for column in columns
        if column.name in table
    ]
    return _table.write_sheet(doc, label, written)


def with_source(
    source: Any, columns: Sequence[tables.Column], label: str, properties: dict[str, Any]
) -> tuple[dict[str, Any], Callable[[App.DocumentObject], None] | None]:
    """The last two arguments of `create`, for a source that is either objects or a table."""
    if not is_table(source):
        return {"Source": source, **properties}, None
    return properties, lambda obj: assign(
        obj, "Source", sheet_of(source, columns, label, obj.Document)
    )
