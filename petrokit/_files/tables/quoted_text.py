"""How text such as 007 stays text in CSV: its column is in quotes, and the headings and numbers are not."""

import re

from petrokit._files.numbers import is_number
from petrokit._files.tables.body import is_summary_label
from petrokit._files.tables.delimiters import Grid
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._files.tables.headings import name_and_unit
from petrokit._units.families import family_of

_CELL = re.compile(r'(?:("(?:[^"]|"")*+")|([^",\n]*+))(,|\n)')
_NUMBER = re.compile(r"|-?(?:\d+(?:\.\d+)?(?:e[-+]\d+)?|inf)")


def needs_quotes(text: str) -> bool:
    """Semicolons and tabs part cells in some spreadsheets, and the others start comments or LAS sections."""
    return any(mark in text for mark in '",;\t\r\n') or text.startswith(("#", "%", "//", "~"))


def heads_a_measurement(heading: str) -> bool:
    """Other programs put quotes round numbers too, so under such a heading they do not make text."""
    name, unit = name_and_unit(heading)
    return bool(unit or family_of(name) or parse_depth_heading(name).is_about_depth)


def with_quoted_columns(grid: Grid, text: str) -> Grid:
    """The grid with its `text_columns`, if the file is written in this way."""
    if '"' not in text or len(grid.rows) < 2:
        return grid
    headings, *body = (row.cells for row in grid.rows)
    quoted = _quoted_columns(text if text.endswith("\n") else text + "\n", headings)
    if not quoted or any(len(cells) != len(headings) for cells in body) or any(map(is_number, headings[:1])):
        return grid
    by_choice = any(not needs_quotes(cells[n]) for cells in body for n in quoted)
    with_numbers = {n for n in quoted if any(is_number(cells[n]) for cells in body)}
    has_bare_numbers = any(cell for cells in body for n, cell in enumerate(cells) if n not in quoted)
    if not by_choice or any(not has_bare_numbers or heads_a_measurement(headings[n]) for n in with_numbers):
        return grid
    if has_bare_numbers and is_summary_label(body[-1][0]):
        return grid  # perhaps another program's row of totals
    return grid._replace(text_columns=quoted)


def _quoted_columns(text: str, headings: list[str]) -> frozenset[int] | None:
    """The columns in quotes, provided that every row quotes the same ones and has bare numbers elsewhere."""
    quoted: dict[int, bool] = {}
    position = count = 0
    while position < len(text):
        cell = _CELL.match(text, position)
        row, column = divmod(count, len(headings))
        if cell is None or (cell[3] == "\n") != (column == len(headings) - 1):
            return None
        if row == 0:
            if not headings[column] or bool(cell[1]) != needs_quotes(headings[column]):
                return None
        elif quoted.setdefault(column, bool(cell[1])) != bool(cell[1]) or not _NUMBER.fullmatch(
            cell[2] or ""
        ):
            return None
        position, count = cell.end(), count + 1
    return frozenset(column for column, in_quotes in quoted.items() if in_quotes)
