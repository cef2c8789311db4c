"""Exporting a saved document with other values: once, or once for each row of a table."""

import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD as App

from mechsyn import DesignError

from .. import export as exports
from ..export._files import file_stems
from ..inputs import tables
from ..objects.mechanism import is_mechanism, require_built
from ._settings import Setting, is_setting

Settings = Sequence[tuple[str, str]]

_WRITERS: dict[str, tuple[Callable[..., Any], str]] = {
    "step": (exports.step, ".step"),
    "step-parts": (partial(exports.step, per_part=True), ""),
    "dxf": (exports.dxf, ".dxf"),
    "svg": (exports.svg, ".svg"),
    "list": (exports.parts_list, "-parts.csv"),
    "points": (exports.cam_points, "-points.csv"),
}


@dataclass(frozen=True)
class Variant:
    """One row of a table, with why it cannot be read if it has an `error`."""

    row: int
    name: str
    settings: Settings
    error: str

    def export(self, model: Path, folder: Path, formats: Sequence[str]) -> Iterator[str]:
        if self.error:
            raise DesignError(self.error)
        return export(model, self.settings, folder, formats, name=self.name)


def export(
    model: Path, settings: Settings, folder: Path, formats: Sequence[str], *, name: str = ""
) -> Iterator[str]:
    """Rebuild every mechanism and write its files. Yields its warnings, and a line a file."""
    with _opened(model) as doc:
        found = [Setting.named(doc, target) for target, _ in settings]
        for setting, (_, text) in zip(found, settings):
            setting.apply(text)
        doc.recompute()
        mechanisms = list(filter(is_mechanism, doc.Objects))
        for mechanism in mechanisms:
            require_built(mechanism)
        labels = (f"{each.Label}-{name}" if name else each.Label for each in mechanisms)
        for mechanism, stem in zip(mechanisms, file_stems(labels)):
            yield from (f"{mechanism.Label}: {note}" for note in mechanism.Notes)
            for write, ending in (_WRITERS[kind] for kind in dict.fromkeys(formats)):
                write(mechanism, folder / f"{stem}{ending}")
                yield f"Wrote {folder / stem}{ending}"


def family(model: Path, table: Path, common: Settings) -> list[Variant]:
    """The rows of a table. A heading that names nothing in the document fails them all at once."""
    with _opened(model) as doc:
        records = list(tables.read_records(table, partial(is_setting, doc)))
        headings = {heading for record in records for heading in record.values}
        for target in (*dict(common), *(name for name in sorted(headings) if not _is_name(name))):
            Setting.named(doc, target)
    names = (
        next((text for key, text in record.values.items() if _is_name(key)), f"row{record.row}")
        for record in records
    )
    return [
        Variant(
            record.row,
            name,
            [*common, *((key, text) for key, text in record.values.items() if not _is_name(key))],
            record.error,
        )
        for record, name in zip(records, file_stems(names))
    ]


def _is_name(heading: str) -> bool:
    return heading.casefold() == "name"


@contextmanager
def _opened(model: Path) -> Iterator[App.Document]:
    refusal = DesignError(f"{model} is not a FreeCAD document, or is damaged.")
    if not zipfile.is_zipfile(model):
        raise refusal
    try:
        doc = App.openDocument(str(model))
    except (OSError, RuntimeError):
        raise refusal from None
    try:
        if not any(map(is_mechanism, doc.Objects)):
            raise DesignError(f"{model} holds no MechSyn mechanism.")
        yield doc
    finally:
        App.closeDocument(doc.Name)
