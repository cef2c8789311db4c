"""STEP files with named parts, in world coordinates."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import FreeCAD as App
import Import

from mechsyn import DesignError

from ..inputs.sources import container_placement
from ..objects.mechanism import require_built
from ._files import PathLike, file_stems, filling, replacing

_SUFFIXES = (".step", ".stp")


def step(mechanism: App.DocumentObject, path: PathLike, *, per_part: bool = False) -> list[Path]:
    """Write a mechanism as STEP, and return the files written.

    By default `path` is one assembly, with the parts where they stand. With `per_part` it is a
    folder, which gets a file for each part, in that part's own coordinates.
    """
    require_built(mechanism)
    if per_part:
        names = [f"{stem}.step" for stem in file_stems(part.Label for part in mechanism.Parts)]
        with filling(path) as folder, _workspace() as doc:
            for part, name in zip(mechanism.Parts, names):
                _write([_copy(doc, part, App.Placement())], folder / "part.tmp.step")
                (folder / "part.tmp.step").replace(folder / name)
        return [Path(path).expanduser() / name for name in names]
    if Path(path).suffix.lower() not in _SUFFIXES:
        raise DesignError(f"The name of a STEP file ends in .step or .stp, unlike {path}.")
    with replacing(path) as file, _workspace() as doc:
        world = container_placement(mechanism)
        copies = [_copy(doc, part, world.multiply(part.Placement)) for part in mechanism.Parts]
        assembly = doc.addObject("App::Part", "MechSynAssembly")
        assembly.Label = mechanism.Label
        assembly.addObjects(copies)
        _write([assembly], file)
    return [Path(path).expanduser()]


@contextmanager
def _workspace() -> Iterator[App.Document]:
    """A hidden document, so that the user's own is not touched and hidden parts still go out."""
    active = App.ActiveDocument
    doc = App.newDocument("MechSynExport", hidden=True, temp=True)
    try:
        yield doc
    finally:
        App.closeDocument(doc.Name)
        if active is not None:
            App.setActiveDocument(active.Name)


def _copy(doc: App.Document, part: App.DocumentObject, at: App.Placement) -> App.DocumentObject:
    copy = doc.addObject("Part::Feature", "MechSynPart")
    copy.Label, copy.Shape = part.Label, part.Shape
    copy.Placement = at
    return copy


def _write(objects: Sequence[App.DocumentObject], file: Path) -> None:
    try:
        Import.export(list(objects), str(file))
        finished = file.read_bytes().rstrip().endswith(b"END-ISO-10303-21;")
    except (App.Base.FreeCADError, FileNotFoundError):
        finished = False
    if not finished:
        raise DesignError("FreeCAD could not write the STEP file. Check that the disk has room.")
