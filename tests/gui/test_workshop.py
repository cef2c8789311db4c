"""The workshop commands, chosen from the menu."""

import importlib.util

import ezdxf
import pytest

from mechsyn_wb import examples


@pytest.fixture
def mechanism(window, doc):
    built = examples.build("guided_lift", doc=doc)
    window.select(built.Parts[1])
    return built


def test_flat_parts_and_the_parts_list_are_saved(window, mechanism, tmp_path):
    window.answers += [tmp_path / "cut", tmp_path / "cut.svg", tmp_path / "list"]
    for command in ("ExportFlat", "ExportFlat", "ExportPartsList"):
        window.command(f"MechSyn_{command}")
    assert len(ezdxf.readfile(tmp_path / "cut.dxf").modelspace().query("ARC")) > 8
    assert "<svg" in (tmp_path / "cut.svg").read_text()
    assert "Base plate" in (tmp_path / "list.csv").read_text()


def test_the_parts_list_is_one_undo_step(window, doc, mechanism):
    window.command("MechSyn_PartsList")
    (sheet,) = doc.findObjects("Spreadsheet::Sheet")
    assert sheet.get("B2") == "Base plate"
    doc.undo()
    assert not doc.findObjects("Spreadsheet::Sheet")


def test_the_assembly_takes_the_mechanisms_place_or_says_what_it_needs(window, doc, mechanism):
    count, available = len(doc.Objects), importlib.util.find_spec("JointObject") is not None
    window.answers += [] if available else ["OK"]
    window.command("MechSyn_Assembly")
    if available:
        (assembly,) = doc.findObjects("Assembly::AssemblyObject")
        assert assembly.solve() == 0
        assert not any(part.Visibility for part in mechanism.Parts)
        doc.undo()
        doc.redo()
        assert doc.Assembly.solve() == 0
        doc.undo()
    else:
        assert "needs FreeCAD 1.0 or later" in window.messages[0]
    assert len(doc.Objects) == count
    assert all(part.Visibility for part in mechanism.Parts)
