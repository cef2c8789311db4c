"""Stacking, checked by probing the parts' outlines at angles that the layout never sampled."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import DesignError, NoDesignError
from mechsyn.planar import Rider, Sizes, lay_out
from mechsyn.planar._layout.outline import Circle, Loop
from mechsyn.planar._layout.piece import Piece, Slab
from support import linkages
from support.stacking import GALLERY, drag_link, moved, overlaps, random_linkage

CHAINS = ("chain", "chain 2:1", "countershaft")


def overlaps_in_travel(layout, more=(), steps=53):
    return overlaps(layout, np.linspace(*layout.travel, steps), more)


def rider_piece(rider, layout):
    outline = Loop(tuple((complex(*point), 0.0) for point in rider.outline))
    holes = tuple(Circle(complex(x, y), size / 2) for x, y, size in layout.rider_holes)
    return Piece("Rider", "link", rider.link, (Slab(outline, rider.bottom, rider.top),), holes)


def square(center, half):
    return np.add(center, half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]))


@pytest.mark.parametrize("name", [name for name in GALLERY if name not in CHAINS])
def test_known_linkages_keep_their_travel_and_nothing_overlaps(name):
    linkage = GALLERY[name]()
    layout = lay_out(linkage)
    assert not overlaps_in_travel(layout)
    assert layout.turns_fully == linkage.turns_fully
    assert layout.travel == pytest.approx(linkage.travel, abs=math.radians(1))


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from([0.0, 0.5]))
def test_nothing_overlaps_in_a_random_linkage(seed, dyads, sliding):
    assert not overlaps_in_travel(lay_out(random_linkage(seed, dyads, sliding)), steps=31)


@settings(max_examples=8)
@given(st.floats(12, 30), st.floats(0.15, 0.7), st.floats(0.05, 1.5), st.floats(0.5, 20))
def test_sizes_that_are_given_are_kept(width, pin_share, clearance, thickness):
    sizes = Sizes(thickness, width, pin_share * width, clearance)
    layout = lay_out(moved(linkages.shaper(), 40), sizes=sizes)
    assert layout.sizes == sizes
    assert not overlaps_in_travel(layout, steps=13)


def test_the_probe_sees_a_coupler_that_is_lowered_onto_the_crank():
    layout = lay_out(linkages.four_bar())
    crank, coupler = (next(p for p in layout._pieces if p.body == b) for b in ("crank", "coupler"))
    slab = replace(crank.slabs[0], outline=coupler.slabs[0].outline)
    lowered = replace(coupler, name="Lowered", slabs=(slab,))
    assert ("Crank", "Lowered") in overlaps_in_travel(layout, [lowered])


def test_a_crank_rocker_takes_two_layers_on_one_plate():
    layout = lay_out(linkages.four_bar())
    assert layout.layers == {"crank": 0, "coupler": 1, "rocker": 0}
    assert not layout.two_plates
    assert not layout.notes


def test_the_tracing_link_is_on_top_and_can_lie_in_the_sketch_plane():
    layout = lay_out(linkages.jansen(), face="foot")
    assert layout.layers["foot"] == max(layout.layers.values())
    assert next(p for p in layout._pieces if p.body == "foot").slabs[0].top == 0


def test_a_drag_link_takes_two_plates_with_the_motor_on_the_base():
    layout = lay_out(drag_link())
    assert layout.two_plates
    assert layout.layers["crank"] == 0
    assert "front plate carries B0" in layout.notes[0]


def test_a_short_travel_needs_only_one_plate():
    assert not lay_out(drag_link(), travel=(0.5, 0.0)).two_plates


def test_a_bell_crank_is_split_where_links_must_pass_between_its_arms():
    assert any(
        "separate arms on a shaft" in note for note in lay_out(GALLERY["bell crank"]()).notes
    )


@pytest.mark.parametrize("scale", [1e-4, 1e5])
def test_the_stack_does_not_depend_on_size_or_place(scale):
    usual = lay_out(linkages.jansen())
    other = lay_out(moved(linkages.jansen(), scale, (3e4 * scale, -1e5 * scale)))
    assert other.layers == usual.layers
    assert other.height == pytest.approx(usual.height * scale)


def test_a_crank_with_three_throws_becomes_a_crankshaft():
    joints, links = {"O": 0, "Q": 4}, {"ground": ["O", "Q"], "crank": ["O"]}
    for throw in range(3):
        a, b = f"A{throw}", f"B{throw}"
        joints[a] = np.exp(1j * math.tau * throw / 3)
        joints[b] = linkages.meet(joints[a], 4, 4, 3)
        links["crank"].append(a)
        links |= {f"rod {throw}": [a, b], f"rocker {throw}": ["Q", b]}
    layout = lay_out(linkages.build(joints, links))
    assert layout.turns_fully
    assert not overlaps_in_travel(layout)


def three_long_cranks():
    """Each crank sweeps the next one's pivot, and the middle pivot can reach neither plate."""
    links = linkages.double_parallelogram().links
    pivots = {"A0": 0, "C0": 2, "B0": 4}
    return linkages.build(pivots | {name[0]: z + 5j for name, z in pivots.items()}, links)


def test_a_travel_that_no_stack_allows_is_cut_short():
    layout = lay_out(three_long_cranks())
    low, high = layout.travel
    # The cranks can lie over each other on one side of the line of pivots, but not on both.
    assert -math.pi / 2 < low < -1
    assert math.pi < high < 3 * math.pi / 2
    assert not layout.turns_fully
    assert "held between" in layout.notes[0]
    assert not overlaps_in_travel(layout)
    assert np.isnan(layout.displacements([high + 0.01])["coupler"]).all()


def test_a_travel_that_is_asked_for_is_never_cut_short():
    with pytest.raises(NoDesignError, match=r"No order of flat links.* sweeps across .*narrower"):
        lay_out(three_long_cranks(), travel=(0, math.tau))


@pytest.mark.parametrize("name", ["crank-rocker", "drag link", "Stephenson"])
def test_a_rider_lies_on_its_link_and_touches_nothing_else(name):
    linkage = GALLERY[name]()
    rider = Rider(square(linkage.joints["P"], 1.0), -2.0, 3.0)
    layout = lay_out(linkage, rider=rider)
    assert next(p for p in layout._pieces if p.body == "coupler").slabs[0].top == pytest.approx(-2)
    assert not overlaps_in_travel(layout, [rider_piece(rider, layout)])


def test_a_rider_that_covers_a_drag_link_needs_one_hole():
    linkage = drag_link()
    rider = Rider(square(linkage.joints["P"], 6.0), 0.0, 1.0)
    layout = lay_out(linkage, rider=rider)
    ((x, y, _),) = layout.rider_holes
    assert (x, y) in (linkage.joints["A"], linkage.joints["B"])
    assert not overlaps_in_travel(layout, [rider_piece(rider, layout)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (lambda: {"sizes": Sizes(width=-1)}, "width must be greater than zero"),
        (lambda: {"sizes": Sizes(clearance=math.nan)}, "clearance is NaN"),
        (lambda: {"sizes": Sizes(width=0.3, pin_diameter=0.3)}, "leaves no wall"),
        (lambda: {"sizes": Sizes(pin_diameter=1.0)}, "A0 and A are 1 apart on Crank"),
        (lambda: {"face": "ground"}, "no moving link 'ground'"),
        (lambda: {"travel": (0, 1, 2)}, r"travel must have the shape \(2\)"),
        (lambda: {"rider": Rider([(0, 0)], 1, 0)}, "top above its bottom"),
        (lambda: {"rider": Rider([(0, 0)], 0, 1, link="cupler")}, "Did you mean 'coupler'"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(DesignError, match=message):
        lay_out(linkages.four_bar(), **arguments())


def test_a_travel_past_a_lock_is_refused():
    with pytest.raises(DesignError, match="where the linkage locks"):
        lay_out(GALLERY["double rocker"](), travel=(0, 3))
