"""Torque against the rate of change of energy, and reactions against each body's own balance."""

from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechsyn import DesignError
from mechsyn.planar import Linkage, Load, Mass, Spring, inverse_dynamics
from support import linkages
from support.linkages import GALLERY, path

GRAVITY = (2.0, -9.0)
every_linkage = pytest.mark.parametrize("name", GALLERY)


def arbitrary_masses(linkage):
    random = np.random.default_rng(1)
    return {
        body: Mass(random.uniform(1, 2), random.uniform(-3, 3, 2), random.uniform(0.1, 1))
        for body in [*linkage.links, *linkage.sliders]
        if body != "ground"
    }


def carried(motion, body, point):
    x, y, angle = motion.displacement(body).T
    return x + 1j * y + np.exp(1j * angle) * complex(*point)


def cross(a, b):
    return (np.conj(a) * b).imag


class Run:
    """A linkage speeding up under every kind of load, with rates from positions alone."""

    tick = 2e-4

    def __init__(self, linkage):
        low, high = linkage.travel
        angles = low + (high - low) * np.linspace(0.11, 0.89, 23)
        self.speed, gain = np.linspace(1, 2, 23), 0.7
        times = self.tick * np.array([-1, 0, 1])
        self.motions = [linkage.simulate(angles + self.speed * t + gain * t**2 / 2) for t in times]
        self.masses = arbitrary_masses(linkage)
        last = list(self.masses)[-1]
        self.load = Load(last, point=(1, 2), force=np.outer(np.cos(angles), (3, 4)), torque=5)
        self.spring = Spring((linkage.driver, (0.5, 0.2)), (last, (20, 30)), 0.3, 25)
        self.forces = inverse_dynamics(
            self.motions[1],
            self.masses,
            speed=self.speed,
            acceleration=gain,
            gravity=GRAVITY,
            loads=[self.load],
            springs=[self.spring],
        )

    def rates(self, quantity):
        before, here, after = map(quantity, self.motions)
        return here, (after - before) / (2 * self.tick), (after - 2 * here + before) / self.tick**2

    def point(self, body, point):
        return self.rates(lambda motion: carried(motion, body, point))

    def rotation(self, body):
        return self.rates(lambda motion: motion.rotation(body))


def assert_close(actual, expected, scale):
    assert_allclose(actual, expected, atol=2e-4 * np.abs(scale).max(), equal_nan=False)


@every_linkage
def test_the_motors_power_is_the_rate_of_change_of_energy(name):
    run = Run(GALLERY[name]())
    kinetic = potential = 0
    for body, mass in run.masses.items():
        _, velocity, acceleration = run.point(body, mass.center)
        _, spin, spin_rate = run.rotation(body)
        kinetic += mass.mass * (velocity.conj() * acceleration).real
        kinetic += mass.inertia * spin * spin_rate
        potential -= mass.mass * (velocity.conj() * complex(*GRAVITY)).real
    load, spring = run.load, run.spring
    length, growth, _ = run.rates(
        lambda motion: abs(carried(motion, *spring.first) - carried(motion, *spring.second))
    )
    outside = spring.stiffness * (length - spring.free_length) * growth
    outside -= (run.point(load.body, load.point)[1].conj() * (load.force @ [1, 1j])).real
    outside -= load.torque * run.rotation(load.body)[1]
    forces = run.forces
    assert_close(forces.inertia_torque * run.speed, kinetic, forces.power)
    assert_close(forces.gravity_torque * run.speed, potential, potential)
    assert_close(forces.load_torque * run.speed, outside, outside)
    assert_close(forces.power, kinetic + potential + outside, forces.power)


@every_linkage
def test_every_body_and_every_pin_is_in_balance(name):
    linkage = GALLERY[name]()
    run = Run(linkage)
    forces, motion, load, spring = run.forces, run.motions[1], run.load, run.spring
    held = {**linkage.links, **{block: (s.joint,) for block, s in linkage.sliders.items()}}
    acting = {
        body: [(path(motion, j), forces.reaction(j, on=body) @ [1, 1j]) for j in joints]
        for body, joints in held.items()
    }
    scale = [force for pairs in acting.values() for _, force in pairs]
    for joint in linkage.joints:
        on_pin = sum(forces.reaction(joint, on=body) for body in held if joint in held[body])
        assert_close(on_pin, 0, scale)
    for block, slider in linkage.sliders.items():
        normal = forces.guide_force(block) @ [1, 1j]
        along = complex(*slider.direction) * np.exp(1j * motion.rotation(block))
        assert_close((normal.conj() * along).real, 0, scale)
        acting[block].append((path(motion, slider.joint), normal))
        acting[slider.guide].append((path(motion, slider.joint), -normal))
    first, second = carried(motion, *spring.first), carried(motion, *spring.second)
    pull = spring.stiffness * (second - first) * (1 - spring.free_length / abs(second - first))
    acting[spring.first[0]].append((first, pull))
    acting[spring.second[0]].append((second, -pull))
    acting[load.body].append((carried(motion, load.body, load.point), load.force @ [1, 1j]))

    lacking = dict.fromkeys(held, 0)
    for body, mass in run.masses.items():
        center, _, acceleration = run.point(body, mass.center)
        total = sum(force for _, force in acting[body])
        assert_close(total, mass.mass * (acceleration - complex(*GRAVITY)), scale)
        moment = sum(cross(point - center, force) for point, force in acting[body])
        lacking[body] = mass.inertia * run.rotation(body)[2] - moment
    lacking[load.body] -= load.torque
    lacking[linkage.driver] -= forces.torque
    for block, slider in linkage.sliders.items():  # a guide keeps its block from turning
        lacking[slider.guide] += lacking.pop(block)
    for tie in linkage.couplings.values():
        lacking[tie.first] += tie.ratio * lacking.pop(tie.second)
    del lacking["ground"]
    assert_close(list(lacking.values()), 0, scale)
    assert forces.redundant == (name == "double parallelogram")


@every_linkage
def test_the_shaking_force_is_minus_the_rate_of_change_of_momentum(name):
    run = Run(GALLERY[name]())
    expected = -sum(m.mass * run.point(body, m.center)[2] for body, m in run.masses.items())
    assert_close(run.forces.shaking_force @ [1, 1j], expected, expected)


@every_linkage
def test_steps_past_a_lock_and_no_steps_at_all(name):
    linkage = GALLERY[name]()
    for angles in ([], [3.0], [0.01, 3.0]):
        motion = linkage.simulate(angles)
        forces = inverse_dynamics(motion, arbitrary_masses(linkage), speed=np.ones(len(angles)))
        pivot = linkage.links[linkage.driver][0]
        for values in (forces.torque, forces.load_torque, forces.reaction(pivot, "ground")[:, 1]):
            assert np.isfinite(values).tolist() == motion.reached.tolist()


@given(st.floats(0, 5), st.floats(0, 5), st.floats(-9, 9), st.floats(-9, 9))
def test_a_pendulum(mass, inertia, speed, gain):
    arm = Linkage({"O": (0, 0), "A": (2, 0)}, {"ground": ["O"], "arm": ["O", "A"]}, "arm")
    angles = np.linspace(0, 6, 7)
    forces = inverse_dynamics(
        arm.simulate(angles),
        {"arm": Mass(mass, (2, 0), inertia)},
        speed=speed,
        acceleration=gain,
        gravity=(0, -10),
    )
    expected = (inertia + 4 * mass) * gain + 20 * mass * np.cos(angles)
    assert_allclose(forces.torque, expected, atol=1e-10)


@pytest.mark.parametrize("ratio", [1, -2 / 3])
def test_a_sprockets_share_is_its_work_with_the_other_held(ratio):
    linkage = linkages.geared_five_bar(ratio)
    masses = arbitrary_masses(linkage)
    forces = inverse_dynamics(linkage.simulate([0]), masses, speed=3, gravity=GRAVITY)
    for link, other, rate in [("crank", "second", 1), ("second", "crank", ratio)]:
        links = dict(linkage.links)
        links["ground"] = tuple({*links["ground"], *links.pop(other)})
        free = {body: mass for body, mass in masses.items() if body != other}
        held = Linkage(linkage.joints, links, link).simulate([0])
        expected = rate * inverse_dynamics(held, free, gravity=GRAVITY).torque
        assert_allclose(forces.share(link).gravity_torque, expected)
    for part in ("torque", "inertia_torque"):
        shares = [getattr(forces.share(link), part) for link in ("crank", "second")]
        assert_allclose(sum(shares), getattr(forces, part))


def test_redundant_cranks_share_a_load_with_the_least_forces():
    linkage = linkages.double_parallelogram()
    upright = linkage.simulate([pi / 2 - 1])
    forces = inverse_dynamics(upright, loads=[Load("coupler", point="C", force=(0, -3))])
    for joint in "ABC":
        assert_allclose(forces.reaction(joint, on="coupler"), [[0, 1]], atol=1e-9)


def test_a_lock_is_a_dead_point_and_gives_no_number():
    linkage = GALLERY["double-rocker"]()
    motion = linkage.simulate([0, *linkage.travel])
    forces = inverse_dynamics(motion, arbitrary_masses(linkage), speed=1, gravity=GRAVITY)
    assert forces.dead_point.tolist() == [False, True, True]
    for values in (forces.torque, forces.gravity_torque, forces.reaction("B", "rocker")[:, 0]):
        assert np.isnan(values).tolist() == [False, True, True]


def test_a_change_point_has_a_torque_but_no_reactions():
    motion = linkages.four_bar(4, 1, 4, 1, start=1).simulate([0, pi - 1])
    forces = inverse_dynamics(motion, {"coupler": Mass(2, (1, 1))}, speed=5, gravity=(0, -10))
    assert_allclose(forces.torque, [20 * np.cos(1), -20], atol=1e-5)
    assert forces.dead_point.tolist() == [False, True]
    assert np.isnan(forces.reaction("B", on="rocker")[1]).all()


def test_the_flywheel_of_a_scotch_yoke():
    motion = linkages.scotch_yoke().simulate(np.linspace(0, 2 * pi, 721))
    forces = inverse_dynamics(motion, {"yoke": Mass(3, (0, 0))}, speed=10)
    assert forces.flywheel(0.05) == pytest.approx(3 / 2 / 0.05, rel=1e-4)


def test_a_steady_load_needs_no_flywheel():
    motion = linkages.four_bar().simulate(np.linspace(0, 2 * pi, 37))
    forces = inverse_dynamics(motion, speed=10, loads=[Load("crank", torque=-4)])
    assert_allclose(forces.power, 40)
    assert forces.flywheel(0.05) == pytest.approx(0, abs=1e-12)


def test_masses_add_by_the_parallel_axis_theorem():
    assert Mass(1, (0, 0), 2) + Mass(3, (4, 0), 5) == Mass(4, (3, 0), 2 + 9 + 5 + 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: Mass(-1, (0, 0), 1), "mass must not be negative"),
        (lambda m: Mass(1, (0, 0), -1), "inertia must not be negative"),
        (lambda m: Mass(1, (0, np.nan), 1), "NaN"),
        (lambda m: Load("crank", force=(1, 0)), "give its point"),
        (lambda m: Spring("A", "B", 1, 1), r"\(body, point\)"),
        (lambda m: inverse_dynamics(m.linkage), "Linkage.simulate"),
        (lambda m: inverse_dynamics(m, {"cupler": Mass(1, (0, 0))}), "Did you mean 'coupler'"),
        (lambda m: inverse_dynamics(m, {"coupler": 1.0}), "planar.Mass"),
        (lambda m: inverse_dynamics(m, speed=[1, 2]), "2 values for 3 steps"),
        (lambda m: inverse_dynamics(m, gravity=9.81), "gravity must have the shape"),
        (lambda m: inverse_dynamics(m, loads=[Load("crank", point="a")]), "Did you mean 'A'"),
        (lambda m: inverse_dynamics(m).reaction("B", on="crank"), "joins: coupler, rocker"),
        (lambda m: inverse_dynamics(m).share("rocker"), "no driven link"),
        (lambda m: inverse_dynamics(m, speed=1).flywheel(0.05), "one period"),
        (lambda m: inverse_dynamics(m, speed=1).flywheel(0), "fraction above 0"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(DesignError, match=message):
        call(linkages.four_bar().simulate([0, 1, 2]))
