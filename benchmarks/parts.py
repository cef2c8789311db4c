"""Stacking a linkage and outlining its parts, beside building those parts as solids.

Run it with the Python that FreeCAD embeds.
"""

from harness import best_time, report
from mechsyn import DesignError
from mechsyn.planar import lay_out
from support.freecad import import_freecad
from support.stacking import GALLERY, moved, random_linkage

import_freecad()

from mechsyn_wb.solids.linkage import linkage_solids  # noqa: E402


def compare(name: str, scale: float) -> None:
    linkage = moved(GALLERY[name](), scale)
    layout = lay_out(linkage)
    ours = best_time(lambda: lay_out(linkage).height, 15)
    theirs = best_time(lambda: linkage_solids(layout), 15)
    report(f"{name}: stacking and outlines", 1e3 * ours, "ms")
    report(f"{name}: that over building the solids", ours / theirs, "x")


def share_that_keeps_turning(dyads: int, count: int = 100) -> float:
    """Of random linkages whose crank turns fully, the share whose parts let it."""
    kept, seed = [], 0
    while len(kept) < count:
        seed += 1
        try:
            linkage = random_linkage(seed, dyads)
            if linkage.turns_fully:
                kept.append(lay_out(linkage).turns_fully)
        except DesignError:
            kept.append(False)
    return sum(kept) / count


if __name__ == "__main__":
    for name in ("crank-rocker", "drag link", "Watt", "shaper", "chain"):
        compare(name, 40)
    compare("Jansen", 1)
    for dyads, kind in enumerate(("four-bars", "six-bars", "eight-bars"), 1):
        report(f"Random {kind} stacked for a full turn", 100 * share_that_keeps_turning(dyads), "%")
