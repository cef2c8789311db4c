"""Forces in the document, in millimeters, against cases worked out in SI units."""

import csv
import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose

from mechsyn import DesignError, planar
from mechsyn_wb import drawing, examples, export, make
from mechsyn_wb.analysis import analyze

G = 9.80665
WEIGHTLESS = "1e-9 kg/m^3"
BRICK = 0.04 * 0.02 * 0.01 * 2700  # kg


def arm(doc, tilt=90, **properties):
    """An arm 100 mm long, on a sketch turned `tilt` degrees from the level about the X axis."""
    sketch = drawing.linkage(doc, {"O": (0, 0), "A": (100, 0)}, ["OA"], pivots="O")
    sketch.Placement = App.Placement(App.Vector(7, 8, 9), App.Rotation(App.Vector(1, 0, 0), tilt))
    return make.drawn_linkage(sketch, **properties)


def brick(mechanism, x=80, y=-10):
    """A 40 x 20 x 10 mm block of aluminum, its corner at (x, y) above the mechanism."""
    box = mechanism.Document.addObject("Part::Box", "Brick")
    box.Length, box.Width, box.Height = 40, 20, 10
    box.Placement = mechanism.Placement.multiply(
        App.Placement(App.Vector(x, y, 50), App.Rotation())
    )
    box.addProperty("App::PropertyFloat", "Density")
    box.Density = 2700
    return box


def four_bar(doc, a, b, **properties):
    joints = {"O": (0, 0), "A": a, "B": b, "Q": (90, 0)}
    sketch = drawing.linkage(doc, joints, ["OA", "AB", "QB"], pivots="OQ")
    return make.drawn_linkage(sketch, Gravity="-Y", **properties)


def read(path):
    with open(path, encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    return dict(zip(header, zip(*rows)))


@pytest.mark.parametrize("tilt", [0, 30, 90])
def test_a_brick_on_an_arm_on_a_tilted_sketch(doc, tilt):
    mechanism = arm(doc, tilt, Density=WEIGHTLESS, Speed="300 rpm")
    mechanism.Attached = [(brick(mechanism), "")]
    found = analyze(mechanism)
    mass, angles, speed = found.masses["link 1"], found.motion.angles, 10 * math.pi
    assert (mass.mass, *mass.center) == pytest.approx((BRICK, 0.1, 0), abs=1e-9)
    assert mass.inertia == pytest.approx(BRICK * (0.04**2 + 0.02**2) / 12)
    weight = BRICK * G * math.sin(math.radians(tilt))
    assert_allclose(found.forces.torque, weight * 0.1 * np.cos(angles), atol=1e-10)
    pull = 1j * weight - BRICK * 0.1 * speed**2 * np.exp(1j * angles)
    assert_allclose(found.forces.reaction("O1", on="link 1") @ [1, 1j], pull)
    assert found.peak_torque == pytest.approx(0.1 * weight, abs=1e-10)
    assert found.rms_torque == pytest.approx(0.1 * weight / math.sqrt(2), abs=1e-10)
    assert found.peak_power == pytest.approx(0.1 * weight * speed, abs=1e-9)
    assert found.flywheel == pytest.approx(0.2 * weight / (0.05 * speed**2), rel=1e-4, abs=1e-12)


def test_an_engine_with_a_heavy_piston(doc):
    mechanism = examples.build("in_line_slider_crank", doc=doc)
    mechanism.Density, mechanism.Speed = 1e-9, 600
    mechanism.Attached, mechanism.AttachedTo = [(brick(mechanism), "")], ["slider B"]
    found = analyze(mechanism)
    crank, rod, angle = 0.03, math.hypot(0.097, 0.024), found.motion.angles + math.atan2(24, 18)

    def piston(at):
        return crank * np.cos(at) + np.sqrt(rod**2 - (crank * np.sin(at)) ** 2)

    before, here, after = (piston(angle + step) for step in (-1e-4, 0, 1e-4))
    slope, curvature = (after - before) / 2e-4, (after - 2 * here + before) / 1e-8
    expected = BRICK * (20 * math.pi) ** 2 * slope * curvature
    assert_allclose(found.forces.torque, expected, atol=1e-7)


def test_the_torque_is_the_rate_of_change_of_the_real_parts_energy(doc):
    mechanism = examples.build("shaper", doc=doc)
    mechanism.Source[0][0].Placement.Rotation = App.Rotation(App.Vector(1, 1, 0), 70)
    mechanism.Material, mechanism.Speed = "Brass", 90
    speed, step = 3 * math.pi, 1e-3

    def solids(angle):
        mechanism.InputAngle = math.degrees(angle)
        doc.recompute()
        return [(part.Shape.Solids[0], part.Placement.Rotation) for part in mechanism.Parts]

    def energy(angle):
        total, tick = 0, 2 * step / speed
        for (first, was), (second, now) in zip(solids(angle - step), solids(angle + step)):
            velocity = (second.CenterOfMass - first.CenterOfMass) * 1e-3 / tick
            height = (second.CenterOfMass.z + first.CenterOfMass.z) * 1e-3 / 2
            turn = now.multiply(was.inverted())
            spin = turn.Axis * (2 * math.asin(math.hypot(*turn.Q[:3])) / tick)
            total += 8500e-9 * first.Volume * (velocity.Length**2 / 2 + G * height)
            total += 8500e-15 * spin.dot(first.MatrixOfInertia.multVec(spin)) / 2
        return total

    torque = analyze(mechanism).forces.torque
    for degrees in (40, 165):
        before, after = (energy(math.radians(degrees) + k * step) for k in (-1, 1))
        assert torque[degrees] == pytest.approx((after - before) / (2 * step), rel=1e-3)


def test_an_attached_body_rides_on_the_nearest_link_and_follows_edits(doc):
    mechanism = four_bar(doc, (12, 16), (70, 60))
    bare = analyze(mechanism).masses
    box = brick(mechanism, 75, 10)
    mechanism.Attached = [(box, "")]
    box.Height = 20
    mechanism.InputAngle = 90
    laden = analyze(mechanism).masses
    gained = {link: laden[link].mass - bare[link].mass for link in bare}
    assert gained == pytest.approx({"link 1": 0, "link 2": 0, "link 3": 2 * BRICK})
    assert mechanism.Parts[-1].Placement.Rotation.Angle > 0.05
    assert {state for obj in doc.Objects for state in obj.State} == {"Up-to-date"}


def test_a_body_that_freecad_moves_with_a_part_counts_once(doc):
    mechanism = arm(doc, Density=WEIGHTLESS, InputAngle=50)
    part = next(part for part in mechanism.Parts if part.PartName == "Link 1")
    box = brick(mechanism)
    box.setExpression("Placement", f"{part.Name}.Placement")
    doc.recompute()
    center = part.DrawnFrame.multVec(App.Vector(20, 10, 5)) * 1e-3
    for listed in ([], [(box, "")]):
        mechanism.Attached = listed
        mass = analyze(mechanism).masses["link 1"]
        assert (mass.mass, *mass.center) == pytest.approx((BRICK, center.x, center.y))


def test_a_guided_body_weighs_what_its_own_material_does(doc):
    box = doc.addObject("Part::Box", "Tray")
    box.Length, box.Width, box.Height = 40, 20, 10
    if hasattr(box, "ShapeMaterial"):
        import Materials

        aluminum_6061 = "68b152b2-fd5e-4f10-8db0-1a2df3fe0fda"
        box.ShapeMaterial = Materials.MaterialManager().getMaterial(aluminum_6061)
    else:
        box.addProperty("App::PropertyQuantity", "Density")
        box.Density = App.Units.Quantity("1 kg/m^3").Unit
        box.Density = "2.7 g/cm^3"
    copies = [doc.addObject("App::Link", "Copy") for _ in range(3)]
    for copy, (x, y, angle) in zip(copies, [(0, 0, 0), (45, 85, 10), (150, 110, 55)]):
        copy.LinkedObject = box
        copy.Placement = App.Placement(App.Vector(x, y, 0), App.Rotation(angle, 0, 0))
    mechanism = make.guided_linkage(copies, Density=WEIGHTLESS)
    assert analyze(mechanism).masses["coupler"].mass == pytest.approx(BRICK)


@pytest.mark.parametrize("speed", [60, -60])
def test_resistances_take_force_times_distance_each_turn(doc, speed):
    mechanism = examples.build("in_line_slider_crank", doc=doc)
    mechanism.Speed = speed
    mechanism.ResistedSlider, mechanism.ResistingForce = "slider B", 100
    mechanism.ResistedLink, mechanism.ResistingTorque = "link 1", 2
    assert analyze(mechanism).mean_power == pytest.approx(100 * 0.12 + 2 * 2 * math.pi, rel=1e-4)


def test_a_force_and_a_spring(doc):
    spring = {"SpringFrom": "O2", "SpringTo": "A", "SpringRate": 2, "SpringFreeLength": "5 cm"}
    mechanism = four_bar(doc, (0, 20), (70, 60), LoadedJoint="A", ForceX="0.03 kN", **spring)
    length = math.hypot(90, 20)
    along_x = 30 + 2 * (length - 50) * 90 / length
    assert analyze(mechanism).forces.load_torque[0] == pytest.approx(0.02 * along_x)
    more = [planar.Load("link 1", torque=1)]
    assert analyze(mechanism, loads=more).forces.load_torque[0] == pytest.approx(0.02 * along_x - 1)


def test_a_lock_is_reported_instead_of_a_huge_number(doc, tmp_path):
    mechanism = four_bar(doc, (12, 16), (70, 60), Driver=3)
    found = analyze(mechanism)
    assert (found.peak_torque, found.rms_torque, found.peak_power, found.flywheel) == (None,) * 4
    table = read(*export.analysis(mechanism, tmp_path / "forces.csv"))
    assert (table["Torque (N m)"][-1], table["Remark"][-1]) == ("", "dead point")
    assert export.analysis_sheet(mechanism).get("D2").startswith("Dead point at")
    mechanism.SweepFrom, mechanism.SweepTo = 5, 20
    assert analyze(mechanism).peak_torque < 1


def test_a_change_point_keeps_its_torque_and_loses_its_pin_forces(doc, tmp_path):
    mechanism = four_bar(doc, (0, 20), (90, 20))
    assert_allclose(np.degrees(analyze(mechanism).change_points), [90, 270], atol=1e-4)
    table = read(*export.analysis(mechanism, tmp_path / "forces.csv"))
    assert all(table["Torque (N m)"])
    assert [bool(table["Pin B (N)"][degrees]) for degrees in (80, 90, 100)] == [True, False, True]


def test_the_tables_carry_units_and_the_sprockets_shares(doc, tmp_path):
    mechanism = examples.build("rice_planter", doc=doc)
    mechanism.Gravity = "-Y"
    found = analyze(mechanism)
    table = read(*export.analysis(mechanism, tmp_path / "forces.csv"))
    assert all(header.endswith(")") for header in table)
    table = {header: np.array(cells, float) for header, cells in table.items()}
    shares = table["Share of crank (N m)"] + table["Share of second crank (N m)"]
    assert_allclose(shares, table["Torque (N m)"], atol=1e-9)
    assert_allclose(table["Time (s)"][[0, -1]], [0, 1])
    moved = np.gradient(table["Position of P x (m)"], table["Time (s)"])
    assert_allclose(moved[1:-1], table["Velocity of P x (m/s)"][1:-1], atol=1e-3 * moved.max())
    sheet = export.analysis_sheet(mechanism)
    assert (sheet.get("A2"), sheet.get("C2")) == ("Peak torque", "N m")
    assert sheet.get("B2") == pytest.approx(found.peak_torque)


def test_a_setting_rebuilds_nothing(doc):
    mechanism = arm(doc)
    built, steel = mechanism.BuiltFrom, analyze(mechanism).peak_torque
    mechanism.Material, mechanism.Speed = "Aluminum", 5
    assert analyze(mechanism).peak_torque == pytest.approx(steel * 2700 / 7850)
    assert mechanism.BuiltFrom == built


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Density", -5, "Density must be greater than zero"),
        ("Speed", math.nan, "Speed is NaN"),
        ("SpeedFluctuation", 0, "SpeedFluctuation must be above 0"),
        ("LoadedJoint", "a", "Did you mean 'A'"),
        ("ResistedLink", "Link1", "Did you mean 'link 1'"),
        ("ResistedSlider", "piston", "no slider 'piston'"),
    ],
)
def test_bad_settings_are_named(doc, name, value, message):
    mechanism = arm(doc)
    setattr(mechanism, name, value)
    with pytest.raises(DesignError, match=message):
        analyze(mechanism)


def test_bad_bodies_are_named(doc):
    mechanism = arm(doc)
    sheet = doc.addObject("Part::Feature", "Foil")
    sheet.Shape = Part.makePlane(10, 10)
    box = brick(mechanism)
    box.Density = -1
    for body, link, message in [
        (sheet, "", '"Foil" has no volume'),
        (box, "lnk 1", "Did you mean 'link 1'"),
        (box, "", 'density of "Brick" must be greater than zero'),
    ]:
        mechanism.Attached, mechanism.AttachedTo = [(body, "")], [link]
        with pytest.raises(DesignError, match=message):
            analyze(mechanism)
    with pytest.raises(DesignError, match="not a mechanism"):
        analyze(box)
