"""The command that makes a linkage from a sketch of it."""

from .base import Command

COMMANDS: list[Command] = []
