"""Checks for the public boundary. Each returns the clean value or raises `DesignError`."""

import difflib
import math
from collections.abc import Iterable, Sized
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats
from .errors import DesignError

MAX_STEPS = 10_000_000
"""The most steps, or points of a map, that one call takes."""


def limit(count: int, most: int, name: str) -> None:
    """Refuse `count` items called `name` if that is more than `most`."""
    if count > most:
        raise DesignError(f"{count:,} {name} are too many: the limit is {most:,}.")


def array(
    values: ArrayLike, name: str, shape: tuple[Any, ...] = (...,), *, most: int = MAX_STEPS
) -> Floats:
    """A finite float copy of `values`, with at most `most` items along its first axis.

    In `shape`, None stands for any length and a leading ``...`` for any number of axes.
    """
    if isinstance(values, Sized) and getattr(values, "ndim", 1) != 0:
        limit(len(values), most, name)
    try:
        if np.iscomplexobj(values):
            raise TypeError
        result = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DesignError(f"{name} must be real numbers, in rows of equal length.") from None
    if not _fits(result.shape, shape):
        wanted = ", ".join("..." if n is ... else "n" if n is None else str(n) for n in shape)
        raise DesignError(f"{name} must have the shape ({wanted}), not {result.shape}.")
    finite = np.isfinite(result)
    if not finite.all():
        item = f"{name}[{np.argwhere(~finite)[0, 0]}]" if result.ndim else name
        raise DesignError(f"{item} is NaN or infinite: give a finite number.")
    return result


def number(value: Any, name: str) -> float:
    """A finite float."""
    try:
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        raise DesignError(f"{name} must be a number, not {value!r}.") from None
    if not math.isfinite(result):
        raise DesignError(f"{name} is NaN or infinite: give a finite number.")
    return result


def positive(value: Any, name: str) -> float:
    """A finite float above zero."""
    result = number(value, name)
    if result <= 0:
        raise DesignError(f"{name} must be greater than zero, not {result:g}.")
    return result


def not_negative(value: Any, name: str) -> float:
    """A finite float, zero or more."""
    result = number(value, name)
    if result < 0:
        raise DesignError(f"{name} must not be negative, and is {result:g}.")
    return result


def choice(value: Any, known: Iterable[str], kind: str) -> str:
    """One of the `known` names of this `kind`; the error suggests the nearest."""
    names = list(known)
    if isinstance(value, str) and value in names:
        return value
    by_lower_case = {name.lower(): name for name in names}
    nearest = difflib.get_close_matches(str(value).lower(), by_lower_case, n=1, cutoff=0.5)
    hint = f"Did you mean {by_lower_case[nearest[0]]!r}? " if nearest else ""
    raise DesignError(f"There is no {kind} {value!r}. {hint}Choose from: {', '.join(names)}.")


def _fits(actual: tuple[int, ...], wanted: tuple[Any, ...]) -> bool:
    if wanted[:1] == (...,):
        wanted = wanted[1:]
        actual = actual[max(len(actual) - len(wanted), 0) :]
    return len(actual) == len(wanted) and all(w in (None, a) for a, w in zip(actual, wanted))
