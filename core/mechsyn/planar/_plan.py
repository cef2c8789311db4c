"""Breaking a linkage down into stages, each of which needs only the ones before it."""

from itertools import combinations

from ._group import Group
from ._skeleton import GROUND, MobilityError, Skeleton, listed
from ._stages import Crank, PinDyad, Rigid, SliderDyad, SlotDyad, Stage


def plan(skeleton: Skeleton) -> list[Stage]:
    """The stages that place every joint, starting from the ground and the driver."""
    return _Planner(skeleton).stages


class _Planner:
    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.stages: list[Stage] = []
        self.placed = set(skeleton.points[GROUND])
        self.open = [link for link in skeleton.links if link != GROUND]
        self._add(Crank(skeleton, skeleton.driver, self._sole_pivot(skeleton.driver)))
        while self.open:
            stage = self._coupled() or self._pinned() or self._sliding()
            self._add(stage or Group(skeleton, self.open, self.placed))

    def _add(self, stage: Stage) -> None:
        """Add a stage, then finish every link that has two joints placed."""
        self.stages.append(stage)
        self.placed.update(stage.joints)
        while finished := [link for link in self.open if self._placed_pair(link)]:
            link = min(finished, key=lambda link: link not in stage.links)
            pair = self._placed_pair(link)
            self.open.remove(link)
            for joint in self.skeleton.points[link]:
                if joint not in self.placed:
                    self.stages.append(Rigid(self.skeleton, link, joint, *pair))
                    self.placed.add(joint)

    def _placed_pair(self, link: str) -> tuple[str, ...]:
        """The two placed joints of a link that are farthest apart, if it has two."""
        placed = [joint for joint in self.skeleton.points[link] if joint in self.placed]
        pairs = [pair for pair in combinations(placed, 2) if self.skeleton.apart(*pair)]
        return max(pairs, key=lambda pair: self.skeleton.distance(*pair), default=())

    def _pivots(self, joint: str) -> dict[str, str]:
        """Each open link at an unplaced joint that can swing it, and the joint it swings about."""
        return {
            link: pivot
            for link in self.skeleton.members[joint]
            for pivot in self.skeleton.links[link]
            if pivot in self.placed and self.skeleton.apart(pivot, joint)
        }

    def _sole_pivot(self, link: str) -> str:
        ground = self.skeleton.links[GROUND]
        pivots = [joint for joint in self.skeleton.links[link] if joint in ground]
        if len(pivots) > 1:
            raise MobilityError(
                f"Link {link!r} cannot turn: it is pinned to the ground at {listed(pivots)}. "
                "Free all but one of them.",
                [link],
            )
        return pivots[0]

    def _coupled(self) -> Stage | None:
        cranks = {stage.links[0]: stage for stage in self.stages if isinstance(stage, Crank)}
        for name, coupling in self.skeleton.couplings.items():
            for leader, link, ratio in (
                (coupling.first, coupling.second, coupling.ratio),
                (coupling.second, coupling.first, 1 / coupling.ratio),
            ):
                if link in self.open and leader not in self.open:
                    pivot = self._sole_pivot(link)
                    if crank := cranks.get(leader):
                        ratio *= crank.ratio
                        return Crank(self.skeleton, link, pivot, ratio, crank.leader, name)
                    return Crank(self.skeleton, link, pivot, ratio, leader, name)
        return None

    def _pinned(self) -> Stage | None:
        for joint in self.skeleton.joints:
            if joint not in self.placed:
                for pair in combinations(self._pivots(joint).items(), 2):
                    links, pivots = zip(*pair)
                    if pivots[0] != pivots[1]:
                        return PinDyad(self.skeleton, joint, links, pivots)
        return None

    def _sliding(self) -> Stage | None:
        for name, slider in self.skeleton.sliders.items():
            if slider.joint not in self.placed and slider.guide not in self.open:
                for link, pivot in self._pivots(slider.joint).items():
                    return SliderDyad(self.skeleton, name, link, pivot)
            if slider.joint in self.placed and slider.guide in self.open:
                for pivot in self.skeleton.links[slider.guide]:
                    if pivot in self.placed:
                        return SlotDyad(self.skeleton, name, pivot)
        return None
