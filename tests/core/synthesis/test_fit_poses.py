import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import NoDesignError
from mechsyn.synthesis import guide
from support.synthesis import assert_sound, crank_rocker, distance

CUT = crank_rocker(4, 8)
ROUGH = CUT.poses + np.random.default_rng(0).normal(0, [0.3, 0.3, 0.005], (8, 3))


@settings(max_examples=4)
@given(st.integers(0, 10**6), st.sampled_from([6, 7, 12, 100]))
def test_poses_cut_from_a_four_bar_are_met(seed, count):
    cut = crank_rocker(seed, count)
    assert_sound(guide(cut.poses)[0], cut.poses)


def test_the_closest_designs_report_their_miss_in_position_and_angle():
    designs = guide(ROUGH)
    for design in designs:
        assert_sound(design, ROUGH, exact=False)
        rotations = design.linkage.simulate(design.driver_angles).rotation("coupler")
        misses = np.angle(np.exp(1j * (design.targets[0, 2] + rotations - ROUGH[:, 2])))
        assert design.angle_error == pytest.approx(np.abs(misses).max())
    assert [d.rms_error for d in designs] == sorted(d.rms_error for d in designs)
    # The linkage that the poses were cut from misses by the noise, and a fit must beat it.
    noise = ROUGH - CUT.poses
    assert designs[0].rms_error < np.sqrt((noise[:, :2] ** 2).sum(axis=1).mean())
    assert designs[0].angle_error < 2 * np.abs(noise[:, 2]).max()


@pytest.mark.parametrize("drive", ["crank", "reciprocating"])
def test_drives_that_turn_fully(drive):
    best = guide(ROUGH, drive=drive)[0]
    assert best.linkage.turns_fully
    assert (best.kind == "Watt-II six-bar") == (drive == "reciprocating")
    assert_sound(best, ROUGH, exact=False)


def test_a_fixed_pivot_stays_and_an_edit_moves_the_rest_a_little():
    pivot = CUT.joints["A0"]
    best = guide(ROUGH, input_center=pivot)[0]
    assert distance(best, {"A0": pivot}) < 1e-9
    edited = guide(ROUGH + np.array([0.05, 0, 0.001]), input_center=pivot, near=best.linkage)[0]
    assert distance(edited, best.linkage.joints) < 0.05 * best.size


def test_a_tolerance_bounds_the_miss():
    best = guide(ROUGH, position_tolerance=0.7, angle_tolerance=0.012)[0]
    assert best.shift <= 0.7 and best.angle_error <= 0.012
    with pytest.raises(NoDesignError, match="With no tolerance"):
        guide(np.repeat(ROUGH, 6, axis=0) + np.arange(48)[:, None] / 1e3, position_tolerance=1e-3)
