"""The model of a linkage that was found for a task."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mechsyn import planar
from mechsyn._arrays import Floats

from ..inputs.targets import Task
from ..solids.linkage import linkage_solids
from ..solids.rider import RIDER, rider_solid
from ..solids.solid import Solid
from .linkage import LinkageModel
from .model import in_space, planar_matrices
from .solution import Solution


class DesignModel(LinkageModel):
    """A linkage with the task that it does. Its travel runs from the first target to the last."""

    def __init__(self, layout: planar.Layout, solution: Solution, task: Task) -> None:
        super().__init__(layout, ["P"])
        self.solution, self.task = solution, task
        low, high = self.travel
        if solution.driver_angles[-1] < 0:
            self.travel = (0.0, low - high) if self.cyclic else (high, low)

    def solids(self) -> Sequence[Solid]:
        x, y, *angle = self.solution.targets[0]
        solids = linkage_solids(self.layout, frames={"coupler": (x, y, *(angle or [0.0]))})
        body = self.task.body
        if body is not None:
            drawn, met = planar_matrices([self.task.targets[0], self.solution.targets[0]])
            solids.append(
                rider_solid(body.shape, body.frame, met @ np.linalg.inv(drawn), self.layout)
            )
        return solids

    def outputs(self) -> Mapping[str, Any]:
        solution = self.solution
        return {
            "Solution": solution.dumps(),
            "Design": solution.rank,
            "Coupler": "Coupler" if self.task.body is None else RIDER,
            "TargetAngles": np.degrees(solution.driver_angles),
            "LinkageType": solution.kind,
            "Error": solution.error,
            "RmsError": solution.rms_error,
            "AngleError": math.degrees(solution.angle_error),
            "TransmissionAngle": math.degrees(solution.min_transmission_angle),
        }

    def notes(self) -> Sequence[str]:
        notes = list(super().notes())
        if not self.solution.exact:
            notes.insert(0, f"This design misses its targets by up to {self.miss()}.")
        if any(
            min(self.travel) <= angle <= max(self.travel) for angle in self.linkage.change_points
        ):
            notes.append("The links line up in the travel, and need inertia or a guide there.")
        return notes

    def miss(self) -> str:
        """The greatest miss, in words."""
        turn = math.degrees(self.solution.angle_error)
        return f"{self.solution.error:.3g} mm" + (f" and {turn:.3g}°" if turn else "")

    def targets(self) -> Floats:
        return _spatial(self.task.targets)

    def moved_targets(self) -> Floats:
        return super().moved_targets() if self.solution.exact else _spatial(self.solution.targets)


def _spatial(targets: Any) -> Floats:
    return planar_matrices(targets) if np.shape(targets)[1] == 3 else in_space(targets)
