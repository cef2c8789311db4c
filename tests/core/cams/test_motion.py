"""Laws, programs and routes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError, cams
from mechsyn.cams import Program, Segment

TURN = 2 * np.pi
MOVING = [name for name in cams.LAWS if name != "dwell"]
SQUARE = [[(0, 0), (4, 0)], [(4, 0), (4, 1)], [(4, 1), (0, 1)], [(0, 1), (0, 0)]]


def assert_derivatives_integrate(motion, start, stop, orders=(1, 2, 3)):
    x = np.linspace(start, stop, 40_001)
    for order in orders:
        lower = motion(x, order - 1)
        integral = np.cumsum(motion((x[1:] + x[:-1]) / 2, order), axis=0) * (x[1] - x[0])
        np.testing.assert_allclose(integral, lower[1:] - lower[0], atol=2e-6 * (1 + np.ptp(lower)))


@pytest.mark.parametrize(
    ("name", "peaks"),
    {
        "modified_sine": (1.7596, 5.528, 69.466),
        "modified_trapezoid": (2, 4.8881, 61.426),
        "no_dwell_modified_trapezoid": (1.718, 4.1988, 26.38),
        "modified_constant_velocity": (1.2753, 8.0127, 201.38),
        "cycloidal": (2, TURN, TURN**2),
        "harmonic": (np.pi / 2, np.pi**2 / 2, np.pi**3 / 2),
        "polynomial_345": (15 / 8, 10 / 3**0.5, 60),
        "polynomial_4567": (35 / 16, 16.8 / 5**0.5, 52.5),
        "constant_velocity": (1, 0, 0),
    }.items(),
)
def test_a_law_has_its_tabulated_peaks(name, peaks):
    assert cams.law(name).peaks == pytest.approx(peaks, rel=1e-4)


@pytest.mark.parametrize("name", MOVING)
def test_a_law_covers_its_stroke_and_its_derivatives_are_exact(name):
    law = cams.law(name)
    assert law([0, 0.5, 1]) == pytest.approx([0, 0.5, 1], abs=1e-14)
    assert_derivatives_integrate(law, 0, 1)


@given(st.sampled_from(MOVING), st.floats(0.3, 3), st.floats(-50, 50), st.integers(-3, 3))
def test_a_program_rises_dwells_and_repeats(name, span, stroke, turns):
    segments = [
        Segment(name, span, stroke),
        Segment("dwell", 0.2),
        Segment(name, TURN - span - 0.2, -stroke),
    ]
    program = Program(segments, start=7)
    angles = np.array([0, span / 2, span + 0.1]) + TURN * turns
    assert program(angles) == pytest.approx(7 + stroke * np.array([0, 0.5, 1]), abs=1e-9)
    assert program(angles[1], 1) == pytest.approx(stroke / span * cams.law(name).peaks[0], abs=1e-7)


def test_a_spline_passes_through_its_table_and_is_smooth_across_the_turn():
    angles, values = np.radians([10, 70, 100, 200, 300]), [0, 5, 9, 4, -1]
    program = Program.through(angles, values)
    assert program(angles) == pytest.approx(values, abs=1e-10)
    assert_derivatives_integrate(program, -1, TURN + 1)


def test_a_route_rests_at_its_corners_and_keeps_to_its_edges():
    route = cams.Route(SQUARE, law="cycloidal", dwell=0.2)
    x, y, _ = route(np.linspace(0, TURN, 500)).T
    assert np.minimum(np.minimum(abs(x), abs(x - 4)), np.minimum(abs(y), abs(y - 1))).max() < 1e-9
    rests = np.array(route.joins[1::2]) + 0.1
    assert route(rests)[:, :2] == pytest.approx(np.array(SQUARE)[:, 1], abs=1e-9)
    assert_derivatives_integrate(route, 0, TURN, orders=(1, 2))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: cams.law("cycloid"), "Did you mean 'cycloidal'"),
        (lambda: Segment("dwell", 1, 2), "no stroke"),
        (lambda: Segment("harmonic", -1, 2), "span"),
        (lambda: Segment("harmonic", 1, np.nan), "NaN"),
        (lambda: Program([Segment("dwell", np.pi)]), "lengthen them by 180°"),
        (lambda: Program([Segment("harmonic", TURN, 3)]), "does not close"),
        (lambda: Program.through([0, 2, 1], [0, 1, 2]), "row 3"),
        (lambda: Program.through([0, 2, 3, TURN], [0, 1, 2, 3]), "does not close"),
        (lambda: cams.Route(SQUARE[:3]), "does not close"),
        (lambda: cams.Route(SQUARE, dwell=2), "no time to move"),
    ],
)
def test_bad_motion_is_named(build, words):
    with pytest.raises(DesignError, match=words):
        build()
