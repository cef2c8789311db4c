"""The base of every parametric mechanism. A subclass declares properties and supplies a `Model`.

A recompute reads the user's objects, solves, builds and moves, and skips whatever the change
left alone. Nothing is written until the solids exist, so a failure keeps the last good ones.
The module and class names of subclasses are saved in users' files, and are permanent.
"""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import FreeCAD as App
import numpy as np
import Part

from mechsyn import Canceled, DesignError
from mechsyn._checks import number

from .. import requirements
from ..inputs import sources
from ..placements import same
from ..solids.solid import Solid
from . import migrations, observer, parts
from .fingerprint import fingerprint
from .model import Model, Moves
from .properties import Property, declare, result

INPUT_ANGLE = Property(
    "InputAngle", "Turns", "Motion", "The driver's rotation from its drawn position", effect="none"
)
PROGRESS = Property(
    "Progress", "Float", "Motion", "How far the motion has gone, from 0 to 1", effect="none"
)


class Mechanism:
    """The proxy of an ``App::FeaturePython`` that owns a mechanism's parts.

    Add `INPUT_ANGLE` or `PROGRESS` to `PROPERTIES`, and write `solve`. A mechanism that links the
    user's objects also writes `read`, and `plane` if it lands on them.
    """

    PROPERTIES: ClassVar[tuple[Property, ...]] = (
        Property("Placement", "Placement", "Base", "Where the mechanism stands", effect="none"),
        result("Parts", "LinkList", "Every solid of the mechanism"),
        result("Notes", "StringList", "Warnings about the design"),
        result(
            "Format", "Integer", "The version of the saved format", migrations.FORMAT, hidden=True
        ),
        result("PartNames", "StringList", "The names of the parts that were built", hidden=True),
        result(
            "BuiltFrom", "String", "A key of the inputs that the parts were built from", hidden=True
        ),
    )

    KIND: ClassVar[str] = ""
    """The name of the factory in `make`, and of the icon."""

    FLAT: ClassVar[bool] = True
    """Whether it is best seen square on to its XY plane."""

    failure: DesignError | None = None
    """Why the last recompute failed, if it did."""

    _solved: tuple[str, Model] | None = None
    _moved: tuple[Model, float, Moves] | None = None

    def __init__(self, obj: App.DocumentObject) -> None:
        declare(obj, self.PROPERTIES)
        obj.Proxy = self
        _dress(obj)

    def read(self, obj: App.DocumentObject) -> Any:
        """The task: what the linked objects hold, as arrays, shapes and dataclasses of them."""
        return None

    def plane(self, task: Any) -> App.Placement | None:
        """The world placement that the task gives the mechanism, or None if the user sets it."""
        return None

    def solve(self, obj: App.DocumentObject, task: Any) -> Model:
        """The model for these properties and this task. It changes nothing in the document."""
        raise NotImplementedError

    def solids(self, obj: App.DocumentObject, task: Any, model: Model) -> Sequence[Solid]:
        """Build every part: the model's, and any that the document adds to them."""
        return model.solids()

    def model(self, obj: App.DocumentObject) -> Model:
        """The model for the present inputs, solved only when they have changed."""
        task = self.read(obj)
        return self._model(obj, task, self.key(obj, task, "design", "parts"))

    def key(self, obj: App.DocumentObject, task: Any, *effects: str) -> str:
        """A fingerprint of `task` and the properties that have one of these `effects`."""
        used = (p for p in self.PROPERTIES if p.effect in effects and p.kind != "Objects")
        return fingerprint([task, {p.name: getattr(obj, p.name) for p in used}])

    def execute(self, obj: App.DocumentObject) -> None:
        try:
            self.failure = None
            with requirements.explained():
                self._update(obj)
        except DesignError as error:
            # With no traceback, the report view shows the message alone.
            self.failure = error.with_traceback(None)
            raise

    def mustExecute(self, obj: App.DocumentObject) -> bool:
        return not parts.complete(obj)

    def _update(self, obj: App.DocumentObject) -> None:
        migrations.require_known_format(obj)
        value = input_of(obj)
        task = self.read(obj)
        key = self.key(obj, task, "design", "parts")
        model = self._model(obj, task, key)
        kept = set(obj.Parts)
        if key != obj.BuiltFrom or not parts.complete(obj):
            self._build(obj, task, model)
            # An output may be an input too, as the design in use is.
            obj.BuiltFrom = self.key(obj, task, "design", "parts")
            self._solved = obj.BuiltFrom, model
        self._land(obj, self.plane(task))
        parts.place(obj, self._displacements(obj, model, value))
        for part in set(obj.Parts) - kept:
            part.purgeTouched()

    def _displacements(self, obj: App.DocumentObject, model: Model, value: float) -> Moves:
        """Moving the parts touches them, so FreeCAD asks again within the same recompute."""
        if self._moved is None or self._moved[:2] != (model, value):
            moves = model.moves_at(value)
            if moves is None:
                App.Console.PrintWarning(
                    f'"{obj.Label}" cannot go that far: it stops at its end.\n'
                )
                moves = model.displacements(np.clip([value], min(model.travel), max(model.travel)))
            self._moved = model, value, moves
        return self._moved[2]

    def _model(self, obj: App.DocumentObject, task: Any, key: str) -> Model:
        if self._solved is None or self._solved[0] != key:
            try:
                self._solved = key, self.solve(obj, task)
            except Canceled:
                raise SearchCanceled(
                    "The search was canceled. Recompute to run it again."
                ) from None
        return self._solved[1]

    def _build(self, obj: App.DocumentObject, task: Any, model: Model) -> None:
        try:
            solids = self.solids(obj, task, model)
        except Part.OCCError as error:
            raise DesignError(
                f"FreeCAD could not build the solids ({error}). Change a part size a little."
            ) from error
        outputs = {**model.outputs(), "Notes": list(model.notes())}
        built = parts.write(obj, solids)
        kinds = {item.name: item.kind for item in self.PROPERTIES}
        for name, value in outputs.items():
            if kinds[name] == "Link":
                value = built[value]
            elif kinds[name] == "LinkList":
                value = [built[item] for item in value]
            setattr(obj, name, value.tolist() if hasattr(value, "tolist") else value)

    def _land(self, obj: App.DocumentObject, plane: App.Placement | None) -> None:
        obj.setEditorMode("Placement", 0 if plane is None else 1)
        if plane is not None:
            local = sources.container_placement(obj).inverse().multiply(plane)
            if not same(obj.Placement, local):
                obj.Placement = local

    def onDocumentRestored(self, obj: App.DocumentObject) -> None:
        was_touched = "Touched" in obj.State
        declare(obj, self.PROPERTIES)
        migrations.migrate(obj)
        _dress(obj)
        if not was_touched:
            obj.purgeTouched()

    def dumps(self) -> None:
        """All state is in properties, so the proxy saves nothing."""

    def loads(self, state: None) -> None:
        """There is nothing to restore."""

    __getstate__ = dumps
    __setstate__ = loads


class SearchCanceled(DesignError):
    """The user stopped the search that a recompute needed."""


def is_mechanism(obj: Any) -> bool:
    """Whether `obj` is one of the workbench's mechanisms."""
    return isinstance(getattr(obj, "Proxy", None), Mechanism)


def input_of(obj: App.DocumentObject) -> float:
    """The input that the document holds, as the model takes it."""
    if hasattr(obj, "InputAngle"):
        return math.radians(number(obj.InputAngle.Value, "InputAngle"))
    return number(obj.Progress, "Progress")


def require_built(obj: Any) -> None:
    """Bring a mechanism up to date, and refuse it if its parts do not match its inputs."""
    if not is_mechanism(obj):
        raise DesignError(f"{getattr(obj, 'Label', obj)!r} is not a mechanism: select one.")
    if not (obj.isValid() and parts.complete(obj)):
        obj.touch()
    if any("Touched" in item.State for item in (obj, *obj.OutListRecursive)):
        obj.Document.recompute()
    for item in (obj, *obj.OutListRecursive):
        if not item.isValid():
            raise DesignError(
                f'"{item.Label}" failed to recompute, so the parts are out of date: '
                f"{obj.Proxy.failure or item.getStatusString()}"
            )


def _dress(obj: App.DocumentObject) -> None:
    """Give a new mechanism, or one saved without a window, its view provider and its colors."""
    observer.install()
    if obj.ViewObject is not None and not hasattr(obj.ViewObject.Proxy, "claimChildren"):
        from ..gui.view_provider import ViewProvider

        ViewProvider(obj.ViewObject)
        for part in parts.owned(obj):
            parts.paint(part)
