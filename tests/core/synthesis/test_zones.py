"""Every synthesis keeps the zones. Each is put where the best design would otherwise break it."""

from functools import partial
from itertools import combinations

import numpy as np
import pytest

from mechsyn import DesignError, NoDesignError, synthesis
from support.curves import stride
from support.synthesis import BORM, box, chain_six_bar, crank_rocker

CHAIN = chain_six_bar(1, 3)
SYNTHESES = {
    "three poses": partial(synthesis.guide, BORM),
    "six-bar": partial(synthesis.guide, BORM, drive="reciprocating"),
    "four poses": partial(synthesis.guide, crank_rocker(1, 4).poses),
    "points": partial(synthesis.through_points, crank_rocker(1, 4).points),
    "chain": partial(synthesis.chain_driven, CHAIN.points, CHAIN.angles, CHAIN.joints["Q"]),
    "path": partial(synthesis.fit_path, 50 * stride()),
}


def swept(design):
    """Points all along every side of every moving link, over the whole travel."""
    motion = design.linkage.simulate(np.linspace(*design.travel, 200))
    links = (joints for name, joints in design.linkage.links.items() if name != "ground")
    sides = (map(motion.position, pair) for joints in links for pair in combinations(joints, 2))
    return np.concatenate([np.linspace(*side, 60).reshape(-1, 2) for side in sides])


def last_pivot(design, link):
    return np.array(design.linkage.joints[[j for j in design.linkage.links[link] if j != "P"][1]])


@pytest.mark.parametrize("search", SYNTHESES.values(), ids=SYNTHESES)
def test_no_link_sweeps_through_a_keep_out_zone(search):
    best = search()[0]
    center, reach = last_pivot(best, "ground"), 0.04 * best.size
    designs = search(zones=synthesis.Zones(keep_out=[box(*center - reach, *center + reach)]))
    for design in designs[:5]:
        assert np.abs(swept(design) - center).max(axis=1).min() > 0.99 * reach


@pytest.mark.parametrize(("kind", "link"), [("fixed", "ground"), ("moving", "coupler")])
@pytest.mark.parametrize("search", SYNTHESES.values(), ids=SYNTHESES)
def test_pivots_stay_inside_their_zones(search, kind, link):
    best = search()[0]
    (x, y), hole, far = last_pivot(best, link), 0.1 * best.size, 5 * best.size
    around = [
        box(x - far, y - far, x - hole, y + far),
        box(x + hole, y - far, x + far, y + far),
        box(x - far, y - far, x + far, y - hole),
        box(x - far, y + hole, x + far, y + far),
    ]
    for design in search(zones=synthesis.Zones(**{kind: around}))[:5]:
        pivots = [design.linkage.joints[j] for j in design.linkage.links[link] if j != "P"]
        offsets = np.abs(np.subtract(pivots, (x, y))).max(axis=1)
        assert (offsets >= 0.999 * hole).all() and (offsets <= far).all()


def test_a_zone_that_leaves_nothing_is_blamed():
    with pytest.raises(NoDesignError, match="keep-out") as refusal:
        synthesis.guide(BORM, zones=synthesis.Zones(keep_out=[box(90, 140, 110, 160)]))
    assert refusal.value.rejected["keep-out"] > 0


def test_a_zone_needs_an_area():
    with pytest.raises(DesignError, match="encloses no area"):
        synthesis.Zones(fixed=[[(0, 0), (1, 1), (2, 2)]])
