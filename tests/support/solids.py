"""Any linkage as a mechanism in a document, and FreeCAD's own measure of overlap."""

from itertools import combinations

import Part

from mechsyn.planar import lay_out
from mechsyn_wb.make._create import create
from mechsyn_wb.objects.mechanism import INPUT_ANGLE, Mechanism
from mechsyn_wb.objects.model import Model, planar_matrices
from mechsyn_wb.placements import to_placement
from mechsyn_wb.solids.linkage import linkage_joints, linkage_solids


class _LaidOut(Model):
    def __init__(self, layout):
        self.layout, self.travel, self.cyclic = layout, layout.travel, layout.turns_fully

    def solids(self):
        return linkage_solids(self.layout)

    def joints(self):
        return linkage_joints(self.layout)

    def displacements(self, inputs):
        return {b: planar_matrices(m) for b, m in self.layout.displacements(inputs).items()}


def mechanism_of(linkage, doc, **properties):
    """A mechanism that is this very linkage."""

    class Given(Mechanism):
        PROPERTIES = (*Mechanism.PROPERTIES, INPUT_ANGLE)
        KIND = "drawn_linkage"

        def solve(self, obj, task):
            return _LaidOut(lay_out(linkage))

    return create(Given, "Linkage", doc, properties)


def placed_solids(layout, solids, angle):
    """Each solid's shape by name, where it is at one angle of the driver."""
    moves = layout.displacements([angle])
    shapes = {solid.name: solid.shape.copy(False) for solid in solids}
    for solid in solids:
        move = to_placement(planar_matrices(moves[solid.body][0]))
        shapes[solid.name].Placement = move.multiply(solid.frame)
    return shapes


def shared_volumes(shapes, wanted=lambda first, second: True):
    """For the `wanted` pairs of names whose shapes overlap, the share of the smaller one."""
    boxes = {name: shape.BoundBox for name, shape in shapes.items()}
    found = {}
    for first, second in combinations(shapes, 2):
        if boxes[first].intersect(boxes[second]) and wanted(first, second):
            common = Part.Shape.common(shapes[first], shapes[second]).Volume
            share = common and common / min(shapes[first].Volume, shapes[second].Volume)
            if share > 1e-9:
                found[first, second] = share
    return found
