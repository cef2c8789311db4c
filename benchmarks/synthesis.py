"""Three-pose `guide` beside pylinkage's exhaustive search, and `crank_region` beside `exp`."""

from functools import partial

import numpy as np
from pylinkage.synthesis import Pose, motion_generation

from harness import best_time, report
from mechsyn import synthesis
from support.synthesis import BORM


def guide_speed():
    poses = [Pose(*pose) for pose in BORM]
    theirs = best_time(lambda: motion_generation(poses, max_solutions=None), repeats=2)
    ours = best_time(lambda: synthesis.guide(BORM)[0].linkage, repeats=30)
    report("pylinkage, three poses, every solution", 1e3 * theirs, "ms")
    report("guide, three poses", 1e3 * ours, "ms")
    report("guide is faster by", theirs / ours, "x", at_least=100)
    for drive in ("crank", "reciprocating"):
        seconds = best_time(partial(synthesis.guide, BORM, drive=drive), repeats=10)
        report(f"guide, three poses, {drive}", 1e3 * seconds, "ms")


def region_speed():
    axis = np.linspace(-600, 600, 512)
    points = np.stack(np.meshgrid(axis, axis), axis=-1)
    numbers = (points[..., 0] + 1j * points[..., 1]) / 600
    yardstick = best_time(lambda: np.exp(numbers), repeats=30)
    for plane in ("circle", "center"):
        seconds = best_time(partial(synthesis.crank_region, BORM, points, plane=plane), repeats=30)
        name = f"crank_region, 512 x 512, {plane} plane, over numpy.exp"
        report(name, seconds / yardstick, "x", at_most=1)


if __name__ == "__main__":
    guide_speed()
    region_speed()
