"""The panel of the 5-SS platform."""

import numpy as np

from mechsyn._arrays import Floats
from mechsyn.spatial import Platform

from ..candidates import CandidateBrowser, Column
from ..qt import tr
from ..thumbnail import Skeleton
from .linkage import LinkagePanel

_ISOMETRIC = np.array([(1, 1, 0), (-1, 1, 2)]).T / np.sqrt([2, 6])


class PlatformBrowser(CandidateBrowser):
    """Platforms, with their steadiness and colliding rods where a linkage has a type and angle."""

    @staticmethod
    def columns() -> list[Column]:
        _, error, _, size = CandidateBrowser.columns()
        steadiness = Column(
            tr("Steadiness"),
            tr("How far the platform stays from a singularity. Rod forces go as its inverse"),
            lambda platform: platform.steadiness,
            "{:.2g}".format,
        )
        collisions = Column(
            tr("Hits"),
            tr("The pairs of rods that collide, at the automatic diameter"),
            lambda platform: len(platform.collisions),
            "{:.0f}".format,
        )
        return [error, steadiness, size, collisions]

    @staticmethod
    def skeleton(design: Platform) -> Skeleton:
        return _skeleton(design, _ISOMETRIC)


class SpatialPanel(LinkagePanel):
    """The frames, the tolerances and what they buy, the candidates, and the size of the rods."""

    TASK_FIELDS = ("PositionTolerance", "AngleTolerance", "MaxSize")
    SIZE_FIELDS = ("RodDiameter",)
    BROWSER = PlatformBrowser

    def skeleton(self, design: Platform) -> Skeleton:
        return _skeleton(design, np.eye(3))

    def _described(self) -> str:
        if not self.obj.isValid():
            return ""
        return tr("In use: steadiness {:.2g}.").format(self.obj.Steadiness)


def _skeleton(platform: Platform, projection: Floats) -> Skeleton:
    rods: Floats = platform.dyads.reshape(5, 2, 3) @ projection
    path = platform.simulate(np.linspace(0, platform.inputs[-1], 32))[:, :3, 3] @ projection
    spokes = np.insert(rods[:, 1], range(5), path[0], axis=0)
    return Skeleton(spokes, list(rods), rods[:, 0], rods[:, 1], path)
