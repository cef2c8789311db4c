"""One step of dragging a pivot, against FreeCAD's own redraw of the same view. It needs a window:

    scripts/in-window benchmarks/dragging.py

A step is all that the workbench does for one mouse event: the partner, the verdict, the skeleton,
the coupler curve, the regions and the panel's fields. The redraw is that of the linkage alone,
with the panel closed.
"""

import statistics
import time

import FreeCAD as App
import numpy as np

from harness import report
from mechsyn_wb import drawing, make
from support.mouse import Mouse
from support.window import Window

POSES = [(-100, 100, np.radians(-60)), (100, 150, np.radians(30)), (250, 0, 0)]
STEPS = 30
REST = 0.03  # seconds; Qt puts off a repaint that comes sooner after the last
CASES = {
    "four-bar, A": ("Any", "A", "Paint for the pivot last moved"),
    "four-bar, B with the map of A following": ("Any", "B", "Paint for A"),
    "six-bar, B": ("Reciprocating", "B", "Paint for the pivot last moved"),
}


def seconds(work, *arguments, **keywords):
    start = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - start


def redraw(mouse):
    """Render the view now. Reading the picture back would add to the time, so it is left out."""
    mouse.widget.repaint()


def measure(window, drive, joint, painted):
    """The median seconds of a plain redraw, of a drag step, and of a step with its redraw."""
    linkage = make.guided_linkage(
        drawing.frames(App.newDocument(), POSES, length=80),
        Drive=drive,
        MinTransmissionAngle=20,
        InputFixedPivot=(-19, -125),
        DrivenFixedPivot=(147.7, 337),
    )
    window.wait()
    mouse = Mouse(window)
    mouse.look_at((50, 80), 1000)
    plain = []
    for _ in range(STEPS):
        window.wait(REST)
        plain.append(seconds(redraw, mouse))
    window.edit(linkage)
    window.enter("painted", painted)
    start = linkage.Proxy.model(linkage).linkage.joints[joint]
    mouse.press(start)
    window.wait(until=lambda: window.panel.pivots.painter.finished)
    steps, frames = [], []
    for point in np.linspace((-5, 0), (-40, 15), STEPS) + start:
        window.wait(REST)
        steps.append(seconds(mouse.move, point, wait=False))
        frames.append(steps[-1] + seconds(redraw, mouse))
    assert window.widget("verdict").text().startswith("Works")
    window.cancel()
    return map(statistics.median, (plain, steps, frames))


def main():
    for name, case in CASES.items():
        window = Window()
        plain, step, frame = measure(window, *case)
        window.close()
        report(f"Drag {name}: FreeCAD's redraw", 1000 * plain, "ms")
        report(f"Drag {name}: one step", 1000 * step, "ms")
        report(f"Drag {name}: step over redraw", step / plain, "x", at_most=1)
        report(f"Drag {name}: frames a second", 1 / frame, "", at_least=30)


if __name__ == "__main__":
    main()
