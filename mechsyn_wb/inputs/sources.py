"""Links to the user's objects, and where those objects are in the world.

A link holds the outermost container and the path down from it, such as ``(Part, "Body.Sketch.")``.
The mechanism then follows a move of any Part, Body or Link on that path.
"""

from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import Part

from mechsyn import DesignError

Link = tuple[App.DocumentObject, str]


@dataclass(frozen=True)
class Placed:
    """One of the user's objects, with its placement in the world."""

    object: App.DocumentObject
    placement: App.Placement

    @property
    def label(self) -> str:
        """The name that the user sees, in quotes."""
        return f'"{self.object.Label}"'

    @property
    def original(self) -> App.DocumentObject:
        """The object itself, or the one that it is a Link to."""
        return self.object.getLinkedObject(True)

    def is_a(self, type_id: str) -> bool:
        """Whether the original is of this FreeCAD type."""
        return self.original.isDerivedFrom(type_id)

    def shape(self) -> Part.Shape:
        """The object's shape in its own coordinates."""
        return Part.getShape(self.object, transform=False)


def links_to(items: Any, doc: App.Document) -> list[Link]:
    """Links to an object, a (container, path) pair, or a sequence of either, all in `doc`."""
    if items is None:
        return []
    if not isinstance(items, list | tuple) or _is_link(items):
        items = [items]
    return [_link_to(item, doc) for item in items]


def placed(obj: App.DocumentObject, name: str) -> list[Placed]:
    """What the "Objects" property `name` of a mechanism links, in order."""
    result = []
    for top, path in _links_in(obj, name):
        target = top.getSubObject(path, retType=1) if path else top
        if target is None:
            raise DesignError(
                f'"{_leaf_name(top, path)}" has been deleted. Undo that, or set {name} again.'
            )
        inner = top.getSubObject(path, retType=3) or App.Placement()
        result.append(Placed(target, container_placement(top).multiply(inner)))
    return result


def labels(obj: App.DocumentObject, name: str) -> list[str]:
    """The labels of what the property `name` links, leaving out what has been deleted."""
    targets = (top.getSubObject(path, retType=1) for top, path in _links_in(obj, name))
    return [target.Label for target in targets if target is not None]


def containers(obj: App.DocumentObject) -> list[App.DocumentObject]:
    """The Parts and Bodies that hold `obj`, outermost first."""
    for parent in obj.InList:
        if parent.hasExtension("App::GeoFeatureGroupExtension") and obj in parent.Group:
            return [*containers(parent), parent]
    return []


def container_placement(obj: App.DocumentObject) -> App.Placement:
    """The world placement of the coordinates that the placement of `obj` is given in."""
    result = App.Placement()
    for container in containers(obj):
        result = result.multiply(container.Placement)
    return result


def relink(obj: App.DocumentObject, name: str) -> None:
    """Mend the property `name` after the user has moved its objects, or `obj`, in the tree."""
    links = _links_in(obj, name)
    mended = [_shortened(_from_root(top, path), obj) for top, path in links]
    if mended != links:
        setattr(obj, name, mended)


def _is_link(item: Any) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and isinstance(item[1], str)


def _link_to(item: Any, doc: App.Document) -> Link:
    top, path = item if _is_link(item) else (item, "")
    if not isinstance(top, App.DocumentObject):
        raise DesignError(f"{top!r} is not an object of a document: select a sketch.")
    try:
        home = top.Document if top.Name else None
    except ReferenceError:
        home = None
    if home is None:
        raise DesignError("The sketch has been deleted. Undo that, or select another.")
    if home is not doc:
        raise DesignError(f'"{top.Label}" is in another document. Copy it here, or make a Link.')
    return _from_root(top, path[: path.rfind(".") + 1])


def _links_in(obj: App.DocumentObject, name: str) -> list[Link]:
    return [(top, path) for top, paths in getattr(obj, name) for path in paths or ("",)]


def _leaf_name(top: App.DocumentObject, path: str) -> str:
    return path.rstrip(".").rpartition(".")[2] or top.Name


def _from_root(top: App.DocumentObject, path: str) -> Link:
    """The same link, starting at the document's root."""
    if path and top.getSubObject(path, retType=1) is None:
        moved = top.Document.getObject(_leaf_name(top, path))
        return (top, path) if moved is None else _from_root(moved, "")
    root, *inner = [*containers(top), top]
    return root, "".join(f"{item.Name}." for item in inner) + path


def _shortened(link: Link, obj: App.DocumentObject) -> Link:
    """The link without the containers that also hold `obj`, which would make a cycle."""
    top, path = link
    for container in containers(obj):
        first, _, rest = path.partition(".")
        if top is container and top.Document.getObject(first) is not None:
            top, path = top.Document.getObject(first), rest
    return top, path
