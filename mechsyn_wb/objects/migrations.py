"""Bringing a saved mechanism up to the present format.

A property that an old file lacks is added at its default, and needs no entry here. A change of
meaning does: raise `FORMAT`, add the step, and keep a document of the old format in the tests.
"""

from collections.abc import Callable

import FreeCAD as App

from mechsyn import DesignError

FORMAT = 1

_STEPS: dict[int, Callable[[App.DocumentObject], None]] = {}
"""For each past format, what turns an object of it into one of the next."""


def migrate(obj: App.DocumentObject) -> None:
    """Upgrade `obj` in place. One from a later release is left as it is."""
    for version in range(obj.Format, FORMAT):
        _STEPS[version](obj)
        obj.Format = version + 1


def require_known_format(obj: App.DocumentObject) -> None:
    """Refuse to rebuild what a later release saved."""
    if obj.Format > FORMAT:
        raise DesignError(
            f'"{obj.Label}" was saved by a later release of MechSyn. Update MechSyn to edit it.'
        )
