import functools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import differential_evolution

from mechsyn import DesignError
from mechsyn.synthesis import Zones, fit_function
from support import linkages
from support.synthesis import LIMIT, box, distance

X = np.linspace(0, 1, 41)
INPUTS, OUTPUTS = np.radians(60) * X, np.radians(90) * np.log2(1 + X)  # log x, from 1 to 2


@functools.cache
def logarithm():
    return fit_function(INPUTS, OUTPUTS)


def errors(design, inputs, outputs):
    """The output's error at each pair, after checking the whole travel."""
    travel = design.linkage.simulate(np.linspace(*design.travel, 720))
    assert travel.reached.all() and travel.transmission_angle.min() >= LIMIT
    assert travel.transmission_angle.min() == pytest.approx(design.min_transmission_angle, abs=2e-3)
    found = design.linkage.simulate(inputs - inputs[0]).rotation("rocker") - (outputs - outputs[0])
    assert design.error == pytest.approx(np.abs(found).max(), abs=1e-12)
    return found


def lengths(design):
    a0, a, b, b0 = (complex(*design.linkage.joints[name]) for name in ("A0", "A", "B", "B0"))
    return np.abs([b0 - a0, a - a0, b - a, b - b0])


@settings(max_examples=4)
@given(st.integers(2, 5), st.floats(0, 6), st.sampled_from([-1, 1]), st.sampled_from([0.4, 4.0]))
def test_up_to_five_pairs_of_a_four_bar_are_exact(count, start, side, ground):
    known = linkages.four_bar(
        ground, 1, *((3, 3) if ground > 1 else (1.1, 0.9)), start=start, side=side
    )
    inputs = side * np.array([0, 0.5, 1.3, 1.7, 2.9])[:count]
    outputs = known.simulate(inputs).rotation("rocker")
    best = fit_function(inputs + 2, outputs - 1)[0]
    assert best.exact and np.abs(errors(best, inputs, outputs)).max() < 1e-9


def evolved(inputs, outputs, seed=0):
    """The least largest error that differential evolution finds, within the default limits."""

    def largest(x):
        crank, coupler, rocker = np.exp(x[:3, :, None])
        pins = crank * np.exp(1j * (x[3, :, None] + inputs)) - 1
        cosines = (coupler**2 + rocker**2 - np.abs(pins) ** 2) / (2 * coupler * rocker)
        bend = (np.abs(pins) ** 2 + rocker**2 - coupler**2) / (2 * np.abs(pins) * rocker)
        angles = np.unwrap(np.angle(pins)) + np.sign(x[4, :, None]) * np.arccos(bend.clip(-1, 1))
        uneven = np.ptp(np.vstack([x[:3], 0 * x[0]]), axis=0) - np.log(10)
        excess = np.maximum(np.abs(cosines).max(axis=1) - np.cos(LIMIT), uneven).clip(0)
        return np.abs(angles - angles[:, :1] - outputs).max(axis=1) + 10 * excess

    bounds = [(-2.3, 2.3)] * 3 + [(0, 2 * np.pi), (-1, 1)]
    return differential_evolution(
        largest, bounds, seed=seed, vectorized=True, updating="deferred", polish=False, maxiter=300
    ).fun


def test_the_largest_error_is_least():
    found = errors(logarithm()[0], INPUTS, OUTPUTS)
    assert found.max() == pytest.approx(-found.min(), rel=1e-4)
    assert found.max() <= 1.001 * evolved(INPUTS, OUTPUTS)


def test_the_error_is_least_over_every_pair_of_a_long_table():
    x = np.linspace(0, 1, 20_000)
    inputs, outputs = np.radians(60) * x, np.radians(90) * np.log2(1 + x)
    best = fit_function(inputs, outputs, near=logarithm()[0].linkage)[0]
    found = errors(best, inputs, outputs)
    assert found.max() == pytest.approx(-found.min(), rel=2e-4)
    assert distance(best, logarithm()[0].linkage.joints) < 0.1


def test_an_output_that_turns_fully_counts_its_turns():
    inputs = 2 * np.pi * X
    outputs = linkages.four_bar(0.4, 1, 1.1, 0.9).simulate(inputs).rotation("rocker")
    best = fit_function(inputs, outputs)[0]
    assert best.kind == "drag link" and np.abs(errors(best, inputs, outputs)).max() < 1e-9


def test_the_limits_are_kept():
    options = {"drive": "crank", "max_link_ratio": 3, "pivots": [(10, 5), (10, 85)]}
    designs = fit_function(INPUTS, OUTPUTS, **options)
    assert [d.error for d in designs] == sorted(d.error for d in designs)
    for design in designs:
        errors(design, INPUTS, OUTPUTS)
        assert design.linkage.turns_fully
        assert lengths(design).max() <= 3 * lengths(design).min()
        assert distance(design, {"A0": (10, 5), "B0": (10, 85)}) < 1e-9


def test_zones_place_and_steer_it():
    zones = Zones(fixed=[box(5, 5, 9, 6)], keep_out=[box(-50, -50, 50, 4.9)])
    best = fit_function(INPUTS[::5], OUTPUTS[::5], zones=zones)[0]
    motion = best.linkage.simulate(np.linspace(*best.travel, 100))
    assert min(motion.position(name)[:, 1].min() for name in best.linkage.joints) > 4.9
    assert np.degrees(best.error) < 0.5


def test_pairs_are_sorted_and_repeats_dropped():
    rows = [10, 0, 40, 10]
    best = fit_function(INPUTS[rows], OUTPUTS[rows])[0]
    assert best.driver_angles == pytest.approx(INPUTS[[0, 10, 40]] - INPUTS[10])
    assert np.abs(errors(best, INPUTS[rows], OUTPUTS[rows])).max() < 1e-9


@pytest.mark.parametrize(
    ("inputs", "outputs", "options", "message"),
    [
        ([0, 1, 0.5, 1], [0, 1, 2, 3], {}, "Pairs 2 and 4 have the same input, 57.2958°"),
        ([1, 1], [0, 1], {}, "Pairs 1 and 2 have the same input"),
        ([0, 1, 2], [0, 1], {}, "2 output_angles for 3 input_angles"),
        ([], [], {}, "at least two pairs"),
        ([0, 1], [2, 2], {}, "never changes"),
        ([0, 45, 90], [0, 1, 2], {}, "within one turn"),
        ([0, 1], [0, 90], {}, "right unit"),
        ([0, 1], [0, np.inf], {}, r"output_angles\[1\] is NaN or infinite"),
        ([0, 1], [0, 1], {"max_link_ratio": 1}, "greater than 1"),
        ([0, 1], [0, 1], {"pivots": [(3, 3), (3, 3)]}, "pivots coincide"),
    ],
)
def test_bad_input_is_named(inputs, outputs, options, message):
    with pytest.raises(DesignError, match=message):
        fit_function(inputs, outputs, **options)
