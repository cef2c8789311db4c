"""The base of mechanisms that are chosen from a list of candidates, which is searched for once."""

from typing import Any, Generic, TypeVar

import FreeCAD as App

from mechsyn import NoDesignError

from .mechanism import Mechanism

Candidates = TypeVar("Candidates")


class Searched(Mechanism, Generic[Candidates]):
    """A subclass writes `_run`. Its result is kept until the task or a limit changes."""

    _searched: tuple[str, Candidates | NoDesignError] | None = None

    def designs(self, obj: App.DocumentObject) -> Candidates:
        """The ranked candidates, which the `Design` property counts through."""
        task = self.read(obj)
        key = self.key(obj, task, "design")
        if self._searched is None or self._searched[0] != key:
            try:
                self._searched = key, self._run(obj, task, None)
            except NoDesignError as error:
                self._searched = key, error
        if isinstance(self._searched[1], NoDesignError):
            raise self._searched[1]
        return self._searched[1]

    def has_searched(self, obj: App.DocumentObject) -> bool:
        """Whether `designs` has its answer already."""
        key = self.key(obj, self.read(obj), "design")
        return self._searched is not None and self._searched[0] == key

    def _run(self, obj: App.DocumentObject, task: Any, near: Any) -> Candidates:
        """Search, starting from the design `near` unless that is None."""
        raise NotImplementedError
