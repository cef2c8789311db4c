"""The lines, circles and points of a sketch in which a linkage is drawn."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats
from mechsyn._checks import limit

from . import sketches
from .sources import Placed

MAX_ELEMENTS = 400

_AXES = {-1: (1.0, 0.0), -2: (0.0, 1.0)}


class DrawingError(DesignError):
    """A fault in a drawn linkage, with the numbers of the `lines` and the `points` to highlight."""

    def __init__(
        self, message: str, lines: Iterable[int] = (), points: Iterable[complex] = ()
    ) -> None:
        super().__init__(message)
        self.lines, self.points = tuple(lines), tuple(points)


@dataclass(frozen=True)
class Figure:
    """A sketch, in its own coordinates. Lines have the numbers of the Sketcher's Elements list.

    Attributes
    ----------
    lines, guides : mapping of int to ndarray, shape (2, 2)
        The ends of the ordinary lines, and of the construction lines.
    pivots, points : ndarray, shape (n, 2)
        The centers of the circles, and the lone points.
    held : list of (int, ndarray)
        Each line that a constraint holds a point on, and that point.
    on_axes : list of (ndarray, ndarray)
        The direction of each axis that a constraint holds a point on, and that point.
    ignored : list of int
        The ordinary elements that are none of these, such as arcs.
    """

    lines: Mapping[int, Floats]
    guides: Mapping[int, Floats]
    pivots: Floats
    points: Floats
    held: list[tuple[int, Floats]]
    on_axes: list[tuple[Floats, Floats]]
    ignored: list[int]
    plane: App.Placement = field(compare=False)


def read_figure(sources: list[Placed]) -> Figure:
    """The figure in the one sketch of `sources`."""
    if not sources:
        raise DesignError("The sketch is missing or has been deleted. Set Source to a sketch.")
    sketch = sources[0]
    if len(sources) > 1 or not sketch.is_a(sketches.SKETCH):
        raise DesignError("A drawn linkage needs one sketch. Select it, and nothing else.")
    original = sketch.original
    elements = original.Geometry
    limit(len(elements), MAX_ELEMENTS, "elements in the sketch")
    lines: dict[int, Floats] = {}
    guides: dict[int, Floats] = {}
    ignored = []
    for index, item in enumerate(elements):
        construction = original.getConstruction(index)
        if isinstance(item, Part.LineSegment):
            ends = np.array([tuple(item.StartPoint)[:2], tuple(item.EndPoint)[:2]])
            (guides if construction else lines)[index + 1] = ends
        elif not (construction or isinstance(item, Part.Circle | Part.Point)):
            ignored.append(index + 1)
    pivots, points = sketches.pivots(sketch), sketches.points(sketch)
    if not all(np.isfinite(z).all() for z in (*lines.values(), *guides.values(), pivots, points)):
        raise DesignError(f"An element of {sketch.label} is NaN or infinite: redraw it.")
    held, on_axes = [], []
    for line, (index, which) in _holds(original):
        point = np.array(tuple(original.getPoint(index, which))[:2])
        if line in _AXES:
            on_axes.append((np.array(_AXES[line]), point))
        else:
            held.append((line + 1, point))
    return Figure(lines, guides, pivots, points, held, on_axes, ignored, sketch.placement)


def _holds(sketch: App.DocumentObject) -> Iterable[tuple[int, tuple[int, int]]]:
    """The index of each line that holds a point, and that point as the Sketcher names it."""
    for rule in sketch.Constraints:
        if not rule.IsActive:
            continue
        if rule.Type == "PointOnObject":
            yield rule.Second, (rule.First, rule.FirstPos)
        elif rule.Type == "Symmetric" and rule.ThirdPos and rule.First == rule.Second:
            yield rule.First, (rule.Third, rule.ThirdPos)
