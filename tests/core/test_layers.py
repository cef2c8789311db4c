"""Data flows one way: inputs, core, solids, objects, and then the GUI and the exports."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
WINDOW = {"FreeCADGui", "PySide", "PySide2", "PySide6", "pivy"}


def imports(path, *, nested):
    """The absolute names that a module imports: at its top level or, with `nested`, anywhere."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    package = path.relative_to(ROOT).parts[path.is_relative_to(ROOT / "core") : -1]
    for node in ast.walk(tree) if nested else tree.body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            module = ".".join(filter(None, [*base, node.module]))
            yield from (f"{module}.{alias.name}" for alias in node.names)


def offenders(folder, forbidden, *, nested=True, but=None):
    paths = [path for path in (ROOT / folder).rglob("*.py") if but not in path.parts]
    assert paths
    return [
        (path.name, name)
        for path in paths
        for name in imports(path, nested=nested)
        if any(f"{name}.".startswith(f"{prefix}.") for prefix in forbidden)
    ]


def test_the_core_knows_nothing_of_freecad():
    assert offenders("core", {"FreeCAD", "Part", "mechsyn_wb", *WINDOW}) == []


def test_only_the_gui_imports_what_needs_a_window():
    assert offenders("mechsyn_wb", WINDOW, but="gui") == []
    assert offenders("mechsyn_wb", {"mechsyn_wb.gui"}, nested=False, but="gui") == []


@pytest.mark.parametrize(
    ("layer", "later"),
    [
        ("inputs", "solids objects make export"),
        ("solids", "objects make export"),
        ("objects", "make export"),
    ],
)
def test_no_layer_imports_a_later_one(layer, later):
    assert offenders(f"mechsyn_wb/{layer}", {f"mechsyn_wb.{name}" for name in later.split()}) == []


@pytest.mark.parametrize("folder", ["core", "mechsyn_wb"])
def test_scipy_and_matplotlib_are_imported_only_where_they_are_used(folder):
    assert offenders(folder, {"scipy", "matplotlib"}, nested=False) == []


def test_what_freecad_imports_as_it_starts_is_light():
    script = "import sys, mechsyn_wb.requirements; print('numpy' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True
    )
    assert result.stdout == "False\n"
