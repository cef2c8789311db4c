"""All the roots of general targets."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import DesignError, spatial, synthesis
from mechsyn.synthesis._roots import timed_dyad_roots
from support import lee_shim_lee as paper
from support import precision
from support.precision import gap_to

PROBLEMS = {
    "burmester": (synthesis.burmester_roots, precision.burmester_stretch, 4),
    "triad": (synthesis.triad_roots, precision.triad_stretch, 4),
    "path": (synthesis.path_roots, precision.path_stretch, 36),
    "dyad": (spatial.dyad_roots, precision.dyad_stretch, 20),
}

# The rice planter of Bae and Chung, Table 1.
PLANTER = np.array([(1.0, 2.8), (-2.8, -3.8), (-8.3, -7.3), (-8.9, -6.7), (-7.2, 3.2)])
CRANK, COUPLER = np.radians([(0, -45, -90, -150, -210), (0, 0.5, 16.5, 27, 27)])


def test_the_papers_36_four_bars():
    roots = synthesis.path_roots(paper.POINTS, paper.PIVOTS)
    assert (len(roots), roots.is_real.sum(), roots.complete, roots.note) == (36, 6, True, "")
    assert gap_to(roots.values[roots.is_real], paper.PATH_REAL) < 1e-6
    assert gap_to(roots.values, [*paper.PATH_PAIRS, *np.conj(paper.PATH_PAIRS)]) < 1e-6


def test_the_papers_20_dyads():
    roots = spatial.dyad_roots(paper.POSES)
    assert (len(roots), roots.is_real.sum(), roots.complete) == (20, 4, True)
    assert gap_to(roots.values[roots.is_real], paper.DYAD_REAL) < 1e-3
    assert gap_to(roots.values, [*paper.DYAD_PAIRS, *np.conj(paper.DYAD_PAIRS)]) < 1e-3


def test_the_planters_triads():
    roots = synthesis.triad_roots(PLANTER, CRANK, (-3.7, 12.9), COUPLER)
    by_newton = [
        (3.252667, 14.727306, 6.558185, 10.327608),
        (6.903535, 12.33781, -58.02856, -18.92535),
    ]
    assert roots.is_real.tolist() == [True, True, False, False]
    assert gap_to(roots.values, by_newton) < 1e-5


def test_the_planters_timed_dyads():
    roots = timed_dyad_roots(PLANTER, CRANK)
    by_newton = [
        (-9.910368, 6.009625, -5.179298, 8.883019),
        (-4.611667, -0.272471, 2.555748, -0.402851),
    ]
    assert roots.complete
    assert gap_to(roots.values, by_newton) < 1e-5


@pytest.mark.parametrize("kind", PROBLEMS)
def test_every_root_of_a_thousand_random_problems(kind):
    solve, stretch, count = PROBLEMS[kind]
    random = np.random.default_rng(1)
    for _ in range(1000):
        task = precision.random_task(kind, random)
        roots = solve(*task)
        assert roots.complete
        assert len(np.unique(roots.values, axis=0)) == count
        assert roots.residual.max() < 1e-12
        assert stretch(roots.values, *task) < 1e-7


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(-6, 6), st.floats(-np.pi, np.pi), st.floats(-1e3, 1e3))
def test_roots_follow_a_similarity(exponent, angle, offset):
    def mapped(points):
        moved = precision.turned(points.reshape(-1, 2), np.array([angle]))[0] + offset
        return 10**exponent * moved.reshape(points.shape)

    plain = synthesis.path_roots(paper.POINTS, paper.PIVOTS)
    roots = synthesis.path_roots(mapped(paper.POINTS), mapped(paper.PIVOTS))
    assert roots.is_real.sum() == 6
    assert gap_to(roots.values, mapped(plain.values)) < 1e-5 * 10**exponent


def test_pivots_that_nearly_meet_lose_no_root():
    pivots = np.array([(0.0, 0.0), (0.01, 0.0)])
    roots = synthesis.path_roots(paper.POINTS, pivots)
    assert roots.complete
    assert precision.path_stretch(roots.values, paper.POINTS, pivots) < 1e-12


def test_roots_are_a_read_only_sequence_with_conjugates_side_by_side():
    roots = synthesis.path_roots(paper.POINTS, paper.PIVOTS)
    assert np.array_equal(list(roots), roots.values)
    assert np.array_equal(roots[6::2], roots[7::2].conj())
    assert not roots[:6].imag.any()
    with pytest.raises(ValueError, match="read-only"):
        roots.values[0, 0] = 0


@pytest.mark.parametrize(
    ("points", "pivots", "message"),
    [
        (paper.POINTS[[0, 1, 2, 1, 4]], paper.PIVOTS, "Points 2 and 4 are the same"),
        (paper.POINTS, [(1, 1), (1, 1)], "Pivots 1 and 2 are the same"),
        ([*paper.POINTS, (2, 2)], paper.PIVOTS, "6 points are too many"),
        (paper.POINTS[:4], paper.PIVOTS, "4 points are too few"),
        ([*paper.POINTS[:4], (np.nan, 0)], paper.PIVOTS, r"points\[4\] is NaN"),
        (paper.POINTS, [(0, 0)], "pivots must have the shape"),
    ],
)
def test_bad_points_are_named(points, pivots, message):
    with pytest.raises(DesignError, match=message):
        synthesis.path_roots(points, pivots)


def test_a_pose_a_full_turn_on_is_a_repeat():
    poses = [(0, 0, 0.3), (1, 0, 0), (2, 1, 1), (0, 0, 0.3 + 2 * np.pi), (0, 0, 1)]
    with pytest.raises(DesignError, match="Poses 1 and 4 are the same"):
        synthesis.burmester_roots(poses)


def test_a_triad_needs_an_angle_for_each_point():
    with pytest.raises(DesignError, match="crank_angles must have the shape"):
        synthesis.triad_roots(PLANTER, CRANK[:4], (0, 0), COUPLER)


@pytest.mark.parametrize("solve", [spatial.dyad_roots, spatial.guide])
@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (np.diag([1.01, 1.01, 1.01, 1]), "scales or shears"),
        (np.diag([0, 0, 0, 1]), "scales or shears"),
        (np.diag([1, 1, -1, 1]), "mirrors"),
        (np.diag([1, 1, 1, 2]), "last row"),
    ],
)
def test_a_matrix_that_is_no_rigid_motion_is_named(solve, damage, fault):
    poses = paper.POSES.copy()
    poses[2] = poses[2] @ damage
    with pytest.raises(DesignError, match=f"Pose 3 .* no rigid motion: .*{fault}"):
        solve(poses)


def test_matrices_typed_to_six_decimals_are_rigid_enough():
    assert spatial.dyad_roots(paper.POSES.round(6)).complete
