"""Conjugate disc cams.

Two cams swing one arm both ways, with no spring, on the smallest base circle for a 30 degree limit.
"""

from mechsyn_wb import make


def build(doc):
    return make.disc_cam(doc=doc, Form="Conjugate", Follower="Swinging", Swing="20 deg")
