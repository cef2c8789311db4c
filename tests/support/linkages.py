"""Well-known linkages, built from their lengths by plain geometry."""

import cmath
import functools
import math

import numpy as np

from mechsyn.planar import Coupling, Linkage, Slider

FOUR_BAR = {
    "ground": ("A0", "B0"),
    "crank": ("A0", "A"),
    "coupler": ("A", "B", "P"),
    "rocker": ("B0", "B"),
}


def meet(first, first_radius, second, second_radius, side=1):
    """Where two circles meet, to the left (1) or right (-1) of the line between their centers."""
    span = abs(second - first)
    cosine = (span**2 + first_radius**2 - second_radius**2) / (2 * span * first_radius)
    return first + first_radius * (second - first) / span * np.exp(1j * side * np.arccos(cosine))


def build(joints, links, driver="crank", **more):
    """A linkage from joints given as complex numbers."""
    points = {name: (complex(z).real, complex(z).imag) for name, z in joints.items()}
    return Linkage(points, links, driver, **more)


def path(motion, joint):
    """A joint's positions as complex numbers."""
    return motion.position(joint) @ [1, 1j]


def four_bar(ground=4.0, crank=1.0, coupler=3.0, rocker=3.0, *, start=0.0, side=1, driver="crank"):
    a = cmath.rect(crank, start)
    b = meet(a, coupler, ground, rocker, side)
    joints = {"A0": 0, "A": a, "B": b, "B0": ground, "P": a + (b - a) * (0.5 + 0.6j)}
    return build(joints, FOUR_BAR, driver)


def slider_crank(crank=1.0, rod=3.0, offset=0.0, *, start=0.0):
    a = cmath.rect(crank, start)
    b = complex(a.real + math.sqrt(rod**2 - (offset - a.imag) ** 2), offset)
    links = {"ground": ("O",), "crank": ("O", "A"), "rod": ("A", "B")}
    return build({"O": 0, "A": a, "B": b}, links, sliders={"piston": Slider("B", "ground", (1, 0))})


def shaper():
    """A crank of 1 whose pin slides in a lever pivoted 2 below it, and a ram."""
    tip = -2j + 4 * (1 + 2j) / abs(1 + 2j)
    return build(
        {"O": 0, "A": 1, "Q": -2j, "T": tip, "R": 3.5 + 2j},
        {"ground": ("O", "Q"), "crank": ("O", "A"), "lever": ("Q", "T"), "rod": ("T", "R")},
        sliders={"block": Slider("A", "lever", (1, 2)), "ram": Slider("R", "ground", (1, 0))},
    )


def sleeve():
    """A four-bar with a rod whose far end slides along the coupler."""
    joints = {j: complex(*p) for j, p in four_bar().joints.items()} | {"Q": -5 - 4j, "S": 1.5 + 2j}
    links = FOUR_BAR | {"ground": ("A0", "B0", "Q"), "rod": ("Q", "S")}
    return build(joints, links, sliders={"sleeve": Slider("S", "coupler", (1, 1.2))})


def scotch_yoke():
    return build(
        {"O": 0, "A": cmath.rect(1, 0.5), "L": -3, "R": 4},
        {"ground": ("O",), "crank": ("O", "A"), "yoke": ("L", "R")},
        sliders={
            "block": Slider("A", "yoke", (0, 1)),
            "left": Slider("L", "ground", (1, 0)),
            "right": Slider("R", "ground", (1, 0)),
        },
    )


def watt():
    b = meet(1, 3, 4, 3)
    c = 4 + (b - 4) * (0.6 - 0.4j)
    return build(
        {"A0": 0, "A": 1, "B": b, "B0": 4, "C": c, "D": meet(c, 3.5, 7.5, 3), "D0": 7.5},
        {
            "ground": ("A0", "B0", "D0"),
            "crank": ("A0", "A"),
            "coupler": ("A", "B"),
            "rocker": ("B0", "B", "C"),
            "rod": ("C", "D"),
            "output": ("D0", "D"),
        },
    )


def stephenson(driver="output"):
    """A Stephenson III six-bar: two dyads from "crank", and none from "output"."""
    joints = {j: complex(*p) for j, p in four_bar(start=1.0).joints.items()}
    joints |= {"D0": 3 + 7j, "D": meet(joints["P"], 4, 3 + 7j, 3.5)}
    links = FOUR_BAR | {"ground": ("A0", "B0", "D0"), "rod": ("P", "D"), "output": ("D0", "D")}
    return build(joints, links, driver)


def geared_five_bar(ratio=1.0):
    return build(
        {"Q": 0, "A": 1j, "B": 2 + 4j, "C": 4, "D": 4.8, "P": 5 + 5j},
        {
            "ground": ("Q", "C"),
            "crank": ("Q", "A"),
            "rod": ("A", "B"),
            "coupler": ("B", "D", "P"),
            "second": ("C", "D"),
        },
        couplings={"chain": Coupling("crank", "second", ratio)},
    )


def double_parallelogram(third=1.0):
    arm = cmath.rect(1, 1.0)
    pivots = {"A0": 0, "B0": 4, "C0": 2 - 1j}
    return build(
        pivots | {"A": arm, "B": 4 + arm, "C": 2 - 1j + third * arm},
        FOUR_BAR | {"ground": tuple(pivots), "coupler": ("A", "B", "C"), "third": ("C0", "C")},
    )


def jansen():
    """Theo Jansen's leg, with his published lengths. F is the foot."""
    a, q = 15, -38 - 7.8j
    b, d = meet(a, 50, q, 41.5, -1), meet(a, 61.9, q, 39.3)
    c = meet(b, 55.8, q, 40.1, -1)
    e = meet(c, 39.4, d, 36.7, -1)
    return build(
        {"O": 0, "Q": q, "A": a, "B": b, "C": c, "D": d, "E": e, "F": meet(e, 65.7, d, 49, -1)},
        {
            "ground": ("O", "Q"),
            "crank": ("O", "A"),
            "upper": ("A", "B"),
            "lower": ("A", "D"),
            "hip": ("Q", "B", "C"),
            "inner": ("Q", "D"),
            "outer": ("C", "E"),
            "foot": ("D", "E", "F"),
        },
    )


def peaucellier(crank=2.0, long=7.0, short=4.0):
    """P runs along the line x = (long^2 - short^2) / (2 crank)."""
    a = 2 * crank
    joints = {"O": 0, "Q": crank, "A": a, "P": (long**2 - short**2) / a}
    joints |= {"B": meet(0, long, a, short), "C": meet(0, long, a, short, -1)}
    links = {pair: tuple(pair) for pair in ("OB", "OC", "AB", "AC", "BP", "CP")}
    return build(joints, {"ground": ("O", "Q"), "crank": ("Q", "A")} | links)


def geared_drag_link():
    """A drag link whose follower turns a wheel at half speed."""
    joints = {j: complex(*p) for j, p in four_bar(1, 3, 3.5, 4).joints.items()} | {"W": 7}
    links = FOUR_BAR | {"ground": ("A0", "B0", "W"), "wheel": ("W",)}
    return build(joints, links, couplings={"gears": Coupling("wheel", "rocker", -2)})


def offset_slot():
    """A lever whose slot misses its pivot, and whose pivot rides on a rocker."""
    joints = {j: complex(*p) for j, p in four_bar().joints.items()} | {"Q": 9 + 6j, "T": 8 + 3j}
    links = FOUR_BAR | {"ground": ("A0", "B0", "Q"), "lever": ("B", "T")}
    return build(joints, links, sliders={"swivel": Slider("Q", "lever", (1, 0.2))})


def hung_plate():
    """A plate on two cranks, a parallelogram, pushed round by a pin in a slot: it has no dyad."""
    arm = cmath.rect(1, 1.0)
    return build(
        {"O": 2 + 3j, "A": 2 + 3j + arm, "L0": 0, "L": arm, "R0": 4, "R": 4 + arm},
        {
            "ground": ("O", "L0", "R0"),
            "crank": ("O", "A"),
            "plate": ("L", "R"),
            "left": ("L0", "L"),
            "right": ("R0", "R"),
        },
        sliders={"block": Slider("A", "plate", (1, 2))},
    )


def with_a_stand():
    """A four-bar whose rocker pivots on links that never move."""
    joints = {j: complex(*p) for j, p in four_bar().joints.items()} | {"L": 3 - 2j, "R": 6 - 2j}
    stand = {"ground": ("A0", "L", "R"), "strut": ("L", "B0")}
    return build(joints, FOUR_BAR | stand, sliders={"shoe": Slider("B0", "ground", (1, 0.1))})


GALLERY = {
    name: functools.cache(make)
    for name, make in {
        "crank-rocker": four_bar,
        "double-rocker": lambda: four_bar(4, 3, 2, 2.5, start=0.5),
        "crossed": lambda: four_bar(4, 1, 4, 1, start=1, side=-1),
        "kite": lambda: four_bar(1, 1, 3, 3, start=1),
        "slider-crank": lambda: slider_crank(offset=0.5),
        "shaper": shaper,
        "sleeve": sleeve,
        "offset slot": offset_slot,
        "scotch yoke": scotch_yoke,
        "watt": watt,
        "stephenson": stephenson,
        "chain": geared_five_bar,
        "gears": lambda: geared_five_bar(-2 / 3),
        "geared drag link": geared_drag_link,
        "double parallelogram": double_parallelogram,
        "with a stand": with_a_stand,
        "jansen": jansen,
        "peaucellier": peaucellier,
    }.items()
}
"""One linkage of every kind, each made on first use."""
