"""The factory of the 5R robot, and the sizing of its links."""

from typing import Any

import FreeCAD as App

from mechsyn import DesignError
from mechsyn.parallel import Sizing

from .. import requirements
from ..inputs.tables import X, Y
from ..objects.five_bar import FiveBarRobot
from ..objects.mechanism import require_built
from ..objects.properties import assign
from ._create import create
from ._sheets import with_source


def five_bar(
    path: Any = None, *, doc: App.Document | None = None, **properties: Any
) -> App.DocumentObject:
    """A symmetric 5R robot, with the middle of its base at the origin of `path`.

    `path` is for the tip to follow: a sketch, a wire, or a table with the columns x and y.
    """
    given = with_source(path, (X, Y), "Path", properties)
    return create(FiveBarRobot, "FiveBar", doc, *given)


def size_five_bar(robot: App.DocumentObject, area: Any = None) -> Sizing:
    """Give a robot the link lengths that are stiffest at their worst over a work area.

    `area` is a sketch of a closed outline, by default the robot's `WorkArea`. The result is in
    millimeters and newtons. On failure the robot stays as it was.
    """
    if not isinstance(getattr(robot, "Proxy", None), FiveBarRobot):
        raise DesignError(f"{getattr(robot, 'Label', robot)!r} is not a 5R robot: select one.")
    names = ("WorkArea", "Proximal", "Distal", "HalfBase", "TipX", "TipY")
    before = {name: getattr(robot, name) for name in names}
    if driven := sorted(set(names) & set(dict(robot.ExpressionEngine))):
        raise DesignError(f"{driven[0]} follows an expression. Clear that to have it sized.")
    try:
        if area is not None:
            assign(robot, "WorkArea", area)
        with requirements.explained():
            best = robot.Proxy.sizing(robot)
        robot.Proximal, robot.Distal = best.robot.proximal, best.robot.distal
        robot.HalfBase = best.robot.half_base
        robot.TipX, robot.TipY = best.worst_point
        require_built(robot)
    except BaseException:
        for name, value in before.items():
            setattr(robot, name, value)
        robot.Document.recompute()
        raise
    return best
