"""What a designer plots against the cam angle: the motion, the pressure angle and the curvature."""

import math
from dataclasses import dataclass

import numpy as np

from mechsyn import cams
from mechsyn._arrays import Bools, Floats

from .model import CamModel


@dataclass(frozen=True)
class Curves:
    """One follower's curves over a turn, each of shape (n,), in millimeters and degrees.

    Attributes
    ----------
    unit : str
        Of the follower's value: "mm" or "deg".
    motion : ndarray, shape (4, n)
        Displacement, velocity, acceleration and jerk, by the radian of cam angle.
    pressure_angle : ndarray
        The greatest anywhere on the follower.
    curvature : ndarray, shape (flanks, n)
        The most convex along each flank's line of contact. NaN where it is `undercut`.
    """

    name: str
    unit: str
    angles: Floats
    motion: Floats
    pressure_angle: Floats
    curvature: Floats
    undercut: Bools


def curves(model: CamModel) -> list[Curves]:
    """The curves of each cam of a mechanism. They need no solid, so a bad design has them too."""
    found = []
    for name, job in model.jobs.items():
        first = job.grooves[0]
        body, surface, flanks = first.follower.body, first.follower.surface, 1 + job.grooved
        angles = cams.Cam(first.tree, first.body, first.follower).angles(per_turn=360)
        pressure, curvature = np.zeros(len(angles)), np.full((flanks, len(angles)), -np.inf)
        undercut = np.zeros(len(angles), dtype=bool)
        # An indexer has several rollers on the cam at once, each on its own turn of a groove.
        for cam in job.grooves:
            low, high = np.array(cam.travel) / math.tau
            for turn in range(math.floor(low), math.ceil(high)):
                shifted = angles + turn * math.tau
                on = (shifted > cam.travel[0]) & (shifted < cam.travel[1])
                contact = cam.contact(shifted[on], np.linspace(surface.near, surface.far, 3))
                steepest = contact.pressure_angle[:flanks].max(axis=(0, 2))
                pressure[on] = np.maximum(pressure[on], steepest)
                curvature[:, on] = np.fmax(curvature[:, on], contact.curvature[:flanks].max(axis=2))
                undercut[on] |= contact.undercut[:flanks].any(axis=(0, 2))
        curvature[:, undercut] = np.nan
        swinging = isinstance(first.tree.joints[body], cams.Revolute)
        motion = np.array([model.programs[body](angles, order) for order in range(4)])
        found.append(
            Curves(
                name,
                "deg" if swinging else "mm",
                np.degrees(angles),
                np.degrees(motion) if swinging else motion,
                np.degrees(pressure),
                curvature,
                undercut,
            )
        )
    return found
