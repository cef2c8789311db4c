"""Kinematics beside pylinkage's numba solver, and forces beside the positions alone."""

import math
from functools import partial

import numpy as np
import pylinkage

from harness import best_time, peak_megabytes, report
from mechsyn import planar
from support import linkages

STEPS = 100_000


def positions(linkage, steps=STEPS):
    motion = linkage.simulate(np.linspace(0, 2 * np.pi, steps + 1)[1:])
    return motion, {joint: motion.position(joint) for joint in linkage.joints}


def forces(linkage):
    """Everything from the angles on: positions, torque and every reaction."""
    masses = {link: planar.Mass(1, (1, 1), 0.1) for link in linkage.links if link != "ground"}
    found = planar.inverse_dynamics(positions(linkage)[0], masses, speed=10, gravity=(0, -9.81))
    pairs = [(joint, link) for link, joints in linkage.links.items() for joint in joints]
    return found.torque, [found.reaction(joint, on=link) for joint, link in pairs]


def rival(linkage, dyads):
    """The same linkage in pylinkage. `dyads` gives each joint the two that locate it."""
    at = linkage.joints
    parts = {joint: pylinkage.Ground(*at[joint]) for joint in linkage.links["ground"]}
    pivot, tip = linkage.links["crank"]
    crank = pylinkage.Crank(parts[pivot], math.dist(at[pivot], at[tip]), 2 * np.pi / STEPS)
    anchors = {**parts, tip: crank.output}
    parts[tip] = crank
    for joint, ends in dyads.items():
        lengths = [math.dist(at[joint], at[end]) for end in ends]
        dyad = pylinkage.RRRDyad(*(anchors[end] for end in ends), *lengths, *at[joint])
        anchors[joint] = parts[joint] = dyad
    return pylinkage.Linkage(list(parts.values()))


def race(name, linkage, dyads):
    other = rival(linkage, dyads)
    last = list(dyads)[-1]
    theirs = other.step_fast(STEPS)[:, -1]
    np.testing.assert_allclose(positions(linkage)[1][last], theirs, atol=1e-6)
    ours = best_time(lambda: positions(linkage), 30)
    report(f"{name}: positions of 100,000 steps", ours * 1e3, "ms")
    ratio = best_time(lambda: other.step_fast(STEPS), 30) / ours
    report(f"{name}: speed over pylinkage with numba", ratio, "x", at_least=2)


def main():
    traced = linkages.four_bar()
    joints = {joint: point for joint, point in traced.joints.items() if joint != "P"}
    four_bar = planar.Linkage(joints, {**traced.links, "coupler": ("A", "B")}, "crank")
    race("Four-bar", four_bar, {"B": ("A", "B0")})
    race("Jansen's leg", linkages.jansen(), {"B": "AQ", "C": "BQ", "D": "AQ", "E": "CD", "F": "ED"})

    million = best_time(lambda: positions(traced, 10 * STEPS))
    growth = million / best_time(lambda: positions(traced), 30)
    report("Four-bar: time for 1,000,000 steps over 100,000", growth, "x")
    memory = peak_megabytes(lambda: positions(traced, 10 * STEPS))
    report("Four-bar: memory for 1,000,000 steps", memory, "MB", at_most=300)

    for name, six_bar in [
        ("Watt six-bar", linkages.watt()),
        ("Chain-driven six-bar", linkages.geared_five_bar()),
    ]:
        ratio = best_time(partial(forces, six_bar), 15) / best_time(partial(positions, six_bar), 30)
        report(f"{name}: torque and reactions over positions", ratio, "x", at_most=10)
        memory = peak_megabytes(partial(forces, six_bar))
        report(f"{name}: memory for the forces of 100,000 steps", memory, "MB", at_most=300)


if __name__ == "__main__":
    main()
