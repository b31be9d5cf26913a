"""Tables and rows of results as CSV."""

import math
from collections.abc import Callable, Iterable, Iterator

from petrokit._files.flat_columns import flattened
from petrokit._files.frame import Values
from petrokit._files.tables.headings import guarded
from petrokit._objects.table import Table, all_columns

_ROUNDED = "{:.12g}".format  # drops the dust of arithmetic
_ROWS = 10_000


def csv_text(table: Table) -> str:
    """Results: the depth and then each column, headed `NAME [unit]`, to 12 digits. Null is empty."""
    return "".join(csv_parts(table, _ROUNDED))


def csv_rows(rows: Iterable[Iterable[str | float | None]]) -> str:
    """Rows of results as CSV, to 12 digits. Text never becomes a formula, and NaN is empty."""
    return "".join(_line(map(_cell, row)) for row in rows)


def csv_parts(table: Table, spell: Callable[[float], str] = repr) -> Iterator[str]:
    columns = flattened(all_columns(table))
    yield csv_rows([[column.heading for column in columns]])
    for start in range(0, len(table), _ROWS):
        cells = [_cells(column.values[start : start + _ROWS], spell) for column in columns]
        yield "".join(map(_line, zip(*cells, strict=True)))


def _line(cells: Iterable[str]) -> str:
    return (",".join(cells) or '""') + "\n"


def _cells(values: Values, spell: Callable[[float], str]) -> list[str]:
    if values.dtype == object:
        return [_cell(text) for text in values]
    return [text.removesuffix(".0") if text != "nan" else "" for text in map(spell, values.tolist())]


def _cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return _ROUNDED(value + 0) if value is not None and math.isfinite(value) else ""
    text = guarded(value)
    # Semicolons and tabs part cells in some spreadsheets, and the others start comments or LAS sections.
    if any(mark in text for mark in '",;\t\r\n') or text.startswith(("#", "%", "//", "~")):
        return '"' + text.replace('"', '""') + '"'
    return text
