"""STEP files read back as the parts that went in, and a failure destroys nothing."""

import re

import FreeCAD as App
import numpy as np
import Part
import pytest

from mechsyn import DesignError
from mechsyn_wb import drawing, export, make
from mechsyn_wb.export._files import file_stems, filling, replacing
from support.mechanisms import LIFT, snapshot

LABELS = ["링크 Ж", 'a/b "c" it\'s', "=1+1", "..\\up"]


@pytest.fixture
def mechanism(doc):
    sketch = drawing.frames(doc, LIFT)
    sketch.Placement = App.Placement(App.Vector(9, 8, 7), App.Rotation(App.Vector(1, 1, 0), 35))
    return make.guided_linkage(sketch, Drive="Reciprocating", InputAngle=50)


def product_names(path):
    """From the text itself: the importer of FreeCAD 0.20 crashes on any assembly."""
    found = re.findall(r"= PRODUCT\(\s*'((?:[^']|'')*)'", path.read_text(encoding="utf-8"))
    return [name.replace("''", "'").replace("\\\\", "\\") for name in found]


def test_an_assembly_has_every_part_by_name_and_in_place(doc, mechanism, tmp_path):
    for part, label in zip(mechanism.Parts, LABELS):
        part.Label = label
    mechanism.Parts[-1].Visibility = False
    before = snapshot(doc)
    (file,) = export.step(mechanism, tmp_path / "새 폴더" / "linkage.step")
    assert snapshot(doc) == before
    assert App.ActiveDocument is doc
    assert product_names(file) == [item.Label for item in (mechanism, *mechanism.Parts)]
    for part, solid in zip(mechanism.Parts, Part.read(str(file)).Solids, strict=True):
        assert solid.isValid()
        assert solid.Volume == pytest.approx(part.Shape.Volume, rel=1e-9)
        np.testing.assert_allclose(solid.CenterOfMass, part.Shape.Solids[0].CenterOfMass, atol=1e-6)


def test_a_file_for_each_part(mechanism, tmp_path):
    for part, label in zip(mechanism.Parts, LABELS):
        part.Label = label
    files = export.step(mechanism, tmp_path, per_part=True)
    assert sorted(tmp_path.iterdir()) == sorted(files)
    for part, file in zip(mechanism.Parts, files, strict=True):
        shape = Part.read(str(file))
        assert shape.isValid()
        assert shape.Volume == pytest.approx(part.Shape.Volume, rel=1e-9)


def test_an_edit_that_has_not_been_recomputed_is_exported(mechanism, tmp_path):
    before = sum(part.Shape.Volume for part in mechanism.Parts)
    mechanism.Thickness = 2
    (file,) = export.step(mechanism, tmp_path / "thin.stp")
    assert Part.read(str(file)).Volume < 0.6 * before


def test_bad_destinations_are_named(doc, mechanism, tmp_path):
    (tmp_path / "file").write_text("kept")
    (tmp_path / "folder.step").mkdir()
    for what, path, message in (
        (mechanism, tmp_path / "file" / "a.step", "Cannot write in .*file"),
        (mechanism, tmp_path / "folder.step", "is a folder"),
        (mechanism, tmp_path / "file", "ends in .step"),
        (doc.Poses, tmp_path / "a.step", "not a mechanism"),
    ):
        with pytest.raises(DesignError, match=message):
            export.step(what, path)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["file", "folder.step"]
    assert (tmp_path / "file").read_text() == "kept"


def test_a_failure_while_writing_keeps_the_old_file(tmp_path):
    old = tmp_path / "old.txt"
    old.write_text("old")
    with pytest.raises(DesignError, match="No space"), replacing(old) as file:
        file.write_text("half")
        raise OSError(28, "No space left on device")
    with pytest.raises(KeyboardInterrupt), filling(tmp_path) as folder:
        (folder / old.name).write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == [old]
    assert old.read_text() == "old"


def test_file_names_are_distinct_and_legal_everywhere():
    labels = ["a/b", "A?b", "con", "..", "링크", "가" * 200]
    assert file_stems(labels) == ["a_b", "A_b (2)", "_con", "part", "링크", "가" * 50]
