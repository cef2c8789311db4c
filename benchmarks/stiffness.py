"""A stiffness map of the 5R robot, against a beam-element solve at each point."""

import numpy as np

from harness import best_time, peak_megabytes, report
from support.beam_elements import tip_stiffness
from support.five_bars import BEAM, ROBOT, grid, lengths_of

SIDE = 500
SOLVED = 200  # The element model solves this many of the map's points, and its time is scaled.


def main() -> None:
    points, more = grid(ROBOT, SIDE), grid(ROBOT, round(SIDE * 10**0.5))
    inside = points[ROBOT.contains(points)]
    sample = inside[:: len(inside) // SOLVED]
    for actuators in (2, 4):

        def mapped(where: np.ndarray = points, redundant: bool = actuators == 4) -> object:
            return ROBOT.stiffness(where, BEAM, 2000, redundant=redundant).isotropy()

        def solved(springs: tuple[int, ...] = (2000,) * actuators) -> object:
            return [tip_stiffness(lengths_of(ROBOT), point, BEAM, springs) for point in sample]

        name, seconds = f"5R map, {actuators} actuators", best_time(mapped)
        per_solve = best_time(solved) / len(sample)
        report(f"{name}: {SIDE} x {SIDE}", seconds * 1e3, "ms")
        report(f"{name}: speed over elements", per_solve * SIDE**2 / seconds, "x", at_least=200)
        report(f"{name}: peak memory", peak_megabytes(mapped), "MB", at_most=300)
        growth = best_time(lambda: mapped(more), 3) / seconds
        report(f"{name}: time at ten times the points", growth, "x")


if __name__ == "__main__":
    main()
