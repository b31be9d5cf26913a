"""Where the table lies among a sheet's rows: titles, headings, units, data and footers."""

import re
from collections import Counter

import attrs

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted
from petrokit._files.frame import BadRows, Options, check_cells
from petrokit._files.numbers import is_null, is_number
from petrokit._files.tables.delimiters import Grid, Row
from petrokit._files.tables.headings import DEPTH, WELL, is_unit, name_and_unit, squeezed
from petrokit._units.spellings import is_blank

_MOST_TITLES = 1_000
_SUMMARY = re.compile(
    r"(grand )?totals?|sum|mean|average|avg|min(imum)?|max(imum)?|count|median", re.IGNORECASE
)


@attrs.frozen
class Layout:
    titles: list[Row]
    headings: list[str]  # none where the file has none
    units: list[str]
    body: list[Row]  # all of one width


def find_layout(grid: Grid, source: str, options: Options, bad: BadRows) -> Layout:
    rows = grid.rows
    all_comments = not any(_has_number(row) for row in rows if not row.comment)
    if all_comments and sum(map(_has_number, rows)) > len(rows) / 2:
        rows = [row._replace(comment=False) for row in rows]
    shape = _Shape(rows)
    if not shape.numeric:
        raise FileError(
            f"{source} has no rows of numbers. petrokit reads LAS, DLIS, LIS, CSV and other "
            "text tables, xlsx and JSON Well Log Format."
        )
    titles, headings, units, start = _head(rows, shape, source)
    body = [row for row in rows[start:] if not row.comment and row.cells not in (headings, units)]
    while body and shape.is_footer(body[-1]):
        if _has_number(footer := body.pop()):
            warn(
                f"{source}: line {footer.line}, '{' '.join(footer.cells).strip()[:40]}', "
                "is taken as a footer."
            )
    while len(headings) > shape.width and not headings[-1]:
        headings = headings[:-1]
    width = max(len(headings), 0 if headings and grid.separator == " " else shape.width)
    if headings and len(headings) < shape.filled_width:
        raise FileError(
            f"{source}, line {body[0].line if body else 1}: {counted(shape.filled_width, 'value')} under "
            f"{counted(len(headings), 'heading')}. Give each column one heading; where commas part the "
            "cells, numbers need decimal points."
        )
    body = _without_notes(body, headings, shape, source)
    return Layout(titles, headings, units, _of_width(body, width, grid.separator, options, bad))


def _has_number(row: Row) -> bool:
    return any(map(is_number, row.cells))


def _is_word(cell: str) -> bool:
    return not (is_number(cell.lstrip("<>~ ")) or is_null(cell))


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


class _Shape:
    """What the data rows have in common."""

    def __init__(self, rows: list[Row]) -> None:
        most = max(5, min(200, 20_000 // max((len(row.cells) for row in rows[-3:]), default=1)))
        sample = [
            row.cells for row in rows[:: max(1, len(rows) // most)] if not row.comment and _has_number(row)
        ]
        widths = Counter(map(len, sample))
        self.width = max(widths, key=lambda width: (widths[width], width), default=0)
        sample = [cells for cells in sample if len(cells) == self.width]
        columns = list(zip(*sample, strict=True))
        self.used = [n for n, cells in enumerate(columns) if any(cells)]
        self.numeric = [
            n for n in self.used if sum(map(is_number, columns[n])) >= max(1, sum(map(_is_word, columns[n])))
        ]
        self.filled_width = self.used[-1] + 1 if self.used else 0

    def in_numeric(self, row: Row) -> list[str]:
        return [row.cells[n] for n in self.numeric if n < len(row.cells)]

    def is_data(self, row: Row) -> bool:
        cells = [cell for cell in self.in_numeric(row) if not is_null(cell)]
        words = sum(map(_is_word, cells[:30]))
        return bool(cells) and not row.comment and not _is_word(cells[0]) and words <= max(2, len(cells) / 2)

    def cover(self, row: Row) -> int:
        """How many of the data's columns this row could be the headings of."""
        if any(row.cells[self.width + 30 :]):
            return 0
        return sum(n < len(row.cells) and bool(row.cells[n]) for n in self.used)

    def is_footer(self, row: Row) -> bool:
        first = next(filter(None, row.cells), "")
        if _SUMMARY.fullmatch(first.rstrip(":")):
            return True
        if self.is_data(row) or not _is_word(first):
            return False
        lone = _filled(row.cells) == 1 and (
            self.numeric[0] == self.used[0] or len(row.cells) == 1 or " " in first
        )
        return lone or (self.numeric[0] == self.used[0] and not any(map(str.isdigit, first[:1])))


def _head(rows: list[Row], shape: _Shape, source: str) -> tuple[list[Row], list[str], list[str], int]:
    """The titles, the headings, the units, and the row at which the data start."""
    best, heading = 0, None
    data_rows = 0
    for at, row in enumerate(rows[:_MOST_TITLES]):
        if shape.is_data(row):
            data_rows += shape.cover(row) == len(shape.used) or _filled(row.cells) > 2
            if data_rows > 10 or (data_rows and best == len(shape.used)):
                break
            if is_number(next(filter(None, row.cells), "")) and _filled(row.cells) > 1:
                break  # a title never starts with a number
            continue
        cover = shape.cover(row)
        words = any(map(_is_word, shape.in_numeric(row))) and not (data_rows and _has_number(row))
        fits = 2 * cover > len(shape.used) and (len(row.cells) == shape.width or not row.comment)
        if not (words and fits) or (heading == at - 1 and _is_units(row, rows[at - 1])):
            continue
        if heading is None or cover > best or (cover == best and _rank(row) >= _rank(rows[heading])):
            best, heading = cover, at
    if heading is None:
        start = next((at for at, row in enumerate(rows) if shape.is_data(row) and _is_whole(row, shape)), 0)
        above = rows[start - 1] if start else None
        if above and _filled(above.cells) > 1 and not above.comment and all(_rank(above)):
            return rows[: start - 1], above.cells, [], start  # headings, though too few
        return rows[:start], [], [], start
    start, units = heading + 1, []
    if start < len(rows) and _is_units(rows[start], rows[heading]):
        start, units = start + 1, rows[start].cells
    lost = [row for row in rows[:heading] if shape.is_data(row) and _is_whole(row, shape)]
    if lost and not _rank(rows[heading])[0]:
        warn(
            f"{source}: line {rows[heading].line} is taken as the headings, and the lines above it as titles."
        )
    return rows[:heading], rows[heading].cells, units, start


def _rank(row: Row) -> tuple[bool, bool]:
    """Of equally full rows the lowest is the headings, unless it looks less like them."""
    names_depth = any(re.fullmatch("|".join([*DEPTH, r"top\w*"]), _key(cell)) for cell in row.cells[:50])
    return names_depth, not _has_number(row)


def _is_whole(row: Row, shape: _Shape) -> bool:
    return len(row.cells) >= shape.filled_width or is_number(row.cells[0])


def _key(heading: str) -> str:
    return squeezed(name_and_unit(heading)[0])


def _is_units(row: Row, above: Row) -> bool:
    cells = [cell for cell in row.cells if not is_blank(cell)]
    if any(is_number(cell) and cell != "1" for cell in cells):
        return False
    if _filled(above.cells) < _filled(row.cells):
        return False
    if any(re.fullmatch("dept|depth", _key(cell)) for cell in cells):
        return False
    known = sum(is_unit(cell) or cell[0] in "([" for cell in cells)
    return 2 * known >= len(cells) and row.cells[0] != "MD"  # measured depth, not millidarcies


def _without_notes(body: list[Row], headings: list[str], shape: _Shape, source: str) -> list[Row]:
    """Drop lines of words between the rows, such as the title of each well or core."""
    if len(shape.used) < 3 and shape.numeric[0] != shape.used[0]:
        return body
    notes = [row for row in body if _filled(row.cells) == 1 and re.match(r"[^\W\d]", "".join(row.cells))]
    notes = [row for row in notes if _is_word("".join(row.cells))]
    if notes and not any(re.fullmatch(WELL[0], _key(heading)) for heading in headings):
        warn(
            f"{source}: passed over {counted(len(notes), 'line')} of text among the rows. "
            f"The first is line {notes[0].line}: '{''.join(notes[0].cells)[:40]}'."
        )
    lines = {row.line for row in notes}
    return [row for row in body if row.line not in lines] if lines else body


def _of_width(body: list[Row], width: int, separator: str, options: Options, bad: BadRows) -> list[Row]:
    check_cells(width * len(body), bad.source)
    short = [row for row in body if len(row.cells) < width]
    # Some programs leave off empty last cells. One short row alone is damage.
    pad = separator not in (" ", "fixed") and (options.ragged or len(short) > 1)
    if short and pad and not options.ragged:
        warn(
            f"{bad.source}: {len(short):,} rows have fewer cells than there are columns, the first at line "
            f"{short[0].line}. Their last columns are null."
        )
    kept = []
    for row in body:
        count = len(row.cells)
        if count == width:
            kept.append(row)
        elif (count < width and pad) or (count > width and not any(row.cells[width:])):
            kept.append(row._replace(cells=(row.cells + [""] * width)[:width]))
        else:
            cut = " (is the file cut short?)" if row is body[-1] and count < width else ""
            bad.add(row.line, f"{counted(count, 'value')} for {counted(width, 'column')}{cut}")
    return kept
