"""Indexing cam with eight stops.

A roller-gear drive turns its turret by 45 degrees in half a turn, and holds it for the other half.
"""

from mechsyn_wb import make


def build(doc):
    return make.indexing_cam(doc=doc, Stops=8)
