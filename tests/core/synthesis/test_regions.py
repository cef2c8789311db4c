"""The regions for designing by hand, against simulation and the constructions of Borm's paper."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError, NoDesignError, planar, synthesis
from mechsyn._arrays import cross, to_complex, to_points, wrap
from mechsyn.synthesis._regions import MOTOR, PIVOTS, Choice, borders, partner_of, plane_of

# Borm, Tables 1 and 2.
BORM = np.array([(-100, 100, np.radians(-60)), (100, 150, np.radians(30)), (250, 0, 0)])
HIS = {"A0": 10.23 - 148.96j, "A": -201.18 + 12.18j, "B": -137.33 + 248.95j, "B0": 147.7 + 336.99j}
PARALLEL = np.array([(0, 0, 0), (100, 60, 0), (250, 0, 0.8)])

LINKS = {
    "ground": ("A0", "B0"),
    "crank": ("A0", "A"),
    "coupler": ("A", "B", "P"),
    "rocker": ("B0", "B"),
}
KNOWN = {"A0": 0j, "A": 30 + 40j, "B": 150 + 110j, "B0": 160 + 0j}
KEYWORDS = {"A0": "input_center", "A": "input_circle", "B": "driven_circle", "B0": "driven_center"}

seeds = st.integers(0, 10**6)


def four_bar(pivots, tracing):
    joints = {name: to_points(pivots[name]) for name in PIVOTS}
    return planar.Linkage({**joints, "P": tracing}, LINKS, "crank")


def cut(angles, pivots=KNOWN):
    """Poses that a known four-bar passes."""
    motion = four_bar(pivots, (60, 130)).simulate(angles)
    return np.column_stack([motion.position("P"), motion.rotation("coupler")])


def random_poses(seed):
    random = np.random.default_rng(seed)
    return np.column_stack([random.uniform(-200, 200, (3, 2)), random.uniform(-1.5, 1.5, 3)])


def scattered(seed, count):
    return to_complex(np.random.default_rng(seed).uniform(-500, 500, (count, 2)))


def grid(count, reach=500):
    steps = np.linspace(-reach, reach, count)
    return steps + 1j * steps[:, None]


def positions(poses, points):
    origins = to_complex(poses[:, :2])
    turns = np.exp(1j * (poses[:, 2] - poses[0, 2]))
    return origins + turns * (np.asarray(points)[..., None] - origins[0])


def borms_choice(**options):
    choice = Choice(BORM, **options)
    return choice, choice.moved(choice.moved(choice.first_guess(), "B", HIS["B"]), "A", HIS["A"])


def passes_by_simulation(poses, pivots):
    """The least transmission angle; 0 unless turning the crank meets the poses in order."""
    linkage = four_bar(pivots, poses[0, :2])
    arms = positions(poses, pivots["A"]) - pivots["A0"]
    best = 0
    for sign in (1, -1):
        angles = sign * (sign * np.angle(arms / arms[0]) % (2 * np.pi))
        angles[0] = 0
        way = linkage.simulate(np.linspace(0, angles[-1], 1500))
        met = np.allclose(linkage.simulate(angles).position("P"), poses[:, :2], atol=1e-4)
        if met and (np.diff(sign * angles) > 0).all() and way.reached.all():
            best = max(best, way.transmission_angle.min())
    return best


def test_borms_example_by_hand():
    choice, pivots = borms_choice()
    assert pivots == pytest.approx(HIS, abs=0.02)
    assert np.degrees(choice.verdict(pivots).transmission) == pytest.approx(51.09, abs=0.01)
    rocked = [
        Choice(BORM, drive="reciprocating", min_transmission_angle=np.radians(limit)).verdict(
            pivots
        )
        for limit in (20, 30)
    ]
    assert rocked[0].design.kind == "Watt-II six-bar"
    assert rocked[1].reason == "transmission"


@pytest.mark.parametrize("name", PIVOTS)
@pytest.mark.parametrize("poses", [BORM, BORM[:2], PARALLEL], ids=["three", "two", "parallel"])
def test_a_map_shades_just_what_a_simulation_confirms(poses, name):
    choice = Choice(poses, min_transmission_angle=0.3)
    joints = synthesis.guide(poses)[0].linkage.joints
    pivots = {joint: complex(*joints[joint]) for joint in PIVOTS}
    points = pivots[name] + scattered(1, 24) * np.geomspace(0.003, 1, 24)
    shaded = choice.survey(pivots, name, points).transmission
    for point, angle in zip(points, shaded):
        moved = choice.moved(pivots, name, point)
        simulated = passes_by_simulation(poses, moved)
        assert angle == pytest.approx(
            simulated if simulated > 0.3 else np.nan, abs=1e-3, nan_ok=True
        )
        assert (choice.verdict(moved).reason is None) == np.isfinite(angle)
    assert 0 < np.isfinite(shaded).sum() < len(points)


@pytest.mark.parametrize(
    "options",
    [
        {"drive": "crank"},
        {"drive": "reciprocating", "time_ratio": 1.2, "min_transmission_angle": 0.5},
        {"max_size": 185},
        {"zones": synthesis.Zones(fixed=[[(-40, -20), (180, -20), (180, 20), (-40, 20)]])},
        {"zones": synthesis.Zones(moving=[[(0, 0), (170, 0), (170, 130), (0, 130)]])},
        {"zones": synthesis.Zones(keep_out=[[(175, 60), (260, 60), (260, 200), (175, 200)]])},
    ],
)
def test_map_verdict_and_search_agree_on_every_limit(options):
    poses = cut([0, 0.7, 1.5])
    choice, points = Choice(poses, **options), KNOWN["B"] + scattered(2, 20) / 5
    shaded = np.isfinite(choice.survey(KNOWN, "B", points).transmission)
    for point, works in zip(points, shaded):
        moved = choice.moved(KNOWN, "B", point)
        verdict = choice.verdict(moved)
        assert (verdict.reason is None) == works
        pins = {KEYWORDS[name]: to_points(moved[name]) for name in PIVOTS}
        if works:
            found = synthesis.guide(poses, **options, **pins)[0]
            assert found.min_transmission_angle == pytest.approx(verdict.transmission)
        else:
            with pytest.raises(NoDesignError):
                synthesis.guide(poses, **options, **pins)
    assert 0 < shaded.sum() < len(points)


def test_each_fault_has_its_name():
    rocker_driven = {"A0": KNOWN["B0"], "A": KNOWN["B"], "B": KNOWN["A"], "B0": KNOWN["A0"]}
    mirrored = {name: point.conjugate() for name, point in rocker_driven.items()}
    # The mirror image is the same links on their other circuit, and on their other branch.

    def pose_of(pivots):
        turn = (pivots["B"] - pivots["A"]) / (rocker_driven["B"] - rocker_driven["A"])
        origin = pivots["A"] + turn * (60 + 130j - rocker_driven["A"])
        return origin.real, origin.imag, np.angle(turn)

    a, hub = mirrored["A"], mirrored["B0"]
    reflected = hub + (a - hub) * np.conj((mirrored["B"] - hub) / (a - hub))
    start = cut([0, 0.2], rocker_driven)
    cases = {
        "order": (cut([0, 0.4, 0.2], rocker_driven), {}),
        "branch": ([*start, pose_of(mirrored)], {}),
        "lock": ([*start, pose_of({"A": a, "B": reflected})], {}),
        "full turn": (start, {"drive": "crank"}),
        "transmission": (start, {"min_transmission_angle": 1.5}),
    }
    for reason, (poses, options) in cases.items():
        assert Choice(poses, **options).verdict(rocker_driven).reason == reason
    assert Choice(cut([0, 2, 4]), drive="reciprocating").verdict(KNOWN).reason == "swing"
    one_crank = {**KNOWN, "B": KNOWN["A"], "B0": KNOWN["A0"]}
    assert Choice(cut([0, 1, 2])).verdict(one_crank).reason == "degenerate"


@given(seeds, st.sampled_from(["A0", "A"]))
def test_the_input_cranks_region_is_borms(seed, name):
    poses, points = random_poses(seed), scattered(seed, 200)
    choice = Choice(poses)
    region = choice.survey(choice.first_guess(), name, points).region
    assert (region == synthesis.crank_region(poses, to_points(points), plane=plane_of(name))).all()


@pytest.mark.parametrize("name", PIVOTS)
@pytest.mark.parametrize("poses", [BORM, PARALLEL, random_poses(5), random_poses(6)])
def test_a_region_ends_only_at_its_borders(poses, name):
    choice, points = Choice(poses), grid(90) + 0.123 + 0.456j
    task = choice.task
    region = choice.survey(choice.first_guess(), name, points.ravel()).region.reshape(points.shape)
    outline = borders.borm_borders if name[0] == "A" else borders.waldron_borders
    circles = outline(task.motion, plane_of(name))
    arcs = task.to_world(np.concatenate([c.arc(0j, 1000 / task.span, 4000) for c in circles]))
    edges = points[:, 1:][region[:, 1:] != region[:, :-1]]
    assert len(edges) > 10
    assert np.abs(edges[:, None] - arcs).min(axis=1).max() < 1.1 * 1000 / 89


def test_the_borders_are_the_papers_circles_and_lines():
    task = Choice(BORM).task

    def on_diameter(circle, one, other):
        assert np.abs(circle.arc(0j, 50) - (one + other) / 2) == pytest.approx(abs(one - other) / 2)

    p12, p13, p23 = borders.poles(task.motion, "center").values()
    half_turn, no_first, no_second = borders.borm_borders(task.motion, "center")
    on_diameter(half_turn, p12, p23)
    assert cross(no_first.arc(0j, 5) - p13, p23 - p13) == pytest.approx(0, abs=1e-9)
    assert cross(no_second.arc(0j, 5) - p13, p12 - p13) == pytest.approx(0, abs=1e-9)
    images = borders.poles(task.motion, "circle")
    assert list(images) == ["P12", "P13", "P23'"]
    assert positions(BORM, task.to_world(images["P23'"]))[1:] == pytest.approx(task.to_world(p23))
    p23 = images["P23'"]
    for circle, ends in zip(
        borders.waldron_borders(task.motion, "circle"), [(p13, p23), (p12, p23), (p12, p13)]
    ):
        on_diameter(circle, *ends)
    assert list(borders.poles(Choice(PARALLEL).task.motion, "center")) == ["P13", "P23"]


def test_a_huge_circle_is_exact_where_it_is_seen():
    radius = 1e7
    arc = borders.Circle(1 / radius, 2j, 0).arc(0.5 + 0.1j, 1.0)  # through 0, about -1e7 j
    assert arc.real.min() < -0.5 and arc.real.max() > 1.5
    assert arc.imag == pytest.approx(-(arc.real**2) / (2 * radius), abs=1e-13)


def test_filemons_wedge_is_where_the_branch_changes():
    choice, pivots = borms_choice()
    points = scattered(3, 500)
    least, greatest = borders.swept_by(choice.crank(pivots, "B"), choice.task.turns)
    inside = (np.angle(points - pivots["B"]) - least) % np.pi < greatest - least
    assert (choice.survey(pivots, "A", points).branch == inside).all()
    assert 50 < inside.sum() < 450


@pytest.mark.parametrize("name", PIVOTS)
def test_four_poses_keep_a_pivot_on_its_burmester_curve(name):
    poses = cut([0, 0.6, 1.3, 2.2])
    choice = Choice(poses)
    curve = choice.burmester_curve(plane_of(name), grid(150, 300))
    curve = curve[np.isfinite(curve)]
    assert choice.freedom == 1
    assert np.abs(curve - KNOWN[name]).min() < 3
    for point in [*curve[::40], *(KNOWN[name] + scattered(4, 8) / 20)]:
        moved = choice.moved(KNOWN, name, point)
        lengths = np.abs(positions(poses, moved[name[0]]) - moved[f"{name[0]}0"])
        assert lengths == pytest.approx(lengths[0], rel=1e-8)
        assert abs(moved[name] - point) <= 1.1 * np.abs(curve - point).min() + 1e-6


def test_five_poses_leave_only_the_burmester_points():
    choice = Choice(cut([0, 0.6, 1.3, 2.2, 3.0]))
    assert choice.freedom == 0
    for name in PIVOTS:
        assert np.abs(choice.burmester_points(plane_of(name)) - KNOWN[name]).min() < 1e-6
        assert choice.moved(KNOWN, name, KNOWN[name] + 2 - 1j) == pytest.approx(KNOWN, abs=1e-6)
    assert choice.verdict(KNOWN).design.kind == "crank-rocker"


def test_translation_along_an_arc_leaves_the_whole_plane_whatever_the_number_of_poses():
    angles = np.linspace(0.6, 2.4, 5)
    choice = Choice(np.column_stack([100 * np.cos(angles), 100 * np.sin(angles), 0 * angles]))
    pivots = choice.moved(choice.moved(choice.first_guess(), "A0", 0j), "B0", 70 + 0j)
    assert choice.freedom == 2
    assert choice.verdict(pivots).design.kind == "parallelogram"


@pytest.mark.parametrize("name", PIVOTS)
def test_with_two_poses_the_partner_moves_as_little_as_it_can(name):
    poses = cut([0, 1.2])
    choice, partner = Choice(poses), partner_of(name)
    moved = choice.moved(KNOWN, name, KNOWN[name] + 15 + 8j)
    first, second = np.abs(positions(poses, moved[name[0]]) - moved[f"{name[0]}0"])
    assert first == pytest.approx(second)
    assert moved[name] == KNOWN[name] + 15 + 8j
    # Sliding the partner along its line of choices takes it farther from where it was.
    slid = choice.moved({**moved, partner: moved[partner] + 30 + 40j}, name, moved[name])
    assert abs(moved[partner] - KNOWN[partner]) < abs(slid[partner] - KNOWN[partner])


@pytest.mark.parametrize("name", MOTOR)
def test_a_joint_of_the_motors_dyad_goes_where_it_is_put(name):
    poses = cut([0, 0.7, 1.5])
    choice = Choice(poses, drive="reciprocating")
    joints = choice.verdict(KNOWN).linkage.joints
    pivots = {joint: complex(*point) for joint, point in joints.items()}
    point = pivots[name] * (1.2 + 0.3j)
    design = choice.verdict(choice.moved(pivots, name, point), hold_motor=True).design
    assert complex(*design.linkage.joints[name]) == pytest.approx(point)
    motion = design.linkage.simulate(design.driver_angles)
    assert motion.position("P") == pytest.approx(poses[:, :2])
    assert wrap(motion.rotation("coupler") - poses[:, 2]) == pytest.approx(0, abs=1e-9)


def test_a_search_keeps_the_motor_where_it_is_fixed():
    for design in synthesis.guide(BORM, drive="reciprocating", motor_center=(400, -250)):
        assert design.linkage.joints["M0"] == pytest.approx((400, -250))
        assert design.error < 1e-7
    with pytest.raises(DesignError, match="motor_center needs"):
        synthesis.guide(BORM, motor_center=(400, -250))


@pytest.mark.parametrize("name", PIVOTS)
def test_special_places_get_a_verdict(name):
    choice, pivots = borms_choice()
    task = choice.task
    special = [*borders.poles(task.motion, plane_of(name)).values(), 1e9]
    endless = borders.borm_guides(task.motion, "circle")[0].arc(0j, 10, 5)
    for point in [*task.to_world(np.array([*special, *endless])), *pivots.values()]:
        verdict = choice.verdict(choice.moved(pivots, name, point))
        assert (verdict.design is None) == (verdict.reason is not None)
        assert verdict.design is None or verdict.design.error < 1e-6


def test_more_than_five_poses_are_refused():
    with pytest.raises(DesignError, match="more than five"):
        Choice(cut(np.arange(6) / 2))
