"""The forces in the joints, found stage by stage from the last back to the driver.

By the time a stage's turn comes, everything placed after it has passed its load on. So a dyad
needs only two moment equations, one about each pivot. Pins are weightless and frictionless, and
a chain or gear pair passes a pure torque.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._arrays import Floats, cross, dot
from ._group import Group
from ._loads import Demand
from ._loops import Loops, least_squares
from ._skeleton import GROUND, Points, Skeleton
from ._stages import Crank, PinDyad, Rigid, SliderDyad, SlotDyad, Stage


class Statics:
    """The balance of every body at a block of steps.

    Attributes
    ----------
    reactions : dict of (joint, body) to complex
        What each pin applies to each body on it. Bodies that it does not load are left out.
    normals : dict of slider to complex
        What each guide applies to its block.
    couplings : dict of coupling to float
        The torque on each coupling's second link.
    torque : float
        The motor's.
    """

    def __init__(
        self, skeleton: Skeleton, stages: Sequence[Stage], at: Points, demands: Iterable[Demand]
    ) -> None:
        self.skeleton, self.at = skeleton, at
        self.reactions: dict[tuple[str, str], Any] = {}
        self.normals: dict[str, Any] = {}
        self.couplings: dict[str, Any] = {}
        self.torque: Any = 0.0
        # What the bodies balanced so far take from each pin, and what each link still needs.
        self._drawn: dict[str, Any] = {}
        self._carriers = dict.fromkeys(skeleton.links[GROUND], GROUND)
        self._forces: dict[str, list[tuple[Any, Any]]] = defaultdict(list)
        self._couples: dict[str, list[Any]] = defaultdict(list)
        for demand in demands:
            self._demand(demand)
        if skeleton.redundant:
            moving = [link for link in skeleton.links if link != GROUND]
            self._loops(Loops(skeleton, moving, skeleton.points[GROUND]), driven=True)
        else:
            for stage in reversed(stages):
                self._balance(stage)
        for joint, force in self._drawn.items():
            self.reactions[joint, self._carriers[joint]] = -force

    def _balance(self, stage: Stage) -> None:
        match stage:
            case Rigid():
                self._carry(stage.link, stage.joints[0])
            case Crank():
                self._crank(stage)
            case PinDyad():
                self._pin_dyad(stage)
            case SliderDyad():
                self._slider_dyad(stage)
            case SlotDyad():
                self._slot_dyad(stage)
            case Group():
                self._loops(stage.loops, driven=False)

    def _crank(self, crank: Crank) -> None:
        (link,) = crank.links
        self._carry(link, crank.joints[0])
        force, moment = self._need(link, crank.pivot)
        self._react(crank.pivot, link, force)
        if crank.coupling is None:
            self.torque = moment
            return
        tie = self.skeleton.couplings[crank.coupling]
        on_second = moment if link == tie.second else -moment / tie.ratio
        self.couplings[crank.coupling] = on_second
        self._couples[tie.first].append(tie.ratio * on_second)
        self._couples[tie.second].append(-on_second)

    def _pin_dyad(self, dyad: PinDyad) -> None:
        (joint,), (first, second), (start, end) = dyad.joints, dyad.links, dyad.pivots
        self._carry(first, joint)
        first_force, first_moment = self._need(first, start)
        second_force, second_moment = self._need(second, end)
        first_arm, second_arm = self.at[joint] - self.at[start], self.at[joint] - self.at[end]
        inverse = -1 / cross(first_arm, second_arm)
        on_second = (first_moment * inverse) * second_arm + (second_moment * inverse) * first_arm
        self._react(joint, second, on_second)
        self._react(start, first, first_force + on_second)
        self._react(end, second, second_force - on_second)

    def _slider_dyad(self, dyad: SliderDyad) -> None:
        (joint,), (link,), (pivot,) = dyad.joints, dyad.links, dyad.pivots
        self._carry(link, joint)
        force, moment = self._need(link, pivot)
        along = self._along(dyad.slider)
        normal = 1j * along * (moment / dot(along, self.at[joint] - self.at[pivot]))
        self._press(dyad.slider, normal)
        self._react(pivot, link, force - normal)

    def _slot_dyad(self, dyad: SlotDyad) -> None:
        (guide,), (pivot,) = dyad.links, dyad.pivots
        self._carry(guide, dyad.joints[0])
        force, moment = self._need(guide, pivot)
        along = self._along(dyad.slider)
        normal = -1j * along * (moment / dot(along, self.at[dyad.pin] - self.at[pivot]))
        self._press(dyad.slider, normal)
        self._react(pivot, guide, force + normal)

    def _loops(self, loops: Loops, *, driven: bool) -> None:
        """Balance links together, the multipliers of their equations being the joint forces."""
        skeleton = self.skeleton
        carriers = {joint: loops.carrier(joint) for joint in loops.holders}
        for joint, link in carriers.items():
            if link is not None:
                self._carry(link, joint)
        multipliers = iter(self._multipliers(loops, driven))
        forces: dict[tuple[str, str], Any] = defaultdict(complex)
        for joint, weights in loops.pins:
            force = next(multipliers) + 1j * next(multipliers)
            for link, weight in weights.items():
                if link is not None and link != carriers[joint]:
                    forces[joint, link] += weight * force
        for (joint, link), force in forces.items():
            self._react(joint, link, force)
        for name in loops.sliders:
            self._press(name, 1j * self._along(name) * next(multipliers))
        for name in loops.couplings:
            self.couplings[name] = skeleton.size * next(multipliers)
        if driven:
            self.torque = skeleton.size * next(multipliers)

    def _multipliers(self, loops: Loops, driven: bool) -> Floats:
        """Shape (rows, n): the least that balance the links, or NaN where none do."""
        coordinates = loops.coordinates(self.at)
        matrices = loops.jacobian(coordinates, self.at).swapaxes(1, 2)
        if driven:
            motor = np.zeros((*matrices.shape[:2], 1))
            motor[:, 3 * loops.links.index(self.skeleton.driver) + 2] = 1
            matrices = np.concatenate([matrices, motor], axis=2)
        needs = np.empty(matrices.shape[:2])
        for index, link in enumerate(loops.links):
            force, moment = self._need(link, self.skeleton.base[link][0])
            for row, value in enumerate([force.real, force.imag, moment / self.skeleton.size]):
                needs[:, 3 * index + row] = value
        found = least_squares(matrices, needs)
        misses = np.abs(np.einsum("nij,nj->ni", matrices, found) - needs).max(axis=1)
        return np.where(misses <= 1e-6 * np.abs(needs).max(axis=1), found.T, np.nan)

    def _demand(self, demand: Demand) -> None:
        spot, force, couple = demand
        point = spot(self.at)
        if spot.pin is None:
            self._forces[spot.link].append((point, force))
        else:  # a block hangs on its pin, and its guide keeps it from turning
            self._react(spot.pin, spot.body, force)
            couple = couple + cross(point - self.at[spot.pin], force)
        self._couples[spot.link].append(couple)

    def _need(self, link: str, joint: str) -> tuple[Any, Any]:
        """The force that a link still needs, and the moment about a joint."""
        forces = self._forces[link]
        moments = [cross(point - self.at[joint], force) for point, force in forces]
        return _total([force for _, force in forces]), _total(moments + self._couples[link])

    def _carry(self, link: str, joint: str) -> None:
        """Make a link supply what the other bodies take from one of its pins."""
        self._carriers[joint] = link
        if joint in self._drawn:
            self._forces[link].append((self.at[joint], self._drawn[joint]))

    def _react(self, joint: str, body: str, force: Any) -> None:
        key = joint, body
        self.reactions[key] = self.reactions[key] + force if key in self.reactions else force
        self._drawn[joint] = self._drawn[joint] + force if joint in self._drawn else force

    def _press(self, name: str, normal: Any) -> None:
        slider = self.skeleton.sliders[name]
        self.normals[name] = normal
        self._react(slider.joint, name, -normal)
        self._forces[slider.guide].append((self.at[slider.joint], normal))

    def _along(self, name: str) -> Any:
        guide = self.skeleton.sliders[name].guide
        return self.skeleton.direction(name) * self.skeleton.turn(guide, self.at)


def _total(terms: list[Any]) -> Any:
    return sum(terms[1:], terms[0]) if terms else 0.0
