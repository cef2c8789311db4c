"""A tray that swings out and tips.

Four placed copies of a tray, and a platform on five rods that carries it through them exactly.
"""

import FreeCAD as App
import Part

from mechsyn_wb import make

# x, y, z in millimeters; yaw, pitch, roll in degrees
POSES = [
    (0, 0, 0, 0, 0, 0),
    (50, 10, 30, 10, 3, 0),
    (100, 35, 45, 22, 12, 4),
    (140, 75, 45, 35, 28, 10),
]


def build(doc):
    tray = doc.addObject("Part::Feature", "Tray")
    outside = Part.makeBox(70, 50, 14, App.Vector(-35, -25, -7))
    tray.Shape = outside.cut(Part.makeBox(64, 44, 14, App.Vector(-32, -22, -3)))
    copies = []
    for x, y, z, *angles in POSES:
        copy = doc.addObject("App::Link", "TrayPose")
        copy.LinkedObject = tray
        copy.Placement = App.Placement(App.Vector(x, y, z), App.Rotation(*angles))
        copies.append(copy)
    for obj in (tray, *copies):
        obj.Visibility = False
    return make.spatial_linkage(copies)
