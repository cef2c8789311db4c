"""The picture of where one pivot may lie: shading, borders, poles, wedge and legend."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mechsyn._arrays import Bools, Complexes, Floats, to_points
from mechsyn.synthesis._regions import Choice, Pivots, borders, plane_of

from ..legend import Key, Legend, Pixels, Ramp, rgb
from ..overlay import Overlay
from ..qt import tr

Bounds = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_REGION, _WEDGE, _BORDER, _GUIDE = "#74c0fc", "#ff6b6b", "#ffffff", "#868e96"
_SHADES = ("#0b6b5d", "#0f8a63", "#20a85f", "#47c157", "#7fd54b", "#b6e243", "#e4ec4f", "#fff59d")
_TINTS = np.array([(*rgb(_REGION), 0), (*rgb(_REGION), 70), (*rgb(_WEDGE), 80)], np.uint8)
"""Outside the pivot's own region, inside it, and inside both it and the wedge."""

_COARSE, _FINE = 64, 512  # points along each side of a map
_STRIPS = 32
_CURVE_GRID = 200


@dataclass(frozen=True)
class Picture:
    """Where the pivot `name` may lie within `bounds`, the other crank staying at `pivots`."""

    choice: Choice
    pivots: Pivots
    name: str
    bounds: Bounds

    def legend(self) -> Legend:
        """The key to all that is drawn."""
        other = tr("another driven crank") if self._is_input else tr("another input crank")
        region = tr("Borm's region") if self._is_input else tr("Waldron's region")
        if self.choice.freedom == 0:
            keys = [Key(tr("Burmester point that does not work"), _GUIDE, "point")]
        elif self.choice.freedom == 1:
            keys = [
                Key(tr("May work with {crank}").format(crank=other), _REGION, "line"),
                Key(tr("Burmester curve of this pivot"), _BORDER, "line"),
                Key(tr("Burmester curve of its partner"), _GUIDE, "dashed"),
            ]
        else:
            keys = [
                Key(tr("May work with {crank}").format(crank=other), _REGION),
                Key(tr("Filemon's wedge: A must stay out"), _WEDGE),
            ]
            if self._is_borms:
                keys.append(Key(tr("Border of {region}").format(region=region), _BORDER, "line"))
        title = tr("Where {pivot} works, and its\nleast transmission angle").format(pivot=self.name)
        return Legend(title, self._ramp, [*keys, Key(tr("Pole"), _BORDER, "point")])

    def draw_outlines(self, overlay: Overlay) -> None:
        """Draw what the poses alone decide."""
        task, plane = self.choice.task, plane_of(self.name)
        poles = borders.poles(task.motion, plane)
        spots = to_points(task.to_world(np.array(list(poles.values()), dtype=complex)))
        overlay.points("poles", spots, _BORDER, size=5, marker="diamond")
        overlay.labels("pole names", spots, poles if len(poles) <= 6 else ())
        if self.choice.freedom == 1:
            partners = self._curve("center" if plane == "circle" else "circle")
            overlay.lines("guides", [to_points(partners)], _GUIDE, width=1, dashed=True, rim=False)
            overlay.lines("borders", [to_points(self._own_curve)], _BORDER, width=1)
        elif self._is_borms:
            outline = borders.borm_borders if self._is_input else borders.waldron_borders
            guides = borders.borm_guides(task.motion, plane) if self._is_input else []
            overlay.lines("guides", map(self._arc, guides), _GUIDE, width=1, dashed=True, rim=False)
            overlay.lines("borders", map(self._arc, outline(task.motion, plane)), _BORDER, width=2)

    def draw_wedge(self, overlay: Overlay, pivots: Pivots) -> None:
        """Draw Filemon's wedge about B. In the plane of A0 only the shading can show it."""
        if self.choice.freedom < 2 or self.name == "A0":
            return
        swept = borders.swept_by(self.choice.crank(pivots, "B"), self.choice.task.turns)
        least, greatest = np.ravel(swept)
        if not greatest - least < np.pi:  # Outside Waldron's region it covers the whole plane.
            overlay.remove("wedge", "wedge edges")
            return
        center, reach = self._disc
        apex = pivots["B"]
        fan = 1.2 * (reach + abs(apex - center)) * np.exp(1j * np.linspace(least, greatest, 5))
        edges = [to_points([apex - ray, apex + ray]) for ray in fan[[0, -1]]]
        overlay.lines("wedge edges", edges, _WEDGE, width=2)
        if not self._is_input:
            halves = [to_points([apex, *(apex + side * fan)]) for side in (1, -1)]
            overlay.faces("wedge", halves, _WEDGE, opacity=0.12)

    def draw_shading(self, overlay: Overlay) -> Iterator[bool]:
        """Draw what the pivot would give at each place, pausing whenever there is more to do."""
        if self.choice.freedom == 0:
            self._shade_points(overlay)
        elif self.choice.freedom == 1:
            self._shade_curve(overlay)
        else:
            overlay.image("map", self._shaded(self._grid(_COARSE)), self.bounds)
            strips = []
            yield True
            for rows in np.split(self._grid(_FINE), _STRIPS):
                strips.append(self._shaded(rows))
                yield True
            overlay.image("map", np.concatenate(strips), self.bounds)

    def _shaded(self, grid: Complexes) -> Pixels:
        survey = self.choice.survey(self.pivots, self.name, grid.ravel())
        colors = _TINTS[survey.region * (1 + (survey.branch & self._is_input))]
        works = np.isfinite(survey.transmission)
        colors[works] = self._ramp.paint(np.degrees(survey.transmission[works]), opacity=0.8)
        return colors.reshape(*grid.shape, 4)

    def _shade_curve(self, overlay: Overlay) -> None:
        curve = self._own_curve
        survey = self.choice.survey(self.pivots, self.name, curve)
        overlay.lines("region", [_stretches(curve, survey.region)], _REGION, width=3)
        for color, chosen in self._by_color(survey.transmission):
            chosen = (chosen | np.roll(chosen, 1)) & np.isfinite(survey.transmission)
            overlay.lines(color, [_stretches(curve, chosen)], color, width=7, rim=False)

    def _shade_points(self, overlay: Overlay) -> None:
        points = self.choice.burmester_points(plane_of(self.name))
        angles = self.choice.survey(self.pivots, self.name, points).transmission
        disc = (
            0.022 * self._disc[1] * np.exp(2j * np.pi * np.arange(32) / 32)
        )  # wider than a handle
        for color, chosen in [(_GUIDE, np.isnan(angles)), *self._by_color(angles)]:
            overlay.faces(color, to_points(points[chosen, None] + disc), color, opacity=0.9)

    def _by_color(self, angles: Floats) -> list[tuple[str, Bools]]:
        share = (np.degrees(angles) - self._ramp.low) / (self._ramp.high - self._ramp.low)
        levels = np.round(share * (len(_SHADES) - 1))
        return [(color, levels == level) for level, color in enumerate(_SHADES)]

    @cached_property
    def _own_curve(self) -> Complexes:
        return self._curve(plane_of(self.name))

    def _curve(self, plane: str) -> Complexes:
        try:
            return self.choice.burmester_curve(plane, self._grid(_CURVE_GRID))
        except ImportError:  # The workbench has said how to get matplotlib. Dragging still works.
            return np.empty(0, complex)

    def _arc(self, circle: borders.Circle) -> Floats:
        task, (center, reach) = self.choice.task, self._disc
        return to_points(task.to_world(circle.arc(task.from_world(center), reach / task.span)))

    def _grid(self, count: int) -> Complexes:
        """The centers of the cells of a map, row 0 at the bottom."""
        left, bottom, right, top = self.bounds
        shares = (np.arange(count) + 0.5) / count
        return left + shares * (right - left) + 1j * (bottom + shares[:, None] * (top - bottom))

    @property
    def _disc(self) -> tuple[complex, float]:
        """The center and radius of a disc that holds the bounds."""
        low, high = complex(*self.bounds[:2]), complex(*self.bounds[2:])
        return (low + high) / 2, abs(high - low) / 2

    @property
    def _ramp(self) -> Ramp:
        return Ramp(math.degrees(self.choice.limits.transmission), 90, "{:.0f}°", _SHADES)

    @property
    def _is_input(self) -> bool:
        return self.name.startswith("A")

    @property
    def _is_borms(self) -> bool:
        """Whether this is the problem of three poses, whose borders are circles."""
        return len(self.choice.task.points) == 3


def _stretches(curve: Complexes, chosen: Bools) -> Floats:
    return to_points(np.where(chosen, curve, np.nan))
