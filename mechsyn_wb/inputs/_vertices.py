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
        misses = []
        for first, second in combinations(self.at, 2):
            joined = set(self.lines_at(first)) & set(self.lines_at(second))
            if {first, second} & suspects and not joined:
                gap = abs(self.at[first] - self.at[second])
                what = f"{self._described(first)} and {self._described(second)} nearly meet"
                misses.append((gap / 4, gap, what, "Make them coincident", [first, second], []))
        for vertex in filter(self.is_free, sorted(suspects)):
            for line in self.segments:
                if (gap := self.distance(self.at[vertex], line)) > self.tolerance:
                    what = f"{self._described(vertex)} nearly meets line {line}"
                    misses.append((gap, gap, what, "Constrain it onto the line", [vertex], [line]))
        misses = [miss for miss in misses if miss[1] < _NEAR * self.size]
        if not misses:
            return None
        _, gap, what, remedy, vertices, lines = min(misses)
        points = [self.at[vertex] for vertex in vertices]
        return DrawingError(
            f"{what[0].upper()}{what[1:]} at ({points[0].real:.4g}, {points[0].imag:.4g}), "
            f"with a gap of {gap:.2g} mm. {remedy}.",
            [*lines, *(line for vertex in vertices for line in self.lines_at(vertex))],
            points,
        )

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
