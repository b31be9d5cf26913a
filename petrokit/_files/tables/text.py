"""CSV and other text tables. A long one of plain numbers goes through numpy once its head is understood."""

import re

import numpy as np

from petrokit._base.errors import FileError, collect_warnings
from petrokit._files.frame import Frame, Options
from petrokit._files.tables.columns import read_sheet
from petrokit._files.tables.delimiters import RULED, split_text
from petrokit._files.tables.quoted_text import with_quoted_columns
from petrokit._units.quantity import Array

_HEAD = 30_000
_CHUNK = 1 << 18


def read_text_table(text: str, source: str, options: Options) -> Frame:
    if len(text) > 3 * _HEAD and (quick := _read_plain(text, source, options)) is not None:
        return quick
    return read_sheet(with_quoted_columns(split_text(text, source), text), source, options)


def _read_plain(text: str, source: str, options: Options) -> Frame | None:
    """None as soon as anything is in doubt: the careful reader then takes the whole file."""
    end = text.find("\n", _HEAD) + 1
    try:
        with collect_warnings() as warnings:
            grid = split_text(text[:end], source)
            frame = read_sheet(grid, source, options)
    except FileError:
        return None
    commas = options.decimal == "," or any("," in "".join(row.cells) for row in grid.rows[-len(frame) :])
    if (
        warnings
        or commas
        or len(frame) < 20
        or grid.separator == RULED
        or any(c.is_text for c in frame.columns)
    ):
        return None
    parts = [np.array([column.values for column in frame.columns])]
    while end < len(text):
        start, end = end, text.find("\n", end + _CHUNK) + 1 or len(text)
        part = _numbers(text[start:end], grid.separator, len(frame.columns))
        if part is None:
            return None
        parts.append(part.T)
    table = np.concatenate(
        parts, axis=1, out=np.empty((len(frame.columns), sum(part.shape[1] for part in parts)))
    )
    for column, values in zip(frame.columns, table, strict=True):
        column.values = values
    return frame


def _numbers(chunk: str, separator: str, width: int) -> Array | None:
    """Whole lines as rows of numbers, with empty cells null. None if they hold anything else."""
    if not chunk.strip(f" \t\n{separator}"):
        return np.empty((0, width))
    if separator != " ":
        chunk = re.sub(f"\n{re.escape(separator)}+(?=\n)", "", f"\n{chunk}\n")  # empty rows
        for before, after in (
            (separator, separator),
            (separator, separator),
            (separator, "\n"),
            ("\n", separator),
        ):
            chunk = chunk.replace(before + after, f"{before}nan{after}")
    try:
        values = np.loadtxt(chunk.split("\n"), delimiter=separator.strip(" ") or None, ndmin=2, comments=None)
    except (ValueError, TypeError):
        return None
    return values if values.shape[1] == width else None
