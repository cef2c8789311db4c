"""The 5R robot of Jin, Kim and Seo (Table 1, in meters and pascals), and random ones."""

import numpy as np

from mechsyn.parallel import Beam, FiveBar

ROBOT = FiveBar(proximal=0.224, distal=0.448, half_base=0.168)
BEAM = Beam(area=3e-4, second_moment=2.5e-9, modulus=68.9e9)


def lengths_of(robot):
    return robot.proximal, robot.distal, robot.half_base


def grid(robot, count):
    x0, y0, x1, y1 = robot.bounds
    return np.stack(np.meshgrid(np.linspace(x0, x1, count), np.linspace(y0, y1, count)), axis=-1)


def random_case(seed):
    """A robot, a point 10 degrees clear of its singularities, a beam, and the generator."""
    rng = np.random.default_rng(seed)
    while True:
        robot = FiveBar(*rng.uniform(0.15, 0.6, 2), rng.uniform(0, 0.25))
        point = rng.uniform(robot.bounds[:2], robot.bounds[2:])
        if robot.clearances(point).min() > np.radians(10):
            beam = Beam.bar(*rng.uniform(0.005, 0.04, 2), 10 ** rng.uniform(9.5, 11.3))
            return robot, point, beam, rng
