"""Headings, numbers and units as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

_LENGTHS = {
    "mm millimeter millimetre 밀리미터": 1.0,
    "cm centimeter centimetre 센티미터": 10.0,
    "dm": 100.0,
    "m meter metre 미터": 1000.0,
    "μm um micron micrometer micrometre": 0.001,
    "in inch inches \" '' ′′ ” zoll 인치": 25.4,  # noqa: RUF001
    "ft foot feet": 304.8,
    "mil thou": 0.0254,
}
_ANGLES = {
    "deg degree ° 도": math.pi / 180,
    "rad radian 라디안": 1.0,
    "mrad": 0.001,
    "gon": math.pi / 200,
    "rev turn": 2 * math.pi,
}
_UNITS = {
    name: (kind, factor)
    for kind, units in (("length", _LENGTHS), ("angle", _ANGLES))
    for names, factor in units.items()
    for name in names.split()
}
_LOOKALIKES = str.maketrans("º˚\u2212\u2013\u2019", "°°--'")
_FILLER = {"pos", "position", "coord", "coordinate", "value", "좌표", "위치"}

_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[.,]?\d[\d.,]*)"
    r"(?P<exponent>[eE][-+]?\d+)? ?(?P<unit>[^\d\s.,-][^\d]*)?",
    re.ASCII,
)
_BRACKETED = re.compile(r"(.*?) ?[(\[{] ?(?:in )?([^()\[\]{}]*?) ?[)\]}]:?")
_SUFFIXED = re.compile(r"(.+?)(?: in |[ _/,-]+|(?=°))([^ _/,-]+)")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


def plain(text: str) -> str:
    """`text` with full-width forms, typographic signs and odd spaces made ordinary."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).split())


def unit(text: str) -> tuple[str, float] | None:
    """The kind of a unit and its size in millimeters or radians, if `text` is one."""
    name = plain(text).casefold().strip("()[]. ")
    return _UNITS.get(name) or _UNITS.get(name.removesuffix("s"))


def key(name: str) -> str:
    """A column's name less what does not matter: case, punctuation, and words like "position"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?=좌표|위치)", " ", plain(name))
    words = re.findall(r"[^\W_]+", spaced.casefold())
    return "".join(word for word in words if word not in _FILLER) or "".join(words)


def heading(text: str) -> tuple[str, str]:
    """The name and the unit in a heading such as "X (mm)" or "angle_deg". The unit may be ""."""
    text = plain(text)
    if match := _BRACKETED.fullmatch(text):
        return match[1], match[2]
    if (match := _SUFFIXED.fullmatch(text)) and unit(match[2]):
        return match[1], match[2]
    return text, ""


@dataclass(frozen=True)
class Number:
    """A number as written, before its decimal mark is known."""

    sign: str
    digits: str
    exponent: str
    unit: str

    @property
    def in_doubt(self) -> str:
        """The mark in a number like 1,234, which may end the thousands or begin the decimals."""
        match = _GROUPED.fullmatch(self.digits)
        return match[1] if match and self.digits.count(match[1]) == 1 and not self.exponent else ""

    @property
    def decimal_mark(self) -> str:
        """The decimal mark that this number proves its writer to use, or ""."""
        marks = re.findall("[.,]", self.digits)
        if not marks or self.in_doubt:
            return ""
        return marks[-1] if marks.count(marks[-1]) == 1 else other_mark(marks[-1])

    def text(self, decimal_mark: str) -> str | None:
        """The number as Python writes it, or None if it is none under this decimal mark."""
        whole, point, decimals = re.sub("[ ']", "", self.digits).partition(decimal_mark)
        if _GROUPED.fullmatch(whole):
            whole = whole.replace(other_mark(decimal_mark), "")
        if not (whole + decimals).isdigit():
            return None
        return f"{self.sign}{whole or 0}{'.' if point else ''}{decimals}{self.exponent}"


def other_mark(mark: str) -> str:
    return "," if mark == "." else "."


def number(cell: str) -> Number | None:
    """The number in a cell, with whatever follows it as its unit."""
    match = _NUMBER.fullmatch(plain(cell).lstrip("='"))
    return Number(*match.groups(default="")) if match else None


def decimal_mark(numbers: Iterable[Number], separator: str | None) -> dict[str, str]:
    """For each mark whose meaning in a number like 1,234 is settled: the table's decimal mark.

    The table's other numbers settle it. Where they show nothing, a point is a decimal point, and
    so is a comma between semicolons, which are there to make room for it.
    """
    if separator is None:
        return {".": "."}
    numbers = list(numbers)
    shown = {number.decimal_mark for number in numbers} - {""}
    if len(shown) == 2:
        return {".": "."} if separator == "," else {}
    if shown:
        (mark,) = shown
        grouping = other_mark(mark)
        groups = any(grouping in n.digits and not n.in_doubt for n in numbers)
        return {mark: mark, grouping: mark} if groups or separator == grouping else {mark: mark}
    if separator != ";":
        return {".": "."}
    hundreds = any(n.digits.isdigit() and len(n.digits) == 3 for n in numbers)  # 950; 1.050
    return {",": ","} if hundreds else {",": ",", ".": "."}
