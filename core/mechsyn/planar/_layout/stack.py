"""Choosing a layer for every plate, and the side from which every fixed post stands.

Every rule is about order, and says that two yes-or-no questions have the same answer. A plate that
sweeps over a pin is above one of the pin's plates exactly if it is above all the others; one that
sweeps a fixed pivot is above that pivot's plates exactly if the pivot stands on the base plate
and does not hang from the front plate. So the questions fall into groups, each of which can be
answered in just two ways, and a stack is a choice for every group that puts no plate above itself.
A depth-first search finds the choice with the fewest layers.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product

from .plan import Plan
from .sweep import Crossings

_MOST_STEPS = 20_000
_STEPS_TO_IMPROVE = 400

_Claim = tuple[Hashable, bool]
"""A question, and an answer to it."""

_TRUE: _Claim = ("always", True)


@dataclass(frozen=True)
class Stack:
    """The layer of each plate, counted from the base, and the posts on the front plate."""

    layers: tuple[int, ...]
    front: frozenset[int]


@dataclass
class _Choice:
    """One way to answer a group: (lower, upper) pairs of plates, and posts hung from the front."""

    order: list[tuple[int, int]] = field(default_factory=list)
    front: list[int] = field(default_factory=list)
    possible: bool = True


def stack(plan: Plan, crossings: Crossings) -> Stack | None:
    """The best stack, or None if there is none.

    One plate is better than two, and a chain is better without a countershaft. The link that
    traces a point does the work, and is best on top, where a tool can be fixed to it.
    """
    rules = list(_rules(plan, crossings))
    one_plate = [(_on_base(i), _TRUE) for i, post in enumerate(plan.posts) if post.fixed]
    side_by_side = [(_on_base(i), _on_base(j)) for i, j in plan.coupled.values()]
    tracing = [i for i, plate in enumerate(plan.plates) if plate.marks]
    on_top = [
        (_below(lower, upper), _TRUE)
        for pair in crossings.plates
        for lower, upper in (pair, pair[::-1])
        if tracing == [upper] and not plan.riding
    ]
    for wishes in dict.fromkeys(map(tuple, (one_plate + on_top, one_plate, side_by_side, []))):
        groups = _groups([*rules, *wishes])
        found = None if groups is None else _search(plan, groups)
        if found:
            return found
    return None


def _below(lower: int, upper: int) -> _Claim:
    return (min(lower, upper), max(lower, upper)), lower < upper


def _on_base(post: int, answer: bool = True) -> _Claim:
    return post, answer


def _rules(plan: Plan, crossings: Crossings) -> Iterator[tuple[_Claim, _Claim]]:
    """Pairs of claims that are both true or both false."""
    for pair in crossings.plates:
        yield _below(*pair), _below(*pair)
    for plate, i in crossings.sweeps:
        post = plan.posts[i]
        passes_over = _on_base(i) if post.fixed else _below(post.plates[0], plate)
        yield from ((_below(member, plate), passes_over) for member in post.plates)
    for i, j in crossings.posts:
        first, second = plan.posts[i], plan.posts[j]
        is_lower = _below(first.plates[0], second.plates[0])
        yield from ((_below(*pair), is_lower) for pair in product(first.plates, second.plates))
        if first.fixed:
            yield _on_base(i), is_lower
        if second.fixed:
            yield _on_base(j, False), is_lower
    for post in plan.posts:
        yield from ((_below(*pair), _below(*pair)) for pair in combinations(post.plates, 2))
    if plan.riding:
        carrier, rider = plan.riding
        yield _below(carrier, rider), _TRUE
        others = (i for i in range(len(plan.plates)) if i not in plan.riding)
        yield from ((_below(i, carrier), _below(i, rider)) for i in others)


def _groups(rules: Iterable[tuple[_Claim, _Claim]]) -> list[tuple[_Choice, _Choice]] | None:
    """Both ways to answer each group of linked questions; None if the rules contradict."""
    linked = defaultdict(list)
    for (first, first_answer), (second, second_answer) in rules:
        linked[first].append((second, first_answer == second_answer))
        linked[second].append((first, first_answer == second_answer))
    answers: dict[Hashable, bool] = {}
    groups = []
    for start in linked:
        if start in answers:
            continue
        answers[start] = True
        questions = [start]
        ways = {True: _Choice(), False: _Choice()}
        for question in questions:
            answer = answers[question]
            for other, same in linked[question]:
                if other not in answers:
                    answers[other] = answer == same
                    questions.append(other)
                elif answers[other] != (answer == same):
                    return None
            if isinstance(question, tuple):
                ways[answer].order.append(question)
                ways[not answer].order.append(question[::-1])
            elif isinstance(question, int):
                ways[not answer].front.append(question)
            else:
                ways[not answer].possible = False
        groups.append((ways[True], ways[False]))
    return groups


def _search(plan: Plan, groups: list[tuple[_Choice, _Choice]]) -> Stack | None:
    """The stack of fewest layers that is found in a bounded number of steps."""
    ranks = plan.ranks()

    def appeal(choice: _Choice) -> tuple[bool, int, float]:
        rise = sum(ranks[upper] - ranks[lower] for lower, upper in choice.order)
        return plan.motor not in choice.front, -len(choice.front), rise

    options = [sorted((way for way in group if way.possible), key=appeal) for group in groups]
    options.sort(key=lambda ways: (len(ways), -len(ways[0].order)))
    best: Stack | None = None
    steps = _MOST_STEPS
    pending: list[tuple[int, list[int], list[int]]] = [(0, [0] * len(plan.plates), [])]
    while pending and steps:
        steps -= 1
        done, above, front = pending.pop()
        if best and max(_layers(above)) >= max(best.layers):
            continue
        if done == len(options):
            best = Stack(_layers(above), frozenset(front))
            steps = min(steps, _STEPS_TO_IMPROVE)
            continue
        for choice in options[done]:
            ordered = _ordered(above, choice.order)
            if ordered is not None:
                pending.append((done + 1, ordered, front + choice.front))
    return best


def _ordered(above: list[int], order: list[tuple[int, int]]) -> list[int] | None:
    """The plates above each plate, as bits, once `order` is added; None if it makes a cycle."""
    for lower, upper in order:
        if above[upper] >> lower & 1:
            return None
        if not above[lower] >> upper & 1:
            more = above[upper] | 1 << upper
            above = [
                bits | more if plate == lower or bits >> lower & 1 else bits
                for plate, bits in enumerate(above)
            ]
    return above


def _layers(above: list[int]) -> tuple[int, ...]:
    """The lowest layer that each plate can have."""
    layers = [0] * len(above)
    raised = layer = -1
    while raised:
        layer, candidates, raised = layer + 1, raised, 0
        for plate, bits in enumerate(above):
            if candidates >> plate & 1:
                layers[plate] = layer
                raised |= bits
    return tuple(layers)
