"""A path to travel along, as a polyline that keeps its corners."""

import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats

from . import sketches, tables
from .sources import Placed

SHEET = "Spreadsheet::Sheet"

_ERROR = 2e-5  # of the path's size


def route(source: Placed) -> Floats:
    """The points (n, 2) along a sketch, a wire or a Spreadsheet, in its own coordinates.

    A closed path ends on its first point. A sketch of points alone is the polyline through them.
    """
    if source.is_a(SHEET):
        return tables.read_points(source.original)
    edges = source.shape().Edges
    if not edges and source.is_a(sketches.SKETCH) and len(points := sketches.points(source)):
        return points
    chains = Part.sortEdges(edges) if edges else []
    if len(chains) != 1:
        raise DesignError(
            f"{source.label} must be one path, and has {len(chains)}. Draw a curve, or lines and "
            "arcs joined end to end."
        )
    wire = Part.Wire(chains[0])
    size = wire.BoundBox.DiagonalLength
    path = np.concatenate([_along(edge, _ERROR * size) for edge in chains[0]])
    if np.abs(path[:, 2]).max() > _ERROR * size:
        raise DesignError(f"{source.label} must lie in its own XY plane. Draw it in a sketch.")
    return path[:, :2]


def _along(edge: Part.Edge, error: float) -> Floats:
    return np.array(edge.discretize(Deflection=error))
