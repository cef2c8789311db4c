"""How far a linkage strays once it is made: its links a little off, its pins a little loose.

The errors are small, so their effects add. Each effect comes from virtual work. Hold the driver and
push on the output with a unit force: if a hole then bears a force F, moving that hole by d in its
link moves the output by F . d. One static balance so gives the effect of every dimension at once,
for any linkage.

The worst case has every error at its limit and in its worst direction. The statistical band is
three standard deviations wide each way, with each dimension normal and its tolerance three standard
deviations, and each pin anywhere in its bore with equal chance.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Complexes, Floats, dot, frozen, to_complex
from ..errors import DesignError
from ._dynamics import Forces, inverse_dynamics
from ._linkage import Linkage
from ._loads import Load
from ._motion import Motion

_STEPS = 361


@dataclass(frozen=True, eq=False)
class ToleranceBand:
    """What `tolerance_band` returns. Values are NaN at a lock or a change point, and past a lock.

    A deviation is a length across the joint's path, or an angle of the link.

    Attributes
    ----------
    angles : ndarray, shape (n,)
        The driver's rotation at each step.
    path, normals : ndarray, shape (n, 2), or None for a link's angle
        The joint's path as designed, and the unit vector across it.
    worst_case, statistical : ndarray, shape (n,)
        The deviation to either side. The statistical one is never put above the worst case.
    standard_deviation : ndarray, shape (n,)
    sensitivities : mapping of str to ndarray, shape (n,)
        For each dimension, the deviation for a unit of error in it.
    contributions : mapping of str to float
        The largest deviation that each dimension, and the play at each joint, can cause alone;
        largest first.
    """

    angles: Floats
    path: Floats | None
    normals: Floats | None
    worst_case: Floats
    statistical: Floats
    standard_deviation: Floats
    sensitivities: Mapping[str, Floats]
    contributions: Mapping[str, float]

    @property
    def widest(self) -> float:
        """The largest worst-case deviation; infinite if at some step it has no bound."""
        return _largest(self.worst_case)

    @property
    def widest_statistical(self) -> float:
        """The largest statistical deviation, likewise."""
        return _largest(self.statistical)

    @property
    def critical_dimension(self) -> str:
        """The dimension that matters most."""
        return next(name for name in self.contributions if name in self.sensitivities)


def tolerance_band(
    linkage: Linkage,
    length_tolerance: float,
    pin_clearance: float = 0.0,
    *,
    angles: ArrayLike | None = None,
    joint: str = "P",
    link: str | None = None,
    overrides: Mapping[str, float] | None = None,
) -> ToleranceBand:
    """The band about a joint's path, or a link's angle, that a linkage keeps to when it is made.

    A link is dimensioned as a plate is drilled: the distance between its first two holes, such as
    "crank A0-A", and each other hole along and across that line, such as "coupler P along A-B". A
    slide has its offset, such as "slider offset". Backlash in chains and gears is left out.

    Parameters
    ----------
    length_tolerance : float
        Every dimension may be off by this much either way.
    pin_clearance : float
        A bore's diameter less its pin's, and a slot's width less its block's. Every bore has it.
    angles : array_like, shape (n,), optional
        The driver's rotations. The default is the whole of `Linkage.travel`.
    joint : str
        The joint whose path is wanted.
    link : str, optional
        A link whose angle is wanted instead.
    overrides : mapping of str to float, optional
        Other tolerances for some dimensions, by name.

    Raises
    ------
    DesignError
        If the linkage has redundant links, which bind rather than stray when they are off.
    """
    if not isinstance(linkage, Linkage):
        raise DesignError("linkage must be a planar.Linkage, such as a design's .linkage.")
    tolerance = _checks.not_negative(length_tolerance, "length_tolerance")
    play = _checks.not_negative(pin_clearance, "pin_clearance") / 2
    motion = linkage.simulate(np.linspace(*linkage.travel, _STEPS) if angles is None else angles)
    if link is None:
        normals = _normals(motion, joint)
        carrier = next(name for name, joints in linkage.links.items() if joint in joints)
        load = Load(carrier, point=joint, force=np.nan_to_num(normals))
    else:
        normals, load = None, Load(link, torque=1.0)
    forces = inverse_dynamics(motion, loads=[load])
    if forces.redundant:
        raise DesignError(
            "This linkage has redundant links, so errors in its lengths make it bind instead of "
            "stray: remove the extra link to find its band."
        )

    sensitivities = {name: frozen(values) for name, values in _dimensions(forces, load)}
    tolerances = dict.fromkeys(sensitivities, tolerance)
    for name, value in (overrides or {}).items():
        _checks.choice(name, sensitivities, "dimension")
        tolerances[name] = _checks.not_negative(value, f"The tolerance of {name!r}")
    worst = {name: tolerances[name] * np.abs(values) for name, values in sensitivities.items()}
    variance = sum((deviation / 3) ** 2 for deviation in worst.values())
    for name, force, spread in _plays(forces):
        worst[name] = worst.get(name, 0.0) + play * force
        variance = variance + spread * (play * force) ** 2

    worst_case, sigma = frozen(np.sum(list(worst.values()), axis=0)), frozen(np.sqrt(variance))
    largest = {name: float(np.fmax.reduce(values, initial=0.0)) for name, values in worst.items()}
    return ToleranceBand(
        motion.angles,
        None if normals is None else motion.position(joint),
        normals,
        worst_case,
        frozen(np.minimum(3 * sigma, worst_case)),
        sigma,
        MappingProxyType(sensitivities),
        MappingProxyType(dict(sorted(largest.items(), key=lambda item: -item[1]))),
    )


def _normals(motion: Motion, joint: str) -> Floats:
    """To the left of the joint's path. From a stop, it sets off along its acceleration."""
    velocity, acceleration = (
        to_complex(motion.velocity(joint)),
        to_complex(motion.acceleration(joint)),
    )
    along = np.where(np.abs(velocity) > 1e-7 * np.abs(acceleration), velocity, acceleration)
    turn = np.angle(along)
    return frozen(np.column_stack([-np.sin(turn), np.cos(turn)]))


def _dimensions(forces: Forces, load: Load) -> Iterator[tuple[str, Floats]]:
    """Each dimension's name, and the force on its link along it."""
    motion = forces.motion
    linkage = motion.linkage
    drawn = {name: complex(*point) for name, point in linkage.joints.items()}

    def turned(link: str, direction: complex) -> Complexes:
        angle = np.angle(direction) + motion.rotation(link)
        return np.cos(angle) + 1j * np.sin(angle)

    for link, (datum, *holes) in linkage.links.items():
        second = next((hole for hole in holes if drawn[hole] != drawn[datum]), datum)
        along, line = turned(link, drawn[second] - drawn[datum]), f"{datum}-{second}"
        for hole in holes:
            force = to_complex(forces.reaction(hole, on=link))
            if (link, hole) == (load.body, load.point):
                force = force + to_complex(load.force)
            if hole == second:
                yield f"{link} {line}", dot(force, along)
            else:
                yield f"{link} {hole} along {line}", dot(force, along)
                yield f"{link} {hole} across {line}", dot(force, 1j * along)
    for name, slider in linkage.sliders.items():
        across = 1j * turned(slider.guide, complex(*slider.direction))
        yield f"{name} offset", -dot(to_complex(forces.guide_force(name)), across)


def _plays(forces: Forces) -> Iterator[tuple[str, Floats, float]]:
    """Each loose fit's name, the force through it, and the variance of unit play along that."""
    linkage = forces.motion.linkage
    for joint in linkage.joints:
        bodies = [link for link, joints in linkage.links.items() if joint in joints]
        bodies += [name for name, slider in linkage.sliders.items() if slider.joint == joint]
        for body in bodies if len(bodies) > 1 else ():
            yield f"play at {joint}", np.hypot(*forces.reaction(joint, on=body).T), 1 / 4
    for name in linkage.sliders:
        yield f"play of {name}", np.hypot(*forces.guide_force(name).T), 1 / 3


def _largest(deviations: Any) -> float:
    return float(np.nan_to_num(deviations, nan=np.inf, posinf=np.inf).max(initial=0.0))
