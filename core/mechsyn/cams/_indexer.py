"""The roller-gear drive: a globoid cam that turns a turret of rollers, one step a turn.

Seen from the cam, one roller comes in at one end, makes a few turns and leaves at the other, so
the groove is that roller's envelope. During the dwell two rollers hold the rib between them. The
cam's ends lie a little past those two, so that one roller is held on both sides before the next
lets go.
"""

import math
from dataclasses import dataclass

import numpy as np

from .. import _checks
from ..errors import DesignError
from . import _laws
from ._cam import Cam, Follower
from ._joints import GROUND, Joint, Revolute
from ._kinds import X, Y, Z, facing_shaft
from ._program import TURN, Program, Segment
from ._surfaces import Roller
from ._tree import Tree

_ROLLERS = range(4, 25)
_PRESSURE_ANGLE = math.radians(38)
"""What sizes that are left unset aim at."""


@dataclass(frozen=True)
class Indexer:
    """A roller-gear drive, as `indexer` returns it. The "turret" is drawn at a dwell.

    Attributes
    ----------
    followers : tuple of Follower
        Every roller of the turret.
    grooves : tuple of Cam
        One for each roller that passes in a step. All are cut in one blank.
    half_angle : float
        Where the cam's ends should be, as the turret's center sees them.
    """

    program: Program
    followers: tuple[Follower, ...]
    grooves: tuple[Cam, ...]
    half_angle: float


def indexer(
    stops: int,
    center_distance: float,
    *,
    rollers: int | None = None,
    index_angle: float | None = None,
    law: str = "modified_sine",
    hand: str = "right",
    roller: Roller | None = None,
    half_angle: float | None = None,
) -> Indexer:
    """A roller-gear drive, laid out as `globoid` is. The index starts at cam angle 0.

    Parameters
    ----------
    rollers : int, optional
        From 4 to 24, and a multiple of `stops`. The least such number by default.
    index_angle : float, optional
        The cam angle in which the turret moves: by default 180 degrees, or 270 up to five stops.
    hand : "right" or "left"
        The hand of the rib, as of a screw.
    roller : Roller, optional
        By default the one from `indexer_roller`.
    half_angle : float, optional
        The turret's angle on each side within which the cam has material, for a blank of your own.
    """
    count, program = _motion(stops, rollers, index_angle, law, hand)
    roller = roller or indexer_roller(
        stops, center_distance, rollers=rollers, index_angle=index_angle, law=law
    )
    pivot, pitch = facing_shaft(center_distance, roller) * X, TURN / count
    width = math.atan2(float(roller.radius_at(roller.near)), roller.near)
    if width >= pitch / 2:
        raise DesignError(
            f"{count} rollers of this size leave no rib between them, at any cam angle: use "
            "smaller rollers, or a larger turret."
        )
    joints: dict[str, Joint] = {"shaft": Revolute(GROUND), "turret": Revolute(GROUND, pivot, Y)}
    tree = Tree(joints, "shaft", programs={"turret": program})
    places = pitch * (np.arange(count) - 0.5)
    followers = [Follower("turret", pivot, np.sin(p) * Z - np.cos(p) * X, roller) for p in places]
    half = (pitch + width) / 2 if half_angle is None else _checks.positive(half_angle, "half_angle")
    clear = half + 1.25 * width
    grooves = [
        Cam(tree, "shaft", one, travel=sorted(program._reaches(t - place) for t in (-clear, clear)))
        for one, place in zip(followers[: count // int(stops)], places)
    ]
    return Indexer(program, tuple(followers), tuple(grooves), half)


def indexer_roller(
    stops: int,
    center_distance: float,
    *,
    rollers: int | None = None,
    index_angle: float | None = None,
    law: str = "modified_sine",
    pitch_radius: float | None = None,
) -> Roller:
    """A roller in proportion to an `indexer`, centered `pitch_radius` from the turret's axis.

    The turret is as large as a pressure angle of about 38 degrees allows, up to a little over half
    the center distance. The roller leaves a sound rib, and is small enough for the groove's bends.
    """
    count, program = _motion(stops, rollers, index_angle, law, "right")
    distance = _checks.positive(center_distance, "The center distance")
    span, step = program.segments[0].span, abs(program.advance)
    velocity, acceleration, _ = _laws.law(law).peaks
    velocity, acceleration = velocity * step / span, acceleration * step / span**2
    if pitch_radius is None:
        pitch_radius = 0.85 * distance * min(1 / (1 + velocity / math.tan(_PRESSURE_ANGLE)), 0.62)
    middle = _checks.positive(pitch_radius, "The turret's radius")
    if middle >= distance:
        raise DesignError("The turret reaches the cam's axis: make its radius smaller.")
    lead = math.atan2(middle * velocity, distance - middle)
    spacing = 2 * middle * math.sin(math.pi / count) * math.cos(lead)
    bend = (distance - middle) ** 2 / (middle * max(acceleration, 1e-9))
    radius = min(0.3 * spacing, 0.22 * middle, 0.22 * (distance - middle), 0.3 * bend)
    return Roller(radius, middle - 0.65 * radius, middle + 0.65 * radius)


def _motion(
    stops: int, rollers: int | None, index_angle: float | None, law: str, hand: str
) -> tuple[int, Program]:
    """The number of rollers, and the turret's program."""
    if stops not in range(1, _ROLLERS.stop):
        raise DesignError(f"The stops must be a whole number from 1 to 24, not {stops!r}.")
    fitting = [count for count in _ROLLERS if count % stops == 0]
    if rollers is not None and rollers not in fitting:
        choices = ", ".join(map(str, fitting))
        raise DesignError(
            f"A turret with {stops} stops cannot have {rollers} rollers: use {choices}."
        )
    if index_angle is None:
        index_angle = math.radians(270 if stops < 6 else 180)
    span = _checks.positive(index_angle, "The index angle")
    if span >= TURN:
        raise DesignError("The index angle must be under 360°, to leave time for the dwell.")
    if law == "dwell":
        raise DesignError("The turret cannot index by a dwell: choose a law that moves.")
    step = TURN / stops * {"right": -1, "left": 1}[_checks.choice(hand, ("right", "left"), "hand")]
    segments = [Segment(law, span, step), Segment("dwell", TURN - span)]
    return int(rollers or fitting[0]), Program(segments, advance=step)
