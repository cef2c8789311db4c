"""The picture of where one pivot may lie: shading, borders, poles, wedge and legend."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mechsyn._arrays import Bools, Complexes, Floats, to_points
from mechsyn.synthesis._regions import Choice, Pivots, borders, plane_of

from ..legend import VIRIDIS, Key, Legend, Pixels, Ramp, rgb
from ..overlay import Overlay
from ..qt import tr

Bounds = tuple[float, float, float, float]
"""Left, bottom, right and top."""

_REGION, _WEDGE, _BORDER, _GUIDE = "#8ea6c8", "#ff6b6b", "#ffffff", "#adb5bd"
_TINTS = np.array(
    [(*rgb(_REGION), 0), (*rgb(_REGION), 90), (*rgb(_WEDGE), 45), (198, 136, 153, 115)], np.uint8
)
"""Outside everything, in the pivot's own region, in the wedge, and in both."""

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
        title = tr("Where {pivot} may lie").format(pivot=self.name)
        if self.choice.freedom == 0:
            keys = [Key(tr("Burmester point that does not work"), _GUIDE, "point")]
        elif self.choice.freedom == 1:
            keys = [
                Key(tr("Usable with another second crank"), _REGION, "line"),
                Key(tr("Burmester curve of this pivot"), _BORDER, "line"),
                Key(tr("Burmester curve of its partner"), _GUIDE, "dashed"),
            ]
        else:
            own = tr("Borm's region") if self._is_input else tr("Waldron's region")
            keys = [
                Key(tr("{region}: try another second crank").format(region=own), _REGION),
                Key(tr("Filemon's wedge: A changes branch"), _WEDGE),
                *[Key(tr("Border of {region}").format(region=own), _BORDER, "line")]
                * self._is_borms,
            ]
        keys.append(Key(tr("Pole"), _BORDER, "point"))
        return Legend(f"{title}\n{tr('Least transmission angle')}", self._ramp, keys)

    def draw_outlines(self, ground: Overlay, notes: Overlay) -> None:
        """Draw what the poses alone decide."""
        task, plane = self.choice.task, plane_of(self.name)
        poles = borders.poles(task.motion, plane)
        spots = to_points(task.to_world(np.array(list(poles.values()), dtype=complex)))
        notes.points("poles", spots, _BORDER, size=5, marker="diamond")
        notes.labels("pole names", spots, poles if len(poles) <= 6 else ())
        if self.choice.freedom == 1:
            partners = self._curve("center" if plane == "circle" else "circle")
            ground.lines("guides", [to_points(partners)], _GUIDE, width=1, dashed=True)
            ground.lines("borders", [to_points(self._own_curve)], _BORDER, width=1)
        elif self._is_borms:
            outline = borders.borm_borders if self._is_input else borders.waldron_borders
            guides = borders.borm_guides(task.motion, plane) if self._is_input else []
            ground.lines("guides", map(self._arc, guides), _GUIDE, width=1, dashed=True)
            ground.lines("borders", map(self._arc, outline(task.motion, plane)), _BORDER, width=1.5)

    def draw_wedge(self, ground: Overlay, pivots: Pivots) -> None:
        """Draw Filemon's wedge about B. In the plane of A0 only the shading can show it."""
        if self.choice.freedom < 2 or self.name == "A0":
            return
        swept = borders.swept_by(self.choice.crank(pivots, "B"), self.choice.task.turns)
        least, greatest = np.ravel(swept)
        if not greatest - least < np.pi:  # Outside Waldron's region it covers the whole plane.
            ground.remove("wedge", "wedge edges")
            return
        center, reach = self._disc
        apex = pivots["B"]
        fan = 1.2 * (reach + abs(apex - center)) * np.exp(1j * np.linspace(least, greatest, 5))
        edges = [to_points([apex - ray, apex + ray]) for ray in fan[[0, -1]]]
        ground.lines("wedge edges", edges, _WEDGE, width=1.5)
        if not self._is_input:
            halves = [to_points([apex, *(apex + side * fan)]) for side in (1, -1)]
            ground.faces("wedge", halves, _WEDGE, opacity=0.14)

    def draw_shading(self, ground: Overlay, notes: Overlay) -> Iterator[None]:
        """Draw what the pivot would give at each place, pausing whenever there is more to do."""
        if self.choice.freedom == 0:
            self._shade_points(notes)
        elif self.choice.freedom == 1:
            self._shade_curve(ground)
        else:
            ground.image("map", self._shaded(self._grid(_COARSE)), self.bounds)
            strips = []
            yield
            for rows in np.split(self._grid(_FINE), _STRIPS):
                strips.append(self._shaded(rows))
                yield
            ground.image("map", np.concatenate(strips), self.bounds)

    def _shaded(self, grid: Complexes) -> Pixels:
        survey = self.choice.survey(self.pivots, self.name, grid.ravel())
        colors = _TINTS[survey.region + 2 * (survey.branch & self._is_input)]
        works = np.isfinite(survey.transmission)
        colors[works] = self._ramp.paint(np.degrees(survey.transmission[works]), opacity=0.7)
        return colors.reshape(*grid.shape, 4)

    def _shade_curve(self, ground: Overlay) -> None:
        curve = self._own_curve
        survey = self.choice.survey(self.pivots, self.name, curve)
        ground.lines("region", [_stretches(curve, survey.region)], _REGION, width=3)
        for color, chosen in self._by_color(survey.transmission):
            chosen = (chosen | np.roll(chosen, 1)) & np.isfinite(survey.transmission)
            ground.lines(color, [_stretches(curve, chosen)], color, width=7, rim=False)

    def _shade_points(self, notes: Overlay) -> None:
        points = self.choice.burmester_points(plane_of(self.name))
        angles = self.choice.survey(self.pivots, self.name, points).transmission
        for color, chosen in [(_GUIDE, np.isnan(angles)), *self._by_color(angles)]:
            notes.points(color, to_points(points[chosen]), color, size=11)

    def _by_color(self, angles: Floats) -> list[tuple[str, Bools]]:
        share = (np.degrees(angles) - self._ramp.low) / (self._ramp.high - self._ramp.low)
        levels = np.round(share * (len(VIRIDIS) - 1))
        return [(color, levels == level) for level, color in enumerate(VIRIDIS)]

    @cached_property
    def _own_curve(self) -> Complexes:
        return self._curve(plane_of(self.name))

    def _curve(self, plane: str) -> Complexes:
        return self.choice.burmester_curve(plane, self._grid(_CURVE_GRID))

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
        return Ramp(math.degrees(self.choice.limits.transmission), 90, "{:.0f}°")

    @property
    def _is_input(self) -> bool:
        return self.name.startswith("A")

    @property
    def _is_borms(self) -> bool:
        """Whether this is the problem of three poses, whose borders are circles."""
        return len(self.choice.task.points) == 3


def _stretches(curve: Complexes, chosen: Bools) -> Floats:
    return to_points(np.where(chosen, curve, np.nan))
