"""The 5R robot in a document: its solids, its motion, its maps and its sizing."""

import csv
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part
import pytest
from matplotlib.figure import Figure

from mechsyn import DesignError
from mechsyn.parallel import Beam
from mechsyn_wb import drawing, export, make
from mechsyn_wb.export._stiffness import draw_comparison
from support.beam_elements import tip_stiffness
from support.solids import shared_volumes

LENGTHS = (224, 448, 168)
BOX = [(-150, 300), (150, 300), (150, 500), (-150, 500)]


def shapes_at(robot, progress):
    robot.Progress = progress
    robot.Document.recompute()
    return {part.PartName: part.Shape for part in robot.Parts}


def tip_of(robot):
    return tuple(robot.Tip.Shape.Solids[0].CenterOfMass)[:2]


def polyline(doc, *corners):
    sketch = doc.addObject("Sketcher::SketchObject", "Path")
    for start, end in pairwise(corners):
        sketch.addGeometry(Part.LineSegment(App.Vector(*start), App.Vector(*end)))
    return sketch


@pytest.mark.parametrize(
    "properties",
    [{}, {"Section": "Rod", "Material": "Steel"}, {"Section": "Tube", "Redundant": True}],
    ids=["bar", "rod", "tube"],
)
def test_the_stiffness_is_that_of_the_solids_as_built(doc, properties):
    robot = make.five_bar([(150, 400)], **properties)
    link = next(part for part in robot.Parts if part.PartName == "Left distal").Shape.copy()
    link.Placement = App.Placement()
    section = Part.makeFace(link.slice(App.Vector(1, 0, 0), 200), "Part::FaceMakerBullseye").Faces[
        0
    ]
    modulus = 205_000 if "Material" in properties else 68_900
    beam = Beam(section.Area, section.MatrixOfInertia.A33, modulus)
    matrix = tip_stiffness(LENGTHS, (150, 400), beam, [2e6] * (4 if robot.Redundant else 2))
    assert robot.WorstStiffness == pytest.approx(np.linalg.eigvalsh(matrix)[0], rel=1e-6)
    deflection = np.linalg.norm(np.linalg.solve(matrix, [0, -10]))
    assert robot.LargestDeflection.Value == pytest.approx(deflection, rel=1e-6)
    assert all(part.Shape.isValid() and len(part.Shape.Solids) == 1 for part in robot.Parts)


@pytest.mark.parametrize(
    ("corners", "redundant"),
    [([(-150, 300), (150, 300), (0, 600)], False), ([(0, 400), (380, 250), (450, 20)], True)],
)
def test_the_tip_follows_the_sketch_and_the_parts_stay_joined_and_apart(doc, corners, redundant):
    robot = make.five_bar(polyline(doc, *corners), Redundant=redundant)
    assert not any("collide" in note for note in robot.Notes)
    first, second = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    for progress, corner in zip([0, first / (first + second), 1], corners):
        shapes = shapes_at(robot, progress)
        assert tip_of(robot) == pytest.approx(corner, abs=1e-6)
        assert shared_volumes(shapes) == {}
        for pin, link in [("Tip pin", "Left distal"), ("Right elbow pin", "Right proximal")]:
            assert 0.05 < shapes[pin].distToShape(shapes[link])[0] < 0.15


def test_lines_drawn_in_any_direction_and_order_make_one_path(doc):
    sketch = polyline(doc, (0, 400), (100, 400))
    for ends in [((100, 500), (0, 500)), ((100, 500), (100, 400))]:
        sketch.addGeometry(Part.LineSegment(*(App.Vector(*end) for end in ends)))
    robot = make.five_bar(sketch)
    for progress, point in [(0, (0, 400)), (0.5, (100, 450)), (1, (0, 500))]:
        shapes_at(robot, progress)
        assert tip_of(robot) == pytest.approx(point, abs=1e-6)


def test_the_robot_lands_on_its_sketch_and_survives_reopening(doc, tmp_path):
    sketch = drawing.outlines(doc, BOX)
    sketch.Placement = App.Placement(App.Vector(5, 6, 7), App.Rotation(App.Vector(0, 0, 1), 90))
    name = make.five_bar(sketch).Name
    doc.saveAs(str(tmp_path / "robot.FCStd"))
    App.closeDocument(doc.Name)
    robot = App.openDocument(str(tmp_path / "robot.FCStd")).getObject(name)
    shapes_at(robot, 1.15)  # once round, and half of the first side
    assert tip_of(robot) == pytest.approx((5 - 300, 6), abs=1e-6)
    assert not any("Touched" in obj.State for obj in robot.Document.Objects)
    (file,) = export.step(robot, tmp_path / "robot.step")
    assert len(Part.read(str(file)).Solids) == len(robot.Parts) == 12


@pytest.mark.parametrize("lengths", [(100, 200, 50), (300, 250, 100), (5000, 9000, 3000)])
def test_any_robot_moves_without_a_path(doc, lengths):
    robot = make.five_bar(**dict(zip(("Proximal", "Distal", "HalfBase"), lengths)))
    start = tip_of(robot)
    assert shared_volumes(shapes_at(robot, 0.5)) == {}
    assert np.linalg.norm(np.subtract(tip_of(robot), start)) > lengths[0] / 20
    assert robot.Notes == []


@pytest.mark.parametrize(
    ("properties", "message"),
    [
        ({"HalfBase": "1 m"}, "cannot close"),
        ({"HalfBase": 0}, "HalfBase is 0 mm"),
        ({"Width": 0}, "Width must be greater than zero"),
        ({"Section": "Tube", "Wall": 10}, "fills a tube"),
        ({"TipY": 900}, r"\(0, 900\) is outside"),
        ({"path": [(0, 400), (0, 900)]}, r"leaves the workspace at \(0, 650.66\)"),
        (
            {"path": [(0, 800), (0, 350)], "Proximal": 500, "Distal": 400, "HalfBase": 100},
            r"crosses a singularity at \(0, 400\)",
        ),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(doc, properties, message):
    with pytest.raises(DesignError, match=message):
        make.five_bar(**properties)
    assert doc.Objects == []


def test_torques_that_buckle_the_robot_are_reported(doc):
    robot = make.five_bar(Redundant=True, LeftElbowTorque=-9000.0, RightElbowTorque=9000.0)
    assert robot.Stable
    robot.LeftElbowTorque, robot.RightElbowTorque = 9000, -9000
    doc.recompute()
    assert not robot.Stable
    assert "torques make the robot unstable at (" in robot.Notes[0]
    assert robot.Proxy.analysis(robot).map("Weakest", "Total", 20).unstable.any()


def test_the_map_goes_out_as_a_table_with_units(doc, tmp_path):
    (file,) = export.stiffness_map(make.five_bar(Redundant=True), tmp_path / "map.csv", cells=20)
    with file.open(encoding="utf-8-sig") as stream:
        rows = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(stream)]
    assert len(rows) > 100
    for row in rows[::10]:
        point = row["x (mm)"], row["y (mm)"]
        matrix = tip_stiffness(LENGTHS, point, Beam(300, 2500, 68_900), [2e6] * 4)
        low, high = np.linalg.eigvalsh(matrix)
        assert row["Total Kxy (N/mm)"] == pytest.approx(matrix[0, 1], rel=1e-6)
        assert row["Total isotropy I1"] == pytest.approx(low / high, rel=1e-6)


def test_two_and_four_actuators_share_one_color_scale(doc, tmp_path):
    robot = make.five_bar()
    figure = Figure()
    draw_comparison(figure, robot.Proxy.analysis(robot), "Weakest", "Total")
    two, four = (axes.images[0] for axes in figure.axes[:2])
    assert two.get_clim() == four.get_clim()
    assert (four.get_array() > two.get_array()).all()
    (file,) = export.stiffness_figure(robot, tmp_path / "maps.png")
    assert file.read_bytes().startswith(b"\x89PNG")


def test_sizing_applies_stiffer_lengths_or_changes_nothing(doc):
    area = drawing.outlines(doc, BOX)
    robot = make.five_bar(area)
    before = robot.WorstStiffness
    with pytest.raises(DesignError, match="below the base line"):
        make.size_five_bar(robot, drawing.outlines(doc, np.negative(BOX)))
    assert (robot.Proximal.Value, robot.WorkArea, robot.isValid()) == (224, [], True)
    best = make.size_five_bar(robot, area)
    assert robot.Proximal.Value == best.robot.proximal
    assert robot.WorstStiffness >= 0.9999 * best.worst_stiffness > 1.5 * before
