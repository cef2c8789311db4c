"""Cams as solids, measured against their real followers."""

import csv

import FreeCAD as App
import numpy as np
import Part
import pytest

from mechsyn import DesignError
from mechsyn_wb import drawing, examples, export, make
from mechsyn_wb.solids.cams import _cut
from support.cam_solids import ACCURACY, assert_sound, design, flank_misses, local_shape, real_gap
from support.mechanisms import rebuilt, reopened, shapes, snapshot, unsettled
from support.shim_kim import PROGRAM, globoid_contact
from support.solids import shared_volumes


def turned(mechanism, angle):
    mechanism.InputAngle = angle
    mechanism.Document.recompute()
    return mechanism.Output.Placement


def assert_rollers_run_in_the_clearance(mechanism, angles):
    for angle in angles:
        assert real_gap(mechanism, angle) == pytest.approx(
            [0.02] * len(mechanism.Cams), abs=ACCURACY
        )


def test_the_default_globoid_is_the_papers(doc, tmp_path):
    mechanism = make.globoid_cam(Clearance=0)
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 12)
    points, _ = globoid_contact(PROGRAM, 100, 10, angles, np.array([35.3, 51.1]))
    skin = local_shape(mechanism.Cams[0]).Shells[0]
    misses = [skin.distToShape(Part.Vertex(*point))[0] for point in points.reshape(-1, 3).tolist()]
    assert max(misses) <= 1.2 * mechanism.FlankDeviation.Value < ACCURACY
    assert mechanism.MaxPressureAngle.Value == pytest.approx(27.81, abs=0.005)


@pytest.mark.parametrize(
    "name", ["globoid_cam", "indexing_cam", "barrel_cam", "disc_cam", "pick_and_place"]
)
def test_an_example_is_sound_and_its_real_rollers_touch(doc, tmp_path, name):
    mechanism = examples.build(name, doc=doc)
    assert_sound(mechanism, tmp_path)
    before = shapes(mechanism)
    assert_rollers_run_in_the_clearance(mechanism, range(7, 360, 61))
    assert not rebuilt(mechanism, before)
    placed = {part: part.Shape for part in mechanism.Parts}
    bodies = shared_volumes(
        placed,
        lambda a, b: not {a, b} & set(mechanism.Cams) or not {a, b} & set(mechanism.Followers),
    )
    assert bodies == {}


@pytest.mark.parametrize("seed", range(15))
def test_a_seeded_sweep_of_designs(doc, tmp_path, seed):
    kind, arguments, properties = design(seed, doc)
    assert_sound(getattr(make, kind)(*arguments, **properties), tmp_path)


@pytest.mark.parametrize("stops", range(4, 25))
def test_every_number_of_stops_builds_and_indexes(doc, stops):
    mechanism = make.indexing_cam(Stops=stops)
    shape = mechanism.Cams[0].Shape
    assert shape.isValid() and len(shape.Solids) == 1 and len(shape.Faces) < 120
    assert len(mechanism.Followers) == stops
    step = turned(mechanism, 0).inverse().multiply(turned(mechanism, 360))
    assert abs(np.cos(step.Rotation.Angle) - np.cos(2 * np.pi / stops)) < 1e-12


@pytest.mark.parametrize(
    "properties",
    [
        {"Tip": "Flat"},
        {"Tip": "Flat", "Form": "Conjugate", "Follower": "Swinging"},
        {"Form": "Grooved", "RollerCrown": 0.1, "Offset": 4},
        {"Form": "Grooved", "RollerTaper": -25, "RollerRadius": 12, "RollerLength": 16},
        {"program": [(0, 0), (90, 6), (150, 15), (230, 11), (300, 2)]},
    ],
    ids=str,
)
def test_a_disc_is_on_its_envelope_between_the_fitted_points(doc, tmp_path, properties):
    mechanism = make.disc_cam(**properties)
    assert_sound(mechanism, tmp_path)
    job = mechanism.Proxy.model(mechanism).jobs["Cam"]
    misses = flank_misses(local_shape(mechanism.Cams[0]), job.grooves[0], 0.02, 1 + job.grooved)
    assert misses.max() < ACCURACY


@pytest.mark.parametrize(
    "properties",
    [
        {"Form": "Conjugate", "RollerTaper": 10, "Clearance": 0.2, "Keyway": False},
        {"Form": "Grooved", "RollerTaper": -8, "Follower": "Swinging", "Swing": 15},
        {"Form": "Grooved", "RollerCrown": 0.3, "Law": "Constant velocity"},
        {"Tip": "Flat"},
    ],
    ids=str,
)
def test_a_plate_put_together_is_the_solid_that_a_cut_gives(doc, monkeypatch, properties):
    with monkeypatch.context() as patch:
        patch.delattr(_cut, "tube")
        mechanism = make.disc_cam(**properties)
    for part, job in zip(mechanism.Cams, mechanism.Proxy.model(mechanism).jobs.values()):
        built, cut = local_shape(part), job.stock().cut([*map(_cut.tube, job.cutters())]).Solids[0]
        assert built.Volume > 0 and len(built.Faces) == len(cut.Faces)
        for one, other in ((built, cut), (cut, built)):
            points = [Part.Vertex(point) for edge in one.Edges for point in edge.discretize(3)[:2]]
            assert max(other.Shells[0].distToShape(point)[0] for point in points) < 1e-5


def test_a_disc_cut_from_the_users_blank_has_the_volume_of_its_outline(doc, tmp_path):
    blank = doc.addObject("Part::Cylinder", "Blank")
    blank.Radius, blank.Height = 80, 12
    mechanism = make.disc_cam(Blank=blank, Follower="Swinging", Swing=20, BoreDiameter=12)
    assert_sound(mechanism, tmp_path)
    job = mechanism.Proxy.model(mechanism).jobs["Cam"]
    contact = job.grooves[0].contact(np.linspace(0, 2 * np.pi, 7201), 6.0)
    x, y, _ = (contact.points + 0.02 * contact.normals)[0, :, 0].T
    area = abs(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2 - Part.Face(job.bore.outline()).Area
    assert mechanism.Cams[0].Shape.Volume == pytest.approx(12 * area, rel=2e-5)


def test_an_automatic_base_circle_is_at_the_pressure_limit(doc):
    mechanism = make.disc_cam(Stroke=30, PressureAngleLimit=25)
    assert mechanism.MaxPressureAngle.Value == pytest.approx(25, abs=0.01)
    assert turned(mechanism, 130).Base.x - turned(mechanism, 0).Base.x == pytest.approx(30)


def test_path_cams_trace_their_sketch_on_any_plane(doc):
    sketch = drawing.outlines(doc, [(0, 0), (40, 0), (30, 20), (5, 15)])
    sketch.Placement = App.Placement(App.Vector(5, 6, 7), App.Rotation(20, 30, 40))
    mechanism = make.path_cams(sketch)
    tips = [turned(mechanism, angle).Base for angle in range(0, 360, 15)]
    assert max(sketch.Shape.distToShape(Part.Vertex(tip))[0] for tip in tips) < 1e-6
    assert Part.makePolygon([*tips, tips[0]]).Length == pytest.approx(sketch.Shape.Length, rel=0.01)


def test_a_cam_is_cut_from_the_users_blank_with_its_bore(doc, tmp_path):
    blank = doc.addObject("Part::Cylinder", "Blank")
    blank.Radius, blank.Height = 45, 70
    blank.Placement = App.Placement(App.Vector(100, 0, 0), App.Rotation(0, 90, 0))
    mechanism = make.barrel_cam(Blank=blank, BoreDiameter=20)
    cam = mechanism.Cams[0].Shape
    assert_sound(mechanism, tmp_path)
    assert cam.CenterOfGravity.distanceToPoint(blank.Shape.CenterOfGravity) < 1
    assert {round(f.Surface.Radius, 6) for f in cam.Faces if hasattr(f.Surface, "Radius")} == {
        10,
        45,
    }
    keyed = cam.Volume
    mechanism.Keyway = False
    doc.recompute()
    assert mechanism.Cams[0].Shape.Volume > keyed + 500


@pytest.mark.parametrize(
    ("factory", "properties", "words"),
    [
        (
            make.disc_cam,
            {"BaseRadius": 10, "RollerRadius": 30, "Angles": [40, 120, 100, 100]},
            "undercut at cam angle",
        ),
        (make.indexing_cam, {"Stops": 12, "RollerRadius": 11}, "rib is too thin at cam angle"),
        (make.barrel_cam, {"BoreDiameter": 70, "Diameter": 90}, "breaks through to the bore"),
        (make.disc_cam, {"Angles": [100, 60, 100, 90]}, "lengthen them by 10°"),
        (make.globoid_cam, {"Lifts": [50, -45]}, "does not close.* 5 above"),
        (make.globoid_cam, {"RollerRadius": -1}, "RollerRadius"),
        (make.indexing_cam, {"Stops": 25}, "stops"),
        (make.disc_cam, {"Tip": "Flat", "Form": "Grooved"}, "flat face"),
    ],
)
def test_a_bad_design_is_named_before_any_cut(doc, monkeypatch, factory, properties, words):
    monkeypatch.delattr(_cut.Job, "cut")
    with pytest.raises(DesignError, match=words):
        factory(**properties)
    assert doc.Objects == []


def test_an_indexer_is_cut_from_a_blank_that_buries_its_rollers(doc, tmp_path):
    blank = doc.addObject("Part::Cylinder", "Blank")
    blank.Radius, blank.Height = 62, 50
    assert_sound(make.indexing_cam(Blank=blank), tmp_path)


def test_a_program_of_many_segments_is_cut(doc, tmp_path):
    lobe = [("Cycloidal", 15, 2), ("Dwell", 5, 0), ("Cycloidal", 15, -2), ("Dwell", 5, 0)]
    assert_sound(make.disc_cam(9 * lobe, Form="Grooved"), tmp_path)
    assert_sound(make.barrel_cam(9 * lobe), tmp_path)


def test_a_blank_that_is_too_short_is_named(doc):
    blank = doc.addObject("Part::Cylinder", "Blank")
    blank.Radius, blank.Height = 45, 40
    with pytest.raises(DesignError, match=r"breaks through the side of the blank at cam angle"):
        make.barrel_cam(Blank=blank)


def test_steep_and_jerky_motion_builds_with_warnings(doc):
    notes = " ".join(make.disc_cam(BaseRadius=12, Law="Constant velocity", Stroke=25).Notes)
    assert "pressure angle" in notes and "velocity jumps" in notes


def test_a_cut_that_fails_quietly_keeps_the_last_solid_and_is_not_exported(
    doc, tmp_path, monkeypatch
):
    mechanism = make.barrel_cam()
    before = snapshot(doc)
    monkeypatch.setattr(_cut, "tube", lambda cutter: Part.makeBox(1, 1, 1, App.Vector(900, 0, 0)))
    mechanism.RollerRadius = 9
    doc.recompute()
    assert snapshot(doc) == before
    with pytest.raises(DesignError, match="could not cut"):
        export.step(mechanism, tmp_path / "cam.step")
    assert list(tmp_path.iterdir()) == []


def test_a_cam_follows_its_spreadsheet_after_reopening(doc, tmp_path):
    make.disc_cam(make.spreadsheet("Law;Span;Stroke\ncycloidal;180;15,0\n3-4-5;180;-15\n"))
    doc = reopened(doc, tmp_path)
    doc.Spreadsheet.set("C2", "18")
    doc.Spreadsheet.set("C3", "-18")
    doc.recompute()
    assert unsettled(doc) == []
    assert turned(doc.DiscCam, 180).Base.x - turned(doc.DiscCam, 0).Base.x == pytest.approx(18)


def test_a_total_under_a_table_of_segments_is_named(doc):
    with pytest.raises(DesignError, match="row 4: 'Total' looks like a summary"):
        make.disc_cam("law,span,stroke\ncycloidal,180,9\nharmonic,180,-9\nTotal,360,0\n")


def test_the_points_file_lies_on_the_solid(doc, tmp_path):
    mechanism = make.barrel_cam()
    (path,) = export.cam_points(mechanism, tmp_path / "points.csv", step=50, stations=1)
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert [row["Cam angle (deg)"] for row in rows] == list(map(str, range(0, 360, 50)))
    skin = local_shape(mechanism.Cams[0]).Shells[0]
    for row in rows:
        pitch, flank = (
            [float(row[f"{n} {axis} (mm)"]) for axis in "xyz"] for n in ("Pitch", "Flank 1")
        )
        assert skin.distToShape(Part.Vertex(*flank))[0] < ACCURACY
        assert np.linalg.norm(np.subtract(pitch, flank)) == pytest.approx(8.02)
