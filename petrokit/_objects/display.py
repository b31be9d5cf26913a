"""Numbers and tables as text and as notebook HTML."""

import html
import math
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

_NUMERIC = re.compile(r"[-+\d.,e]*")
# The decimals to which the trade quotes a figure in each unit.
_DECIMALS = {"m": 1, "ft": 1, "v/v": 3, "%": 1, "pu": 1, "gAPI": 1, "g/cm3": 3, "degC": 1, "degF": 1}
_THREE_DIGITS = ("mD", "D", "ohm.m")  # known to a share of their size, and not to a decimal
_NARROWEST_TEXT = 24  # characters to which a column of sentences may be wrapped


def number(value: Any, digits: int = 5) -> str:
    """A number to read, without an exponent at everyday sizes. Null is empty."""
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    # Adding zero turns -0 into 0.
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e9 else f"{value + 0:.{digits}g}"


def rounded(value: Any, unit: str = "") -> str:
    """A result as the trade quotes it: 124.3 m, 0.186 v/v, 1250 mD. Only zero is shown as zero."""
    if isinstance(value, str) or value is None or not math.isfinite(value) or abs(value) >= 1e9:
        return number(value, 4)
    decimals = _DECIMALS.get(unit)
    if decimals is None:
        is_ratio = not unit and abs(value) < 1
        return number(value, 3 if is_ratio or unit in _THREE_DIGITS else 4)
    # Under a metre, as a hydrocarbon thickness often is, one decimal would say too little.
    if 0 < abs(value) < (1 if decimals == 1 else 10**-decimals):
        return f"{value:.2f}" if abs(value) >= 0.01 else number(value, 1)
    return f"{value + 0:.{decimals}f}"


def terminal_width() -> int | None:
    """None where the output goes to a file or a program, which wants each row on one line."""
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    return shutil.get_terminal_size().columns if is_terminal or os.environ.get("COLUMNS") else None


def text_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns padded with spaces. Those of numbers are set to the right.

    To fit a terminal, units move under their headings, then sentences are wrapped, and then the table is cut
    into several that each repeat the first column. No figure is ever cut.
    """
    columns = [[[cell] for cell in column] for column in zip(headings, *rows, strict=True)]  # cells of lines
    room = terminal_width() or sys.maxsize
    if _width(columns) > room:
        for column in columns:
            column[0] = re.split(r" (?=\[[^\]]*\]$)", column[0][0])
    for column in sorted(columns, key=_column_width, reverse=True):
        if (excess := _width(columns) - room) > 0 and not _is_numeric(column):
            narrower = max(_column_width(column) - excess, _NARROWEST_TEXT)
            column[1:] = [
                textwrap.wrap(cell[0], narrower, break_long_words=False) or [""] for cell in column[1:]
            ]
    parts = [columns[:1]]
    for column in columns[1:]:
        if len(parts[-1]) > 1 and _width([*parts[-1], column]) > room:
            parts.append(columns[:1])
        parts[-1].append(column)
    return "\n\n".join(map(_laid_out, parts))


_Column = list[list[str]]  # its heading and then its cells, each as a list of lines


def _is_numeric(column: _Column) -> bool:
    return all(_NUMERIC.fullmatch(line) for cell in column[1:] for line in cell)


def _column_width(column: _Column) -> int:
    return max(len(line) for cell in column for line in cell)


def _width(columns: list[_Column]) -> int:
    return sum(map(_column_width, columns)) + 2 * (len(columns) - 1)


def _laid_out(columns: list[_Column]) -> str:
    forms = [f"{'>' if _is_numeric(column) else '<'}{_column_width(column)}" for column in columns]
    lines = (line for row in zip(*columns, strict=True) for line in zip_longest(*row, fillvalue=""))
    return "\n".join("  ".join(map(format, line, forms)).rstrip() for line in lines)


def html_table(headings: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "") -> str:
    """Every cell is escaped."""

    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    title = f"<caption>{html.escape(caption)}</caption>" if caption else ""
    body = "".join(row(cells, "td") for cells in rows)
    return f"<table>{title}<thead>{row(headings, 'th')}</thead><tbody>{body}</tbody></table>"
