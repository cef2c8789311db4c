"""Planar synthesis: from poses, points, curves and functions to ranked linkages."""

from ._chain_driven import chain_driven
from ._design import Design, Designs
from ._dyads import center_points, circle_points, crank_region
from ._fitting import fit_function, fit_path
from ._guide import guide
from ._roots import burmester_roots, path_roots, triad_roots
from ._through_points import through_points
from ._zones import Zones

__all__ = [
    "Design",
    "Designs",
    "Zones",
    "burmester_roots",
    "center_points",
    "chain_driven",
    "circle_points",
    "crank_region",
    "fit_function",
    "fit_path",
    "guide",
    "path_roots",
    "through_points",
    "triad_roots",
]
