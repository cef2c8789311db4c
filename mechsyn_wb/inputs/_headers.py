"""Finding a table's header, and with it the separator, among titles and comments."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from mechsyn import DesignError

from . import _cells
from ._grids import Grid, Row

_SEARCHED_ROWS = 100
_TOTALS = {"total", "totals", "sum", "average", "summe", "합계", "평균"}


@dataclass(frozen=True)
class Layout:
    """A grid divided into its headings, each a name and a unit, and its rows of data.

    A table without a header has no headings, and `header_row` 0.
    """

    grid: Grid
    header_row: int
    headings: list[tuple[str, str]]
    data: list[Row]

    def error(self, row: int, message: str) -> DesignError:
        return DesignError(f"{self.grid.name}, row {row}: {message}")

    def check_row(self, row: Row) -> None:
        """Refuse a row that would be misread as data."""
        number, cells = row
        if self.headings and len(cells) > len(self.headings):
            cause = "Give every column a heading."
            if self.grid.separator == ",":
                cause += " If the numbers have decimal commas, separate the cells by semicolons."
            raise self.error(
                number, f"{len(cells)} cells stand under {len(self.headings)} headings. {cause}"
            )
        first = next(cell for cell in cells if cell)
        if row is self.data[-1] and _cells.key(first) in _TOTALS:
            raise self.error(number, f"{first!r} looks like a summary, not data. Delete the row.")


def find_layout(grids: Iterable[Grid], is_known: Callable[[str], bool], enough: int) -> Layout:
    """The layout under the row that names the most known columns, or else one with no header.

    The search ends at the first grid in which a row names `enough` of them.
    """
    tried: list[Grid] = []
    most, best = 0, None
    for grid in grids:
        if most >= enough and grid.separator == " ":
            break
        tried.append(grid)
        for index, (_, cells) in enumerate(grid.rows[:_SEARCHED_ROWS]):
            known = sum(is_known(_cells.heading(cell)[0]) for cell in cells if cell)
            # The words of a title are not headings, nor is the label of a row of numbers.
            prose = grid.separator == " " and known <= len(cells) / 2
            if known > most and not prose and sum(map(_is_number, cells)) < known:
                most, best = known, (grid, index)
    if best is not None:
        return _under_header(*best)
    return _without_header(max(tried, key=_numeric_rows))


def _is_number(cell: str) -> bool:
    number = _cells.number(cell)
    return number is not None and (not number.unit or _cells.unit(number.unit) is not None)


def _is_comment(cells: list[str]) -> bool:
    """A row that starts with #, unless that is a label (#1) or a spreadsheet's error (#N/A)."""
    first = cells[0]
    return first.startswith(("#", "//")) and (
        first[1:2] in ("", " ", "#", "/") or not any(map(_is_number, cells))
    )


def _data(grid: Grid, start: int) -> list[Row]:
    return [row for row in grid.rows[start:] if not _is_comment(row[1])]


def _bare(cell: str) -> str:
    return _cells.plain(cell).strip("()[]- ")


def _is_units(cells: list[str]) -> bool:
    """Whether a row gives the units of the headings above it. A dash stands for none."""
    units = [unit for unit in map(_bare, cells) if unit]
    return not units or (any(map(_cells.unit, units)) and not any(map(_is_number, units)))


def _under_header(grid: Grid, index: int) -> Layout:
    number, cells = grid.rows[index]
    headings = [_cells.heading(cell) for cell in cells]
    data = _data(grid, index + 1)
    if data and _is_units(data[0][1]):
        units = [_bare(cell) for cell in data[0][1]] + [""] * len(headings)
        headings = [(name, unit or lower) for (name, unit), lower in zip(headings, units)]
        data = data[1:]
    return Layout(grid, number, headings, data)


def _numeric_rows(grid: Grid) -> tuple[int, int]:
    """How many rows hold several numbers and nothing else, and how many hold several cells."""
    rows = [[cell for cell in cells if cell] for _, cells in grid.rows[:_SEARCHED_ROWS]]
    several = [cells for cells in rows if len(cells) > 1]
    numeric = sum(all(map(_is_number, cells)) for cells in several)
    return numeric, 0 if grid.separator == " " else len(several)


def _without_header(grid: Grid) -> Layout:
    """The layout of bare numbers, or of numbers under headings of which none is known."""
    rows = _data(grid, 0)
    start = next((i for i, (_, cells) in enumerate(rows) if any(map(_is_number, cells))), len(rows))
    widths = Counter(sum(map(bool, cells)) for _, cells in rows[start:] or rows)
    usual = widths.most_common(1)[0][0] if widths else 0
    for row in reversed(rows[:start]):
        if sum(map(bool, row[1])) >= usual and not _is_units(row[1]):
            return _under_header(grid, grid.rows.index(row))
    margin = min(
        (next(i for i, c in enumerate(cells) if c) for _, cells in rows[start:]), default=0
    )
    return Layout(grid, 0, [], [(number, cells[margin:]) for number, cells in rows[start:]])
