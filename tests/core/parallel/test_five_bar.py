"""Kinematics, singular curves and paths of the 5R robot."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError
from mechsyn.parallel import FiveBar
from support.beam_elements import joint_angles
from support.five_bars import ROBOT, grid, lengths_of, random_case

seeds = st.integers(0, 2**32 - 1)


def tip_side(robot, points):
    """Positive where the tip is above the line of the elbows."""
    left, right = np.moveaxis(np.asarray(points)[..., None, :] - robot.elbows(points), -2, 0)
    return left[..., 0] * right[..., 1] - left[..., 1] * right[..., 0]


@given(seeds)
def test_inverse_and_forward_kinematics_agree(seed):
    robot, point, *_ = random_case(seed)
    angles = robot.inverse(point)
    assert angles == pytest.approx(joint_angles(lengths_of(robot), point))
    assert robot.forward(angles[:2], above=tip_side(robot, point) > 0) == pytest.approx(point)


@given(seeds)
def test_the_jacobian_is_the_slope_of_the_joint_angles(seed):
    robot, point, *_ = random_case(seed)
    slopes = (robot.inverse(point + 1e-7 * np.eye(2)) - robot.inverse(point - 1e-7 * np.eye(2))).T
    assert robot.jacobian(point, redundant=True) == pytest.approx(slopes / 2e-7, abs=1e-5)
    assert robot.jacobian([point]) == pytest.approx(slopes[None, :2] / 2e-7, abs=1e-5)


def test_distal_links_that_cannot_meet_give_nan():
    assert np.isnan(FiveBar(3, 2, 1).forward([np.pi, 0])).all()


@pytest.mark.parametrize(
    "lengths", [(224, 448, 168), (300, 250, 100), (200, 200, 0), (300, 100, 100), (100, 150, 200)]
)
def test_singular_curves_are_singular_and_none_is_missing(lengths):
    robot = FiveBar(*lengths)
    curves = robot.singular_curves()
    points = grid(robot, 70)[1:]
    below, above = tip_side(robot, points[:-1]), tip_side(robot, points[1:])
    for crossed, found in [
        (np.isnan(below) != np.isnan(above), curves.serial),
        (below * above < 0, curves.parallel),
    ]:
        assert crossed.any() == bool(found)
        for point in points[:-1][crossed]:
            nearest = min(np.hypot(*(curve - point).T).min() for curve in found)
            assert nearest < robot.bounds[3] / 50
    for curve in curves.parallel:
        assert np.nanmax(robot.clearances(curve)[:, 2]) < 1e-5


def test_a_clear_path_passes_and_others_are_told_where_they_fail():
    ROBOT.check_path([(-0.2, 0.4), (0.2, 0.4), (0, 0.6)])
    with pytest.raises(DesignError, match=r"leaves the workspace at \(0, 0.6507\).*farther"):
        ROBOT.check_path([(0, 0.4), (0, 7)])
    with pytest.raises(DesignError, match=r"at \(-0.2689, 0.2\).*left leg cannot fold"):
        ROBOT.check_path([(-0.35, 0.2), (0.35, 0.2)])  # both ends are inside
    with pytest.raises(DesignError, match=r"starts outside .* below"):
        ROBOT.check_path([(0, -0.4)])


def test_only_four_actuators_take_a_path_through_a_parallel_singularity():
    robot, path = FiveBar(500, 400, 100), [(0, 800), (0, 350)]
    with pytest.raises(DesignError, match=r"singularity at \(0, 400\)"):  # a 3-4-5 triangle
        robot.check_path(path)
    robot.check_path(path, redundant=True)


@pytest.mark.parametrize(
    ("lengths", "message"),
    [((1, 1, 2), "cannot close"), ((0, 1, 0), "proximal"), ((1, np.nan, 0), "distal")],
)
def test_bad_lengths_are_named(lengths, message):
    with pytest.raises(DesignError, match=message):
        FiveBar(*lengths)
