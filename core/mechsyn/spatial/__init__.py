"""Guiding a body through poses in space: S-S dyads, and the platform that five of them carry."""

from ._dyads import dyad_roots
from ._guide import guide
from ._platform import Platform, Platforms

__all__ = ["Platform", "Platforms", "dyad_roots", "guide"]
