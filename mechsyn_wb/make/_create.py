"""What every factory does: add the object, set its properties, recompute, or leave no trace."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import FreeCAD as App

from mechsyn import DesignError

from ..objects.mechanism import Mechanism, require_built
from ..objects.properties import assign


def create(
    kind: type[Mechanism],
    name: str,
    doc: App.Document | None,
    properties: Mapping[str, Any],
    prepare: Callable[[App.DocumentObject], None] | None = None,
) -> App.DocumentObject:
    """A new, built mechanism, or a `DesignError` and the document as it was.

    ``strict=False`` among the `properties` keeps a mechanism that fails to build, for the user
    to put right. `prepare` runs on the new object before the properties are set, and any object
    that it adds goes away on failure too.
    """
    values = dict(properties)
    strict = values.pop("strict", True)
    doc = doc or _home_of(values) or App.ActiveDocument or App.newDocument()
    with _all_or_nothing(doc):
        obj = doc.addObject("App::FeaturePython", name)
        proxy = kind(obj)
        if prepare is not None:
            prepare(obj)
        for key, value in values.items():
            assign(obj, key, value)
        doc.recompute()
        if strict:
            if proxy.failure is not None:
                raise proxy.failure
            require_built(obj)
    return obj


def _home_of(values: Mapping[str, Any]) -> App.Document | None:
    """The document of the first object among the values."""
    for value in values.values():
        while isinstance(value, list | tuple) and value:
            value = value[0]
        if isinstance(value, App.DocumentObject):
            try:
                return value.Document
            except ReferenceError:
                raise DesignError("The sketch has been deleted. Select another.") from None
    return None


@contextmanager
def _all_or_nothing(doc: App.Document) -> Iterator[None]:
    before = {obj.Name for obj in doc.Objects}
    try:
        yield
    except BaseException:
        for name in [obj.Name for obj in doc.Objects if obj.Name not in before]:
            if doc.getObject(name) is not None:
                doc.removeObject(name)
        raise
