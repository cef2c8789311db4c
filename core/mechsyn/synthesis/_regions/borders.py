"""The exact outlines of the regions: poles, border circles, Filemon's wedge, Burmester's curves.

All of it is in task coordinates. A `Motion` holds the displacements ``z -> shift + turn z`` that
carry a circle point through its positions. Inverted, they carry a center point through the
positions that the coupler sees, so each construction serves both planes.

By the inscribed angle theorem a crank turns by phi from position i to j exactly where position k
sees those two under phi / 2. The chords are linear in the point, so that locus is a circle. It
passes through two poles, and is a line where one of them is at infinity.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..._arrays import Complexes, Floats, cross, to_complex
from .._cranks import Motion
from .._dyads import carried, inverted
from .._four_bar import Cranks

_PARALLEL = 1e-9  # radians between two poses whose pole is at infinity


@dataclass(frozen=True)
class Circle:
    """The circle or line ``square |z|^2 + Re(conj(linear) z) + constant = 0``."""

    square: float
    linear: complex
    constant: float

    def arc(self, center: complex, reach: float, count: int = 241) -> Complexes:
        """Points along it that take in all that lies within `reach` of `center`.

        They step by arc length from the nearest point, which is as exact for a line, or a circle
        a million times larger than the view, as for a small one.
        """
        value = self.square * abs(center) ** 2 + (self.linear.conjugate() * center).real
        value += self.constant
        slope = 2 * self.square * center + self.linear
        steepness = np.sqrt(max(abs(slope) ** 2 - 4 * self.square * value, 0))  # on the circle
        if steepness < _PARALLEL**2:
            return np.empty(0, complex)
        normal = np.exp(1j * np.angle(slope))
        nearest = center - normal * 2 * value / (abs(slope) + steepness)
        curvature = 2 * self.square / steepness
        half = np.pi / max(abs(curvature), 1 / reach)
        length = np.linspace(-half, half, count)
        turn = curvature * length / 2
        return nearest + 1j * normal * length * np.sinc(turn / np.pi) * np.exp(1j * turn)


def seen_from(motion: Motion, plane: str) -> Motion:
    """The displacements of the points of the "circle" or the "center" plane."""
    return motion if plane == "circle" else inverted(*motion)


def poles(motion: Motion, plane: str) -> dict[str, complex]:
    """The finite poles by name. In the circle plane they are the image poles, such as P23'."""
    shifts, turns = seen_from(motion, plane)
    found = {}
    for i, j in combinations(range(len(turns)), 2):
        if abs(turns[i] - turns[j]) > _PARALLEL:
            prime = "'" if plane == "circle" and i > 0 else ""
            pole = (shifts[j] - shifts[i]) / (turns[i] - turns[j])
            found[f"P{i + 1}{j + 1}{prime}"] = complex(pole)
    return found


def borm_borders(motion: Motion, plane: str) -> list[Circle]:
    """The outline of Borm's region for three poses: where a rotation of the crank changes sign."""
    half_turn = _rotation_locus(motion, plane, 0, 2, np.pi)
    if plane == "circle":
        return [half_turn]
    return [half_turn, *(_rotation_locus(motion, plane, i, i + 1, 0.0) for i in (0, 1))]


def borm_guides(motion: Motion, plane: str) -> list[Circle]:
    """The other circles of Borm's figure, in the circle plane: no rotation, and a half turn."""
    if plane != "circle":
        return []
    loci = ((0, 2, 0.0), (0, 1, np.pi), (1, 2, np.pi))
    return [_rotation_locus(motion, plane, *locus) for locus in loci]


def waldron_borders(motion: Motion, plane: str) -> list[Circle]:
    """For three poses, where the driven crank turns by half a turn against the coupler."""
    angles = np.angle(motion[1])
    return [
        _rotation_locus(motion, plane, i, j, np.pi + angles[j] - angles[i])
        for i, j in combinations(range(3), 2)
    ]


def swept_by(driven: Cranks, turns: Complexes) -> tuple[Floats, Floats]:
    """The least and greatest direction of each driven crank, as the coupler sees it at the poses.

    Waldron's rule is that they differ by less than pi. Filemon's wedge lies between them.
    """
    arms = (driven.centers[..., None] - driven.positions) / turns
    first, relative = np.angle(arms[..., 0]), np.angle(arms * np.conj(arms[..., :1]))
    return first + relative.min(axis=-1), first + relative.max(axis=-1)


def traced(motion: Motion, plane: str, grid: Complexes) -> list[Complexes]:
    """The Burmester curve of the first four poses over a `grid`, to within a part of one cell.

    Four positions lie on a circle where their cross ratio is real.
    """
    import contourpy  # matplotlib's

    one, two, three, four = np.moveaxis(carried(grid, *seen_from(motion, plane)), -1, 0)[:4]
    value = cross((one - four) * (two - three), (one - three) * (two - four))
    contours = contourpy.contour_generator(grid.real, grid.imag, value, line_type="Separate")
    return [to_complex(np.asarray(line)) for line in contours.lines(0.0)]


def _rotation_locus(motion: Motion, plane: str, i: int, j: int, rotation: float) -> Circle:
    """Where a crank turns by `rotation` from pose i to pose j of three."""
    if plane == "center":  # the coupler sees the crank's rotation less its own
        rotation -= np.angle(motion[1][j] / motion[1][i])
    shifts, turns = seen_from(motion, plane)
    k, half = 3 - i - j, np.exp(0.5j * rotation)
    m, n = half * (turns[i] - turns[k]), half * (shifts[i] - shifts[k])
    p, q = turns[j] - turns[k], shifts[j] - shifts[k]
    # This is cross(m z + n, p z + q) = 0, multiplied out.
    linear = 1j * (np.conj(p) * n - np.conj(m) * q)
    return Circle(float(cross(m, p)), complex(linear), float(cross(n, q)))
