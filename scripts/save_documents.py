"""Save a document of every kind of mechanism in the present format, for the tests to reopen.

Run it once for each new format, with the Python of the oldest FreeCAD that is supported. A file
that exists is never replaced.
"""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

EXAMPLES = (
    *("guided_lift", "five_points", "walking_foot", "logarithm", "rice_planter", "shaper"),
    *("tipping_tray", "five_bar_stiffness"),
    *("globoid_cam", "indexing_cam", "barrel_cam", "disc_cam", "pick_and_place"),
)


def main():
    from support.freecad import import_freecad

    import_freecad()
    from mechsyn_wb import examples
    from mechsyn_wb.objects.migrations import FORMAT

    for name in EXAMPLES:
        path = ROOT / "tests" / "saved" / f"format-{FORMAT}-{name}.FCStd"
        if not path.exists():
            examples.build(name).Document.saveCopy(str(path))


if __name__ == "__main__":
    main()
