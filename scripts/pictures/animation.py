"""The README's animation: the first example, square on so that it is seen to meet its poses."""

from pathlib import Path

import FreeCAD as App

from mechsyn_wb import examples, export

PATH = Path(__file__).resolve().parents[2] / "docs" / "images" / "guide.gif"


def take(window, save):
    linkage = examples.build("guided_lift", doc=App.newDocument())
    window.wait()
    window.view.setAnimationEnabled(False)
    window.view.viewTop()
    export.gif(linkage, PATH, size=520, seconds=3.6, frames_per_second=16.7)
    print(f"docs/images/{PATH.name}: {PATH.stat().st_size // 1000} kB")
