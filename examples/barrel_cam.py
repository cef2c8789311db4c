"""Barrel cam with a two-step feed.

A slide advances quickly, feeds at a steady speed, rests and returns.
"""

from mechsyn_wb import make

PROGRAM = [
    ("law", "span (deg)", "stroke (mm)"),
    ("Modified sine", 90, 20),
    ("Modified constant velocity", 100, 12),
    ("Dwell", 30, 0),
    ("Modified sine", 140, -32),
]


def build(doc):
    return make.barrel_cam(PROGRAM, doc=doc)
