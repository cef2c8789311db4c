"""Running a linkage's stages, each on its branch, for a block of driver angles."""

import numpy as np

from .._arrays import Floats
from ._branch import Branch
from ._skeleton import GROUND, Skeleton
from ._stages import Stage
from ._state import State


class Solver:
    """The stages surveyed so far. The angles given to it must lie within their travel."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.fixed = {
            joint: np.complex128(skeleton.drawn[joint]) for joint in skeleton.points[GROUND]
        }
        self.stages: list[tuple[Stage, Branch]] = []

    def place(self, angles: Floats) -> State:
        """The positions of the joints."""
        state = State(angles, dict(self.fixed))
        with np.errstate(divide="ignore", invalid="ignore"):
            for stage, branch in self.stages:
                stage.place(state, branch.signs(angles))
                branch.patch(angles, state.at)
        return state

    def differentiate(self, state: State) -> State:
        """The same positions, with their velocities and accelerations."""
        still = dict.fromkeys(self.fixed, np.complex128(0))
        state = State(state.angles, state.at, still, dict(still))
        with np.errstate(divide="ignore", invalid="ignore"):
            for stage, branch in self.stages:
                stage.differentiate(state)
                branch.patch(state.angles, state.velocity, 1)
                branch.patch(state.angles, state.acceleration, 2)
        return state
