"""The model of a 5-SS platform."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from mechsyn._arrays import Floats
from mechsyn.spatial import Platform
from mechsyn.spatial._layout import BASE, PLATFORM, RODS, Layout, displacements, lay_out
from mechsyn.spatial._poses import carried

from ..inputs.frames import Frames
from ..placements import to_placement
from ..solids.solid import Joint, Solid
from ..solids.spatial import platform_joints, platform_solids
from .model import Model

_HOLDS_BALL = math.radians(88)
_UNSTEADY = 0.02


@dataclass(frozen=True)
class Saved:
    """The platform in use, as its object keeps it: enough to build it again with no search.

    `task` is a key of what it was found for, and `rank` its place among the candidates, or 0.
    """

    dyads: list[Any]
    targets: list[Any]
    poses: list[Any]
    span: float
    task: str
    rank: int

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def loads(cls, text: str) -> "Saved | None":
        """What `dumps` wrote, or None if the text is empty or damaged."""
        try:
            return cls(**json.loads(text))
        except (TypeError, ValueError):
            return None


class PlatformModel(Model):
    """Progress runs from 0 at the first frame to 1 at the last, evenly in arc length."""

    travel = (0.0, 1.0)
    cyclic = False

    def __init__(self, platform: Platform, task: Frames, key: str, rank: int) -> None:
        self.platform, self.task = platform, task
        arrays = (platform.dyads, platform.targets, task.targets)
        dyads, targets, poses = (array.tolist() for array in arrays)
        self._saved = Saved(dyads, targets, poses, platform.span, key, rank)

    @cached_property
    def layout(self) -> Layout:
        """Where the sockets and struts are."""
        body, first = self.task.body, self.platform.targets[0]
        if body is None:
            return lay_out(self.platform, first[:3, 3])
        hub = _inner_point(body)
        return lay_out(self.platform, carried(first, hub[np.newaxis])[0], reach_of(body, hub))

    def solids(self) -> Sequence[Solid]:
        return platform_solids(self.layout, to_placement(self.platform.targets[0]), self.task.body)

    def displacements(self, inputs: Floats) -> Mapping[str, Floats]:
        moves = displacements(self.platform, np.clip(inputs, 0, 1) * self.platform.inputs[-1])
        beyond = ((inputs < 0) | (inputs > 1))[:, np.newaxis, np.newaxis]
        return {body: np.where(beyond, np.nan, move) for body, move in moves.items()}

    def joints(self) -> Sequence[Joint]:
        return platform_joints(self.layout)

    def outputs(self) -> Mapping[str, Any]:
        platform = self.platform
        return {
            "Solution": self._saved.dumps(),
            "Design": self._saved.rank,
            "Coupler": "Platform",
            "TargetProgress": platform.inputs / platform.inputs[-1],
            "Error": 0.0 if platform.exact else platform.error,
            "AngleError": 0.0 if platform.exact else math.degrees(platform.angle_error),
            "Steadiness": platform.steadiness,
            "RodLengths": platform.lengths,
            "Collisions": self.collisions,
        }

    def notes(self) -> Sequence[str]:
        platform, notes = self.platform, []
        if not platform.exact:
            miss = f"{platform.error:.3g} mm and {math.degrees(platform.angle_error):.3g}°"
            notes.append(f"This design misses its frames by up to {miss}.")
        if self.collisions:
            notes.append(
                f"These collide in the travel: {'; '.join(self.collisions)}. "
                "Make RodDiameter smaller, or pick another design."
            )
        wide = [
            f"{rod} ({math.degrees(max(fixed.swing, moving.swing)):.0f}°)"
            for rod, fixed, moving in zip(RODS, *self.layout.sockets.values())
            if max(fixed.mouth, moving.mouth) > _HOLDS_BALL
        ]
        if wide:
            notes.append(
                f"These swing too far each way for a plain socket to hold the ball, and need "
                f"gimbals: {', '.join(wide)}."
            )
        if platform.steadiness < _UNSTEADY:
            notes.append(
                f"The platform passes near a singularity, where a load puts about "
                f"{1 / platform.steadiness:.0f} times its own force on the rods."
            )
        return notes

    @cached_property
    def collisions(self) -> list[str]:
        """Each pair of parts that touch somewhere in the travel, in words."""
        pairs = {*self.layout.clashes, *((RODS[a], RODS[b]) for a, b in self.platform.collisions)}
        pairs |= {(min(PLATFORM, body), max(PLATFORM, body)) for body in self._hit_by_load()}
        return [" and ".join(pair).replace(BASE, "base") for pair in sorted(pairs)]

    def automatic(self) -> Mapping[str, float]:
        return {"RodDiameter": self.platform.rod_diameter}

    def traces(self) -> Sequence[Floats]:
        return [self.platform.simulate(np.linspace(0, self.platform.inputs[-1], 200))[:, :3, 3]]

    def targets(self) -> Floats:
        return self.task.targets

    def moved_targets(self) -> Floats:
        return super().moved_targets() if self.platform.exact else self.platform.targets

    def _hit_by_load(self) -> Iterator[str]:
        """The bodies that the user's solid runs into, measured on that solid itself."""
        body, platform, layout = self.task.body, self.platform, self.layout
        if body is None:
            return
        back = np.linalg.inv(platform.simulate(np.linspace(0, platform.inputs[-1], 25)))
        moving = carried(back[0], platform.dyads[:, 3:])
        for rod, fixed, end in zip(RODS, layout.sockets[BASE], moving):
            starts = carried(back, fixed.center[np.newaxis])[:, 0]
            if _touches(body, [np.array([start, end]) for start in starts], layout.sizes.rod):
                yield rod
        posts = [carried(back, np.vstack([s.center, s.route])) for s in layout.sockets[BASE]]
        if _touches(body, [line for post in posts for line in post], layout.sizes.strut):
            yield BASE


def reach_of(body: Part.Shape, point: Floats) -> float:
    """The radius of a sphere about `point` that holds the body's bounding box."""
    box = body.BoundBox
    corners = np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])
    return float(np.linalg.norm(np.abs(corners - point).max(axis=0)))


def _inner_point(body: Part.Shape) -> Floats:
    """A point in the body's material: its center or, if that is in a hollow, the nearest wall's."""
    solid = max(body.Solids, key=lambda each: each.Volume)
    center = solid.CenterOfMass
    if solid.isInside(center, 1e-7, False):
        return np.array(center)
    wall = solid.distToShape(Part.Vertex(center))[1][0][0]
    outward = (wall - center).normalize() * solid.BoundBox.DiagonalLength
    crossings = solid.common(Part.makeLine(center, center + outward)).Edges
    nearest = min(
        (edge.CenterOfMass for edge in crossings), key=center.distanceToPoint, default=wall
    )
    return np.array(nearest)


def _touches(body: Part.Shape, polylines: Sequence[Floats], radius: float) -> bool:
    wires = [Part.makePolygon([App.Vector(*point) for point in line]) for line in polylines]
    box = App.BoundBox(body.BoundBox)
    box.enlarge(radius)
    edges = [edge for wire in wires for edge in wire.Edges if box.intersect(edge.BoundBox)]
    return bool(edges) and body.distToShape(Part.Compound(edges))[0] < radius
