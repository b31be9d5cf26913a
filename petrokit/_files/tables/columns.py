"""Rows of cells to columns with names, units and numbers."""

import re
from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted
from petrokit._files.frame import BadRows, Column, Frame, Options, text_values
from petrokit._files.numbers import could_be_grouped, decimal_mark, is_number, to_number, to_numbers
from petrokit._files.tables.delimiters import Grid, Row
from petrokit._files.tables.headings import (
    DEPTH,
    bare_unit,
    find_column,
    holds_identifiers,
    is_unit,
    name_and_unit,
    unguarded,
)
from petrokit._files.tables.layout import Layout, find_layout
from petrokit._objects.header import Header
from petrokit._units.families import family_of
from petrokit._units.spellings import known_unit, parse_unit

_NULL_NOTE = re.compile(
    r"(?:null|missing|absent|undefined)(?: values?| data)?[a-z :=]{0,20}(-\d+\.?\d*)", re.I
)
_WELL_NOTE = re.compile(r"well(?:bore)?(?: ?name)? ?[:=] ?(.+)", re.IGNORECASE)


def read_sheet(grid: Grid, source: str, options: Options) -> Frame:
    bad = BadRows(source, options.skip_bad_rows)
    layout = find_layout(grid, source, options, bad)
    if not layout.body:
        raise FileError(f"{source} has no rows of data.")
    cells = list(zip(*(row.cells for row in layout.body), strict=True))
    lines = [row.line for row in layout.body]
    marks = DecimalMarks(cells, lines, grid.separator, source, options.decimal)
    columns: list[Column] = []
    words = {}
    for number, (name, unit) in enumerate(_headings(layout, len(cells), source)):
        if name or any(cells[number]):
            column = Column(name or f"COL{len(columns) + 1}", np.empty(0), unit)
            words[id(column)] = [
                (row, cells[number][row]) for row in _fill(column, cells[number], marks, number)
            ]
            columns.append(column)
    depth = find_column(columns, DEPTH)
    for column in columns:
        if not (found := words[id(column)]):
            continue
        if column is depth:
            for row, word in found:
                bad.add(lines[row], f"the depth '{word[:40]}' is not a number")
        else:
            warn(
                f"{source}: {column.name} has {counted(len(found), 'word')} among its numbers, now null. "
                f"The first is '{found[0][1][:40]}' at line {lines[found[0][0]]}."
            )
    bad.report()
    notes = [" ".join(" ".join(row.cells).split())[:300] for row in layout.titles]
    null = next((float(match[1]) for note in notes if (match := _NULL_NOTE.search(note))), None)
    well = next((match[1] for note in notes if (match := _WELL_NOTE.fullmatch(note))), "")
    header = Header({"WELL": well} if well else {})
    return Frame(source, _stacked(columns, source), header=header, named=bool(layout.headings), null=null)


def _fill(column: Column, cells: Sequence[str], marks: "DecimalMarks", number: int) -> list[int]:
    """Give the column its values. Returns the rows where a word stood among numbers."""
    if not holds_identifiers(column.name):
        column.values, words = to_numbers(cells, marks.of(number))
        numbers = int(np.count_nonzero(~np.isnan(column.values)))
        if words and (unit := _unit_in_cells([cells[row] for row in words], column.unit, numbers)):
            column.values = to_numbers([cell.removesuffix(unit).strip() for cell in cells], marks.of(number))[
                0
            ]
            column.unit = unit
            return []
        measured = column.unit or family_of(column.name) or all(cells[row][0] in "<>" for row in words)
        if len(words) <= (numbers if measured else numbers / 20) or (
            numbers and find_column([column], DEPTH)
        ):
            return words
    column.values = text_values([unguarded(cell) for cell in cells])
    return []


def _unit_in_cells(words: list[str], heading: str, bare: int) -> str:
    """The unit of a column of `18.5%` or `3102 m`. Bare numbers among them need it in the heading too."""
    match = re.fullmatch(r"[-+\d.,e]+?(?: ?(%)| (\D.*)|(m|ft))", words[0][:60])
    unit = "".join(match.groups("")) if match else ""
    if not is_unit(unit) or not all(
        word.endswith(unit) and is_number(word.removesuffix(unit).strip()) for word in words
    ):
        return ""
    return unit if not bare or known_unit(heading) == known_unit(unit) else ""


class DecimalMarks:
    """Settles whether 1,234 and 1.234 are a little over one or over a thousand, from the other cells."""

    def __init__(
        self,
        columns: Sequence[Sequence[str]],
        lines: list[int],
        separator: str,
        source: str,
        stated: str | None,
    ) -> None:
        self.columns, self.lines, self.source, self.stated = columns, lines, source, stated
        self.separator = separator
        self.proved: list[set[str | None]] = []
        if separator == ";" or any("," in "".join(cells) for cells in columns):
            self.proved = [
                set(map(decimal_mark, cells[:: max(1, len(cells) // 2000)])) - {None} for cells in columns
            ]

    def of(self, number: int) -> str | None:
        if self.stated or not self.proved:
            return self.stated
        cells = self.columns[number]
        doubtful = [row for row, cell in enumerate(cells) if could_be_grouped(cell)]
        own, anywhere = self.proved[number], set().union(*self.proved)
        if not doubtful:
            return None
        if len(own) == 1:
            return next(iter(own))
        written = {cells[row][-4] for row in doubtful}
        if written == {"."} and "," not in anywhere and (anywhere or self.separator != ";"):
            return "."
        if written == {","} and (anywhere == {","} or (not anywhere and self.separator == ";")):
            return ","
        if written == {","} and anywhere == {"."} and self.separator == ",":
            return "."
        cell = cells[doubtful[0]]
        raise FileError(
            f"{self.source}, line {self.lines[doubtful[0]]}: {cell} could be {cell.replace(',', '.')} or "
            f"{cell[:-4] + cell[-3:]}. Save the file without thousands separators, "
            "or state the decimal mark: "
            "--decimal ',' or '.' (decimal= in Python)."
        )


def _headings(layout: Layout, width: int, source: str) -> list[tuple[str, str]]:
    headings = [name_and_unit(cell) for cell in (layout.headings + [""] * width)[:width]]
    units = (layout.units + [""] * width)[:width]
    for (name, unit), below in zip(headings, units, strict=True):
        if (
            is_unit(unit)
            and is_unit(below)
            and not parse_unit(unit, "m").same(parse_unit(bare_unit(below), "m"))
        ):
            raise FileError(f"{source} gives {name} two units, {unit} and {bare_unit(below)}. Delete one.")
    headings = [(name, unit or bare_unit(below)) for (name, unit), below in zip(headings, units, strict=True)]
    return _under_groups(_counted_on(headings), layout.titles[-1] if layout.titles else None)


def _counted_on(headings: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """ECHO, 2, 3, … are the elements of one array."""
    named = list(headings)
    for start, (name, unit) in enumerate(headings):
        count = 1
        while (
            not is_number(name)
            and start + count < len(named)
            and to_number(headings[start + count][0]) == count + 1
        ):
            count += 1
        if count > 2 and name:
            named[start : start + count] = [(f"{name}[{n + 1}]", unit) for n in range(count)]
    return named


def _under_groups(headings: list[tuple[str, str]], above: Row | None) -> list[tuple[str, str]]:
    """0 45 90 0 45 90 under Vp and Vs are Vp_0, Vp_45 and so on."""
    numbered = [n for n, (name, _) in enumerate(headings) if is_number(name)]
    text = "  ".join(above.cells) if above else ""
    groups = [name_and_unit(cell) for cell in re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", text[:2000])]
    if not numbered or not groups or len(numbered) % len(groups):
        return headings
    size = len(numbered) // len(groups)
    labels = [headings[n][0] for n in numbered]
    if size < 2 or labels != labels[:size] * len(groups):
        return headings
    named = list(headings)
    for place, n in enumerate(numbered):
        name, unit = groups[place // size]
        named[n] = f"{name}_{labels[place]}", unit
    return named


def _stacked(columns: list[Column], source: str) -> list[Column]:
    """A listing printed with several stations to a line is one set of columns."""
    names = [column.name for column in columns]
    size = len(set(names))
    if (
        not 1 < size < len(names)
        or names != names[:size] * (len(names) // size)
        or any(c.is_text for c in columns)
    ):
        return columns
    parts = [np.column_stack([column.values for column in columns[n::size]]).ravel() for n in range(size)]
    if not (np.diff(parts[0][~np.isnan(parts[0])]) >= 0).all():
        return columns
    warn(f"{source} has {len(names) // size} sets of the same columns side by side. They are read as one.")
    return [attrs.evolve(column, values=values) for column, values in zip(columns, parts, strict=False)]
