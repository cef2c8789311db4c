"""Positions, branches, locks and rates, against closed forms and finite differences."""

import cmath
from itertools import combinations
from math import acos, pi

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechsyn import DesignError
from mechsyn.planar import Coupling, Linkage, Slider
from support import linkages
from support.linkages import FOUR_BAR, GALLERY, build, four_bar, meet, path

lengths = st.floats(0.3, 5)
every_linkage = pytest.mark.parametrize("name", GALLERY)


def inside(linkage, count=301):
    low, high = linkage.travel
    return low + (high - low) * np.linspace(0.02, 0.98, count)


@every_linkage
def test_every_body_moves_rigidly_from_where_it_was_drawn(name):
    linkage = GALLERY[name]()
    motion = linkage.simulate([0, *np.linspace(*linkage.travel, 601)])
    assert motion.reached.all()
    bodies = {**linkage.links, **{name: (s.joint,) for name, s in linkage.sliders.items()}}
    for body, joints in bodies.items():
        x, y, angle = motion.displacement(body).T
        assert_allclose([x[0], y[0], angle[0]], 0, atol=1e-9)
        for joint in joints:
            carried = x + 1j * y + np.exp(1j * angle) * complex(*linkage.joints[joint])
            assert_allclose(carried, path(motion, joint), atol=1e-7)


@every_linkage
def test_rates_match_finite_differences(name):
    linkage, step = GALLERY[name](), 1e-5
    before, here, after = (linkage.simulate(inside(linkage) + k * step) for k in (-1, 0, 1))
    for value, rate, items in [
        ("position", "velocity", linkage.joints),
        ("velocity", "acceleration", linkage.joints),
        ("rotation", "angular_velocity", linkage.links),
        ("angular_velocity", "angular_acceleration", linkage.links),
    ]:
        for item in items:
            slope = (getattr(after, value)(item) - getattr(before, value)(item)) / (2 * step)
            assert_allclose(getattr(here, rate)(item), slope, rtol=1e-5, atol=2e-5)


@every_linkage
def test_the_size_and_order_of_the_steps_do_not_matter(name):
    linkage = GALLERY[name]()
    angles = np.linspace(-9, 9, 1201)
    picked = np.random.default_rng(0).permutation(len(angles))[:40]
    fine, coarse = linkage.simulate(angles), linkage.simulate(angles[picked])
    for link in linkage.links:
        assert_allclose(coarse.displacement(link), fine.displacement(link)[picked], atol=1e-8)


@every_linkage
def test_no_steps_give_empty_results(name):
    linkage = GALLERY[name]()
    motion = linkage.simulate([])
    assert {motion.acceleration(joint).shape for joint in linkage.joints} == {(0, 2)}
    assert {motion.displacement(link).shape for link in linkage.links} == {(0, 3)}


@given(lengths, lengths, lengths, lengths, st.floats(0.05, pi - 0.05), st.sampled_from([1, -1]))
def test_any_four_bar_follows_the_law_of_cosines(ground, crank, coupler, rocker, start, side):
    folded, stretched = (
        (ground**2 + crank**2 - reach**2) / (2 * ground * crank)
        for reach in (coupler - rocker, coupler + rocker)
    )
    assume(stretched + 1e-3 < np.cos(start) < folded - 1e-3)
    assume(min(abs(folded - 1), abs(stretched + 1)) > 1e-4)
    linkage = four_bar(ground, crank, coupler, rocker, start=start, side=side)
    low = acos(folded) if folded < 1 else -acos(stretched) if stretched > -1 else 0
    high = acos(stretched) if stretched > -1 else 2 * pi - low
    assert linkage.turns_fully == (folded > 1 and stretched < -1)
    if not linkage.turns_fully:
        assert_allclose(linkage.travel, [low - start, high - start], atol=1e-9)
    angles = inside(linkage, 1000)
    expected = meet(crank * np.exp(1j * (start + angles)), coupler, ground, rocker, side)
    assert_allclose(path(linkage.simulate(angles), "B"), expected, atol=1e-9)


def test_many_steps_and_many_turns_are_exact():
    angles = np.linspace(-1000, 1000, 30_001)
    assert_allclose(path(four_bar().simulate(angles), "A"), np.exp(1j * angles), atol=1e-12)


def test_what_lies_past_a_lock_is_not_reached():
    linkage = four_bar(4, 3, 2, 2.5, start=0.5)
    high = linkage.travel[1]
    motion = linkage.simulate([high - 1e-6, high, high + 1e-6, 2 * pi])
    assert motion.reached.tolist() == [True, True, False, False]
    assert motion.dead_point.tolist() == [False, True, False, False]
    for joint in linkage.joints:
        assert np.isnan(motion.position(joint)).tolist() == [[r, r] for r in ~motion.reached]
    assert np.isfinite(motion.velocity("B")[:, 0]).tolist() == [True, False, False, False]
    assert np.isnan(motion.rotation("crank")[2:]).all()


def test_a_lock_far_narrower_than_any_step_is_found():
    linkage = four_bar(4, 1, 3, 2 - 1e-6, start=0.123)
    assert not linkage.turns_fully
    assert linkage.travel[1] + 0.123 == pytest.approx(acos((17 - (5 - 1e-6) ** 2) / 8), abs=1e-9)


def test_a_near_miss_of_a_change_point_keeps_its_side():
    angles = np.linspace(0, 2 * pi, 50)
    motion = four_bar(4, 1, 3, 2 + 1e-6, start=0.123).simulate(angles)
    assert_allclose(path(motion, "B"), meet(path(motion, "A"), 3, 4, 2 + 1e-6), atol=1e-9)


def test_a_linkage_drawn_on_a_lock_moves_the_one_way_it_can():
    joints = {"A0": 0, "A": 3j, "B": 2 + 1.5j, "B0": 4, "P": 5j}
    assert_allclose(build(joints, FOUR_BAR).travel, [-pi, 0], atol=1e-9)


@pytest.mark.parametrize("start", [0, 1e-4, 1, pi / 2, pi, -2])
def test_a_parallelogram_stays_one(start):
    arm = cmath.rect(1, start)
    linkage = build({"A0": 0, "A": arm, "B": 4 + arm, "B0": 4, "P": 2j}, FOUR_BAR)
    near = np.array([0, 1e-12, -1e-8, 1e-5, -1e-3, 0.00399, 0.00401, 0.5])
    angles = (np.arange(-5, 6)[:, None] * pi + near).ravel() - start
    motion, turned = linkage.simulate(angles), arm * np.exp(1j * angles)
    assert_allclose(path(motion, "B"), 4 + turned, atol=1e-11)
    assert_allclose(motion.velocity("B") @ [1, 1j], 1j * turned, atol=1e-8)
    assert_allclose(motion.acceleration("B") @ [1, 1j], -turned, atol=1e-6)
    assert_allclose(motion.rotation("rocker"), angles, atol=1e-10)
    assert_allclose(np.sin(np.array(linkage.change_points) + start), [0, 0], atol=1e-6)


def test_a_crossed_parallelogram_stays_crossed():
    angles = np.arange(-48, 49) * pi / 12
    motion = four_bar(4, 1, 4, 1, start=pi / 2, side=-1).simulate(angles)
    a = path(motion, "A")
    mirrored = a + np.conj((4 + a - a) / (4 - a)) * (4 - a)
    assert_allclose(path(motion, "B"), mirrored, atol=1e-10)


def test_a_kite_passes_its_fold_and_repeats_after_two_turns():
    linkage = four_bar(1, 1, 3, 3, start=1)
    half = np.arange(-24, 25) * pi / 6
    expected = np.exp(1j * half) * (np.cos(half) + np.sqrt(9 - np.sin(half) ** 2))
    assert_allclose(path(linkage.simulate(2 * half - 1), "B"), expected, atol=1e-10)
    assert linkage.period == pytest.approx(4 * pi)


def test_a_drag_link_counts_whole_turns():
    motion = four_bar(1, 3, 3.5, 4).simulate([-6 * pi, 20 * pi])
    assert_allclose(motion.rotation("coupler"), [-6 * pi, 20 * pi])


def test_joints_may_lie_in_one_line():
    b = meet(1, 3, 4, 3)
    linkage = build({"A0": 0, "A": 1, "B": b, "B0": 4, "P": 2 * b - 1}, FOUR_BAR)
    motion = linkage.simulate(inside(linkage))
    assert_allclose(path(motion, "P"), 2 * path(motion, "B") - path(motion, "A"), atol=1e-13)


@pytest.mark.parametrize("name", ["crossed", "kite", "peaucellier", "shaper", "stephenson"])
@pytest.mark.parametrize(("scale", "shift"), [(1e-4, 0), (1e4, 0), (1, 1e5)])
def test_scale_and_place_do_not_matter(name, scale, shift):
    linkage = GALLERY[name]()
    joints = {joint: np.multiply(point, scale) + shift for joint, point in linkage.joints.items()}
    moved = Linkage(joints, linkage.links, linkage.driver, sliders=linkage.sliders)
    assert_allclose(moved.travel, linkage.travel, atol=1e-7)
    first, second = (each.simulate(inside(linkage)) for each in (linkage, moved))
    for joint in joints:
        assert_allclose((second.position(joint) - shift) / scale, first.position(joint), atol=1e-6)


def test_the_transmission_angle_of_a_four_bar():
    angles = np.linspace(0, 2 * pi, 37)
    cosine = (9 + 9 - (17 - 8 * np.cos(angles))) / 18
    assert_allclose(four_bar().simulate(angles).transmission_angle, np.arccos(np.abs(cosine)))


@pytest.mark.parametrize("offset", [0, 0.7])
def test_a_slider_crank(offset):
    angles = np.linspace(-7, 7, 57)
    motion = linkages.slider_crank(1, 3, offset).simulate(angles)
    x = np.cos(angles) + np.sqrt(9 - (np.sin(angles) - offset) ** 2)
    assert_allclose(path(motion, "B"), x + 1j * offset)
    assert_allclose(motion.slide("piston"), x - x[28], atol=1e-12)
    assert_allclose(motion.transmission_angle, np.arccos(np.abs(np.sin(angles) - offset) / 3))


def test_a_slider_passes_through_the_pivot_of_its_crank():
    angles = np.arange(-16, 17) * pi / 4
    motion = linkages.slider_crank(1, 1).simulate(angles)
    assert_allclose(path(motion, "B"), 2 * np.cos(angles), atol=1e-10)


def test_a_shaper_returns_twice_as_fast_as_it_cuts():
    angles = np.linspace(0, 2 * pi, 3600, endpoint=False) + 1e-4
    speed = linkages.shaper().simulate(angles).velocity("R")[:, 0]
    assert np.mean(speed < 0) == pytest.approx(2 / 3)


def test_a_slot_whose_pin_passes_through_its_pivot_turns_at_half_speed():
    linkage = build(
        {"O": 0, "A": 1, "Q": -1},
        {"ground": ("O", "Q"), "crank": ("O", "A"), "lever": ("Q",)},
        sliders={"block": Slider("A", "lever", (1, 0))},
    )
    angles = np.arange(-12, 13) * pi / 2
    assert_allclose(linkage.simulate(angles).rotation("lever"), angles / 2, atol=1e-10)


@pytest.mark.parametrize("name", [name for name in GALLERY if GALLERY[name]().sliders])
def test_sliders_stay_on_their_lines(name):
    linkage = GALLERY[name]()
    motion = linkage.simulate(inside(linkage))
    for block, slider in linkage.sliders.items():
        x, y, angle = motion.displacement(slider.guide).T
        along = complex(*slider.direction) / np.hypot(*slider.direction)
        point = complex(*linkage.joints[slider.joint]) + motion.slide(block) * along
        carried = x + 1j * y + np.exp(1j * angle) * point
        assert_allclose(path(motion, slider.joint), carried, atol=1e-10)


@pytest.mark.parametrize(("ratio", "turns"), [(1, 1), (-2, 1), (0.5, 2), (-17 / 23, 23)])
def test_a_geared_cycle_lasts_until_both_cranks_are_back(ratio, turns):
    linkage = linkages.geared_five_bar(ratio)
    angles = np.linspace(-200, 200, 11)
    assert_allclose(linkage.simulate(angles).rotation("second"), ratio * angles, atol=1e-12)
    assert linkage.travel == (0, pytest.approx(2 * pi * turns))


def test_an_irrational_ratio_never_repeats():
    linkage = linkages.geared_five_bar(0.5**0.5)
    assert (linkage.turns_fully, linkage.period) == (True, np.inf)
    assert_allclose(linkage.simulate([1000]).rotation("second"), 1000 * 0.5**0.5)
    with pytest.raises(DesignError, match="200 turns"):
        linkage.simulate([2000])


def test_a_gear_can_follow_a_link_that_is_not_the_driver():
    linkage = linkages.geared_drag_link()
    motion = linkage.simulate(np.linspace(-30, 30, 13))
    assert_allclose(motion.rotation("wheel"), -0.5 * motion.rotation("rocker"), atol=1e-12)
    assert linkage.period == pytest.approx(4 * pi)


def test_peaucellier_draws_a_straight_line_from_lock_to_lock():
    linkage = linkages.peaucellier()
    motion = linkage.simulate(np.linspace(*linkage.travel, 101))
    assert_allclose(motion.position("P")[:, 0], (49 - 16) / 4, atol=1e-7)
    assert linkage.travel[1] == pytest.approx(2 * acos(3 / 4))


def test_peaucellier_carries_on_where_its_rhombus_folds():
    linkage = linkages.peaucellier(3.2)
    motion = linkage.simulate([*linkage.change_points, *inside(linkage)])
    assert len(linkage.change_points) == 2
    assert_allclose(motion.position("P")[:, 0], (49 - 16) / 6.4, atol=1e-9)


def test_jansens_foot_strides_flat():
    x, y = linkages.jansen().simulate(np.linspace(0, 2 * pi, 360)).position("F").T
    assert (np.ptp(x), np.ptp(y)) == pytest.approx((67.9, 22.5), abs=0.1)
    assert np.ptp(x[y < y.min() + 1]) > 45


def test_a_double_parallelogram_turns_fully():
    linkage = linkages.double_parallelogram()
    angles = np.arange(9) * pi / 2 - 1
    assert_allclose(linkage.simulate(angles).rotation("third"), angles, atol=1e-10)


def test_a_scotch_yoke_is_harmonic():
    angles = np.linspace(-20, 20, 33)
    slide = linkages.scotch_yoke().simulate(angles).slide("left")
    assert_allclose(slide, np.cos(angles + 0.5) - np.cos(0.5), atol=1e-11)


@pytest.mark.parametrize("driver", ["output", "rocker"])
def test_a_stephenson_six_bar_moves_alike_from_every_side(driver):
    forward = linkages.stephenson("crank").simulate(np.linspace(-pi, pi, 20_001))
    rotation, rate = forward.rotation(driver), forward.angular_velocity(driver)
    reversals = np.flatnonzero(np.diff(np.sign(rate)))
    first, last = reversals[reversals < 10_000].max(), reversals[reversals >= 10_000].min()
    linkage = linkages.stephenson(driver)
    assert_allclose(linkage.travel, sorted(rotation[[first, last]]), atol=1e-7)
    steps = np.linspace(first + 2, last - 2, 50).astype(int)
    backward = linkage.simulate(rotation[steps])
    for joint in linkage.joints:
        assert_allclose(backward.position(joint), forward.position(joint)[steps], atol=1e-7)


def test_newtons_method_carries_on_through_change_points():
    linkage = linkages.hung_plate()
    angles = np.array([*np.linspace(-8, 8, 41), *linkage.change_points])
    motion = linkage.simulate(angles)
    assert len(linkage.change_points) == 4
    assert_allclose(motion.rotation("plate"), 0, atol=1e-8)
    assert_allclose(motion.angular_velocity("left"), 1, atol=1e-6)


def test_a_coupling_may_lie_among_the_links_that_newton_solves():
    geared = linkages.geared_five_bar(-1)
    joints = {**geared.joints, "E0": (9, 1), "E": (9, 6)}
    links = {**geared.links, "ground": ("Q", "C", "E0"), "tie": ("P", "E"), "lever": ("E0", "E")}
    gears = {"gears": Coupling("crank", "second", -1)}
    forward = Linkage(joints, links, "crank", couplings=gears).simulate([0.02, 0.3])
    backward = Linkage(joints, links, "lever", couplings=gears).simulate(forward.rotation("lever"))
    assert_allclose(backward.rotation("crank"), [0.02, 0.3], atol=1e-9)


@given(st.lists(st.complex_numbers(max_magnitude=0.6), min_size=7, max_size=7), st.randoms())
def test_the_order_of_the_links_does_not_matter(shifts, random):
    watt = linkages.watt()
    joints = {j: complex(*point) + shift for (j, point), shift in zip(watt.joints.items(), shifts)}
    assume(all(abs(a - b) > 0.1 for a, b in combinations(joints.values(), 2)))
    shuffled = {link: random.sample(held, len(held)) for link, held in watt.links.items()}
    first = build(joints, watt.links)
    second = build(joints, dict(random.sample(list(shuffled.items()), len(shuffled))))
    assert_allclose(second.travel, first.travel, atol=1e-9)
    angles = inside(first, 20)
    assert_allclose(*(path(each.simulate(angles), "D") for each in (first, second)), atol=1e-9)
