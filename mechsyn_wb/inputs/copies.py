"""Placed copies of one body, as the poses of a plane motion."""

from collections.abc import Sequence
from dataclasses import dataclass

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats

from ..placements import to_matrix
from .sources import Placed

_TOLERANCE = 1e-6  # radians, or a fraction of the distance between the copies
_UP = App.Vector(0, 0, 1)


@dataclass(frozen=True)
class Body:
    """The user's solid in its own coordinates, and its frame at the first pose in the plane's."""

    shape: Part.Shape
    frame: App.Placement


def shared_solid(copies: Sequence[Placed]) -> Part.Shape | None:
    """The solid that the copies share, or None if they are bare frames."""
    solids = [(copy, shape) for copy in copies if (shape := _solid(copy)) is not None]
    if not solids:
        return None
    (first, shape), size = solids[0], solids[0][1].BoundBox.DiagonalLength
    for other, its in solids[1:]:
        shift = (its.Solids[0].CenterOfMass - shape.Solids[0].CenterOfMass).Length
        if abs(its.Volume - shape.Volume) > 1e-4 * abs(shape.Volume) or shift > 1e-4 * size:
            raise DesignError(
                f"{other.label} is not a copy of {first.label}. Use Links or clones of one body, "
                "and move each by its Placement."
            )
    return shape


def planar_poses(copies: Sequence[Placed]) -> tuple[Floats, App.Placement]:
    """The copies' poses (n, 3), and the plane through the first's origin that they move in."""
    world = np.array([to_matrix(copy.placement) for copy in copies])
    for copy, frame in zip(copies, world):
        if not np.isfinite(frame).all():
            raise DesignError(f"The placement of {copy.label} is NaN or infinite: place it again.")
    normal = App.Vector(*_normal(world))
    plane = App.Placement(normal * normal.dot(copies[0].placement.Base), App.Rotation(_UP, normal))
    frames = to_matrix(plane.inverse()) @ world
    span = float(np.ptp(frames[:, :3, 3], axis=0).max())
    for copy, frame in zip(copies, frames):
        tilt = np.abs(frame[2, :3] - frames[0, 2, :3]).max()
        if tilt > _TOLERANCE or abs(frame[2, 3]) > _TOLERANCE * max(span, 1.0):
            raise DesignError(
                f"{copy.label} is tilted or lifted out of the plane that the others move in. "
                "Place it in that plane, or make a spatial linkage."
            )
    axis = frames[:, :2, int(np.hypot(*frames[0, :2, 0]) < 0.5)]  # x, unless it stands upright
    return np.column_stack([frames[:, :2, 3], np.arctan2(axis[:, 1], axis[:, 0])]), plane


def _solid(copy: Placed) -> Part.Shape | None:
    shape = copy.shape()
    if shape.isNull() or not shape.Solids:
        return None
    return shape.Solids[0] if len(shape.Solids) == 1 else shape


def _normal(frames: Floats) -> Floats:
    """The direction that no copy turns away from or moves along, nearest the body's own z axis."""
    axes, shifts = frames[0, :3, :3], frames[1:, :3, 3] - frames[0, :3, 3]
    turns = frames[1:, :3, :3] @ axes.T - np.eye(3)
    conditions = np.concatenate([*turns, shifts / (np.abs(shifts).max() or 1.0)])
    _, misfits, directions = np.linalg.svd(conditions)
    free = directions[misfits <= misfits[-1] + _TOLERANCE]
    normal = next(n for n in (axes.T @ free.T @ free)[::-1] if np.linalg.norm(n) > 0.5)
    return normal / np.linalg.norm(normal)
