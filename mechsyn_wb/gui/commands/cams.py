"""The commands that make cams."""

from .base import Command

COMMANDS: list[Command] = []
