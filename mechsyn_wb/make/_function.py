"""The factory of function generators."""

from pathlib import PurePath
from typing import Any

import FreeCAD as App

from ..inputs import formulas
from ..objects import function
from ._create import create
from ._sheets import with_source

_FIRST_FORMULA = "90 * log(1 + x / 60) / log(2)"


def function_linkage(
    table: Any = None, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A four-bar whose output angle follows its input angle.

    `table` has the columns input and output: a Spreadsheet, a CSV file, pasted text or rows. It may
    also be a formula in x, in degrees, which is followed from `InputFrom` to `InputTo`.
    """
    if table is None or _is_formula(table):
        formula = {"Formula": table or _FIRST_FORMULA}
        return create(function.FunctionLinkage, "FunctionLinkage", doc, formula | properties)
    given = with_source(table, function.COLUMNS, "Function", properties)
    return create(function.FunctionLinkage, "FunctionLinkage", doc, *given)


def _is_formula(table: Any) -> bool:
    if not isinstance(table, str) or "\n" in table.strip():
        return False
    return formulas.has_x(table) and PurePath(table).suffix.lower() not in (".csv", ".tsv", ".txt")
