import functools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import Canceled, DesignError, NoDesignError
from mechsyn.synthesis import Zones, fit_path
from support import curves, linkages
from support.curves import TURN, size_of, traced
from support.synthesis import LIMIT, assert_sound, box, distance

STRIDE = curves.stride()


@functools.cache
def for_stride():
    return fit_path(STRIDE)


def assert_all_sound(designs, points, limit=LIMIT):
    for design in designs:
        assert_sound(design, points, limit=limit, exact=design.exact)
        reached = design.linkage.simulate(design.driver_angles).position("P")
        rms = np.sqrt(((reached - points) ** 2).sum(axis=1).mean())
        assert design.rms_error == pytest.approx(rms, abs=1e-7 * size_of(points))
    misses = [design.rms_error for design in designs if not design.exact]
    assert misses == sorted(misses)


@settings(max_examples=4)
@given(st.integers(0, 10**6))
def test_an_unevenly_sampled_coupler_curve_comes_back(seed):
    points, _ = curves.coupler_curve(seed)
    best = fit_path(points)[0]
    assert best.linkage.turns_fully
    assert curves.distances(points, traced(best)).max() < 1e-3 * size_of(points)


def test_every_design_keeps_its_promises():
    assert_all_sound(for_stride(), STRIDE)
    assert all(design.linkage.turns_fully for design in for_stride())


def test_the_miss_is_the_distance_to_the_curve():
    best = for_stride()[0]
    nearest = curves.distances(STRIDE, traced(best))
    assert best.rms_error == pytest.approx(np.sqrt(np.mean(nearest**2)), rel=1e-3)


def test_place_size_direction_and_starting_point_do_not_matter():
    moved = 4e4 - 7e4j + 300 * np.exp(2j) * np.roll(STRIDE @ [1, 1j], 17)[::-1]
    assert fit_path(curves.xy(moved))[0].rms_error / 300 == pytest.approx(
        for_stride()[0].rms_error, rel=0.01
    )


def test_the_same_seed_gives_the_same_designs():
    again = fit_path(STRIDE, progress=lambda *_: None)
    assert [d.linkage.joints for d in again] == [d.linkage.joints for d in for_stride()]


def test_a_cognate_is_offered_that_traces_the_same_curve_from_other_pivots():
    first, second = for_stride()[:2]
    assert distance(first, second.linkage.joints) > 0.5
    assert curves.distances(traced(first, 100), traced(second)).max() < 1e-5
    assert for_stride().rejected["full turn"] > 0  # the double-rocker among the three


def test_timing_is_kept():
    points, angles = curves.coupler_curve(3)
    designs = fit_path(points, crank_angles=angles)
    assert designs[0].exact
    assert all(np.array_equal(d.driver_angles, angles - angles[0]) for d in designs)
    assert_all_sound(designs, points)


def test_an_open_path_may_use_a_driver_that_only_rocks():
    rocking = linkages.four_bar(4, 3, 2, 2.5, start=0.55)
    points = rocking.simulate(np.linspace(0, 0.45, 15) ** 1.1).position("P")
    designs = fit_path(points, closed=False)
    assert designs[0].error < 1e-4 * size_of(points)
    assert_all_sound(designs, points)


def test_an_open_path_can_have_a_driver_that_turns_fully():
    corner = curves.polygon([0, 1, 1 + 1j, 1j])[:41]
    designs = fit_path(corner, closed=False, drive="crank")
    assert all(design.linkage.turns_fully for design in designs)
    assert designs[0].rms_error < 0.01
    assert_all_sound(designs, corner)


@pytest.mark.parametrize(
    ("points", "closed", "rms"),
    [
        (np.linspace([0, 0], [2, 1], 30), False, 1e-4),
        (np.linspace([0, 0], [2, 1], 30), True, 1e-3),
        (curves.figure_eight(), True, 0.05),
        (curves.polygon([0, 1, 0.5 + 0.8j]), True, 0.045),
        (np.repeat(np.vstack([STRIDE, STRIDE[:1]]), 2, axis=0), True, 0.012),
        (curves.xy(np.exp(1j * np.arange(0, TURN, 0.3))), True, 1e-9),
        (np.array([[0, 0], [1, 0], [1, 2.0]]), False, 1e-9),
    ],
    ids=["line", "line and back", "eight", "corners", "repeats", "circle", "three points"],
)
def test_ordinary_special_paths(points, closed, rms):
    designs = fit_path(points, closed=closed)
    assert designs[0].rms_error < rms
    assert designs[0].size < 10 * size_of(points)
    assert_all_sound(designs[:4], points)


def test_the_curve_does_not_loop_away_between_the_points():
    angles = np.linspace(0, TURN, 80, endpoint=False)
    star = curves.xy((1 + 0.3 * np.cos(5 * angles)) * np.exp(1j * angles))
    assert curves.distances(traced(fit_path(star)[0]), np.vstack([star, star[:1]])).max() < 0.35


@pytest.mark.parametrize(
    ("known", "kind", "options"),
    [
        (linkages.slider_crank(offset=0.5), "slider-crank", {}),
        (linkages.geared_five_bar(2.0), "chain-driven six-bar", {"ratios": [2]}),
    ],
)
def test_other_kinds_find_their_own_curves_and_follow_an_edit(known, kind, options):
    motion = known.simulate(np.linspace(0, TURN, 40, endpoint=False))
    pin, elbow = (linkages.path(motion, joint) for joint in "AB")
    points = curves.xy(pin + (elbow - pin) * (0.6 + 0.5j))
    options = {
        "kinds": kind,
        "min_transmission_angle": motion.transmission_angle.min() - 0.02,
        **options,
    }
    designs = fit_path(points, **options)
    assert designs[0].kind == kind
    assert designs[0].error < 1e-6
    assert_all_sound(designs[:5], points, options["min_transmission_angle"])
    edited = fit_path(points * [1.01, 1], near=designs[0].linkage, **options)[0]
    assert distance(edited, designs[0].linkage.joints) < 0.1 * designs[0].size


def test_more_kinds_never_do_worse():
    both = fit_path(STRIDE, kinds=["four-bar", "slider-crank"])
    assert {"crank-rocker", "slider-crank"} <= {design.kind for design in both}
    assert both[0].rms_error <= 1.01 * for_stride()[0].rms_error


def test_a_tight_transmission_limit_is_kept():
    assert_all_sound(fit_path(STRIDE, min_transmission_angle=1.3)[:3], STRIDE, 1.3)


def test_zones_and_size_steer_the_search():
    zones = Zones(fixed=[box(-4, 0.8, 4, 4)], keep_out=[box(-9, -5, 9, -0.2)])
    designs = fit_path(STRIDE, zones=zones, max_size=6)
    assert designs[0].rms_error < 0.08
    for design in designs:
        motion = design.linkage.simulate(np.linspace(0, TURN, 360))
        assert min(motion.position(name)[:, 1].min() for name in design.linkage.joints) > -0.2
        assert min(design.linkage.joints[name][1] for name in ("A0", "B0")) >= 0.8
        assert design.size <= 6


def test_given_pivots_are_used():
    pivots = [(0.1, -0.9), (1.5, -1.5)]
    designs = fit_path(STRIDE, pivots=pivots)
    assert all(distance(design, dict(zip(("A0", "B0"), pivots))) < 1e-12 for design in designs)
    assert designs[0].rms_error < 0.04
    assert_all_sound(designs, STRIDE)


def test_limits_that_nothing_keeps_are_named():
    with pytest.raises(NoDesignError, match="keep-out zone") as refusal:
        fit_path(
            STRIDE[::4], kinds="slider-crank", zones=Zones(keep_out=[box(-999, -999, 999, 999)])
        )
    assert refusal.value.rejected["keep-out"] > 0


def test_a_small_edit_moves_the_chosen_design_a_little():
    chosen = for_stride()[3]
    edited = fit_path(STRIDE * [1, 1.02] + [50, 0], near=chosen.linkage)[0]
    shifted = {name: np.add(point, [50, 0]) for name, point in chosen.linkage.joints.items()}
    assert distance(edited, shifted) < 0.1 * chosen.size


def test_a_wholly_new_path_is_searched_afresh():
    points, _ = curves.coupler_curve(11)
    assert fit_path(points, near=for_stride()[0].linkage)[0].error < 1e-3 * size_of(points)


def test_progress_shows_the_best_so_far_and_can_cancel():
    seen = []

    def watch(fraction, best):
        seen.append((fraction, best.rms_error))
        if len(seen) == 3:
            raise Canceled

    with pytest.raises(Canceled):
        fit_path(STRIDE, progress=watch)
    fractions, misses = np.transpose(seen)
    assert (np.diff(fractions) > 0).all() and fractions[-1] < 1
    assert misses[-1] <= misses[0] < 0.05


def test_a_hundred_thousand_noisy_points_are_all_measured():
    points = curves.stride(100_000) + np.random.default_rng(0).normal(0, 1e-3, (100_000, 2))
    best = fit_path(points, kinds="slider-crank")[0]
    assert best.rms_error < 0.012
    assert_sound(best, points, exact=False)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([(1, 2)] * 9, {}, "All 9 points are equal"),
        ([(1, 2)], {}, "at least two points"),
        ([(0, 0), (1, np.nan)], {}, r"points\[1\] is NaN"),
        (np.zeros((250_001, 2)), {}, "too many"),
        (STRIDE, {"crank_angles": [0, 1]}, "2 crank_angles for 60 points"),
        (STRIDE[:4], {"crank_angles": [0, 1, 0.5, 2]}, "out of order at point 3"),
        (STRIDE[:4], {"crank_angles": [0, 90, 180, 270]}, "within one turn"),
        (STRIDE, {"kinds": "slider crank"}, "Did you mean 'slider-crank'"),
        (STRIDE, {"kinds": []}, "kinds is empty"),
        (STRIDE, {"kinds": "chain-driven six-bar", "ratios": [1]}, "ratio 1 cannot be searched"),
        (STRIDE, {"pivots": [(0, 1), (0, 1)]}, "pivots coincide"),
        (STRIDE, {"seed": -1}, "seed must be"),
    ],
)
def test_bad_input_is_named(points, options, message):
    with pytest.raises(DesignError, match=message):
        fit_path(points, **options)
