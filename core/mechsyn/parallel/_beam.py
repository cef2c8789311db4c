"""The section and material of a link, as an Euler-Bernoulli beam that bends in the plane."""

import math
from dataclasses import dataclass

from .._checks import positive
from ..errors import DesignError


@dataclass(frozen=True)
class Beam:
    """A link's section and material, in any consistent units.

    Attributes
    ----------
    area : float
    second_moment : float
        The second moment of area for bending in the robot's plane.
    modulus : float
        Young's modulus.
    """

    area: float
    second_moment: float
    modulus: float

    def __post_init__(self) -> None:
        for name in ("area", "second_moment", "modulus"):
            object.__setattr__(self, name, positive(getattr(self, name), f"The beam's {name}"))

    @classmethod
    def bar(cls, width: float, thickness: float, modulus: float) -> "Beam":
        """A rectangle, with its `width` in the robot's plane and its `thickness` across it."""
        width = positive(width, "The bar's width")
        thickness = positive(thickness, "The bar's thickness")
        return cls(width * thickness, thickness * width**3 / 12, modulus)

    @classmethod
    def rod(cls, diameter: float, modulus: float) -> "Beam":
        """A solid round section."""
        diameter = positive(diameter, "The rod's diameter")
        return cls(math.pi * diameter**2 / 4, math.pi * diameter**4 / 64, modulus)

    @classmethod
    def tube(cls, diameter: float, wall: float, modulus: float) -> "Beam":
        """A round tube of this outer `diameter` and `wall` thickness."""
        outer, wall = positive(diameter, "The tube's diameter"), positive(wall, "The tube's wall")
        inner = outer - 2 * wall
        if inner <= 0:
            raise DesignError(
                f"A wall of {wall:g} fills a tube of diameter {outer:g}. Thin it, or use a rod."
            )
        area = math.pi * (outer**2 - inner**2) / 4
        return cls(area, area * (outer**2 + inner**2) / 16, modulus)
