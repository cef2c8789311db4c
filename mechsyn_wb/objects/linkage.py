"""What all planar linkages share, drawn or designed: part sizes, stacking and motion."""

from collections.abc import Mapping, Sequence
from itertools import chain, repeat
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, planar
from mechsyn._arrays import Floats
from mechsyn._checks import not_negative

from ..inputs import sources
from ..solids.attached import Attachment, attached_solid
from ..solids.linkage import linkage_joints, linkage_solids
from ..solids.solid import Joint, Solid
from . import duty, masses
from .fingerprint import fingerprint
from .mechanism import INPUT_ANGLE, Mechanism, require_built
from .model import Model, in_space, planar_matrices
from .properties import Property, unless_zero

_SIZES = {
    "Thickness": "The thickness of every link",
    "Width": "The width of a link's bar",
    "PinDiameter": "The diameter of the pins and shafts",
    "Clearance": "How much wider a bore is than its pin, and the least gap between passing parts",
}
_TRACE_STEPS = 360


class PlanarLinkage(Mechanism):
    """A mechanism whose model is a `LinkageModel`."""

    PROPERTIES = (
        *Mechanism.PROPERTIES,
        INPUT_ANGLE,
        *(Property(name, "Length", "Sizes", doc, automatic=True) for name, doc in _SIZES.items()),
        Property(
            "LengthTolerance",
            "Length",
            "Tolerances",
            "How far each hole may be from where it is drawn, either way",
            0.1,
            effect="none",
        ),
        *duty.PROPERTIES,
    )

    def sizes(self, obj: App.DocumentObject) -> planar.Sizes:
        """The part sizes that the user has set."""
        return planar.Sizes(*(unless_zero(getattr(obj, name)) for name in _SIZES))

    def tolerances(self, obj: App.DocumentObject) -> tuple[float, float]:
        """The tolerance on lengths, and the clearance that the pins have in their bores."""
        model = self.model(obj)
        assert isinstance(model, LinkageModel)
        tolerance = not_negative(obj.LengthTolerance.Value, "LengthTolerance")
        return tolerance, model.automatic()["Clearance"]

    def key(self, obj: App.DocumentObject, task: Any, *effects: str) -> str:
        key = super().key(obj, task, *effects)
        attachments = self._attachments(obj, task) if "parts" in effects else []
        return fingerprint([key, attachments]) if attachments else key

    def solids(self, obj: App.DocumentObject, task: Any, model: Model) -> Sequence[Solid]:
        assert isinstance(model, LinkageModel)
        solids = model.solids()
        attached = self._attachments(obj, task)
        return [*solids, *(attached_solid(item, solids, model.bodies) for item in attached)]

    def _attachments(self, obj: App.DocumentObject, task: Any) -> list[Attachment]:
        """The `Attached` bodies, but for those that FreeCAD moves with a part already."""
        items = sources.placed(obj, "Attached")
        if not items:
            return []
        plane = self.plane(task) or sources.container_placement(obj).multiply(obj.Placement)
        moved = {*obj.Parts, *(item for part in obj.Parts for item in masses.followers(part))}
        attachments = {}
        for item, body in zip(items, chain(obj.AttachedTo, repeat(""))):
            if item.object not in moved:
                name, shape = masses.attached_name(item), item.shape()
                masses.solids_of(shape, item.object.Label)
                frame = plane.inverse().multiply(item.placement)
                attachments[name] = Attachment(name, shape, frame, body)
        return list(attachments.values())


class LinkageModel(Model):
    """A linkage that has been laid out.

    Attributes
    ----------
    layout : planar.Layout
    linkage : planar.Linkage
    traced : sequence of str
        The joints whose paths an animation draws.
    """

    def __init__(self, layout: planar.Layout, traced: Sequence[str] = ()) -> None:
        self.layout, self.linkage, self.traced = layout, layout.linkage, traced
        self.travel, self.cyclic = layout.travel, layout.turns_fully

    @property
    def bodies(self) -> list[str]:
        """The links and the sliders' blocks that move."""
        return [name for name in (*self.linkage.links, *self.linkage.sliders) if name != "ground"]

    def solids(self) -> Sequence[Solid]:
        return linkage_solids(self.layout)

    def displacements(self, inputs: Floats) -> Mapping[str, Floats]:
        moves = self.layout.displacements(inputs)
        return dict(zip(moves, planar_matrices(list(moves.values()))))

    def joints(self) -> Sequence[Joint]:
        return linkage_joints(self.layout)

    def notes(self) -> Sequence[str]:
        return self.layout.notes

    def automatic(self) -> Mapping[str, Any]:
        sizes = self.layout.sizes
        return dict(
            zip(_SIZES, (sizes.thickness, sizes.width, sizes.pin_diameter, sizes.clearance))
        )

    def tolerance_band(self, length_tolerance: float, pin_clearance: float) -> planar.ToleranceBand:
        """The band about the first traced path or, with none, about the output link's angle."""
        output: dict[str, Any] = (
            {"joint": self.traced[0]} if self.traced else {"link": self._output}
        )
        angles = np.linspace(*self.travel, _TRACE_STEPS + 1)
        return planar.tolerance_band(
            self.linkage, length_tolerance, pin_clearance, angles=angles, **output
        )

    @property
    def _output(self) -> str:
        """The link on a fixed pivot that is not the driver, or else the last link."""
        links, driver = self.linkage.links, self.linkage.driver
        moving = [name for name in links if name not in ("ground", driver)] or [driver]
        return next((n for n in moving if set(links[n]) & set(links["ground"])), moving[-1])

    def traces(self) -> Sequence[Floats]:
        turns = max(abs(self.travel[1] - self.travel[0]) / (2 * np.pi), 1.0)
        motion = self.linkage.simulate(np.linspace(*self.travel, int(_TRACE_STEPS * turns)))
        return [in_space(motion.position(joint)) for joint in self.traced]


def require_planar(obj: Any) -> LinkageModel:
    """The model of an up-to-date planar linkage. Any other object is refused."""
    require_built(obj)
    model = obj.Proxy.model(obj)
    if not isinstance(model, LinkageModel):
        raise DesignError(f'"{obj.Label}" is not a planar linkage: select one that is.')
    return model
