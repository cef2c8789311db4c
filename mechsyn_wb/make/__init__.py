"""Factories for every mechanism. They work with or without a window.

Each takes any property as a keyword, uses the document of its sketch, the active one or `doc`,
recomputes, and returns the mechanism. On bad input it raises `mechsyn.DesignError`, and the
document stays as it was; ``strict=False`` keeps the failed mechanism instead.
"""

from ._cams import barrel_cam, disc_cam, globoid_cam, indexing_cam, path_cams
from ._drawn import drawn_linkage
from ._five_bar import five_bar, size_five_bar
from ._function import function_linkage
from ._linkages import chain_linkage, guided_linkage, path_linkage
from ._sheets import spreadsheet
from ._spatial import spatial_linkage

__all__ = [
    "barrel_cam",
    "chain_linkage",
    "disc_cam",
    "drawn_linkage",
    "five_bar",
    "function_linkage",
    "globoid_cam",
    "guided_linkage",
    "indexing_cam",
    "path_cams",
    "path_linkage",
    "size_five_bar",
    "spatial_linkage",
    "spreadsheet",
]
