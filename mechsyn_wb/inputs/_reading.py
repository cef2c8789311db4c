"""One way to read a figure as links, pins and sliders."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import combinations

from mechsyn import planar
from mechsyn._arrays import cross

from ._vertices import Vertices
from .figure import Figure

Contact = tuple[str, int]
"""A vertex, and the number of a line that it lies on."""


@dataclass(eq=False)
class Body:
    """Lines that move as one, and the vertices on them."""

    lines: set[int]
    joints: set[str]
    fixed: bool = False

    @property
    def name(self) -> str:
        return "ground" if self.fixed else f"link {min(self.lines)}"


class Reading:
    """The linkage in a figure, not yet checked for its degrees of freedom.

    Parameters
    ----------
    lenient : bool
        Whether a free end counts as held on a line that it merely touches, or on an axis.
    slots : collection of Contact
        The contacts with ordinary lines that slide. The others are pins.

    Attributes
    ----------
    bodies : dict of str to Body
    sliders : dict of str to planar.Slider
    slides : list of Contact
        The vertices that slide, with their lines.
    junctions : list of Contact
        The vertices that lie partway along an ordinary line.
    """

    def __init__(
        self, figure: Figure, vertices: Vertices, lenient: bool, slots: Collection[Contact] = ()
    ) -> None:
        self.figure, self.vertices, self.slots = figure, vertices, slots
        contacts = self._contacts(lenient)
        slides = [(vertex, line) for vertex, line in contacts if line in figure.guides]
        self.junctions = [
            (vertex, line)
            for vertex, line in contacts
            if line in figure.lines
            and not any(v == vertex and vertices.in_line(line, guide) for v, guide in slides)
        ]
        self._bodies = [Body(set(), set(vertices.pivots), fixed=True)]
        for line, ends in vertices.ends.items():
            pins = {v for v, on in self.junctions if on == line and (v, on) not in slots}
            self._add(Body({line}, {*ends, *pins}))
        self._adopt_lone_points()
        carriers = {slide: self._carrier(*slide, slides) for slide in slides}
        # A line that some joint slides along on the ground cannot lie on a moving link as well.
        grounded = {line for (_, line), carrier in carriers.items() if carrier is None}
        carriers = {s: None if s[1] in grounded else carrier for s, carrier in carriers.items()}
        self.slides = [*slides, *slots]
        self.sliders: dict[str, planar.Slider] = {}
        for (vertex, line), carrier in (carriers | {slot: slot[1] for slot in slots}).items():
            start, end = vertices.segments[line]
            self._slide(vertex, self._body_of(carrier), end - start)
        for direction, point in figure.on_axes if lenient else ():
            on_axis = vertices.find(complex(*point))
            if on_axis and vertices.is_free(on_axis) and on_axis not in dict([*contacts, *slots]):
                self._slide(on_axis, self._bodies[0], complex(*direction))
        self.bodies = {
            b.name: b
            for b in sorted(self._bodies, key=lambda b: (not b.fixed, min(b.lines, default=0)))
        }

    @property
    def joints(self) -> dict[str, tuple[float, float]]:
        """The vertices that are part of the linkage."""
        moving = [body for body in self._bodies if not body.fixed]
        used = {slider.joint for slider in self.sliders.values()}.union(*(b.joints for b in moving))
        return {name: (z.real, z.imag) for name, z in self.vertices.at.items() if name in used}

    @property
    def links(self) -> dict[str, list[str]]:
        """The joints of each body."""
        joints = self.joints
        return {name: [j for j in joints if j in body.joints] for name, body in self.bodies.items()}

    @property
    def drivers(self) -> list[Body]:
        """The links that turn about a fixed point."""
        ground, *moving = self.bodies.values()
        return [body for body in moving if body.joints & ground.joints]

    def _contacts(self, lenient: bool) -> list[Contact]:
        vertices = self.vertices
        held = [(vertices.find(complex(*point)), line) for line, point in self.figure.held]
        touching = [
            (vertex, line)
            for vertex, point in vertices.at.items()
            if vertices.is_free(vertex) and (lenient or not vertices.lines_at(vertex))
            for line in (vertices.segments if lenient else vertices.ends)
            if vertices.touches(point, line)
        ]
        return [
            (vertex, line)
            for vertex, line in dict.fromkeys([*held, *touching])
            if vertex and line in vertices.segments and vertex not in vertices.ends.get(line, ())
        ]

    def _add(self, body: Body) -> None:
        """Add a body, fused with any that share two joints or close a triangle with it."""
        while partners := self._rigid_with(body):
            group = [body, *partners]
            self._bodies = [other for other in self._bodies if other not in partners]
            body = Body(
                set().union(*(member.lines for member in group)),
                set().union(*(member.joints for member in group)),
                any(member.fixed for member in group),
            )
        self._bodies.insert(0 if body.fixed else len(self._bodies), body)

    def _rigid_with(self, body: Body) -> list[Body]:
        neighbors = [other for other in self._bodies if other.joints & body.joints]
        for other in neighbors:
            if len(other.joints & body.joints) > 1:
                return [other]
        for first, second in combinations(neighbors, 2):
            if (first.joints & second.joints) - body.joints:
                return [first, second]
        return []

    def _adopt_lone_points(self) -> None:
        """A point inside a plate is a tracing point of it."""
        at = self.vertices.at
        for vertex in set(at).difference(*(body.joints for body in self._bodies)):
            for body in self._bodies[1:]:
                spokes = [at[joint] - at[vertex] for joint in body.joints]
                sides = (
                    (cross(a, b), cross(b, c), cross(c, a)) for a, b, c in combinations(spokes, 3)
                )
                if any(min(three) > 0 or max(three) < 0 for three in sides):
                    body.joints.add(vertex)
                    break

    def _carrier(self, vertex: str, guide: int, slides: list[Contact]) -> int | None:
        """A line of the link that a construction line is drawn on, or None for the ground.

        One that ends at a moving joint and lies on no link is a link itself.
        """
        vertices, ends = self.vertices, self.vertices.segments[guide]
        for body in self._bodies[1:]:
            spans = all(any(vertices.touches(end, line) for line in body.lines) for end in ends)
            underlies = any(
                vertices.in_line(line, guide) and vertices.touches(vertices.at[vertex], line)
                for line in body.lines
            )
            if vertex not in body.joints and (spans or underlies):
                return min(body.lines)
        joined = set().union(*(body.joints for body in self._bodies))
        joints = {v for v in joined if v in map(vertices.find, ends) and (v, guide) not in slides}
        if joints <= self._bodies[0].joints or any(
            joints <= b.joints for b in self._bodies if vertex in b.joints
        ):
            return None
        self._add(Body({guide}, joints))
        return guide

    def _body_of(self, line: int | None) -> Body:
        return next((body for body in self._bodies if line in body.lines), self._bodies[0])

    def _slide(self, vertex: str, guide: Body, direction: complex) -> None:
        on_a_link = any(vertex in body.joints for body in self._bodies)
        if on_a_link and vertex not in guide.joints and direction:
            name = f"slider {vertex}"
            name += f" on {guide.name}" if name in self.sliders else ""
            self.sliders[name] = planar.Slider(vertex, guide.name, (direction.real, direction.imag))
