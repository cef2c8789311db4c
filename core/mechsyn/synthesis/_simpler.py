"""Poses that need no linkage, because a slide or a single hinge does the job."""

import numpy as np

from .._arrays import Floats, to_complex, wrap
from ..errors import NoDesignError
from ._design import extent
from ._task import Task

_DRAWN = 1e-4  # of the span, or in radians: a linkage for less would have endless or tiny links
_NEARLY = 0.01


def refuse_if_simpler(poses: Floats) -> None:
    """Raise the `NoDesignError` that names the simpler mechanism, if there is one.

    Any two poses are a slide or a turn apart, and still get a four-bar, which need not stand
    where the hinge would. Only two at one place do not, since nothing would set its size.
    """
    if len(poses) > 2 or (poses[0, :2] == poses[1, :2]).all():
        answer = _simpler(poses, _DRAWN, "")
        if answer:
            raise NoDesignError(answer)


def simpler_advice(task: Task) -> str:
    """What to tell a designer whose poses gave no linkage because they are special."""
    if len(task.points) == 2:
        return ""
    advice = _simpler(task.targets, _NEARLY, "nearly ")
    if not advice and np.abs(task.turns - 1).max() < _DRAWN:
        return (
            "The poses are parallel, which takes a parallelogram: their origins must lie on one "
            "arc, of at most 180° less twice the transmission angle limit. It cannot turn fully."
        )
    return advice


def _simpler(poses: Floats, precision: float, nearly: str) -> str:
    origins = to_complex(poses[:, :2])
    shifts, span = origins - origins[0], float(extent(origins))
    rotations = wrap(poses[:, 2] - poses[0, 2])
    if span and np.abs(rotations).max() < precision:
        line = shifts[np.argmax(np.abs(shifts))]
        if np.abs((shifts / line).imag).max() < precision:
            degrees = round(float(np.degrees(np.angle(line))), 2) + 0.0
            return (
                f"The poses are {nearly}parallel and {nearly}lie along one line, at {degrees:g}° "
                f"to the x axis: a slide {nearly}does the job, with no linkage."
            )
        return ""
    chords = 1 - np.exp(1j * rotations)
    arm = np.vdot(chords, shifts) / np.vdot(chords, chords)
    if np.abs(shifts - chords * arm).max() > precision * span:
        return ""
    pole = origins[0] + arm
    x, y = (0.0 if abs(value) < 1e-7 * span else value for value in (pole.real, pole.imag))
    return (
        f"The poses {nearly}all turn about one point: a single hinge at ({x:.6g}, {y:.6g}) "
        f"{nearly}does the job, with no linkage."
    )
