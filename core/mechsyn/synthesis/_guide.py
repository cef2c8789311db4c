"""Guiding a body through two to five poses with a four-bar, or a Watt-II six-bar.

Any two cranks that fit the poses make a four-bar that can be assembled at each of them. Few of
those four-bars can also move through the poses, so every ordered pair of sampled cranks is judged
at once. Where the usable pairs are too rare to be sampled, the nearest misses are solved for.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats
from ..errors import DesignError, Progress
from ..planar import Linkage
from ..roots import Roots
from . import _cranks
from ._design import Design, Designs
from ._drive import Drive
from ._fitting import fit_poses
from ._four_bar import Cranks, FourBar, in_order, judge_joints, on_one_branch
from ._limits import DEFAULT_TRANSMISSION_ANGLE, Limits, Tally
from ._model import TURN, Candidates
from ._outcome import conclude, continued
from ._pinned import Pins, checked_pins
from ._roots import burmester_roots
from ._search import Search
from ._simpler import refuse_if_simpler, simpler_advice
from ._task import Task, checked_poses
from ._zones import Zones

MOST_EXACT_POSES = 5

_SAMPLES = ((200, 0.1, 10.0), (560, 0.02, 100.0))
"""The number of circle points, and their least and greatest distance in spans, for each try."""

_CRANK_ENDS = np.array([[0, 1], [3, 2]])  # of `FourBar.names`: each crank's center and circle
_NUDGE = 0.1  # of the size
_ENOUGH = 10  # designs, with which the first try is the last


def guide(
    poses: ArrayLike,
    *,
    drive: str = "any",
    time_ratio: float = 1.0,
    min_transmission_angle: float = DEFAULT_TRANSMISSION_ANGLE,
    input_center: ArrayLike | None = None,
    input_circle: ArrayLike | None = None,
    driven_center: ArrayLike | None = None,
    driven_circle: ArrayLike | None = None,
    motor_center: ArrayLike | None = None,
    snap: bool = False,
    position_tolerance: ArrayLike = 0.0,
    angle_tolerance: ArrayLike = 0.0,
    zones: Zones | None = None,
    max_size: float | None = None,
    near: Linkage | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Linkages that carry a body through the poses, in order and on one branch.

    Parameters
    ----------
    poses : array_like, shape (n, 3)
        ``(x, y, angle)`` of each pose. Two to five are met exactly; more are fitted.
    drive : {"any", "crank", "reciprocating"}
        A four-bar that moves from the first pose to the last; one whose crank turns fully; or a
        Watt-II six-bar whose motor turns steadily while the body stops at both ends.
    time_ratio : float
        For a reciprocating drive, the time from the first pose to the last over the time back.
    min_transmission_angle : float
        The least acute angle between a dyad's links, anywhere in the travel.
    input_center, input_circle, driven_center, driven_circle : (x, y), optional
        Fix the fixed (center) or moving (circle) pivot of either crank, at the first pose.
    motor_center : (x, y), optional
        Fix the motor's pivot, for a reciprocating drive.
    snap : bool
        Move a fixed pivot to the nearest place where a crank fits the poses, if none does where
        it is. With four poses those places form a curve, and with five there are at most four.
    position_tolerance, angle_tolerance : float or array_like, shape (n,)
        How far a pose may move along each world axis, and turn. Zero pins it.
    zones : Zones, optional
    max_size : float, optional
        The greatest distance between two joints, as drawn.
    near : Linkage, optional
        A linkage designed for nearly these poses. If what it becomes keeps the limits, that is
        returned first, and the search for others is cut short or left out.
    progress : callable, optional
        Called as ``progress(fraction, best)``; it may raise `Canceled`.

    Raises
    ------
    NoDesignError
        If nothing keeps the limits, or if a slide or a single hinge does the job.
    """
    checked = checked_poses(poses)
    motor = Drive.checked(drive, time_ratio)
    limits = Limits.checked(min_transmission_angle, max_size, zones)
    refuse_if_simpler(checked)
    task = Task.of(checked, position_tolerance, angle_tolerance)
    if motor_center is not None:
        if motor.name != "reciprocating":
            raise DesignError(
                'motor_center needs drive="reciprocating": set that, or leave it out.'
            )
        motor = replace(motor, center=task.pivot(motor_center, "motor_center"))
    given = (input_center, input_circle), (driven_center, driven_circle)
    pins = checked_pins(task, *given, snap=snap)
    model = FourBar(task, limits, {**pins[0].held("A"), **pins[1].held("B")}, motor)
    with np.errstate(all="ignore"):
        if len(checked) > MOST_EXACT_POSES:
            return fit_poses(model, near, progress)
        return _designs(model, pins, near, progress)


def _designs(
    model: FourBar, pins: tuple[Pins, Pins], near: Linkage | None, progress: Progress | None
) -> Designs:
    task, count = model.task, len(model.task.points)
    search = Search(model, endless=True, near=near, progress=progress)
    if first := _nudged(search, model) or continued(search):
        search.report(1.0, first)
        return Designs([first], {})
    roots = burmester_roots(task.targets) if count == MOST_EXACT_POSES else None
    free = not all(side.settles(count) for side in pins)
    endless = search.endless = free and (roots is None or len(roots.family) > 0)
    search.report(0.1)

    @cache
    def guesses() -> Candidates:
        rough = _cranks.sampled(task, model.limits.zones, _cranks.spiral(400, 0.1, 10), exact=False)
        sides = [_best_fitting(side.rough_cranks(task) or rough) for side in pins]
        return search.promising(_paired(task, *sides), 64)

    def realified() -> Candidates:
        assert roots is not None
        tolerances = task.position_tolerance * task.span, task.angle_tolerance
        groups = (_realified_pairs(task, pair.targets) for pair in roots.realify(*tolerances))
        return Candidates.joined(search.nothing, *groups)

    fixed = [side.cranks(task) if side else None for side in pins]
    for cranks in _free_cranks(model, roots, fixed):
        _add_pairs(search, model, *(cranks if own is None else own for own in fixed))
        if not endless or search.found(_ENOUGH):
            break
        search.report(0.2)
    possible = all(own is None or len(own) for own in fixed)
    if endless and possible and not search.found():
        search.solve(guesses())
    if roots is not None and not any(pins):
        search.tally.add("complex", np.count_nonzero(~roots.is_real))
    if endless and count == 4:
        search.improve(rounds=2)

    advice = " ".join(filter(None, [simpler_advice(task), *(side.advice(task) for side in pins)]))
    worth_a_tolerance = (count > 3 or task.has_tolerance) and free
    return conclude(
        search,
        None,
        guesses,
        realified=realified if roots is not None and not any(pins) else None,
        advice=advice,
        seek_tolerance=worth_a_tolerance,
    )


def _nudged(search: Search, model: FourBar) -> Design | None:
    """What `continued` finds after a small edit, found sooner by refitting each crank alone."""
    if not model.describes(search.near):
        return None
    before = model.joints_of(search.near)
    starts = Candidates.of(np.array([before, before - before[-1]]).T, np.zeros(1))
    ends = model.holding(starts).joints[:, _CRANK_ENDS]
    free = np.array([name not in model.held for name in model.names])[_CRANK_ENDS]
    cranks = _cranks.refitted(model.task, ends, free)
    moves = np.abs(np.stack([cranks.centers, cranks.circles], -1) - starts.joints[:, _CRANK_ENDS])
    least = np.argmin(moves.max(axis=(1, 2)))
    if not moves[least].max() < _NUDGE * np.abs(before - before[0]).max():
        return None
    inputs, driven = cranks[least, :1], cranks[least, 1:]
    joints = [inputs.centers, inputs.circles, driven.circles, driven.centers, 0j]
    return search.finish(Candidates.of(joints, inputs.angles())[0], Tally(), exact=True)


def _free_cranks(
    model: FourBar, roots: Roots | None, fixed: list[Cranks | None]
) -> Iterator[Cranks]:
    """The cranks for a side with no pivot fixed: a quick sample, and then a thorough one."""
    task, given = model.task, [len(own) for own in fixed if own is not None]
    isolated = _cranks.from_roots(task, roots.values[roots.is_real] if roots else np.empty((0, 4)))
    if len(given) == 2 or (roots is not None and not len(roots.family)):
        yield isolated
        return
    for count, inner, outer in _SAMPLES:
        # Against few fixed cranks, as many pairs are judged with more of the others.
        points = _cranks.spiral(count**2 // max(*given, 20) if given else count, inner, outer)
        yield _cranks.joined(isolated, _cranks.sampled(task, model.limits.zones, points))


def _add_pairs(search: Search, model: FourBar, inputs: Cranks, driven: Cranks) -> None:
    """Judge every input crank with every driven crank, and add the four-bars that pass."""
    angles = inputs.angles()
    if angles.shape == (1, 2) and model.drive.name == "any":
        # With the crank fixed, the long way round may be the only one that does not lock.
        inputs = inputs[[0, 0]]
        angles = np.array([angles[0], [0, angles[0, 1] - np.copysign(TURN, angles[0, 1])]])
    limit, tally = model.limits.transmission, search.tally
    pairs = inputs.circles[:, None] != driven.circles
    ordered = in_order(angles)
    tally.add("order", np.count_nonzero(pairs[~ordered]))
    pairs &= ordered[:, None]
    # Three pairs in four change branch, so the other checks are made on what that one leaves.
    i, j = np.nonzero(pairs & on_one_branch(inputs[:, None], driven, limit))
    tally.add("branch", np.count_nonzero(pairs) - len(i))
    joints = inputs.centers[i], inputs.circles[i], driven.circles[j], driven.centers[j]
    checks, transmission = judge_joints(*joints, angles[i], np.True_, model.drive, limit)
    passed = search.passing(checks, transmission)
    four_bars = Candidates.of([*(joint[passed] for joint in joints), 0j], angles[i[passed]])
    search.add(four_bars, transmission[passed])


def _paired(task: Task, inputs: Cranks, driven: Cranks) -> Candidates:
    """Every input crank with every other driven crank, unjudged."""
    i, j = np.nonzero(inputs.circles[:, None] != driven.circles)
    joints = inputs.centers[i], inputs.circles[i], driven.circles[j], driven.centers[j]
    return Candidates.of([*joints, task.points[0]], inputs.angles()[i])


def _realified_pairs(task: Task, poses: Floats) -> Candidates:
    """The four-bars of all the real roots at altered poses, since one crank alone is none."""
    moved, roots = task.moved_to(poses), burmester_roots(poses)
    cranks = _cranks.from_roots(moved, roots.values[roots.is_real])
    pairs = _paired(moved, cranks, cranks)
    return Candidates(pairs.joints, pairs.angles, pairs.tilt + poses[0, 2] - task.targets[0, 2])


def _best_fitting(cranks: Cranks) -> Cranks:
    """The rough cranks that come nearest to fitting, and an even sample of the rest."""
    misfits = _cranks.misfit(cranks)
    order = np.argsort(misfits, kind="stable")[: np.count_nonzero(np.isfinite(misfits))]
    return cranks[np.union1d(order[:45], order[:: 1 + len(order) // 35])]
