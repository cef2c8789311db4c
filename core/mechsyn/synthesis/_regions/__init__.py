"""Designing by hand: where each pivot of a guiding four-bar may lie, and why not elsewhere."""

from . import borders
from .choice import MOTOR, PIVOTS, Choice, Pivots, Survey, Verdict, partner_of, plane_of

__all__ = [
    "MOTOR",
    "PIVOTS",
    "Choice",
    "Pivots",
    "Survey",
    "Verdict",
    "borders",
    "partner_of",
    "plane_of",
]
