"""Every root of the two examples of Lee, Shim and Lee, beside PHCpack's blackbox solver.

It needs `phc` on the path (Debian's package is phcpack).
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from harness import best_time, peak_megabytes, report
from mechsyn import spatial, synthesis
from support import lee_shim_lee as paper

SPATIAL_UNIT = 100.0  # PHCpack gets the spatial example scaled to about 1, as it does best so.

Polynomial = dict[str, float]
"""The coefficient of each monomial, which is written as its one-letter variables, sorted."""


def expand(*products: tuple[float | Polynomial, ...]) -> Polynomial:
    """The sum of products of numbers and polynomials."""
    total: Polynomial = defaultdict(float)
    for factors in products:
        terms = [("", 1.0)]
        for factor in factors:
            items = factor.items() if isinstance(factor, dict) else [("", factor)]
            terms = [(a + b, x * y) for a, x in terms for b, y in items]
        for letters, coefficient in terms:
            total["".join(sorted(letters))] += coefficient
    return {letters: value for letters, value in total.items() if abs(value) > 1e-14}


def path_system() -> list[Polynomial]:
    """Four quartics in A - P1 = (a, b) and B - P1 = (c, d): cos^2 + sin^2 = 1, by Cramer's rule."""
    system = []
    for point in paper.POINTS[1:]:
        rows = []
        for pivot, (x, y) in zip(paper.PIVOTS, ("ab", "cd")):
            d, e = point - pivot, paper.POINTS[0] - pivot
            constant = {x: e[0], y: e[1], "": (e @ e - d @ d) / 2}
            rows.append(({x: d[0], y: d[1]}, {x: d[1], y: -d[0]}, constant))
        first, second = rows
        one, cos, sin = (
            expand((first[i], second[j]), (-1, first[j], second[i]))
            for i, j in ((0, 1), (2, 1), (0, 2))
        )
        system.append(expand((cos, cos), (sin, sin), (-1, one, one)))
    return system


def dyad_system() -> list[Polynomial]:
    """Six bilinear equations in the fixed ball (a, b, c) and the moving ball (x, y, z)."""
    system = []
    for pose in paper.POSES[1:]:
        rotation, shift = pose[:3, :3], pose[:3, 3] / SPATIAL_UNIT
        equation = {"": shift @ shift / 2}
        equation |= dict(zip("abc", -shift)) | dict(zip("xyz", shift @ rotation))
        for fixed, row in zip("abc", np.eye(3) - rotation):
            equation |= {fixed + moving: value for moving, value in zip("xyz", row)}
        system.append(equation)
    return system


def phc(system: list[Polynomial], variables: str) -> tuple[float, np.ndarray]:
    """The least time of three runs of ``phc -b``, and the solutions of the last."""
    equations = (
        " ".join("*".join([f"{value:+.17e}", *letters]) for letters, value in equation.items())
        for equation in system
    )
    text = f"{len(system)}\n" + "".join(f"{equation};\n" for equation in equations)
    with tempfile.TemporaryDirectory() as folder:
        source, log = Path(folder, "system.phc"), Path(folder, "log")

        def run() -> None:
            source.write_text(text)
            log.unlink(missing_ok=True)
            subprocess.run(["phc", "-b", source, log], check=True, stdin=subprocess.DEVNULL)

        seconds = best_time(run, 3)
        solutions = source.read_text()  # The blackbox solver appends them to its input.
    columns = [re.findall(rf"^ {name} : +(\S+) +(\S+)", solutions, re.M) for name in variables]
    return seconds, (np.array(columns, dtype=float) @ (1, 1j)).T


def compare(name: str, solve, seconds: float, theirs: np.ndarray, target: float) -> None:
    ours, own_seconds = solve().values, best_time(solve, 200)
    gaps = np.abs(ours[:, np.newaxis] - theirs).max(axis=2).min(axis=1) / np.abs(ours).max(axis=1)
    report(f"{name}: roots that PHCpack finds too", (gaps < 1e-6).sum(), "", at_least=len(ours))
    report(f"{name}: PHCpack", 1e3 * seconds, "ms")
    report(f"{name}: MechSyn", 1e3 * own_seconds, "ms")
    report(f"{name}: speed over PHCpack", seconds / own_seconds, "x", at_least=target)


def main() -> None:
    def path():
        return synthesis.path_roots(paper.POINTS, paper.PIVOTS)

    def dyads():
        return spatial.dyad_roots(paper.POSES)

    def platform():
        return spatial.guide(paper.POSES, position_tolerance=0.11, angle_tolerance=np.radians(0.11))

    for name, solve in (("36 roots", path), ("20 roots", dyads)):
        report(f"{name}: memory of the first call", peak_megabytes(solve), "MB", at_most=100)
    if shutil.which("phc") is None:
        sys.exit("PHCpack's phc is not on the path. On Debian: apt install phcpack")

    path_seconds, arms = phc(path_system(), "abcd")
    compare("36 roots", path, path_seconds, arms + np.tile(paper.POINTS[0], 2), 200)
    dyad_seconds, balls = phc(dyad_system(), "abcxyz")
    compare("20 roots", dyads, dyad_seconds, SPATIAL_UNIT * balls, 80)

    roots = path()
    seconds = best_time(lambda: roots.realify(0.049))
    report("Realifying at 0.049: pairs", len(roots.realify(0.049)), "", at_least=15)
    report("Realifying at 0.049: time", 1e3 * seconds, "ms")
    report("Realifying at 0.049: over PHCpack's time", seconds / path_seconds, "", at_most=0.2)
    report("5-SS platform at 0.11: search", best_time(platform, 1), "s")
    report("5-SS platform at 0.11: miss", platform()[0].error, "", at_most=0.3)


if __name__ == "__main__":
    main()
