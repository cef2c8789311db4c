"""Placing the motor of a Watt-II six-bar beside the four-bar that it drives.

The driving dyad can be scaled and turned about the input crank's pivot without changing how it
works, since its pin E may sit anywhere on that crank. The freedom goes to a compact mechanism
whose joints stand clear of each other, and to the caller's zones.
"""

from collections.abc import Iterator

import numpy as np

from .._arrays import Complexes, Floats, Ints
from ..planar import Linkage
from . import _zones
from ._design import Drawing
from ._drive import Drive, DrivingDyads, motor_angles
from ._model import TURN, Blueprint, Candidates, Model

DYAD_LINKS = {
    "ground": ("A0", "B0", "M0"),
    "crank": ("A0", "A", "E"),
    "motor": ("M0", "M"),
    "rod": ("M", "E"),
}
"""The links that the driving dyad adds to a four-bar, or changes."""

_ATTEMPTS = 8
_LEAST_OFFSET = 1e-5  # spans between the motor and the crank that it rocks
_TRAVEL = np.linspace(0, 1, 12)
_PINS = np.outer([0.7, 0.5, 1.0, 0.3], np.exp(1j * np.radians(np.arange(0, 360, 30)))).ravel()
"""Places for E on the input crank, with A0 at 0 and A at 1."""


def six_bars(
    model: Model, drive: Drive, four_bar: Candidates, transmission: float, near: Linkage | None
) -> Iterator[Blueprint]:
    """The best few ways to rock one four-bar, whose own least `transmission` angle is given."""
    a0, a = four_bar.joints[:2]
    dyads = DrivingDyads.rocking(four_bar.angles[-1], drive.time_ratio)
    chosen = _rods(dyads, model.limits.transmission, transmission, several=bool(model.limits.zones))
    unit_pivots, unit_pins = (z.ravel()[chosen, None] for z in (dyads.pivots, dyads.pins))
    arms = np.tile((a - a0) * _PINS, (len(chosen), 1))
    if drive.center is not None:
        arms = (drive.center - a0) / unit_pivots
        if abs(drive.center - a0) < _LEAST_OFFSET:
            return
    pivots, pins = a0 + unit_pivots * arms, a0 + unit_pins * arms
    angles = np.minimum(dyads.transmission.ravel()[chosen], transmission)

    cost = _cost(model, four_bar, pivots, pins, a0 + arms) - 2 * np.sin(angles)[:, None]
    if near is not None and {"M0", "E"} <= set(near.joints):
        pivot, pin = (model.task.from_world(complex(*near.joints[name])) for name in ("M0", "E"))
        cost = np.abs(pivots - pivot) + np.abs(a0 + arms - pin)
    cost = cost + 1e6 * _breaches(model, four_bar, pivots, pins, arms)

    for option in np.argsort(cost, axis=None, kind="stable")[:_ATTEMPTS]:
        rod, place = np.unravel_index(option, cost.shape)
        pivot, pin = pivots[rod, place], pins[rod, place]
        stroke = float(dyads.strokes.ravel()[chosen[rod]])
        places = a0 + arms[rod, place] * np.exp(1j * four_bar.angles)
        joints = {**dict(zip(model.names, four_bar.joints)), "M0": pivot, "M": pin, "E": places[0]}
        yield Blueprint(
            Drawing(model.in_world(joints), {**model.links, **DYAD_LINKS}, "motor"),
            "Watt-II six-bar",
            motor_angles(pivot, pin, stroke, places),
            float(np.copysign(TURN, stroke)),
            float(angles[rod]),
        )


def _rods(dyads: DrivingDyads, limit: float, enough: float, *, several: bool) -> Ints:
    """Flat indices of the dyads worth placing: the best rod for each layout, and some longer."""
    angles = dyads.transmission
    usable = angles >= min(max(limit, 1e-6), angles.max())
    rods, cranks = np.abs(1 - dyads.pins), np.abs(dyads.pins - dyads.pivots)
    stubby = np.maximum(2.5 * cranks / rods, 1) * np.maximum(0.8 / rods, 1)
    cost = 0.4 * np.log(stubby**2 * (1 + np.abs(dyads.pivots)))
    cost -= 2 * np.sin(np.minimum(angles, enough))
    best = np.argmin(np.where(usable, cost, np.inf), axis=1)
    offsets = [0, -8, 8, 16, 28, 40] if several else [0]
    ratios = np.clip(best[:, None] + offsets, 0, angles.shape[1] - 1)
    flat = np.unique(np.arange(len(angles))[:, None] * angles.shape[1] + ratios)
    return flat[usable.ravel()[flat]]


def _cost(
    model: Model, four_bar: Candidates, pivots: Complexes, pins: Complexes, ends: Complexes
) -> Floats:
    """How poor each place of M0, M and E is, (rods, places).

    The base should be narrow, the dyad not small, and the motor clear of the guided body. If the
    motor crank sweeps another pin, the linkage is likely to need a second base plate.
    """
    a0, a, _, b0, _ = four_bar.joints
    _, _, path_of_b, _, path = model.place(four_bar.joints, four_bar.angles[-1] * _TRAVEL)[0]
    crank, longest = abs(a - a0), model.lengths(four_bar).max()
    base = np.maximum(np.abs(pivots - a0) + np.abs(pivots - b0), crank) + abs(a0 - b0)
    nearest_pin = np.abs(pivots[..., None] - np.append(path_of_b, b0)).min(axis=-1)
    clear = nearest_pin - np.abs(pins - pivots)
    return (
        0.5 * np.log(base)
        - 0.45 * np.log(np.abs(ends - a0))
        + 0.05 * np.abs(((ends - a0) / (a - a0)).imag)
        + 10 * np.maximum(0.3 - np.abs(ends - a) / crank, 0)
        + 4 * np.clip(0.2 - clear / longest, 0, 0.2)
        + np.maximum(0.5 - np.abs(pivots[..., None] - path).min(axis=-1), 0)
    )


def _breaches(
    model: Model, four_bar: Candidates, pivots: Complexes, pins: Complexes, arms: Complexes
) -> Ints:
    """How many of the caller's limits each place breaks, by a quick look."""
    task, zones, a0 = model.task, model.limits.zones, four_bar.joints[0]
    count = np.zeros(pivots.shape, dtype=int)
    if np.isfinite(model.limits.max_size):
        added = np.stack(np.broadcast_arrays(pivots, pins, a0 + arms), axis=-1)
        size = np.abs(added[..., None] - four_bar.joints).max(axis=(-1, -2))
        count += size * task.span > model.limits.max_size
    if zones.fixed:
        count += ~_zones.within(zones.fixed, task.to_world(pivots))
    if zones.keep_out:
        around = np.exp(1j * np.linspace(0, TURN, 8, endpoint=False))
        disc = pivots[..., None] + 1.09 * (pins - pivots)[..., None] * around
        count += _zones.touches(zones.keep_out, task.to_world(disc))
        for angle in np.linspace(0, four_bar.angles[-1], 4):
            corners = np.broadcast_arrays(pivots, a0 + arms * np.exp(1j * angle))
            count += _zones.touches(zones.keep_out, task.to_world(np.stack(corners, axis=-1)))
    return count
