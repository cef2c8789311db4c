"""Files for the workshop. Every export works with or without a window.

An export refuses a mechanism whose last recompute failed. It never leaves a half-written file,
and keeps the old one if it fails.
"""

from ._assembly import assembly
from ._cam_points import cam_points
from ._drawing import dxf, svg
from ._parts_list import parts_list, parts_sheet
from ._step import step

__all__ = ["assembly", "cam_points", "dxf", "parts_list", "parts_sheet", "step", "svg"]
