"""The linkages that come closest to more poses than any can meet.

The search is the one for paths, with the frame's direction as a second miss at each target. The
exact cranks for five of the poses join its starts, so poses that a four-bar meets are met.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations

import numpy as np

from ..._arrays import Floats, to_complex, wrap
from ...errors import Progress
from ...planar import Linkage
from .._design import Design, Designs
from .._four_bar import FourBar
from .._inexact import closest
from .._limits import Tally
from .._model import Candidates
from .._ranking import distinct, ranked
from .._roots import burmester_roots
from .._search import Search
from .._task import Task
from .descent import Trials
from .four_bars import FourBars, four_bar_shape
from .inputs import Frame
from .search import continued, search
from .space import FIRST, SHAPE, SWEEP, TILT
from .timing import one_way, strictly_in_order
from .tracing import Course, Tracing

_ARM = 0.5  # spans: a miss in angle counts as the miss of a point this far from the frame's origin
_REFINED = 4  # designs to bring within a tolerance, which is slow
_FEW_POSES = 40  # poses that are few enough to bring within a tolerance one by one


def fit_poses(model: FourBar, near: Linkage | None, progress: Progress | None) -> Designs:
    """The designs for a task of six or more poses, closest first."""
    task, drive, limits = model.task, model.drive, model.limits
    finisher = Search(model, endless=False, near=near, progress=progress)
    family, frame = FourBars(), Frame(task.origin, task.span)
    space = frame.space(
        family,
        limits,
        full_turn=drive.name == "crank",
        max_sweep=drive.widest_sweep(limits.transmission) - 2e-3,
        pins={family.names.index(name): point for name, point in model.held.items()},
    )
    problem = Tracing(Course.of(task.points, False, None, _arm(task) * task.turns), space)

    def designs(part: Tracing, trials: Trials, tally: Tally) -> Iterator[Design]:
        whole = replace(problem, unseen=0.0).adopt(trials, part.course)
        for row in np.argsort(whole.cost, kind="stable")[
            : _REFINED if task.has_tolerance else None
        ]:
            candidate = model.holding(_candidate(problem, whole.x[row], whole.angles[row]))
            if design := _within_tolerance(finisher, candidate, tally):
                yield design

    def report(share: float, part: Tracing, trials: Trials) -> None:
        if progress:
            leader = trials.best_first()[: int(not task.has_tolerance)]
            progress(0.9 * share, next(designs(part, leader, Tally()), None))

    carried = near and continued(problem, near, frame)
    found = list(islice(designs(*carried, Tally()), 1)) if carried else []
    if not found:
        best = search(problem, np.random.default_rng(0), report, _exact_starts(problem, task))
        finisher.tally.add("transmission", not len(best[1]))
        found = _in_order(distinct(designs(*best, finisher.tally), spacing=0.05), task)
    if not found:
        advice = "With no tolerance, the closest design is returned whatever its miss."
        raise finisher.tally.error(advice if task.has_tolerance else "")
    finisher.report(1.0, found[0])
    return Designs(found, finisher.tally.rejected)


def _arm(task: Task) -> float:
    """Two tolerances say how a miss in angle weighs against one in position."""
    position, angle = task.position_tolerance.max(), task.angle_tolerance.max()
    return float(np.clip(position / angle, 0.02, 20)) if position and angle else _ARM


def _exact_starts(problem: Tracing, task: Task) -> Trials:
    """The four-bars of the real cranks for five poses, for a few choices of the five."""
    count, rows, angles = len(task.points), [], []
    for lean in (1.0, 0.7, 1.4):
        chosen = (np.linspace(0, 1, 5) ** lean * (count - 5)).round().astype(int) + np.arange(5)
        roots = burmester_roots(task.targets[chosen])
        cranks = task.from_world(to_complex(roots.values[roots.is_real].real.reshape(-1, 2, 2)))
        for (a0, a), (b0, b) in permutations(cranks, 2):
            joints = np.array([a0, a, b, b0, 0])
            shape, first = four_bar_shape(joints)
            rotations = one_way(task.points + task.turns * a - a0)
            rows.append(problem.space.row(shape, first, joints))
            rows[-1][SWEEP] = rotations[-1]
            angles.append(first + rotations)
    x = problem.space.restored(np.reshape(rows, (-1, SHAPE.start + 4)))
    ordered = problem.in_order(x, np.reshape(angles, (-1, count)))
    return problem.trials(x, ordered, refit=True).best_first()


def _candidate(problem: Tracing, x: Floats, angles: Floats) -> Candidates:
    coupler = problem.space.family.directions(x[SHAPE], x[FIRST, None])[1][0]
    tilt = wrap(x[TILT] + np.angle(coupler))
    rotations = strictly_in_order(angles - x[FIRST], x[SWEEP], hair=1e-8)
    return Candidates(problem.space.drawn(x), rotations, np.asarray(tilt))


def _within_tolerance(finisher: Search, candidate: Candidates, tally: Tally) -> Design | None:
    """The finished design. A tolerance, if the task has one, bounds the miss at every pose."""
    task = finisher.model.task
    if not task.has_tolerance:
        return finisher.finish(candidate, tally)
    if len(task.points) <= _FEW_POSES:
        return closest(finisher, candidate, tally)
    misses = np.abs(finisher.model.misses(candidate)).T - 1e-9
    if (misses[:2] > task.position_tolerance).any() or (misses[2] > task.angle_tolerance).any():
        tally.add("tolerance")
        return None
    return finisher.finish(candidate, tally)


def _in_order(designs: list[Design], task: Task) -> list[Design]:
    """The designs by their RMS miss, less any that would outrank a closer one by its angles."""
    kept: list[Design] = []
    for design in designs:
        if design.exact or not kept or design.rms_error >= kept[-1].rms_error:
            kept.append(design)
    return ranked(kept, task.span, miss="rms_error")
