"""Chains, sprockets and gears."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechsyn import NoDesignError
from mechsyn.planar import Sizes, lay_out
from mechsyn.planar._layout.chain import STANDARD_SIZES, Chain
from mechsyn.planar._layout.gears import gear_pair
from support import linkages
from support.stacking import long_cranks, moved, overlaps, polygon

ANSI_40 = STANDARD_SIZES[2]


def chain_drive(span, ratio=1.0, **options):
    return lay_out(moved(linkages.geared_five_bar(ratio), span / 4), **options)


@settings(max_examples=4)
@given(st.floats(-1, 4), st.sampled_from([1.0, 2.0, 0.5, 1.5, 1 / 3]))
def test_a_chain_of_any_size_runs_clear(exponent, ratio):
    assert not overlaps(chain_drive(10**exponent, ratio), np.linspace(0, 0.5, 4))


@settings(max_examples=6)
@given(st.integers(1, 6), st.integers(1, 6))
def test_gears_of_any_ratio_run_clear(first, second):
    assert not overlaps(chain_drive(100, -first / second), np.linspace(0, 0.35, 12))


@pytest.mark.parametrize("scale", [39, -39])
def test_the_slack_strand_hangs_down(scale):
    layout = lay_out(moved(linkages.geared_five_bar(), scale))
    heights = [piece.origin.imag for piece in layout._pieces if piece.kind == "chain"]
    assert -min(heights) > max(heights) + 1


def test_a_countershaft_takes_the_chain_from_one_plate_to_the_other():
    layout = lay_out(moved(long_cranks(), 40))
    assert layout.two_plates
    assert sum("roller chain" in note for note in layout.notes) == 2
    assert layout.displacements([0.7])["chain countershaft"][0, 2] == pytest.approx(0.7)
    assert not overlaps(layout, [0.0, 2.0, 4.5])


def test_chain_length_agrees_with_the_handbook_formula():
    small, large, pitches = 17, 34, 30
    length = 2 * pitches + (small + large) / 2 + ((large - small) / math.tau) ** 2 / pitches
    chain = Chain(ANSI_40, (small, large), pitches * 12.7)
    assert chain.taut_length == pytest.approx(length, abs=0.01)
    assert chain.links == 86
    # A shallow arc is longer than its chord by 8/3 of its sag squared over the chord.
    slack = (chain.links - length) * 12.7
    assert chain.sag == pytest.approx(math.sqrt(3 / 8 * slack * chain.span), rel=0.25)


@settings(max_examples=15)
@given(st.integers(13, 40), st.integers(13, 40), st.floats(19, 40))
def test_rollers_stay_a_pitch_apart_and_sit_in_their_seats(first, second, pitches):
    chain = Chain(ANSI_40, (first, second), pitches * 12.7)
    rotations = np.linspace(0, 0.6, 7)
    rollers = chain.rollers(rotations)
    assert abs(rollers - np.roll(rollers, 1, axis=0)) == pytest.approx(12.7, rel=0.005)
    for which, (center, turn) in enumerate([(0, 1), (chain.span, first / second)]):
        seen = ((rollers - center) * np.exp(-1j * turn * rotations)).ravel()
        seen = seen[abs(seen) < chain.radii[which] + 12.7]
        gaps = abs(seen[:, None] - polygon(chain.sprocket(which), 0.15)).min(axis=1) - 7.92 / 2
        assert gaps.min() > 0
        assert (gaps < 0.2).sum() > len(rotations) * chain.teeth[which] / 3


def test_a_sprocket_is_within_the_limits_of_iso_606():
    radii = abs(polygon(Chain(ANSI_40, (17, 17), 300).sprocket(0)))
    pitch_diameter = 69.12
    assert 12.7 * (1 - 1.6 / 17) - 7.92 < 2 * radii.max() - pitch_diameter < 1.25 * 12.7 - 7.92
    assert 2 * radii.min() == pytest.approx(pitch_diameter - 7.92, abs=0.35)


@pytest.mark.parametrize("teeth", [18, 41, 42, 150])
def test_gear_flanks_are_involutes(teeth):
    points = polygon(gear_pair((teeth, 18), 1.0)[0], 0.02)
    base = teeth / 2 * math.cos(math.radians(20))
    angles, radii = np.angle(points), abs(points)
    on_flank = (radii > max(base, teeth / 2 - 1)) & (radii < teeth / 2 + 0.999)
    on_flank &= (angles > 0) & (angles < math.pi / teeth)
    pressure = np.arccos(base / radii[on_flank])
    along_base = base * (angles[on_flank] + np.tan(pressure) - pressure)
    assert len(along_base) > 3
    assert np.ptp(along_base) < 0.01


def test_a_tensioner_is_called_for_only_when_the_chain_is_slack():
    said = set()
    for span in np.linspace(150, 165, 11):
        (note,) = chain_drive(span).notes
        links, pitch, teeth = re.search(r"(\d+) links.* pitch (\S+) .* of (\d+) and", note).groups()
        slack = (int(links) - int(teeth)) * float(pitch) - 2 * span
        assert slack > -0.05
        share = slack / span
        assert share > 0.003 if "needs a tensioner" in note else share < 0.008
        said.add("needs a tensioner" in note)
    assert said == {True, False}


@pytest.mark.parametrize(("ratio", "wheels"), [(1.0123, "flat belt"), (-1.0123, "friction wheels")])
def test_a_ratio_that_teeth_cannot_give_gets_smooth_wheels(ratio, wheels):
    layout = chain_drive(100, ratio, travel=(0, 6))
    assert wheels in layout.notes[0]
    assert not overlaps(layout, [0.0, 1.0])


def test_shafts_too_thick_for_their_wheels_are_named():
    with pytest.raises(NoDesignError, match="Q and C are 100 apart, which leaves no room"):
        chain_drive(100, 8.0, sizes=Sizes(pin_diameter=10))
