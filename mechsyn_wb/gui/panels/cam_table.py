"""The editor of a cam's program: a table of segments, or of points for a spline."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from mechsyn import DesignError

from ...inputs.cam_motion import LAWS, Motion, law_title, read_motion
from ...inputs.tables import Column, read_table
from .. import dialogs
from ..qt import QtCore, QtWidgets, icon, tr

_ROWS_ON_SHOW = 8


class ProgramTable(QtWidgets.QWidget):
    """Shows a `Motion`, and calls `edited` with the new one after each of the user's changes."""

    def __init__(self, edited: Callable[[Motion], None]) -> None:
        super().__init__()
        self._edited = edited
        self._motion, self._swinging = Motion((), (), ()), False
        self._table = QtWidgets.QTableWidget(0, 3, objectName="program")
        self._table.itemChanged.connect(self._typed)
        self._table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self._total = QtWidgets.QLabel(objectName="programTotal", wordWrap=True)
        buttons = QtWidgets.QGridLayout()
        self._buttons: dict[str, QtWidgets.QPushButton] = {}
        for index, (name, text, tip, action) in enumerate(self._actions()):
            button = self._buttons[name] = QtWidgets.QPushButton(text, objectName=name, toolTip=tip)
            button.setAutoDefault(False)
            button.clicked.connect(lambda _=False, action=action: self._apply(action))
            buttons.addWidget(button, *divmod(index, 3))
        self._buttons["importProgram"].setIcon(icon("import_table"))
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._table)
        column.addWidget(self._total)
        column.addLayout(buttons)

    def show_motion(self, motion: Motion, *, swinging: bool) -> None:
        """Show these rows. Cells are kept, so that the one being edited keeps the focus."""
        self._motion, self._swinging = motion, swinging
        table, unit = self._table, "°" if swinging else "mm"
        table.blockSignals(True)
        table.setRowCount(len(motion.angles))
        table.setColumnHidden(0, not motion.laws)
        headings = (tr("Span"), tr("Stroke")) if motion.laws else (tr("Cam angle"), tr("Position"))
        table.setHorizontalHeaderLabels(
            [tr("Law"), f"{headings[0]} (°)", f"{headings[1]} ({unit})"]
        )
        for row, law in enumerate(motion.laws):
            self._law_box(row).setCurrentIndex(_index_of(law))
        for row, numbers in enumerate(zip(motion.angles, motion.values)):
            for column, number in enumerate(numbers, 1):
                if table.item(row, column) is None:
                    table.setItem(row, column, QtWidgets.QTableWidgetItem())
                table.item(row, column).setText(f"{number:.8g}")
                table.item(row, column).setTextAlignment(QtCore.Qt.AlignCenter)
        table.blockSignals(False)
        header, fit = table.horizontalHeader(), QtWidgets.QHeaderView
        header.setSectionResizeMode(fit.ResizeToContents if motion.laws else fit.Stretch)
        header.setSectionResizeMode(0, fit.Stretch)
        rows = min(table.rowCount(), _ROWS_ON_SHOW) * table.verticalHeader().defaultSectionSize()
        table.setFixedHeight(header.sizeHint().height() + rows + 2 * table.frameWidth() + 2)
        self._show_totals(unit)

    def _show_totals(self, unit: str) -> None:
        motion = self._motion
        turn, gap = round(sum(motion.angles), 7), round(sum(motion.values), 7)
        unbalanced = bool(motion.laws) and (turn != 360 or gap != 0)
        text = tr("The spans add up to {turn:g}°, and the strokes to {gap:g} {unit}.")
        self._total.setText(text.format(turn=turn, gap=gap + 0.0, unit=unit))
        self._total.setVisible(unbalanced)
        self._buttons["balance"].setEnabled(unbalanced)
        self._buttons["removeRow"].setEnabled(len(motion.angles) > 1)
        self._buttons["convert"].setText(tr("To points") if motion.laws else tr("To segments"))

    def _actions(self) -> list[tuple[str, str, str, Callable[[], Motion]]]:
        return [
            ("addRow", tr("Split"), tr("Add a row by halving the current one"), self._split),
            ("removeRow", tr("Remove"), tr("Remove the current row"), self._removed),
            (
                "balance",
                tr("Balance"),
                tr("Change the other rows to make one closed turn"),
                self._balanced,
            ),
            (
                "importProgram",
                tr("Import…"),
                tr("Read segments or points from a CSV file"),
                self._imported,
            ),
            (
                "pasteProgram",
                tr("Paste"),
                tr("Read segments or points from the clipboard"),
                self._pasted,
            ),
            (
                "convert",
                "",
                tr("Change between segments and a smooth curve through points"),
                self._converted,
            ),
        ]

    def _law_box(self, row: int) -> QtWidgets.QComboBox:
        box = self._table.cellWidget(row, 0)
        if box is None:
            box = QtWidgets.QComboBox(objectName=f"law{row}")
            box.addItems([QtCore.QCoreApplication.translate("App::Property", law) for law in LAWS])
            box.view().setMinimumWidth(box.sizeHint().width())
            box.currentIndexChanged.connect(partial(self._chosen, row))
            self._table.setCellWidget(row, 0, box)
        return box

    def _apply(self, action: Callable[[], Motion]) -> None:
        motion = self._motion
        with dialogs.reporting():
            motion = action()
        changed = motion != self._motion
        self.show_motion(motion, swinging=self._swinging)
        if changed:
            self._edited(motion)

    def _chosen(self, row: int, index: int) -> None:
        if not self._table.signalsBlocked():
            self._apply(lambda: self._motion.with_row(row, law=list(LAWS)[index]))

    def _typed(self, item: QtWidgets.QTableWidgetItem) -> None:
        row, is_angle = item.row(), item.column() == 1
        self._table.setCurrentCell(row, item.column())

        def entered() -> Motion:
            if is_angle:
                return self._motion.with_row(row, angle=_number(item.text(), angular=True))
            return self._motion.with_row(row, value=_number(item.text(), angular=self._swinging))

        self._apply(entered)

    @property
    def _row(self) -> int:
        """The current row, or else the last."""
        return int(self._table.currentRow()) % max(self._table.rowCount(), 1)

    def _split(self) -> Motion:
        return self._motion.split(self._row)

    def _removed(self) -> Motion:
        return self._motion.without(self._row)

    def _balanced(self) -> Motion:
        return self._motion.balanced(keep=self._table.currentRow())

    def _imported(self) -> Motion:
        path = dialogs.open_file(tr("Import a cam's motion"), tr("Tables (*.csv *.tsv *.txt)"))
        return read_motion(Path(path), swinging=self._swinging)

    def _pasted(self) -> Motion:
        text = QtWidgets.QApplication.clipboard().text()
        return read_motion(f"{text}\n", swinging=self._swinging)

    def _converted(self) -> Motion:
        return self._motion.converted()


def _index_of(law: str) -> int:
    try:
        return list(LAWS).index(law_title(law))
    except DesignError:
        return -1


def _number(text: str, *, angular: bool) -> float:
    """A typed cell, in millimeters or degrees. It may carry a unit, as a table's cell may."""
    column = Column("value", "angle" if angular else "length", blank=0.0)
    value = float(read_table([["value"], [text or "0"]], [column])["value"][0])
    return float(f"{math.degrees(value) if angular else value:.14g}")
