"""Linkages that are fitted: to a curve, to many poses and to a function."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from mechsyn import DesignError, synthesis
from mechsyn_wb import drawing, examples, make
from support.curves import coupler_curve, size_of, stride
from support.mechanisms import joints, reopened, unsettled, visited
from support.synthesis import crank_rocker


def placements(mechanism, part, angles):
    for angle in angles:
        mechanism.InputAngle = float(angle)
        mechanism.Document.recompute()
        yield part.Placement


def output_angles(mechanism, inputs):
    yaws = [p.Rotation.toEuler()[0] for p in placements(mechanism, mechanism.Output, inputs)]
    return np.unwrap(yaws, period=360) - yaws[0]


def test_the_real_coupler_follows_a_spline_on_any_plane(doc):
    sketch = drawing.spline(doc, 50 * stride(12))
    sketch.Placement = App.Placement(App.Vector(5, 6, 7), App.Rotation(20, 30, 40))
    mechanism = make.path_linkage(sketch)
    tips = [p.Base for p in placements(mechanism, mechanism.Coupler, range(0, 361, 3))]
    traced = Part.makePolygon(tips)
    misses = [traced.distToShape(Part.Vertex(point))[0] for point in sketch.Shape.discretize(60)]
    assert np.sqrt(np.mean(np.square(misses))) == pytest.approx(mechanism.RmsError.Value, rel=0.1)
    assert max(misses) <= 1.1 * mechanism.Error.Value < 3


def test_reopening_and_part_sizes_search_no_more(doc, tmp_path, monkeypatch):
    before = joints(examples.build("walking_foot", doc=doc))
    monkeypatch.delattr(synthesis, "fit_path")
    doc = reopened(doc, tmp_path)
    doc.PathLinkage.Thickness = 3
    doc.Path.touch()
    doc.recompute()
    assert unsettled(doc) == []
    assert (joints(doc.PathLinkage) == before).all()


def test_a_small_edit_moves_a_fitted_design_a_little(doc):
    sketch = drawing.spline(doc, 50 * stride(12))
    mechanism = make.path_linkage(sketch, Design=2)
    before = joints(mechanism)
    sketch.Geometry = drawing.spline(doc, (50, 50.3) * stride(12)).Geometry
    doc.recompute()
    assert 0 < np.abs(joints(mechanism) - before).max() < 0.05 * size_of(before)


def test_timed_points_from_a_table_keep_their_timing(doc):
    points, angles = coupler_curve(3)
    mechanism = make.path_linkage(
        [("x", "y", "crank angle"), *np.column_stack([points, np.degrees(angles)]).tolist()]
    )
    assert mechanism.TargetAngles == pytest.approx(np.degrees(angles - angles[0]))
    assert np.abs(visited(mechanism)[:, :2, 3] - points).max() < 1e-3 * size_of(points)


def test_a_very_long_table_is_thinned(doc):
    mechanism = make.path_linkage(50 * stride(30_000))
    assert mechanism.RmsError.Value < 2


@pytest.mark.parametrize("kind", ["SliderCranks", "ChainSixBars"])
def test_other_kinds_join_the_search_and_are_built(doc, kind):
    mechanism = make.path_linkage(
        drawing.outlines(doc, [(0, 0), (60, 0), (60, 30), (0, 30)]), **{kind: True}
    )
    word = "slider" if kind == "SliderCranks" else "six-bar"
    kinds = [design.kind for design in mechanism.Proxy.designs(mechanism)]
    mechanism.Design = 1 + next(index for index, name in enumerate(kinds) if word in name)
    doc.recompute()
    assert word in mechanism.LinkageType and unsettled(doc) == []


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([(0, 0, 9, 0), (10, 0, 10, 9)], r"gap of 1 mm at \(9, 0\)"),
        ([(0, 0, 9, 0), (9, 0, 9, 9), (9, 0, 20, 3)], r"branches at \(9, 0\)"),
        ([(0, 0, 9, 0), (4, 0, 4, 9)], r"branches at \(4, 0\)"),
    ],
)
def test_a_broken_wire_is_named(doc, lines, words):
    sketch = doc.addObject("Sketcher::SketchObject", "Path")
    for x0, y0, x1, y1 in lines:
        sketch.addGeometry(Part.LineSegment(App.Vector(x0, y0), App.Vector(x1, y1)))
    with pytest.raises(DesignError, match=words):
        make.path_linkage(sketch)
    assert doc.Objects == [sketch]


def test_many_poses_get_the_closest_design_and_its_miss(doc):
    poses = crank_rocker(2, 8).poses + np.random.default_rng(0).normal(0, (0.3, 0.3, 0.003), (8, 3))
    mechanism = make.guided_linkage(drawing.frames(doc, poses))
    misses = np.linalg.norm(visited(mechanism)[:, :2, 3] - poses[:, :2], axis=1)
    assert misses.max() == pytest.approx(mechanism.Error.Value)
    assert 0 < misses.max() < 1 and 0 < mechanism.AngleError.Value < 1
    assert "misses its targets" in mechanism.Notes[0]


def test_the_real_output_link_takes_logarithms(doc):
    mechanism = examples.build("logarithm", doc=doc)
    inputs = np.linspace(0, 60, 31)
    errors = output_angles(mechanism, inputs) - 90 * np.log2(1 + inputs / 60)
    assert np.abs(errors).max() == pytest.approx(mechanism.AngleError.Value, rel=0.1)
    assert mechanism.AngleError.Value < 0.2


def test_three_pairs_of_a_table_are_exact(doc):
    mechanism = make.function_linkage("output;input\n10;20\n32,5;50\n70;90\n", GroundLength=80)
    assert output_angles(mechanism, [0, 30, 70]) == pytest.approx([0, 22.5, 60], abs=1e-7)
    assert mechanism.Notes == []


def test_a_formula_follows_the_cell_that_it_uses(doc):
    sheet = doc.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "40")
    doc.recompute()
    mechanism = make.function_linkage("Sizes.A1 * sin(x)")
    sheet.set("A1", "50")
    doc.recompute()
    assert output_angles(mechanism, [0, 30])[1] == pytest.approx(
        25, abs=mechanism.AngleError.Value + 1e-9
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("len(open('written', 'w').name) + x", "cannot be worked out"),
        ("log(x)", "no value at x = 0"),
        ("x * 1 mm", "no angle|cannot be worked out"),
        ([(0, 0), (10, 5), (10, 8), (30, 20)], "different outputs|two outputs"),
    ],
)
def test_a_bad_function_is_named(doc, tmp_path, monkeypatch, table, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(DesignError, match=words):
        make.function_linkage(table)
    assert doc.Objects == [] and list(tmp_path.iterdir()) == []
