"""The table in which the designs of any planar synthesis are compared and chosen."""

import html
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import FreeCAD as App

from mechsyn import DesignError
from mechsyn.synthesis import Design
from mechsyn.synthesis._limits import REASONS

from .qt import QtCore, QtGui, QtWidgets, tr
from .thumbnail import Skeleton, thumbnail

_THUMBNAIL = QtCore.QSize(60, 44)


@dataclass(frozen=True)
class Column:
    """A sortable column: a design's `value`, and the `text` that shows it."""

    title: str
    tip: str
    value: Callable[[Any], Any]
    text: Callable[[Any], str]


class CandidateBrowser(QtWidgets.QWidget):
    """Designs with a thumbnail, type, error, transmission angle and size; or why there are none.

    Attributes
    ----------
    selected : Signal(int)
        The user has picked the design at this index of the sequence given, however it is sorted.
    table : QTableView
    message : QLabel
    """

    selected = QtCore.Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self.columns(), self.skeleton, self.devicePixelRatioF())
        self._sorted = QtCore.QSortFilterProxyModel(self)
        self._sorted.setSourceModel(self._model)
        self._sorted.setSortRole(QtCore.Qt.UserRole)
        self._filling = False
        self.table = _table(self._sorted)
        self.table.selectionModel().selectionChanged.connect(self._selection_changed)
        self.message = QtWidgets.QLabel()
        self.message.setWordWrap(True)
        self.message.setTextFormat(QtCore.Qt.RichText)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addWidget(self.message)

    @staticmethod
    def columns() -> list[Column]:
        """The columns after the rank. A browser of another kind of design has its own."""
        return _standard_columns()

    @staticmethod
    def skeleton(design: Any) -> Skeleton:
        """What a design's thumbnail shows."""
        return Skeleton.of(design.linkage, design.travel, steps=48)

    @property
    def designs(self) -> Sequence[Design]:
        """The designs on display, in the order given."""
        return self._model.designs

    @property
    def current(self) -> int | None:
        """The index of the selected design."""
        rows = self.table.selectionModel().selectedRows()
        return self._sorted.mapToSource(rows[0]).row() if rows else None

    def add_column(
        self,
        title: str,
        value: Callable[[Design], float],
        *,
        tip: str = "",
        text: Callable[[float], str] = "{:.3g}".format,
    ) -> None:
        """Add a sortable column. `value` is called once a design, when it is first needed."""
        current = self.current
        self._model.reset(self.designs, Column(title, tip, value, text))
        self.set_current(current)

    def show_designs(self, designs: Sequence[Design], current: int | None = 0) -> None:
        """List the designs and highlight one, without emitting `selected`."""
        self._model.reset(designs)
        self.table.setVisible(len(designs) > 0)
        self.set_current(current)
        rejected = getattr(designs, "rejected", {})
        self.message.setText(tr("Designs found: {}").format(len(designs)))
        self.message.setToolTip(_reasons(rejected))

    def show_failure(self, error: DesignError) -> None:
        """Say why there is no design, with a count of each reason if the error has them."""
        self.show_designs(())
        reasons = _reasons(getattr(error, "rejected", {}))
        advice = re.sub(r"Candidates rejected: [^.]*\. ", "", str(error))  # the table says it
        self.message.setText(f"<p>{html.escape(advice)}</p>{reasons}")

    def set_current(self, index: int | None) -> None:
        """Highlight a design, or none, without emitting `selected`."""
        self._filling = True
        self.table.clearSelection()
        if index is not None and 0 <= index < len(self.designs):
            self.table.selectRow(self._sorted.mapFromSource(self._model.index(index, 0)).row())
        self._filling = False
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Panels are narrow: each column gets what it needs, and the type wraps in the rest."""
        header = self.table.horizontalHeader()
        for column in range(header.count()):
            title = self._model.headerData(column, QtCore.Qt.Horizontal)
            titled = 1.15 * header.fontMetrics().horizontalAdvance(title) + 10  # it may be bold
            header.resizeSection(column, max(round(titled), self.table.sizeHintForColumn(column)))

    def _selection_changed(self, *_: object) -> None:
        if not self._filling and self.current is not None:
            self.selected.emit(self.current)


class _Model(QtCore.QAbstractTableModel):
    """One row a design: its rank and thumbnail, then the columns. Cells are computed on demand."""

    def __init__(
        self, columns: list[Column], skeleton: Callable[[Any], Skeleton], pixel_ratio: float
    ) -> None:
        super().__init__()
        self.designs: Sequence[Design] = ()
        self._columns, self._skeleton = columns, skeleton
        self._pixel_ratio = pixel_ratio
        self._values: dict[tuple[int, int], Any] = {}
        self._thumbnails: dict[int, QtGui.QPixmap] = {}

    def reset(self, designs: Sequence[Design], *more_columns: Column) -> None:
        self.beginResetModel()
        self.designs = designs
        self._columns += more_columns
        self._values.clear()
        self._thumbnails.clear()
        self.endResetModel()

    def rowCount(self, _parent: object = None) -> int:
        return len(self.designs)

    def columnCount(self, _parent: object = None) -> int:
        return 1 + len(self._columns)

    def headerData(self, section: int, orientation: Any, role: Any = QtCore.Qt.DisplayRole) -> Any:
        if orientation != QtCore.Qt.Horizontal:
            return None
        if role == QtCore.Qt.DisplayRole:
            return self._columns[section - 1].title if section else tr("Rank")
        return self._columns[section - 1].tip if section and role == QtCore.Qt.ToolTipRole else None

    def data(self, index: QtCore.QModelIndex, role: Any = QtCore.Qt.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role == QtCore.Qt.DecorationRole and column == 0:
            return self._thumbnail(row)
        if role == QtCore.Qt.UserRole:
            return self._value(row, column - 1) if column else row
        if role == QtCore.Qt.DisplayRole:
            value = self.data(index, QtCore.Qt.UserRole)
            return self._columns[column - 1].text(value) if column else str(value + 1)
        return None

    def _value(self, row: int, column: int) -> float | str:
        if (row, column) not in self._values:
            value = self._columns[column].value(self.designs[row])
            self._values[row, column] = value if isinstance(value, str) else float(value)
        return self._values[row, column]

    def _thumbnail(self, row: int) -> QtGui.QPixmap:
        if row not in self._thumbnails:
            skeleton = self._skeleton(self.designs[row])
            self._thumbnails[row] = thumbnail(skeleton, _THUMBNAIL, self._pixel_ratio)
        return self._thumbnails[row]


def length_text(millimeters: float) -> str:
    """A length to three or four figures, in the user's units."""
    _, factor, unit = App.Units.Quantity(millimeters, App.Units.Length).getUserPreferred()
    value = millimeters / factor
    return f"{value:.0f} {unit}" if abs(value) >= 100 else f"{value:.3g} {unit}"


def _standard_columns() -> list[Column]:
    return [
        Column(
            tr("Type"),
            tr("The kind of linkage"),
            lambda design: design.kind,
            lambda kind: kind[:1].upper() + kind[1:],
        ),
        Column(
            tr("Error"),
            tr("The greatest distance by which a target is missed"),
            lambda design: 0.0 if design.exact else design.error,
            lambda error: length_text(error) if error else tr("exact"),
        ),
        Column(
            tr("Angle"),
            tr("The least transmission angle in the travel: 90° is ideal"),
            lambda design: math.degrees(design.min_transmission_angle),
            "{:.0f}°".format,
        ),
        Column(
            tr("Size"),
            tr("How much room the linkage takes"),
            lambda design: design.size,
            length_text,
        ),
    ]


def _table(model: QtCore.QAbstractItemModel) -> QtWidgets.QTableView:
    table = QtWidgets.QTableView()
    table.setModel(model)
    table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
    table.setIconSize(_THUMBNAIL)
    table.setShowGrid(False)
    table.setMinimumHeight(5 * _THUMBNAIL.height())
    table.setSortingEnabled(True)
    table.sortByColumn(0, QtCore.Qt.AscendingOrder)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(_THUMBNAIL.height() + 4)
    table.horizontalHeader().setSectionResizeMode(1, QtWidgets.QHeaderView.Stretch)
    table.horizontalHeader().setMinimumSectionSize(44)
    table.horizontalHeader().setResizeContentsPrecision(6)  # the other rows stay uncomputed
    return table


def _reasons(rejected: Mapping[str, int]) -> str:
    """How many candidates each reason turned down, the commonest first, as rich text."""
    wording = {reason: words for reason, (words, _) in REASONS.items()}
    rows = "".join(
        f"<tr><td align=right>{count:,}</td><td>&nbsp;{wording.get(reason, reason)}</td></tr>"
        for reason, count in sorted(rejected.items(), key=lambda item: -item[1])
        if count
    )
    return rows and f"{tr('Candidates turned down:')}<table>{rows}</table>"
