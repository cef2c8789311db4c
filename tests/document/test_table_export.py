"""The one writer of CSV files and Spreadsheets."""

import csv

import numpy as np
import pytest

from mechsyn import DesignError
from mechsyn_wb.export._table import Column, write_csv, write_sheet

AWKWARD = ["=1+1", "+5", "-A1", "@SUM(1)", 'a "b", c/d', "크랭크", "12 mm", "'quoted'", "007"]


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def test_csv_has_units_in_the_header_and_blanks_for_missing_values(tmp_path):
    columns = [Column("x", np.array([-1.5, np.nan, 1e-7]), "mm"), Column("n", [1, None])]
    path = write_csv(tmp_path / "t.csv", columns)
    assert read(path) == [["x (mm)", "n"], ["-1.5", "1"], ["", ""], ["1e-07", ""]]
    assert path.read_bytes().startswith(b"x (mm)")


def test_csv_text_is_never_a_formula(tmp_path):
    path = write_csv(tmp_path / "t.csv", [Column("=title", AWKWARD)])
    expected = [f"'{text}" for text in ["=title", *AWKWARD[:4]]] + AWKWARD[4:]
    assert [cell for (cell,) in read(path)] == expected
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")


def test_sheet_keeps_text_as_text_and_numbers_as_numbers(doc):
    columns = [Column("name", AWKWARD), *(Column("y", [-2.5e-7, n], "N m") for n in range(27))]
    sheet = write_sheet(doc, "=Parts", columns)
    doc.recompute()
    assert [sheet.get(f"A{row + 2}") for row in range(len(AWKWARD))] == AWKWARD
    assert [sheet.get(cell) for cell in ("B1", "B2", "AB3")] == ["y (N m)", -2.5e-7, 26]


def test_a_sheet_too_long_is_refused_before_it_is_made(doc):
    with pytest.raises(DesignError, match="limit is 16,000"):
        write_sheet(doc, "Long", [Column("x", np.zeros(20_000))])
    assert not doc.Objects
