"""The one solver, against closed forms and against a follower that is simply moved about."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechsyn import DesignError, cams
from mechsyn.cams import Prismatic, Program, Revolute, Segment
from support.shim_kim import PROGRAM, ROLLER, globoid_contact

TURN = 2 * np.pi
ANGLES = np.linspace(0.01, TURN, 97)
X, Y, Z = np.eye(3)


def rise_and_fall(stroke, law="cycloidal", span=2.4, start=0.0):
    rest = Segment("dwell", np.pi - span)
    return Program(
        [Segment(law, span, stroke), rest, Segment(law, span, -stroke), rest], start=start
    )


def circle(center, radius):
    def path(angles, derivative):
        z = radius * 1j**derivative * np.exp(1j * angles) + center * (derivative == 0)
        return np.column_stack([z.real, z.imag, 0 * angles])

    return path


def two_arms(path, **more):
    joints = {
        "shaft": Revolute("ground", (-90, 0, 0), Z),
        "upper": Revolute("ground", (0, 0, 0), Z),
        "lower": Revolute("upper", (0, 60, 0), Z),
    }
    return cams.Tree(joints | more, "shaft", ends=[cams.End("lower", (70, 60, 0), path)])


def depth(cam, points, angles):
    """How far points of the cam are inside its roller at each of these cam angles."""
    motion, roller = cam.tree.solve(angles), cam.follower.surface
    frames = motion.displacement(cam.follower.body) @ cam.follower.frame
    seen = np.linalg.inv(frames) @ motion.displacement(cam.body)
    x, y, z = np.moveaxis(seen[:, :3, :3] @ points.reshape(-1, 3).T + seen[:, :3, 3:], 1, 0)
    offset = z - (roller.near + roller.far) / 2
    crowning = roller.crown * (2 * offset / (roller.far - roller.near)) ** 2
    return roller.radius - np.tan(roller.taper) * offset - crowning - np.hypot(x, y)


def assert_envelope(cam):
    """The roller touches each point at its own cam angle, and at none nearby does it cut in."""
    roller = cam.follower.surface
    for angle in np.linspace(*cam.travel, 23)[1:-1]:
        points = cam.contact(angle, np.linspace(roller.near, roller.far, 4)).points
        depths = depth(cam, points, angle + np.array([0, -1e-4, 1e-4, -0.01, 0.01, -0.1, 0.1]))
        assert np.abs(depths[0]).max() < 1e-9
        assert depths[1:].max() < 1e-9


def test_the_papers_cam():
    cam = cams.globoid(PROGRAM, center_distance=100, roller=ROLLER)
    contact = cam.contact(np.radians([30, 200]), [32.5, 52.5])
    assert contact.points[0, 0, 0] == pytest.approx(
        [57.72911949, -32.29028698, -2.990255974], abs=1e-7
    )
    assert contact.points[1, 1, 1] == pytest.approx(
        [-45.49613583, 15.17678428, 12.02691371], abs=1e-7
    )
    assert np.degrees(cams.review(cam).pressure_angle) == pytest.approx(27.81, abs=0.005)


@given(st.sampled_from(cams.LAWS[1:]), st.floats(0.1, 1), st.floats(1e-2, 1e3))
def test_any_globoid_matches_the_closed_form(law, swing, scale):
    program, stations = rise_and_fall(swing, law, start=-0.3), scale * np.linspace(0.3, 0.5, 5)
    cam = cams.globoid(program, scale, cams.Roller(scale / 10, *stations[[0, -1]]))
    points, pressure = globoid_contact(program, scale, scale / 10, ANGLES, stations)
    contact = cam.contact(ANGLES, stations)
    np.testing.assert_allclose(contact.points, points, rtol=0, atol=1e-12 * scale)
    np.testing.assert_allclose(contact.pressure_angle, [pressure] * 2, rtol=0, atol=1e-12)


@given(st.floats(-10, 10), st.floats(30, 80))
def test_a_disc_has_the_textbook_pressure_angle(offset, base):
    program = rise_and_fall(20)
    cam = cams.disc(program, base, cams.Roller(8, 0, 10), offset=offset)
    along = np.sqrt((base + 8) ** 2 - offset**2) + program(ANGLES)
    expected = np.abs(np.arctan((program(ANGLES, 1) + offset) / along))
    contact = cam.contact(ANGLES, 5)
    np.testing.assert_allclose(contact.pressure_angle[0, :, 0], expected, atol=1e-12)
    assert np.hypot(*contact.points[0, :, 0, :2].T).min() == pytest.approx(base)


def test_a_flat_face_has_the_textbook_profile_and_curvature():
    program = rise_and_fall(15)
    contact = cams.disc(program, 40, cams.FlatFace(0, 10)).contact(ANGLES, 5)
    lift, rate, gain = (program(ANGLES, order) for order in range(3))
    profile = (40 + lift - 1j * rate) * np.exp(-1j * ANGLES)
    np.testing.assert_allclose(contact.points[0, :, 0, :2] @ [1, 1j], profile, atol=1e-12)
    np.testing.assert_allclose(1 / contact.curvature[0, :, 0], 40 + lift + gain)


def test_a_barrel_has_the_lead_of_a_screw():
    program = rise_and_fall(30)
    contact = cams.barrel(program, 50, cams.Roller(6, 0, 10)).contact(ANGLES, [0, 10])
    leads = np.arctan(np.abs(program(ANGLES, 1))[:, None] / [50, 40])
    np.testing.assert_allclose(contact.pressure_angle[0], leads, atol=1e-12)


@pytest.mark.parametrize("shape", [{}, {"taper": 0.15}, {"crown": 0.2}], ids=str)
def test_every_kind_is_the_envelope_of_every_roller(shape):
    roller, long = cams.Roller(7, 0, 10, **shape), cams.Roller(7, 35, 48, **shape)
    route = cams.Route([[(0, 0), (20, 0)], [(20, 0), (5, 12)], [(5, 12), (0, 0)]])
    for cam in (
        cams.globoid(PROGRAM, 100, long),
        cams.barrel(rise_and_fall(30), 50, roller),
        cams.barrel(rise_and_fall(0.4, start=-0.2), 50, roller, arm_length=70),
        cams.disc(rise_and_fall(20), 40, roller, offset=4),
        cams.disc(rise_and_fall(0.3), 40, roller, arm_length=70),
        cams.disc(rise_and_fall(0.3), 40, roller, arm_length=70, opposite=True),
        *cams.indexer(8, 100, roller=long).grooves,
        *cams.path_cams(route, 50, roller),
    ):
        assert_envelope(cam)


def test_a_cam_may_slide_or_ride_on_a_moving_body():
    roller = cams.Roller(5, 0, 8)
    lift = Program([Segment("harmonic", 60, 12), Segment("harmonic", 60, -12)], period=120)
    joints = {"bar": Prismatic("ground", X), "rod": Prismatic("ground", Y)}
    sliding = cams.Tree(joints, "bar", programs={"rod": lift})
    assert_envelope(cams.Cam(sliding, "bar", cams.Follower("rod", (0, 20, 0), Z, roller)))
    joints = {
        "table": Prismatic("ground", (1, 0, 0.2)),
        "shaft": Revolute("table"),
        "arm": Revolute("ground", (50, 60, 0), Z),
    }
    programs = {"table": rise_and_fall(6), "arm": rise_and_fall(0.2, "modified_sine")}
    riding = cams.Tree(joints, "shaft", programs=programs)
    assert_envelope(cams.Cam(riding, "shaft", cams.Follower("arm", (50, 0, 0), Z, roller)))


def test_an_end_keeps_to_its_path_with_exact_rates():
    path = circle(60 + 60j, 10)
    tree, step = two_arms(path), 1e-4
    before, motion, after = (tree.solve(ANGLES + shift) for shift in (-step, 0, step))
    tips = motion.displacement("lower") @ (70, 60, 0, 1)
    np.testing.assert_allclose(tips[:, :3], path(ANGLES, 0), atol=1e-9)
    for joint in ("upper", "lower"):
        low, middle, high = (each.value(joint) for each in (before, motion, after))
        np.testing.assert_allclose(motion.rate(joint), (high - low) / (2 * step), atol=1e-7)
        np.testing.assert_allclose(
            motion.acceleration(joint), (high - 2 * middle + low) / step**2, atol=1e-5
        )
    assert tree.solve(ANGLES[::-13]).value("lower") == pytest.approx(motion.value("lower")[::-13])
    assert_envelope(
        cams.Cam(tree, "shaft", cams.Follower("upper", (0, 30, 0), Z, cams.Roller(5, 0, 8)))
    )


def test_an_end_keeps_its_orientation():
    swing, path = rise_and_fall(0.5), circle(60 + 60j, 10)
    joints = {**two_arms(path).joints, "hand": Revolute("lower", (70, 60, 0), Z)}
    end = cams.End("hand", (70, 60, 0), path, orientation=lambda a, d: np.outer(swing(a, d), Z))
    motion = cams.Tree(joints, "shaft", ends=[end]).solve(ANGLES)
    for order, of in enumerate((motion.value, motion.rate, motion.acceleration)):
        total = of("upper") + of("lower") + of("hand")
        np.testing.assert_allclose(total, swing(ANGLES, order), atol=1e-9)


def test_the_smallest_base_circle_is_at_the_pressure_limit():
    program, roller, limit = rise_and_fall(25, span=1.6), cams.Roller(6, 0, 8), np.radians(30)
    radius = cams.smallest(lambda r: cams.disc(program, r, roller), 5, pressure_limit=limit)
    fine = np.linspace(0, TURN, 20_000)
    needed = (np.abs(program(fine, 1)) / np.tan(limit) - program(fine)).max() - 6
    assert radius == pytest.approx(needed, rel=2e-4)


def test_undercut_begins_where_the_pitch_curve_is_as_sharp_as_the_roller():
    program, fine = rise_and_fall(20, span=0.9), np.linspace(0, TURN, 20_000)
    r, rate, gain = 30 + program(fine), program(fine, 1), program(fine, 2)
    sharpest = 1 / ((r**2 + 2 * rate**2 - r * gain) / (r**2 + rate**2) ** 1.5).max()

    def reviewed(radius):
        return cams.review(
            cams.disc(program, 30 - radius, cams.Roller(radius, 0, 8)), grooved=False
        )

    assert reviewed(0.9 * sharpest).curvature_radius == pytest.approx(0.1 * sharpest, rel=0.01)
    with pytest.raises(DesignError, match=r"undercut at cam angle \d+.*smaller roller"):
        reviewed(1.02 * sharpest)


def test_a_steep_or_jerky_cam_is_only_warned_of():
    cam = cams.disc(rise_and_fall(30, "constant_velocity", 1), 25, cams.Roller(5, 0, 8))
    warnings = " ".join(cams.review(cam, pressure_limit=np.radians(30)).warnings)
    assert "pressure angle reaches 45.0°" in warnings
    assert "velocity jumps at cam angle 57.3°" in warnings


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (
            lambda: two_arms(circle(95j, 45)).solve(ANGLES),
            "cannot reach its trajectory at cam angle",
        ),
        (lambda: two_arms(circle(60, 5), spare=Prismatic("ground", X)), "Nothing moves 'spare'"),
        (lambda: two_arms(circle(60, 5), spare=Prismatic("uper", X)), "Did you mean 'upper'"),
        (lambda: cams.globoid(PROGRAM, 50, ROLLER), "reaches the shaft"),
        (lambda: cams.Roller(5, 3, 3), "far end"),
        (lambda: cams.indexer(25, 100), "from 1 to 24"),
    ],
)
def test_a_bad_arrangement_is_named(build, words):
    with pytest.raises(DesignError, match=words):
        build()
