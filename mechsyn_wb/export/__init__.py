"""Files for the workshop. Every export works with or without a window.

An export refuses a mechanism whose last recompute failed. It never leaves a half-written file,
and keeps the old one if it fails.
"""

from ._step import step

__all__ = ["step"]
