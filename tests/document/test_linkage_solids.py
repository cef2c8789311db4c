"""The solids of linkages, checked by FreeCAD's own booleans."""

import math

import FreeCAD as App
import numpy as np
import pytest

from mechsyn.planar import Sizes, lay_out
from mechsyn_wb.solids.linkage import linkage_solids
from support import linkages
from support.solids import placed_solids, shared_volumes
from support.stacking import GALLERY, moved


def assert_sound_and_apart(layout, steps):
    solids = linkage_solids(layout)
    assert all(s.shape.ShapeType == "Solid" and s.shape.isValid() for s in solids)
    assert all(s.shape.Volume > 0 for s in solids)
    body = {solid.name: solid.body for solid in solids}
    for step, angle in enumerate(np.linspace(*layout.travel, steps + 1)[:-1] + 0.01):
        shapes = placed_solids(layout, solids, angle)
        assert not shared_volumes(shapes, lambda a, b, again=step: not again or body[a] != body[b])


@pytest.mark.parametrize(
    "name", ["drag link", "bell crank", "shaper", "Scotch yoke", "trammel", "gears"]
)
def test_no_two_solids_overlap(name):
    assert_sound_and_apart(lay_out(moved(GALLERY[name](), 40)), steps=3)


@pytest.mark.parametrize(
    ("scale", "shift"), [(0.1, (0, 0)), (12_000, (0, 0)), (0.1, (1e5, -2e5)), (40, (5e6, 1e6))]
)
def test_any_size_anywhere(scale, shift):
    assert_sound_and_apart(lay_out(moved(linkages.four_bar(), scale, shift)), steps=2)


def test_rollers_clear_the_teeth_and_each_other():
    layout = lay_out(moved(linkages.geared_five_bar(), 40))
    solids = [s for s in linkage_solids(layout) if "sprocket" in s.name or "link" in s.name]
    assert all(solid.shape.isValid() for solid in solids)
    shapes = placed_solids(layout, solids, 0.2)
    last = [solid.name for solid in solids[-3:]]
    assert not shared_volumes(shapes, lambda _, second: second in last)
    assert shapes["Second sprocket"].distToShape(shapes[last[1]])[0] < 0.5


def test_the_overlap_check_finds_a_link_in_the_wrong_layer():
    layout = lay_out(moved(linkages.four_bar(), 40))
    shapes = placed_solids(layout, linkage_solids(layout), 1.0)
    shapes["Coupler"].translate(App.Vector(0, 0, -layout.sizes.thickness))
    assert ("Crank", "Coupler") in shared_volumes(shapes, lambda *pair: "Coupler" in pair)


def test_a_bar_has_the_sizes_asked_for():
    sizes = Sizes(thickness=5, width=16, pin_diameter=6, clearance=0.2)
    solids = {
        s.name: s for s in linkage_solids(lay_out(moved(linkages.four_bar(), 40), sizes=sizes))
    }
    # The rocker is 120 long. It turns on its pivot, and holds the pin B tight.
    area = 120 * 16 + math.pi * (8**2 - 3.1**2 - 3**2)
    assert solids["Rocker"].shape.Volume == pytest.approx(5 * area, rel=1e-9)
    assert solids["Pin B"].body == "rocker"


def test_a_link_given_a_frame_stays_where_it_was():
    layout = lay_out(moved(linkages.four_bar(), 40))
    framed = linkage_solids(layout, frames={"coupler": (7, -3, 0.4)})
    coupler = next(solid for solid in framed if solid.body == "coupler")
    assert coupler.name == "Coupler"
    assert (*coupler.frame.Base, coupler.frame.Rotation.Angle) == pytest.approx((7, -3, 0, 0.4))
    before, after = (
        placed_solids(layout, solids, 1.0)["Coupler"] for solids in (linkage_solids(layout), framed)
    )
    assert tuple(after.CenterOfMass) == pytest.approx(tuple(before.CenterOfMass))
