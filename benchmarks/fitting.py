"""`fit_path` beside published linkages, and beside differential evolution over nine dimensions.

    python benchmarks/fitting.py CURVES.json

The file has a list "curves", each with a "name", its "points", and the published linkage's
"published_rms" and "min_transmission_degrees".
"""

import json
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

from harness import best_time, peak_megabytes, report
from mechsyn import synthesis
from support.curves import coupler_curve, distances, size_of, stride, traced, xy

CRANKS = np.exp(2j * np.pi * np.linspace(0, 1, 181))
INFEASIBLE = 1e3


def rms(points, curve):
    return float(np.sqrt(np.mean(distances(points, curve) ** 2)))


def miss(dimensions, points, limit):
    """Of a four-bar given by its pivot, ground angle, four lengths and coupler point."""
    x, y, angle, ground, crank, coupler, rocker, along, across = dimensions
    pins = crank * CRANKS
    reach = np.abs(ground - pins)
    excess = np.abs((coupler**2 + rocker**2 - reach**2) / (2 * coupler * rocker)).max() - np.cos(
        limit
    )
    if excess > 0:
        return INFEASIBLE + excess
    lean = np.arccos((coupler**2 + reach**2 - rocker**2) / (2 * coupler * reach))
    tips = pins + complex(along, across) * (ground - pins) / reach * np.exp(
        1j * np.copysign(lean, rocker)
    )
    return rms(points, xy(complex(x, y) + np.exp(1j * angle) * tips))


def evolution(points, limit, goal):
    """The seconds until scipy's defaults reach an RMS miss of `goal` or give up, and their miss."""
    size = size_of(points)
    scaled = (points - points.mean(axis=0)) / size
    bounds = [*[(-3, 3)] * 2, (-np.pi, np.pi), *[(0.05, 4)] * 3, (-4, 4), *[(-3, 3)] * 2]
    start = time.perf_counter()
    result = differential_evolution(
        miss,
        bounds,
        args=(scaled, limit),
        callback=lambda x, convergence: miss(x, scaled, limit) * size <= goal,
        seed=0,
    )
    return time.perf_counter() - start, result.fun * size


def compare(curve):
    name, points = curve["name"][-28:], np.array(curve["points"])
    limit = np.radians(curve["min_transmission_degrees"])
    fit = partial(synthesis.fit_path, points, min_transmission_angle=limit)
    ours, error = best_time(fit, 3), rms(points, traced(fit()[0], 20_000))
    theirs, their_error = evolution(points, limit, error)
    report(f"{name}: RMS over the published", error / curve["published_rms"], "", at_most=0.85)
    report(f"{name}: time", ours, "s", at_most=1)
    report(f"{name}: speed over evolution", theirs / ours, "x", at_least=10)
    report(f"{name}: evolution's RMS over ours", their_error / error, "")


def main(path):
    for curve in json.loads(Path(path).read_text(encoding="utf-8"))["curves"]:
        compare(curve)
    curves = [coupler_curve(seed)[0] for seed in range(1000, 1050)]
    found = sum(synthesis.fit_path(points)[0].error < 1e-3 * size_of(points) for points in curves)
    report("Of 50 coupler curves, found within 0.1%", found, "", at_least=49)
    memory = peak_megabytes(partial(synthesis.fit_path, stride(100_000)))
    report("100,000 points: memory", memory, "MB", at_most=300)


if __name__ == "__main__":
    main(*sys.argv[1:] or sys.exit(__doc__))
