"""The one model of a planar linkage, whether it was drawn or designed."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from ._motion import Motion
from ._plan import plan
from ._skeleton import AGREEMENT, Coupling, Skeleton, Slider
from ._stages import Dyad
from ._state import State
from ._survey import Survey


class Linkage:
    """Rigid links joined by pins, sliders, chains and gears, moved by one driver.

    The drawn position sets every length, and the branch that the linkage stays on.

    Parameters
    ----------
    joints : mapping of str to (x, y)
        Every pin and tracing point, in the drawn position. At most 1,000.
    links : mapping of str to sequence of str
        The joints of each link. The link "ground" is fixed. At most 200.
    driver : str
        The link that the motor turns, about its pivot on the ground.
    sliders : mapping of str to Slider, optional
    couplings : mapping of str to Coupling, optional

    Raises
    ------
    MobilityError
        If the driver leaves some links free to move, or cannot move itself.
    """

    def __init__(
        self,
        joints: Mapping[str, ArrayLike],
        links: Mapping[str, Iterable[str]],
        driver: str,
        *,
        sliders: Mapping[str, Slider] | None = None,
        couplings: Mapping[str, Coupling] | None = None,
    ) -> None:
        self._skeleton = Skeleton(joints, links, driver, sliders or {}, couplings or {})
        self._stages = plan(self._skeleton)
        if self._may_jam():
            self._survey = Survey(self._skeleton, self._stages)

    @property
    def joints(self) -> Mapping[str, tuple[float, float]]:
        """Each joint's drawn position."""
        drawn = self._skeleton.drawn
        return MappingProxyType({j: (drawn[j].real, drawn[j].imag) for j in self._skeleton.joints})

    @property
    def links(self) -> Mapping[str, tuple[str, ...]]:
        """Each link's joints."""
        return MappingProxyType(self._skeleton.links)

    @property
    def driver(self) -> str:
        """The link that the motor turns."""
        return self._skeleton.driver

    @property
    def sliders(self) -> Mapping[str, Slider]:
        """The sliders, by name."""
        return MappingProxyType(self._skeleton.sliders)

    @property
    def couplings(self) -> Mapping[str, Coupling]:
        """The chains and gear pairs, by name."""
        return MappingProxyType(self._skeleton.couplings)

    @property
    def redundant(self) -> bool:
        """Whether it has more links than its motion needs, as a double parallelogram has."""
        return self._skeleton.redundant

    @property
    def turns_fully(self) -> bool:
        """Whether the driver can go on turning without meeting a lock."""
        return math.isinf(self._survey.low) and math.isinf(self._survey.high)

    @property
    def period(self) -> float:
        """The driver's rotation after which the motion repeats: a whole number of turns.

        It is infinite if the linkage locks, or has not repeated after 200 turns.
        """
        return self._survey.period

    @property
    def travel(self) -> tuple[float, float]:
        """The driver rotations that show the whole motion: lock to lock, or 0 to the period."""
        low, high = self._survey.span
        return (0.0, min(self.period, high)) if self.turns_fully else (low, high)

    @property
    def change_points(self) -> tuple[float, ...]:
        """The driver rotations within the travel at which the links could take another branch.

        The simulation carries straight on there. A real linkage needs inertia or a guide to do so.
        """
        low, high = self.travel
        stages = self._survey.solver.stages
        centers = np.sort([center for _, branch in stages for center in branch.centers(high)])
        centers = centers[np.diff(centers, prepend=-np.inf) > 1e-6]
        return tuple(centers[(centers > low - 1e-6) & (centers < high - 1e-6)].tolist())

    def simulate(self, angles: ArrayLike) -> Motion:
        """Solve the positions at every driver angle.

        Each step is where the linkage arrives if the driver turns there steadily from the drawn
        position, so neither the size nor the order of the steps matters.

        Parameters
        ----------
        angles : array_like, shape (n,)
            The driver's rotation from the drawn position, in radians. At most 10,000,000.
        """
        angles = np.atleast_1d(angles) if np.isscalar(angles) else angles
        return Motion(self, self._survey, _checks.array(angles, "angles", (None,)))

    @cached_property
    def _survey(self) -> Survey:
        return Survey(self._skeleton, self._stages)

    def _may_jam(self) -> bool:
        """Whether it takes a survey to know that the driver can move at all."""
        skeleton = self._skeleton
        drawn = State(np.zeros(1), skeleton.drawn)
        gaps = (stage.gap(drawn) for stage in self._stages if isinstance(stage, Dyad))
        return skeleton.redundant or any(gap < AGREEMENT * skeleton.size for gap in gaps)

    def __repr__(self) -> str:
        parts = {
            "joints": dict(self.joints),
            "links": dict(self.links),
            "driver": self.driver,
            "sliders": dict(self.sliders),
            "couplings": dict(self.couplings),
        }
        given = (f"{name}={value!r}" for name, value in parts.items() if value)
        return f"Linkage({', '.join(given)})"
