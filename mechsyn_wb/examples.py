"""The examples. Each is a script in the `examples` folder, whose `build` fills a document."""

import ast
import runpy
from pathlib import Path

import FreeCAD as App

from mechsyn._checks import choice

from . import resource

__all__ = ["build", "names", "summary"]


def names() -> list[str]:
    """The name of every example."""
    return sorted(path.stem for path in resource("examples").glob("[a-z]*.py"))


def summary(name: str) -> tuple[str, str]:
    """An example's title and description, which are its docstring."""
    text = ast.get_docstring(ast.parse(_path(name).read_text(encoding="utf-8"))) or name
    title, _, description = text.partition("\n")
    return title.rstrip("."), " ".join(description.split())


def build(name: str, *, doc: App.Document | None = None) -> App.DocumentObject:
    """Make an example in `doc` or in a new document, and return its mechanism."""
    script = runpy.run_path(str(_path(name)))
    return script["build"](doc or App.newDocument(name))


def _path(name: str) -> Path:
    return resource("examples") / f"{choice(name, names(), 'example')}.py"
