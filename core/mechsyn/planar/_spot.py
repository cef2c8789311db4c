"""Any point of any body, as a combination of the joints."""

from typing import Any

from .. import _checks
from ._skeleton import Points, Skeleton

Point = str | tuple[float, float]
"""A joint's name, or coordinates in the drawn position."""


class Spot:
    """A point fixed in a body; without a `point`, one of the body's joints.

    Attributes
    ----------
    link : str
        The link that the body turns with: itself, or a slider's guide.
    pin : str or None
        A slider's joint.
    """

    def __init__(self, skeleton: Skeleton, body: str, point: Point | None = None) -> None:
        self.body = _checks.choice(body, [*skeleton.links, *skeleton.sliders], "link")
        slider = skeleton.sliders.get(body)
        self.link: str = slider.guide if slider else body
        self.pin: str | None = slider.joint if slider else None
        self.first, self.second = skeleton.base[self.link]
        self.anchor = self.pin or self.first
        drawn = skeleton.drawn
        if point is None:
            where = drawn[self.anchor]
        elif isinstance(point, str):
            where = drawn[_checks.choice(point, skeleton.joints, "joint")]
        else:
            where = complex(*_checks.array(point, f"A point of {body!r}", (2,)))
        self.share = (where - drawn[self.anchor]) / (drawn[self.second] - drawn[self.first])

    def __call__(self, at: Points) -> Any:
        """Its position, or a rate of it from the joints' rates."""
        point = at[self.second] - at[self.first]
        point *= self.share
        point += at[self.anchor]
        return point
