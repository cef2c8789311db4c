"""The command that makes a function generator."""

from .base import Command

COMMANDS: list[Command] = []
