"""Checks on the targets of a precision-point problem."""

import numpy as np

from .._arrays import Floats
from ..errors import DesignError
from ._system import EPSILON


def require_count(targets: Floats, name: str, count: int) -> None:
    """Refuse any other number of targets than the `count` that has finitely many roots."""
    if len(targets) > count:
        raise DesignError(
            f"{len(targets)} {name} are too many: no more than {count} can be met exactly. "
            f"Remove {len(targets) - count}."
        )
    if len(targets) < count:
        raise DesignError(
            f"{len(targets)} {name} are too few: it takes {count} to have finitely many roots."
        )


def require_distinct(name: str, places: Floats, attitudes: Floats | None = None) -> None:
    """Refuse two targets with the same row of `places` and, if given, of unitless `attitudes`."""
    gaps = _gaps(places)
    same = gaps <= 1e-9 * gaps.max() + 4 * EPSILON * np.abs(places).max()
    if attitudes is not None:
        same &= _gaps(attitudes.reshape(len(places), -1)) <= 1e-9
    for first, second in np.argwhere(np.triu(same, 1)):
        raise DesignError(
            f"{name.capitalize()} {first + 1} and {second + 1} are the same "
            f"({name}[{second}] repeats {name}[{first}]): move or remove one of them."
        )


def _gaps(rows: Floats) -> Floats:
    return np.abs(rows[:, np.newaxis] - rows).max(axis=2)
