"""An analysis as curves, for plots and tables, and as a summary in words."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn._arrays import Floats

from ..analysis import Analysis, analyze
from ._files import PathLike
from ._table import Column, write_csv, write_sheet

_POOR_TRANSMISSION = math.radians(5)


def analysis(mechanism: App.DocumentObject, path: PathLike) -> list[Path]:
    """Write a planar linkage's torque, forces and motion as CSV, and return the file in a list."""
    return [write_csv(path, _table(analyze(mechanism)))]


def analysis_sheet(mechanism: App.DocumentObject) -> App.DocumentObject:
    """Add the same table to the mechanism's document as a Spreadsheet, and return that."""
    found = analyze(mechanism)
    names, values, units = zip(*figures(found))
    summary = [Column("Figure", names), Column("Value", values), Column("Unit", units)]
    notes = [Column("Notes", remarks(found))] if remarks(found) else []
    label = f"{mechanism.Label} analysis"
    return write_sheet(mechanism.Document, label, [*summary, *notes, *_table(found)])


def figures(found: Analysis) -> list[tuple[str, float | None, str]]:
    """The name, value and unit of each headline figure."""
    pins = np.max([curve.values for curve in pin_forces(found)])
    angles = found.motion.transmission_angle
    return [
        ("Peak torque", found.peak_torque, "N m"),
        ("RMS torque", found.rms_torque, "N m"),
        ("Peak power", found.peak_power, "W"),
        ("Mean power", found.mean_power, "W"),
        ("Flywheel", found.flywheel, "kg m^2"),
        ("Peak pin force", _finite(pins), "N"),
        ("Peak shaking force", _finite(np.max(shaking(found)[0].values)), "N"),
        ("Least transmission angle", _finite(np.degrees(angles.min())), "deg"),
        ("Moving mass", sum(mass.mass for mass in found.masses.values()), "kg"),
    ]


def remarks(found: Analysis) -> list[str]:
    """What the designer must know before trusting the figures."""
    said = []
    if found.locks:
        said.append(
            f"Dead point at {_degrees(found.locks)}: the driver locks there, and torque and forces "
            "grow without limit. Set the sweep to stop short of it."
        )
    if found.change_points:
        said.append(
            f"Dead point at {_degrees(found.change_points)}: the links line up, and the pin forces "
            "have no finite value there. The torque is not affected."
        )
    least = found.motion.transmission_angle.min()
    if least < _POOR_TRANSMISSION and not said:
        said.append(
            f"The transmission angle falls to {math.degrees(least):.2g}°, nearly a dead point. "
            "Friction, which is left out, may jam the linkage there."
        )
    if found.forces.redundant:
        said.append(
            "Some links are redundant. The pin forces are the least that balance the loads; "
            "errors in the lengths will add to them."
        )
    return said


def torques(found: Analysis) -> list[Column]:
    """The motor's torque, and its part for each cause."""
    return _by_cause(found, found.forces, "Torque")


def shares(found: Analysis) -> list[list[Column]]:
    """The same for each link that a chain or a gear turns."""
    ties = found.motion.linkage.couplings.values()
    links = dict.fromkeys(link for tie in ties for link in (tie.first, tie.second))
    return [_by_cause(found, found.forces.share(link), f"Share of {link}") for link in links]


def power(found: Analysis) -> list[Column]:
    """The motor's power."""
    return [Column("Power", _blanked(found, found.forces.power), "W")]


def pin_forces(found: Analysis) -> list[Column]:
    """The size of the greatest force that each pin applies, and of the force on each slide."""
    linkage = found.motion.linkage
    sizes: dict[str, list[Floats]] = {}
    for joint, _, force in _reactions(found):
        sizes.setdefault(f"Pin {joint}", []).append(np.hypot(*force.T))
    for name in linkage.sliders:
        sizes[f"Guide of {name}"] = [np.hypot(*found.forces.guide_force(name).T)]
    return [
        Column(name, _blanked(found, np.max(each, axis=0), joints=True), "N")
        for name, each in sizes.items()
    ]


def shaking(found: Analysis) -> list[Column]:
    """The shaking force's size and components."""
    return _vector(found, "Shaking force", found.forces.shaking_force, "N")


def transmission(found: Analysis) -> list[Column]:
    """The transmission angle."""
    return [Column("Transmission angle", np.degrees(found.motion.transmission_angle), "deg")]


def rates(found: Analysis, name: str, point: Any, body: str | None = None) -> list[list[Column]]:
    """The velocity and the acceleration of a joint, or of a point of `body` in meters."""
    velocity = found.speed * found.motion.velocity(point, on=body)
    acceleration = found.speed**2 * found.motion.acceleration(point, on=body)
    return [
        _vector(found, f"Velocity of {name}", velocity, "m/s"),
        _vector(found, f"Acceleration of {name}", acceleration, "m/s^2"),
    ]


def _table(found: Analysis) -> list[Column]:
    motion, linkage = found.motion, found.motion.linkage
    columns = [Column("Input angle", np.degrees(motion.angles), "deg")]
    if found.speed:
        columns.append(Column("Time", (motion.angles - motion.angles[0]) / found.speed, "s"))
    for group in (torques(found), *shares(found), power(found), transmission(found)):
        columns += group
    columns += [*shaking(found), *pin_forces(found)]
    for joint, body, force in _reactions(found):
        columns += _vector(found, f"Pin {joint} on {body}", force, "N", joints=True)[1:]
    for joint in linkage.joints:
        if joint not in linkage.links["ground"]:
            x, y = motion.position(joint).T
            columns += [Column(f"Position of {joint} {n}", z, "m") for n, z in zip("xy", (x, y))]
            columns += [curve for group in rates(found, joint, joint) for curve in group]
    dead = found.near([*found.locks, *found.change_points])
    if dead.any():
        columns.append(Column("Remark", ["dead point" if near else "" for near in dead]))
    return columns


def _reactions(found: Analysis) -> Iterator[tuple[str, str, Floats]]:
    """Each pin's force on each body, leaving out the tracing points."""
    linkage = found.motion.linkage
    held = {**linkage.links, **{name: (each.joint,) for name, each in linkage.sliders.items()}}
    for joint in linkage.joints:
        bodies = [body for body, joints in held.items() if joint in joints]
        for body in bodies if len(bodies) > 1 else ():
            yield joint, body, found.forces.reaction(joint, on=body)


def _by_cause(found: Analysis, whole: Any, title: str) -> list[Column]:
    parts = {
        title: whole.torque,
        f"{title}: inertia": whole.inertia_torque,
        f"{title}: gravity": whole.gravity_torque,
        f"{title}: loads": whole.load_torque,
    }
    return [Column(name, _blanked(found, values), "N m") for name, values in parts.items()]


def _vector(
    found: Analysis, title: str, vectors: Floats, unit: str, *, joints: bool = False
) -> list[Column]:
    x, y = vectors.T
    parts = {title: np.hypot(x, y), f"{title} x": x, f"{title} y": y}
    return [Column(name, _blanked(found, z, joints=joints), unit) for name, z in parts.items()]


def _blanked(found: Analysis, values: Floats, *, joints: bool = False) -> Floats:
    """The values, without those that a dead point makes meaningless."""
    dead = found.near([*found.locks, *(found.change_points if joints else ())])
    return np.where(dead, np.nan, values)


def _finite(value: Any) -> float | None:
    return float(value) if np.isfinite(value) else None


def _degrees(angles: tuple[float, ...]) -> str:
    shown = [f"{round(math.degrees(angle), 1) + 0.0:g}°" for angle in angles]
    return ", ".join(shown[:4]) + (" and more" if len(shown) > 4 else "")
