"""The shapes of links, rails and slider blocks."""

import cmath
from collections.abc import Iterator

from .hardware import body_at, pressed_into
from .housing import Housing
from .outline import (
    Circle,
    Loop,
    Outline,
    convex_hull,
    distance_to_segment,
    flatted,
    inset,
    left_of,
    rectangle,
    round_trip,
    rounded,
)
from .piece import Piece, Slab, label
from .plan import Plate, Post
from .sizes import Stock


def plate_pieces(index: int, housing: Housing) -> Iterator[Piece]:
    """A plate of the plan, in a frame along its length, and then the blocks in its slots."""
    plan, stock = housing.plan, housing.stock
    plate, level = plan.plates[index], housing.levels[index]
    posts: dict[str, list[Post]] = {plate.body: []}
    for post in plan.posts:
        if index in post.plates:
            posts.setdefault(body_at(post, index, housing), []).append(post)

    def bore(post: Post, body: str) -> Outline:
        if post.keyed == body:
            return flatted(post.point, stock.pin / 2)
        tight = post.kind == "column" or pressed_into(post, housing) == index
        return Circle(post.point, (stock.pin if tight else stock.bore) / 2)

    holes = [bore(post, plate.body) for post in posts[plate.body]]
    holes += [rounded([slot.start, slot.end], stock.slot) for slot in plate.slots]
    holes += _marks(plate, [post.point for post in posts[plate.body]], stock)
    holes += _window(plate)
    slabs = tuple(Slab(rounded(lobe, plate.radius), *level) for lobe in plate.lobes)
    origin = plate.points[0]
    length = max((point - origin for point in plate.points), key=abs)
    piece = Piece(plate.name, "link", plate.body, slabs, tuple(holes))
    yield piece.in_frame(origin, cmath.phase(length))

    for slot in plate.slots:
        for body in slot.sliders:
            (post,) = posts[body]
            outline = Loop(tuple((corner, 0.0) for corner in rectangle(stock.block)))
            slab = Slab(outline.moved(slot.direction, post.point), *level)
            piece = Piece(
                label(body if "block" in body else f"{body} block"),
                "block",
                body,
                (slab,),
                (bore(post, body),),
            )
            yield piece.in_frame(post.point, cmath.phase(slot.direction))


def _marks(plate: Plate, bores: list[complex], stock: Stock) -> list[Circle]:
    """A small hole at each traced point that has room for one."""
    radius = stock.pin / 4
    marks: list[Circle] = []
    for point in plate.marks:
        gaps = [abs(point - bore) - stock.bore / 2 for bore in bores]
        gaps += [abs(point - mark.center) - radius for mark in marks]
        gaps += [distance_to_segment(s.start, s.end, point) - stock.slot for s in plate.slots]
        if all(gap > 1.5 * radius for gap in gaps):
            marks.append(Circle(point, radius))
    return marks


def _window(plate: Plate) -> list[Outline]:
    """The opening that leaves a large plate as a frame of bars, if nothing is in its way."""
    if len(plate.lobes) > 1 or len(plate.lobes[0]) < 3:
        return []
    hull, fillet = plate.lobes[0], plate.radius / 2
    held = [[point] for point in plate.points] + [[s.start, s.end] for s in plate.slots]
    on_the_rim = all(
        any(all(left_of(*side, p) < plate.radius / 10 for p in points) for side in round_trip(hull))
        for points in held
    )
    if not on_the_rim or not inset(hull, plate.radius + 2 * fillet):
        return []
    return [rounded(convex_hull(inset(hull, plate.radius + fillet), fillet / 25), fillet)]
