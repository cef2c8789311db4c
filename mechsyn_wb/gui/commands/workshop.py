"""The commands that hand a mechanism to the workshop."""

from .base import Command

COMMANDS: list[Command] = []
