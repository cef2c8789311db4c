"""What "Cam.RollerRadius" names in a document, and setting that from text."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import FreeCAD as App

from mechsyn import DesignError
from mechsyn._checks import choice

from ..objects.mechanism import is_mechanism
from ..objects.properties import assign

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_CELL = re.compile(r"[A-Z]{1,2}[1-9]\d*")
_REFUSALS = (TypeError, ValueError, LookupError, ArithmeticError, RuntimeError, AttributeError)


@dataclass(frozen=True)
class Setting:
    """A property of an object, a sketch's named dimension, or a spreadsheet's cell or alias."""

    obj: App.DocumentObject
    name: str

    @classmethod
    def named(cls, doc: App.Document, target: str) -> "Setting":
        """`target` is OBJECT.NAME, whatever its letter case and spaces.

        OBJECT is a name or a label. A part stands for its mechanism, and so does no OBJECT at all.
        """
        owner, _, name = target.rpartition(".")
        tiers = list(filter(None, _owners(doc, owner.removesuffix(".Constraints"))))
        if not tiers:
            labels = [obj.Label for obj in doc.Objects if not hasattr(obj, "PartName")]
            choice(owner, labels, "object")
        for objects in tiers:
            found = [cls(obj, n) for obj in objects for n in _names(obj, name) if _same(n, name)]
            if len({setting.obj for setting in found}) > 1:
                labels = [f"{setting.obj.Label}.{setting.name}" for setting in found]
                raise DesignError(f"{target} could mean {' or '.join(labels)}. Name one.")
            if found:
                return next((setting for setting in found if setting.name == name), found[0])
        obj = tiers[-1][0]
        return cls(obj, choice(name, _names(obj, name), f"property of {obj.Label}"))

    def apply(self, text: str) -> None:
        """Set it, in place of any expression. A bare number is in millimeters or degrees."""
        obj, name = self.obj, self.name
        try:
            if name in _dimensions(obj):
                obj.setExpression(f".Constraints.{name}", None)
                obj.setDatum(name, _quantity(text, obj.getDatum(name)))
            elif obj.isDerivedFrom("Spreadsheet::Sheet"):
                value = _parsed(text, getattr(obj, name, 0.0))
                cell = name if _CELL.fullmatch(name) else obj.getCellFromAlias(name)
                obj.set(cell, f"={value}" if isinstance(value, App.Units.Quantity) else text)
            elif is_mechanism(obj):
                obj.setExpression(name, None)
                assign(obj, name, _for_mechanism(obj, name, text))
            else:
                obj.setExpression(name, None)
                setattr(obj, name, _parsed(text, getattr(obj, name)))
        except DesignError:
            raise
        except _REFUSALS:
            raise DesignError(f"{obj.Label}.{name} cannot take the value {text!r}.") from None


def is_setting(doc: App.Document, target: str) -> bool:
    """Whether `target` names something in the document."""
    try:
        Setting.named(doc, target)
    except DesignError:
        return False
    return True


def _owners(doc: App.Document, owner: str) -> Iterator[list[App.DocumentObject]]:
    """The objects that may be meant, the likeliest first."""
    mechanisms = list(filter(is_mechanism, doc.Objects))
    named = [obj for obj in doc.Objects if _same(obj.Label, owner) or _same(obj.Name, owner)]
    own = [obj for obj in named if not hasattr(obj, "PartName")]
    yield [obj for obj in own if obj.Label == owner]
    yield own
    yield [each for each in mechanisms if not owner or set(each.Parts) & set(named)]


def _names(obj: App.DocumentObject, wanted: str) -> list[str]:
    if is_mechanism(obj):
        return [item.name for item in obj.Proxy.PROPERTIES if item.effect != "output"]
    if obj.isDerivedFrom("Spreadsheet::Sheet"):
        aliases = (obj.getAlias(name) for name in obj.PropertiesList if _CELL.fullmatch(name))
        return [wanted] if _CELL.fullmatch(wanted) else list(filter(None, aliases))
    return [*_dimensions(obj), *obj.PropertiesList]


def _dimensions(obj: App.DocumentObject) -> list[str]:
    is_sketch = obj.isDerivedFrom("Sketcher::SketchObject")
    return [rule.Name for rule in obj.Constraints if rule.Name] if is_sketch else []


def _same(one: str, other: str) -> bool:
    return "".join(one.casefold().split()) == "".join(other.casefold().split())


def _for_mechanism(obj: App.DocumentObject, name: str, text: str) -> Any:
    item = next(item for item in obj.Proxy.PROPERTIES if item.name == name)
    if item.choices:
        return next((option for option in item.choices if _same(option, text)), text)
    if item.kind == "Objects":
        doc = obj.Document
        labels = {each.Label: each for each in doc.Objects}
        return [doc.getObject(text) or labels[choice(text, labels, "object")]] if text else []
    current = getattr(obj, name)
    return text if item.unit or isinstance(current, App.Units.Quantity) else _parsed(text, current)


def _parsed(text: str, like: Any) -> Any:
    """`text` as a value of the same type as `like`."""
    if isinstance(like, App.Units.Quantity):
        return _quantity(text, like)
    if isinstance(like, bool):
        return _TRUTH[text.casefold()]
    if isinstance(like, int | float):
        return (
            int(float(text)) if isinstance(like, int) and float(text).is_integer() else float(text)
        )
    if isinstance(like, list):
        return json.loads(text if text.startswith("[") else f"[{text}]")
    return text


def _quantity(text: str, like: App.Units.Quantity) -> App.Units.Quantity:
    value = App.Units.Quantity(text)
    if value.Unit not in (App.Units.Unit(), like.Unit):
        raise ValueError(text)
    return App.Units.Quantity(value.Value, like.Unit)
