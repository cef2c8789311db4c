"""A file, a paste, a Spreadsheet or a list of rows, as a grid of text cells."""

import codecs
import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mechsyn import DesignError

MAX_BYTES = 10_000_000
MAX_ROWS = 100_000

Row = tuple[int, list[str]]
"""A row's number as the user sees it, and its cells."""

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_DECORATION = re.compile(r"```\w*|[|+][-:|+ ]+")  # a Markdown fence or rule
_ADDRESS = re.compile(r'<Cell address="([A-Z]+)(\d+)"[^>]* content="')


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. `separator` is None where the source has cells of its own."""

    name: str
    rows: list[Row]
    separator: str | None = None
    notes: tuple[str, ...] = ()


def grids(source: Any, encoding: str | None = None) -> Iterator[Grid]:
    """Each way of cutting `source` into cells, the least easily mistaken first."""
    if getattr(source, "TypeId", "").startswith("Spreadsheet::Sheet"):
        yield Grid(source.Label, _filled(_sheet_rows(source)))
    elif isinstance(source, os.PathLike) or (isinstance(source, str) and _is_path(source)):
        path = Path(source)
        text, notes = _decode(_read(path), path.name, encoding)
        yield from _cuts(text, path.name, notes)
    elif isinstance(source, str):
        _check_size("The pasted table", len(source), MAX_BYTES, "characters")
        yield from _cuts(source, "The pasted table", ())
    else:
        yield Grid("The table", _filled(_listed_rows(source)))


def _is_path(text: str) -> bool:
    if re.search(r"[\r\n\t]", text):
        return False
    return os.path.exists(text) or bool(re.search(r"[/\\]|\.[A-Za-z]{2,4}$", text))


def _check_size(name: str, size: int, most: int, items: str) -> None:
    if size > most:
        raise DesignError(f"{name} is too large: the limit is {most:,} {items}. Thin it out.")


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise DesignError(f"Cannot read {path}: {error.strerror}. Choose a CSV file.") from None
    _check_size(path.name, len(data), MAX_BYTES, "bytes")
    if data.startswith(_WORKBOOK_MARKS):
        raise DesignError(
            f"{path.name} is a workbook, not text. Save it as CSV, or paste its cells."
        )
    return data


def _decode(data: bytes, name: str, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its code page had to be inferred."""
    chosen = encoding or _unicode_encoding(data)
    notes: tuple[str, ...] = ()
    if chosen is None:
        chosen, language = ("cp949", "Korean") if _is_korean(data) else ("cp1252", "Western")
        notes = (f"{name} is not Unicode, and was read in the {language} Windows code page.",)
    try:
        return data.decode(chosen), notes
    except LookupError:
        raise DesignError(f"There is no encoding {chosen!r}. Try utf-8 or cp1252.") from None
    except UnicodeDecodeError as error:
        row = data.count(b"\n", 0, error.start) + 1
        raise DesignError(
            f"{name}, row {row}: this is not {chosen} text. Save it as UTF-8."
        ) from None


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _decodes(data, "utf-8") else None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_korean(data: bytes) -> bool:
    """Western bytes that happen to decode as Korean give lone rare syllables, or Hanja."""
    if not _decodes(data, "cp949"):
        return False
    text = data.decode("cp949")
    if re.search("[가-힣]{2}", text):
        return True
    return _decodes(data, "euc_kr") and not re.search("[\u4e00-\u9fff\uf900-\ufaff]", text)


def _cuts(text: str, name: str, notes: tuple[str, ...]) -> Iterator[Grid]:
    text = re.sub(r"\r\n?", "\n", text.translate(_INVISIBLE))
    _check_size(name, text.count("\n"), MAX_ROWS, "rows")
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise DesignError(f"{name}, row {row}: a zero byte is not text. Save the table as CSV.")
    separators = [mark for mark in "\t;|" if mark in text] + [",", " "]
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's hint
        separators, text = [declared[1]], text[declared.end() - 1 :]
    for separator in separators:
        yield Grid(name, _filled(_split(text, separator, name)), separator, notes)


def _split(text: str, separator: str, name: str) -> Iterator[Row]:
    if separator == " ":
        for number, line in enumerate(text.split("\n"), 1):
            yield number, re.findall(r"\S+(?:\s+[(\[][^)\]]*[)\]])?", line.removeprefix("#"))
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    first = 1
    try:
        for cells in reader:
            # A quote left open in a note would swallow the rows after it without a word.
            swallowed = any("\n" in cell for cell in cells) and text.count('"') % 2
            if swallowed and reader.line_num >= text.rstrip("\n").count("\n") + 1:
                raise csv.Error
            yield first, cells
            first = reader.line_num + 1
    except csv.Error:
        raise DesignError(
            f"{name}, row {first}: a quotation mark is not closed, or a cell is far too long."
        ) from None


def _filled(rows: Iterable[Row]) -> list[Row]:
    """The rows that hold something, trimmed of white space and of empty cells at their ends."""
    kept = []
    for number, raw in rows:
        cells = [unicodedata.normalize("NFC", cell).strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _DECORATION.fullmatch("|".join(cells)):
            kept.append((number, cells))
    return kept


def _listed_rows(source: Any) -> list[Row]:
    try:
        _check_size("The table", len(source), MAX_ROWS, "rows")
        return [(number, [_text(cell) for cell in row]) for number, row in enumerate(source, 1)]
    except TypeError:
        raise DesignError(
            f"{getattr(source, 'Label', type(source).__name__)} is not a table. "
            "Give a Spreadsheet, a CSV file, pasted text or a list of rows."
        ) from None


def _sheet_rows(sheet: Any) -> list[Row]:
    if "Touched" in sheet.State and not sheet.Document.Recomputing:
        sheet.recompute()  # a cell has no value until then
    rows: dict[int, list[str]] = {}
    for letters, number in _ADDRESS.findall(sheet.cells.Content):
        column = sum(26**place * (ord(c) - 64) for place, c in enumerate(reversed(letters))) - 1
        cells = rows.setdefault(int(number), [])
        cells += [""] * (column + 1 - len(cells))
        address = letters + number
        try:
            cells[column] = _text(sheet.get(address))
        except ValueError:
            cells[column] = sheet.getContents(address)
    return sorted(rows.items())


def _text(value: Any) -> str:
    """A cell's value in full. A FreeCAD quantity holds millimeters or degrees."""
    if hasattr(value, "Unit"):
        if not any(value.Unit.Signature):
            return repr(value.Value)
        unit = {"Length": "mm", "Angle": "deg"}.get(value.Unit.Type)
        return f"{value.Value!r} {unit}" if unit else str(value)
    return "" if value is None else str(value)
