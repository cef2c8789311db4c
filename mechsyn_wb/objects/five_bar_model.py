"""The 5R robot moving along the path of its tip, at an even pace."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats, cross, to_complex, to_points
from mechsyn.parallel import FiveBar

from ..solids.five_bar import LINKS, Build, Section, joint_positions
from ..solids.solid import Joint, Solid
from .model import Model, in_space, planar_matrices
from .stiffness import Analysis

_STEPS = 1000
_ELLIPSE = 0.11  # the longer half axis of a typical ellipse, in lengths of a leg
_NEAR_SINGULAR = np.radians(5)


class FiveBarModel(Model):
    """`path` is a polyline (n, 2). `matrix` is the one whose ellipse is drawn at the tip."""

    travel = (0.0, 1.0)

    def __init__(self, analysis: Analysis, section: Section, path: Floats, matrix: str) -> None:
        analysis.robot.check_path(path, redundant=analysis.redundant)
        self.analysis, self.matrix = analysis, matrix
        self._follow(path)
        self.cyclic = bool(np.allclose(path[0], path[-1], rtol=0, atol=1e-6))
        self._steps = np.linspace(0, 1, _STEPS + 1)
        self._track = self.tips(self._steps)
        self._build = Build(analysis.robot, section, analysis.redundant, self._track)
        self._along = analysis.at(self._track)
        self.tip_height = self._build.tip_height

    def tips(self, progress: Floats) -> Floats:
        """The tip (n, 2). Past either end, a closed path goes round and an open one gives NaN."""
        shares = progress % 1 if self.cyclic else progress
        tips = np.interp(shares * self._lengths[-1], self._lengths, self._corners)
        return to_points(np.where((shares >= 0) & (shares <= 1), tips, complex(np.nan, np.nan)))

    def tip(self, progress: float) -> Floats:
        """The tip (2,) at one progress. On an open path it stops at the ends."""
        return self.tips(np.array([progress if self.cyclic else min(max(progress, 0), 1)]))[0]

    def nearest(self, point: Floats) -> float:
        """The progress at which the path passes closest to `point`."""
        return float(self._steps[np.argmin(np.linalg.norm(self._track - point, axis=1))])

    def held_at(self, point: Floats) -> "FiveBarModel":
        """The same parts, with the tip at `point` whatever the progress."""
        held = copy.copy(self)
        held._follow(point[np.newaxis])
        return held

    def solids(self) -> Sequence[Solid]:
        return self._build.solids()

    def joints(self) -> Sequence[Joint]:
        return self._build.joints()

    def displacements(self, inputs: Floats) -> Mapping[str, Floats]:
        tips = self.tips(inputs)
        beyond = np.isnan(tips[:, 0])
        places = joint_positions(self.analysis.robot, np.nan_to_num(tips))
        drawn, moves = self._build.drawn, {}
        for name, (start, end) in LINKS.items():
            turn = (places[end] - places[start]) * (1 / (drawn[end] - drawn[start]))
            shift = places[start] - turn * drawn[start]
            moves[name] = planar_matrices(np.column_stack([to_points(shift), np.angle(turn)]))
            moves[name][beyond] = np.nan
        return moves

    def traces(self) -> Sequence[Floats]:
        return [in_space(to_points(self._corners), self.tip_height)]

    def marks(self, value: float) -> Sequence[Floats]:
        """The stiffness ellipse and its axes: it is long the way that the tip is stiff."""
        tip = self.tip(value)[np.newaxis]
        matrix = self.matrix.lower()
        stiffness, robot = self.analysis.at(tip), self.analysis.robot
        if not stiffness.stable[0]:
            return []
        radii = np.concatenate(
            [stiffness.weakest(matrix=matrix), stiffness.strongest(matrix=matrix)]
        )
        typical = np.median(np.nan_to_num(self._along.strongest(matrix=matrix)))
        radii *= _ELLIPSE * (robot.proximal + robot.distal) / max(typical, radii[1] / 2)
        way = np.exp(1j * stiffness.weakest_direction(matrix=matrix))
        units = [np.exp(2j * np.pi * np.linspace(0, 1, 65)), np.array([-1, 1]), np.array([-1j, 1j])]
        curves = [way * (radii[0] * unit.real + 1j * radii[1] * unit.imag) for unit in units]
        return [in_space(tip + to_points(curve), self.tip_height) for curve in curves]

    def outputs(self) -> Mapping[str, Any]:
        gives = self.analysis.read(self._along, "Deflection", "Total")
        return {
            "Tip": "Tip pin",
            "WorstStiffness": float(np.fmin.reduce(self._along.weakest())),
            "LargestDeflection": float(np.nan_to_num(gives).max()),
            "Stable": bool(self._along.stable.all()),
        }

    def notes(self) -> Sequence[str]:
        notes = []
        if not self._along.stable.all():
            notes.append(
                f"The torques make the robot unstable at {self._place(~self._along.stable)}: "
                "the tip gives way with no load. Lower them, or reverse them."
            )
        # With four actuators, the angle at the tip does not matter.
        angles = self.analysis.robot.clearances(self._track)[
            :, : 2 if self.analysis.redundant else 3
        ]
        if (near := angles.min(axis=1) < _NEAR_SINGULAR).any():
            notes.append(
                f"The path comes within 5 degrees of a singularity at {self._place(near)}."
            )
        if self._build.collision is not None:
            x, y = self._build.collision
            notes.append(
                f"Parts collide with the tip at ({x:.1f}, {y:.1f}). Keep the path away from there."
            )
        return notes

    def automatic(self) -> Mapping[str, float]:
        return {"TipY": float(self._track[0, 1]), "Modulus": self.analysis.beam.modulus / 1000}

    def _follow(self, path: Floats) -> None:
        self._corners = to_complex(path)
        self._lengths = np.concatenate([[0], np.cumsum(np.abs(np.diff(self._corners)))])

    def _place(self, where: Any) -> str:
        x, y = self._track[np.argmax(where)]
        return f"({x:.1f}, {y:.1f})"


def home(robot: FiveBar, x: float) -> Floats:
    """The point over `x` that is farthest from any singularity, above the elbows if it can be."""
    points = np.column_stack([np.full(400, x), np.linspace(robot.bounds[3], 0, 400)])
    clearance = np.nan_to_num(robot.clearances(points).min(axis=1))
    if not clearance.any():
        raise DesignError(f"TipX is {x:g} mm, which is out of reach. Bring it nearer to zero.")
    left, right = to_complex(points) - to_complex(robot.elbows(points)).T
    return points[np.argmax(clearance + np.pi * (cross(left, right) > 0))]


def loop_from(robot: FiveBar, tip: Floats) -> Floats:
    """A circle from `tip` toward the middle of the workspace, as large as is safe, or the tip."""
    start = complex(*tip)
    inward = complex(*home(robot, 0.0)) - start
    radius = 0.1 * (robot.proximal + robot.distal)
    inward = inward / abs(inward) if abs(inward) > radius else 1j
    least = min(robot.clearances(tip).min() * 0.9, np.radians(20))
    turns = np.exp(2j * np.pi * np.linspace(0, 1, 361))
    for size in radius * 0.7 ** np.arange(10):
        circle = to_points(start + size * inward * (1 - turns))
        if robot.clearances(circle).min() > max(least, np.radians(1)):
            return circle
    return tip[np.newaxis]
