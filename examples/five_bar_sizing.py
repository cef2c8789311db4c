"""A 5R robot sized for a work area.

Its lengths are the stiffest for an A4 sheet. Edit the outline, and find them again in the panel.
"""

from mechsyn_wb import drawing, make

SHEET = [(-148.5, 300), (148.5, 300), (148.5, 510), (-148.5, 510)]


def build(doc):
    area = drawing.outlines(doc, SHEET, name="WorkArea")
    robot = make.five_bar(area, Section="Tube", Diameter="25 mm")
    make.size_five_bar(robot, area)
    return robot
