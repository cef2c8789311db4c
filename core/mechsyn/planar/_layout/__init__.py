"""From a linkage to parts that a workshop could make, and that never touch as it moves.

`plan` sees the linkage from above, as flat plates and the posts (pins, shafts, columns) that join
them. `sweep` finds which of those pass over each other, and `stack` orders the plates so that none
meet. `links`, `hardware`, `housing` and `drives` then give every part its shape.
"""

from .layout import Layout, lay_out
from .rider import Rider
from .sizes import Sizes

__all__ = ["Layout", "Rider", "Sizes", "lay_out"]
