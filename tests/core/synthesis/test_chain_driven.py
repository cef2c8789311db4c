"""Timed points for a six-bar with two coupled cranks."""

import numpy as np
import pytest

from mechsyn import DesignError, synthesis
from support.synthesis import PLANTER, assert_sound, chain_six_bar


def assert_timed(design, cut, targets):
    assert_sound(design, targets)
    assert design.driver_angles == pytest.approx(cut.angles)
    assert np.ptp(design.travel) >= 2 * np.pi - 1e-9
    assert design.linkage.joints["Q"] == pytest.approx(cut.joints["Q"])


def test_tasks_of_100_six_bars_come_back_exact():
    for seed in range(100):
        cut = chain_six_bar(seed, 5)
        design = synthesis.chain_driven(cut.points, cut.angles, cut.joints["Q"])[0]
        assert_timed(design, cut, cut.points)


@pytest.mark.parametrize("ratio", [1, 2, -1, 0.5])
@pytest.mark.parametrize("count", [3, 4, 5])
def test_any_ratio_with_or_without_coupler_angles(count, ratio):
    cut = chain_six_bar(7, count, ratio=ratio)
    task = cut.points, cut.angles, cut.joints["Q"]
    assert_timed(synthesis.chain_driven(*task, ratio=ratio)[0], cut, cut.points)
    posed = synthesis.chain_driven(*task, ratio=ratio, coupler_angles=cut.poses[:, 2])
    assert_timed(posed[0], cut, cut.poses)


def test_the_rice_planter_gets_the_closest_design_that_turns_fully():
    design = synthesis.chain_driven(*PLANTER)[0]
    assert_sound(design, PLANTER[0], exact=False)
    assert np.ptp(design.travel) == pytest.approx(2 * np.pi)
    assert 0 < design.error <= 0.05


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"crank_angles": [0, 1, 0.5, 2, 3]}, "out of order at point 3"),
        ({"crank_angles": [0, 1, 2]}, "3 crank_angles for 5 points"),
        ({"crank_angles": [0, 2, 4, 6, 8]}, "within one turn"),
        ({"points": PLANTER[0][:2]}, "three to five"),
        ({"ratio": 0}, "ratio"),
    ],
)
def test_bad_input_is_named(change, words):
    task = dict(zip(("points", "crank_angles", "pivot"), PLANTER))
    with pytest.raises(DesignError, match=words):
        synthesis.chain_driven(**task | change)
