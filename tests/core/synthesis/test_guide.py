"""Two to five poses."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import Canceled, DesignError, NoDesignError, synthesis
from support.synthesis import BORM, assert_sound, crank_rocker, distance

TURN = 2 * np.pi
# Borm, Table 2: the circle and center points of the input crank, then of the driven one.
CIRCLES = np.array([(-201.18, 12.18), (-137.33, 248.95)])
CENTERS = np.array([(10.23, -148.96), (147.7, 336.99)])


def carried(poses, point):
    """Where a point of the first pose is at each pose, as complex numbers."""
    origins = poses[:, :2] @ [1, 1j]
    return origins + (complex(*point) - origins[0]) * np.exp(1j * (poses[:, 2] - poses[0, 2]))


def test_borms_cranks():
    centers = synthesis.center_points(BORM, CIRCLES)
    np.testing.assert_allclose(centers, CENTERS, atol=0.02)  # The paper prints two decimals.
    np.testing.assert_allclose(synthesis.circle_points(BORM, centers), CIRCLES, atol=1e-9)


def test_borms_four_bar_and_six_bar():
    pivots = {"input_circle": CIRCLES[0], "driven_circle": CIRCLES[1]}
    (design,) = synthesis.guide(BORM, **pivots)
    assert np.degrees(design.driver_angles) == pytest.approx([0, -94.6, -138.92], abs=0.02)
    assert np.degrees(design.min_transmission_angle) == pytest.approx(51.09, abs=0.02)
    limit = np.radians(20)
    six_bar = synthesis.guide(BORM, drive="reciprocating", min_transmission_angle=limit, **pivots)
    assert_sound(six_bar[0], BORM, limit=limit)
    with pytest.raises(NoDesignError):
        synthesis.guide(BORM, drive="reciprocating", **pivots)


@given(st.integers(0, 10_000), st.tuples(st.floats(-300, 300), st.floats(-300, 300)))
def test_a_crank_keeps_its_length_and_its_region_is_where_it_turns_one_way(seed, point):
    poses = crank_rocker(seed, 3).poses
    center = synthesis.center_points(poses, point)
    arms = carried(poses, point) - complex(*center)
    assert np.abs(arms) == pytest.approx(abs(arms[0]), rel=1e-8)
    signs = np.sign(np.angle(arms[[1, 2, 2]] / arms[[0, 1, 0]]))
    assert synthesis.crank_region(poses, point) == (len(set(signs)) == 1)
    assert synthesis.crank_region(poses, center, plane="center") == (len(set(signs)) == 1)


@pytest.mark.parametrize("count", [3, 4, 5])
def test_poses_of_200_crank_rockers_are_all_solved(count):
    for seed in range(200):
        cut = crank_rocker(seed, count)
        designs = synthesis.guide(cut.poses)
        assert_sound(designs[0], cut.poses)
        assert_sound(designs[-1], cut.poses)
        if count == 5:
            assert min(distance(design, cut.joints) for design in designs) < 1e-4


@settings(max_examples=20)
@given(st.integers(0, 10_000), st.integers(2, 5))
def test_a_crank_turns_fully(seed, count):
    poses = crank_rocker(seed, count).poses
    for design in synthesis.guide(poses, drive="crank")[:3]:
        assert np.ptp(design.travel) == pytest.approx(TURN)
        assert_sound(design, poses)


@pytest.mark.parametrize("time_ratio", [1, 1.25, 0.8])
@pytest.mark.parametrize("count", [2, 3])
def test_a_six_bar_stops_at_both_ends_on_time(count, time_ratio):
    poses = BORM[:count]
    for design in synthesis.guide(poses, drive="reciprocating", time_ratio=time_ratio)[:4]:
        assert_sound(design, poses)
        assert np.ptp(design.travel) == pytest.approx(TURN)
        assert (
            np.abs(design.linkage.simulate(design.driver_angles[[0, -1]]).velocity("P")).max()
            < 1e-6
        )
        out = abs(design.driver_angles[-1])
        assert out / (TURN - out) == pytest.approx(time_ratio)


def test_the_first_ten_are_sound_sensible_and_unlike():
    designs = synthesis.guide(BORM)[:10]
    assert len(designs) == 10
    for design in designs:
        assert_sound(design, BORM)
    for one, other in combinations(designs, 2):
        assert distance(one, other.linkage.joints) > 0.1 * min(one.size, other.size)
    assert np.degrees(designs[0].min_transmission_angle) > 45
    assert designs[0].size < 2 * 364


@pytest.mark.parametrize(("scale", "offset"), [(0.5 / 350, 0), (50_000 / 350, 0), (1, 1e6)])
def test_size_and_place_change_nothing(scale, offset):
    poses = BORM * (scale, scale, 1) + (offset, -offset, 4 * np.pi)
    design, plain = synthesis.guide(poses)[0], synthesis.guide(BORM)[0]
    assert_sound(design, poses)
    assert design.size == pytest.approx(scale * plain.size)


@pytest.mark.parametrize(
    ("keyword", "joint"),
    {
        "input_center": "A0",
        "input_circle": "A",
        "driven_center": "B0",
        "driven_circle": "B",
    }.items(),
)
def test_any_pivot_can_be_fixed(keyword, joint):
    for seed in range(8):
        cut = crank_rocker(seed, 2 + seed % 3)
        for design in synthesis.guide(cut.poses, **{keyword: cut.joints[joint]})[:2]:
            assert distance(design, {joint: cut.joints[joint]}) < 1e-6
            assert_sound(design, cut.poses)


def test_translation_along_an_arc_gives_a_parallelogram():
    poses = np.array([(100 * np.cos(a), 100 * np.sin(a), 0.3) for a in (0.6, 1.2, 1.9)])
    design = synthesis.guide(poses)[0]
    assert_sound(design, poses)
    assert (
        np.abs(design.linkage.simulate(np.linspace(*design.travel)).rotation("coupler")).max()
        < 1e-9
    )


def test_two_parallel_poses_among_three_are_ordinary():
    poses = [(0, 0, 0), (60, 40, 0), (120, 30, 0.5)]
    assert_sound(synthesis.guide(poses)[0], poses)


@pytest.mark.parametrize("drive", ["any", "crank", "reciprocating"])
def test_a_small_edit_moves_the_design_a_little(drive):
    for before in synthesis.guide(BORM, drive=drive)[:6]:
        poses = BORM + np.array([(0, 0, 0), (0.5, -0.3, 0.001), (0, 0.2, 0)])
        after = synthesis.guide(poses, drive=drive, near=before.linkage)[0]
        assert_sound(after, poses)
        assert distance(after, before.linkage.joints) < 0.03 * before.size


def test_a_tolerance_gives_a_design_and_is_kept():
    poses = np.array([(0, 0, 0), (20, 9, 0.1), (41, 14, 0.28), (60, 12, 0.35), (78, 3, 0.6)])
    with pytest.raises(NoDesignError, match="tolerance") as refusal:
        synthesis.guide(poses)
    assert sum(refusal.value.rejected.values()) > 0
    allowed = np.array([0, 2, 2, 2, 2])
    for design in synthesis.guide(poses, position_tolerance=allowed, angle_tolerance=0.05):
        assert_sound(design, poses, exact=False)
        shifts = np.abs(design.targets - poses)
        assert (shifts[:, :2].max(axis=1) <= allowed + 1e-7).all() and shifts[:, 2].max() <= 0.05


def test_a_search_can_be_canceled():
    def cancel(fraction, best):
        raise Canceled

    with pytest.raises(Canceled):
        synthesis.guide(BORM, progress=cancel)


@pytest.mark.parametrize(
    ("poses", "options", "words"),
    [
        ([(0, 0, 1), (10, 10, 1), (30, 30, 1)], {}, "a slide does the job"),
        ([(5 + np.cos(a), 2 + np.sin(a), a) for a in (0, 1, 2)], {}, r"hinge at \(5, 2\)"),
        (BORM, {"min_transmission_angle": np.radians(89.9)}, "transmission"),
        (BORM, {"max_size": 1}, "size"),
    ],
)
def test_no_design_is_explained(poses, options, words):
    with pytest.raises(NoDesignError, match=words):
        synthesis.guide(poses, **options)


@pytest.mark.parametrize(
    ("poses", "options", "words"),
    [
        (BORM[:1], {}, "at least two"),
        ([(0, 0, 0), (1, 1, 1), (0, 0, TURN)], {}, "Poses 1 and 3 are identical"),
        ([(0, 0, 0), (1, np.nan, 1)], {}, r"poses\[1\] is NaN"),
        (BORM[:, :2], {}, "shape"),
        (np.zeros((5000, 3)), {}, "too many"),
        (BORM, {"drive": "cranck"}, "Did you mean 'crank'"),
        (BORM, {"position_tolerance": -1}, "negative"),
        (BORM, {"min_transmission_angle": 30}, "radians"),
    ],
)
def test_bad_input_is_named(poses, options, words):
    with pytest.raises(DesignError, match=words):
        synthesis.guide(poses, **options)
