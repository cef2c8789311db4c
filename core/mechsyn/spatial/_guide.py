"""Design a 5-SS platform that guides a body through up to seven poses."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._arrays import Floats
from ..errors import DesignError, NoDesignError, Progress
from ..roots._targets import require_count
from ..roots._tolerances import shift_bounds
from ._dyads import SphereDyad
from ._platform import Platform, Platforms
from ._poses import checked_poses
from ._search import FEW_DYADS, TOO_LARGE, Search, first_kept

_TRIAL_TOLERANCES = (3e-4, 3e-3, 3e-2)
"""In spans and in radians."""


def guide(
    poses: ArrayLike,
    *,
    position_tolerance: ArrayLike = 0.0,
    angle_tolerance: ArrayLike = 0.0,
    span: float | None = None,
    rod_diameter: float | None = None,
    max_size: float | None = None,
    load_radius: float = 0.0,
    near: Platform | None = None,
    progress: Progress | None = None,
) -> Platforms:
    """Platforms on five ball-ended rods that pass the poses in order, on one circuit.

    Parameters
    ----------
    poses : (n, 4, 4)
        Two to seven rigid motions. Seven allow twenty rods at most, and often fewer than five real
        ones. Fewer poses leave a choice, which goes to a compact and steady platform.
    position_tolerance, angle_tolerance : float or (n,)
        How far a pose may move along, and turn about, each world axis. Zero pins it.
    span : float, optional
        The length that a turn of one radian counts as, which also sets the size of the platform
        where there is a choice. By default, the farthest that the origin gets from its first place.
    rod_diameter : float, optional
        Rods that come nearer each other than this are reported, and their platform ranks last.
    max_size : float, optional
        The largest `Platform.size` to accept.
    load_radius : float
        Where there is a choice, rods keep this far from the guided frame's origin.
    near : Platform, optional
        A platform for slightly different poses. If it can be continued to these, only the result
        of that is returned.
    progress : callable, optional
        Called as ``progress(fraction, None)``; it may raise `Canceled`.

    Raises
    ------
    NoDesignError
        Saying what turned the candidates down, and which tolerance gives a platform.
    """
    system = _system(poses, span)
    bounds = shift_bounds(system, position_tolerance, angle_tolerance)
    search = Search(system, report=_Reporter(progress))
    search.load_radius = _checks.not_negative(load_radius, "load_radius")
    if rod_diameter is not None:
        search.rod_diameter = _checks.positive(rod_diameter, "rod_diameter")
    if max_size is not None:
        search.max_size = _checks.positive(max_size, "max_size")
    if near is not None and not isinstance(near, Platform):
        raise DesignError(f"near must be a Platform from an earlier search, not {near!r}.")

    with np.errstate(all="ignore"):
        found = [] if near is None else search.continued(near, bounds)
        if not found:
            found = search.exact()
            if bounds.any() and (system.target_count == 7 or not found):
                found += search.inexact(bounds)
        rejected = dict(+search.rejected)
        if not found:
            raise NoDesignError(f"{_reasons(search)} {_remedy(search, bounds)}", rejected)
    return Platforms(found, rejected)


def restore(dyads: Floats, targets: Floats, poses: Floats, span: float) -> Platform | None:
    """The platform whose `dyads` and `targets` were saved with these `poses`, if it is sound."""
    system = _system(poses, span)
    shift, rods = system.shift_to(targets), system.unknowns(dyads)
    first = system.local(shift)[0]
    rods[:, 3:] = (rods[:, 3:] - first[:3, 3]) @ first[:3, :3]
    with np.errstate(all="ignore"):
        return next(iter(Search(system).assembled(rods, shift)), None)


def _system(poses: ArrayLike, span: float | None) -> SphereDyad:
    checked = checked_poses(poses)
    if len(checked) < 2:
        raise DesignError("One pose is no motion: give two to seven poses.")
    if len(checked) > 7:
        require_count(checked, "poses", 7)
    return SphereDyad(checked, None if span is None else _checks.positive(span, "span"))


class _Reporter:
    """Passes on the greatest fraction so far, so that a step of unknown length can report 0."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._done = progress, 0.0

    def __call__(self, fraction: float) -> None:
        self._done = max(self._done, fraction)
        if self._progress is not None:
            self._progress(self._done, None)


def _reasons(search: Search) -> str:
    rejected = +search.rejected
    counts = "; ".join(f"{reason} ({count:,})" for reason, count in rejected.most_common())
    text = "No platform passes these poses."
    if search.real_count < 5:
        text += f" A platform needs five real dyads, and they have {search.real_count}."
    return text if rejected == {FEW_DYADS: 1} else f"{text} Turned down: {counts}."


def _remedy(search: Search, bounds: Floats) -> str:
    """What to relax. A tolerance is named only after a search with it has found a platform."""
    system = search.system
    advice = "Raise the size limit, move" if search.rejected[TOO_LARGE] else "Move"
    for trial in _TRIAL_TOLERANCES:
        length, degrees = (float(f"{x:.1g}") for x in (trial * system.unit, math.degrees(trial)))
        wider = shift_bounds(system, length, math.radians(degrees))
        if (wider > bounds).any() and search.altered(first_kept(wider)):
            return (
                f"A position tolerance of {length:g} and an angle tolerance of {degrees:g} "
                "degrees give a platform."
            )
    return f"{advice} or turn a pose, or remove one: each pose fewer leaves more choice of rods."
