"""What holds a cam and its follower: the shaft, its keys, and a frame on a base plate."""

from collections.abc import Sequence

import numpy as np
import Part

from mechsyn import cams
from mechsyn._arrays import Floats

from ...placements import to_matrix
from ..solid import Solid
from ._blanks import Blank, Bore, pivot
from ._followers import Rig
from ._shapes import Z, bar, block, joined, rod


def stand(tree: cams.Tree, rig: Rig, blanks: Sequence[Blank], bore: Bore | None) -> list[Solid]:
    """The frame and, for cams with a bore, their shaft and keys. The shaft is parallel to Z."""
    unit, center = rig.unit, pivot(tree, "shaft")
    deck = min(_lowest(tree, rig), *(blank.heights[0] for blank in blanks)) - unit
    foot = center + (deck - unit) * Z
    radius = bore.diameter / 2 if bore else unit
    pieces = [rod(foot, foot + unit * Z, max(radius + unit, 1.6 * unit)), *rig.fixtures]
    for x, y, top in rig.posts:
        pieces.append(bar(foot, (x, y, foot[2]), 1.5 * unit, unit * Z))
        pieces.append(block((x - unit, y - unit, deck), (x + unit, y + unit, top)))
    if bore is None:
        return [Solid("Frame", joined(*pieces), "ground", "base")]
    shaft = rod(foot, center + (max(blank.heights[1] for blank in blanks) + unit) * Z, radius)
    keys = [_key(bore, center, blank) for blank in blanks if bore.keyway]
    return [
        Solid("Frame", joined(*pieces, less=[shaft]), "ground", "base"),
        Solid("Shaft", joined(shaft, less=keys), "shaft", "driver"),
        *(
            Solid(f"Key {number}" if len(keys) > 1 else "Key", key, "shaft", "pin")
            for number, key in enumerate(keys, 1)
        ),
    ]


def _key(bore: Bore, center: Floats, blank: Blank) -> Part.Shape:
    radius, half = bore.diameter / 2, bore.key_width / 2
    seat = np.sqrt(radius**2 - half**2) - min(bore.key_depth, radius / 3)
    low, high = blank.heights
    return block((-half, seat, low), (half, radius + bore.key_depth, high), at=center)


def _lowest(tree: cams.Tree, rig: Rig) -> float:
    """The lowest that any of the rig comes, in a turn."""
    motion = tree.solve(np.linspace(0, tree.period, 73))
    heights = [top - rig.unit for _, _, top in rig.posts]
    for part in rig.parts:
        box = part.shape.BoundBox
        corners = np.array([(*box.getPoint(index), 1) for index in range(8)])
        heights.append(
            (motion.displacement(part.body)[:, 2] @ to_matrix(part.frame) @ corners.T).min()
        )
    return float(min(heights))
