"""The parts list, as CSV and as a Spreadsheet."""

import csv

import pytest

from mechsyn_wb import export
from support.solids import mechanism_of
from support.stacking import GALLERY, moved


def rows_of(mechanism, folder):
    (path,) = export.parts_list(mechanism, folder / "parts.csv")
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return {row["Part"]: row for row in csv.DictReader(stream)}


def test_every_part_is_counted_once_and_equal_parts_share_a_row(doc, tmp_path):
    mechanism = mechanism_of(moved(GALLERY["chain"](), 40), doc, InputAngle=33)
    rows = rows_of(mechanism, tmp_path)
    listed = [label for labels in rows for label in labels.split(", ")]
    assert sorted(listed) == sorted(part.Label for part in mechanism.Parts)
    total = sum(int(row["Quantity"]) * float(row["Volume each (mm^3)"]) for row in rows.values())
    assert total == pytest.approx(sum(part.Shape.Volume for part in mechanism.Parts), rel=1e-5)
    inner, outer = (int(row["Quantity"]) for name, row in rows.items() if "Chain link" in name)
    assert inner == outer > 10


def test_a_link_is_listed_with_its_stock_size_and_holes(doc, tmp_path):
    rows = rows_of(mechanism_of(moved(GALLERY["crank-rocker"](), 40), doc), tmp_path)
    assert rows["Pin B0"]["Form"] == "round, diameter 6 / 9"
    rocker = rows["Rocker"]
    sizes = [rocker[f"{size} (mm)"] for size in ("Length", "Width", "Height", "Hole diameters")]
    assert [rocker["Form"], *sizes] == ["flat", "135", "15", "6", "1 x 6, 1 x 6.3"]


def test_the_spreadsheet_keeps_a_label_as_text(doc):
    mechanism = mechanism_of(GALLERY["crank-rocker"](), doc)
    mechanism.Parts[0].Label = "=1+1"
    sheet = export.parts_sheet(mechanism)
    assert [sheet.get(cell) for cell in ("B1", "B2", "C2")] == ["Part", "=1+1", 1]
