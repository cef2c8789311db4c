"""`mechsyn`, which starts a FreeCAD of its own."""

import shutil

import FreeCAD as App
import Part
import pytest
import Sketcher

from mechsyn import DesignError
from mechsyn_wb import cli, drawing, make
from mechsyn_wb.cli._settings import Setting
from support.mechanisms import LIFT


@pytest.fixture
def mechsyn(capsys, tmp_path, monkeypatch):
    """Runs a command line, and returns its status, its output and its lines of errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))

    def run(*arguments):
        try:
            status = cli.main(list(map(str, arguments)))
        except SystemExit as end:
            status = end.code
        out, err = capsys.readouterr()
        return status, out, err.splitlines()

    return run


@pytest.fixture
def linkage(doc, tmp_path):
    sketch = drawing.frames(doc, LIFT)
    sketch.renameConstraint(
        sketch.addConstraint(Sketcher.Constraint("DistanceX", 2, 1, 150)), "Reach"
    )
    mechanism = make.guided_linkage(sketch, Label="Lift")
    doc.saveAs(str(tmp_path / "lift.FCStd"))
    return mechanism


def read(path):
    return sum(solid.Volume for solid in Part.read(path).Solids)


def volume(mechanism, **properties):
    for name, value in properties.items():
        setattr(mechanism, name, value)
    mechanism.Document.recompute()
    return pytest.approx(sum(part.Shape.Volume for part in mechanism.Parts), rel=1e-5)


def test_the_demo_writes_a_document_and_a_step_file(mechsyn, doc, tmp_path):
    status, out, errors = mechsyn("demo", "--out", "새 폴더/out")
    assert (status, errors) == (0, [])
    (step,) = tmp_path.glob("새 폴더/out/*.step")
    assert str(step) in out
    saved = App.openDocument(str(step.with_suffix(".FCStd"))).GuidedLinkage
    assert read(str(step)) == volume(saved)


def test_a_freecad_with_no_console_twin_will_do(mechsyn, tmp_path):
    (tmp_path / "FreeCAD.AppImage").symlink_to(shutil.which("freecad"))
    assert mechsyn("demo", "--out", "out", "--freecad", "./FreeCAD.AppImage")[::2] == (0, [])


def test_a_cam_is_rebuilt_with_another_roller(mechsyn, doc, tmp_path):
    cam = make.disc_cam()
    doc.saveAs(str(tmp_path / "cam.FCStd"))
    before = (tmp_path / "cam.FCStd").read_bytes()
    arguments = "--set", "Cam.RollerRadius=12 mm", "--format", "step", "--format", "points"
    assert mechsyn("export", "cam.FCStd", *arguments, "--out", "out")[::2] == (0, [])
    assert read("out/DiscCam.step") == volume(cam, RollerRadius=12)
    assert (tmp_path / "out" / "DiscCam-points.csv").exists()
    assert (tmp_path / "cam.FCStd").read_bytes() == before


def test_a_bad_row_of_a_family_loses_no_other(mechsyn, linkage, tmp_path):
    rows = "Sizes\nName;lift.thickness (cm);Poses.Reach\nthin;0,3;150\nbad;-1;150\n../x;0,9;155\n"
    (tmp_path / "rows.csv").write_text(rows, encoding="utf-16")
    status, out, errors = mechsyn("export", "lift.FCStd", "--table", "rows.csv", "--out", "out")
    assert status == 1
    assert "[3/3]" in out
    assert "Row 4" in errors[0] and "thickness" in errors[0]
    assert sorted(path.name for path in tmp_path.glob("out/*")) == [
        "Lift-_x.step",
        "Lift-thin.step",
    ]
    assert read("out/Lift-thin.step") == volume(linkage, Thickness=3)
    linkage.Document.Poses.setDatum("Reach", 155)
    assert read("out/Lift-_x.step") == volume(linkage, Thickness=9)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("export none.FCStd --out o", "no file"),
        ("export notes.txt --out o", "not a FreeCAD document"),
        ("export lift.FCStd --out notes.txt", "Cannot write"),
        ("export lift.FCStd --set Thickness --out o", "OBJECT.PROPERTY=VALUE"),
        ("export lift.FCStd --set Lift.Thicknes=3 --out o", "Did you mean 'Thickness'"),
        ("export lift.FCStd --set Lift.MinTransmissionAngle=89 --out o", "transmission"),
        ("export lift.FCStd --table notes.txt --out o", "notes.txt"),
        ("demo --out o --freecad nowhere", "no FreeCAD at nowhere"),
        ("--freecad /bin/false demo --out o", "ended with status 1"),
        ("install --mod-folder notes.txt", "Cannot write"),
        ("demo", "--out"),
    ],
)
def test_a_failure_is_one_line(mechsyn, linkage, tmp_path, arguments, words):
    (tmp_path / "notes.txt").write_text("Nothing much")
    status, _, errors = mechsyn(*arguments.split())
    assert status != 0
    assert len(errors) == 1 and words in errors[0]
    assert not (tmp_path / "o").exists()


@pytest.mark.parametrize("inside", [".git", "other"])
def test_install_replaces_nothing_but_its_own_copy(mechsyn, tmp_path, inside):
    kept = tmp_path / "Mod" / "MechSyn" / inside
    kept.mkdir(parents=True)
    assert mechsyn("install", "--mod-folder", "Mod")[0] == 1
    assert list(kept.parent.iterdir()) == [kept]


def test_what_a_setting_may_name(linkage, doc):
    sheet, box = doc.addObject("Spreadsheet::Sheet", "Sizes"), doc.addObject("Part::Box", "Box")
    sheet.set("A1", "=5 mm")
    sheet.setAlias("A1", "plate")
    linkage.setExpression("Thickness", "Sizes.plate")
    linkage.setExpression("Width", "4 * Sizes.plate")
    doc.recompute()
    settings = {
        "Sizes.plate": "6",
        "Sizes.B2": "3",
        "width": "1 in",
        "Coupler.Drive": "crank",
        "Lift.Order": "3, 2, 1",
        "Box.Length": "2 cm",
        "Poses.Constraints.Reach": "151",
    }
    for target, text in settings.items():
        Setting.named(doc, target).apply(text)
    doc.recompute()
    assert (linkage.Thickness.Value, linkage.Width.Value, sheet.B2) == (6, 25.4, 3)
    assert (linkage.Drive, linkage.Order, box.Length.Value) == ("Crank", [3, 2, 1], 20)
    assert doc.Poses.Geometry[2].StartPoint.x == pytest.approx(151)
    for target, text in (("Box.Length", "3 deg"), ("Lift.Design", "1.5"), ("Lft.Width", "1")):
        with pytest.raises(DesignError):
            Setting.named(doc, target).apply(text)
    make.guided_linkage(doc.Poses)
    with pytest.raises(DesignError, match="could mean"):
        Setting.named(doc, "Width")
