"""The native Assembly, moved by FreeCAD's own solver. Before 1.0, the message instead."""

import importlib.util

import FreeCAD as App
import pytest

from mechsyn import DesignError
from mechsyn_wb import examples, export
from mechsyn_wb.placements import to_matrix
from support.solids import mechanism_of
from support.stacking import GALLERY, moved

TILTED = App.Placement(App.Vector(30, -20, 50), App.Rotation(App.Vector(1, 2, 3), 40))


def solids_in(assembly):
    """Each solid's place in the world, under the label of the part that it copies."""
    components = (item for item in assembly.Group if item.TypeId == "App::Part")
    return {
        solid.Label.removesuffix(" solid"): to_matrix(item.Placement.multiply(solid.Placement))
        for item in components
        for solid in item.Group
    }


def joints_in(assembly):
    return next(item for item in assembly.Group if item.TypeId == "Assembly::JointGroup").Group


def assert_solver_agrees(mechanism, linkage, angles):
    """Lock the motor's joint at each angle, and find every part where the mechanism has it."""
    assembly = export.assembly(mechanism)
    (pivot,) = set(linkage.links["crank"]) & set(linkage.links["ground"])
    (motor,) = (joint for joint in joints_in(assembly) if joint.Label == f"{pivot} joint")
    motor.JointType = "Fixed"
    for angle in angles:
        mechanism.InputAngle = angle
        mechanism.recompute()
        turn = App.Placement(App.Vector(), App.Rotation(App.Vector(0, 0, 1), angle))
        motor.Placement1 = motor.Placement2.multiply(turn)
        assert assembly.solve() == 0
        theirs = solids_in(assembly)
        for part in (part for part in mechanism.Parts if " link " not in part.Label):
            assert theirs[part.Label] == pytest.approx(to_matrix(part.Placement), abs=1e-6)


if importlib.util.find_spec("JointObject") is None:

    def test_an_old_freecad_is_told_what_it_needs(doc):
        mechanism = mechanism_of(GALLERY["crank-rocker"](), doc)
        count = len(doc.Objects)
        with pytest.raises(DesignError, match=r"needs FreeCAD 1\.0 or later"):
            export.assembly(mechanism)
        assert len(doc.Objects) == count

else:

    @pytest.mark.parametrize("name", ["bell crank", "Jansen", "shaper", "gears", "chain 2:1"])
    def test_the_solver_moves_it_as_we_do(doc, name):
        linkage = moved(GALLERY[name](), 1 if name == "Jansen" else 40)
        mechanism = mechanism_of(linkage, doc, Placement=TILTED, InputAngle=20)
        assert_solver_agrees(mechanism, linkage, range(20, 390, 15))

    @pytest.mark.parametrize("name", ["barrel_cam", "seven_frames", "guided_lift"])
    def test_the_joints_of_every_kind_hold_away_from_the_drawn_position(doc, name):
        mechanism = examples.build(name, doc=doc)
        setattr(mechanism, *(("Progress", 0.4) if name == "seven_frames" else ("InputAngle", 70)))
        assembly = export.assembly(mechanism)
        assert assembly.solve() == 0
        theirs = solids_in(assembly)
        for part in mechanism.Parts:
            assert theirs[part.Label] == pytest.approx(to_matrix(part.Placement), abs=1e-6)

    def test_it_has_a_grounded_base_and_a_joint_for_each_pin(doc):
        assembly = export.assembly(mechanism_of(GALLERY["slider-crank"](), doc))
        grounded, *joints = joints_in(assembly)
        assert "Base plate solid" in [solid.Label for solid in grounded.ObjectToGround.Group]
        assert sorted(joint.JointType for joint in joints) == ["Revolute"] * 3 + ["Slider"]
        assert all(item.isValid() for item in doc.Objects)

    def test_it_can_go_in_a_file_of_its_own(doc, tmp_path):
        mechanism = mechanism_of(GALLERY["crank-rocker"](), doc, InputAngle=50)
        other = App.newDocument("Other")
        before = solids_in(export.assembly(mechanism, doc=other))
        other.saveAs(str(tmp_path / "assembly.FCStd"))
        App.closeDocument(other.Name)
        (assembly,) = App.openDocument(str(tmp_path / "assembly.FCStd")).findObjects(
            "Assembly::AssemblyObject"
        )
        assert assembly.solve() == 0
        for label, matrix in solids_in(assembly).items():
            assert matrix == pytest.approx(before[label], abs=1e-7)
