"""Cams as solids, and the followers that run on them."""

from ._blanks import Bore
from ._cut import CamSolid, cam_solid

__all__ = ["Bore", "CamSolid", "cam_solid"]
