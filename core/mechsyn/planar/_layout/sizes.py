"""The sizes of a linkage's parts: those the caller gives, and the rest in proportion."""

import math
from dataclasses import dataclass, fields

from ... import _checks
from ...errors import DesignError

_PREFERRED = (1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0)
_WIDTH_PER_PIN = 2.5


@dataclass(frozen=True)
class Sizes:
    """The sizes of a linkage's parts. Any left as None is chosen to suit the mechanism.

    Attributes
    ----------
    thickness : float or None
        Of every link.
    width : float or None
        Of a link's bar, which is also the diameter of its rounded ends.
    pin_diameter : float or None
        Of the pins and shafts.
    clearance : float or None
        How much wider a running bore is than its pin, and the least gap between passing parts.
    """

    thickness: float | None = None
    width: float | None = None
    pin_diameter: float | None = None
    clearance: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None:
                name = f"The {field.name.replace('_', ' ')}"
                object.__setattr__(self, field.name, _checks.positive(value, name))


@dataclass(frozen=True)
class Stock:
    """Every size settled, and the lesser dimensions that follow from them."""

    thickness: float
    width: float
    pin: float
    clearance: float

    @property
    def sizes(self) -> Sizes:
        return Sizes(self.thickness, self.width, self.pin, self.clearance)

    @property
    def bore(self) -> float:
        """The diameter of a hole that turns on a pin."""
        return self.pin + self.clearance

    @property
    def collar(self) -> float:
        """The radius of a pin's head, a spacer or a column: the widest that a post gets."""
        return min(max(0.75 * self.pin, 0.6 * self.bore), (self.width + self.bore) / 4)

    @property
    def head(self) -> float:
        """The height of a pin's head."""
        return self.thickness / 4

    @property
    def gap(self) -> float:
        """The space between layers, where two heads can pass each other."""
        return 2 * (self.head + self.clearance)

    @property
    def block(self) -> complex:
        """Half a slider block's length and half its width, as the corner of the block."""
        return complex(1.25, 0.75) * max(self.pin, 0.8 * self.bore)

    @property
    def slot(self) -> float:
        """Half the width of the slot that a block runs in."""
        return self.block.imag + self.clearance / 2

    @property
    def wall(self) -> float:
        """The least distance from the side of a slot to the center of a bore."""
        return max(self.width / 2, self.collar + self.clearance)

    @property
    def rail(self) -> float:
        """Half the width of a link with a slot in it."""
        return self.slot + (self.width - self.pin) / 2


def preferred(size: float) -> float:
    """The largest round size, such as 2.5, 6 or 12, that does not exceed `size`."""
    exponent = math.floor(math.log10(size) + 1e-9)
    digits = max(n for n in _PREFERRED if n * 10.0**exponent <= size * (1 + 1e-8))
    return float(f"{digits}e{exponent}")


def settle(sizes: Sizes, suitable_width: float) -> Stock:
    """Fill in the sizes that were not given, for links that `suitable_width` would suit."""
    pin = sizes.pin_diameter or preferred((sizes.width or suitable_width) / _WIDTH_PER_PIN)
    thickness = sizes.thickness or preferred(pin)
    clearance = sizes.clearance or preferred(pin / 20)
    width = sizes.width or _WIDTH_PER_PIN * pin + (sizes.clearance or 0.0)
    if width < 1.1 * (pin + clearance):
        raise DesignError(
            f"A link {width:g} wide leaves no wall round a pin of diameter {pin:g} with a "
            f"clearance of {clearance:g}: make the links wider, or the pin or clearance smaller."
        )
    return Stock(thickness, width, pin, clearance)
