"""What all planar linkages share, drawn or designed: part sizes, stacking and motion."""

from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import planar
from mechsyn._arrays import Floats

from ..solids.linkage import linkage_joints, linkage_solids
from ..solids.solid import Joint, Solid
from .mechanism import INPUT_ANGLE, Mechanism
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
    )

    def sizes(self, obj: App.DocumentObject) -> planar.Sizes:
        """The part sizes that the user has set."""
        return planar.Sizes(*(unless_zero(getattr(obj, name)) for name in _SIZES))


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

    def traces(self) -> Sequence[Floats]:
        turns = max(abs(self.travel[1] - self.travel[0]) / (2 * np.pi), 1.0)
        motion = self.linkage.simulate(np.linspace(*self.travel, int(_TRACE_STEPS * turns)))
        return [in_space(motion.position(joint)) for joint in self.traced]
