"""The symmetric 5R parallel robot: kinematics, singularities, stiffness and sizing."""

from ._beam import Beam
from ._five_bar import FiveBar
from ._singular import SingularCurves
from ._sizing import Sizing, size_for
from ._stiffness import Stiffness

__all__ = ["Beam", "FiveBar", "SingularCurves", "Sizing", "Stiffness", "size_for"]
