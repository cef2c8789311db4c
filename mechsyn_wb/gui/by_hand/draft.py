"""The pivots on show while the user moves them, which the document knows nothing of."""

from dataclasses import dataclass, replace

import FreeCAD as App

from mechsyn.planar import Linkage
from mechsyn.synthesis._regions import MOTOR, PIVOTS, Choice, Pivots, Verdict, partner_of

from ...inputs.targets import Task
from ...objects import pivots as holds
from ...objects.solution import Solution


@dataclass(frozen=True)
class Draft:
    """Pivots on show, those of them that are held, and the verdict; None if they are as built."""

    pivots: Pivots
    held: frozenset[str]
    verdict: Verdict | None = None

    @classmethod
    def saved(cls, obj: App.DocumentObject, task: Task, choice: Choice) -> "Draft":
        """The design in use or, if the recompute has failed, the last one with the held pivots."""
        held, solution = holds.held(obj, task), Solution.loads(obj.Solution)
        pivots = choice.first_guess() if solution is None else _pivots_of(solution.linkage)
        if obj.isValid():
            return cls(pivots, frozenset(held))
        pivots = choice.fitted(pivots)
        for joint in held.keys() & pivots.keys():
            pivots = choice.moved(pivots, joint, held[joint])
        return cls(pivots, frozenset(held)).judged(choice)

    def holding(self, choice: Choice, joint: str) -> "Draft":
        """With this joint held. Its partner is then free, unless two poses leave it a choice."""
        joint = "M0" if joint in MOTOR else joint
        follows = {partner_of(joint)} if len(choice.task.points) > 2 else set()
        return replace(self, held=(self.held - follows) | {joint})

    def moved(self, choice: Choice, joint: str, point: complex) -> "Draft":
        """With this joint held as near to `point` as the poses allow."""
        pivots = choice.moved(self.pivots, joint, point)
        if "M0" in pivots and "M0" not in self.held and joint in ("A0", "A"):
            pivots = {**pivots, **_riding_on_crank(self.pivots, pivots)}
        return replace(self.holding(choice, joint), pivots=pivots).judged(choice)

    def judged(self, choice: Choice) -> "Draft":
        """With its verdict, and with the motor where that puts it."""
        verdict = choice.verdict(self.pivots, hold_motor="M0" in self.held)
        if verdict.design is not None:
            return Draft(_pivots_of(verdict.design.linkage), self.held, verdict)
        shown = (*PIVOTS, *MOTOR) if "M0" in self.held else PIVOTS
        return Draft({j: p for j, p in self.pivots.items() if j in shown}, self.held, verdict)


def _riding_on_crank(before: Pivots, after: Pivots) -> Pivots:
    """The motor's dyad, carried along as the input crank goes from one place to another."""
    turn = (after["A"] - after["A0"]) / (before["A"] - before["A0"])
    return {joint: after["A0"] + turn * (before[joint] - before["A0"]) for joint in MOTOR}


def _pivots_of(linkage: Linkage) -> Pivots:
    return {joint: complex(*point) for joint, point in linkage.joints.items() if joint != "P"}
