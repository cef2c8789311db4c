"""Edges that OpenCASCADE can measure.

It traces an intersection from a point within it, at one pace each way, and joins the two halves
into one curve. Areas and volumes come from a single Gauss rule along each edge, which that change
of pace throws off by as much as 0.05%, and differently after a trip through STEP.
"""

import numpy as np
import Part

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(31)
_MEASURABLE = 1e-4
"""The share of its length by which the rule may miss an edge."""


def measurable(solid: Part.Shape) -> Part.Shape:
    """The same solid, with a vertex wherever an edge changes its pace."""
    marks = [mark for edge in solid.Edges if (mark := _change_of_pace(edge)) is not None]
    if not marks:
        return solid
    try:
        split = solid.generalFuse(marks)[0].Solids
    except Part.OCCError:
        return solid
    return split[0] if len(split) == 1 and split[0].isValid() else solid


def _change_of_pace(edge: Part.Edge) -> Part.Vertex | None:
    if edge.Degenerated or not isinstance(curve := edge.Curve, Part.BSplineCurve):
        return None
    low, high = edge.ParameterRange
    knots = [knot for knot in curve.getKnots() if low < knot < high]

    def length(start: float, stop: float) -> float:
        at = (start + stop + (stop - start) * _NODES) / 2
        return (stop - start) / 2 * _WEIGHTS @ [curve.getD1(t)[1].Length for t in at.tolist()]

    whole = edge.Length
    if not knots or abs(length(low, high) - whole) < _MEASURABLE * whole:
        return None
    best = min(knots, key=lambda knot: abs(length(low, knot) + length(knot, high) - whole))
    return Part.Vertex(curve.value(best))
