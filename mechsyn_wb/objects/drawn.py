"""A linkage that the user has drawn in a sketch."""

from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import planar

from ..inputs import sources
from ..inputs.figure import Figure, read_figure
from ..inputs.recognition import Recognition, recognize
from .linkage import LinkageModel, PlanarLinkage
from .properties import Property, demand, result


class DrawnLinkage(PlanarLinkage):
    """The proxy of ``make.drawn_linkage``."""

    KIND = "drawn_linkage"
    PROPERTIES = (
        *PlanarLinkage.PROPERTIES,
        demand("Source", "Objects", "Task", "The sketch of the linkage"),
        Property(
            "Driver",
            "Integer",
            "Task",
            "The number of a line of the link that the motor turns. 0 takes one that turns fully, "
            "or else the one that turns farthest",
            effect="design",
        ),
        result(
            "DriverLine",
            "FloatList",
            "The driver's number and ends, which find it again when lines are renumbered",
            hidden=True,
        ),
    )

    _recognized: tuple[str, Recognition] | None = None

    def read(self, obj: App.DocumentObject) -> Figure:
        return read_figure(sources.placed(obj, "Source"))

    def plane(self, task: Figure) -> App.Placement:
        return task.plane

    def recognition(self, obj: App.DocumentObject, task: Figure) -> Recognition:
        """What the sketch shows, whether or not it makes a linkage."""
        key = self.key(obj, task, "design")
        if self._recognized is None or self._recognized[0] != key:
            self._recognized = key, recognize(task, _driver(obj, task))
        return self._recognized[1]

    def solve(self, obj: App.DocumentObject, task: Figure) -> "DrawnModel":
        found = self.recognition(obj, task)
        if found.fault is not None:
            raise found.fault
        assert found.linkage is not None
        layout = planar.lay_out(found.linkage, sizes=self.sizes(obj))
        return DrawnModel(layout, found, _driver(obj, task))


class DrawnModel(LinkageModel):
    """A drawn linkage, with the number of the line that the user chose to drive, or 0."""

    def __init__(self, layout: planar.Layout, recognition: Recognition, driver: int) -> None:
        super().__init__(layout, _worth_tracing(layout.linkage))
        self.recognition, self.driver = recognition, driver

    def outputs(self) -> Mapping[str, Any]:
        ends = self.recognition.reading.figure.lines.get(self.driver, np.empty(0))
        return {"Driver": self.driver, "DriverLine": np.append(self.driver, ends)}

    def notes(self) -> Sequence[str]:
        notes = [*self.recognition.notes, *super().notes()]
        if self.linkage.change_points and not self.linkage.redundant:
            notes.append("The links line up in the travel, and need inertia or a guide there.")
        return notes


def _driver(obj: App.DocumentObject, figure: Figure) -> int:
    """The driver's line number, which changes when the user deletes an earlier element."""
    if len(obj.DriverLine) == 5 and obj.DriverLine[0] == obj.Driver:
        ends = obj.DriverLine[1:]
        same = [n for n, line in figure.lines.items() if np.allclose(line.ravel(), ends, 0, 1e-6)]
        if same and obj.Driver not in same:
            return same[0]
    return obj.Driver


def _worth_tracing(linkage: planar.Linkage) -> list[str]:
    """The tracing points or, with none, the joints that do not just run round a pivot."""
    ground = set(linkage.links["ground"])
    sliding = {slider.joint for slider in linkage.sliders.values()}
    members = {
        joint: [held for held in linkage.links.values() if joint in held]
        for joint in linkage.joints
        if joint not in ground
    }
    tracing = [
        joint for joint, links in members.items() if len(links) == 1 and joint not in sliding
    ]
    return tracing or [j for j, links in members.items() if all(map(ground.isdisjoint, links))]
