"""The properties that say what a planar linkage weighs, how fast it runs and what it works against.

Only an analysis reads them, so changing one rebuilds nothing.
"""

from typing import Any

from ..inputs.materials import MATERIALS
from .properties import Property

GRAVITY = {
    "-Z": (0, 0, -1),
    "-Y": (0, -1, 0),
    "-X": (-1, 0, 0),
    "+Z": (0, 0, 1),
    "+Y": (0, 1, 0),
    "+X": (1, 0, 0),
    "None": (0, 0, 0),
}
"""Its direction in the document's own axes."""


def _setting(group: str, name: str, kind: str, doc: str, *default: Any, **more: Any) -> Property:
    return Property(name, kind, group, doc, *default, effect="none", **more)


def _number(group: str, name: str, unit: str, doc: str, default: float = 0.0) -> Property:
    return _setting(group, name, "Float", doc, default, unit=unit)


PROPERTIES = (
    _setting("Mass", "Material", "Enumeration", "What the parts are", choices=tuple(MATERIALS)),
    _setting(
        "Mass",
        "Density",
        "Float",
        "The density of the parts, if not that of Material",
        unit="kg/m^3",
        automatic=True,
    ),
    Property("Attached", "Objects", "Mass", "Your bodies that ride on links, placed as drawn"),
    Property(
        "AttachedTo", "StringList", "Mass", "The link of each attached body, if not the nearest"
    ),
    _number("Running", "Speed", "rpm", "The driver's steady speed; negative runs it back", 60.0),
    _setting(
        "Running",
        "Gravity",
        "Enumeration",
        "The direction of gravity, in the document's axes",
        choices=tuple(GRAVITY),
    ),
    _number("Running", "SpeedFluctuation", "%", "The range of speed that a flywheel allows", 5.0),
    _setting("Running", "SweepFrom", "Turns", "Where an analysis starts; 0 to 0 is all the travel"),
    _setting("Running", "SweepTo", "Turns", "Where an analysis ends; 0 to 0 is all the travel"),
    _setting("Loads", "LoadedJoint", "String", "The joint that a steady force acts on"),
    _number("Loads", "ForceX", "N", "That force, along the sketch's x axis"),
    _number("Loads", "ForceY", "N", "That force, along the sketch's y axis"),
    _setting("Loads", "ResistedSlider", "String", "The slider that meets a resistance"),
    _number("Loads", "ResistingForce", "N", "That resistance, which opposes its sliding"),
    _setting("Loads", "ResistedLink", "String", "The link that meets a resistance"),
    _number("Loads", "ResistingTorque", "N*m", "That resistance, which opposes its turning"),
    _setting("Loads", "SpringFrom", "String", "The joint at one end of a spring"),
    _setting("Loads", "SpringTo", "String", "The joint at its other end"),
    _number("Loads", "SpringRate", "N/mm", "The spring's stiffness"),
    _setting("Loads", "SpringFreeLength", "Length", "The spring's length when it is slack"),
)
