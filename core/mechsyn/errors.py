"""The errors that MechSyn raises on purpose, and the callback that long searches report to."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

Progress = Callable[[float, Any], None]
"""Called as ``progress(fraction, best)``, `best` being the best design so far or None.

The callback stops the search by raising `Canceled`.
"""


class DesignError(ValueError):
    """The input is wrong. The message names the item and the rule that it breaks."""


class NoDesignError(DesignError):
    """The input is sound, but nothing satisfies it. The message says what to relax.

    Attributes
    ----------
    rejected : mapping of str to int
        How many candidates each reason turned down.
    """

    def __init__(self, message: str, rejected: Mapping[str, int] | None = None) -> None:
        super().__init__(message)
        self.rejected: Mapping[str, int] = MappingProxyType(dict(rejected or {}))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), dict(self.rejected))


class Canceled(Exception):
    """Raised by a `progress` callback to stop the search that called it."""
