"""Copying the workbench into a Mod folder, laid out as the Addon Manager would."""

import shutil
import tempfile
from pathlib import Path

import mechsyn

from .. import resource
from ._launch import Failure

_FILES = ("Init.py", "InitGui.py", "package.xml", "LICENSE")
_FOLDERS = ("icons", "examples", "translations")


def install(mod_folder: Path) -> Path:
    """Put this MechSyn into `mod_folder`, and return its place. An older copy makes way for it."""
    target = mod_folder / "MechSyn"
    if target.is_symlink() or (target / ".git").exists():
        raise Failure(f"{target} is a link or a git clone. Update it there, or remove it first.")
    if target.exists() and not (target / "mechsyn_wb").is_dir():
        raise Failure(f"{target} holds something else. Move it away first.")
    try:
        mod_folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".mechsyn-", dir=mod_folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            _copy_to(new)
            if target.exists():
                target.rename(old)
            try:
                new.rename(target)
            finally:
                if old.exists() and not target.exists():
                    old.rename(target)
    except OSError as error:
        raise Failure(f"Cannot write in {mod_folder}: {error.strerror or error}.") from error
    return target


def _copy_to(target: Path) -> None:
    folders = {name: resource(name) for name in _FOLDERS if resource(name).is_dir()}
    folders |= {"core/mechsyn": Path(mechsyn.__path__[0]), "mechsyn_wb": Path(__file__).parents[1]}
    for name, source in folders.items():
        shutil.copytree(
            source, target / name, ignore=shutil.ignore_patterns("__pycache__", "addon")
        )
    for name in _FILES:
        shutil.copyfile(resource(name), target / name)
