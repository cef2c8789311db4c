"""The commands that find a linkage for poses or points."""

from .base import Command

COMMANDS: list[Command] = []
