"""The stiffness at the tip, from springs at the driven joints and elastic links.

Jin, Kim and Seo, J. Korean Soc. Precis. Eng., 2012. Each leg's compliance follows from
Castigliano's theorem. Within a leg, actuators and links are springs in series; the two legs are
in parallel. With two actuators the elbows are free, so a leg resists only along its distal link.
With four, a leg is a bent cantilever. Torques add the active stiffness -sum(torque * Hessian).

The paper's equations 22 to 28 for four actuators put the whole load on each leg, and leave the
distal link's shear force off the proximal link. `published` keeps them, to redraw its figures.
"""

from typing import Any, NamedTuple

import numpy as np

from .._arrays import Floats
from ._beam import Beam
from ._legs import Legs
from ._symmetric import Symmetric, outer


class Matrices(NamedTuple):
    actuator: Symmetric
    structural: Symmetric
    total: Symmetric


def two_actuators(legs: Legs, r1: Any, r2: Any, beam: Beam, springs: Floats) -> Matrices:
    """`r1` and `r2` are the links' lengths, and `springs` the stiffness of each driven joint."""
    axial, bending = _rigidities(beam)
    motors = legs.sine**2 / springs
    links = (r2**3 + legs.cosine**2 / r1) / axial + legs.sine**2 * (r1 / (3 * bending))
    along = outer(legs.distal)
    return Matrices(*((along * (1 / each)).sum() for each in (motors, links, motors + links)))


def four_actuators(legs: Legs, r1: Any, r2: Any, beam: Beam, springs: Floats) -> Matrices:
    axial, bending = _rigidities(beam)
    at_base, at_elbow = 1j * legs.reach, 1j * legs.distal  # dotted with a load, its moments there
    base, elbow = outer(at_base), outer(at_elbow)
    motors = base * (1 / springs[:2]) + elbow * (1 / springs[2:])
    links = (
        outer(legs.proximal) * (1 / (r1 * axial))
        + outer(legs.distal) * (1 / (r2 * axial))
        + (base + outer(at_base, at_elbow)) * (r1 / (3 * bending))
        + elbow * ((r1 + r2) / (3 * bending))
    )
    return Matrices(
        (outer(legs.gradients) * springs).sum(),
        links.inverse().sum(),
        (motors + links).inverse().sum(),
    )


def preloaded(passive: Matrices, legs: Legs, torques: Floats) -> Matrices:
    """`passive` with the active stiffness of `torques`, of shape (2, ...) or (4, ...)."""
    inverse = 1 / legs.sine
    unit = Symmetric(inverse, np.zeros_like(legs.reach))
    curving = legs.cosine * inverse**3
    base_hessians = (
        unit
        + outer(1j * legs.proximal, legs.distal) * -(inverse**2)
        + outer(legs.distal, legs.reach) * curving
    )
    active = base_hessians * -torques[:2]
    if len(torques) == 4:
        active += (unit + outer(legs.reach) * curving) * torques[2:]
    active = active.sum()
    return Matrices(passive.actuator + active, passive.structural, passive.total + active)


def published(actuator: Symmetric, legs: Legs, r1: float, r2: float, beam: Beam) -> Matrices:
    """The paper's structure for four actuators, in series with `actuator`."""
    axial, bending = _rigidities(beam)
    push = legs.distal * (1 / r2)
    moment = 1j * legs.distal
    sine, cosine = legs.sine / (r1 * r2), legs.cosine / (r1 * r2)
    compliance = (
        outer(push) * ((r2 + r1 * cosine**2) / axial + sine**2 * r1**3 / (3 * bending))
        + outer(moment) * ((r2 / 3 + r1) / bending)
        + outer(push, moment) * (sine * r1**2 / bending)
    )
    structural = compliance.sum().inverse()
    both = (actuator + structural).determinant
    series = actuator * structural.determinant + structural * actuator.determinant
    return Matrices(actuator, structural, series * (1 / np.where(both == 0, np.nan, both)))


def _rigidities(beam: Beam) -> tuple[float, float]:
    return beam.modulus * beam.area, beam.modulus * beam.second_moment
