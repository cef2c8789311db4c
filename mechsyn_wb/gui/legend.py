"""Legends and labels, painted on a backing of their own so that they read on any background."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .qt import QtCore, QtGui, QtWidgets

Pixels = NDArray[np.uint8]
"""An RGBA picture of shape (rows, columns, 4), with row 0 at the bottom."""

VIRIDIS = ("#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")

_BACKING = QtGui.QColor(28, 32, 38, 235)
_TEXT = QtGui.QColor("#f2f4f7")
_MARGIN = 8
_SWATCH = 22


def rgb(color: str) -> tuple[int, int, int]:
    """A color written "#rrggbb" as three numbers from 0 to 255."""
    red, green, blue = bytes.fromhex(color[1:])
    return red, green, blue


@dataclass(frozen=True)
class Ramp:
    """A scale of `colors` from `low` to `high`, its numbers written by the format `text`."""

    low: float
    high: float
    text: str = "{:.3g}"
    colors: Sequence[str] = VIRIDIS

    def paint(self, values: ArrayLike, *, opacity: float = 0.8) -> Pixels:
        """The color (..., 4) of each value. NaN is transparent."""
        stops = np.array([rgb(color) for color in self.colors])
        levels = np.linspace(0, len(stops) - 1, 255)
        table = np.zeros((256, 4), dtype=np.uint8)
        for channel in range(3):
            table[:255, channel] = np.interp(levels, np.arange(len(stops)), stops[:, channel])
        table[:255, 3] = round(255 * opacity)
        table[255, :3] = table[127, :3]  # what the edge of a filtered texture fades toward
        level = (np.asarray(values, dtype=float) - self.low) * (254 / (self.high - self.low or 1))
        return table[np.nan_to_num(np.clip(level + 0.5, 0, 254), nan=255).astype(np.uint8)]


@dataclass(frozen=True)
class Key:
    """One row of a legend: what something drawn in `color` stands for."""

    text: str
    color: str
    style: Literal["area", "line", "dashed", "point"] = "area"


@dataclass(frozen=True)
class Legend:
    """A title, then a color scale if there is one, then the keys."""

    title: str
    ramp: Ramp | None = None
    keys: Sequence[Key] = ()


def paint_label(text: str) -> Pixels:
    """A short text on a rounded backing."""
    metrics = QtGui.QFontMetrics(_font())
    width, height = metrics.horizontalAdvance(text) + _MARGIN, metrics.height() + 2
    image, painter = _backing(width, height)
    painter.drawText(QtCore.QRect(0, 0, width, height), QtCore.Qt.AlignCenter, text)
    painter.end()
    return pixels_of(image)[::-1]


def paint_legend(legend: Legend) -> Pixels:
    """The legend's picture, as large as its text needs."""
    metrics = QtGui.QFontMetrics(_font())
    row = metrics.height() + 2
    titles = legend.title.splitlines()
    inner = max(
        160,
        *(QtGui.QFontMetrics(_font(bold=True)).horizontalAdvance(title) for title in titles),
        *(_SWATCH + _MARGIN + metrics.horizontalAdvance(key.text) for key in legend.keys),
    )
    rows = len(titles) + (2 if legend.ramp else 0) + len(legend.keys)
    image, painter = _backing(inner + 2 * _MARGIN, rows * row + 2 * _MARGIN)
    boxes = (QtCore.QRectF(_MARGIN, _MARGIN + n * row, inner, row) for n in range(rows))
    painter.setFont(_font(bold=True))
    for title in titles:
        painter.drawText(next(boxes), QtCore.Qt.AlignVCenter, title)
    painter.setFont(_font())
    if legend.ramp:
        _draw_ramp(painter, legend.ramp, next(boxes), next(boxes))
    for key in legend.keys:
        _draw_key(painter, key, next(boxes))
    painter.end()
    return pixels_of(image)[::-1]


def pixels_of(image: QtGui.QImage) -> Pixels:
    """A copy of an image's RGBA values, with row 0 at the top as Qt has it."""
    image = image.convertToFormat(QtGui.QImage.Format_RGBA8888)
    data = np.frombuffer(bytes(image.constBits()), dtype=np.uint8)
    return data.reshape(image.height(), image.width(), 4)


def _font(*, bold: bool = False) -> QtGui.QFont:
    font = QtGui.QFont(QtWidgets.QApplication.font())
    font.setPixelSize(12)
    font.setBold(bold)
    return font


def _backing(width: int, height: int) -> tuple[QtGui.QImage, QtGui.QPainter]:
    ratio = QtWidgets.QApplication.instance().devicePixelRatio()
    image = QtGui.QImage(round(width * ratio), round(height * ratio), QtGui.QImage.Format_ARGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.setPen(QtGui.QColor("#6b7280"))
    painter.setBrush(_BACKING)
    painter.drawRoundedRect(QtCore.QRectF(0.5, 0.5, width - 1, height - 1), 4, 4)
    painter.setPen(_TEXT)
    painter.setFont(_font())
    return image, painter


def _draw_ramp(
    painter: QtGui.QPainter, ramp: Ramp, bar: QtCore.QRectF, numbers: QtCore.QRectF
) -> None:
    gradient = QtGui.QLinearGradient(bar.left(), 0, bar.right(), 0)
    for index, color in enumerate(ramp.colors):
        gradient.setColorAt(index / (len(ramp.colors) - 1), QtGui.QColor(color))
    painter.fillRect(bar.adjusted(0, 3, 0, -1), QtGui.QBrush(gradient))
    sides = (QtCore.Qt.AlignLeft, QtCore.Qt.AlignHCenter, QtCore.Qt.AlignRight)
    for value, side in zip(np.linspace(ramp.low, ramp.high, 3), sides):
        painter.drawText(numbers, side, ramp.text.format(value))


def _draw_key(painter: QtGui.QPainter, key: Key, box: QtCore.QRectF) -> None:
    color = QtGui.QColor(key.color)
    swatch = QtCore.QRectF(box.left(), box.top() + 3, _SWATCH, box.height() - 6)
    painter.save()
    if key.style == "area":
        painter.fillRect(swatch, color)
    elif key.style == "point":
        painter.setBrush(color)
        painter.drawEllipse(swatch.center(), 4, 4)
    else:
        dashes = QtCore.Qt.DashLine if key.style == "dashed" else QtCore.Qt.SolidLine
        painter.setPen(QtGui.QPen(QtGui.QBrush(color), 2, dashes))
        middle = swatch.center().y()
        painter.drawLine(QtCore.QLineF(swatch.left(), middle, swatch.right(), middle))
    painter.restore()
    painter.drawText(box.adjusted(_SWATCH + _MARGIN, 0, 0, 0), QtCore.Qt.AlignVCenter, key.text)
