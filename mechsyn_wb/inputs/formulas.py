"""A formula in x, worked out by FreeCAD's expression engine."""

import math
import re

import FreeCAD as App
import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats

_LABEL = r"<<.*?>>"
_X = re.compile(rf"{_LABEL}|(?<![\w.])(x)(?![\w.(])", re.IGNORECASE)
_OBJECT = re.compile(r"<<(.*?)>>|(?<![\w.])([^\W\d]\w*)(?=\.)")
_LEFT_SIDE = re.compile(r"^\s*(\w+(\(x\))?\s*)?=(?!=)")
_FAILURES = (RuntimeError, ArithmeticError, TypeError, ValueError, LookupError, AttributeError)


def has_x(formula: str) -> bool:
    """Whether x is a variable in this text."""
    return any(_X.findall(formula))


def objects_in(formula: str, doc: App.Document) -> list[App.DocumentObject]:
    """The objects that a formula refers to, by name or by label."""
    names = {label or name for label, name in _OBJECT.findall(formula)}
    return [obj for obj in doc.Objects if names & {obj.Name, obj.Label}]


def degrees(obj: App.DocumentObject, formula: str, inputs: Floats) -> Floats:
    """The angle that a formula gives for each x. Both are in degrees.

    x is a plain number or, if the formula works only so, an angle. A leading "y =" is ignored.
    """
    formula = _LEFT_SIDE.sub("", formula).strip()
    if not has_x(formula):
        raise DesignError(f'The formula "{formula}" has no x. Use x for the input angle.')
    try:
        return np.array([_value(obj, formula, x, "") for x in inputs.tolist()])
    except DesignError as plain:
        try:
            return np.array([_value(obj, formula, x, " deg") for x in inputs.tolist()])
        except DesignError:
            raise plain from None


def _value(obj: App.DocumentObject, formula: str, x: float, unit: str) -> float:
    where = f'The formula "{formula}"'
    undefined = f"{where} has no value at x = {x:g}. Change it, or the range of the input."
    text = _X.sub(lambda match: f"({x!r}{unit})" if match[1] else match[0], formula)
    try:
        result = obj.evalExpression(text)
    except (ZeroDivisionError, OverflowError):
        raise DesignError(undefined) from None
    except _FAILURES as error:
        raise DesignError(
            f"{where} cannot be worked out: {_reason(error)}. Write it as a FreeCAD expression, "
            "such as 45 * sin(x) + x^2 / 90, with ; between a function's arguments."
        ) from None
    if isinstance(result, App.Units.Quantity) and result.Unit in (
        App.Units.Unit(),
        App.Units.Angle,
    ):
        result = result.Value
    if not isinstance(result, int | float | complex):
        raise DesignError(f"{where} gives {result}, which is no angle. Give degrees.")
    if isinstance(result, complex) or not math.isfinite(result):
        raise DesignError(undefined)
    return float(result)


def _reason(error: Exception) -> str:
    """FreeCAD's own words, without its copy of the expression. Before 1.0 they are in a dict."""
    detail = error.args[0] if error.args else ""
    words = detail.get("sErrMsg", "") if isinstance(detail, dict) else str(detail)
    return re.split(r"\n| in expression|(?<=expression) '", words)[0].rstrip(". ")
