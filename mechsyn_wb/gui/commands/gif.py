"""The command that saves an animation."""

from .base import Command

COMMANDS: list[Command] = []
