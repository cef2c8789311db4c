"""Where the ends, centers and points of a figure meet, or nearly do."""

from collections.abc import Iterator
from itertools import combinations, count
from string import ascii_uppercase

import numpy as np

from mechsyn._arrays import cross, to_complex

from .figure import DrawingError, Figure

_SAME = 1e-6
_NEAR = 0.02
"""As fractions of the figure's size: points that are one, and points that were meant to be."""

Segment = tuple[complex, complex]


class Vertices:
    """The distinct points of a figure, named O1, O2, ... if fixed and A, B, ... if not.

    Attributes
    ----------
    at : dict of str to complex
    pivots : list of str
    ends : dict of int to (str, str)
        The vertices of each ordinary line.
    segments : dict of int to (complex, complex)
        The ends of every line, construction lines included.
    """

    def __init__(self, figure: Figure) -> None:
        if not figure.lines:
            raise DrawingError("The sketch has no ordinary lines. Draw a line for each link.")
        self.segments: dict[int, Segment] = {
            number: (complex(*start), complex(*end))
            for number, (start, end) in {**figure.lines, **figure.guides}.items()
        }
        self.size = float(np.hypot(*np.ptp(np.concatenate(list(figure.lines.values())), axis=0)))
        self.tolerance = max(_SAME * self.size, 1e-7)
        self.at: dict[str, complex] = {}
        fixed, free = (f"O{number}" for number in count(1)), _letters()
        self.pivots = list(dict.fromkeys(self._add(z, fixed) for z in to_complex(figure.pivots)))
        self.ends = {
            number: tuple(self._add(z, free) for z in self.segments[number])
            for number in figure.lines
        }
        for point in to_complex(figure.points):
            self._add(point, free)
        for number, (start, end) in self.ends.items():
            if start == end:
                raise DrawingError(
                    f"Line {number} has no length. Drag its ends apart, or delete it.",
                    points=[self.at[start]],
                )

    def find(self, point: complex) -> str | None:
        """The vertex at a point, if there is one."""
        return next((name for name, z in self.at.items() if abs(z - point) <= self.tolerance), None)

    def lines_at(self, vertex: str) -> list[int]:
        """The ordinary lines that end at a vertex."""
        return [number for number, ends in self.ends.items() if vertex in ends]

    def is_free(self, vertex: str) -> bool:
        """Whether a vertex joins nothing to anything."""
        return len(self.lines_at(vertex)) + (vertex in self.pivots) <= 1

    def distance(self, point: complex, line: int) -> float:
        """From a point to the nearest point between a line's ends."""
        start, end = self.segments[line]
        share = ((point - start) / (end - start)).real if end != start else 0.0
        return abs(start + min(max(share, 0.0), 1.0) * (end - start) - point)

    def touches(self, point: complex, line: int) -> bool:
        """Whether a point lies on a line, between its ends."""
        return self.distance(point, line) <= self.tolerance

    def in_line(self, first: int, second: int) -> bool:
        """Whether two lines lie along one another."""
        start, end = self.segments[first]
        reach = self.tolerance * abs(end - start)
        return all(abs(cross(end - start, z - start)) <= reach for z in self.segments[second])

    def near_miss(self, suspects: set[str]) -> DrawingError | None:
        """The narrowest gap that looks like an accident, at one of the `suspects`."""
        near = _NEAR * self.size
        pairs = [
            (abs(self.at[first] - self.at[second]), first, second)
            for first, second in combinations(self.at, 2)
            if {first, second} & suspects and {first, second} not in map(set, self.ends.values())
        ]
        if pairs and min(pairs)[0] < near:
            gap, first, second = min(pairs)
            what = f"{self._described(first).capitalize()} and {self._described(second)}"
            return DrawingError(
                f"{what} nearly meet {self._gap(first, gap)}. Make them coincident.",
                [*self.lines_at(first), *self.lines_at(second)],
                [self.at[first], self.at[second]],
            )
        beside = [
            (gap, vertex, line)
            for vertex in filter(self.is_free, suspects)
            for line in self.segments
            if self.tolerance < (gap := self.distance(self.at[vertex], line)) < near
        ]
        if beside:
            gap, vertex, line = min(beside)
            return DrawingError(
                f"{self._described(vertex).capitalize()} nearly meets line {line} "
                f"{self._gap(vertex, gap)}. Constrain it onto that line.",
                [*self.lines_at(vertex), line],
                [self.at[vertex]],
            )
        return None

    def _gap(self, vertex: str, gap: float) -> str:
        point = self.at[vertex]
        return f"at ({point.real:.4g}, {point.imag:.4g}), with a gap of {gap:.2g} mm"

    def _described(self, vertex: str) -> str:
        if lines := self.lines_at(vertex):
            return f"the end of line {lines[0]}"
        return "the center of a circle" if vertex in self.pivots else "a point"

    def _add(self, point: complex, names: Iterator[str]) -> str:
        name = self.find(point) or next(names)
        self.at.setdefault(name, complex(point))
        return name


def _letters() -> Iterator[str]:
    for lap in count(1):
        yield from (letter * lap for letter in ascii_uppercase if letter != "O")
