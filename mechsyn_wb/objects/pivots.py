"""The pivots of a guided linkage that the user holds in place.

A fixed pivot is held in the coordinates of the sketch. A moving one is held in the guided frame,
so that it stays on the same spot of the guided part when a pose is edited.
"""

import cmath
from collections.abc import Collection
from typing import Any

import FreeCAD as App

from mechsyn import _checks
from mechsyn.synthesis import Design

from ..inputs.targets import Task
from .properties import Property
from .solution import Solution

_HELD = {
    "A0": ("InputFixedPivot", "input_center", "the input crank's fixed pivot, in the sketch"),
    "A": ("InputMovingPivot", "input_circle", "the input crank's pin, in the guided frame"),
    "B": ("DrivenMovingPivot", "driven_circle", "the driven crank's pin, in the guided frame"),
    "B0": ("DrivenFixedPivot", "driven_center", "the driven crank's fixed pivot, in the sketch"),
    "M0": ("MotorPivot", "motor_center", "a reciprocating drive's motor, in the sketch"),
}
"""For each joint, its property, the keyword of `synthesis.guide`, and what it is."""

PROPERTIES = tuple(
    Property(name, "FloatList", "Pivots", f"x and y in mm of {what}. Empty: free", effect="design")
    for name, _, what in _HELD.values()
)


def held(obj: App.DocumentObject, task: Task) -> dict[str, complex]:
    """The held joints, in the task's plane at the first pose."""
    found = {}
    for joint, (name, _, _) in _HELD.items():
        if getattr(obj, name) and (joint != "M0" or obj.Drive == "Reciprocating"):
            origin, turn = _frame(task, joint)
            found[joint] = origin + turn * complex(*_checks.array(getattr(obj, name), name, (2,)))
    return found


def keywords(obj: App.DocumentObject, task: Task) -> dict[str, Any]:
    """The held joints as arguments of `synthesis.guide`."""
    pins = {_HELD[joint][1]: (point.real, point.imag) for joint, point in held(obj, task).items()}
    return {**pins, "snap": True} if pins else {}


def hold(obj: App.DocumentObject, task: Task, points: dict[str, complex]) -> None:
    """Hold these joints, and free all others."""
    for joint, (name, _, _) in _HELD.items():
        value = []
        if joint in points:
            origin, turn = _frame(task, joint)
            local = (points[joint] - origin) / turn
            value = [local.real, local.imag]
        if getattr(obj, name) != value:
            setattr(obj, name, value)


def adopt(obj: App.DocumentObject, task: Task, design: Design, joints: Collection[str]) -> None:
    """Make the next recompute build this very design, and hold these of its joints from now on."""
    hold(obj, task, {joint: complex(*design.linkage.joints[joint]) for joint in joints})
    key, family = obj.Proxy.key(obj, task, "design"), obj.Proxy.family(obj, task)
    obj.Solution, obj.Design = Solution.of(design, key, family, 0).dumps(), 0


def _frame(task: Task, joint: str) -> tuple[complex, complex]:
    x, y, angle = (0.0, 0.0, 0.0) if joint.endswith("0") else task.targets[0].tolist()
    return complex(x, y), cmath.exp(1j * angle)
