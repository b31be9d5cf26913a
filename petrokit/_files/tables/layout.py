"""Where the table lies among a sheet's rows: its titles, its rows of headings and its data."""

import re

import attrs

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted
from petrokit._files.frame import BadRows, Options
from petrokit._files.tables.body import find_body, rows_of_width
from petrokit._files.tables.delimiters import BLANKS, Grid, Row
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._files.tables.heading_rows import (
    Heading,
    is_row_of_units,
    joined_headings,
    with_group_names,
    with_numbered_elements,
)
from petrokit._files.tables.headings import is_unit, name_and_unit
from petrokit._files.tables.row_shape import RowShape, count_filled, has_number, is_word
from petrokit._files.tables.titles import well_named_in

_MOST_TITLES = 1_000
_DATA_TYPE = re.compile(r"double|real|float\d*|int(eger|\d*)|numeric", re.IGNORECASE)
_MOST_ROWS_ABOVE, _MOST_ROWS_BELOW = 2, 3  # of headings, around the main row


@attrs.frozen
class Layout:
    titles: list[str]  # with a tab between cells
    headings: list[Heading]  # none where the file has none
    body: list[Row]  # all of one width
    wells: list[str] = attrs.field(factory=list)  # for each row, where lines between the rows name wells


def find_layout(grid: Grid, source: str, options: Options, bad: BadRows) -> Layout:
    rows = grid.rows
    all_comments = not any(has_number(row) for row in rows if not row.comment)
    if all_comments and sum(map(has_number, rows)) > len(rows) / 2:
        rows = [row._replace(comment=False) for row in rows]
    shape = RowShape(rows)
    if not shape.numeric:
        raise FileError(
            f"{source} has no rows of numbers. petrokit reads LAS, DLIS, LIS, CSV and other "
            "text tables, xlsx and JSON Well Log Format."
        )
    first, main, start = _heading_rows(rows, shape, source)
    # A row above the main one may prove to be a title after all, so it is read as both.
    titles = [grid.text_of(row) for row in rows[:main]]
    head = [_units_placed(row, shape, grid, source) for row in rows[first:start]]
    headings = joined_headings(head, main - first, shape.used, source) if head else []
    headings = with_group_names(with_numbered_elements(headings), titles[-1] if titles else "")
    while len(headings) > shape.width and not headings[-1].name:
        headings.pop()
    body = find_body(grid, rows[:start], rows[start:], headings, shape, source)
    if headings and len(headings) < shape.filled_width:
        raise FileError(
            f"{source}, line {body.rows[0].line if body.rows else 1}: {counted(shape.filled_width, 'value')} "
            f"under {counted(len(headings), 'heading')}. Give each column one heading; where commas part the "
            "cells, numbers need decimal points."
        )
    width = max(len(headings), 0 if headings and grid.separator == BLANKS else shape.width)
    data = rows_of_width(body.rows, width, grid.separator, options, bad)
    wells = [body.wells[row.line] for row in data] if body.wells else []
    return Layout([*titles, *body.later_titles], headings, data, wells)


def _heading_rows(rows: list[Row], shape: RowShape, source: str) -> tuple[int, int, int]:
    """Where the headings start, their main row, and where the data start. With no headings, all are one."""
    main = _main_heading_row(rows, shape)
    if main is None:
        start = next((at for at, row in enumerate(rows) if shape.is_whole_data(row)), 0)
        above = rows[start - 1] if start else None
        if above and count_filled(above) > 1 and not above.comment and all(_likeness(above)):
            return start - 1, start - 1, start  # headings, though too few
        return start, start, start
    first, start = main, main + 1
    while first > max(0, main - _MOST_ROWS_ABOVE) and _heads_the_row_below(
        rows[first - 1], rows[first], shape
    ):
        first -= 1
    while start < min(len(rows) - 1, main + 1 + _MOST_ROWS_BELOW) and _goes_on(rows, main, start, shape):
        start += 1
    lost = [row for row in rows[:main] if shape.is_whole_data(row) and not row.cells[0].endswith(":")]
    if lost and not _likeness(rows[main])[0]:
        warn(f"{source}: line {rows[main].line} is taken as the headings, and the lines above it as titles.")
    return first, main, start


def _main_heading_row(rows: list[Row], shape: RowShape) -> int | None:
    """The fullest row of words above the data. Of equally full rows, the lowest that is as like headings."""
    best, main = 0, None
    data_rows = 0
    for at, row in enumerate(rows[:_MOST_TITLES]):
        cover = shape.cover(row)
        if shape.is_data(row):
            data_rows += cover == len(shape.used) or count_filled(row) > 2
            if data_rows > 10 or (data_rows and best == len(shape.used)):
                break
            if is_word(next(filter(None, row.cells), "")) or count_filled(row) < 2:
                continue
            break  # a title never starts with a number
        words = any(map(is_word, shape.in_numeric(row))) and not (data_rows and has_number(row))
        fits = 2 * cover > len(shape.used) and (len(row.cells) == shape.width or not row.comment)
        if not (words and fits) or (main is not None and _is_units_under(rows[main:at], row, shape)):
            continue
        if main is not None and has_number(row) and _likeness(rows[main]) > _likeness(row) and at == main + 1:
            continue  # the first row of data, with a label such as V1
        if main is None or cover > best or (cover == best and _likeness(row) >= _likeness(rows[main])):
            best, main = cover, at
    return main


def _likeness(row: Row) -> tuple[bool, bool]:
    """How like headings a row is: whether it names a depth, and whether it is free of numbers."""
    headings = [parse_depth_heading(name_and_unit(cell)[0]) for cell in row.cells[:50]]
    names_depth = any(h.is_about_depth and (h.edge or h.meanings & {"depth", "measured"}) for h in headings)
    return names_depth, not has_number(row)


def _is_units_under(above: list[Row], row: Row, shape: RowShape) -> bool:
    """Whether the row gives the units of the rows of names just above it."""
    named = {n for upper in above for n, cell in enumerate(upper.cells) if cell}
    close = len(above) <= _MOST_ROWS_BELOW and not any(map(shape.is_data, [*above, row]))
    return close and len(named) >= count_filled(row) and is_row_of_units(row)


def _heads_the_row_below(row: Row, below: Row, shape: RowShape) -> bool:
    """Whether a row just above the headings belongs to them, as a row of group titles does."""
    if row.line != below.line - 1 or row.comment != below.comment or len(row.cells) != len(below.cells):
        return False
    if has_number(row) or has_number(below) or any(re.search(r"[:=]", cell) for cell in row.cells):
        return False
    if well_named_in("\t".join(filter(None, row.cells))) and not row.merged_left:
        return False
    return count_filled(row) > 1 or not any(row.cells[: shape.used[0] + 1])


def _goes_on(rows: list[Row], main: int, at: int, shape: RowShape) -> bool:
    """Whether the headings go on in this row. A first row of data may be all words too: `Hod, eroded`."""
    row, names = rows[at], rows[main].cells
    if _is_units_under(rows[main:at], row, shape) and any(shape.in_numeric(row)):
        return True
    if has_number(row) or row.comment != rows[main].comment or not any(map(is_word, shape.in_numeric(row))):
        return False
    if row.cells == names or (count_filled(row) == 1 and row.cells[shape.used[0] :][0]):
        return False  # a repeat, or the title of the first block of rows
    fills_a_gap = any(cell and not name for cell, name in zip(row.cells, names, strict=False))
    says_more = any(
        is_unit(cell) or is_unit(name_and_unit(cell)[1]) or parse_depth_heading(cell).is_about_depth
        for cell in shape.in_numeric(row)
    )
    says_more |= all(_DATA_TYPE.fullmatch(cell) for cell in shape.in_numeric(row))
    is_merged = bool(row.merged_above or rows[main].merged_left)
    return fills_a_gap or says_more or is_merged or _is_units_under(rows[main : at + 1], rows[at + 1], shape)


def _units_placed(row: Row, shape: RowShape, grid: Grid, source: str) -> Row:
    """Between blanks, a row of units that leaves some out does not show which."""
    if grid.separator != BLANKS or len(row.cells) >= shape.width or not is_row_of_units(row):
        return row
    if len(row.cells) == len(shape.numeric):
        units = dict(zip(shape.numeric, row.cells, strict=True))
        return row._replace(cells=[units.get(n, "") for n in range(shape.width)])
    warn(
        f"{source}, line {row.line}: {counted(len(row.cells), 'unit')} for {counted(shape.width, 'column')}, "
        "so they go to the first ones. Write - for a column that has no unit."
    )
    return row
