"""The design that a synthesized linkage has chosen, as it is saved: plain JSON."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from mechsyn import DesignError, planar
from mechsyn.synthesis import Design


@dataclass(frozen=True)
class Solution:
    """A design's geometry and figures, which mean what those of a `Design` do.

    Attributes
    ----------
    task : str
        A key of the inputs that it was designed for.
    family : str
        Designs follow one another through edits for as long as this stays the same.
    rank : int
        Its place among the candidates when it was chosen, or 0 once it has followed an edit.
    """

    task: str
    family: str
    rank: int
    geometry: Mapping[str, Any]
    kind: str
    driver_angles: list[float]
    travel: list[float]
    targets: list[list[float]]
    exact: bool
    error: float
    rms_error: float
    angle_error: float
    min_transmission_angle: float

    @classmethod
    def of(cls, design: Design, task: str, family: str, rank: int) -> "Solution":
        linkage = design.linkage
        geometry = {
            "joints": dict(linkage.joints),
            "links": dict(linkage.links),
            "driver": linkage.driver,
            "sliders": {
                name: [slider.joint, slider.guide, list(map(float, slider.direction))]
                for name, slider in linkage.sliders.items()
            },
            "couplings": {
                name: [coupling.first, coupling.second, float(coupling.ratio)]
                for name, coupling in linkage.couplings.items()
            },
        }
        solution = cls(
            task,
            family,
            rank,
            geometry,
            design.kind,
            design.driver_angles.tolist(),
            list(map(float, design.travel)),
            design.targets.tolist(),
            bool(design.exact),
            float(design.error),
            float(design.rms_error),
            float(design.angle_error),
            float(design.min_transmission_angle),
        )
        vars(solution)["linkage"] = linkage  # It has been surveyed already.
        return solution

    @classmethod
    def loads(cls, text: str) -> "Solution | None":
        """The solution that `dumps` wrote, or None for no text."""
        try:
            return cls(**json.loads(text)) if text else None
        except (TypeError, ValueError):
            raise DesignError(
                "The saved design is damaged. Set Solution to an empty text."
            ) from None

    def dumps(self) -> str:
        return json.dumps({field.name: getattr(self, field.name) for field in fields(self)})

    @cached_property
    def linkage(self) -> planar.Linkage:
        saved = self.geometry
        return planar.Linkage(
            saved["joints"],
            saved["links"],
            saved["driver"],
            sliders={name: planar.Slider(*item) for name, item in saved["sliders"].items()},
            couplings={name: planar.Coupling(*item) for name, item in saved["couplings"].items()},
        )
