"""The 5R robot's stiffness as the user sees it: indices with their units, and maps of them.

Lengths are in millimeters and forces in newtons.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mechsyn._arrays import Bools, Floats
from mechsyn._checks import choice
from mechsyn.parallel import Beam, FiveBar, Stiffness

MATRICES = ("Total", "Actuator", "Structural")

_CLIPPED = (2, 96)  # percentiles: stiffness grows without limit toward the workspace's edge


class Index(NamedTuple):
    """A number read from a matrix and a load. With no `limits`, a map is scaled to its values."""

    title: str
    unit: str
    read: Callable[[Stiffness, str, tuple[float, float]], Floats]
    limits: tuple[float, float] | None = None
    cyclic: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


INDICES = {
    "Weakest": Index("Weakest stiffness", "N/mm", lambda k, m, _: k.weakest(matrix=m)),
    "Strongest": Index("Strongest stiffness", "N/mm", lambda k, m, _: k.strongest(matrix=m)),
    "Isotropy": Index("Isotropy I1", "", lambda k, m, _: k.isotropy(matrix=m), (0, 1)),
    "Product": Index("Product I2", "N²/mm²", lambda k, m, _: k.product(matrix=m)),
    "WeakestDirection": Index(
        "Weakest direction",
        "deg",
        lambda k, m, _: np.degrees(k.weakest_direction(matrix=m)),
        (0, 180),
        cyclic=True,
    ),
    "Deflection": Index(
        "Deflection", "mm", lambda k, m, load: np.linalg.norm(k.deflection(load, matrix=m), axis=-1)
    ),
}


@dataclass(frozen=True)
class Map:
    """An index over a grid of cells that fills the robot's `bounds`, row 0 at the bottom.

    `values` are NaN outside the workspace, and `unstable` marks where the robot buckles.
    """

    index: Index
    values: Floats
    unstable: Bools


@dataclass(frozen=True)
class Analysis:
    """All that the stiffness depends on.

    Attributes
    ----------
    torques : tuple of float
        At base 1, base 2, elbow 1 and elbow 2. Two actuators leave the last two out.
    balanced : bool
        Whether the base torques are replaced, at each point, by those that balance the elbows.
    """

    robot: FiveBar
    beam: Beam
    joint_stiffness: float
    redundant: bool
    torques: tuple[float, ...]
    balanced: bool
    load: tuple[float, float]

    def with_actuators(self, count: int) -> "Analysis":
        return replace(self, redundant=count == 4)

    def applied(self, points: Floats) -> Floats | None:
        """The actuators' torques, for all the points or for each, or None if there are none."""
        driven = np.array(self.torques[: 4 if self.redundant else 2])
        if not self.balanced:
            return driven if driven.any() else None
        return self.robot.internal_torques(points, driven[2:]) if driven[2:].any() else None

    def at(self, points: Floats) -> Stiffness:
        return self.robot.stiffness(
            points,
            self.beam,
            self.joint_stiffness,
            redundant=self.redundant,
            torques=self.applied(points),
        )

    def read(self, stiffness: Stiffness, index: str, matrix: str) -> Floats:
        """One of `INDICES` for one of `MATRICES`."""
        read = INDICES[choice(index, INDICES, "index")].read
        return read(stiffness, choice(matrix, MATRICES, "matrix").lower(), self.load)

    def grid(self, cells: int) -> Floats:
        """The centers (rows, columns, 2) of cells, with this many along the longer side."""
        left, bottom, right, top = self.robot.bounds
        side = max(right - left, top - bottom) / cells
        xs, ys = (
            np.linspace(low, high, 2 * max(round((high - low) / side), 1) + 1)[1::2]
            for low, high in ((left, right), (bottom, top))
        )
        return np.stack(np.meshgrid(xs, ys), axis=-1)

    def map(self, index: str, matrix: str, cells: int = 400) -> Map:
        stiffness = self.at(self.grid(cells))
        values = self.read(stiffness, index, matrix)
        return Map(INDICES[index], values, ~stiffness.stable & np.isfinite(stiffness.weakest()))


def color_scale(maps: Sequence[Map]) -> tuple[float, float]:
    """The ends of one scale for maps of one index."""
    if (limits := maps[0].index.limits) is not None:
        return limits
    values = np.concatenate(
        [each.values[np.isfinite(each.values) & ~each.unstable] for each in maps]
    )
    low, high = np.percentile(values, _CLIPPED) if len(values) else (0.0, 1.0)
    return float(low), float(high if high > low else low + 1)
