"""Building a linkage: what it reads back, and what it refuses."""

import numpy as np
import pytest

from mechsyn import DesignError
from mechsyn.planar import Coupling, Linkage, MobilityError, Slider
from support import linkages
from support.linkages import FOUR_BAR

JOINTS = {"A0": (0, 0), "A": (1, 0), "B": (2.5, 2.598), "B0": (4, 0), "P": (1, 3)}


def test_a_linkage_reads_back_as_it_was_given():
    linkage = Linkage(JOINTS, FOUR_BAR, "crank")
    assert (linkage.joints, linkage.links, linkage.driver) == (JOINTS, FOUR_BAR, "crank")


def test_a_linkage_can_be_made_from_the_parts_of_another():
    first = linkages.shaper()
    second = Linkage(first.joints, first.links, first.driver, sliders=first.sliders)
    assert repr(second) == repr(first)


def test_nothing_can_be_changed_afterwards():
    joints, angles = dict(JOINTS), np.array([0.0, 1.0])
    linkage = Linkage(joints, FOUR_BAR, "crank")
    motion = linkage.simulate(angles)
    joints["A"], angles[1] = (9, 9), 2
    assert (linkage.joints["A"], motion.angles[1]) == ((1, 0), 1)
    with pytest.raises(TypeError):
        linkage.joints["A"] = (9, 9)
    for values in (motion.position("P"), motion.velocity("A0"), motion.rotation("crank")):
        with pytest.raises(ValueError, match="read-only"):
            values[0] = 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"joints": JOINTS | {"A": (np.nan, 0)}}, "Joint 'A'.*NaN"),
        ({"joints": JOINTS | {"A": (1, 0, 0)}}, "Joint 'A' must have the shape"),
        ({"joints": JOINTS | {"A": (0, 0)}}, "Link 'crank' has no length"),
        ({"joints": JOINTS | {"X": (5, 5)}}, "Joint 'X' is on no link"),
        ({"joints": dict.fromkeys(JOINTS, (1, 1))}, "draw them apart"),
        ({"joints": list(JOINTS.values())}, "must be a dictionary"),
        ({"joints": {str(n): (n, 0) for n in range(1001)}}, "the limit is 1,000"),
        ({"links": FOUR_BAR | {"rocker": ("b0", "B")}}, "Did you mean 'B0'"),
        ({"links": FOUR_BAR | {"rocker": "B"}}, "list of joint names"),
        ({"links": FOUR_BAR | {"rocker": ()}}, "has no joints"),
        ({"links": FOUR_BAR | {"rocker": ("B", "B0", "B")}}, "twice"),
        ({"links": {"crank": tuple(JOINTS)}}, "ground"),
        ({"driver": "crnk"}, "Did you mean 'crank'"),
        ({"driver": "ground"}, "moving link with a pivot on the ground"),
        ({"driver": "coupler"}, "moving link with a pivot on the ground"),
        ({"sliders": {"s": Slider("B", "rocker", (1, 0))}}, "fixed to its guide"),
        ({"sliders": {"s": Slider("B", "grund", (1, 0))}}, "Did you mean 'ground'"),
        ({"sliders": {"crank": Slider("B", "ground", (1, 0))}}, "both a link and a slider"),
        ({"sliders": {"s": ("B", "ground", (1, 0))}}, "must be a planar.Slider"),
        ({"couplings": {"c": Coupling("crank", "crank")}}, "to itself"),
        ({"couplings": {"c": Coupling("crank", "coupler")}}, "pivot on the ground"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(DesignError, match=message):
        Linkage(**{"joints": JOINTS, "links": FOUR_BAR, "driver": "crank"} | change)


def test_a_slider_needs_a_direction_and_a_coupling_a_ratio():
    with pytest.raises(DesignError, match="direction"):
        Slider("B", "ground", (0, 0))
    with pytest.raises(DesignError, match="ratio"):
        Coupling("a", "b", 0)


@pytest.mark.parametrize(
    ("angles", "message"),
    [([0, np.inf], r"angles\[1\]"), ([[0, 1]], "shape"), (range(10**7 + 1), "too many")],
)
def test_bad_angles_are_refused(angles, message):
    with pytest.raises(DesignError, match=message):
        linkages.four_bar().simulate(angles)


def test_an_unknown_name_gets_the_nearest():
    motion = linkages.four_bar().simulate([0])
    with pytest.raises(DesignError, match="Did you mean 'P'"):
        motion.position("p")
    with pytest.raises(DesignError, match="Did you mean 'coupler'"):
        motion.rotation("cuopler")


def refusal(*arguments, **more):
    with pytest.raises(MobilityError) as caught:
        Linkage(*arguments, **more)
    return str(caught.value), set(caught.value.links)


def test_a_five_bar_is_loose():
    five_bar = linkages.geared_five_bar()
    message, links = refusal(five_bar.joints, five_bar.links, "crank")
    assert "2 degrees of freedom" in message
    assert links == {"rod", "coupler", "second"}


def test_only_the_dangling_link_is_blamed():
    six_bar = linkages.stephenson()
    joints, links = {**six_bar.joints, "X": (9, 9)}, {**six_bar.links, "tail": ("D", "X")}
    assert refusal(joints, links, "output")[1] == {"tail"}


def test_a_braced_four_bar_is_rigid():
    message, links = refusal(JOINTS, FOUR_BAR | {"brace": ("A0", "B")}, "crank")
    assert "too few degrees of freedom" in message
    assert links & {"brace", "rocker"}


def test_a_chain_that_fights_the_links_is_refused():
    couplings = {"chain": Coupling("crank", "rocker")}
    assert "too few" in refusal(JOINTS, FOUR_BAR, "crank", couplings=couplings)[0]


@pytest.mark.parametrize("third", [1.001, 2])
def test_redundant_links_must_agree(third):
    with pytest.raises(MobilityError, match="too few") as caught:
        linkages.double_parallelogram(third)
    assert caught.value.links == ("third",)


def test_a_linkage_stretched_straight_cannot_move():
    joints = {"A0": (0, 0), "A": (1, 0), "B": (2, 0), "B0": (4, 0), "P": (1, 3)}
    message, links = refusal(joints, FOUR_BAR, "crank")
    assert "cannot move either way" in message
    assert links == {"coupler", "rocker"}


def test_a_driver_pinned_twice_cannot_turn():
    assert "cannot turn" in refusal(JOINTS, FOUR_BAR | {"crank": ("A0", "A", "B0")}, "crank")[0]
