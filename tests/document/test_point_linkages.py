"""Linkages through sketched points: the four-bar, and the chain-driven six-bar."""

import FreeCAD as App
import numpy as np
import pytest

from mechsyn import DesignError, NoDesignError
from mechsyn_wb import drawing, examples, make
from support.linkages import four_bar
from support.mechanisms import visited

POINTS = 50 * four_bar().simulate(np.linspace(0, 4, 5)).position("P")
PIVOTS = 50 * np.array([four_bar().joints[name] for name in ("A0", "B0")])
TIMED = [(10, 28), (-28, -38), (-72, 32)]


def traced(mechanism):
    return visited(mechanism)[:, :2, 3]


def test_five_points_and_two_circles(doc):
    mechanism = make.path_linkage(drawing.points(doc, POINTS, pivots=PIVOTS))
    linkage = mechanism.Proxy.model(mechanism).linkage
    np.testing.assert_allclose([linkage.joints["A0"], linkage.joints["B0"]], PIVOTS, atol=1e-9)
    np.testing.assert_allclose(traced(mechanism), POINTS, atol=1e-6)


def test_three_points_from_rows_and_no_pivots(doc):
    mechanism = make.path_linkage(POINTS[:3], Drive="Crank")
    np.testing.assert_allclose(traced(mechanism), POINTS[:3], atol=1e-6)


def test_the_papers_points_need_a_tolerance_and_keep_within_it(doc):
    mechanism = examples.build("five_points", doc=doc)
    drawn = np.array([(point.X, point.Y) for point in doc.Points.Geometry[:5]])
    misses = traced(mechanism) - drawn
    assert 0 < np.abs(misses).max() <= mechanism.PositionTolerance.Value
    assert np.hypot(*misses.T).max() == pytest.approx(mechanism.Error.Value)
    assert "misses" in mechanism.Notes[0]
    mechanism.ExactTargets = [3]
    doc.recompute()
    np.testing.assert_allclose(traced(mechanism)[2], drawn[2], atol=1e-6)
    with pytest.raises(NoDesignError, match="tolerance"):
        make.path_linkage(doc.Points)


def test_a_chain_linkage_passes_its_points_on_time(doc):
    sketch = drawing.points(doc, TIMED, pivots=[(-37, 129)])
    mechanism = make.chain_linkage(sketch, CrankAngles=np.array([10, -35, -200]))
    assert mechanism.TargetAngles == pytest.approx([0, -45, -210])
    np.testing.assert_allclose(traced(mechanism), TIMED, atol=1e-6)
    assert sum("sprocket" in part.Label.lower() for part in mechanism.Parts) == 2


def test_a_table_gives_the_timing_and_the_coupler_angles(doc):
    table = "x,y,Crank angle,Coupler angle\n10,28,0,0\n-28,-38,-45,0.5\n-72,32,-210,27"
    mechanism = make.chain_linkage(table, Pivots=[App.Vector(-37, 129, 0)])
    frames = visited(mechanism)
    turned = np.degrees(np.arctan2(frames[:, 1, 0], frames[:, 0, 0]))
    assert np.abs(turned - (0, 0.5, 27)).max() == pytest.approx(
        mechanism.AngleError.Value, abs=1e-6
    )
    assert np.hypot(*(frames[:, :2, 3] - TIMED).T).max() == pytest.approx(
        mechanism.Error.Value, abs=1e-6
    )


def test_the_rice_planter_misses_by_what_it_says(doc):
    mechanism = examples.build("rice_planter", doc=doc)
    drawn = np.array([(point.X, point.Y) for point in doc.Points.Geometry[:5]])
    miss = np.hypot(*(traced(mechanism) - drawn).T).max()
    assert miss == pytest.approx(mechanism.Error.Value)
    assert miss <= 0.05 * 10


@pytest.mark.parametrize(
    ("pivots", "angles", "message"),
    [
        ([], [], "Draw one circle"),
        ([(-37, 129)], [0, 90], "2 crank.angles for 3 points"),
        ([(-37, 129)], [0, 90, 45], "order"),
    ],
)
def test_bad_timing_or_pivots(doc, pivots, angles, message):
    with pytest.raises(DesignError, match=message):
        make.chain_linkage(drawing.points(doc, TIMED, pivots=pivots), CrankAngles=angles)
    assert len(doc.Objects) == 1
