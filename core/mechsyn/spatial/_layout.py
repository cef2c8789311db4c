"""The parts of a platform in the round: rods, sockets, and the struts that hold the sockets.

Each socket opens toward the middle of its rod's swing, and sits on a stem at its back. A strut
leads from the stem to the platform's hub, or down to the base plate. Every member counts as a
capsule, and a strut takes the shortest of some seeded routes that all other bodies stay clear of.
"""

from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from ..roots._dyad import cross_product, turn_matrices
from ._clearance import segment_distance
from ._platform import Platform
from ._poses import carried, matrices

BASE, PLATFORM = "ground", "platform"
RODS = tuple(f"rod {number}" for number in range(1, 6))

_SAMPLES = 120
_ROUTES = 40
_WIDEST = np.radians(150)
"""The widest half angle of a socket's mouth that leaves something on the stem."""


class Sizes(NamedTuple):
    """Radii: of a rod and a stem, a ball, a socket inside and outside, a strut, the hub."""

    rod: float
    ball: float
    seat: float
    socket: float
    strut: float
    hub: float


class Socket(NamedTuple):
    """A socket as drawn: its mouth opens by the half angle `mouth` about `axis`.

    `route` (n, 3) runs from the end of the stem to the hub or the plate. `swing` is the largest
    angle between the rod and the axis.
    """

    center: Floats
    axis: Floats
    swing: float
    mouth: float
    route: Floats


class _Member(NamedTuple):
    """A capsule on a body. `holds` is the rod that it is shaped to clear, if any."""

    body: str
    ends: Floats
    radius: float
    holds: str = ""


@dataclass(frozen=True)
class Layout:
    """Where everything is, at the first target.

    Attributes
    ----------
    sockets : dict of str to list of Socket
        For `BASE` and `PLATFORM`, a socket for each rod.
    floor : float
        The height of the base plate's top.
    clashes : list of (str, str)
        The pairs of bodies that touch somewhere in the travel.
    """

    sizes: Sizes
    sockets: dict[str, list[Socket]]
    hub: Floats
    floor: float
    clashes: list[tuple[str, str]]


def displacements(platform: Platform, inputs: Floats) -> dict[str, Floats]:
    """Each moving body's displacement (n, 4, 4) from the first target. No rod spins on its axis."""
    moves = platform.simulate(inputs) @ np.linalg.inv(platform.targets[0])
    fixed, moving = platform.dyads[:, :3], platform.dyads[:, 3:]
    drawn = (moving - fixed) / platform.lengths[:, np.newaxis]
    now = (carried(moves, moving) - fixed) / platform.lengths[:, np.newaxis]
    half_tangents = cross_product(drawn, now) / (1 + 1e-15 + (drawn * now).sum(2, keepdims=True))
    rotations = turn_matrices(2 * half_tangents)
    swings = matrices(fixed - (rotations @ fixed[..., np.newaxis])[..., 0], rotations)
    return {PLATFORM: moves, **dict(zip(RODS, swings.swapaxes(0, 1)))}


def lay_out(platform: Platform, hub: Floats, load_radius: float = 0.0) -> Layout:
    """Place the sockets and route the struts; the base also avoids a load about the `hub`."""
    rod = platform.rod_diameter / 2
    strut = max(1.4 * rod, platform.size / 200)
    sizes = Sizes(rod, 2 * rod, 2.04 * rod, 2.9 * rod, strut, 3.5 * strut)
    moves = displacements(platform, np.linspace(0, platform.inputs[-1], _SAMPLES))
    scene = _Scene({BASE: np.broadcast_to(np.eye(4), moves[PLATFORM].shape), **moves})
    scene.add(PLATFORM, hub, hub, sizes.hub)

    sockets: dict[str, list[Socket]] = {BASE: [], PLATFORM: []}
    for name, ends in zip(RODS, platform.dyads.reshape(5, 2, 3)):
        scene.add(name, ends[0], ends[1], sizes.rod)
        for body, center, other in ((BASE, ends[0], ends[1]), (PLATFORM, ends[1], ends[0])):
            socket = _socket(center, carried(scene.seen_from(body, name), other[None])[:, 0], sizes)
            sockets[body].append(socket)
            scene.add(name, center, center, sizes.ball)
            scene.add(body, center, center, sizes.socket, holds=name)
            scene.add(body, center, socket.route[0], sizes.rod, holds=name)

    sockets[PLATFORM] = [scene.routed(PLATFORM, s, strut, hub=hub) for s in sockets[PLATFORM]]
    load = _Member(PLATFORM, np.array([hub, hub]), load_radius)
    floor = min(scene.lowest(member) for member in [*scene.members, load]) - 4 * strut
    sockets[BASE] = [scene.routed(BASE, s, strut, floor=floor, avoid=load) for s in sockets[BASE]]
    jammed = [
        (body, name)
        for body, each in sockets.items()
        for name, socket in zip(RODS, each)
        if socket.mouth >= _WIDEST
    ]
    return Layout(sizes, sockets, hub, floor, sorted({*scene.clashes(), *jammed}))


def _socket(center: Floats, far_ends: Floats, sizes: Sizes) -> Socket:
    """The socket, not yet routed, for a rod whose other end passes `far_ends` (n, 3)."""
    directions = far_ends - center
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    axis = directions[0]
    for step in range(2, 60):  # Stepping toward the farthest direction finds the narrowest cone.
        axis = axis + (directions[np.argmin(directions @ axis)] - axis) / (step + 0.5)
    axis = axis / np.linalg.norm(axis)
    swing = float(np.arccos(np.clip((directions @ axis).min(), -1, 1)))
    mouth = min(swing + np.arcsin(sizes.rod / sizes.ball) + np.radians(2), _WIDEST)
    elbow = center - axis * (sizes.socket + 2.5 * sizes.strut)
    return Socket(center, axis, swing, float(mouth), elbow[np.newaxis])


class _Scene:
    """The members placed so far, and each body's displacements through the travel."""

    def __init__(self, moves: dict[str, Floats]) -> None:
        self.members: list[_Member] = []
        self._moves = moves
        self._inverses = {body: np.linalg.inv(each) for body, each in moves.items()}

    def add(self, body: str, start: Floats, end: Floats, radius: float, holds: str = "") -> None:
        self.members.append(_Member(body, np.array([start, end]), radius, holds))

    def seen_from(self, observer: str, body: str) -> Floats:
        return self._inverses[observer] @ self._moves[body]

    def lowest(self, member: _Member) -> float:
        return float(carried(self._moves[member.body], member.ends)[..., 2].min() - member.radius)

    def routed(
        self,
        body: str,
        socket: Socket,
        radius: float,
        *,
        hub: Floats | None = None,
        floor: float = 0.0,
        avoid: _Member | None = None,
    ) -> Socket:
        """The socket with a strut to the `hub`, or else to the `floor`, which joins the scene."""
        others = [m for m in (*self.members, avoid) if m is not None and m.body != body]
        swept = np.array([carried(self.seen_from(body, m.body), m.ends) for m in others])
        radii = np.array([m.radius for m in others])[:, np.newaxis] + 1.6 * radius

        def cost(route: Floats) -> float:
            legs = np.array(list(pairwise(route)))[:, np.newaxis, np.newaxis]
            depths = (radii - segment_distance(legs, swept)).max(axis=2).clip(min=0)
            return float((depths / radii[:, 0]).sum())

        routes = _routes(socket.route[0], hub, floor, radius)
        best = next((route for route in routes if cost(route) == 0), None)
        best = min(routes, key=cost) if best is None else best
        for start, end in pairwise(best):
            self.add(body, start, end, radius)
        for knee in best[:-1]:
            self.add(body, knee, knee, 1.3 * radius)
        return socket._replace(route=best)

    def clashes(self) -> set[tuple[str, str]]:
        placed = [(m, carried(self._moves[m.body], m.ends)) for m in self.members]
        pairs = [
            (a, b)
            for a, b in combinations(placed, 2)
            if a[0].body != b[0].body and a[0].holds != b[0].body and b[0].holds != a[0].body
        ]
        first, second = (np.array([pair[side][1] for pair in pairs]) for side in (0, 1))
        gaps = segment_distance(first, second).min(axis=1)
        return {
            (min(a.body, b.body), max(a.body, b.body))
            for ((a, _), (b, _)), gap in zip(pairs, gaps)
            if gap < a.radius + b.radius
        }


def _routes(start: Floats, hub: Floats | None, floor: float, radius: float) -> list[Floats]:
    """The straight route and seeded ones with a knee, shortest first."""

    def end_for(point: Floats) -> Floats:
        return np.array([point[0], point[1], floor]) if hub is None else hub

    random, direct = np.random.default_rng(0), end_for(start) - start
    reach = np.geomspace(0.1, 1, _ROUTES)[:, np.newaxis] * (np.linalg.norm(direct) + 20 * radius)
    knees = start + random.uniform(0, 0.7, (_ROUTES, 1)) * direct
    knees += reach * random.normal(size=(_ROUTES, 3)) / 2
    if hub is None:
        knees[:, 2] = np.maximum(knees[:, 2], floor + 4 * radius)
    routes = [np.array([start, knee, end_for(knee)]) for knee in knees]
    routes.append(np.array([start, end_for(start)]))
    return sorted(routes, key=lambda route: np.linalg.norm(np.diff(route, axis=0), axis=1).sum())
