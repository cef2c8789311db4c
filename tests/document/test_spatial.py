"""The 5-SS platform in a document."""

import FreeCAD as App
import numpy as np
import Part
import pytest

from mechsyn import DesignError, NoDesignError
from mechsyn_wb import examples, export, make
from mechsyn_wb.placements import to_matrix, to_placement
from support import lee_shim_lee as paper
from support.solids import shared_volumes

THREE = paper.POSES[[0, 3, 6]]


def frames(doc, poses, kind="App::Placement"):
    objects = [doc.addObject(kind, "Frame") for _ in poses]
    for obj, pose in zip(objects, poses):
        obj.Placement = to_placement(pose)
    return objects


def moved_to(mechanism, progress):
    mechanism.Progress = progress
    mechanism.Document.recompute()
    return {part.Label: part.Shape for part in mechanism.Parts}


def reached(mechanism):
    poses = []
    for progress in mechanism.TargetProgress:
        moved_to(mechanism, progress)
        poses.append(to_matrix(mechanism.Coupler.Placement))
    return np.array(poses)


def ball_centers(shape):
    spheres = [face.Surface for face in shape.Faces if isinstance(face.Surface, Part.Sphere)]
    return np.array([sphere.Center for sphere in spheres])


def test_the_papers_example_moves_within_its_tolerance_and_keeps_its_balls_seated(doc, tmp_path):
    mechanism = examples.build("seven_frames", doc=doc)
    misses = np.linalg.norm((reached(mechanism) - paper.POSES)[:, :3, 3], axis=1)
    assert misses.max() == pytest.approx(mechanism.Error.Value)
    assert misses.max() < 0.11
    assert "misses its frames" in mechanism.Notes[0]
    assert mechanism.Collisions == []
    for progress in (0, 0.45, 1):
        shapes = moved_to(mechanism, progress)
        assert shared_volumes(shapes) == {}
        for number in range(1, 6):
            balls = ball_centers(shapes[f"Rod {number}"])
            for holder in ("Base", "Platform"):
                seats = ball_centers(shapes[holder])
                assert np.linalg.norm(balls[:, np.newaxis] - seats, axis=2).min() < 1e-6

    export.step(mechanism, tmp_path / "platform.step")
    solids = Part.read(str(tmp_path / "platform.step")).Solids
    assert len(solids) == 7
    assert all(solid.isValid() for solid in solids)


def test_copies_of_a_body_put_it_on_the_platform(doc):
    mechanism = examples.build("tipping_tray", doc=doc)
    copies = [obj for obj in doc.Objects if obj.TypeId == "App::Link"]
    assert reached(mechanism) == pytest.approx(np.array([to_matrix(c.Placement) for c in copies]))
    tray = Part.getShape(copies[-1])
    assert mechanism.Coupler.Shape.common(tray).Volume == pytest.approx(tray.Volume, rel=1e-4)
    assert mechanism.Collisions == []
    assert shared_volumes(moved_to(mechanism, 0.7)) == {}


def test_parts_that_collide_are_the_ones_reported(doc):
    mechanism = make.spatial_linkage(frames(doc, THREE), RodDiameter=30)
    found = set()
    for progress in (0, 0.5, 1):
        found |= set(map(frozenset, shared_volumes(moved_to(mechanism, progress))))
    reported = {
        frozenset(map(str.capitalize, text.split(" and "))) for text in mechanism.Collisions
    }
    assert found
    assert found <= reported
    assert any("collide" in note for note in mechanism.Notes)


def test_it_follows_its_frames_and_keeps_the_chosen_design(doc, tmp_path):
    source = frames(doc, THREE, "PartDesign::CoordinateSystem")
    mechanism = make.spatial_linkage(source, Design=2)
    chosen = mechanism.RodLengths
    assert chosen == pytest.approx(mechanism.Proxy.designs(mechanism)[1].lengths)

    source[1].Placement.Base += App.Vector(1, 0, 0)
    doc.recompute()
    assert reached(mechanism)[1] == pytest.approx(to_matrix(source[1].Placement))
    assert mechanism.RodLengths == pytest.approx(chosen, rel=0.03)

    edited, name = mechanism.RodLengths, mechanism.Name
    doc.saveAs(str(tmp_path / "platform.FCStd"))
    App.closeDocument(doc.Name)
    again = App.openDocument(str(tmp_path / "platform.FCStd")).getObject(name)
    again.RodDiameter = 4
    assert reached(again)[2] == pytest.approx(THREE[2], abs=1e-9)
    assert again.RodLengths == pytest.approx(edited, rel=1e-12)
    assert not any("Touched" in obj.State for obj in again.Document.Objects)


def test_matrices_become_a_spreadsheet(doc):
    mechanism = make.spatial_linkage(THREE, Order=[3, 2, 1])
    assert reached(mechanism) == pytest.approx(THREE[::-1], abs=1e-9)
    assert any(obj.TypeId == "Spreadsheet::Sheet" for obj in doc.Objects)


def test_no_design_names_a_tolerance_and_leaves_nothing(doc):
    with pytest.raises(NoDesignError, match="A position tolerance of"):
        make.spatial_linkage([to_placement(pose) for pose in paper.POSES])
    assert doc.Objects == []


@pytest.mark.parametrize(
    ("poses", "properties", "message"),
    [
        (THREE[:1], {}, "only one frame"),
        (THREE[[0, 1, 1]], {}, "Poses 2 and 3 are the same"),
        ([*paper.POSES, np.linalg.inv(THREE[1])], {}, "8 poses are too many"),
        (THREE, {"PositionTolerance": -1}, "must not be negative"),
        (THREE, {"RodDiameter": -1}, "RodDiameter must not be negative"),
        (THREE[:2], {"RodDiameter": 500}, "too short for its sockets"),
        (THREE[:2], {"Design": 99}, "Design must be from 1 to"),
    ],
)
def test_bad_input_is_named_and_leaves_the_frames_alone(doc, poses, properties, message):
    source = frames(doc, poses)
    with pytest.raises(DesignError, match=message):
        make.spatial_linkage(source, **properties)
    assert doc.Objects == source
