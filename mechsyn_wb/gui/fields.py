"""Editors for a mechanism's properties, made from their declarations."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from ..inputs import sources
from ..objects.properties import Property
from . import dialogs, selection
from .qt import QtCore, QtWidgets, icon, tr

Edited = Callable[[Any], None]

_HUGE = 1e9


class Field:
    """The editor of one property. It calls `edited` for the user's changes, and for no others.

    The input widget's object name is the property's name.
    """

    def __init__(self, obj: App.DocumentObject, item: Property, edited: Edited) -> None:
        self.item = item
        self._obj, self._edited = obj, edited
        self._showing = False
        self._editor, self._show = _editor(obj, item, self._changed)
        self._editor.setObjectName(item.name)
        self._automatic = QtWidgets.QCheckBox(tr("Auto"), objectName=f"{item.name}Auto")
        self._automatic.toggled.connect(self._toggled)
        self._worked_out = 0.0
        self.label = QtWidgets.QLabel(_property_text(words(item.name)))
        self.widget = _row(self._editor, self._automatic)
        self._automatic.setVisible(item.automatic)

    def refresh(self, automatic: Mapping[str, float]) -> None:
        """Show the property's value or, where it is left at zero, the `automatic` one."""
        value = getattr(self._obj, self.item.name)
        formula = dict(self._obj.ExpressionEngine).get(self.item.name)
        left = self.item.automatic and not getattr(value, "Value", value)
        self._worked_out = automatic.get(self.item.name, self._worked_out)
        self._showing = True
        self._show(self._worked_out if left else value)
        self._automatic.setChecked(left)
        self._showing = False
        self._editor.setEnabled(not left)
        self.widget.setEnabled(formula is None)
        self.widget.setToolTip(f"= {formula}" if formula else _property_text(self.item.doc))

    def set_visible(self, visible: bool) -> None:
        """Show or hide the editor and its label."""
        self.label.setVisible(visible)
        self.widget.setVisible(visible)

    def _changed(self, value: Any) -> None:
        if not self._showing:
            self._edited(value)

    def _toggled(self, automatic: bool) -> None:
        self._editor.setEnabled(not automatic)
        self._changed(0 if automatic else self._worked_out or 1)


def quantity_box(unit: str, edited: Callable[[float], None]) -> QtWidgets.QWidget:
    """FreeCAD's spin box for a quantity. Its "rawValue" is in FreeCAD's internal units."""
    box = Gui.UiLoader().createWidget("Gui::QuantitySpinBox")
    for name, value in (("unit", unit), ("keyboardTracking", False)):
        box.setProperty(name, value)
    QtCore.QObject.connect(box, QtCore.SIGNAL("valueChanged(double)"), edited)
    return box


def has_editor(item: Property) -> bool:
    """Whether a `Field` can edit this property."""
    plain = item.kind not in ("Placement", "Vector") and not item.kind.endswith("List")
    return plain and item.effect != "output" and not item.hidden


def _editor(obj: App.DocumentObject, item: Property, edited: Edited) -> tuple[Any, Edited]:
    """The widget for a property, and the function that shows a value in it."""
    value = getattr(obj, item.name)
    if item.kind == "Objects":
        return _objects_editor(obj, item, edited)
    if item.choices:
        combo = QtWidgets.QComboBox()
        combo.addItems([_property_text(words(name)) for name in item.choices])
        combo.currentIndexChanged.connect(lambda index: edited(item.choices[index]))
        return combo, lambda name: combo.setCurrentIndex(item.choices.index(name))
    if isinstance(value, App.Units.Quantity):
        box = quantity_box(str(App.Units.Quantity(1, value.Unit)).partition(" ")[2], edited)
        return box, lambda new: _show_quantity(box, App.Units.Quantity(new).Value)
    if isinstance(value, bool):
        check = QtWidgets.QCheckBox()
        check.toggled.connect(edited)
        return check, check.setChecked
    if isinstance(value, str):
        line = QtWidgets.QLineEdit()
        line.editingFinished.connect(lambda: edited(line.text()))
        return line, line.setText
    if isinstance(value, int):
        spin = QtWidgets.QSpinBox(minimum=-int(_HUGE), maximum=int(_HUGE))
    else:
        spin = QtWidgets.QDoubleSpinBox(decimals=3, minimum=-_HUGE, maximum=_HUGE, singleStep=0.1)
    spin.setKeyboardTracking(False)
    spin.setSuffix(item.unit and f" {item.unit}")
    spin.valueChanged.connect(edited)
    return spin, lambda new: spin.setValue(type(value)(new))


def _show_quantity(box: QtWidgets.QWidget, value: float) -> None:
    if box.property("rawValue") != value or not box.property("text"):
        box.setProperty("rawValue", value)


def _objects_editor(obj: App.DocumentObject, item: Property, edited: Edited) -> tuple[Any, Edited]:
    names = QtWidgets.QLineEdit(readOnly=True, placeholderText=tr("None"))
    take = QtWidgets.QToolButton(objectName=f"{item.name}Take", icon=icon("select"))
    take.setToolTip(tr("Use what is selected"))
    clear = QtWidgets.QToolButton(objectName=f"{item.name}Clear", icon=icon("close"))
    clear.setToolTip(tr("Use nothing"))

    def take_selection() -> None:
        if selection.links():
            edited(selection.links())
        else:
            dialogs.tell(tr("Select it in the tree or the 3D view first."))

    def show(_links: Any) -> None:
        names.setText(", ".join(sources.labels(obj, item.name)))

    take.clicked.connect(take_selection)
    clear.clicked.connect(lambda: edited([]))
    return _row(names, take, clear), show


def _row(main: QtWidgets.QWidget, *others: QtWidgets.QWidget) -> QtWidgets.QWidget:
    widget = QtWidgets.QWidget()
    row = QtWidgets.QHBoxLayout(widget)
    row.setContentsMargins(0, 0, 0, 0)
    main.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
    main.setMinimumWidth(90)
    row.addWidget(main, 1)
    for other in others:
        row.addWidget(other)
    return widget


def words(name: str) -> str:
    """A name such as "PinDiameter" as "Pin diameter"."""
    return re.sub(r"(?<=[a-z])([A-Z])", lambda match: f" {match[1].lower()}", name)


def _property_text(text: str) -> str:
    """A property's name or tooltip, translated as FreeCAD's own editor translates it."""
    return QtCore.QCoreApplication.translate("App::Property", text)
