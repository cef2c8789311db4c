"""Every root of a precision-point problem, and real mechanisms from the complex ones.

The problems themselves are posed by `mechsyn.synthesis` and `mechsyn.spatial`.
"""

from ._realify import Realified
from ._roots import Roots

__all__ = ["Realified", "Roots"]
