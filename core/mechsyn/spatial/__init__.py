"""Guiding a body through poses in space: S-S dyads, and the platform that five of them carry."""

from ._dyads import dyad_roots

__all__ = ["dyad_roots"]
