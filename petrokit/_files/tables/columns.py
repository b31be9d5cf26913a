"""Rows of cells to columns with names, units and numbers."""

import re
from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted, listing
from petrokit._files.frame import BadRows, Column, Frame, Options, text_values
from petrokit._files.numbers import is_number, to_numbers
from petrokit._files.tables.decimal_marks import DecimalMarks
from petrokit._files.tables.delimiters import Grid
from petrokit._files.tables.depth_headings import (
    depth_column,
    depth_heading,
    names_a_depth,
)
from petrokit._files.tables.heading_rows import Heading
from petrokit._files.tables.headings import holds_labels, holds_names, is_unit, name_and_unit, unguarded
from petrokit._files.tables.layout import Layout, find_layout
from petrokit._files.tables.plug_columns import with_a_row_a_point
from petrokit._files.tables.titles import apply_titles, declared_null, title_facts, title_header
from petrokit._files.tables.unit_columns import apply_unit_columns
from petrokit._units.families import family_of
from petrokit._units.spellings import known_unit


def read_sheet(grid: Grid, source: str, options: Options) -> Frame:
    """The table in a text file or a sheet, with what its titles say of it."""
    bad = BadRows(source, options.skip_bad_rows)
    grid = with_a_row_a_point(grid)
    if grid.text_columns is None:
        layout = find_layout(grid, source, options, bad)
    else:
        layout = Layout([], [Heading(*name_and_unit(cell)) for cell in grid.rows[0].cells], grid.rows[1:])
        options = attrs.evolve(options, decimal=".")
    if not layout.body:
        raise FileError(f"{source} has no rows of data.")
    if unsaved := [name for line, name in grid.unsaved_formulas if line >= layout.body[0].line - 1]:
        warn(f"{source}: {unsaved_formulas(unsaved)} Until then they are null.")
    columns = _columns(layout, grid, options, bad)
    facts = title_facts(layout.titles, source)
    apply_unit_columns(columns)
    apply_titles(facts, columns, source)
    if layout.wells:
        columns.append(Column("WELL", text_values(layout.wells)))
    return Frame(
        source,
        _side_by_side_joined(columns, source),
        header=title_header([] if layout.wells else layout.titles),
        named=bool(layout.headings),
        null=declared_null(layout.titles),
        titles=facts,
    )


def unsaved_formulas(cells: Sequence[str]) -> str:
    return (
        f"the workbook holds no result for the formulas in {listing(cells, 6)}. "
        "Open it in a spreadsheet and save it, which computes them."
    )


def _columns(layout: Layout, grid: Grid, options: Options, bad: BadRows) -> list[Column]:
    """A word among a column's numbers is null, with a warning. Among depths it makes a bad row."""
    cells = list(zip(*(row.cells for row in layout.body), strict=True))
    lines = [row.line for row in layout.body]
    marks = DecimalMarks(cells, lines, grid.separator, bad.source, options.decimal)
    headings = [*layout.headings, *(Heading("") for _ in cells[len(layout.headings) :])]
    columns: list[Column] = []
    words: list[list[tuple[int, str]]] = []
    for number, (heading, own) in enumerate(zip(headings, cells, strict=False)):
        if not heading.name and not any(own):
            continue
        column = Column(heading.name or f"COL{len(columns) + 1}", np.empty(0), *heading[1:])
        is_text = number in (grid.text_columns or ()) or holds_names(column.name)
        rows = None if is_text else _fill_with_numbers(column, own, marks.of(number))
        if rows is None:
            column.values = text_values([unguarded(cell) for cell in own])
            if not is_text:
                _warn_if_meant_as_numbers(column, own, lines, bad.source)
        columns.append(column)
        words.append([(lines[row], own[row][:40]) for row in rows or ()])
    depth = depth_column(columns)
    for column, found in zip(columns, words, strict=True):
        if column is depth:
            for line, word in found:
                bad.add(line, f"the depth '{word}' is not a number")
        elif found:
            warn(
                f"{bad.source}: {column.name} has {counted(len(found), 'word')} among its numbers, now null. "
                f"The first is '{found[0][1]}' at line {found[0][0]}."
            )
    bad.report()
    return columns


def _fill_with_numbers(column: Column, cells: Sequence[str], mark: str | None) -> list[int] | None:
    """Give the column its values. Returns the rows that held words, or None if the column is text."""
    if holds_labels(column.name) and any(re.search(r"\d[DEde]\d", cell) for cell in cells):
        return None  # plug 1E5 is not 100000
    column.values, words = to_numbers(cells, mark)
    if not words:
        return []
    numbers = int(np.count_nonzero(~np.isnan(column.values)))
    if unit := _unit_in_cells([cells[row] for row in words], column.unit, numbers):
        column.values = to_numbers([cell.removesuffix(unit).strip() for cell in cells], mark)[0]
        column.unit = unit
        return []
    if holds_labels(column.name) and not is_unit(column.unit):
        return None
    heading = depth_heading(column)
    if numbers and (names_a_depth(heading) or (heading.is_about_depth and heading.edge)):
        return words
    is_measurement = (
        column.unit
        or family_of(column.name)
        or heading.is_about_depth
        or all(cells[row][0] in "<>" for row in words)
    )
    return words if len(words) <= (numbers if is_measurement else numbers / 20) else None


def _warn_if_meant_as_numbers(column: Column, cells: Sequence[str], lines: list[int], source: str) -> None:
    """A measurement written as ranges, or with negatives in brackets, stays text."""
    if not (is_unit(column.unit) or family_of(column.name) or names_a_depth(depth_heading(column))):
        return
    rows = [row for row, cell in enumerate(cells) if re.fullmatch(r"[-–\d.,() ]*\d[-–\d.,() ]*", cell)]
    odd = [row for row in rows if not is_number(cells[row])]
    if odd and 2 * len(rows) > sum(map(bool, cells)) and not re.match(r"\d{4}-\d\d-\d\d", cells[odd[0]]):
        warn(
            f"{source}: {column.name} is kept as text, since cells such as '{cells[odd[0]]}' at line "
            f"{lines[odd[0]]} are not numbers. Write one plain number in each."
        )


def _unit_in_cells(words: list[str], heading: str, bare: int) -> str:
    """The unit of a column of `18.5%` or `3102 m`. Bare numbers among them need it in the heading too."""
    match = re.fullmatch(r"[-+\d.,e]+?(?: ?(%)| (\D.*)|(m|ft))", words[0][:60])
    unit = "".join(match.groups("")) if match else ""
    if not is_unit(unit) or not all(
        word.endswith(unit) and is_number(word.removesuffix(unit).strip()) for word in words
    ):
        return ""
    return unit if not bare or known_unit(heading) == known_unit(unit) else ""


def _side_by_side_joined(columns: list[Column], source: str) -> list[Column]:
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
