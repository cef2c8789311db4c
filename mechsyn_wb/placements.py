"""FreeCAD's placements to and from numpy's 4 x 4 matrices."""

import math
from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn._arrays import Floats

_close = partial(math.isclose, rel_tol=1e-14, abs_tol=1e-13)


def to_matrix(placement: App.Placement) -> Floats:
    """A placement as a matrix of shape (4, 4)."""
    return np.array(placement.toMatrix().A).reshape(4, 4)


def to_placement(matrix: Floats) -> App.Placement:
    """A rigid motion of shape (4, 4) as a placement."""
    return App.Placement(App.Matrix(*matrix.ravel().tolist()))


def same(first: App.Placement, second: App.Placement) -> bool:
    """Whether two placements differ by rounding at most."""
    ours, theirs = first.toMatrix().A, second.toMatrix().A
    return ours == theirs or all(map(_close, ours, theirs))
