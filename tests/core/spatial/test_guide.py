"""5-SS platforms, checked by the lengths of their rods along the simulated motion."""

import re

import numpy as np
import pytest
from scipy.optimize import lsq_linear
from scipy.spatial.transform import Rotation

from mechsyn import Canceled, DesignError, NoDesignError, spatial
from mechsyn.spatial._clearance import segment_distance
from mechsyn.spatial._guide import restore
from support import lee_shim_lee as paper
from support.precision import poses_from, poses_of_random_platform, rods_at

TOLERANCES = {"position_tolerance": 0.11, "angle_tolerance": np.radians(0.11)}


@pytest.fixture(scope="module")
def platforms():
    return spatial.guide(paper.POSES, **TOLERANCES)


def turns_between(first, second):
    return Rotation.from_matrix(second[:, :3, :3] @ first[:, :3, :3].swapaxes(1, 2)).as_rotvec()


def assert_moves(platform, low, high):
    """The rods keep their lengths, and the pose advances by arc length with no jump."""
    inputs = np.linspace(low, high, 1500)
    poses = platform.simulate(inputs)
    lengths = np.linalg.norm(rods_at(platform.dyads, platform.targets[0], poses), axis=2)
    assert np.abs(lengths - platform.lengths).max() < 1e-9 * platform.size
    turns = platform.span * turns_between(poses[:-1], poses[1:])
    steps = np.linalg.norm(np.hstack([np.diff(poses[:, :3, 3], axis=0), turns]), axis=1)
    assert steps == pytest.approx(np.diff(inputs), rel=0.02)


def assert_exact(platform, poses):
    assert platform.exact
    assert (np.diff(platform.inputs) > 0).all()
    assert platform.simulate(platform.inputs) == pytest.approx(poses, abs=1e-8 * platform.span)
    assert_moves(platform, 0, platform.inputs[-1])


def test_the_papers_poses_give_platforms_within_the_tolerance(platforms):
    for platform in platforms:
        reached = platform.simulate(platform.inputs)
        moves = reached[:, :3, 3] - paper.POSES[:, :3, 3]
        assert np.abs(moves).max() <= 0.11
        assert np.abs(turns_between(paper.POSES, reached)).max() <= np.radians(0.11)
        assert platform.error == pytest.approx(np.linalg.norm(moves, axis=1).max())
        assert (np.diff(platform.inputs) > 0).all()
        assert_moves(platform, 0, platform.inputs[-1])


def test_the_best_of_them_is_refined_compact_and_steady(platforms):
    best = platforms[0]
    assert best.error < 0.05
    assert best.size < 7 * best.span
    assert best.steadiness > 0.1
    assert best.collisions == ()


def test_the_motion_carries_on_round_the_circuit(platforms):
    platform = platforms[0]
    assert_moves(platform, -0.2 * platform.period, 1.2 * platform.period)
    assert platform.simulate([platform.period]) == pytest.approx(platform.targets[:1], abs=1e-6)


def test_with_no_tolerance_the_error_names_one_that_works():
    with pytest.raises(NoDesignError, match="five real dyads, and they have 4") as raised:
        spatial.guide(paper.POSES)
    assert raised.value.rejected == {"fewer than five real dyads": 1}
    length, degrees = map(float, re.findall(r"tolerance of ([\d.]+)", str(raised.value)))
    found = spatial.guide(
        paper.POSES, position_tolerance=length, angle_tolerance=np.radians(degrees)
    )
    assert found[0].shift <= length


@pytest.mark.parametrize("count", range(2, 8))
def test_poses_cut_from_a_platform_are_met_exactly(count):
    poses, _ = poses_of_random_platform(np.random.default_rng(count), count)
    poses = poses_from([(1e3, -2e3, 5e2)], Rotation.from_rotvec([(1, 2, 0.5)])) @ poses
    assert_exact(spatial.guide(poses)[0], poses)


@pytest.mark.parametrize(
    ("origins", "turns"),
    [
        ([(0, 0, 0), (0, 0, 1)], [(0, 0, 0)] * 2),
        ([(0, 0, 0), (1, 0, 0.3), (1.5, 0, 1)], [(0, 0, 0)] * 3),
        ([(0, 0, 0)] * 3, [(0, 0, 0), (0.4, 0, 0), (0.5, 0.4, 0)]),
        ([(0, 0, 0), (1, 0.2, 0), (2, 1, 0), (2.5, 2, 0)], np.outer([0, 0.2, 0.6, 0.7], (0, 0, 1))),
    ],
    ids=["a lift", "parallel", "about a point", "planar"],
)
def test_special_poses(origins, turns):
    poses = poses_from(origins, Rotation.from_rotvec(turns))
    assert_exact(spatial.guide(poses)[0], poses)


def test_poses_out_of_order_are_refused():
    poses, dyads = poses_of_random_platform(np.random.default_rng(7), 7)
    swapped = poses[[0, 1, 2, 4, 3, 5, 6]]
    assert restore(dyads, poses, poses, 1.0) is not None
    assert restore(dyads, swapped, swapped, 1.0) is None


def test_a_small_edit_moves_the_platform_a_little(platforms):
    poses = paper.POSES.copy()
    poses[3, 0, 3] += 0.02
    (moved,) = spatial.guide(poses, near=platforms[1], **TOLERANCES)
    assert np.abs(moved.dyads - platforms[1].dyads).max() < 0.01 * moved.size
    assert moved.shift <= 0.11


def test_rods_collide_when_thicker_than_their_clearance(platforms):
    platform = platforms[0]
    poses = platform.simulate(np.linspace(0, platform.inputs[-1], 100))
    along = np.linspace(0, 1, 80)[:, np.newaxis, np.newaxis, np.newaxis]
    points = platform.dyads[:, :3] + along * rods_at(platform.dyads, platform.targets[0], poses)
    gaps = {
        (a, b): np.linalg.norm(points[:, np.newaxis, :, a] - points[:, :, b], axis=3).min()
        for a in range(5)
        for b in range(a + 1, 5)
    }
    pair = min(gaps, key=gaps.get)
    assert platform.with_rod_diameter(0.9 * gaps[pair]).collisions == ()
    assert pair in platform.with_rod_diameter(1.01 * gaps[pair]).collisions


def test_segment_distance_against_a_minimizer():
    segments = np.random.default_rng(0).normal(size=(20, 2, 2, 3))
    segments[0, 1] = segments[0, 0] + 0.5  # parallel
    segments[1, 0, 1], segments[2, 1, 1] = segments[1, 0, 0], segments[2, 1, 0]  # points
    for (a, b), (c, d) in segments:
        least = lsq_linear(np.column_stack([b - a, c - d]), c - a, bounds=(0, 1), method="bvls")
        distance = segment_distance(np.array([a, b]), np.array([c, d]))
        assert distance == pytest.approx(np.linalg.norm(least.fun))


def test_a_search_can_be_canceled():
    def cancel(fraction, best):
        if fraction > 0.1:
            raise Canceled

    with pytest.raises(Canceled):
        spatial.guide(paper.POSES, progress=cancel, **TOLERANCES)


@pytest.mark.parametrize(
    ("poses", "keywords", "message"),
    [
        (paper.POSES[:1], {}, "One pose"),
        (paper.POSES[[0, 1, 0]], {}, "Poses 1 and 3 are the same"),
        ([*paper.POSES, np.linalg.inv(paper.POSES[1])], {}, "8 poses are too many"),
        (paper.POSES[:, :3], {}, "poses must have the shape"),
        (paper.POSES, {"angle_tolerance": -1}, "angle_tolerance must not be negative"),
        (paper.POSES, {"rod_diameter": 0}, "rod_diameter must be greater than zero"),
        (paper.POSES, {"near": "best"}, "near must be a Platform"),
    ],
)
def test_bad_input_is_named(poses, keywords, message):
    with pytest.raises(DesignError, match=message):
        spatial.guide(poses, **keywords)
