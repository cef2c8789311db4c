"""A matplotlib figure in a Qt widget.

The figure is drawn by Agg and shown as a picture, because matplotlib's own Qt canvas may pick
another Qt binding than FreeCAD's.
"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mechsyn import DesignError

from ..export._files import replacing
from .qt import QtCore, QtGui, QtWidgets, tr
from .viewport import pixel_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DOTS_PER_INCH = 96


class Plot(QtWidgets.QWidget):
    """Shows what `draw` puts on an empty figure, at the widget's size and in the theme's colors.

    `draw` is called only when the widget is painted, after `redraw` or a change of size.

    Attributes
    ----------
    figure : Figure or None
        The figure on display.
    clicked : Signal(axes, x, y)
        The left button was pressed or dragged over these axes, at these data coordinates.
    """

    clicked = QtCore.Signal(object, float, float)

    def __init__(self, draw: Callable[["Figure"], None], *, height: int = 240) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._draw = draw
        self._image: QtGui.QImage | None = None
        self._size = QtCore.QSize()
        self._cursor: float | None = None
        self.setMinimumSize(200, height)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Expanding)

    def redraw(self) -> None:
        """Draw the figure afresh: its data has changed."""
        self._image = None
        self.update()

    def set_cursor(self, x: float | None) -> None:
        """Mark `x` by a vertical line in all the axes. This is quick enough to follow a motion."""
        self._cursor = x
        self.update()

    def save(self, path: str | Path) -> None:
        """Write the figure, black on white, in the format that the file's extension names."""
        figure = self._render(800, 600, 1.5, {})
        if Path(path).suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
            raise DesignError(f"A plot cannot be saved as {path}. Use .png, .svg or .pdf.")
        with replacing(path) as scratch:
            figure.savefig(scratch)

    def paintEvent(self, _event: QtGui.QPaintEvent) -> None:
        if self._image is None or self._size != self.size():
            self._image, self._size = self._picture(), self.size()
        painter = QtGui.QPainter(self)
        painter.drawImage(0, 0, self._image)
        if self.figure is None:
            text = tr("Plots need matplotlib: run pip install matplotlib.")
            painter.drawText(self.rect(), QtCore.Qt.AlignCenter, text)
        elif self._cursor is not None:
            painter.setPen(QtGui.QColor("#e8590c"))
            for axes in self.figure.axes:
                left, bottom, width, height = axes.get_position().bounds
                low, high = axes.get_xlim()
                if 0 <= (share := (self._cursor - low) / (high - low)) <= 1:
                    x, y = (left + share * width) * self.width(), (1 - bottom) * self.height()
                    ends = x, y, x, y - height * self.height()
                    painter.drawLine(QtCore.QLineF(*map(float, ends)))  # Qt 5 drops numpy's
        painter.end()

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if self.figure is None or not event.buttons() & QtCore.Qt.LeftButton:
            return
        x, y = pixel_of(event)
        pixel = self.figure.transFigure.transform((x / self.width(), 1 - y / self.height()))
        for axes in self.figure.axes:
            if axes.bbox.contains(*pixel):
                self.clicked.emit(axes, *map(float, axes.transData.inverted().transform(pixel)))
                return

    mouseMoveEvent = mousePressEvent

    def _picture(self) -> QtGui.QImage:
        ratio = self.devicePixelRatioF()
        try:
            self.figure = self._render(self.width(), self.height(), ratio, self._theme())
        except ImportError:
            return QtGui.QImage()
        canvas: Any = self.figure.canvas
        pixels = bytes(canvas.buffer_rgba())
        rows, columns = canvas.buffer_rgba().shape[:2]
        image = QtGui.QImage(pixels, columns, rows, QtGui.QImage.Format_RGBA8888).copy()
        image.setDevicePixelRatio(ratio)
        return image

    def _render(self, width: int, height: int, ratio: float, style: dict[Any, Any]) -> "Figure":
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        with matplotlib.rc_context(style):
            inches = width / _DOTS_PER_INCH, height / _DOTS_PER_INCH
            figure = Figure(inches, dpi=_DOTS_PER_INCH * ratio, layout="constrained")
            canvas: Any = FigureCanvasAgg(figure)
            self._draw(figure)
            canvas.draw()
        return figure

    def _theme(self) -> dict[str, Any]:
        ink = self.palette().color(QtGui.QPalette.WindowText)
        inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
        papered = ("figure.facecolor", "axes.facecolor", "legend.facecolor")
        return {
            **dict.fromkeys((*inked, "grid.color"), ink.name()),
            **dict.fromkeys(papered, "#ffffff" if ink.lightness() < 128 else "#25292e"),
            "grid.alpha": 0.2,
            "font.size": 8,
        }
