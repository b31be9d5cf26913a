"""The pieces of the HTML report. Each function here escapes the text that it is given."""

import hashlib
import html
import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

from petrokit._language.outcome import WHOLE_WELL

_NUMERIC = re.compile(r"([-+]?[\d.,]+(e[-+]?\d+)?)?")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f\ud800-\udfff]")
_BRIEF = 24  # characters; a column of such names is not wrapped
_PAPER = 115  # characters across a printed page
_SHORT_TABLE = 25  # rows that are kept on one printed page


class Markup(str):
    """HTML that is already safe."""

    __slots__ = ()


def escaped(text: str) -> Markup:
    """Text made safe for HTML. `Markup` passes as it is."""
    return text if isinstance(text, Markup) else Markup(html.escape(_UNPRINTABLE.sub("\ufffd", text)))


def tag(name: str, /, *content: str, kind: str = "", **attributes: str) -> Markup:
    """An element with its content. `kind` is its CSS class, and empty attributes are left out."""
    given = {"class": kind, **attributes}
    written = "".join(f' {key}="{escaped(value)}"' for key, value in given.items() if value)
    return Markup(f"<{name}{written}>{joined(content)}</{name}>")


def joined(parts: Iterable[str]) -> Markup:
    return Markup("".join(map(escaped, parts)))


def anchor(chapter: int, well: str) -> str:
    """The id of a well's section. It is a digest, since a well's name may hold any character."""
    return f"c{chapter}-{hashlib.sha256(well.encode('utf-8', 'replace')).hexdigest()[:10]}"


def bullets(items: Iterable[str], kind: str = "") -> Markup:
    return tag("ul", *(tag("li", item) for item in items), kind=kind)


def table(
    headings: Sequence[str], rows: Sequence[Sequence[str]], caption: str = "", total: bool = False
) -> Markup:
    """With `total`, the last row is set apart. A table too wide for paper is cut into several."""
    columns = [[_without_tags(row[at]) for row in rows] for at in range(len(headings))]
    kinds = list(map(_column_class, columns))
    widths = [
        2 + max(min(max(map(len, column), default=0), _BRIEF), *map(len, re.split("[_ ]", heading)))
        for heading, column in zip(headings, columns, strict=True)
    ]
    # Each part repeats the columns that say which row is which.
    keys = list(takewhile(lambda at: kinds[at] != "number", range(min(len(headings), 3)))) or [0]
    parts = [keys[: len(headings)]]
    for at in range(len(keys), len(headings)):
        if len(parts[-1]) > len(keys) and sum(widths[other] for other in [*parts[-1], at]) > _PAPER:
            parts.append(list(keys))
        parts[-1].append(at)
    breakable = [Markup(escaped(text).replace("_", "_<wbr>")) for text in headings]

    def written(part: list[int]) -> Markup:
        def line(name: str, cells: Sequence[str]) -> Markup:
            return tag("tr", *(tag(name, cells[at], kind=kinds[at]) for at in part))

        whole = tag(
            "table",
            tag("caption", caption, "" if part is parts[0] else ", continued") if caption else "",
            tag("thead", line("th", breakable)),
            tag("tbody", *(line("td", row) for row in rows)),
            kind="total" if total else "",
        )
        return tag("div", whole, kind="table short" if len(rows) <= _SHORT_TABLE else "table")

    return joined(map(written, parts))


def summary_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Markup:
    """Figures by zone. Zones with nothing to say, as in the overburden, are only named below it."""
    is_by_zone = headings[0] == "zone"
    empty = [
        row[0] for row in rows if is_by_zone and row[0] != WHOLE_WELL and not "".join(row[1:]).strip("0.")
    ]
    empty = empty if 2 < len(empty) < len(rows) - 1 else []
    kept = [row for row in rows if row[0] not in empty]
    named = tag("p", f"Zero or null throughout: {', '.join(empty)}", kind="facts") if empty else ""
    return joined([table(headings, kept, total=len(kept) > 1 and kept[-1][0] == WHOLE_WELL), named])


def _without_tags(cell: str) -> str:
    return re.sub("<[^>]*>", "", cell) if isinstance(cell, Markup) else cell


def _column_class(column: list[str]) -> str:
    """The CSS class of a column: numbers are set to the right, and brief names are not wrapped."""
    if all(map(_NUMERIC.fullmatch, column)):
        return "number"
    return "brief" if max(map(len, column)) <= _BRIEF else ""


def section(heading: str, *content: str) -> Markup:
    """Nothing, if there is no content."""
    return tag("section", tag("h4", heading), *content) if any(content) else Markup()
