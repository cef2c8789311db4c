"""Moving the pivots of a guided linkage, by dragging, typing or snapping.

A move changes only a draft, which is drawn as a skeleton. When the move ends on pivots that work,
they are built, as one undo step. Otherwise the document keeps its design and the draft stays, so
that the other crank can be moved to suit.
"""

from dataclasses import replace

import FreeCAD as App

from mechsyn import DesignError
from mechsyn._arrays import Floats, to_points
from mechsyn.synthesis._regions import PIVOTS, Choice

from ...inputs.sources import container_placement
from ...inputs.targets import Task
from ...objects import pivots as holds
from ...objects.synthesized import drive_of
from .. import dialogs
from ..drag import Dragger
from ..overlay import Overlay
from ..panel import MechanismPanel
from ..qt import tr
from ..thumbnail import Skeleton
from .draft import Draft
from .painter import RegionPainter
from .snapping import Snaps, selected_point
from .table import BAD, GOOD, JOINTS, PivotTable, tagged, worded


class PivotEditor:
    """Ties the table, the mouse and the painted regions to the mechanism of a panel."""

    def __init__(self, panel: MechanismPanel) -> None:
        self._panel, self._obj = panel, panel.obj
        self._task: Task | None = None
        self._choice: Choice | None = None
        self._draft = self._before = self._start = Draft({}, frozenset())
        self._plane = App.Placement()
        self._last = self._moving = "A0"  # of the four-bar's pivots, and of all
        self._typed: dict[str, complex] = {}
        self._snaps: Snaps | None = None
        self.table = PivotTable()
        self.painter = RegionPainter(self._obj)
        self._overlay = Overlay(self._obj, aid=True)
        self._dragger = Dragger(self._obj)
        self._dragger.grabbed.connect(self._grabbed)
        self._dragger.moved.connect(self._dragged)
        self._dragger.released.connect(self._dropped)
        self._dragger.canceled.connect(self._canceled)
        self.table.typed.connect(self._type)
        self.table.held.connect(self._hold)
        self.table.picked.connect(self._pick)
        self.table.painted.currentIndexChanged.connect(lambda _: self._paint())
        self.table.put_back.clicked.connect(lambda: self.refresh(self._task))
        self.table.suit.clicked.connect(lambda: self._suit())

    def refresh(self, task: Task | None) -> None:
        """Drop any draft, and show the document. `task` is None if its source cannot be read."""
        self._dragger.cancel()
        obj, self._task, self._choice, self._snaps = self._obj, task, None, None
        self._draft = Draft({}, frozenset())
        if task is None:
            self._refuse("")
            return
        try:
            self._draft = Draft({}, frozenset(holds.held(obj, task)))
            choice = Choice(task.targets, **drive_of(obj), **obj.Proxy.limits(obj, task))
            self._choice, self._draft = choice, Draft.saved(obj, task, choice)
        except DesignError as error:
            self._refuse(str(error))
            return
        self._plane = task.plane or container_placement(obj).multiply(obj.Placement)
        self._dragger.placement = self._plane
        self._overlay.place(self._plane)
        self._show()
        self._paint()

    def close(self) -> None:
        """Leave no timer, event filter or overlay. The mechanism may be gone already."""
        self._choice = None
        for part in (self._dragger, self.painter, self._overlay):
            part.close()

    def _grabbed(self, joint: str) -> None:
        self._panel.animator.stop()
        self._typed.clear()
        self._begin(joint)
        if self._snaps is None:
            self._snaps = Snaps(self._obj.Document, self._plane)
        self.table.reveal()

    def _dragged(self, joint: str, point: Floats) -> None:
        snapped = None
        if self.table.snap.isChecked() and self._snaps and self._dragger.projection:
            snapped = self._snaps.near(point, self._dragger.projection)
        self._overlay.points(
            "snap", [] if snapped is None else snapped, GOOD, size=11, marker="diamond"
        )
        self._move(joint, complex(*(point if snapped is None else snapped)))

    def _dropped(self, _joint: str, _point: Floats) -> None:
        self._overlay.remove("snap")
        self._finish()

    def _canceled(self, joint: str) -> None:
        if self._choice is not None:
            self._overlay.remove("snap")
            self._draft = self._before
            self._show()
            self.painter.follow(self._draft.pivots, joint)

    def _type(self, joint: str, axis: int, value: float) -> None:
        """x and then y count as one point, though x alone may have sent the pivot elsewhere."""
        point = self._typed.get(joint, self._draft.pivots[joint])
        point = complex(point.real, value) if axis else complex(value, point.imag)
        self._typed = {joint: point} if self._choice and self._choice.freedom < 2 else {}
        self._put(joint, point)

    def _pick(self, joint: str) -> None:
        self._typed.clear()
        with dialogs.reporting():
            self._put(joint, complex(*selected_point(self._obj.Document, self._plane)))

    def _put(self, joint: str, point: complex) -> None:
        self._begin(joint)
        self._move(joint, point)
        self._finish()

    def _begin(self, joint: str) -> None:
        assert self._choice is not None
        self._before, self._moving = self._draft, joint
        self._start = replace(self._draft, pivots=self._choice.fitted(self._draft.pivots))
        if joint in PIVOTS and joint != self._last:
            self._last = joint
            self._paint()

    def _move(self, joint: str, point: complex) -> None:
        assert self._choice is not None
        self._draft = self._start.moved(self._choice, joint, point)
        self._show()
        self.painter.follow(self._draft.pivots, joint)

    def _finish(self) -> None:
        draft, task = self._draft, self._task
        if task is not None and draft.verdict is not None and draft.verdict.design is not None:
            with self._panel.step(tr("Move pivot")):
                holds.adopt(self._obj, task, draft.verdict.design, draft.held)
                self._panel.change()
        else:
            self._show()
            self._paint()

    def _hold(self, joint: str, hold: bool) -> None:
        if hold and self._choice is not None:
            self._search(self._draft.holding(self._choice, joint).held)
        else:
            self._search(self._draft.held - {joint})

    def _suit(self) -> None:
        assert self._choice is not None
        held = self._draft.holding(self._choice, self._last).held
        self._search(frozenset(j for j in held if j[0] in (self._last[0], "M")))

    def _search(self, held: frozenset[str]) -> None:
        """Hold these joints where they are shown, and leave the rest to the search."""
        assert self._task is not None
        points = {**holds.held(self._obj, self._task), **self._draft.pivots}
        with self._panel.step(tr("Hold pivot")):
            holds.hold(self._obj, self._task, {joint: points[joint] for joint in held})
            self._panel.change()

    def _paint(self) -> None:
        chosen = self.table.painted.currentData()
        if self._choice is None or chosen is None:
            self.painter.hide()
        else:
            self.painter.show(self._choice, self._draft.pivots, chosen or self._last, self._plane)

    def _refuse(self, reason: str) -> None:
        self._dragger.handles = {}
        self._overlay.remove(*self._overlay.names)
        self.painter.hide()
        self.table.show_pivots({}, self._draft.held, self._draft.held)
        self.table.say(reason, BAD if reason else "transparent")
        self.table.offer_remedies(False)

    def _show(self) -> None:
        assert self._choice is not None
        pivots, verdict = self._draft.pivots, self._draft.verdict
        fails = verdict is not None and verdict.reason is not None
        handles = self._dragger.handles = {joint: to_points(p) for joint, p in pivots.items()}
        if verdict is None or verdict.linkage is None:
            Skeleton.erase(self._overlay)
        else:
            Skeleton.of(verdict.linkage, verdict.travel).draw(self._overlay, BAD if fails else None)
        fixed = [point for joint, point in handles.items() if joint.endswith("0")]
        moving = [point for joint, point in handles.items() if not joint.endswith("0")]
        self._overlay.points("fixed", fixed, "#ffffff", marker="square")
        self._overlay.points("moving", moving, "#ffffff")
        tags = {self._moving: f"{self._moving}: {tagged(verdict)}"} if verdict else {}
        self._overlay.labels("names", [*handles.values()], [tags.get(j, j) for j in handles])
        has_motor = self._choice.drive.name == "reciprocating"
        self.table.show_pivots(pivots, self._draft.held, JOINTS if has_motor else PIVOTS)
        self.table.offer_remedies(fails and not self._dragger.dragging)
        if verdict is None:
            self.table.say(self._hint(), "transparent")
        else:
            self.table.say(
                worded(verdict, self._choice.limits.transmission), BAD if fails else GOOD
            )

    def _hint(self) -> str:
        assert self._choice is not None
        if not self._overlay.active:
            return tr("Type where a pivot is to be. Painting and dragging need a working pivy.")
        hint = {
            2: tr("Drag a pivot in the 3D view, or type where it is to be."),
            1: tr("Drag a pivot along its curve: nowhere else does a crank fit all the poses."),
            0: tr("Drag a pivot to another marked point: nowhere else does a crank fit."),
        }[self._choice.freedom]
        return (
            f"{hint} {tr('Only designs on the held pivots are listed.')}"
            if self._draft.held
            else hint
        )
