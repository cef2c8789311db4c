"""Files for the workshop. Every export but `gif` works with or without a window.

An export refuses a mechanism whose last recompute failed. It never leaves a half-written file,
and keeps the old one if it fails.
"""

from ._analysis import analysis, analysis_sheet
from ._assembly import assembly
from ._cam_points import cam_points
from ._drawing import dxf, svg
from ._gif import gif
from ._parts_list import parts_list, parts_sheet
from ._step import step
from ._stiffness import stiffness_figure, stiffness_map

__all__ = [
    "analysis",
    "analysis_sheet",
    "assembly",
    "cam_points",
    "dxf",
    "gif",
    "parts_list",
    "parts_sheet",
    "step",
    "stiffness_figure",
    "stiffness_map",
    "svg",
]
