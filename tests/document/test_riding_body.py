"""Placed copies of the user's own body as poses. The body then rides on the coupler."""

import FreeCAD as App
import numpy as np
import pytest

from mechsyn import DesignError
from mechsyn_wb import make
from mechsyn_wb.placements import to_matrix
from support.mechanisms import LIFT, frame, reopened, unsettled, visited
from support.solids import shared_volumes

UPRIGHT = App.Placement(App.Vector(5, 6, 7), App.Rotation(App.Vector(1, 0, 0), 90))
ASKEW = App.Placement(App.Vector(0, 0, 4), App.Rotation(App.Vector(1, 1, 0), 70))


def copies(doc, placements):
    box = doc.addObject("Part::Box", "Tray")
    box.Length, box.Width, box.Height = 60, 20, 12
    links = [doc.addObject("App::Link", "Copy") for _ in placements]
    for link, placement in zip(links, placements):
        link.LinkedObject, link.Placement = box, placement
    doc.recompute()
    return links


@pytest.mark.parametrize(
    ("plane", "attitude", "poses"),
    [
        (App.Placement(), App.Placement(), LIFT),
        (UPRIGHT, ASKEW, LIFT),
        (UPRIGHT, UPRIGHT, [(100 * np.cos(t), 100 * np.sin(t), 0) for t in (0.6, 1.2, 2.0)]),
    ],
    ids=["flat", "askew", "translation"],
)
def test_the_body_passes_through_its_copies_and_touches_no_part(doc, plane, attitude, poses):
    placements = [plane.multiply(frame(*pose)).multiply(attitude) for pose in poses]
    mechanism = make.guided_linkage(copies(doc, placements))
    assert mechanism.Coupler in mechanism.Parts
    assert mechanism.Coupler.Shape.Volume == pytest.approx(60 * 20 * 12)
    np.testing.assert_allclose(visited(mechanism), list(map(to_matrix, placements)), atol=1e-6)
    for angle in np.linspace(0, mechanism.TargetAngles[-1], 4).tolist():
        mechanism.InputAngle = angle
        doc.recompute()
        assert not shared_volumes({part.Label: part.Shape for part in mechanism.Parts})


def test_the_rider_follows_an_edit_of_the_body_after_reopening(doc, tmp_path):
    built = make.guided_linkage(copies(doc, [frame(*pose) for pose in LIFT])).BuiltFrom
    doc = reopened(doc, tmp_path)
    doc.GuidedLinkage.touch()
    doc.recompute()
    assert doc.GuidedLinkage.BuiltFrom == built
    doc.Tray.Length = 70
    doc.recompute()
    assert doc.GuidedLinkage.Coupler.Shape.Volume == pytest.approx(70 * 20 * 12)
    assert unsettled(doc) == []


def test_bare_frames_serve_as_poses(doc):
    datums = [doc.addObject("PartDesign::CoordinateSystem", "Datum") for _ in LIFT]
    for datum, pose in zip(datums, LIFT):
        datum.Placement = UPRIGHT.multiply(frame(*pose))
    wanted = [to_matrix(datum.Placement) for datum in datums]
    np.testing.assert_allclose(visited(make.guided_linkage(datums)), wanted, atol=1e-6)


def test_a_copy_out_of_the_plane_is_named(doc):
    placements = [frame(*pose) for pose in LIFT]
    placements[2].Base += App.Vector(0, 0, 3)
    with pytest.raises(DesignError, match=r"out of the plane.*spatial"):
        make.guided_linkage(copies(doc, placements))


def test_different_bodies_are_not_copies(doc):
    ball = doc.addObject("Part::Sphere", "Ball")
    ball.Placement = frame(*LIFT[2])
    with pytest.raises(DesignError, match='"Ball" is not a copy'):
        make.guided_linkage([*copies(doc, [frame(*pose) for pose in LIFT[:2]]), ball])
