"""The search for platforms: exact ones, then those of altered poses.

Dyads that are made real one pair at a time belong to different poses, and five of them need not
assemble anywhere near the poses drawn. So all the poses are altered together, and solved again.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from .._arrays import Floats
from ..roots._realify import realify
from ..roots._solve import are_real, direct_roots, isolated_roots, root_count
from ._circuit import Arc, through
from ._dyads import SphereDyad
from ._picks import SINGULAR, Pick, best_picks, clear_of_load, merit, sampled_dyads
from ._platform import Platform
from ._poses import distance_between
from ._refine import loosened, refined, usage

FEW_DYADS = "fewer than five real dyads"
LOOSE = "singular: the rods do not hold the platform"
OUT_OF_ORDER = "poses on different circuits or out of order"
TOO_LARGE = "too large"

_KEPT = 6
_BATCH = 48
_MOST = 6 * _BATCH
"""The most picks that are traced."""
_ALTERATIONS = 60
_SAMPLINGS = 5
_DETOUR = 8.0
"""How many times the direct distance between two poses the motion may take."""


@dataclass
class Search:
    """The state of one search. `report` is told what fraction of it is done."""

    system: SphereDyad
    rod_diameter: float | None = None
    max_size: float = np.inf
    load_radius: float = 0.0
    report: Callable[[float], None] = lambda _: None
    rejected: Counter[str] = field(default_factory=Counter)
    real_count: int = 0

    def exact(self) -> list[Platform]:
        """The best platforms that pass the poses as drawn."""
        system = self.system
        dyads = np.empty((0, 6))
        general = False
        if system.target_count == 7:
            found = isolated_roots(system)
            dyads = found.unknowns[are_real(system, found.unknowns)].real
            general = root_count(system, found) == system.count
        self.real_count = len(dyads)
        if general:
            return self._unaltered(dyads)
        platforms: list[Platform] = []
        for attempt in range(_SAMPLINGS):
            pool = np.vstack([dyads, sampled_dyads(system, attempt)])
            self.real_count = len(pool)
            platforms += self._unaltered(pool)
            if len(pool) < 5 or any(_is_sound(platform) for platform in platforms):
                break
        return sorted(platforms, key=lambda platform: not _is_sound(platform))[:_KEPT]

    def inexact(self, bounds: Floats) -> list[Platform]:
        """The best platforms for poses altered within `bounds`, in order of their miss.

        The first pose is kept if it can be, so that the platform starts exactly where drawn.
        """
        for box in (first_kept(bounds), bounds)[: 1 + bool(bounds[:6].any())]:
            if platforms := self.altered(box):
                platforms = self._refined(platforms, box)
                return sorted(platforms, key=lambda p: (bool(p.collisions), p.error, p.angle_error))
        return []

    def altered(self, bounds: Floats) -> list[Platform]:
        """The best platforms for some alterations of the poses within `bounds`, unrefined."""
        picks = []
        count = 3 if self.system.target_count == 7 else _BATCH
        for done, shift in enumerate(self._alterations(bounds) if bounds.any() else ()):
            self.report(0.1 + 0.5 * min(done / _ALTERATIONS, 1))
            picks += self._picks(self._dyads(shift), shift, count)
        return self._best(picks)

    def continued(self, near: Platform, bounds: Floats) -> list[Platform]:
        """The platform `near`, made for other poses, changed as little as these allow."""
        rods, still = self.system.unknowns(near.dyads), np.zeros_like(bounds)
        if not near._shift[:6].any():
            bounds = first_kept(bounds)
        used = 0.0 if near.exact else min(1.1 * np.abs(near._shift).max(), bounds.max())
        for box, most in ((still, 0.0), (bounds, used), (bounds, np.inf))[not near.exact :]:
            for new_rods, shift in loosened(self.system, rods, still, box):
                if usage(shift, box) <= 1 and np.abs(shift).max() <= most:
                    if found := self.assembled(new_rods, shift):
                        return found
                    break
        return []

    def assembled(self, rods: Floats, shift: Floats) -> list[Platform]:
        """The platform on these rods, in the better sense; or nothing if it fails a check."""
        return self._best([Pick(1.0, rods, shift, sense) for sense in (1.0, -1.0)])[:1]

    def _unaltered(self, dyads: Floats) -> list[Platform]:
        """The best platforms on these dyads; on those that clear the load, if they are enough."""
        shift = np.zeros(self.system.shift_size)
        clear = clear_of_load(dyads, self.system.local(shift), self.load_radius / self.system.unit)
        if 5 <= len(clear) < len(dyads) and (best := self._best(self._picks(clear, shift, _MOST))):
            return best
        return self._best(self._picks(dyads, shift, _MOST))

    def _alterations(self, bounds: Floats) -> Iterator[Floats]:
        """Seeded random shifts of several sizes, then those that make each complex pair real."""
        random, system = np.random.default_rng(0), self.system
        count = _ALTERATIONS if system.target_count == 7 else 3
        for size in np.linspace(1.5, 0.3, count):
            yield bounds * np.clip(size * random.uniform(-1, 1, len(bounds)), -1, 1)
        if system.target_count == 7:
            roots = direct_roots(system).unknowns
            for each in realify(system, roots[~are_real(system, roots)], bounds, None):
                yield np.clip(system.shift_to(each.targets), -bounds, bounds)

    def _dyads(self, shift: Floats) -> Floats:
        if self.system.target_count == 7:
            roots = direct_roots(self.system, shift, frames=1).unknowns
            return roots[are_real(self.system, roots)].real
        altered = SphereDyad(self.system.targets(shift), self.system.unit)
        dyads = sampled_dyads(altered)
        first = self.system.local(shift)[0]
        return np.hstack([dyads[:, :3] + first[:3, 3], dyads[:, 3:] @ first[:3, :3]])

    def _picks(self, dyads: Floats, shift: Floats, count: int) -> list[Pick]:
        if len(dyads) < 5:
            self.rejected[FEW_DYADS] += 1
            return []
        reach = self.system.unit * np.linalg.norm(dyads.reshape(-1, 2, 3), axis=2).max(axis=1)
        dyads = dyads[reach <= self.max_size]
        if len(dyads) < 5:
            self.rejected[TOO_LARGE] += 1
            return []
        picks, singular = best_picks(dyads, self.system.local(shift), shift, count)
        self.rejected[LOOSE] += singular
        return picks

    def _best(self, picks: list[Pick]) -> list[Platform]:
        """Trace the picks, the most promising first, until enough have passed."""
        picks = sorted(picks, key=lambda pick: -pick.promise)[:_MOST]
        passed: list[tuple[float, Platform]] = []
        for start in range(0, len(picks), _BATCH):
            if len(passed) >= _KEPT:
                break
            self.report(0)
            batch = picks[start : start + _BATCH]
            targets = self.system.local(np.array([pick.shift for pick in batch]))
            rods, senses = np.array([p.rods for p in batch]), np.array([p.sense for p in batch])
            direct = distance_between(targets[:, :-1], targets[:, 1:])
            limits = _DETOUR * (direct + direct.mean(axis=1, keepdims=True)) / 2
            for pick, arcs in zip(batch, through(rods, targets, senses, limits)):
                passed += self._judged(pick, arcs)
        passed.sort(key=lambda each: -each[0])
        good = [platform for worth, platform in passed[: 2 * _KEPT] if worth > passed[0][0] / 3]
        return sorted(good, key=lambda platform: bool(platform.collisions))[:_KEPT]

    def _judged(self, pick: Pick, arcs: list[Arc] | None) -> list[tuple[float, Platform]]:
        """The pick's merit over its travel, and its platform; or nothing, with the reason noted."""
        if arcs is None:
            self.rejected[OUT_OF_ORDER] += 1
            return []
        platform = Platform(self.system, pick.rods, pick.shift, arcs, self.rod_diameter)
        worth, steady = merit(pick.rods, Arc.joined(arcs).poses)
        if steady < SINGULAR or platform.size > self.max_size:
            self.rejected[LOOSE if steady < SINGULAR else TOO_LARGE] += 1
            return []
        direct = sum(distance_between(arc.poses[0], arc.poses[-1]) for arc in arcs)
        return [(float(worth * (direct * platform.span / platform.inputs[-1]) ** 2), platform)]

    def _refined(self, platforms: list[Platform], bounds: Floats) -> list[Platform]:
        results = []
        for done, platform in enumerate(platforms):
            self.report(0.7 + 0.3 * done / len(platforms))
            rods, shift = refined(self.system, platform._rods, platform._shift, bounds)
            better = self.assembled(rods, shift)
            harmless = better and len(better[0].collisions) <= len(platform.collisions)
            results.append(better[0] if harmless else platform)
        return results


def _is_sound(platform: Platform) -> bool:
    return platform.steadiness > 0.05 and not platform.collisions


def first_kept(bounds: Floats) -> Floats:
    """The `bounds` of a shift, with the first pose pinned."""
    return np.concatenate([np.zeros(6), bounds[6:]])
