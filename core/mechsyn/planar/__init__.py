"""Planar linkages: one model, with its kinematics, its forces and the stacking of its parts."""

from ._dynamics import Forces, Share, inverse_dynamics
from ._layout import Layout, Rider, Sizes, lay_out
from ._linkage import Linkage
from ._loads import Load, Mass, Spring
from ._motion import Motion
from ._skeleton import Coupling, MobilityError, Slider
from ._tolerance import ToleranceBand, tolerance_band

__all__ = [
    "Coupling",
    "Forces",
    "Layout",
    "Linkage",
    "Load",
    "Mass",
    "MobilityError",
    "Motion",
    "Rider",
    "Share",
    "Sizes",
    "Slider",
    "Spring",
    "ToleranceBand",
    "inverse_dynamics",
    "lay_out",
    "tolerance_band",
]
