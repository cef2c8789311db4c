"""Pins, shafts and columns, and the spacers and collars that hold each link in its layer.

A pin is pressed into the plate at one end and has a head at the other, so it traps the links
between. A shaft has a flat, which drives its link and wheels, and a collar at each end.
"""

from collections.abc import Iterator
from itertools import pairwise

from .._skeleton import GROUND
from .housing import Housing, Level
from .outline import Circle, Outline, flatted
from .piece import Piece, Slab, label
from .plan import Post

_MOTOR_STUB = 3.0
"""How far the motor shaft stands out, in diameters."""


def pressed_into(post: Post, housing: Housing) -> int | None:
    """The plate that holds a moving pin tight: its lowest, unless the head would hit the rider."""
    if post.fixed or post.keyed:
        return None
    lowest, *_, highest = sorted(post.plates, key=housing.levels.__getitem__)
    return highest if housing.plan.riding and highest == housing.plan.riding[0] else lowest


def body_at(post: Post, plate: int, housing: Housing) -> str:
    """The body that a post meets in a plate: the plate's own, or the block in its slot."""
    sliders = housing.plan.linkage.sliders
    for slot in housing.plan.plates[plate].slots if post.kind != "column" else ():
        for name in slot.sliders:
            if sliders[name].joint == post.name:
                return name
    return housing.plan.plates[plate].body


def post_pieces(post: Post, housing: Housing, through_rider: bool) -> Iterator[Piece]:
    """The pin, shaft or column at a post, and everything threaded on it but plates and wheels."""
    stock, plan = housing.stock, housing.plan
    seats = housing.seats(post)
    rider = housing.levels[plan.riding[1]] if plan.riding else None
    if rider and through_rider:
        seats = sorted([*seats, rider])
    bottom, top, play = seats[0].bottom, seats[-1].top, stock.clearance / 2
    spaces = [Level(a.top, b.bottom) for a, b in pairwise(seats) if b.bottom - a.top > 3 * play]
    below, above = Level(bottom - play - stock.head, bottom - play), None
    if not (rider and plan.riding and seats[-1] == housing.levels[plan.riding[0]]):
        above = Level(top + play, top + play + stock.head)
    shank, collar = Circle(0j, stock.pin / 2), Circle(0j, stock.collar)
    pressed = pressed_into(post, housing)
    body = post.keyed or (GROUND if pressed is None else body_at(post, pressed, housing))

    def ring(name: str, level: Level, bore: Outline) -> Piece:
        return Piece(name, "pin", body, (Slab(collar, *level),), (bore,), post.point)

    if post.kind == "column":
        ends = [Slab(shank, bottom, spaces[0].bottom), Slab(shank, spaces[-1].top, top)]
        slabs = [ends[0], Slab(collar, spaces[0].bottom, spaces[-1].top), ends[1]]
        yield Piece(post.name, "pin", body, tuple(slabs), origin=post.point)
        return
    if post.kind == "pin":
        head_is_up = post in housing.base_posts or (not post.fixed and above is not None)
        if not head_is_up:
            slabs = [Slab(collar, *below), Slab(shank, below.top, top)]
        elif above:
            slabs = [Slab(shank, bottom, above.bottom), Slab(collar, *above)]
        else:
            slabs = [Slab(shank, bottom, top)]
        yield Piece(f"Pin {post.name}", "pin", body, tuple(slabs), origin=post.point)
    else:
        section = flatted(0j, stock.pin / 2)
        name = f"Shaft {post.name}" if post.plates else label(post.name)
        bottom, top = below.bottom, above.top if above else top
        if post is plan.posts[plan.motor]:
            name, stub = "Motor shaft", _MOTOR_STUB * stock.pin
            bottom, top = (
                (bottom - stub, top) if post in housing.base_posts else (bottom, top + stub)
            )
        yield Piece(name, "shaft", body, (Slab(section, bottom, top),), origin=post.point)
        for number, level in enumerate(filter(None, (below, above)), 1):
            yield ring(f"Collar {post.name} {number}", level, section)
    for number, space in enumerate(spaces, 1):
        name = f"Spacer {post.name}" + (f" {number}" if len(spaces) > 1 else "")
        yield ring(name, Level(space.bottom + play, space.top - play), Circle(0j, stock.bore / 2))
