"""Targets as people draw them: in line, symmetric, parallel, or on a pivot."""

import numpy as np
import pytest
from scipy.optimize import fsolve
from scipy.spatial.transform import Rotation

from mechsyn import spatial, synthesis
from support import lee_shim_lee as paper
from support import precision
from support.precision import gap_to, poses_from

ANGLES = np.arange(5) * 0.5
LINE = np.column_stack([np.arange(5.0), np.full(5, 2.0)])
CIRCLE = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
ARCH = np.array([(-2, 1), (-1, 1.7), (0, 2), (1, 1.7), (2, 1)])


def real_four_bars(points, pivots):
    """The real roots that scipy finds from many starts."""

    def stretches(unknowns):
        arms = unknowns[:4].reshape(2, 2) - points[0]
        cranks = (
            points[:, np.newaxis] + precision.turned(arms, np.array([0, *unknowns[4:]])) - pivots
        )
        squares = (cranks**2).sum(axis=2)
        return (squares[1:] - squares[0]).ravel()

    starts = np.random.default_rng(0).normal(size=(60, 8)) * 2
    ends = [fsolve(stretches, start, full_output=True, xtol=1e-13)[0] for start in starts]
    return [end[:4] for end in ends if np.abs(stretches(end)).max() < 1e-11]


@pytest.mark.parametrize(
    ("points", "pivots"),
    [
        (LINE, [(0, 0), (3, -1)]),
        (ARCH, [(-1, 0), (1, 0)]),
        (ARCH, [ARCH[1], (1, 0)]),
    ],
    ids=["evenly in line", "symmetric", "a point on a pivot"],
)
def test_special_points_keep_the_roots_that_they_have(points, pivots):
    pivots = np.array(pivots, dtype=float)
    roots = synthesis.path_roots(points, pivots)
    assert 0 < len(roots) < 36
    assert not roots.complete
    assert "special" in roots.note
    assert precision.path_stretch(roots.values, points, pivots) < 1e-10
    assert len(np.unique(roots.values.round(5), axis=0)) == len(roots)
    assert gap_to(roots.values[roots.is_real], real_four_bars(points, pivots)) < 1e-5


def test_rounding_brings_no_root_in_from_infinity():
    def far_away(points):
        return 1e5 + precision.turned(np.asarray(points, dtype=float), np.array([0.7]))[0]

    pivots = [(0, 0), (3, -1)]
    plain, moved = (synthesis.path_roots(f(LINE), f(pivots)) for f in (np.array, far_away))
    assert len(plain) == len(moved) == 33


def test_points_on_a_circle_about_a_pivot_have_a_family():
    roots = synthesis.path_roots(CIRCLE, [(0, 0), (2, -1)])
    assert "family" in roots.note
    assert gap_to(roots.family[:, :2], CIRCLE[:1]) < 1e-9


def test_parallel_poses_have_no_crank_unless_they_lie_on_a_circle():
    none = synthesis.burmester_roots(np.column_stack([paper.POINTS, np.zeros(5)]))
    assert none.values.shape == none.family.shape == (0, 4)
    assert none.realify(0.1) == ()

    every = synthesis.burmester_roots(np.column_stack([CIRCLE, np.zeros(5)]))
    assert (len(every), every.complete, len(every.family) > 10) == (0, False, True)
    assert np.allclose(every.family[:, 2:] - every.family[:, :2], (1, 0))


def test_a_slider_is_a_root_at_infinity():
    poses = np.column_stack([LINE, ANGLES**2])
    roots = synthesis.burmester_roots(poses)
    assert len(roots) == 3
    assert precision.burmester_stretch(roots.values, poses) < 1e-12


def test_cardan_motion_has_one_crank():
    roots = synthesis.burmester_roots(np.column_stack([CIRCLE, -ANGLES]))
    assert roots.values == pytest.approx(np.array([(0, 0, 1, 0)]), abs=1e-9)


def test_planar_poses_in_space_have_a_family_above_each_crank():
    angles = np.linspace(0, 2, 7)
    origins = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(7)])
    poses = poses_from(origins, Rotation.from_rotvec(np.outer(np.sin(3 * angles), (0, 0, 1))))
    roots = spatial.dyad_roots(poses)
    assert not roots.complete
    assert "family" in roots.note
    assert gap_to(roots.family[:, [0, 1, 3, 4]], [(0, 0, 1, 0)]) < 1e-9


def test_origins_in_line_lose_dyads_to_infinity():
    turns = Rotation.from_rotvec(np.random.default_rng(0).normal(size=(7, 3)))
    poses = poses_from(np.outer(np.arange(7.0), (0, 0, 1)), turns)
    roots = spatial.dyad_roots(poses)
    assert 0 < len(roots) < 20
    assert precision.dyad_stretch(roots.values, poses) < 1e-12
