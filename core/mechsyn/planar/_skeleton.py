"""What a linkage is made of, checked once and indexed for the solvers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from numpy.typing import ArrayLike

from .. import _checks
from ..errors import DesignError

GROUND = "ground"
MAX_LINKS = 200
MAX_JOINTS = 1000
TOLERANCE = 1e-8
"""Lengths that differ by less than this fraction of the linkage's size are equal."""
AGREEMENT = 1e-5
"""Redundant links agree if they never miss each other by more than this fraction of the size."""

Points = dict[str, Any]
"""Joint -> position, or a rate of it: a complex array over the steps, or a constant."""


class MobilityError(DesignError):
    """The driver does not move the linkage in exactly one way.

    Attributes
    ----------
    links : tuple of str
        The links at fault.
    loose : bool
        Whether they have too much freedom. If not, they jam.
    """

    def __init__(self, message: str, links: Iterable[str] = (), *, loose: bool = False) -> None:
        super().__init__(message)
        self.links, self.loose = tuple(links), loose


@dataclass(frozen=True)
class Slider:
    """A block, pinned at a joint, that slides along a straight line of a link.

    The block is a body of its own, under the slider's name, and turns with its guide.

    Attributes
    ----------
    joint : str
        The joint that slides. The line passes through its drawn position.
    guide : str
        The link that carries the line, which may be "ground".
    direction : (float, float)
        The line's direction in the drawn position, of any length.
    """

    joint: str
    guide: str
    direction: tuple[float, float]

    def __post_init__(self) -> None:
        name = f"The direction of the slider at {self.joint!r}"
        x, y = _checks.array(self.direction, name, (2,)).tolist()
        if x == y == 0:
            raise DesignError(f"{name} is (0, 0): give the direction that it slides in.")
        object.__setattr__(self, "direction", (x, y))


@dataclass(frozen=True)
class Coupling:
    """A chain or a pair of gears between two links that are pivoted on the ground.

    Attributes
    ----------
    first, second : str
        The links.
    ratio : float
        The rotation of `second` over that of `first`: positive for a chain, negative for gears.
    """

    first: str
    second: str
    ratio: float = 1.0

    def __post_init__(self) -> None:
        name = f"The ratio between {self.first!r} and {self.second!r}"
        ratio = _checks.number(self.ratio, name)
        if not 1e-3 <= abs(ratio) <= 1e3:
            raise DesignError(f"{name} is {ratio:g}: its size must be from 0.001 to 1000.")
        object.__setattr__(self, "ratio", ratio)


class Skeleton:
    """The joints, links, sliders and couplings of a linkage, with points as complex numbers.

    Two joints far apart, its *base*, stand for each link: all its other points are fixed linear
    combinations of them. A link with only one point gets a hidden second joint for that purpose.
    `size` is the span of the drawing, and `noise` the fraction of it that rounding can amount to.
    """

    def __init__(
        self,
        joints: Mapping[str, ArrayLike],
        links: Mapping[str, Iterable[str]],
        driver: str,
        sliders: Mapping[str, Slider],
        couplings: Mapping[str, Coupling],
    ) -> None:
        self.drawn = {
            name: complex(*_checks.array(point, f"Joint {name!r}", (2,)))
            for name, point in _named(joints, "joints", MAX_JOINTS).items()
        }
        self.joints = tuple(self.drawn)
        self.links = {
            name: self._joints_of(name, members)
            for name, members in _named(links, "links", MAX_LINKS).items()
        }
        if GROUND not in self.links:
            raise DesignError('No link is called "ground": give the fixed link that name.')
        self.members = {
            joint: tuple(link for link, held in self.links.items() if joint in held)
            for joint in self.joints
        }
        self.size = self._measure()
        self.noise = 2e-15 * (4 + max(map(abs, self.drawn.values())) / self.size)
        self.driver = self._pivoted(driver, "The driver")
        self.sliders = _named(sliders, "sliders", MAX_LINKS)
        self.couplings = _named(couplings, "couplings", MAX_LINKS)
        self._check_connections()
        self.points = {link: self._with_second_point(link) for link in self.links}
        self.base = {
            link: max(combinations(points, 2), key=lambda pair: self.distance(*pair))
            for link, points in self.points.items()
        }

    @property
    def redundant(self) -> bool:
        """Whether Gruebler's count leaves no freedom for the driver."""
        pins = sum(len(members) - 1 for members in self.members.values())
        return 3 * (len(self.links) - 1) <= 2 * pins + len(self.sliders) + len(self.couplings)

    def distance(self, first: str, second: str) -> float:
        """The drawn distance between two joints."""
        return abs(self.drawn[second] - self.drawn[first])

    def apart(self, first: str, second: str) -> bool:
        """Whether two joints are drawn at different places."""
        return self.distance(first, second) > TOLERANCE * self.size

    def direction(self, slider: str) -> complex:
        """The drawn unit vector along a slider's line."""
        direction = complex(*self.sliders[slider].direction)
        return direction / abs(direction)

    def turn(self, link: str, at: Points) -> Any:
        """A link's rotation as a unit complex number, or a rate of it from the joints' rates."""
        first, second = self.base[link]
        return (at[second] - at[first]) * (1 / (self.drawn[second] - self.drawn[first]))

    def carry(self, link: str, point: complex, at: Points) -> Any:
        """Where a link has carried a drawn point; given rates of the joints, that rate of it."""
        first, second = self.base[link]
        share = (point - self.drawn[first]) / (self.drawn[second] - self.drawn[first])
        return at[first] + share * (at[second] - at[first])

    def _joints_of(self, link: str, members: Iterable[str]) -> tuple[str, ...]:
        if isinstance(members, str) or not isinstance(members, Iterable):
            raise DesignError(f"Link {link!r} must be a list of joint names, not {members!r}.")
        held = tuple(_checks.choice(joint, self.joints, "joint") for joint in members)
        if not held:
            raise DesignError(f"Link {link!r} has no joints: give it some, or remove it.")
        if len(set(held)) < len(held):
            raise DesignError(f"Link {link!r} lists a joint twice: name each joint once.")
        return held

    def _measure(self) -> float:
        xs, ys = zip(*((point.real, point.imag) for point in self.drawn.values()))
        size = abs(complex(max(xs) - min(xs), max(ys) - min(ys)))
        if not 1e-50 < size < 1e50:
            raise DesignError(f"The joints span {size:g}: draw them apart, at a workable scale.")
        return size

    def _pivoted(self, link: str, role: str) -> str:
        _checks.choice(link, self.links, "link")
        if link == GROUND or not set(self.links[link]) & set(self.links[GROUND]):
            raise MobilityError(
                f"{role}, {link!r}, must be a moving link with a pivot on the ground.", [link]
            )
        return link

    def _check_connections(self) -> None:
        for joint, members in self.members.items():
            if not members:
                raise DesignError(f"Joint {joint!r} is on no link: add it to one, or remove it.")
        for name, slider in self.sliders.items():
            if not isinstance(slider, Slider):
                raise DesignError(f"Slider {name!r} must be a planar.Slider.")
            if name in self.links:
                raise DesignError(f"{name!r} names both a link and a slider: rename one.")
            _checks.choice(slider.joint, self.joints, "joint")
            if slider.joint in self.links[_checks.choice(slider.guide, self.links, "link")]:
                raise DesignError(
                    f"Slider {name!r} cannot slide: joint {slider.joint!r} is fixed to its guide, "
                    f"{slider.guide!r}. Take the joint out of that link."
                )
        for name, coupling in self.couplings.items():
            if not isinstance(coupling, Coupling):
                raise DesignError(f"Coupling {name!r} must be a planar.Coupling.")
            for link in (coupling.first, coupling.second):
                self._pivoted(link, f"One end of coupling {name!r}")
            if coupling.first == coupling.second:
                raise DesignError(f"Coupling {name!r} ties a link to itself: name two links.")

    def _with_second_point(self, link: str) -> tuple[str, ...]:
        held = self.links[link]
        if any(self.apart(held[0], joint) for joint in held):
            return held
        if len(held) > 1 and link != GROUND:
            raise DesignError(
                f"Link {link!r} has no length: move joints {held[0]!r} and {held[1]!r} apart."
            )
        hidden = f"\0{link}"
        self.drawn[hidden] = self.drawn[held[0]] + self.size
        return (*held, hidden)


def listed(names: Iterable[str]) -> str:
    """Names as a message gives them: 'a', 'b' and 'c'."""
    *others, last = map(repr, names)
    return f"{', '.join(others)} and {last}" if others else last


def _named(items: Mapping[str, Any], kind: str, most: int) -> dict[str, Any]:
    if not isinstance(items, Mapping) or not all(isinstance(name, str) for name in items):
        raise DesignError(f"The {kind} must be a dictionary, with their names as its keys.")
    _checks.limit(len(items), most, kind)
    return dict(items)
