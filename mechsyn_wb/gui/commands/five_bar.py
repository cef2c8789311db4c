"""The command that makes the 5R robot."""

from .base import Command

COMMANDS: list[Command] = []
