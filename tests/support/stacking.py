"""Linkages that are hard to stack, and a check for overlap that knows only the parts' outlines."""

import cmath
import math
from itertools import combinations

import numpy as np
from matplotlib.path import Path

from mechsyn.planar import Coupling, Linkage, Slider
from mechsyn.planar._layout.outline import Circle
from support import linkages
from support.linkages import build


def moved(linkage, scale=1.0, shift=(0.0, 0.0)):
    """The same linkage at another size and place."""
    joints = {name: np.multiply(point, scale) + shift for name, point in linkage.joints.items()}
    more = {"sliders": linkage.sliders, "couplings": linkage.couplings}
    return Linkage(joints, linkage.links, linkage.driver, **more)


def drag_link():
    return linkages.four_bar(1.0, 3.0, 3.5, 3.2, start=1.0)


def long_cranks(ratio=1.0):
    """A geared five-bar in which each crank sweeps across the other's pivot."""
    links = linkages.geared_five_bar().links
    joints = {"Q": 0, "A": -3, "B": 2 + 9j, "C": 2, "D": 4.4, "P": 5 + 7j}
    return build(joints, links, couplings={"chain": Coupling("crank", "second", ratio)})


def trammel():
    """A crank, and a bar whose ends slide on two lines that cross at the crank's pivot."""
    a = cmath.rect(1, 0.7)
    return build(
        {"O": 0, "A": a, "X": 2 * a.real, "Y": 2j * a.imag},
        {"ground": ("O",), "crank": ("O", "A"), "bar": ("X", "A", "Y")},
        sliders={"across": Slider("X", "ground", (1, 0)), "up": Slider("Y", "ground", (0, 1))},
    )


def whitworth():
    """The crank's pin slides in a lever that turns fully, close by the lever's own pivot."""
    return build(
        {"O": 0, "A": 2.2, "Q": -2j, "T": -2j - (2.2 + 2j) / 2},
        {"ground": ("O", "Q"), "crank": ("O", "A"), "lever": ("Q", "T")},
        sliders={"block": Slider("A", "lever", (2.2, 2))},
    )


def oscillating_cylinder():
    """The rod slides through a block that is pivoted on the ground."""
    return build(
        {"O": 0, "A": 1j, "Q": 3, "T": 1j + 1.5 * (3 - 1j)},
        {"ground": ("O", "Q"), "crank": ("O", "A"), "rod": ("A", "T")},
        sliders={"cylinder": Slider("Q", "rod", (3, -1))},
    )


def turning_bell_crank():
    """A Watt six-bar whose bell crank turns fully, so that one arm would hit the other's rod."""
    joints = {"A0": 0, "A": 1j, "B0": -2j, "B": -1j, "C": -1, "D0": 2 + 5j, "D": 5 + 2j}
    return build(joints, linkages.watt().links)


def random_linkage(seed, dyads, sliding=0.0):
    """A crank and some dyads hung at random on what is there; a share of them have a slider."""
    rng = np.random.default_rng(seed)
    joints, sliders = {"O": 0j, "A": complex(*rng.normal(size=2))}, {}
    links = {"ground": ["O"], "crank": ["O", "A"]}

    def new_joint(*holders):
        name = f"J{len(joints)}"
        joints[name] = 3 * complex(*rng.normal(size=2))
        for link in holders:
            links.setdefault(link, []).append(name)
        return name

    for i in range(dyads):
        moving = str(rng.choice(list(links)[1:]))
        other = "ground" if i == 0 or moving == "crank" or rng.random() < 0.7 else "crank"
        start = new_joint(moving) if i and rng.random() < 0.5 else links[moving][1]
        kind, first, second = rng.random(), f"first {i}", f"second {i}"
        if kind < sliding / 2:
            links[first] = [start]
            sliders[f"slide {i}"] = Slider(new_joint(first), other, tuple(rng.normal(size=2)))
        elif kind < sliding:
            along = joints[start] - joints[new_joint(other, first)]
            new_joint(first)
            sliders[f"slide {i}"] = Slider(start, first, (along.real, along.imag))
        else:
            links[first] = [start]
            new_joint(other, second)
            new_joint(first, second)
    new_joint(first)
    return build(joints, links, sliders=sliders)


GALLERY = {
    "crank-rocker": linkages.four_bar,
    "double rocker": lambda: linkages.four_bar(4, 3, 1.5, 3, start=1.0),
    "drag link": drag_link,
    "Watt": linkages.watt,
    "bell crank": turning_bell_crank,
    "Stephenson": linkages.stephenson,
    "Jansen": linkages.jansen,
    "Peaucellier": linkages.peaucellier,
    "double parallelogram": linkages.double_parallelogram,
    "slider-crank": lambda: linkages.slider_crank(offset=0.5),
    "isosceles slider-crank": lambda: linkages.slider_crank(1, 1, start=0.7),
    "shaper": linkages.shaper,
    "sleeve": linkages.sleeve,
    "Scotch yoke": linkages.scotch_yoke,
    "trammel": trammel,
    "Whitworth": whitworth,
    "oscillating cylinder": oscillating_cylinder,
    "chain": linkages.geared_five_bar,
    "chain 2:1": lambda: linkages.geared_five_bar(2.0),
    "gears": lambda: linkages.geared_five_bar(-1.5),
    "belt": lambda: linkages.geared_five_bar(math.sqrt(2)),
    "countershaft": long_cranks,
    "geared countershaft": lambda: long_cranks(-1.0),
}


def polygon(outline, step=0.12):
    """An outline as the complex corners of a fine polygon."""
    if isinstance(outline, Circle):
        return outline.center + outline.radius * np.exp(1j * np.arange(0, math.tau, step))
    points = []
    for start, end, bend in outline.edges():
        shares = np.linspace(0, 1, math.ceil(abs(bend) / step) or 24, endpoint=False)
        if bend:
            shares = np.expm1(1j * bend * shares) / np.expm1(1j * bend)
        points.append(start + (end - start) * shares)
    return np.concatenate(points)


def _inside(ring, points):
    return Path(np.column_stack([ring.real, ring.imag])).contains_points(
        np.column_stack([points.real, points.imag])
    )


class _Region:
    """One slab of a part at every step of a motion, with probes just inside its material."""

    def __init__(self, piece, slab, moves, depth):
        self.name, self.body, self.slab = piece.name, piece.body, slab
        self.rim, self.holes = polygon(slab.outline), [polygon(hole) for hole in piece.holes]
        rings = [self.rim, *(hole[::-1] for hole in self.holes)]
        probes = np.concatenate(
            [r + 1j * depth * np.exp(1j * np.angle(np.roll(r, -1) - np.roll(r, 1))) for r in rings]
        )
        self.probes = probes[::2][self.holds(probes[::2])]
        turn = np.exp(1j * moves[:, 2])
        self.turn = turn * cmath.rect(1, piece.angle)
        self.shift = turn * piece.origin + moves[:, :2] @ [1, 1j]
        self.middle = self.rim.mean()
        self.reach = abs(self.rim - self.middle).max()
        self.center = self.turn * self.middle + self.shift

    def holds(self, points):
        inside = _inside(self.rim, points)
        for hole in self.holes:
            inside[inside] = ~_inside(hole, points[inside])
        return inside

    def is_entered_by(self, other, steps):
        world = other.turn[steps, None] * other.probes + other.shift[steps, None]
        local = ((world - self.shift[steps, None]) / self.turn[steps, None]).ravel()
        return self.holds(local[abs(local - self.middle) < self.reach]).any()


def overlaps(layout, angles, more=()):
    """The pairs of parts, `more` pieces among them, that overlap at any of the angles."""
    moves = layout.displacements(angles)
    assert all(np.isfinite(move).all() for move in moves.values())
    depth = layout.sizes.pin_diameter / 400  # The polygon of a bore is off by a third of this.
    regions = [
        _Region(piece, slab, moves[piece.body], depth)
        for piece in (*layout._pieces, *more)
        for slab in piece.slabs
    ]
    found = set()
    for a, b in combinations(regions, 2):
        shared = min(a.slab.top, b.slab.top) - max(a.slab.bottom, b.slab.bottom)
        if a.name != b.name and shared > depth / 100:
            steps = (abs(a.center - b.center) < a.reach + b.reach).nonzero()[0]
            steps = steps[:1] if a.body == b.body else steps
            if steps.size and (a.is_entered_by(b, steps) or b.is_entered_by(a, steps)):
                found.add((a.name, b.name))
    return found
