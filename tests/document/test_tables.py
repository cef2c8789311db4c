"""Tables as people save them give what a clean one gives, or a message with the row."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError
from mechsyn_wb import make
from mechsyn_wb.inputs import tables
from mechsyn_wb.inputs.tables import Column, read_points, read_poses, read_records, read_table

POSES = [[0, 0, 0], [1250.5, -40.25, math.pi / 8], [25.4, 11, -math.pi / 4]]
CLEAN = "x,y,angle\n0,0,0\n1250.5,-40.25,22.5\n25.4,11,-45\n"

SAME = {
    "clean": CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "old line ends": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "spaces": "# X (mm) Y (mm) Angle\n0 0 0\n1250.5   -40.25 22.5\n25.4 11 -45\n",
    "spaces and decimal commas": "0 0 0\n1250,5 -40,25 22,5\n25,4 11 -45\n",
    "quoted decimal commas": 'x,y,angle\n0,0,0\n"1250,5","-40,25","22,5"\n"25,4",11,-45\n',
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Lid; angle, x and y\nDrawn,2024\n\n" + CLEAN,
    "title and no header": "Lid poses\n" + CLEAN.partition("\n")[2],
    "blank rows": CLEAN.replace("\n", "\n,,\n  \n"),
    "comments": CLEAN.replace("\n1250", "\n# lifted, 2 s later\n1250"),
    "order and case": "No,ROTATION,Y pos,X\n#1,0,0,0\n#2,22.5,-40.25,1250.5\n#3,-45,11,25.4\n",
    "heading units": "x [m],y_cm,θ/rev\n0,0,0\n1.2505,-4.025,0.0625\n0.0254,1.1,-0.125\n",
    "unit row": "x,y,angle\n(cm),mm,°\n0,0,0\n125.05,-40.25,22.5\n2.54,11,-45\n",
    "cell units": "x;y;angle\n0;0;0\n1,2505 m;\u221240,25mm;22,5°\n1 in;11;-45 degrees\n",
    "thousands": "x;y;angle\n0;0;0\n1.250,5;-40,25;22,5\n25,4;11;-45\n",
    "thin spaces": "x\ty\tangle\n0\t0\t0\n1\u202f250,5\t-40,25\t22,5\n25,4\t11\t-45\n",
    "markdown": "|x|y|angle|\n|--|--|--|\n|0|0|0|\n|1250.5|-40.25|22.5|\n|25.4|11|-45|\n",
}


@pytest.mark.parametrize("form", SAME)
def test_a_table_as_people_write_it_gives_the_clean_result(doc, form):
    for source in (SAME[form], make.spreadsheet(SAME[form])):
        np.testing.assert_allclose(read_poses(source), POSES, atol=1e-12)


@pytest.mark.parametrize(
    ("encoding", "header", "label"),
    [
        *((name, "name,x,y,각도(°)", "Größe 집기") for name in ("utf-8", "utf-8-sig", "utf-16")),
        ("utf-16-be", "name,x,y,angle", "집기"),
        ("cp949", "name,X좌표(㎜),Y 좌표,각도(도)", "집기"),
        ("cp949", "name,x,y,angle (°)", "pick"),
        ("cp1252", "name,x,y,angle (°)", "Größe"),
        ("cp1252", "name,x,y,angle", "Größe µm"),
    ],
)
def test_encodings_are_told_apart(tmp_path, encoding, header, label):
    path = tmp_path / "poses.CSV"
    path.write_bytes(f"{header}\r\n{label},1,2,90\r\n".encode(encoding))
    table = read_table(path, (Column("name", "text"), tables.X, tables.Y, tables.ANGLE))
    assert table["name"] == (label,)
    assert table.stack("x", "y", "angle").tolist() == [[1, 2, math.pi / 2]]
    assert bool(table.notes) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,angle\n\n1,n/a,3\n", "row 3: y is 'n/a'"),
        ("x,y,angle\n#N/A,2,3\n", "row 2: x is '#N/A'"),
        ("x,y,angle\n1,1e999,3\n", "row 2: y is '1e999'"),
        ("x,y,angle\n1,1.2.3,3\n", "row 2: y is '1.2.3'"),
        ("x,y,angle\n1,2\n", "row 2: angle is empty"),
        ("x,y,angle\n1,5,2,5,30\n", "row 2: 5 cells .* decimal commas"),
        ("x\ty\tangle\n1,250\t2\t3\n", "row 2: '1,250' could be 1.250 or 1250"),
        ("x;y;angle\n1,5;2;3\n1.250;2;3\n", "row 3: '1.250' could be"),
        ("x;y;angle\n950;2;3\n1.050;2;3\n", "row 3: '1.050' could be"),
        ("x,y,angle\n1 in,2,3\n2,2,3\n", "row 3: x is '2' with no unit"),
        ("x,y,angle\n1,2,0\n1,2,1.5708\n", "row 3: .* looks like radians"),
        ("x (deg),y,angle\n1,2,3\n", "row 1: x must be a length"),
        ("x,y,angle\n1 furlong,2,3\n", "row 2: .* 'furlong'"),
        ("x,X,y,angle\n1,2,3,4\n", "row 1: columns 1 and 2 both mean 'x'"),
        ("a,b,c\n1,2,3\n", "row 1: there is no column 'x' among 'a', 'b', 'c'"),
        ("1,10,20,30\n2,10,20,30\n", "row 1: there is no header"),
        ("n,x,y,angle\na,1,2,3\nTotal,1,2,3\n", "row 3: 'Total'"),
        ('x,y,angle,note\n1,2,3,"open\n4,5,6,b\n', "row 2: a quotation mark"),
        ("x,y,angle\n", "no rows"),
        ("", "no rows"),
        ("missing.csv", "Cannot read missing.csv"),
        (None, "not a table"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(text, message):
    with pytest.raises(DesignError, match=message):
        read_poses(text)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"1,2\n" * (tables.MAX_BYTES // 4 + 1), "10,000,000 bytes"),
        (b"1,2\n" * (tables.MAX_ROWS + 1), "100,000 rows"),
        (b"PK\x03\x04", "Save it as CSV"),
    ],
    ids=["bytes", "rows", "workbook"],
)
def test_files_that_are_too_large_or_not_text_are_refused(tmp_path, content, message):
    (tmp_path / "points.csv").write_bytes(content)
    with pytest.raises(DesignError, match=message):
        read_points(str(tmp_path / "points.csv"))


def test_optional_columns_and_blank_cells():
    columns = (
        Column("law", "text"),
        Column("span", "angle"),
        Column("stroke", "length", blank=0.0),
        Column("weight", "number", required=False),
    )
    for header in ("", "Law,Span,Stroke\n"):
        table = read_table(header + "cycloidal,180,2 cm\ndwell,180\n", columns)
        assert table["law"] == ("cycloidal", "dwell")
        assert table["stroke"].tolist() == [20, 0]
        assert "weight" not in table
    assert table.where(1) == "The pasted table, row 3"


def test_a_spreadsheet_gives_the_values_of_its_formulas_in_any_units(doc):
    sheet = doc.addObject("Spreadsheet::Sheet", "Poses")
    rows = [
        ["Lid"],
        ["Angle", "X", "Y"],
        ["0", "0", "0"],
        ["=pi / 8 * 1 rad", "=1.2505 m", "-40,25"],
        ["-45", "1 in", "=5 + 6"],
    ]
    for number, row in enumerate(rows, 8):
        for column, cell in zip(("Y", "Z", "AA"), row):
            sheet.set(f"{column}{number}", cell)
    np.testing.assert_allclose(read_poses(sheet), POSES, atol=1e-12)
    sheet.set("Z12", "=Nothing.here")
    with pytest.raises(DesignError, match="Poses, row 12: x"):
        read_poses(sheet)


def test_a_bad_record_spoils_no_other():
    text = "Family,2\nName;Cam.Radius (in);Cam.Law\n01;0,5;Harmonic\nb;1;2;3\nc;12 mm\n"
    first, second, third = read_records(text, lambda name: name.startswith("Cam."))
    assert first.values == {"Name": "01", "Cam.Radius": "0.5 in", "Cam.Law": "Harmonic"}
    assert "row 4: 4 cells" in second.error
    assert (third.row, third.values) == (5, {"Name": "c", "Cam.Radius": "12 mm"})


@given(
    st.lists(st.tuples(*[st.floats(-1e9, 1e9)] * 2), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", ","), (" ", ".")]),
    st.booleans(),
)
def test_points_survive_being_written(points, style, header):
    separator, mark = style
    lines = [separator.join(f"{v:.4f}".replace(".", mark) for v in point) for point in points]
    text = "\n".join([f"x{separator}y"] * header + lines) + "\n"
    np.testing.assert_allclose(read_points(text), points, atol=1e-4)
    assert read_points(points).tolist() == [list(point) for point in points]


@given(st.text('xy,;\t\n "#.-e019m°()', max_size=40))
def test_any_text_gives_points_or_a_message(text):
    try:
        assert np.isfinite(read_points("x,y\n" + text)).all()
    except DesignError as error:
        assert "The pasted table" in str(error)
