"""The forces in a planar linkage of the document, as it runs at a steady speed.

The document is in millimeters. Everything here is in SI units: m, kg, s, N and radians.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, planar
from mechsyn._arrays import Bools, Floats, frozen
from mechsyn._checks import choice, limit, not_negative, number

from .inputs import sources
from .objects.duty import GRAVITY
from .objects.linkage import LinkageModel, require_planar
from .objects.masses import METERS_PER_MM, masses
from .objects.properties import radians

__all__ = ["Analysis", "analyze"]

STANDARD_GRAVITY = 9.80665

_MARGIN = math.radians(3)
"""Within this much of the driver's rotation from a dead point, forces are not reported."""
_MOST_STEPS = 1_000_000
_STEPS_A_TURN = 360


@dataclass(frozen=True, eq=False)
class Analysis:
    """A linkage's forces over its travel. A figure that has no finite value is None.

    Attributes
    ----------
    forces : planar.Forces
        With its `motion`, that of the linkage scaled to meters.
    masses : mapping of str to planar.Mass
    speed : float
        The driver's, in rad/s.
    gravity : (float, float)
        Its part in the mechanism's plane.
    locks, change_points : tuple of float
        The driver's angle at each dead point in the sweep, or just beyond its ends. Near a lock
        every force grows without limit. Near a change point only the joint forces do.
    flywheel : float or None
        In kg m^2 on the motor's shaft. None unless the sweep is a whole cycle at some speed.
    """

    forces: planar.Forces
    masses: Mapping[str, planar.Mass]
    speed: float
    gravity: tuple[float, float]
    locks: tuple[float, ...]
    change_points: tuple[float, ...]
    flywheel: float | None

    @property
    def motion(self) -> planar.Motion:
        """The linkage at each step."""
        return self.forces.motion

    @property
    def peak_torque(self) -> float | None:
        """The greatest torque either way."""
        return None if self.locks else float(np.abs(self.forces.torque).max())

    @property
    def rms_torque(self) -> float | None:
        """The torque that heats a motor as much as the real one does."""
        return None if self.locks else math.sqrt(_mean(self.forces.torque**2))

    @property
    def peak_power(self) -> float | None:
        """The most that the motor delivers."""
        return None if self.locks else float(self.forces.power.max())

    @property
    def mean_power(self) -> float | None:
        """What it delivers on average, braking counted as negative."""
        return None if self.locks else _mean(self.forces.power)

    def near(self, angles: Iterable[float]) -> Bools:
        """The steps too near any of these dead points for their forces to mean anything."""
        gaps = np.abs(np.subtract.outer(self.motion.angles, np.array(list(angles))))
        return frozen((gaps < _MARGIN).any(axis=1))


def analyze(
    mechanism: App.DocumentObject,
    *,
    steps: int | None = None,
    loads: Iterable[planar.Load] = (),
    springs: Iterable[planar.Spring] = (),
) -> Analysis:
    """Analyze a planar linkage at the Speed, Gravity, Material and loads of its properties.

    Parameters
    ----------
    steps : int, optional
        The number of intervals in the sweep. The default is one a degree, and at least 360.
    loads, springs : sequence, optional
        More than the properties can hold, in SI units and the mechanism's own coordinates.
    """
    model = require_planar(mechanism)
    linkage = _in_meters(model.linkage)
    start, end = _sweep(mechanism, model)
    motion = linkage.simulate(np.linspace(start, end, _count(steps, end - start) + 1))
    speed = math.copysign(2 * math.pi / 60, end - start) * number(mechanism.Speed, "Speed")
    plane = sources.container_placement(mechanism).multiply(mechanism.Placement)
    down = plane.Rotation.inverted().multVec(App.Vector(*GRAVITY[mechanism.Gravity]))
    gravity = (STANDARD_GRAVITY * round(down.x, 12), STANDARD_GRAVITY * round(down.y, 12))
    weights = masses(mechanism, model.bodies)
    forces = planar.inverse_dynamics(
        motion,
        weights,
        speed=speed,
        gravity=gravity,
        loads=[*_loads(mechanism, motion, math.copysign(1, speed)), *loads],
        springs=[*_springs(mechanism, linkage), *springs],
    )
    low, high = min(start, end) - _MARGIN, max(start, end) + _MARGIN
    locks = () if linkage.turns_fully else tuple(a for a in linkage.travel if low < a < high)
    changes = tuple(_change_points(linkage, low, high))
    flywheel = None
    if speed and abs(abs(end - start) - linkage.period) < 1e-9:
        fluctuation = number(mechanism.SpeedFluctuation, "SpeedFluctuation")
        if not 0 < fluctuation <= 100:
            raise DesignError(
                f"SpeedFluctuation must be above 0 and up to 100 %, not {fluctuation:g}."
            )
        flywheel = forces.flywheel(fluctuation / 100)
    return Analysis(forces, MappingProxyType(weights), speed, gravity, locks, changes, flywheel)


def _in_meters(linkage: planar.Linkage) -> planar.Linkage:
    joints = {name: np.multiply(point, METERS_PER_MM) for name, point in linkage.joints.items()}
    return planar.Linkage(
        joints, linkage.links, linkage.driver, sliders=linkage.sliders, couplings=linkage.couplings
    )


def _sweep(obj: App.DocumentObject, model: LinkageModel) -> tuple[float, float]:
    """The driver's angles at the start and the end, kept between the locks."""
    start, end = (number(radians(getattr(obj, name)), name) for name in ("SweepFrom", "SweepTo"))
    if start == end == 0:
        return model.travel
    low, high = (-math.inf, math.inf) if model.linkage.turns_fully else model.linkage.travel
    start, end = (min(max(angle, low), high) for angle in (start, end))
    if start == end:
        first, last = sorted(map(math.degrees, model.travel))
        raise DesignError(
            f"SweepFrom and SweepTo must be two angles of the travel, {first:.1f}° to {last:.1f}°."
        )
    return start, end


def _count(steps: int | None, sweep: float) -> int:
    if steps is None:
        return round(_STEPS_A_TURN * min(max(abs(sweep) / (2 * math.pi), 1), 40))
    if number(steps, "steps") < 2:
        raise DesignError(f"steps must be 2 or more, not {steps}.")
    limit(int(steps), _MOST_STEPS, "steps")
    return int(steps)


def _change_points(linkage: planar.Linkage, low: float, high: float) -> list[float]:
    """Those between two angles, which may lie in any cycle."""
    angles = np.array(linkage.change_points)
    if math.isfinite(linkage.period):
        cycles = np.arange(low // linkage.period, high // linkage.period + 1)
        angles = np.add.outer(cycles * linkage.period, angles).ravel()
    return angles[(angles > low) & (angles < high)].tolist()


def _loads(obj: App.DocumentObject, motion: planar.Motion, sense: float) -> Iterator[planar.Load]:
    """The loads that the properties describe, the driver turning in the given `sense`."""
    linkage = motion.linkage
    if obj.LoadedJoint:
        body, joint = _end(linkage, obj.LoadedJoint)
        force = number(obj.ForceX, "ForceX"), number(obj.ForceY, "ForceY")
        yield planar.Load(body, point=joint, force=force)
    if obj.ResistedLink:
        torque = not_negative(obj.ResistingTorque, "ResistingTorque")
        turning = _sign(sense * motion.angular_velocity(obj.ResistedLink))
        yield planar.Load(obj.ResistedLink, torque=-torque * turning)
    if obj.ResistedSlider:
        name = choice(obj.ResistedSlider, linkage.sliders, "slider")
        slider = linkage.sliders[name]
        angle = math.atan2(*slider.direction[::-1]) + motion.rotation(name)
        along = np.column_stack([np.cos(angle), np.sin(angle)])
        relative = motion.velocity(slider.joint) - motion.velocity(slider.joint, on=slider.guide)
        sliding = _sign(sense * np.sum(along * relative, axis=1))
        drag = -not_negative(obj.ResistingForce, "ResistingForce") * sliding[:, None] * along
        yield planar.Load(name, point=slider.joint, force=drag)
        yield planar.Load(slider.guide, point=slider.joint, force=-drag)


def _springs(obj: App.DocumentObject, linkage: planar.Linkage) -> Iterator[planar.Spring]:
    if obj.SpringFrom and obj.SpringTo:
        yield planar.Spring(
            _end(linkage, obj.SpringFrom),
            _end(linkage, obj.SpringTo),
            not_negative(obj.SpringRate, "SpringRate") / METERS_PER_MM,
            not_negative(obj.SpringFreeLength.Value, "SpringFreeLength") * METERS_PER_MM,
        )


def _end(linkage: planar.Linkage, joint: str) -> tuple[str, str]:
    """A joint, after the body that takes a force there: a slider's block, or its first link."""
    choice(joint, linkage.joints, "joint")
    blocks = [name for name, slider in linkage.sliders.items() if slider.joint == joint]
    return [*blocks, *(link for link, held in linkage.links.items() if joint in held)][0], joint


def _sign(rates: Floats) -> Floats:
    """The sign of each rate, and 0 where it is nothing but rounding or is undefined."""
    return np.sign(np.nan_to_num(rates).round(10))


def _mean(values: Floats) -> float:
    """The mean over time of values at even steps, the ends included."""
    return float(np.mean(values[1:] + values[:-1]) / 2)
