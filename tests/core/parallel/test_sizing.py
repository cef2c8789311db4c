"""The link lengths found for a work area, against an exhaustive search."""

import itertools

import numpy as np
import pytest

from mechsyn import Canceled, DesignError, NoDesignError
from mechsyn.parallel import Beam, FiveBar, size_for
from support.five_bars import BEAM, lengths_of

AREA = np.array([(-0.1, 0.3), (0.2, 0.3), (0.2, 0.5), (-0.1, 0.5)])
INSIDE = np.stack(np.meshgrid(np.linspace(-0.1, 0.2, 13), np.linspace(0.3, 0.5, 9)), axis=-1)


def worst_stiffness(robot, redundant):
    """Zero for a robot that comes within 20 degrees of a singularity."""
    if not robot.clearances(INSIDE).min() >= np.radians(20):
        return 0
    return np.linalg.eigvalsh(robot.stiffness(INSIDE, BEAM, 2000, redundant=redundant).total).min()


@pytest.mark.parametrize("redundant", [False, True])
def test_no_robot_near_or_far_is_stiffer(redundant):
    best = size_for(AREA, BEAM, 2000, redundant=redundant)
    assert worst_stiffness(best.robot, redundant) == pytest.approx(best.worst_stiffness, rel=1e-3)
    far = itertools.product(*[np.linspace(0.15, 0.7, 12)] * 2, np.linspace(0.02, 0.28, 8))
    near = lengths_of(best.robot) * np.random.default_rng(0).uniform(0.97, 1.03, (300, 3))
    rival = max(worst_stiffness(FiveBar(*lengths), redundant) for lengths in [*far, *near])
    assert 0.9 * best.worst_stiffness < rival < 1.002 * best.worst_stiffness


def test_limits_hold_in_any_units():
    beam = Beam.bar(10, 30, 68_900)
    best = size_for(AREA * 1000, beam, 2e6, min_clearance=np.radians(35), min_length=250)
    assert best.robot.clearances(INSIDE * 1000).min() >= np.radians(35)
    assert min(best.robot.proximal, 2 * best.robot.half_base) >= 250


def test_an_area_that_cannot_be_covered_says_what_to_relax():
    with pytest.raises(NoDesignError, match="Lower the clearance"):
        size_for([(-0.5, 0.01), (0.5, 0.01), (0, 0.3)], BEAM, 2000)


@pytest.mark.parametrize(
    ("area", "message"),
    [([(0, 1), (1, 2), (2, 3)], "encloses nothing"), (AREA - 0.4, r"below .* \(-0.5, -0.1\)")],
)
def test_a_bad_area_is_named(area, message):
    with pytest.raises(DesignError, match=message):
        size_for(area, BEAM, 2000)


def test_the_search_can_be_canceled():
    def cancel(fraction, best):
        raise Canceled

    with pytest.raises(Canceled):
        size_for(AREA, BEAM, 2000, progress=cancel)
