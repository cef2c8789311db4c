"""A linkage as a stick drawing: its skeleton, its coupler curve, and a small picture."""

from dataclasses import dataclass

import numpy as np

from mechsyn._arrays import Floats
from mechsyn.planar import Linkage

from .overlay import Overlay
from .qt import QtCore, QtGui

DRIVER = "#ff922b"
LINK = "#4dabf7"
TRACE = "#f06595"


@dataclass(frozen=True)
class Skeleton:
    """Polylines and points, each of shape (n, 2), that show a linkage in its drawn position."""

    driver: Floats
    links: list[Floats]
    fixed: Floats
    moving: Floats
    trace: Floats

    @classmethod
    def of(cls, linkage: Linkage, travel: tuple[float, float], *, steps: int = 90) -> "Skeleton":
        """The skeleton, with the path of the joint "P", if there is one, over `travel`."""
        joints, ground = linkage.joints, linkage.links["ground"]
        outlines = {
            name: _outline(np.array([joints[joint] for joint in members]))
            for name, members in linkage.links.items()
            if name != "ground"
        }
        trace: Floats = np.empty((0, 2))
        if "P" in joints:
            trace = linkage.simulate(np.linspace(*travel, steps)).position("P")
        return cls(
            outlines.pop(linkage.driver),
            list(outlines.values()),
            np.array([joints[joint] for joint in ground]).reshape(-1, 2),
            np.array([point for joint, point in joints.items() if joint not in ground]),
            trace,
        )

    def draw(self, overlay: Overlay, color: str | None = None) -> None:
        """Draw it in the 3D view, with all its links in one `color` if that is given."""
        overlay.lines("coupler curve", [self.trace], TRACE, dashed=True)
        overlay.lines("links", self.links, color or LINK, width=3)
        overlay.lines("driver", [self.driver], color or DRIVER, width=3)

    @staticmethod
    def erase(overlay: Overlay) -> None:
        """Take away what `draw` drew."""
        overlay.remove("coupler curve", "links", "driver")


def thumbnail(skeleton: Skeleton, size: QtCore.QSize, ratio: float = 1.0) -> QtGui.QPixmap:
    """The skeleton fitted into `size`, at `ratio` device pixels to the pixel."""
    trace = skeleton.trace[np.isfinite(skeleton.trace[:, 0])]
    everything = np.concatenate([skeleton.fixed, skeleton.moving, trace])
    low, high = everything.min(axis=0), everything.max(axis=0)
    box = np.array([size.width(), size.height()])
    scale = 1 / np.max((high - low) / (box - 10))

    def placed(points: Floats) -> list[QtCore.QPointF]:
        pixels = (points - (low + high) / 2) * (scale, -scale) + box / 2
        return [QtCore.QPointF(x, y) for x, y in pixels.tolist()]

    pixmap = QtGui.QPixmap(size * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(QtGui.QColor("#25292e"))
    painter = QtGui.QPainter(pixmap)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    links = [(outline, LINK, 1.5) for outline in skeleton.links]
    for points, color, width in [(trace, TRACE, 1.2), *links, (skeleton.driver, DRIVER, 2)]:
        painter.setPen(QtGui.QPen(QtGui.QBrush(QtGui.QColor(color)), width))
        painter.drawPolyline(QtGui.QPolygonF(placed(points)))
    for pivot in placed(skeleton.fixed):
        painter.fillRect(QtCore.QRectF(pivot.x() - 2, pivot.y() - 2, 4, 4), QtGui.QColor("white"))
    painter.end()
    return pixmap


def _outline(joints: Floats) -> Floats:
    """A bar between two joints, or a closed polygon around more."""
    if len(joints) < 3:
        return joints
    x, y = (joints - joints.mean(axis=0)).T
    order = np.argsort(np.arctan2(y, x))
    return joints[[*order, order[0]]]
