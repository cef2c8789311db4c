"""The command that makes a 5-SS platform."""

from .base import Command

COMMANDS: list[Command] = []
