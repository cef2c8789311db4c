"""Stiffness against beam elements, potential energy, and the paper's findings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError
from mechsyn.parallel import Beam, FiveBar
from support.beam_elements import joint_angles, tip_stiffness
from support.five_bars import BEAM, ROBOT, grid, lengths_of, random_case

FOUR = {"redundant": True}
PRELOADED = {"redundant": True, "torques": [40, -40, -25, 25]}
PUBLISHED = {"redundant": True, "model": "published"}

# (xx, xy, yy) in N/m for the robot of Jin, Kim and Seo, from finite elements and from energy.
REFERENCE = [
    ((0.15, 0.4), {}, "actuator", (46998.3, -7137.56, 43013.7)),
    ((0.15, 0.4), FOUR, "actuator", (67214.7, 16394.8, 114771.0)),
    ((0.15, 0.4), {}, "structural", (54150.15, -8214.789, 49549.55)),
    ((0.15, 0.4), FOUR, "structural", (78658.75, 4811.477, 106269.8)),
    ((0.15, 0.4), {}, "total", (25160.69, -3819.192, 23025.45)),
    ((0.15, 0.4), FOUR, "total", (35182.12, 4028.508, 51197.55)),
    ((0.15, 0.4), PRELOADED, "actuator", (68257.1, 16581.1, 115062.0)),
    ((0.15, 0.4), PUBLISHED, "structural", (1949.699, 183.5124, 2563.801)),
    ((-0.25, 0.35), {}, "actuator", (43854.7, 5791.45, 61260.6)),
    ((-0.25, 0.35), FOUR, "actuator", (82620.1, -33910.4, 125418.0)),
    ((-0.25, 0.35), {}, "structural", (50525.37, 6657.501, 70533.19)),
    ((-0.25, 0.35), FOUR, "structural", (85692.33, -17661.4, 127349.8)),
    ((-0.25, 0.35), {}, "total", (23477.13, 3097.178, 32785.36)),
    ((-0.25, 0.35), FOUR, "total", (39766.14, -10774.63, 59509.42)),
    ((-0.25, 0.35), PRELOADED, "actuator", (84077.9, -33945.8, 125362.0)),
    ((-0.25, 0.35), PUBLISHED, "structural", (2023.259, -491.8098, 2701.717)),
]

seeds = st.integers(0, 2**32 - 1)


def assert_close(actual, expected, tolerance):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


@pytest.mark.parametrize(("point", "options", "matrix", "expected"), REFERENCE)
def test_the_papers_robot(point, options, matrix, expected):
    xx, xy, yy = expected
    k = ROBOT.stiffness([point], beam=BEAM, joint_stiffness=2000.0, **options)
    assert_close(getattr(k, matrix), [[[xx, xy], [xy, yy]]], 1e-5)
    assert k.stable.tolist() == [True]


@given(seeds, st.sampled_from([2, 4]))
def test_random_robots_agree_with_beam_elements(seed, actuators):
    robot, point, beam, rng = random_case(seed)
    springs = 10 ** rng.uniform(2, 5, actuators)
    k = robot.stiffness(point, beam, springs, redundant=actuators == 4)
    lengths = lengths_of(robot)
    assert_close(k.total, tip_stiffness(lengths, point, beam, springs), 1e-5)
    assert_close(k.structural, tip_stiffness(lengths, point, beam, [np.inf] * actuators), 1e-5)


@given(seeds, st.sampled_from([2, 4]))
def test_actuator_stiffness_is_the_curvature_of_the_potential_energy(seed, actuators):
    robot, point, beam, rng = random_case(seed)
    springs, torques = rng.uniform(50, 500, actuators), rng.uniform(-300, 300, actuators)
    rest = joint_angles(lengths_of(robot), point)

    def energy(shift):
        turn = (joint_angles(lengths_of(robot), point + shift) - rest)[:actuators]
        return springs @ turn**2 / 2 - torques @ turn

    h = 1e-5 * np.eye(2)
    curvature = [
        [(energy(a + b) - energy(a - b) - energy(b - a) + energy(-a - b)) / 4e-10 for a in h]
        for b in h
    ]
    k = robot.stiffness(point, beam, springs, redundant=actuators == 4, torques=torques)
    assert_close(k.actuator, curvature, 1e-4)


@given(seeds)
def test_internal_torques_do_no_work_on_any_motion_of_the_tip(seed):
    robot, point, _, rng = random_case(seed)
    elbows = rng.uniform(10, 50, 2)
    torques = robot.internal_torques(point, elbows)
    assert torques[2:].tolist() == elbows.tolist()
    for shift in 1e-6 * np.eye(2):
        ahead, behind = (joint_angles(lengths_of(robot), point + s) for s in (shift, -shift))
        work = torques * (ahead - behind)
        assert abs(work.sum()) < 1e-6 * np.abs(work).sum()


def test_isotropy_maps_agree_with_two_actuators_and_differ_with_four():
    points = grid(ROBOT, 60)

    def differences(**options):
        k = ROBOT.stiffness(points, BEAM, 2000, **options)
        gaps = np.abs(k.isotropy(matrix="actuator") - k.isotropy(matrix="structural"))
        return gaps[ROBOT.clearances(points).min(axis=-1) > np.radians(20)]

    assert differences().max() < 0.005
    assert differences(**FOUR).max() > 0.2
    assert differences(**PUBLISHED).max() > 0.2


def test_locking_the_elbows_stiffens_the_structure_but_not_in_the_published_model():
    points = [(0, 0.45), (0.15, 0.4), (0, 0.6)]
    two, four, published = (ROBOT.stiffness(points, BEAM, 2000, **o) for o in ({}, FOUR, PUBLISHED))
    assert (np.linalg.eigvalsh(four.structural - two.structural) > 0).all()
    assert (np.linalg.eigvalsh(published.structural - two.structural) < 0).all()
    series = np.linalg.inv(np.linalg.inv(published.actuator) + np.linalg.inv(published.structural))
    assert_close(published.total, series, 1e-12)


@given(seeds, st.sampled_from(["total", "actuator", "structural"]))
def test_indices_follow_from_the_matrix(seed, matrix):
    robot, point, beam, _ = random_case(seed)
    k = robot.stiffness(point, beam, 2000, redundant=True)
    values, vectors = np.linalg.eigh(getattr(k, matrix))
    assert k.isotropy(matrix=matrix) == pytest.approx(values[0] / values[1])
    assert k.product(matrix=matrix) == pytest.approx(values.prod())
    assert [k.weakest(matrix=matrix), k.strongest(matrix=matrix)] == pytest.approx(values)
    angle = k.weakest_direction(matrix=matrix)
    assert abs(vectors[:, 0] @ [np.cos(angle), np.sin(angle)]) == pytest.approx(1)
    assert getattr(k, matrix) @ k.deflection((3, -4), matrix=matrix) == pytest.approx([3, -4])


@pytest.mark.parametrize("options", [{}, FOUR, PRELOADED, PUBLISHED])
def test_points_outside_are_nan_and_unstable(options):
    edge = ROBOT.singular_curves().serial[0]
    outside = [(0, 1), (-0.168, 0), (0.168, 0.05), (0, 0), (0, -0.45), (1e200, 0)]
    k = ROBOT.stiffness([*outside, *edge], BEAM, 2000, **options)
    for values in (k.actuator, k.structural, k.total, k.isotropy(), k.deflection((1, 0))):
        assert np.isnan(values[: len(outside)]).all()
    assert not k.stable[: len(outside)].any()


def test_a_map_takes_its_own_internal_torques_gaps_and_all():
    points = grid(ROBOT, 80)
    torques = ROBOT.internal_torques(points, (-25, 25))
    k = ROBOT.stiffness(points, BEAM, 2000, redundant=True, torques=torques)
    assert (np.isfinite(k.weakest()) == ROBOT.contains(points)).all()
    one = ROBOT.stiffness(points[60, 30], BEAM, 2000, redundant=True, torques=torques[60, 30])
    assert_close(k.total[60, 30], one.total, 1e-12)
    torques[60, 30] = np.nan
    with pytest.raises(DesignError, match="NaN"):
        ROBOT.stiffness(points, BEAM, 2000, redundant=True, torques=torques)


def test_large_torques_of_one_sign_make_the_robot_unstable():
    torques = np.outer([1, -1], [4000, -4000, -2500, 2500])
    k = ROBOT.stiffness([(0, 0.45)] * 2, BEAM, 2000, redundant=True, torques=torques)
    assert k.stable.tolist() == [True, False]
    assert k.weakest()[1] < 0
    assert np.isnan(k.deflection((1, 1))[1]).all()


def test_only_four_actuators_hold_the_tip_at_a_parallel_singularity():
    robot = FiveBar(0.3, 0.25, 0.1)
    points = np.concatenate([curve[5:-5] for curve in robot.singular_curves().parallel])
    assert not robot.stiffness(points, BEAM, 2000).stable.any()
    assert robot.stiffness(points, BEAM, 2000, redundant=True).stable.all()
    assert np.isnan(robot.internal_torques(points, (1, 1))).all()


def test_sections():
    assert Beam.bar(10, 30, 1) == Beam(300, 2500, 1)
    outer, inner, tube = Beam.rod(20, 1), Beam.rod(16, 1), Beam.tube(20, 2, 1)
    assert (outer.area, outer.second_moment) == pytest.approx((314.159, 7853.98), rel=1e-5)
    assert tube.area == pytest.approx(outer.area - inner.area)
    assert tube.second_moment == pytest.approx(outer.second_moment - inner.second_moment)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"redundant": True, "torques": [1, 2, 3]}, "4 values, one an actuator, not 3"),
        ({"torques": [1, 2, 3, 4]}, "need redundant=True"),
        ({"redundant": True, "torques": np.ones((3, 4))}, "one for each point"),
        ({"redundant": True, "torques": [1, 2, 3, np.nan]}, "NaN"),
        ({"joint_stiffness": 0}, "joint stiffness must be greater than zero"),
        ({"joint_stiffness": [1, 2, 3]}, "each of the 2 actuators"),
        ({"beam": 3}, "parallel.Beam"),
        ({"model": "publish"}, "Did you mean 'published'"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(DesignError, match=message):
        ROBOT.stiffness([(0, 0.4), (0, 0.5)], **{"beam": BEAM, "joint_stiffness": 1, **options})


def test_a_section_of_nothing_is_refused():
    with pytest.raises(DesignError, match="area must be greater than zero"):
        Beam(0, 1, 1)
    with pytest.raises(DesignError, match="fills a tube"):
        Beam.tube(10, 5, 1)


def test_idle_elbows_may_be_given_zero_torques():
    two, four = (
        ROBOT.stiffness([(0.05, 0.45)], BEAM, 2000, torques=t) for t in ([9, 4], [9, 4, 0, 0])
    )
    assert (two.total == four.total).all()
