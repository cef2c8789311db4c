"""What every cam mechanism has: a roller, a blank, a bore and, for most, a program."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, cams
from mechsyn._checks import not_negative, positive
from mechsyn.cams._cutter import floor_gap
from mechsyn.cams._stock import bore_room

from ...inputs import sources
from ...inputs.cam_motion import LAWS, MOVING_LAWS, Motion, read_motion
from ...inputs.cam_shapes import Stock, ToolPath, read_blank
from ...solids.cams._blanks import Blank, Bore, Given, pivot
from ...solids.cams._cut import Job
from ...solids.cams._followers import Rig, size_of
from ..mechanism import INPUT_ANGLE, Mechanism
from ..properties import Property, radians, result, unless_zero
from .model import CamModel

AS_IN_TABLE = "As in the table"
Grooves = tuple[cams.Cam, ...]


def length(name: str, group: str, doc: str, default: float = 0.0) -> Property:
    """A size. One with no default is automatic."""
    return Property(name, "Length", group, doc, default, automatic=not default)


def roller_properties(radius: float, height: float) -> tuple[Property, ...]:
    return (
        length("RollerRadius", "Follower", "The roller's radius, halfway along it", radius),
        length("RollerLength", "Follower", "The roller's length along its axis", height),
        Property("RollerTaper", "Angle", "Follower", "Half the angle of a conical roller"),
        Property(
            "RollerCrown",
            "Length",
            "Follower",
            "How much less a crowned roller's radius is at its ends",
        ),
    )


def program_properties(*rows: tuple[str, float, float]) -> tuple[Property, ...]:
    laws, angles, lifts = map(list, zip(*rows))
    return (
        Property(
            "Laws",
            "StringList",
            "Program",
            "Each segment's law. With none, the rows are points",
            laws,
        ),
        Property("Angles", "FloatList", "Program", "Each row's cam angle, in degrees", angles),
        Property(
            "Lifts", "FloatList", "Program", "Each row's stroke, in millimeters or degrees", lifts
        ),
        Property(
            "Law",
            "Enumeration",
            "Program",
            "One law for every move",
            choices=(AS_IN_TABLE, *MOVING_LAWS),
        ),
        Property("Table", "Objects", "Program", "A Spreadsheet to follow, in place of these rows"),
    )


def pressure_limit(degrees: float) -> Property:
    doc = "A higher pressure angle is warned of, and automatic sizes keep under it"
    return Property("PressureAngleLimit", "Angle", "Cam", doc, degrees)


def law_property(doc: str) -> Property:
    return Property("Law", "Enumeration", "Program", doc, choices=MOVING_LAWS)


STROKE = length("Stroke", "Program", "Scales the program of a translating follower to this travel")
SWING = Property(
    "Swing", "Angle", "Program", "Scales the program of an arm to this angle", automatic=True
)
FOLLOWER = Property(
    "Follower",
    "Enumeration",
    "Follower",
    "How the follower moves",
    choices=("Translating", "Swinging"),
)


@dataclass(frozen=True)
class Task:
    """What a cam reads from other objects."""

    stock: Stock | None = None
    table: Motion | None = None
    path: ToolPath | None = None


class CamMechanism(Mechanism):
    """A subclass describes its cams in `solve`, and hands them to `assemble`."""

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        *Mechanism.PROPERTIES,
        INPUT_ANGLE,
        Property(
            "Clearance", "Length", "Machining", "The gap between the follower and each flank", 0.02
        ),
        length("MinimumWall", "Machining", "The thinnest wall or rib to allow"),
        length("BoreDiameter", "Machining", "The diameter of the cam's shaft"),
        Property("Keyway", "Bool", "Machining", "Whether the bore has a keyway", True),
        length("KeywayWidth", "Machining", "The width of the key"),
        length("KeywayDepth", "Machining", "How far the keyway reaches past the bore"),
        Property("Blank", "Objects", "Machining", "Your own solid to cut the cam from"),
        Property("BlankShift", "Length", "Machining", "Moves the groove along your blank's axis"),
        result("Cams", "LinkList", "The parts that are cams"),
        result("Followers", "LinkList", "The parts that touch a flank"),
        result("Output", "Link", "The part that the cams drive"),
        result("FlankDeviation", "Length", "The flanks' greatest distance from the exact envelope"),
        result("MaxPressureAngle", "Angle", "The greatest pressure angle"),
        result("MinCurvatureRadius", "Length", "The least radius of a convex flank"),
    )

    FLAT = False
    PLATES: ClassVar[bool] = False
    """Whether the cams are plates, cut from the top of a blank and not around its middle."""

    def read(self, obj: App.DocumentObject) -> Task:
        stock = table = None
        if blank := only(obj, "Blank"):
            stock = read_blank(blank, from_top=self.PLATES, shift=obj.BlankShift.Value)
        if hasattr(obj, "Table") and (sheet := only(obj, "Table")):
            if not sheet.is_a("Spreadsheet::Sheet"):
                raise DesignError(f"The table {sheet.label} is not a Spreadsheet. Choose one.")
            table = read_motion(sheet.original, swinging=is_swinging(obj))
        return Task(stock, table)

    def plane(self, task: Task) -> App.Placement | None:
        landing = task.path or task.stock
        return None if landing is None else landing.plane


def only(obj: App.DocumentObject, name: str) -> sources.Placed | None:
    """The one object that a property links, if any."""
    found = sources.placed(obj, name)
    if len(found) > 1:
        raise DesignError(f"{name} takes one object, and has {len(found)}.")
    return found[0] if found else None


def is_swinging(obj: App.DocumentObject) -> bool:
    """Whether the follower's values are angles."""
    return getattr(obj, "Follower", "Swinging") == "Swinging"


def motion_of(obj: App.DocumentObject, task: Task) -> Motion:
    """The rows in use: those of the Spreadsheet or the properties, with Law and Stroke applied."""
    rows = task.table or Motion(tuple(obj.Laws), tuple(obj.Angles), tuple(obj.Lifts))
    stroke = unless_zero(obj.Swing if is_swinging(obj) else obj.Stroke)
    return rows.adjusted(None if obj.Law == AS_IN_TABLE else obj.Law, stroke)


def law_of(obj: App.DocumentObject) -> str:
    return LAWS[obj.Law]


def size(obj: App.DocumentObject, name: str, automatic: Callable[[], float] | None = None) -> float:
    """A length property, checked, or the `automatic` value where it is left at zero."""
    value = getattr(obj, name).Value
    return automatic() if automatic and not value else positive(value, name)


def roller_of(obj: App.DocumentObject, near: float, like: cams.Roller | None = None) -> cams.Roller:
    """The roller from `near` on. Sizes left unset are those of `like`."""
    radius = size(obj, "RollerRadius", (lambda: like.radius) if like else None)
    height = size(obj, "RollerLength", (lambda: like.far - like.near) if like else None)
    crown = not_negative(obj.RollerCrown.Value, "RollerCrown")
    return cams.Roller(radius, near, near + height, taper=radians(obj.RollerTaper), crown=crown)


def walls(obj: App.DocumentObject, surface: cams.Roller | cams.FlatFace) -> tuple[float, float]:
    """The thinnest wall to allow, and the wall to give a blank of our own."""
    least = size(obj, "MinimumWall", lambda: size_of(surface) / 5)
    clearance = not_negative(obj.Clearance.Value, "Clearance")
    return least, max(0.7 * size_of(surface), 1.5 * least) + 2 * clearance


def bore_reach(obj: App.DocumentObject, surface: cams.Roller | cams.FlatFace) -> float:
    """The least radius that an automatic size must leave for the bore and its wall."""
    diameter = size(obj, "BoreDiameter", lambda: size_of(surface))
    return (
        _keyed(obj, Bore.keyed(diameter)).reach
        + 1.05 * walls(obj, surface)[0]
        + obj.Clearance.Value
    )


def stock_blank(task: Task) -> Given | None:
    return None if task.stock is None else Given(task.stock.shape)


def assemble(
    obj: App.DocumentObject,
    cuts: Mapping[str, tuple[Grooves, Blank]],
    rig: Callable[[float, Bore | None], Rig],
    sizes: Mapping[str, float],
    *,
    grooved: bool = True,
    **others: Any,
) -> CamModel:
    """The model of the cams `cuts`, by the names of their parts."""
    first = next(iter(cuts.values()))[0][0]
    wall = walls(obj, first.follower.surface)[0]
    bore = _bore(obj, list(cuts.values()), 1 + grooved)
    jobs = {
        name: Job(grooves, blank, grooved, bore, obj.Clearance.Value, wall)
        for name, (grooves, blank) in cuts.items()
    }
    return CamModel(
        jobs,
        lambda lid: rig(lid, bore),
        pressure_limit=radians(obj.PressureAngleLimit),
        sizes={**sizes, "MinimumWall": wall},
        **{"programs": first.tree.programs, **others},
    )


def _bore(
    obj: App.DocumentObject, cuts: Sequence[tuple[Grooves, Blank]], flanks: int
) -> Bore | None:
    """The bore that is asked for, or one that fits. A blank with a hole of its own gets none."""
    if obj.BoreDiameter.Value:
        return _keyed(obj, Bore.keyed(size(obj, "BoreDiameter")))
    rooms = []
    for grooves, blank in cuts:
        cam, surface = grooves[0], grooves[0].follower.surface
        middle = np.append(pivot(cam.tree, "shaft")[:2], np.mean(blank.heights))
        if not blank.inside(middle):
            return None
        stations = np.array([surface.near, surface.far + floor_gap(cam)])
        room = bore_room(cam, cam.angles(per_turn=180), stations, flanks).min()
        rooms.append(max(min(room, 1.5 * (room - walls(obj, surface)[0])), size_of(surface) / 10))
    return _keyed(obj, Bore.standard(min(rooms)))


def _keyed(obj: App.DocumentObject, bore: Bore) -> Bore:
    if not obj.Keyway:
        return Bore(bore.diameter)
    width = size(obj, "KeywayWidth", lambda: bore.key_width)
    return replace(
        bore, key_width=width, key_depth=size(obj, "KeywayDepth", lambda: bore.key_depth)
    )
