"""Writing files so that a failure leaves nothing half written, and destroys nothing."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mechsyn import DesignError

PathLike = str | os.PathLike[str]

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_MAX_STEM_BYTES = 150


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A scratch file to write, which takes the place of `path` if all goes well."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    if target.is_dir():
        raise DesignError(f"{target} is a folder. Give the name of a file.")
    with _scratch(target.parent) as scratch:
        written = scratch / f"new{target.suffix}"
        yield written
        _require_replaceable(target)
        written.replace(target)


@contextmanager
def filling(folder: PathLike) -> Iterator[Path]:
    """A scratch folder to fill, whose files all move into `folder` if all goes well."""
    target = Path(folder).expanduser()
    with _scratch(target) as scratch:
        yield scratch
        written = sorted(scratch.iterdir())
        for file in written:
            _require_replaceable(target / file.name)
        for file in written:
            file.replace(target / file.name)


def file_stems(labels: Iterable[str]) -> list[str]:
    """For each label a file name that every system takes, distinct even if case is ignored."""
    stems: dict[str, str] = {}
    for label in labels:
        plain = re.sub(r'[\x00-\x1f\x7f<>:"/\\|?*]', "_", label)
        plain = plain.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").strip(" .") or "part"
        stem = plain = f"_{plain}" if _RESERVED.match(plain) else plain
        count = 1
        while stem.casefold() in stems:
            count += 1
            stem = f"{plain} ({count})"
        stems[stem.casefold()] = stem
    return list(stems.values())


def _require_replaceable(file: Path) -> None:
    if file.is_dir() or (file.exists() and not os.access(file, os.W_OK)):
        raise DesignError(f"{file} cannot be overwritten. Choose another name or folder.")


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """A hidden folder inside `folder`, so that a move from it is a rename on one disk."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".mechsyn-", dir=folder))
        try:
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise DesignError(
            f"Cannot write in {folder}: {error.strerror or error}. Choose another folder."
        ) from error
