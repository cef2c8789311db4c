"""Declaring a mechanism's properties once, for the document, the factories and the panels."""

import math
import re
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import FreeCAD as App

from mechsyn import DesignError
from mechsyn._checks import choice

from ..inputs import sources

# FreeCAD's Length and Angle clamp silently, at 0 and at 360 degrees. These two do not, so a
# negative size reaches the check that names it, and a geared cycle can take several turns.
_TYPES = {"Length": "Distance", "Turns": "Quantity", "Objects": "LinkSubListGlobal"}
_QUANTITIES = ("Length", "Distance", "Angle", "Turns")
_READ_ONLY, _HIDDEN, _OUTPUT = 1, 4, 8


@dataclass(frozen=True)
class Property:
    """One property of a mechanism.

    Attributes
    ----------
    kind : str
        FreeCAD's type without "App::Property", such as "Length" or "FloatList", or one of ours:
        "Turns" is an angle of any size, and "Objects" links the user's objects through any Body,
        Part or Link (read them with `inputs.sources.placed`).
    doc : str
        The tooltip.
    choices : tuple of str
        The values of an "Enumeration". The first is the default unless `default` is given.
    effect : str
        What a change costs: "design" searches again, "parts" rebuilds the solids, "none" does
        neither. An "output" is written by the mechanism, and the user cannot edit it.
    automatic : bool
        Zero stands for a value that the mechanism works out.
    unit : str
        The unit of a "Float", where FreeCAD's own would mislead, as millinewtons do.
    """

    name: str
    kind: str
    group: str
    doc: str
    default: Any = None
    _: KW_ONLY
    choices: tuple[str, ...] = ()
    effect: Literal["design", "parts", "none", "output"] = "parts"
    automatic: bool = False
    hidden: bool = False
    unit: str = ""


def demand(
    name: str, kind: str, group: str, doc: str, default: Any = None, **more: Any
) -> Property:
    """A property that says what is wanted, so that a change of it searches again."""
    return Property(name, kind, group, doc, default, effect="design", **more)


def result(name: str, kind: str, doc: str, default: Any = None, **more: Any) -> Property:
    """A property that the mechanism writes."""
    return Property(name, kind, "Result", doc, default, effect="output", **more)


def declare(obj: App.DocumentObject, properties: Iterable[Property]) -> None:
    """Give `obj` those of the properties that it lacks, at their defaults."""
    present = set(obj.PropertiesList)
    for item in properties:
        if item.name not in present:
            flags = _HIDDEN * item.hidden | (_READ_ONLY | _OUTPUT) * (item.effect == "output")
            kind = "App::Property" + _TYPES.get(item.kind, item.kind)
            doc = f"{item.doc} ({item.unit})" if item.unit else item.doc
            obj.addProperty(kind, item.name, item.group, doc, flags)
        if item.kind == "Turns":  # The unit of a plain quantity is not saved.
            setattr(obj, item.name, App.Units.Angle)
        if item.name not in present:
            if item.choices:
                setattr(obj, item.name, list(item.choices))
            if item.default is not None:
                setattr(obj, item.name, item.default)


def assign(obj: App.DocumentObject, name: str, value: Any) -> None:
    """Set a property from a script's value, or raise a `DesignError` that says what fits."""
    declared = {item.name: item for item in obj.Proxy.PROPERTIES if item.effect != "output"}
    item = declared.get(choice(name, [*declared, "Label"], "property"))
    if hasattr(value, "tolist"):  # FreeCAD corrupts numpy arrays and refuses numpy scalars.
        value = value.tolist()
    if item is not None and item.choices:
        value = choice(value, item.choices, name)
    if item is not None and item.kind == "Objects":
        value = sources.links_to(value, obj.Document)
    try:
        if item is not None and item.kind in _QUANTITIES and isinstance(value, str):
            value = App.Units.Quantity(value)
            value = value.Value if value.Unit == App.Units.Unit() else value
        if item is not None and item.unit and isinstance(value, str | App.Units.Quantity):
            value = _in_unit(value, item.unit)
        if not math.isfinite(_number_in(value)):
            raise DesignError(f"{name} is NaN or infinite: give a finite number.")
        setattr(obj, name, value)
    except DesignError:
        raise
    except (TypeError, ValueError, ArithmeticError, RuntimeError) as error:
        kind = obj.getTypeIdOfProperty(name).removeprefix("App::Property")
        wanted = {"Distance": "Length", "Quantity": "Angle"}.get(kind, kind)
        raise DesignError(f"{name} takes a value of the kind {wanted}, not {value!r}.") from error


def _in_unit(value: Any, unit: str) -> float:
    """The number of `unit` in a quantity or a text. A bare number is in that unit already."""
    if isinstance(value, str):  # FreeCAD does not know every unit, such as "%".
        value = re.sub(rf"(?<=[\d.])\s*{re.escape(unit)}$", "", value)
    quantity = App.Units.Quantity(value)
    return quantity.Value if quantity.Unit == App.Units.Unit() else quantity.getValueAs(unit).Value


def _number_in(value: Any) -> float:
    number = getattr(value, "Value", value)
    return number if isinstance(number, float) else 0.0


def radians(angle: App.Units.Quantity) -> float:
    """The value of an angle property, as the core takes it."""
    return math.radians(angle.Value)


def unless_zero(quantity: App.Units.Quantity) -> float | None:
    """The value of an `automatic` property, or None where it is left to the mechanism."""
    return quantity.Value or None
