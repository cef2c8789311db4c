"""Complex roots made real within a tolerance."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from mechsyn import Canceled, DesignError, spatial, synthesis
from support import lee_shim_lee as paper
from support import precision
from support.precision import gap_to


@pytest.fixture(scope="module")
def roots():
    return synthesis.path_roots(paper.POINTS, paper.PIVOTS)


@pytest.mark.parametrize("tolerance", sorted(set(paper.PATH_CHANGES)))
def test_at_least_as_many_pairs_as_the_paper(roots, tolerance):
    results = roots.realify(position_tolerance=tolerance)
    by_the_paper = sum(change <= tolerance for change in paper.PATH_CHANGES)
    assert len(results) >= (15 if tolerance >= 0.035 else by_the_paper)
    assert len({tuple(result.source) for result in results}) == len(results)
    for result in results:
        assert np.abs(result.targets - paper.POINTS).max() <= tolerance
        assert precision.path_stretch(result.values, result.targets, paper.PIVOTS) < 1e-10


def test_the_two_real_roots_are_spread_apart(roots):
    gaps = [np.linalg.norm(np.subtract(*result.values)) for result in roots.realify(0.049)]
    assert min(gaps) > 0.01
    assert np.median(gaps) > 0.2


def test_all_eight_spatial_pairs():
    results = spatial.dyad_roots(paper.POSES).realify(0.11, np.radians(0.11))
    assert len(results) == 8
    for result in results:
        turns = result.targets[:, :3, :3] @ paper.POSES[:, :3, :3].swapaxes(1, 2)
        assert np.abs(Rotation.from_matrix(turns).as_rotvec(degrees=True)).max() <= 0.11
        assert np.abs(result.targets - paper.POSES)[:, :3, 3].max() <= 0.11
        afresh = spatial.dyad_roots(result.targets)
        assert gap_to(afresh.values[afresh.is_real], result.values) < 1e-4
        assert np.linalg.norm(np.subtract(*result.values)) > 20


def test_zero_pins_a_target(roots):
    tolerances = np.array([0, 0.05, 0.01, 0.05, 0])
    results = roots.realify(position_tolerance=tolerances)
    assert len(results) > 5
    for result in results:
        assert (np.abs(result.targets - paper.POINTS) <= tolerances[:, np.newaxis]).all()


def test_no_tolerance_makes_nothing_real(roots):
    assert roots.realify(position_tolerance=0, angle_tolerance=0.5) == ()


@pytest.mark.parametrize("kind", ["burmester", "triad"])
def test_random_planar_dyads_at_any_scale(kind):
    solve, stretch = getattr(synthesis, f"{kind}_roots"), getattr(precision, f"{kind}_stretch")
    random, count = np.random.default_rng(2), 0
    for _ in range(10):
        targets, *rest = precision.random_task(kind, random)
        tolerance = 0.2 * np.ptp(targets[:, 0])
        for result in solve(targets, *rest).realify(tolerance, 0.1):
            count += 1
            assert np.abs(result.targets - targets)[:, :2].max() <= tolerance
            assert np.abs(result.targets - targets)[:, 2:].max(initial=0) <= 0.1
            assert stretch(result.values, result.targets, *rest) < 1e-9
    assert count >= 5


def test_it_can_be_canceled(roots):
    def cancel(fraction, best):
        raise Canceled

    with pytest.raises(Canceled):
        roots.realify(0.05, progress=cancel)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"position_tolerance": -0.1}, "position_tolerance must not be negative"),
        ({"angle_tolerance": [0, 0, -1, 0, 0]}, r"angle_tolerance\[2\] must not be negative"),
        ({"position_tolerance": [0.1, 0.1]}, "one for each of the 5 targets"),
        ({"position_tolerance": np.inf}, "position_tolerance is NaN or infinite"),
    ],
)
def test_a_bad_tolerance_is_named(roots, keywords, message):
    with pytest.raises(DesignError, match=message):
        roots.realify(**keywords)
