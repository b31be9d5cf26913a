"""Numbers and tables as text and as notebook HTML."""

import html
import re
from collections.abc import Iterable, Sequence
from typing import Any

_NUMERIC = re.compile(r"[-+\d.,e]*")


def number(value: Any, digits: int = 5) -> str:
    """A number to read, without an exponent at everyday sizes. Null is empty."""
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    # Adding zero turns -0 into 0.
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e9 else f"{value + 0:.{digits}g}"


def text_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns padded with spaces. Those of numbers are set to the right."""
    lines = [list(headings), *map(list, rows)]
    for column in range(len(headings)):
        width = max(len(line[column]) for line in lines)
        numeric = all(_NUMERIC.fullmatch(line[column]) for line in lines[1:])
        for line in lines:
            line[column] = line[column].rjust(width) if numeric else line[column].ljust(width)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def html_table(headings: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "") -> str:
    """Every cell is escaped."""

    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    title = f"<caption>{html.escape(caption)}</caption>" if caption else ""
    body = "".join(row(cells, "td") for cells in rows)
    return f"<table>{title}<thead>{row(headings, 'th')}</thead><tbody>{body}</tbody></table>"
