"""Drawing over the 3D view with pivy, without touching the document.

An overlay holds named items, and drawing under a name again replaces that item. Everything is
drawn over the solids, cannot be picked and does not count in Fit All. Lines and points have a dark
rim, so that they read on light and dark backgrounds, and keep their width at any zoom.
"""

import functools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ClassVar, Literal

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
from numpy.typing import ArrayLike

from mechsyn._arrays import Floats

from .legend import Key, Legend, Pixels, Ramp, paint_label, paint_legend, rgb
from .lifetime import Lifetime
from .viewport import load_coin, views_of

__all__ = ["Key", "Legend", "Overlay", "Ramp"]

Marker = Literal["circle", "square", "diamond"]

coin = load_coin()

_LAYERS = ("images", "faces", "lines", "points", "labels", "legend")  # from the bottom up
_MARKERS = {"circle": "default", "square": "quad", "diamond": "square"}  # FreeCAD's names
_RIM = "#1c2026"
_PLANAR_FRAME = np.array(
    [(0, 0.5, 0), (0, 0, 0), (1, 0, 0), (0.85, 0.06, 0), (0.85, -0.06, 0), (1, 0, 0)]
)


class Overlay:
    """Lines, points, pictures and a legend, shown in the 3D views of `owner`'s document.

    Points are (x, y) or (x, y, z) in the coordinates of `placement`; colors are "#rrggbb". The
    overlay closes itself when `owner` is deleted, its document closes or the workbench is
    switched. Once closed, or without a working pivy, it accepts every call and draws nothing.
    An `aid` serves editing alone, and is left out of animations that are saved. A `floor` is
    hidden by the solids in front of it, and counts in Fit All.
    """

    _aids: ClassVar[set["Overlay"]] = set()

    @classmethod
    @contextmanager
    def without_aids(cls) -> Iterator[None]:
        """Hide every `aid` for a while."""
        switches = [aid._switch for aid in cls._aids]
        for switch in switches:
            switch.whichChild.setValue(coin.SO_SWITCH_NONE)
        try:
            yield
        finally:
            for switch in switches:
                switch.whichChild.setValue(coin.SO_SWITCH_ALL)

    def __init__(
        self,
        owner: App.DocumentObject,
        placement: App.Placement | None = None,
        *,
        aid: bool = False,
        floor: bool = False,
    ) -> None:
        self._items: dict[str, tuple[Any, Any]] = {}
        self._scenes = [view.getSceneGraph() for view in views_of(owner)]
        if not self._scenes:
            return
        self._lifetime = Lifetime(owner, self.close)
        self._transform = coin.SoTransform()
        self._layers = {layer: coin.SoGroup() for layer in _LAYERS}
        self._switch = coin.SoSwitch()
        self._switch.addChild(_separator([self._transform, *self._layers.values()]))
        self._switch.whichChild.setValue(coin.SO_SWITCH_ALL)
        self._root = _root(self._switch, floor)
        self.place(placement or App.Placement())
        if aid:
            self._aids.add(self)
        for scene in self._scenes:
            scene.ref()  # the user may close this view before the overlay is closed
            scene.addChild(self._root)

    @property
    def active(self) -> bool:
        """Whether what is drawn can be seen."""
        return bool(self._scenes)

    @property
    def names(self) -> frozenset[str]:
        """The names of the items on display."""
        return frozenset(self._items)

    def place(self, placement: App.Placement) -> None:
        """Move everything to the coordinates of `placement`."""
        if self.active:
            self._transform.translation.setValue(*placement.Base)
            self._transform.rotation.setValue(*placement.Rotation.Q)

    def lines(
        self,
        name: str,
        polylines: Iterable[ArrayLike],
        color: str,
        *,
        width: float = 2,
        dashed: bool = False,
        rim: bool = True,
    ) -> None:
        """Draw polylines, each of shape (n, 2) or (n, 3). A row of NaN breaks the line."""
        if not self.active:
            return
        gap = np.full((1, 3), np.nan)
        points = np.concatenate([gap, *(p for line in polylines for p in (_spatial(line), gap))])
        finite = np.isfinite(points).all(axis=1)
        finite &= np.roll(finite, 1) | np.roll(finite, -1)  # one point alone is no line
        starts, ends = np.flatnonzero(np.diff(finite)).reshape(-1, 2).T
        shape = _counted(coin.SoLineSet(), ends - starts)
        nodes = [_coordinates(points[finite])]
        for shade, pixels in [(_RIM, width + 2)] * rim + [(color, width)]:
            style = coin.SoDrawStyle()
            style.lineWidth.setValue(pixels)
            style.linePattern.setValue(0x0FFF if dashed else 0xFFFF)
            nodes += [style, _material(shade), shape]
        self._show(name, "lines", nodes if finite.any() else [])

    def points(
        self, name: str, points: ArrayLike, color: str, *, size: int = 9, marker: Marker = "circle"
    ) -> None:
        """Mark points of shape (n, 2) or (n, 3). `size` is 5, 7, 9 or 11 pixels."""
        if not self.active:
            return
        spots = _spatial(points)
        spots = spots[np.isfinite(spots).all(axis=1)]
        nodes = [_coordinates(spots)]
        for shade, pixels in ((_RIM, size + 4), (color, size)):
            markers = coin.SoMarkerSet()
            markers.markerIndex.setValue(Gui.getMarkerIndex(_MARKERS[marker], pixels))
            nodes += [_material(shade), markers]
        self._show(name, "points", nodes if len(spots) else [])

    def frames(self, name: str, poses: ArrayLike, size: float, color: str) -> None:
        """Draw planar poses (n, 3) or spatial ones (n, 4, 4): x is an arrow `size` long."""
        matrices = np.asarray(poses, dtype=float)
        glyph = _PLANAR_FRAME
        if matrices.ndim == 3:
            glyph = np.vstack([(0, 0, 0.25), (0, 0, 0), glyph])
        else:
            matrices = np.array([_matrix(*pose) for pose in matrices])
        self.lines(name, [size * glyph @ m[:3, :3].T + m[:3, 3] for m in matrices], color)

    def faces(
        self, name: str, polygons: Iterable[ArrayLike], color: str, *, opacity: float = 0.3
    ) -> None:
        """Fill flat polygons, convex or not, each of shape (n, 2) or (n, 3)."""
        if not self.active:
            return
        corners = [p for p in map(_spatial, polygons) if len(p) > 2 and np.isfinite(p).all()]
        hints = coin.SoShapeHints()
        hints.faceType.setValue(coin.SoShapeHints.UNKNOWN_FACE_TYPE)
        nodes = []
        if corners:
            shape = _counted(coin.SoFaceSet(), [len(polygon) for polygon in corners])
            nodes = [hints, _material(color, opacity), _coordinates(np.concatenate(corners)), shape]
        self._show(name, "faces", nodes)

    def image(self, name: str, rgba: Pixels, bounds: Sequence[float]) -> None:
        """Stretch a picture, row 0 at the bottom, over `bounds`: left, bottom, right, top."""
        if not self.active:
            return
        texture = coin.SoTexture2()
        _set_pixels(texture.image, rgba)
        texture.wrapS.setValue(coin.SoTexture2.CLAMP)
        texture.wrapT.setValue(coin.SoTexture2.CLAMP)
        quality = coin.SoComplexity()
        quality.textureQuality.setValue(0.4)  # filtered, without the cost of mipmaps
        square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        mapping = coin.SoTextureCoordinate2()
        mapping.point.setValues(0, 4, square.tolist())
        corners = _coordinates(_spatial(np.where(square, bounds[2:], bounds[:2])))
        shape = _counted(coin.SoFaceSet(), [4])
        self._show(
            name, "images", [quality, texture, mapping, _material("#ffffff"), corners, shape]
        )

    def labels(self, name: str, points: ArrayLike, texts: Iterable[str]) -> None:
        """Write a short text above and to the right of each point."""
        if not self.active:
            return
        nodes = []
        for point, text in zip(_spatial(points), texts):
            if np.isfinite(point).all():
                nodes.append(_separator([_translation(*point), _label(text)]))
        self._show(name, "labels", nodes)

    def legend(self, legend: Legend) -> None:
        """Show a legend in the view's top left corner. Its name is "legend"."""
        if not self.active:
            return
        screen = coin.SoOrthographicCamera()  # sees from -1 to 1 each way
        screen.viewportMapping.setValue(coin.SoCamera.LEAVE_ALONE)
        screen.nearDistance.setValue(0.5)
        picture = _picture(paint_legend(legend))
        picture.vertAlignment.setValue(coin.SoImage.TOP)
        corner = _translation(-0.98, 0.975, 0)
        self._show("legend", "legend", [coin.SoResetTransform(), screen, corner, picture])

    def remove(self, *names: str) -> None:
        """Take away those of the named items that are on display."""
        for name in self.names.intersection(names):
            layer, item = self._items.pop(name)
            layer.removeChild(item)

    def close(self) -> None:
        """Leave the views for good."""
        if self.active:
            self._lifetime.release()
            self._items.clear()
            self._aids.discard(self)
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self._root)
            scene.unref()

    def _show(self, name: str, layer: str, nodes: list[Any]) -> None:
        group, item = self._layers[layer], _separator(nodes)
        if name in self._items and self._items[name][0] is group:
            group.replaceChild(self._items[name][1], item)
        else:
            self.remove(name)
            group.addChild(item)
        self._items[name] = group, item


def _root(content: Any, floor: bool) -> Any:
    """The content, unlit and unpickable, drawn last and in order."""
    picking, lighting, blending = coin.SoPickStyle(), coin.SoLightModel(), coin.SoTransparencyType()
    picking.style.setValue(coin.SoPickStyle.UNPICKABLE)
    lighting.model.setValue(coin.SoLightModel.BASE_COLOR)
    blending.value.setValue(coin.SoTransparencyType.BLEND)
    if floor:
        depth = coin.SoDepthBuffer()
        depth.set("write FALSE")  # Its own items lie in one plane, and must not hide each other.
        root = _separator([picking, lighting, blending, depth, content])
    else:
        on_top = coin.SoAnnotation()
        on_top.addChild(_separator([picking, lighting, blending, content]))
        root = coin.SoType.fromName("SoSkipBoundingGroup").createInstance()
        root.addChild(on_top)
    root.setName("MechSynOverlay")
    return root


def _separator(nodes: list[Any]) -> Any:
    separator = coin.SoSeparator()
    for node in nodes:
        separator.addChild(node)
    return separator


def _spatial(points: ArrayLike) -> Floats:
    given = np.atleast_2d(np.asarray(points, dtype=float))
    result = np.zeros((len(given) if given.size else 0, 3))
    result[:, : given.shape[1]] = given
    return result


def _matrix(x: float, y: float, angle: float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([(cos, -sin, 0, x), (sin, cos, 0, y), (0, 0, 1, 0), (0, 0, 0, 1)])


def _coordinates(points: Floats) -> Any:
    node = coin.SoCoordinate3()
    node.point.setValues(0, len(points), points.tolist())
    return node


def _counted(shape: Any, counts: ArrayLike) -> Any:
    numbers = np.asarray(counts).tolist()
    shape.numVertices.setValues(0, len(numbers), numbers)
    return shape


def _material(color: str, opacity: float = 1.0) -> Any:
    node = coin.SoMaterial()
    node.diffuseColor.setValue(*(channel / 255 for channel in rgb(color)))
    node.transparency.setValue(1 - opacity)
    return node


def _translation(x: float, y: float, z: float) -> Any:
    node = coin.SoTranslation()
    node.translation.setValue(x, y, z)
    return node


def _set_pixels(field: Any, rgba: Pixels) -> None:
    field.setValue(coin.SbVec2s(rgba.shape[1], rgba.shape[0]), 4, rgba.tobytes())


def _picture(rgba: Pixels) -> Any:
    node = coin.SoImage()
    _set_pixels(node.image, rgba)
    return node


@functools.lru_cache(maxsize=64)
def _label(text: str) -> Any:
    return _picture(np.pad(paint_label(text), ((6, 0), (6, 0), (0, 0))))
