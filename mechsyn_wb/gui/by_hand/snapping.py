"""The vertices and holes of the user's own parts, for a pivot to snap to."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats

from ...inputs.sources import container_placement, containers
from ...objects import parts
from ..drag import REACH
from ..qt import tr
from ..viewport import Projection

_SQUARE = 1e-6  # radians by which a hole's axis may lean from the plane's normal


class Snaps:
    """What can be seen in a document, mechanisms aside, in the coordinates of `plane`."""

    def __init__(self, doc: App.Document, plane: App.Placement) -> None:
        found = [np.empty((0, 3))]
        for obj in filter(_offers_snaps, doc.Objects):
            shape = Part.getShape(obj)
            if not shape.isNull():
                to_plane = plane.inverse().multiply(container_placement(obj))
                points = [*_hole_centers(shape, to_plane), *_vertices(shape, to_plane)]
                found.append(np.reshape(points, (-1, 3)))
        self._points = np.concatenate(found)

    def near(self, point: Floats, projection: Projection) -> Floats | None:
        """The foot on the plane of what is seen nearest to `point`, if that is within reach."""
        gaps = np.hypot(*(projection.to_pixels(self._points) - projection.to_pixels(point)).T)
        within = np.flatnonzero(gaps <= REACH)
        return self._points[within[np.argmin(gaps[within])], :2] if len(within) else None


def selected_point(doc: App.Document, plane: App.Placement) -> Floats:
    """The foot on `plane` of the one vertex, round edge or bore that is selected."""
    picks = [
        (item.Object, name)
        for item in Gui.Selection.getSelectionEx(doc.Name, 0)
        for name in item.SubElementNames
    ]
    if len(picks) == 1:
        top, name = picks[0]
        shape = Part.getShape(top, name, needSubElement=True)
        to_plane = plane.inverse().multiply(container_placement(top))
        if not shape.isNull():
            is_vertex = shape.ShapeType == "Vertex"
            points = np.array((_vertices if is_vertex else _hole_centers)(shape, to_plane))
            if len(points) and np.ptp(points[:, :2], axis=0).max() < 1e-6:
                return points[0, :2]
    raise DesignError(
        tr("First select one vertex, or the edge or wall of one hole that is square to the sketch.")
    )


def _offers_snaps(obj: App.DocumentObject) -> bool:
    has_shape = obj.isDerivedFrom("Part::Feature") or obj.hasExtension("App::LinkBaseExtension")
    visible = all(item.Visibility for item in (obj, *containers(obj)))
    return has_shape and visible and parts.owner(obj) is None


def _vertices(shape: Part.Shape, to_plane: App.Placement) -> list[tuple[float, ...]]:
    """The corners. The seam of a full circle is none."""
    seams = {edge.Vertexes[0].hashCode() for edge in shape.Edges if len(edge.Vertexes) == 1}
    corners = (vertex for vertex in shape.Vertexes if vertex.hashCode() not in seams)
    return [tuple(to_plane.multVec(vertex.Point)) for vertex in corners]


def _hole_centers(shape: Part.Shape, to_plane: App.Placement) -> list[tuple[float, ...]]:
    centers = []
    for edge in shape.Edges:
        try:
            curve = edge.Curve
        except TypeError:  # a degenerate edge, such as the pole of a sphere
            continue
        if isinstance(curve, Part.Circle):
            axis = to_plane.Rotation.multVec(curve.Axis)
            if np.hypot(axis.x, axis.y) < _SQUARE:
                centers.append(tuple(to_plane.multVec(curve.Location)))
    return centers
