import numpy as np
import pytest

from mechsyn import DesignError, planar, synthesis
from support import linkages
from support.linkages import GALLERY, path
from support.synthesis import BORM

TOLERANCE, CLEARANCE = 1e-3, 2e-3
ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)


def made(errors, plays):
    """P and the rocker's angle in `linkages.four_bar()` as made, by the law of cosines.

    `errors` are those of the ground, crank, coupler and rocker, and of P along and across the
    coupler. `plays` move the pins in their eight bores. Each has a row for every sample.
    """
    drawn = {name: complex(*point) for name, point in linkages.four_bar().joints.items()}
    arm = (drawn["P"] - drawn["A"]) / (drawn["B"] - drawn["A"]) * 3
    ground, crank, coupler, rocker = np.array([4, 1, 3, 3])[:, None, None] + errors[:4]
    a = crank * np.exp(1j * ANGLES) + plays[:4].sum(axis=0)
    # Play at B shifts the rocker's circle just as play at B0 does.
    b0 = ground + plays[4:].sum(axis=0)
    reach = np.abs(b0 - a)
    bend = np.arccos((coupler**2 + reach**2 - rocker**2) / (2 * coupler * reach))
    along = (b0 - a) / reach * np.exp(1j * bend)
    return a + along * (arm + errors[4] + 1j * errors[5]), np.angle(a + coupler * along - b0)


def deviations(errors, plays, band):
    (points, angles), (point, angle) = made(errors, plays), made(0 * errors, 0 * plays)
    if band.normals is None:
        return angles - angle
    return ((points - point) / (band.normals @ [1, 1j])).real


@pytest.mark.parametrize("link", [None, "rocker"])
def test_the_bands_agree_with_a_monte_carlo_run(link):
    band = planar.tolerance_band(
        linkages.four_bar(), TOLERANCE, CLEARANCE, angles=ANGLES, link=link
    )
    random, samples = np.random.default_rng(0), 20_000
    directions = np.exp(2j * np.pi * random.random((8, samples, 1)))
    plays = CLEARANCE / 2 * np.sqrt(random.random((8, samples, 1))) * directions
    spread = deviations(random.normal(0, TOLERANCE / 3, (6, samples, 1)), plays, band)
    assert spread.std(axis=0) == pytest.approx(band.standard_deviation, rel=0.02)
    assert (np.abs(spread) < band.statistical).mean() == pytest.approx(0.9973, abs=0.002)

    # At the limits: every length long or short, and the pins of each side against one wall.
    corners = TOLERANCE * random.choice([-1, 1], (6, samples, 1))
    walls = CLEARANCE / 2 * np.repeat(directions[:2], 4, axis=0)
    farthest = np.abs(deviations(corners, walls, band)).max(axis=0)
    assert (farthest < 1.003 * band.worst_case).all()
    assert (farthest > 0.7 * band.worst_case).all()


def test_the_worst_case_of_the_lengths_is_reached_at_a_corner():
    band = planar.tolerance_band(linkages.four_bar(), TOLERANCE, angles=ANGLES)
    corners = TOLERANCE * (2 * np.indices([2] * 6).reshape(6, -1, 1) - 1)
    farthest = deviations(corners, np.zeros((8, 1, 1)), band).max(axis=0)
    assert farthest == pytest.approx(band.worst_case, rel=3e-3)


def test_the_dimension_that_matters_most_is_named():
    band = planar.tolerance_band(linkages.four_bar(), TOLERANCE, 5 * CLEARANCE, angles=ANGLES)
    alone = deviations(TOLERANCE * np.eye(6)[..., None], np.zeros((8, 1, 1)), band)
    names = ["ground A0-B0", "crank A0-A", "coupler A-B", "rocker B0-B"]
    names += ["coupler P along A-B", "coupler P across A-B"]
    for name, deviation in zip(names, alone):
        assert TOLERANCE * band.sensitivities[name] == pytest.approx(deviation, abs=3e-6)
    assert band.critical_dimension == names[np.abs(alone).max(axis=1).argmax()]
    assert next(iter(band.contributions)).startswith("play at")


@pytest.mark.parametrize("name", ["sleeve", "watt", "stephenson", "chain", "jansen"])
def test_any_linkage_matches_one_redrawn_with_errors(name):
    """Moving the joints in the drawing changes the dimensions by amounts that can be measured."""
    linkage, random = GALLERY[name](), np.random.default_rng(1)
    joint = [j for j in linkage.joints if j not in linkage.links[linkage.driver]][-1]
    angles = np.linspace(0, 0.3 * linkage.travel[1], 7)[1:]
    drawn = {key: complex(*point) for key, point in linkage.joints.items()}
    moved = {key: z + 1e-7 * complex(*random.normal(size=2)) for key, z in drawn.items()}
    # What sets the angle of a driven link or the place of a slide is no dimension, and must stay.
    held = ["ground", linkage.driver, *(tie.second for tie in linkage.couplings.values())]
    for link in held + [slider.guide for slider in linkage.sliders.values()]:
        moved |= {key: drawn[key] for key in linkage.links[link][:2]}
    moved |= {slider.joint: drawn[slider.joint] for slider in linkage.sliders.values()}

    def dimensions(joints):
        for link, (datum, second, *rest) in filter(lambda x: x[1][1:], linkage.links.items()):
            line, names = joints[second] - joints[datum], f"{datum}-{second}"
            yield f"{link} {names}", abs(line)
            for hole in rest:
                offset = (joints[hole] - joints[datum]) / line * abs(line)
                yield f"{link} {hole} along {names}", offset.real
                yield f"{link} {hole} across {names}", offset.imag

    band = planar.tolerance_band(linkage, 0.0, angles=angles, joint=joint)
    changes = zip(dimensions(drawn), dimensions(moved))
    predicted = sum(band.sensitivities[key] * (new - old) for (key, old), (_, new) in changes)
    more = {"sliders": linkage.sliders, "couplings": linkage.couplings}
    redrawn = linkages.build(moved, linkage.links, linkage.driver, **more)
    shifts = path(redrawn.simulate(angles), joint) - band.path @ [1, 1j]
    assert np.abs(predicted).max() > 1e-9
    assert (shifts / (band.normals @ [1, 1j])).real == pytest.approx(predicted, abs=1e-11)


def test_a_slide_strays_by_its_offset_and_its_play():
    band = planar.tolerance_band(linkages.slider_crank(offset=0.5), 0.1, 0.04, joint="B")
    (offset,) = (name for name in band.sensitivities if name.endswith("offset"))
    assert band.critical_dimension == offset
    assert band.sensitivities[offset] == pytest.approx(band.normals[:, 1])
    assert band.worst_case.min() >= 0.1 + 0.02 + 0.02 - 1e-12


def test_one_dimension_can_have_its_own_tolerance():
    band = planar.tolerance_band(linkages.four_bar(), 0.0, overrides={"crank A0-A": 0.2})
    assert band.worst_case == pytest.approx(0.2 * np.abs(band.sensitivities["crank A0-A"]))


def test_at_a_lock_the_band_has_no_bound():
    band = planar.tolerance_band(GALLERY["double-rocker"](), TOLERANCE)
    assert np.isnan(band.worst_case[[0, -1]]).all() and np.isfinite(band.worst_case[1:-1]).all()
    assert band.widest == np.inf


def test_designs_sort_by_their_band():
    designs = synthesis.guide(BORM)
    widths = [design.tolerance_band(0.1, 0.05).widest for design in designs]
    assert list(designs.by_tolerance(0.1, 0.05)) == [designs[i] for i in np.argsort(widths)]
    assert widths != sorted(widths)


@pytest.mark.parametrize(
    ("name", "arguments", "options", "message"),
    [
        ("crank-rocker", (-1,), {}, "length_tolerance must not be negative"),
        ("crank-rocker", (1, np.nan), {}, "pin_clearance is NaN"),
        ("crank-rocker", (1,), {"joint": "Q"}, "no joint 'Q'"),
        ("crank-rocker", (1,), {"link": "roker"}, "Did you mean 'rocker'"),
        ("crank-rocker", (1,), {"overrides": {"crank": 1}}, "Did you mean 'crank A0-A'"),
        ("double parallelogram", (1,), {"link": "crank"}, "redundant links"),
    ],
)
def test_bad_input_is_named(name, arguments, options, message):
    with pytest.raises(DesignError, match=message):
        planar.tolerance_band(GALLERY[name](), *arguments, **options)
