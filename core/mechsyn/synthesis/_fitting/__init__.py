"""Linkages that come closest to a path, a run of poses or a function that none can meet."""

from .function import fit_function
from .path import fit_path
from .poses import fit_poses

__all__ = ["fit_function", "fit_path", "fit_poses"]
