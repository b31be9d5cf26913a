"""Tables and rows of results as CSV."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from petrokit._files.flat_columns import Flat, flattened
from petrokit._files.frame import Values
from petrokit._files.tables.body import is_summary_label
from petrokit._files.tables.headings import could_pass_for_a_number, guarded
from petrokit._files.tables.quoted_text import heads_a_measurement, needs_quotes
from petrokit._objects.table import Table, all_columns

_ROUNDED = "{:.12g}".format  # drops the dust of arithmetic
_ROWS = 10_000


def csv_text(table: Table) -> str:
    """Results: the depth and then each column, headed `NAME [unit]`, to 12 digits. Null is empty."""
    return "".join(_parts(flattened(all_columns(table)), len(table), _ROUNDED))


def csv_rows(rows: Iterable[Iterable[str | float | None]]) -> str:
    """Rows of results as CSV, to 12 digits. Text never becomes a formula, and NaN is empty."""
    return "".join(_line(map(_cell, row)) for row in rows)


def csv_parts(table: Table) -> Iterator[str]:
    """The table as CSV that reads back the same, a block of rows at a time."""
    columns = flattened(all_columns(table))
    return _parts(columns, len(table), repr, _text_spellers(columns))


def _text_spellers(columns: list[Flat]) -> dict[int, Callable[[str], str]]:
    """For each column of text, how to write it so that it stays text. Empty if that needs no care."""
    texts = {n: column.values.tolist() for n, column in enumerate(columns) if column.curve.is_text}
    if not texts:
        return {}
    numbers = [~np.isnan(column.values) for column in columns if not column.curve.is_text]
    rows_have_numbers = np.any(numbers, axis=0)
    words = {cell for cells in texts.values() for cell in cells}
    has_empty_column = not all(map(any, texts.values()))
    if rows_have_numbers.all() and not has_empty_column and not any(map(could_pass_for_a_number, words)):
        return {}
    # The reader heeds quotes only beside bare numbers, and only if some were not needed anyway.
    quotes_tell = rows_have_numbers.any() and not all(map(needs_quotes, words))
    if 0 in texts and is_summary_label(texts[0][-1]):
        quotes_tell = False
    return {
        n: _quoted if quotes_tell and not heads_a_measurement(columns[n].heading) else _quoted_with_apostrophe
        for n in texts
    }


def _parts(
    columns: list[Flat],
    rows: int,
    spell: Callable[[float], str],
    text_spellers: Mapping[int, Callable[[str], str]] | None = None,
) -> Iterator[str]:
    yield csv_rows([[column.heading for column in columns]])
    for start in range(0, rows, _ROWS):
        cells = [
            _cells(column.values[start : start + _ROWS], spell, (text_spellers or {}).get(n, _cell))
            for n, column in enumerate(columns)
        ]
        yield "".join(map(_line, zip(*cells, strict=True)))


def _line(cells: Iterable[str]) -> str:
    return (",".join(cells) or '""') + "\n"


def _cells(values: Values, spell: Callable[[float], str], spell_text: Callable[[str], str]) -> list[str]:
    if values.dtype == object:
        return [spell_text(text) for text in values]
    return [text.removesuffix(".0") if text != "nan" else "" for text in map(spell, values.tolist())]


def _cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return _ROUNDED(value + 0) if value is not None and math.isfinite(value) else ""  # + 0 makes -0 be 0
    return _quoted(value) if needs_quotes(value) else guarded(value)


def _quoted(text: str) -> str:
    return '"' + guarded(text).replace('"', '""') + '"'


def _quoted_with_apostrophe(text: str) -> str:
    is_bare_number = could_pass_for_a_number(text) and guarded(text) == text
    return "\"'" + _quoted(text)[1:] if is_bare_number else _quoted(text)
