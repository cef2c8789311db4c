"""The envelope beside the paper's Newton loop, and a rebuild beside its bare boolean cut.

Run it with the Python that FreeCAD embeds.
"""

import itertools
from functools import partial

import numpy as np

from harness import best_time, peak_megabytes, report
from mechsyn import cams
from support.freecad import import_freecad
from support.shim_kim import PROGRAM, ROLLER

App = import_freecad()

ANGLES = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
STATIONS = np.linspace(ROLLER.near, ROLLER.far, 20)
DISTANCE = 100.0


def envelope():
    return cams.globoid(PROGRAM, DISTANCE, ROLLER).contact(ANGLES, STATIONS).points


def newton_loop(angles):
    """The paper's way: at each point, solve normal . velocity = 0 from the last answer."""
    points = np.empty((2, len(angles), len(STATIONS), 3))
    thetas = np.outer([0, np.pi], np.ones(len(STATIONS)))
    pivot, sideways, upward = np.array([DISTANCE, 0, 0]), *np.eye(3)[1:]
    arm, shaft = np.cross(np.eye(3), sideways), np.cross(np.eye(3), upward)
    for i, (phi, tau, rate) in enumerate(zip(angles, PROGRAM(angles), PROGRAM(angles, 1))):
        axis, across = np.array([[-np.cos(tau), 0, np.sin(tau)], [np.sin(tau), 0, np.cos(tau)]])
        back = np.array([[np.cos(phi), np.sin(phi), 0], [-np.sin(phi), np.cos(phi), 0], upward])
        for flank, j in np.ndindex(thetas.shape):
            center = pivot + STATIONS[j] * axis
            velocity = rate * arm @ (center - pivot) - shaft @ center
            step = 1.0
            while abs(step) > 1e-10:
                cos, sin = np.cos(thetas[flank, j]), np.sin(thetas[flank, j])
                normal = cos * across + sin * sideways
                step = normal @ velocity / ((cos * sideways - sin * across) @ velocity)
                thetas[flank, j] -= step
            points[flank, i, j] = back @ (center + ROLLER.radius * normal)
    return points


def envelope_speed():
    np.testing.assert_allclose(newton_loop(ANGLES[:200]), envelope()[:, :200], atol=1e-7)
    ours = best_time(envelope, 20)
    report("Envelope of 3,600 x 20 points", 1e3 * ours, "ms")
    loop = best_time(partial(newton_loop, ANGLES), 2)
    report("Envelope: speed over the Newton loop", loop / ours, "x", at_least=100)
    report("Envelope: memory", peak_megabytes(envelope), "MB", at_most=200)


def rebuild_speed(name):
    from mechsyn_wb import examples
    from mechsyn_wb.solids.cams._tube import tube
    from support.mechanisms import rebuilt, shapes

    mechanism, nudges = examples.build(name), itertools.count(1)

    def change(**values):
        for key, value in values.items():
            setattr(mechanism, key, value)
        mechanism.Document.recompute()
        assert mechanism.isValid()

    jobs = mechanism.Proxy.model(mechanism).jobs.values()
    cuts = [(job.stock(), [tube(cutter) for cutter in job.cutters()]) for job in jobs]
    rounds = [
        (
            best_time(lambda: change(Clearance=0.02 + 1e-4 * next(nudges)), 1),
            best_time(lambda: [stock.cut(tools) for stock, tools in cuts], 1),
        )
        for _ in range(9)
    ]
    whole, bare = np.min(rounds, axis=0)
    report(f"{name}: a rebuild", 1e3 * whole, "ms")
    report(f"{name}: that over the bare cut", whole / bare, "x", at_most=2)
    before = shapes(mechanism)
    report(f"{name}: a turn", 1e3 * best_time(lambda: change(InputAngle=next(nudges))), "ms")
    assert not rebuilt(mechanism, before)


if __name__ == "__main__":
    envelope_speed()
    for example in ("globoid_cam", "indexing_cam", "barrel_cam", "disc_cam", "pick_and_place"):
        rebuild_speed(example)
