"""The box within which the targets may be altered."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..errors import DesignError
from ._system import System


def per_target(tolerance: ArrayLike, name: str, count: int) -> Floats:
    """A tolerance for each of `count` targets, from one for all or one for each."""
    values = _checks.array(tolerance, name)
    if values.shape not in ((), (count,)):
        raise DesignError(
            f"{name} must be one number, or one for each of the {count} targets; "
            f"it has the shape {values.shape}."
        )
    for index, value in enumerate(values.ravel()):
        _checks.not_negative(value, f"{name}[{index}]" if values.ndim else name)
    return np.broadcast_to(values, count)


def shift_bounds(system: System, position: ArrayLike, angle: ArrayLike) -> Floats:
    """The bound on each entry of a shift, a hair inside the tolerances to allow for rounding."""
    moves = per_target(position, "position_tolerance", system.target_count) / system.unit
    turns = per_target(angle, "angle_tolerance", system.target_count) * system.targets_turn
    bounds = np.column_stack([moves] * system.moves + [turns] * system.turns).ravel()
    return np.pad(np.clip(bounds * (1 - 1e-9) - 4 * system.noise, 0, 1e3), (0, system.spare))
