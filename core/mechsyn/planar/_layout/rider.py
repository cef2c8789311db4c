"""The user's own body, riding on a link."""

from numpy.typing import ArrayLike

from ... import _checks
from ..._arrays import Floats, frozen
from ...errors import DesignError


class Rider:
    """A body that is fastened to the top of a link, and that no other part may touch.

    Parameters
    ----------
    outline : (n, 2) array_like
        Points whose convex hull covers the body, seen from above in the drawn position.
    bottom, top : float
        The heights between which the body lies. The link's upper face is put at `bottom`.
    link : str
        The link that carries it.
    """

    def __init__(
        self, outline: ArrayLike, bottom: float, top: float, *, link: str = "coupler"
    ) -> None:
        self.outline: Floats = frozen(
            _checks.array(outline, "outline points", (None, 2), most=100_000)
        )
        self.bottom = _checks.number(bottom, "bottom")
        self.top = _checks.number(top, "top")
        self.link = link
        if not len(self.outline) or self.top < self.bottom:
            raise DesignError("A riding body needs an outline, and its top above its bottom.")
