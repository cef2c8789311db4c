"""Planar linkages: one model, with its kinematics, its forces and the stacking of its parts."""

from ._layout import Layout, Rider, Sizes, lay_out
from ._linkage import Linkage
from ._motion import Motion
from ._skeleton import Coupling, MobilityError, Slider

__all__ = [
    "Coupling",
    "Layout",
    "Linkage",
    "MobilityError",
    "Motion",
    "Rider",
    "Sizes",
    "Slider",
    "lay_out",
]
