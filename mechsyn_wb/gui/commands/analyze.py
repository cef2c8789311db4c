"""The command that plots forces and motion."""

from .base import Command

COMMANDS: list[Command] = []
