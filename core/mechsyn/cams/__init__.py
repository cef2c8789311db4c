"""Cams from their envelope, by Shim and Kim's general method.

A `Tree` of bodies moves as its `Program`s and follower `End`s prescribe. A `Cam` is the envelope of
a `Follower` as one of those bodies sees it. `globoid`, `indexer`, `barrel`, `disc` and `path_cams`
only describe trees. `review` finds a cam's faults, and `cutters` gives its flanks as B-splines.

S. S. Shim and C. B. Kim, "A Numerical Method for Cam Synthesis".
"""

from ._cam import Cam, Contact, Follower
from ._cutter import Cutter, cutters
from ._ends import End
from ._indexer import Indexer, indexer, indexer_roller
from ._joints import Prismatic, Revolute
from ._kinds import barrel, disc, globoid, path_cams
from ._laws import LAWS, Law, law
from ._patches import Patch
from ._program import Program, Segment
from ._review import Review, review, smallest
from ._route import Route
from ._surfaces import FlatFace, Roller
from ._tree import Tree, TreeMotion

__all__ = [
    "LAWS",
    "Cam",
    "Contact",
    "Cutter",
    "End",
    "FlatFace",
    "Follower",
    "Indexer",
    "Law",
    "Patch",
    "Prismatic",
    "Program",
    "Review",
    "Revolute",
    "Roller",
    "Route",
    "Segment",
    "Tree",
    "TreeMotion",
    "barrel",
    "cutters",
    "disc",
    "globoid",
    "indexer",
    "indexer_roller",
    "law",
    "path_cams",
    "review",
    "smallest",
]
