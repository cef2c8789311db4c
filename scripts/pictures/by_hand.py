"""The pictures of the page on placing pivots by hand."""

import FreeCAD as App

from mechsyn_wb import drawing, make
from support.mouse import Mouse
from support.synthesis import BORM


def opened(window, poses, **properties):
    sketch = drawing.frames(App.newDocument(), poses, length=80)
    linkage = make.guided_linkage(sketch, **properties)
    window.wait(0.2)
    window.edit(linkage)
    mouse = Mouse(window)
    mouse.look_at((170, 80), 1000)
    return linkage, mouse


def painted(window):
    window.panel.pivots.table.reveal()
    window.wait(until=lambda: window.panel.pivots.painter.finished)


def take(window, save):
    linkage, mouse = opened(window, BORM, Drive="Reciprocating", MinTransmissionAngle=20)
    for joint, place in (("B", (-137.33, 248.95)), ("A", (-201.18, 12.18))):
        mouse.drag(linkage.Proxy.model(linkage).linkage.joints[joint], place)
    painted(window)
    save("by_hand")
    window.cancel()

    opened(window, [BORM[0], (0, 160, -0.2), *BORM[1:]])
    painted(window)
    save("four_poses")
    window.cancel()
