"""The widgets for typing, holding and snapping pivots, and the verdict on them."""

import math
from collections.abc import Collection
from functools import partial

import FreeCADGui as Gui

from mechsyn.synthesis._regions import PIVOTS, Pivots, Verdict

from ..fields import quantity_box
from ..qt import QtCore, QtWidgets, icon, tr

JOINTS = ("A0", "A", "B0", "B", "M0")
GOOD, BAD = "#2f9e44", "#e03131"


class PivotTable(QtWidgets.QWidget):
    """A row for each of `JOINTS`. Its signals come from the user's edits, and from no others.

    Attributes
    ----------
    typed : Signal(joint, axis, millimeters)
    held : Signal(joint, whether)
    picked : Signal(joint)
        The joint is to go to what is selected in the 3D view.
    painted : QComboBox
        The data of its item is a pivot, "" for the one last moved, or None for no painting.
    """

    typed = QtCore.Signal(str, int, float)
    held = QtCore.Signal(str, bool)
    picked = QtCore.Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._showing = False
        self._rows: dict[str, list[QtWidgets.QWidget]] = {}
        self._verdict = QtWidgets.QLabel(objectName="verdict", wordWrap=True)
        self._verdict.setTextFormat(QtCore.Qt.PlainText)
        self._verdict.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 8)
        self._color = ""
        self.painted = QtWidgets.QComboBox(objectName="painted")
        self.painted.addItem(tr("Paint for the pivot last moved"), "")
        for joint in sorted(PIVOTS, key=JOINTS.index):
            self.painted.addItem(tr("Paint for {pivot}").format(pivot=joint), joint)
        self.painted.addItem(tr("Paint nothing"), None)
        self.snap = QtWidgets.QCheckBox(tr("Snap"), objectName="snap", checked=True)
        self.snap.setToolTip(tr("Snap a dragged pivot to the vertices and holes of your parts"))
        self.put_back = QtWidgets.QPushButton(tr("Put back"), objectName="putBack")
        self.suit = QtWidgets.QPushButton(tr("Find the other crank"), objectName="suit")
        self.suit.setToolTip(tr("Hold the pivot last moved, and search for a crank to go with it"))
        grid = QtWidgets.QGridLayout()
        for row, joint in enumerate(JOINTS):
            self._rows[joint] = self._row(joint)
            for column, widget in enumerate(self._rows[joint]):
                grid.addWidget(widget, row, column)
        for column in (1, 2):
            grid.setColumnStretch(column, 1)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(grid)
        layout.addLayout(_side_by_side(self.painted, self.snap))
        layout.addWidget(self._verdict)
        layout.addLayout(_side_by_side(self.put_back, self.suit))

    def show_pivots(self, pivots: Pivots, held: Collection[str], rows: Collection[str]) -> None:
        """Show these `rows`. A joint that is not among `pivots` can only be let go."""
        self._showing = True
        for joint, (label, x, y, hold, pick) in self._rows.items():
            point = pivots.get(joint)
            for box, value in () if point is None else ((x, point.real), (y, point.imag)):
                if box.property("rawValue") != value or not box.property("text"):
                    box.setProperty("rawValue", value)
            hold.setChecked(joint in held)
            for widget in (label, x, y, hold, pick):
                widget.setVisible(joint in rows)
                widget.setEnabled(point is not None or (widget is hold and joint in held))
        self._showing = False

    def say(self, text: str, color: str) -> None:
        """Show the verdict, beside a bar of this color."""
        self._verdict.setText(text)
        if color != self._color:
            self._color = color
            self._verdict.setStyleSheet(f"border: 0; border-left: 4px solid {color}; padding: 4px;")

    def offer_remedies(self, offer: bool) -> None:
        """Show or hide the buttons for pivots that have been left where they do not work."""
        self.put_back.setVisible(offer)
        self.suit.setVisible(offer)

    def reveal(self) -> None:
        """Scroll the task panel to the verdict."""
        # Not by `parentWidget`: as it drops a parent's wrapper, PySide2 voids the children's.
        for area in Gui.getMainWindow().findChildren(QtWidgets.QScrollArea):
            if area.isAncestorOf(self):
                area.ensureWidgetVisible(self._verdict, 0, 60)

    def _row(self, joint: str) -> list[QtWidgets.QWidget]:
        def typed(axis: int, value: float) -> None:
            if not self._showing:
                self.typed.emit(joint, axis, value)

        boxes = [quantity_box("mm", partial(typed, axis)) for axis in (0, 1)]
        for box, axis in zip(boxes, "xy"):
            box.setObjectName(f"{joint}{axis}")
            box.setToolTip(f"{_meaning(joint)}: {axis}")
            box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
            box.setMinimumWidth(80)
        hold = QtWidgets.QCheckBox(tr("Hold"), objectName=f"{joint}Hold")
        hold.setToolTip(tr("Keep this pivot where it is when the poses or the limits change"))
        hold.toggled.connect(lambda on: self._showing or self.held.emit(joint, on))
        pick = QtWidgets.QToolButton(objectName=f"{joint}Pick", icon=icon("select"))
        pick.setToolTip(tr("Put this pivot on the selected vertex or hole"))
        pick.clicked.connect(lambda: self.picked.emit(joint))
        return [QtWidgets.QLabel(joint, toolTip=_meaning(joint)), *boxes, hold, pick]


def worded(verdict: Verdict, limit: float) -> str:
    """The verdict for the user. `limit` is that on the transmission angle."""
    words = {
        None: tr("Works. The least transmission angle is {angle:.1f}°."),
        "degenerate": tr("Degenerate: a link has no length, or no end."),
        "complex": tr("Misfit: no two cranks fit these poses. Move one, or allow a tolerance."),
        "order": tr("Order: the input crank meets the poses out of order."),
        "branch": tr("Branch: the linkage must be taken apart to get from one pose to another."),
        "lock": tr("Lock: the linkage jams between two poses."),
        "full turn": tr("Lock: the input crank cannot turn fully."),
        "swing": tr("Swing: the input crank turns by {sweep:.0f}°, too far for a motor to rock."),
        "transmission": tr(
            "Transmission: the angle falls to {angle:.1f}°, under the {limit:g}° limit."
        ),
        "size": tr("Size: the linkage is over the size limit."),
        "fixed zone": tr("Zone: a fixed pivot lies outside its zone."),
        "moving zone": tr("Zone: a moving pivot lies outside its zone."),
        "keep-out": tr("Zone: a link sweeps through a keep-out zone."),
    }
    angle, sweep = math.degrees(verdict.transmission), abs(math.degrees(verdict.sweep))
    floored = math.floor(10 * angle) / 10 if math.isfinite(angle) else 0.0
    return words[verdict.reason].format(angle=floored, sweep=sweep, limit=math.degrees(limit))


def tagged(verdict: Verdict) -> str:
    """The verdict in a word or a number, to go beside the pivot."""
    if verdict.reason is None:
        return f"{math.degrees(verdict.transmission):.0f}°"
    return worded(verdict, 0.0).partition(":")[0].lower()


def _meaning(joint: str) -> str:
    return {
        "A0": tr("The input crank's fixed pivot"),
        "A": tr("The input crank's moving pivot, at the first pose"),
        "B0": tr("The driven crank's fixed pivot"),
        "B": tr("The driven crank's moving pivot, at the first pose"),
        "M0": tr("The motor's shaft"),
    }[joint]


def _side_by_side(*widgets: QtWidgets.QWidget) -> QtWidgets.QHBoxLayout:
    row = QtWidgets.QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget)
    return row
