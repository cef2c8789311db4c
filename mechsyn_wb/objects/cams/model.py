"""Any cam mechanism as solids that move."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import FreeCAD as App

from mechsyn import cams
from mechsyn._arrays import Floats

from ...solids.cams._blanks import pivot
from ...solids.cams._cut import Job
from ...solids.cams._followers import Rig
from ...solids.cams._shapes import vector
from ...solids.cams._stand import stand
from ...solids.solid import Joint, Solid
from ..model import Model


@dataclass
class CamModel(Model):
    """Cams on one shaft, and their followers. Bad designs are found when the solids are asked for.

    Attributes
    ----------
    jobs : mapping of str to Job
        How each cam is cut, by the name of its part.
    rig : callable
        The followers, given the station up to which the first groove needs room.
    programs : mapping of str to callable
        The motion of each follower's joint, for plots: ``program(angles, derivative)``.
    sizes : mapping of str to float
        The values in use for properties that may be left automatic.
    """

    jobs: Mapping[str, Job]
    rig: Callable[[float], Rig]
    programs: Mapping[str, Callable[[Floats, int], Floats]]
    pressure_limit: float
    sizes: Mapping[str, float]
    route: cams.Route | None = None
    _built: dict[str, Any] = field(default_factory=dict)

    @property
    def tree(self) -> cams.Tree:
        return self._first.grooves[0].tree

    @property
    def frame(self) -> App.Placement:
        """The own frame of every cam part, whose Z axis is the shaft's."""
        return App.Placement(vector(pivot(self.tree, "shaft")), App.Rotation())

    def solids(self) -> Sequence[Solid]:
        reviews = self._reviews
        cutters = {name: job.cutters() for name, job in self.jobs.items()}
        every = [cutter for found in cutters.values() for cutter in found]
        rig = self.rig(min(cutter.lid for cutter in every))
        parts = []
        for name, job in self.jobs.items():
            shape = job.cut(cutters[name])
            shape.translate(-self.frame.Base)
            parts.append(Solid(name, shape, "shaft", "cam", self.frame))
        sharpest = min(review.curvature_radius for review in reviews)
        self._built = {
            "Cams": list(self.jobs),
            "Followers": [part.name for part in rig.parts if part.role == "follower"],
            "Output": next(part.name for part in rig.parts if part.role == "output"),
            "FlankDeviation": max(cutter.deviation for cutter in every),
            "MaxPressureAngle": math.degrees(max(review.pressure_angle for review in reviews)),
            "MinCurvatureRadius": sharpest if math.isfinite(sharpest) else 0.0,
        }
        blanks = [job.blank for job in self.jobs.values()]
        return [*parts, *rig.parts, *stand(self.tree, rig, blanks, self._first.bore)]

    def displacements(self, inputs: Floats) -> Mapping[str, Floats]:
        motion = self.tree.solve(inputs)
        return {body: motion.displacement(body) for body in self.tree.joints}

    def joints(self) -> Sequence[Joint]:
        return [_joint(body, joint) for body, joint in self.tree.joints.items()]

    def outputs(self) -> Mapping[str, Any]:
        return self._built

    def notes(self) -> Sequence[str]:
        return list(dict.fromkeys(note for review in self._reviews for note in review.warnings))

    def automatic(self) -> Mapping[str, float]:
        bore = self._first.bore
        if bore is None:
            return self.sizes
        key = {"KeywayWidth": bore.key_width, "KeywayDepth": bore.key_depth}
        return {**self.sizes, "BoreDiameter": bore.diameter, **key}

    def traces(self) -> Sequence[Floats]:
        return () if self.route is None else (self.route.points,)

    @property
    def _first(self) -> Job:
        return next(iter(self.jobs.values()))

    @cached_property
    def _reviews(self) -> list[cams.Review]:
        return [
            cams.review(cam, grooved=job.grooved, pressure_limit=self.pressure_limit)
            for job in self.jobs.values()
            for cam in job.grooves
        ]


def _joint(body: str, joint: cams.Revolute | cams.Prismatic) -> Joint:
    turning = isinstance(joint, cams.Revolute)
    along = App.Rotation(App.Vector(0, 0, 1), vector(joint.axis))
    frame = App.Placement(vector(getattr(joint, "origin", (0, 0, 0))), along)
    return Joint(
        body.capitalize(), "revolute" if turning else "slider", (joint.parent, body), frame
    )
