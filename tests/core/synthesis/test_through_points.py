"""Two to five points, with or without their fixed pivots."""

import re

import numpy as np
import pytest

from mechsyn import DesignError, NoDesignError, synthesis
from support.lee_shim_lee import PIVOTS, POINTS
from support.synthesis import assert_sound, crank_rocker, distance


def test_five_points_and_two_pivots_of_200_crank_rockers_give_them_back():
    for seed in range(200):
        cut = crank_rocker(seed, 5)
        designs = synthesis.through_points(cut.points, cut.pivots)
        assert_sound(designs[0], cut.points)
        assert min(distance(design, cut.joints) for design in designs) < 1e-4


@pytest.mark.parametrize(("count", "pivots"), [(2, 2), (3, 2), (4, 2), (5, 1), (3, 0), (5, 0)])
def test_freedom_is_used_for_a_good_linkage(count, pivots):
    angles = []
    for seed in range(10):
        cut = crank_rocker(seed, count)
        design = synthesis.through_points(cut.points, cut.pivots[:pivots], drive="crank")[0]
        assert_sound(design, cut.points)
        for name in ("A0", "B0")[:pivots]:
            assert distance(design, {name: cut.joints[name]}) < 1e-9
        angles.append(design.min_transmission_angle)
    assert np.degrees(np.median(angles)) > 35


def test_the_papers_points_need_the_tolerance_that_the_refusal_names():
    with pytest.raises(NoDesignError) as refusal:
        synthesis.through_points(POINTS, PIVOTS)
    assert refusal.value.rejected["complex"] == 30
    tolerance = float(re.search(r"tolerance of (\d[\d.]*\d)", str(refusal.value))[1])
    assert (
        synthesis.through_points(POINTS, PIVOTS, position_tolerance=tolerance)[0].shift <= tolerance
    )


def test_complex_roots_become_designs_in_order_of_their_miss():
    designs = synthesis.through_points(POINTS, PIVOTS, position_tolerance=0.05)
    assert any(design.realified for design in designs)
    for design in designs:
        assert_sound(design, POINTS, exact=False)
        assert np.abs(design.targets - POINTS).max() <= 0.05
    errors = [design.error for design in designs]
    assert errors == sorted(errors)


@pytest.mark.parametrize(
    "points",
    [[(x, 50) for x in range(0, 100, 20)], [(-40, 0), (-20, 15), (0, 20), (20, 15), (40, 0)]],
    ids=["collinear", "symmetric"],
)
def test_special_points_are_ordinary(points):
    assert_sound(synthesis.through_points(points)[0], points)


@pytest.mark.parametrize(
    ("points", "pivots", "words"),
    [
        (POINTS[[0, 1, 1]], None, "Points 2 and 3 are identical"),
        ([(x, x * x) for x in range(6)], None, "too many"),
        (POINTS, [(0, 0), (0, 0)], "pivots are identical"),
        (POINTS, [(0, 0), (1, 0), (2, 0)], "two fixed pivots"),
    ],
)
def test_bad_input_is_named(points, pivots, words):
    with pytest.raises(DesignError, match=words):
        synthesis.through_points(points, pivots)
