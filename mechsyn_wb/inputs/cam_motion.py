"""A cam's motion as the user gives it: a table of segments, or a table of points."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from mechsyn import DesignError, cams
from mechsyn._checks import choice, positive

from .tables import Column, has_heading, read_table

LAWS = {
    "Dwell": "dwell",
    "Modified sine": "modified_sine",
    "Modified trapezoid": "modified_trapezoid",
    "Modified constant velocity": "modified_constant_velocity",
    "Cycloidal": "cycloidal",
    "Harmonic": "harmonic",
    "Polynomial 3-4-5": "polynomial_345",
    "Polynomial 4-5-6-7": "polynomial_4567",
    "No-dwell modified trapezoid": "no_dwell_modified_trapezoid",
    "Constant velocity": "constant_velocity",
}
"""The core's name for each law that the user sees."""

MOVING_LAWS = tuple(LAWS)[1:]

_OTHER_NAMES = {
    "Dwell": ("rest", "정류"),
    "Modified sine": ("MS", "mod sine"),
    "Modified trapezoid": ("MT", "mod trap", "modified trapezoidal"),
    "Modified constant velocity": ("MCV",),
    "Cycloidal": ("cycloid",),
    "Harmonic": ("simple harmonic", "SHM"),
    "Polynomial 3-4-5": ("3-4-5", "3-4-5 polynomial"),
    "Polynomial 4-5-6-7": ("4-5-6-7", "4-5-6-7 polynomial"),
    "Constant velocity": ("linear", "uniform"),
}
_LAW = Column("law", "text", aliases=("motion law", "motion", "curve", "type", "운동곡선", "곡선"))
_SPAN = Column("span", "angle", aliases=("cam angle", "angle", "duration", "beta", "β", "구간"))
_STROKE = Column("stroke", "length", aliases=("lift", "rise", "swing", "행정", "양정"), blank=0.0)
_ANGLE = Column("angle", "angle", aliases=("cam angle", "theta", "θ", "phi", "φ", "각도", "회전각"))
_POSITION = Column(
    "position",
    "length",
    aliases=("displacement", "lift", "stroke", "swing", "follower", "value", "s", "변위", "양정"),
)


@dataclass(frozen=True)
class Motion:
    """Rows of a cam angle in degrees, and the follower's value in millimeters or degrees.

    With `laws`, each row is a segment's span and stroke. With none, it is a point for a spline.
    """

    laws: tuple[str, ...]
    angles: tuple[float, ...]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.angles) != len(self.values) or len(self.laws) not in (0, len(self.angles)):
            raise DesignError(
                f"The program has {len(self.laws)} Laws, {len(self.angles)} Angles and "
                f"{len(self.values)} Lifts. Give one of each for every row."
            )

    def properties(self) -> dict[str, Any]:
        """The values that put this motion in a cam."""
        return {"Laws": list(self.laws), "Angles": list(self.angles), "Lifts": list(self.values)}

    def adjusted(self, law: str | None, stroke: float | None) -> "Motion":
        """The motion with one `law` for every move, and scaled to a total `stroke`."""
        laws = self.laws
        if law is not None:
            laws = tuple(name if law_title(name) == "Dwell" else law for name in laws)
        if stroke is None:
            return replace(self, laws=laws)
        if not self.stroke:
            raise DesignError("The program has no stroke to scale: give it a rise and a return.")
        scale = positive(stroke, "The stroke") / self.stroke
        return Motion(laws, self.angles, tuple(scale * value for value in self.values))

    def with_row(
        self,
        row: int,
        *,
        law: str | None = None,
        angle: float | None = None,
        value: float | None = None,
    ) -> "Motion":
        """The motion with one row changed. A dwell has no stroke, and one given a stroke moves."""
        rows = self._rows
        old_law, old_angle, old_value = rows[row]
        if law == "Dwell":
            value = 0.0
        elif value and old_law == "Dwell":
            law = MOVING_LAWS[0]
        rows[row] = (
            law or old_law,
            old_angle if angle is None else angle,
            old_value if value is None else value,
        )
        return self._of(rows)

    def split(self, row: int) -> "Motion":
        """The motion with one more row: a segment halved, or a point halfway to the next."""
        rows = self._rows
        if not rows:
            return Motion(("Dwell",), (360.0,), (0.0,))
        law, angle, value = rows[row]
        if self.laws:
            rows[row : row + 1] = [(law, angle / 2, value / 2)] * 2
        else:
            _, next_angle, next_value = [*rows, (law, rows[0][1] + 360, rows[0][2])][row + 1]
            rows.insert(row + 1, (law, (angle + next_angle) / 2, (value + next_value) / 2))
        return self._of(rows)

    def without(self, row: int) -> "Motion":
        return self._of(self._rows[:row] + self._rows[row + 1 :])

    def balanced(self, keep: int) -> "Motion":
        """Segments that make one closed turn. The row `keep` stays as it is, if others can give.

        The other dwells take up the angle, or failing them all other rows. The returns are scaled
        to the rises, or the rises to the returns if `keep` is a return.
        """
        angles, values = np.array(self.angles), np.array(self.values)
        others = np.arange(len(angles)) != keep
        for giving in (others & (values == 0), others, angles > 0):
            left = 360 - angles[~giving].sum()
            if angles[giving].sum() > 0 and left > 0:
                angles[giving] *= left / angles[giving].sum()
                break
        giving = values > 0 if (values[~others] < 0).any() else values < 0
        if giving.any() and values[~giving].any():
            values[giving] *= -values[~giving].sum() / values[giving].sum()
        elif values.any():
            raise DesignError(
                "The program needs both a rise and a return, whose stroke is negative."
            )
        return _motion(self.laws, np.radians(angles), values)

    def converted(self) -> "Motion":
        """Segments as points every 20 degrees, or points as one rise and return of that stroke."""
        if not self.laws:
            return Motion((MOVING_LAWS[0],) * 2, (180.0, 180.0), (self.stroke, -self.stroke))
        angles = np.radians(np.arange(0, 360, 20))
        return _motion((), angles, self.program(swinging=False)(angles).round(4))

    @property
    def _rows(self) -> list[tuple[str, float, float]]:
        return list(zip(self.laws or [""] * len(self.angles), self.angles, self.values))

    def _of(self, rows: list[tuple[str, float, float]]) -> "Motion":
        laws, angles, values = zip(*rows)
        return Motion(laws if self.laws else (), angles, values)

    @property
    def stroke(self) -> float:
        """From the follower's lowest value to its highest."""
        levels = np.cumsum([0.0, *self.values]) if self.laws else self.values or [0.0]
        return float(np.ptp(levels))

    def program(self, *, swinging: bool, middle: float | None = None) -> cams.Program:
        """The core's program. With `middle`, the follower strays equally to both sides of that."""
        unit = math.pi / 180 if swinging else 1.0
        program = self._program(unit, 0.0)
        if middle is None:
            return program
        return self._program(unit, middle * unit - sum(program.extent) / 2)

    def _program(self, unit: float, shift: float) -> cams.Program:
        angles, values = np.radians(self.angles), unit * np.array(self.values)
        if not self.laws:
            return cams.Program.through(angles, values + shift)
        segments = []
        for row, (name, span, stroke) in enumerate(zip(self.laws, angles, values), 1):
            try:
                positive(self.angles[row - 1], "Its cam angle")
                segments.append(cams.Segment(LAWS[law_title(name)], span, stroke))
            except DesignError as error:
                raise DesignError(f"Row {row} of the program: {error}") from None
        try:
            return cams.Program(segments, start=shift)
        except DesignError:
            cams.Program([replace(s, stroke=s.stroke / unit) for s in segments])  # In user's units.
            raise


def law_title(name: str) -> str:
    """The title of a law that is spelled in any usual way."""
    for title, core_name in LAWS.items():
        if _letters(name) in map(_letters, (title, core_name, *_OTHER_NAMES.get(title, ()))):
            return title
    return choice(name, LAWS, "motion law")


def read_motion(source: Any, *, swinging: bool) -> Motion:
    """The motion in a core `Program`, or in any table that `read_table` takes.

    The columns are law, span and stroke for segments, or angle and position for points.
    """
    scale = 180 / math.pi if swinging else 1.0
    if isinstance(source, cams.Program):
        if not source.segments:
            angles = np.linspace(0, source.period, 180, endpoint=False)
            return _motion((), angles, scale * source(angles))
        rows = [(law_title(s.law), s.span, scale * s.stroke) for s in source.segments]
        return _motion(*zip(*rows))
    kind: Literal["angle", "length"] = "angle" if swinging else "length"
    if not _names_laws(source):
        table = read_table(source, (_ANGLE, replace(_POSITION, kind=kind)))
        backward = np.flatnonzero(np.diff(table["angle"]) <= 0)
        if backward.size:
            raise DesignError(
                f"{table.where(backward[0] + 1)}: the cam angle is not above the one before it. "
                "List each angle once, in increasing order."
            )
        return _motion((), table["angle"], scale * table["position"])
    table = read_table(source, (_LAW, _SPAN, replace(_STROKE, kind=kind)))
    laws = []
    for index, name in enumerate(table["law"]):
        try:
            laws.append(law_title(name))
        except DesignError as error:
            raise DesignError(f"{table.where(index)}: {error}") from None
    return _motion(laws, table["span"], scale * table["stroke"])


def _names_laws(source: Any) -> bool:
    """Whether a table has a column of laws: one so headed, or with no header a first of words."""
    others = (replace(column, kind="text", blank="", required=False) for column in (_SPAN, _STROKE))
    try:
        table = read_table(source, (replace(_LAW, blank=""), *others))
    except DesignError:
        return has_heading(source, _LAW)
    return "stroke" in table or any(re.match(r"[^\W\d]", cell) for cell in table["law"])


def _motion(laws: Any, angles: Any, values: Any) -> Motion:
    """A motion from angles in radians, without the noise that the change of unit leaves."""
    tidy = (tuple(float(f"{x:.14g}") for x in column) for column in (np.degrees(angles), values))
    return Motion(tuple(laws), *tidy)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", str(name).casefold())
