"""Recognizing the linkage that a figure shows.

Lines are links, shared ends are pins, closed triangles are rigid, circles mark fixed pivots, and
a point held on a construction line slides. Where that leaves the wrong number of degrees of
freedom, the other things that a designer may have meant are tried before the fault is reported.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from mechsyn import DesignError, planar

from ._reading import Body, Reading
from ._vertices import Vertices
from .figure import DrawingError, Figure

_MOST_SLOTS = 8


@dataclass(frozen=True)
class Recognition:
    """What was seen in a figure, and either the `linkage` that it makes or the `fault` in it."""

    reading: Reading
    linkage: planar.Linkage | None = None
    fault: DrawingError | None = None

    @property
    def notes(self) -> list[str]:
        """What the designer may not have expected."""
        reading, vertices = self.reading, self.reading.vertices
        notes = [
            f"Joint {joint} slides along line {line}, since a pin there would jam the linkage."
            for joint, line in reading.slots
        ]
        for vertex in sorted(set(vertices.at) - set(reading.joints)):
            if not vertices.lines_at(vertex):
                kind, z = "circle" if vertex in vertices.pivots else "point", vertices.at[vertex]
                notes.append(f"The {kind} at ({z.real:.4g}, {z.imag:.4g}) is on no link.")
        if ignored := ", ".join(map(str, reading.figure.ignored)):
            notes.append(f"Only lines, circles and points count. Left out: element {ignored}.")
        return notes


def recognize(figure: Figure, driver: int = 0) -> Recognition:
    """The linkage driven by the link that holds line `driver`, or for 0 by the one that turns best.

    A figure too faulty to be read at all raises `DrawingError`.
    """
    vertices = Vertices(figure)
    failures = []
    for reading in _readings(figure, vertices):
        try:
            return Recognition(reading, _linkage(reading, driver))
        except DrawingError as fault:
            failures.append(Recognition(reading, fault=fault.with_traceback(None)))
    return failures[1]


def _readings(figure: Figure, vertices: Vertices) -> Iterator[Reading]:
    """The readings, most literal first."""
    yield Reading(figure, vertices, lenient=False)
    yield (lenient := Reading(figure, vertices, lenient=True))
    junctions = [(v, line) for v, line in lenient.junctions if vertices.lines_at(v)][:_MOST_SLOTS]
    for junction in junctions:
        yield Reading(figure, vertices, True, [junction])
    if len(junctions) > 1:
        yield Reading(figure, vertices, True, junctions)


def _linkage(reading: Reading, driver: int) -> planar.Linkage:
    linkages, faults = [], []
    for body in _drivers(reading, driver):
        try:
            linkage = planar.Linkage(
                reading.joints, reading.links, body.name, sliders=reading.sliders
            )
            if linkage.turns_fully:
                return linkage
            linkages.append(linkage)
        except DesignError as error:
            faults.append(error)
    if not linkages:
        raise _explained(reading, faults[0])
    return max(linkages, key=lambda each: round(each.travel[1] - each.travel[0], 6))


def _drivers(reading: Reading, line: int) -> list[Body]:
    """The link that holds `line`, or for 0 every link that could drive."""
    vertices, ground = reading.vertices, reading.bodies["ground"]
    if not vertices.pivots:
        raise DrawingError("The sketch has no fixed pivot. Draw a circle about each one.")
    if len(reading.bodies) == 1 or line in ground.lines:
        subject = f"The driver, line {line}, cannot move" if line else "Nothing can move"
        raise DrawingError(
            f"{subject}: triangles brace {_lines(ground.lines)} to the fixed pivots, which "
            "leaves too few degrees of freedom. Remove a line or a circle.",
            ground.lines,
        )
    if not reading.drivers:
        raise vertices.near_miss(set(vertices.pivots)) or DrawingError(
            "No link turns about a fixed pivot. Center a circle on the end of the driver's line.",
            points=[vertices.at[pivot] for pivot in vertices.pivots],
        )
    found = [body for body in reading.drivers if not line or line in body.lines]
    if not found:
        choices = _lines({min(body.lines) for body in reading.drivers}, "or")
        ends = set(vertices.ends.get(line, ()))
        raise vertices.near_miss(ends) or DrawingError(
            f"The driver, line {line}, is not a link on a fixed pivot. Set Driver to {choices}.",
            [line] if ends else [],
        )
    return found


def _explained(reading: Reading, error: DesignError) -> DrawingError:
    """The core's refusal, or the slip of the mouse that most likely caused it."""
    bodies = [reading.bodies[name] for name in getattr(error, "links", ())]
    joints = set().union(*(body.joints for body in bodies))
    suspects = joints if getattr(error, "loose", False) else set()
    return reading.vertices.near_miss(suspects) or DrawingError(
        str(error).replace("'", ""), sorted(line for body in bodies for line in body.lines)
    )


def _lines(numbers: set[int], conjunction: str = "and") -> str:
    *others, last = map(str, sorted(numbers))
    return f"lines {', '.join(others)} {conjunction} {last}" if others else f"line {last}"
