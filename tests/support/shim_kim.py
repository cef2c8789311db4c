"""Shim and Kim's globoid cam (section 6.2), and the closed form of any globoid cam."""

import numpy as np

from mechsyn import cams

LAW, SWING = "no_dwell_modified_trapezoid", np.radians(50)
PROGRAM = cams.Program(
    [cams.Segment(LAW, np.pi, SWING), cams.Segment(LAW, np.pi, -SWING)], start=-SWING / 2
)
ROLLER = cams.Roller(10, 32.5, 52.5)


def globoid_contact(program, distance, radius, angles, stations):
    """Points (2, n, m, 3) and pressure angles (n, m) for a cylindrical roller."""
    tau, rate = program(angles)[:, None], program(angles, 1)[:, None]
    theta = np.arctan2(stations * rate, distance - stations * np.cos(tau))
    side = radius * np.array([1, -1])[:, None, None]
    x = distance - stations * np.cos(tau) + side * np.cos(theta) * np.sin(tau)
    z = stations * np.sin(tau) + side * np.cos(theta) * np.cos(tau)
    plan = (x + 1j * side * np.sin(theta)) * np.exp(-1j * angles)[:, None]
    return np.stack([plan.real, plan.imag, z], axis=-1), np.abs(theta)
