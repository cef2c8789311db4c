"""A 5-SS platform that guides a body through frames in space."""

from functools import partial

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, spatial
from mechsyn.spatial._guide import restore

from .. import searching
from ..inputs import frames, sources
from ..inputs.frames import Frames
from .mechanism import PROGRESS
from .properties import Property, demand, radians, result, unless_zero
from .searched import Searched
from .spatial_model import PlatformModel, Saved, reach_of
from .synthesized import DESIGN, EXACT_TARGETS, ORDER, POSITION_TOLERANCE, tolerances

_LEAST_SPAN = 10.0  # millimeters, so that frames that hardly move still get parts to be made


class SpatialLinkage(Searched[spatial.Platforms]):
    """Its poses are placed frames, copies of a body, or a spreadsheet's rows."""

    KIND = "spatial_linkage"
    FLAT = False
    PROPERTIES = (
        *Searched.PROPERTIES,
        PROGRESS,
        demand("Source", "Objects", "Task", "What holds the frames"),
        ORDER,
        DESIGN,
        POSITION_TOLERANCE,
        demand("AngleTolerance", "Angle", "Limits", "How far a frame may turn about each axis"),
        EXACT_TARGETS,
        demand("MaxSize", "Length", "Limits", "The most between two balls; 0 sets no limit"),
        Property("RodDiameter", "Length", "Parts", "The balls are twice this", automatic=True),
        Property("Solution", "String", "Result", "The design in use", hidden=True),
        result("Coupler", "Link", "The platform. Its placement is the guided frame"),
        result("TargetProgress", "FloatList", "Progress at each frame"),
        result("Error", "Length", "The greatest distance by which a frame is missed"),
        result("AngleError", "Angle", "The greatest angle by which a frame is missed"),
        result("Steadiness", "Float", "0 is a singularity. Rod forces go as its inverse"),
        result("RodLengths", "FloatList", "Between the balls' centers, in millimeters"),
        result("Collisions", "StringList", "The parts that touch somewhere in the travel"),
    )

    def read(self, obj: App.DocumentObject) -> Frames:
        return frames.read(sources.placed(obj, "Source"), obj.Order)

    def plane(self, task: Frames) -> App.Placement | None:
        return task.plane

    def is_quick(self, task: Frames) -> bool:
        """Whether a search takes no noticeable time, which it never does."""
        return False

    def solve(self, obj: App.DocumentObject, task: Frames) -> PlatformModel:
        if obj.RodDiameter < 0:
            raise DesignError("RodDiameter must not be negative. Give a size, or 0 for automatic.")
        key, saved = self.key(obj, task, "design"), Saved.loads(obj.Solution)
        kept = None if saved is None else _restored(obj, saved)
        if saved is None or kept is None or obj.Design not in (0, saved.rank):
            rank = obj.Design or 1
        elif saved.task == key:
            return PlatformModel(kept, task, key, saved.rank)
        elif len(saved.poses) == len(task.targets):
            return self._model_of(obj, self._run(obj, task, kept)[0], task, key, 0)
        else:
            rank = 1
        designs = self.designs(obj)
        if not 1 <= rank <= len(designs):
            raise DesignError(f"Design must be from 1 to {len(designs)}, not {rank}.")
        return self._model_of(obj, designs[rank - 1], task, key, rank)

    def _model_of(
        self, obj: App.DocumentObject, found: spatial.Platform, task: Frames, key: str, rank: int
    ) -> PlatformModel:
        return PlatformModel(found.with_rod_diameter(unless_zero(obj.RodDiameter)), task, key, rank)

    def _run(
        self, obj: App.DocumentObject, task: Frames, near: spatial.Platform | None
    ) -> spatial.Platforms:
        load = 0.0 if task.body is None else reach_of(task.body, np.zeros(3))
        origins = task.targets[:, :3, 3]
        travel = float(np.linalg.norm(origins - origins[0], axis=1).max())
        search = partial(
            spatial.guide,
            task.targets,
            position_tolerance=tolerances(obj, task, obj.PositionTolerance.Value),
            angle_tolerance=tolerances(obj, task, radians(obj.AngleTolerance)),
            span=max(travel, 2.5 * load, _LEAST_SPAN),
            max_size=unless_zero(obj.MaxSize),
            load_radius=1.2 * load,
            near=near,
        )
        return searching.search(lambda progress: search(progress=progress))


def _restored(obj: App.DocumentObject, saved: Saved) -> spatial.Platform | None:
    dyads, targets, poses = (np.array(rows) for rows in (saved.dyads, saved.targets, saved.poses))
    platform = restore(dyads, targets, poses, saved.span)
    return platform and platform.with_rod_diameter(unless_zero(obj.RodDiameter))
