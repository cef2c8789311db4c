"""The solids of a 5-SS platform: five ball-ended rods, a base and the platform."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part

from mechsyn import DesignError
from mechsyn._arrays import Floats
from mechsyn.spatial._layout import BASE, PLATFORM, RODS, Layout, Sizes, Socket

from .solid import Joint, Solid

_UP = App.Vector(0, 0, 1)


def platform_solids(layout: Layout, frame: App.Placement, body: Part.Shape | None) -> list[Solid]:
    """Every part. The platform is in the guided `frame`, and one piece with the user's `body`."""
    sizes, rods = layout.sizes, []
    for name, fixed, moving in zip(RODS, layout.sockets[BASE], layout.sockets[PLATFORM]):
        shape = _rod(float(np.linalg.norm(moving.center - fixed.center)), sizes)
        along = _frame(fixed.center, moving.center - fixed.center)
        rods.append(Solid(name.capitalize(), shape, name, "link", along))
    core = [_ball(layout.hub, sizes.hub) if body is None else body.transformed(frame.toMatrix())]
    platform = _holder(core, layout.sockets[PLATFORM], sizes)
    base = _holder([_plate(layout)], layout.sockets[BASE], sizes)
    return [
        Solid("Base", base, BASE, "base"),
        Solid("Platform", _local(platform, frame), PLATFORM, "output", frame),
        *rods,
    ]


def platform_joints(layout: Layout) -> list[Joint]:
    """The ten ball joints."""
    return [
        Joint(f"{kind} ball {number}", "ball", (body, rod), _frame(socket.center, socket.axis))
        for kind, body in (("Fixed", BASE), ("Moving", PLATFORM))
        for number, (rod, socket) in enumerate(zip(RODS, layout.sockets[body]), 1)
    ]


def _rod(length: float, sizes: Sizes) -> Part.Solid:
    """A rod along Z, with its balls centered at 0 and `length`."""
    if length < 2 * sizes.socket:
        raise DesignError(
            f"A rod of {length:.3g} mm is too short for its sockets. "
            f"Make RodDiameter less than {length * sizes.rod / sizes.socket:.3g} mm."
        )
    ball, neck = sizes.ball, float(np.sqrt(sizes.ball**2 - sizes.rod**2))
    low = [(0, -ball), (ball, 0), (sizes.rod, neck)]
    high = [(x, length - z) for x, z in reversed(low)]
    return _turned([low, [low[-1], high[0]], high, [high[-1], low[0]]])


def _cup(socket: Socket, sizes: Sizes) -> Part.Solid:
    """A hollow sphere with a conical mouth, and its stem."""

    def at(radius: float, angle: float) -> tuple[float, float]:
        return radius * np.sin(angle), radius * np.cos(angle)

    stem = np.pi - np.arcsin(sizes.rod / sizes.socket)
    end = -float(np.linalg.norm(socket.route[0] - socket.center))
    inside = [(0, -sizes.seat), at(sizes.seat, (np.pi + socket.mouth) / 2)]
    inside.append(at(sizes.seat, socket.mouth))
    outside = [at(sizes.socket, angle) for angle in np.linspace(socket.mouth, stem, 3)]
    corners = [outside[-1], (sizes.rod, end), (0, end), inside[0]]
    cup = _turned([inside, [inside[-1], outside[0]], outside, *pairwise(corners)])
    cup.Placement = _frame(socket.center, socket.axis)
    return cup


def _struts(socket: Socket, sizes: Sizes) -> Iterator[Part.Solid]:
    """The struts of one route, with a ball at each knee. The last sinks into what it joins."""
    for start, end in pairwise(socket.route):
        length = float(np.linalg.norm(end - start))
        yield _ball(start, 1.3 * sizes.strut)
        yield Part.makeCylinder(sizes.strut, length, App.Vector(*start), App.Vector(*(end - start)))


def _holder(core: list[Part.Shape], sockets: Sequence[Socket], sizes: Sizes) -> Part.Shape:
    """One solid: the `core`, and a cup on a strut for each socket."""
    pieces = [piece for each in sockets for piece in (*_struts(each, sizes), _cup(each, sizes))]
    whole = core[0].fuse([*core[1:], *pieces])
    if len(whole.Solids) != 1 or not whole.isValid():
        raise DesignError(
            "FreeCAD could not join the struts and sockets. Change RodDiameter a little."
        )
    return whole.Solids[0]


def _plate(layout: Layout) -> Part.Solid:
    feet = np.array([socket.route[-1] for socket in layout.sockets[BASE]])
    margin, thickness = 6 * layout.sizes.strut, 2 * layout.sizes.strut
    corner = App.Vector(*(feet.min(axis=0) - (margin, margin, thickness)))
    return Part.makeBox(*(np.ptp(feet[:, :2], axis=0) + 2 * margin), thickness, corner)


def _turned(outline: Sequence[Sequence[tuple[float, float]]]) -> Part.Solid:
    """An outline of (radius, z) revolved about Z: two points make a line, and three an arc."""
    edges = []
    for piece in outline:
        points = [App.Vector(x, 0, z) for x, z in piece]
        edges.append((Part.Arc if len(points) == 3 else Part.LineSegment)(*points).toShape())
    return Part.Face(Part.Wire(edges)).revolve(App.Vector(), _UP, 360)


def _ball(center: Floats, radius: float) -> Part.Solid:
    return Part.makeSphere(radius, App.Vector(*center))


def _frame(origin: Floats, axis: Floats) -> App.Placement:
    return App.Placement(App.Vector(*origin), App.Rotation(_UP, App.Vector(*axis)))


def _local(shape: Part.Shape, frame: App.Placement) -> Part.Shape:
    return shape.transformed(frame.inverse().toMatrix(), True)
