"""The two legs of the robot, solved for a tip position, in complex numbers.

With u the proximal link, d the distal link, w = u + d and s = cross(u, d), the gradients over the
tip position are d / s for the base angle and -w / s for the elbow angle. A leg is singular where
s = 0, straight or folded. The robot is singular where the two distal links are parallel.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Bools, Complexes, Floats, cross

SINGULAR = 1e-9
"""The sine of an angle between links below which they count as parallel."""


@dataclass(frozen=True)
class Legs:
    """Link vectors of shape (2, ...), the left leg first. They are NaN outside the workspace.

    `sine` and `cosine` are the cross and dot products of a leg's two links.
    """

    proximal: Complexes
    distal: Complexes
    reach: Complexes
    sine: Floats
    cosine: Floats

    @property
    def inside(self) -> Bools:
        return ~np.isnan(self.sine[0])

    @property
    def tip_angle(self) -> Floats:
        """From the left distal link to the right one: positive with the tip above the elbows."""
        return np.angle(self.distal[1] * self.distal[0].conj())

    @property
    def gradients(self) -> Complexes:
        """Of (base 1, base 2, elbow 1, elbow 2) over the tip position: shape (4, ...)."""
        inverse = 1 / self.sine
        return np.concatenate([self.distal * inverse, self.reach * -inverse])

    def resolve(self, force: Complexes) -> Floats:
        """The multiples (2, ...) of the distal links that add up to `force`; NaN if singular."""
        left, right = self.distal
        spread = cross(left, right)
        spread = np.where(np.abs(spread) > SINGULAR * np.abs(left) ** 2, spread, np.nan)
        return np.stack([cross(force, right), cross(left, force)]) / spread


def solve_legs(proximal: Any, distal: Any, half_base: Any, tips: Complexes) -> Legs:
    """The legs with their elbows outward. The lengths broadcast against `tips`."""
    reach = np.stack([tips + half_base, tips - half_base])
    distance = np.abs(reach)
    reached = (distance < proximal + distal) & (distance > np.abs(proximal - distal))
    reach[:, ~(reached.all(axis=0) & (tips.imag >= 0))] = complex(np.nan, np.nan)
    squared = np.where(np.isnan(reach), np.nan, distance) ** 2
    # Heron's formula, in the form that keeps its digits at the edge of the workspace.
    sine = np.sqrt(((proximal + distal) ** 2 - squared) * (squared - (proximal - distal) ** 2)) / 2
    sine[:, (sine == 0).any(axis=0)] = np.nan
    sine[0] *= -1
    cosine = (squared - proximal**2 - distal**2) / 2
    first = reach * ((proximal**2 + cosine - 1j * sine) * (1 / squared))
    return Legs(first, reach - first, reach, sine, cosine)
