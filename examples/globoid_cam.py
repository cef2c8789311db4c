"""Globoid cam (Shim and Kim).

The paper's cam swings its arm through 50 degrees and back, with no dwell.
"""

from mechsyn_wb import make


def build(doc):
    return make.globoid_cam(doc=doc)
