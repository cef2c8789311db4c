"""The usual kinds of cam. Each only describes a tree: its shaft turns about Z, by the cam angle."""

import math

import numpy as np

from .. import _checks
from ..errors import DesignError
from ._cam import Cam, Follower
from ._ends import End
from ._joints import GROUND, Joint, Prismatic, Revolute
from ._program import Program
from ._route import Route
from ._surfaces import FlatFace, Roller
from ._tree import Tree

X, Y, Z = np.eye(3)


def globoid(program: Program, center_distance: float, roller: Roller) -> Cam:
    """A globoid cam, whose "arm" swings in a plane through the shaft.

    The arm pivots about Y at (`center_distance`, 0, 0), by the program's angle. At angle 0 the
    roller points from the pivot straight at the shaft.
    """
    pivot = facing_shaft(center_distance, roller) * X
    tree = _driven("arm", Revolute(GROUND, pivot, Y), program)
    return Cam(tree, "shaft", Follower("arm", pivot, -X, roller))


def barrel(
    program: Program, center_distance: float, roller: Roller, *, arm_length: float | None = None
) -> Cam:
    """A barrel cam. The roller points at the shaft from (`center_distance`, 0, 0).

    A "slide" moves along Z by the program's value. With `arm_length`, an "arm" swings about a line
    parallel to the roller instead. It is square to the shaft at angle 0, and its pivot is placed so
    that the roller strays equally to both sides of the shaft.
    """
    origin = facing_shaft(center_distance, roller) * X
    if arm_length is None:
        tree = _driven("slide", Prismatic(GROUND, Z), program)
        return Cam(tree, "shaft", Follower("slide", origin, -X, roller))
    length = _checks.positive(arm_length, "The arm's length")
    low, high = _extent(program)
    if max(-low, high) >= math.pi / 2:
        raise DesignError("The arm swings to 90° or more: reduce the stroke, or lengthen the arm.")
    reach = length * np.cos(np.linspace(low, high, 101))
    pivot = origin - (reach.min() + reach.max()) / 2 * Y
    tree = _driven("arm", Revolute(GROUND, pivot, X), program)
    return Cam(tree, "shaft", Follower("arm", pivot + length * Y, -X, roller))


def disc(
    program: Program,
    base_radius: float,
    surface: Roller | FlatFace,
    *,
    offset: float = 0.0,
    arm_length: float | None = None,
    center_distance: float | None = None,
    opposite: bool = False,
) -> Cam:
    """A disc cam. Flank 0 is the inner one, and stations run down from z = 0.

    A "slide" moves along X, and a rise takes it away from the shaft. With `arm_length`, an "arm"
    swings about (`center_distance`, 0, 0) instead, by the program's angle.

    Parameters
    ----------
    base_radius : float
        The least radius of flank 0.
    offset : float
        The y of a slide's line; or how far an arm's flat face stands off its pivot, toward the cam.
    center_distance : float, optional
        By default the arm is square to the cam's radius halfway through its swing.
    opposite : bool
        Give the other cam of a conjugate pair, whose follower is across the shaft on the same body.
    """
    low, high = _extent(program)
    offset, side = _checks.number(offset, "offset"), -1 if opposite else 1
    flat = isinstance(surface, FlatFace)
    prime = _checks.positive(base_radius, "The base radius") + getattr(surface, "radius", 0.0)
    nearest = high if opposite else low
    if arm_length is None:
        if not flat and abs(offset) >= prime:
            raise DesignError(
                "The follower's line misses the cam: reduce the offset, or enlarge the base circle."
            )
        along = prime if flat else math.sqrt(prime**2 - offset**2)
        origin = (side * along - nearest, side * offset, 0)
        tree = _driven("slide", Prismatic(GROUND, X), program)
        return Cam(tree, "shaft", Follower("slide", origin, -Z, surface, normal=-side * X))
    length = _checks.positive(arm_length, "The arm's length")
    if center_distance is None:
        center_distance = math.hypot(length, prime + offset * flat + length * (high - low) / 2)
    pivot = _checks.positive(center_distance, "The center distance")
    cosine = (pivot**2 + length**2 - prime**2) / (2 * pivot * length)
    sine = (prime + offset) / pivot
    if abs(sine if flat else cosine) >= 1:
        raise DesignError(
            "The follower cannot reach the base circle: change the arm's length, the center "
            "distance or the base radius."
        )
    angle = side * (math.asin(sine) if flat else math.acos(cosine)) - nearest
    arm = np.array([-math.cos(angle), math.sin(angle), 0])
    inward = side * np.cross(Z, arm)
    origin_on_arm = pivot * X + length * arm + flat * offset * inward
    tree = _driven("arm", Revolute(GROUND, pivot * X, -Z), program)
    return Cam(tree, "shaft", Follower("arm", origin_on_arm, -Z, surface, normal=inward))


def path_cams(
    route: Route,
    pitch_radius: float,
    roller: Roller,
    *,
    shaft_distance: float | None = None,
    spacing: float | None = None,
) -> tuple[Cam, Cam]:
    """Two grooved discs on one shaft, which move a tool along a `route` in the XY plane.

    The tool is on "y slide", which rides on "x slide", and only its trajectory is prescribed. Both
    rollers point down: the first is on "x slide", and the second on "y slide", starting at z = 0.

    Parameters
    ----------
    pitch_radius : float
        From the shaft to each roller, with the tool at the middle of the path.
    shaft_distance : float, optional
        From the middle of the path to the shaft, along Y. By default the grooves clear the path.
    spacing : float, optional
        How far the first cam is below the second.
    """
    radius = _checks.positive(pitch_radius, "The pitch radius")
    low, high = route.points.min(axis=0), route.points.max(axis=0)
    tool = (low + high) / 2 * (1, 1, 0)
    if shaft_distance is None:
        shaft_distance = radius + float(np.linalg.norm(high - low)) + 2 * roller.radius
    shaft = tool + _checks.number(shaft_distance, "shaft_distance") * Y
    below = (
        2 * (roller.far - roller.near) if spacing is None else _checks.number(spacing, "spacing")
    )
    joints: dict[str, Joint] = {
        "shaft": Revolute(GROUND, shaft, Z),
        "x slide": Prismatic(GROUND, X),
        "y slide": Prismatic("x slide", Y),
    }
    tree = Tree(joints, "shaft", ends=[End("y slide", tool, route)])
    return (
        Cam(tree, "shaft", Follower("x slide", shaft + radius * X - below * Z, -Z, roller)),
        Cam(tree, "shaft", Follower("y slide", shaft - radius * Y, -Z, roller)),
    )


def facing_shaft(center_distance: float, roller: Roller) -> float:
    """The center distance of a roller that points at the shaft, checked."""
    distance = _checks.positive(center_distance, "The center distance")
    if not isinstance(roller, Roller):
        raise DesignError("This kind of cam needs a Roller: only a disc cam takes a flat face.")
    if roller.far >= distance:
        raise DesignError(
            "The roller reaches the shaft's axis: shorten it, or increase the center distance."
        )
    return distance


def _driven(body: str, joint: Joint, program: Program) -> Tree:
    return Tree({"shaft": Revolute(GROUND), body: joint}, "shaft", programs={body: program})


def _extent(program: Program) -> tuple[float, float]:
    if not isinstance(program, Program) or program.advance:
        raise DesignError("This kind of cam needs a Program that returns to where it starts.")
    return program.extent
