"""Paths to fit, and the coupler curves of known linkages, made with none of the code under test."""

import numpy as np

from .linkages import meet

TURN = 2 * np.pi


def xy(numbers):
    return np.column_stack([np.real(numbers), np.imag(numbers)])


def size_of(points):
    return np.ptp(points, axis=0).max()


def coupler_curve(seed, *, sweep=TURN):
    """20 to 80 unevenly spaced points of a random crank-rocker's curve, and the crank's angles."""
    random = np.random.default_rng(seed)
    while True:
        ground, coupler, rocker = random.uniform(1.3, 6, 3)
        reach = np.array([ground - 1, ground + 1])
        cosines = (coupler**2 + rocker**2 - reach**2) / (2 * coupler * rocker)
        if np.abs(cosines).max() < np.cos(np.radians(31)):
            break
    steps = np.sort(random.uniform(0, sweep, random.integers(20, 81)))
    angles = random.uniform(0, TURN) + random.choice([-1, 1]) * steps
    side = random.choice([-1, 1])
    pins = np.exp(1j * angles)
    elbows = np.array([meet(pin, coupler, ground, rocker, side) for pin in pins])
    points = pins + (elbows - pins) * complex(random.uniform(-1, 2), random.uniform(-1.5, 1.5))
    turn = random.uniform(5, 50) * np.exp(1j * random.uniform(0, TURN))
    return xy(complex(*random.uniform(-200, 200, 2)) + turn * points), angles


def stride(count=60):
    """A walking foot's path: flat along the ground and arched over it, 2 wide."""
    angles = np.linspace(0, TURN, count, endpoint=False)
    return np.column_stack([np.cos(angles), 0.6 * np.maximum(np.sin(angles), 0)])


def figure_eight(count=60):
    angles = np.linspace(0, TURN, count, endpoint=False)
    return np.column_stack([np.sin(angles), 0.25 * np.sin(2 * angles)])


def polygon(corners, each=20):
    """Points along the sides of a closed polygon, whose corners are complex."""
    sides = zip(corners, np.roll(corners, -1))
    return xy(np.concatenate([np.linspace(a, b, each, endpoint=False) for a, b in sides]))


def distances(points, curve):
    """From each point to the nearest of a curve's segments."""
    z, vertices = points @ [1, 1j], curve @ [1, 1j]
    offsets, edges = z[:, None] - vertices[:-1], np.diff(vertices)
    along = np.clip((offsets * edges.conj()).real / np.maximum(np.abs(edges) ** 2, 1e-300), 0, 1)
    return np.abs(offsets - along * edges).min(axis=1)


def traced(design, steps=2000):
    """The path of a design's joint P over its travel."""
    return design.linkage.simulate(np.linspace(*design.travel, steps)).position("P")
