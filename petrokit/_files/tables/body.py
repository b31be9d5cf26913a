"""Which of the rows under the headings are data. None that holds a number is left out in silence."""

import re
from typing import NamedTuple

from petrokit._base.errors import warn
from petrokit._base.names import counted
from petrokit._files.frame import BadRows, Options, check_cells
from petrokit._files.numbers import is_number
from petrokit._files.tables.delimiters import BLANKS, RULED, Grid, Row
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._files.tables.heading_rows import Heading
from petrokit._files.tables.headings import well_heading
from petrokit._files.tables.row_shape import RowShape, count_filled, has_number, is_word
from petrokit._files.tables.titles import well_named_in

_STATISTIC = (
    r"(grand |sub-?)?totals?(?! depth)|sum|means?|averages?|avg|min(imum)?|max(imum)?|count|median"
    r"|st(an)?d(ard)?\.? ?dev\w*|stdev"
)
_SUMMARY = re.compile(rf"({_STATISTIC})[.:]?", re.IGNORECASE)
_SUMMARY_IN_WORDS = re.compile(rf"\b({_STATISTIC})\b", re.IGNORECASE)
_PAGE = re.compile(r"\bpage:? \d+", re.IGNORECASE)


class Body(NamedTuple):
    rows: list[Row]
    wells: dict[int, str]  # by line, where lines between the rows name several wells
    later_titles: list[str]  # those of the second and later wells


def find_body(
    grid: Grid, head: list[Row], below: list[Row], headings: list[Heading], shape: RowShape, source: str
) -> Body:
    """`head` is the titles and headings, which a printed listing repeats on each page."""
    has_well_column = any(well_heading(heading.name) for heading in headings)
    wells = {} if has_well_column else _wells_by_line(grid, head, below, shape)
    repeats = {"".join(row.cells).replace(" ", "") for row in head if not shape.is_whole_data(row)}
    rows = [
        row.with_merged_cells()
        for row in below
        if not row.comment and (not wells or row.line in wells)
        if "".join(row.cells).replace(" ", "") not in repeats
    ]
    if any(_PAGE.search(" ".join(row.cells)) for row in head):
        rows = [row for row in rows if shape.is_data(row) or not _PAGE.search(" ".join(row.cells))]
    comments = [row for row in below if row.comment]
    hidden = [row for row in comments if len(row.cells) == shape.width and _starts_as_data(row, shape)]
    _tell(hidden, source, "that a comment mark hides")
    depths = [n for n in shape.numeric if n < len(headings) and _is_depth(headings[n])]
    rows = _without_footers(rows, shape, depths, source)
    worded = [row for row in rows if not row.cells[0][:1].isdigit()]
    summaries = [row for row in worded if _is_summary_among_rows(row, headings, shape, depths)]
    if 2 * len(summaries) >= len(rows):
        summaries = []  # a table of statistics
    _tell(summaries, source, "of totals or averages")
    notes = _notes(worded, shape)
    if not has_well_column:  # where there is one, they are the wells' titles
        _tell(notes, source, "of text among the rows")
    left_out = {row.line for row in summaries + notes}
    rows = [row for row in rows if row.line not in left_out] if left_out else rows
    return Body(rows, wells, [grid.text_of(row) for row in comments[:1000]] if wells else [])


def _tell(rows: list[Row], source: str, kind: str) -> None:
    if rows:
        warn(
            f"{source}: passed over {counted(len(rows), 'line')} {kind}. "
            f"The first is line {rows[0].line}: '{_shown(rows[0])}'."
        )


def _shown(row: Row) -> str:
    return " ".join(filter(None, row.cells))[:40]


def _is_depth(heading: Heading) -> bool:
    return parse_depth_heading(*heading).is_about_depth


def _starts_as_data(row: Row, shape: RowShape) -> bool:
    return shape.is_data(row._replace(comment=False)) and not any(map(is_word, shape.in_numeric(row)))


def _wells_by_line(grid: Grid, head: list[Row], below: list[Row], shape: RowShape) -> dict[int, str]:
    """The well of each row, in a file of blocks under lines such as `Well: A-1`. Empty if it has one well."""

    def named(row: Row) -> str:
        if not next(filter(None, row.cells), "").casefold().startswith("well"):
            return ""
        text = grid.text_of(row)
        return "" if shape.is_whole_data(row) and ":" not in text else well_named_in(text, needs_colon=False)

    marks = {row.line: name for row in below if not row.cells[0][:1].isdigit() and (name := named(row))}
    well = next(filter(None, map(named, reversed(head))), "") if marks else ""
    if len({well, *marks.values()} - {""}) < 2:
        return {}
    wells = {}
    for row in below:
        if row.line in marks:
            well = marks[row.line]
        else:
            wells[row.line] = well
    return wells


def _without_footers(rows: list[Row], shape: RowShape, depths: list[int], source: str) -> list[Row]:
    """`depths` are the columns of depth. A row that has one is data, whatever its label."""
    end = len(rows)
    while end and _is_footer(rows[end - 1], shape, depths):
        end -= 1
    if not end and all(is_summary_label(_label(row)) for row in rows):
        return rows  # a table of statistics
    for footer in filter(has_number, reversed(rows[end:])):
        warn(f"{source}: line {footer.line}, '{_shown(footer)}', is taken as a footer.")
    return rows[:end]


def is_summary_label(cell: str) -> bool:
    return _SUMMARY.fullmatch(cell) is not None


def _label(row: Row) -> str:
    return next(filter(None, row.cells), "")


def _has_depth(row: Row, depths: list[int]) -> bool:
    return any(n < len(row.cells) and is_number(row.cells[n]) for n in depths)


def _is_footer(row: Row, shape: RowShape, depths: list[int]) -> bool:
    label = _label(row)
    if is_summary_label(label):
        return True
    if shape.is_data(row) or not is_word(label):
        return False
    starts_with_numbers = shape.numeric[0] == shape.used[0]
    if count_filled(row) == 1:
        return starts_with_numbers or len(row.cells) == 1 or " " in label
    if not starts_with_numbers or label[0].isdigit():
        return False
    if _SUMMARY_IN_WORDS.search(label) or shape.numeric[0] in depths:
        return True
    is_sample = re.fullmatch(r"\S{0,8}\d\S{0,8}", label) is not None and has_number(row)
    return not (_has_depth(row, depths) if depths else is_sample)


def _is_summary_among_rows(row: Row, headings: list[Heading], shape: RowShape, depths: list[int]) -> bool:
    """Laboratories put an average under each core. A zone may be called Max, but it has a depth."""
    label = _label(row)
    if not label[:1].isalpha() or not _SUMMARY_IN_WORDS.search(label) or not has_number(row):
        return False
    place = row.cells.index(label)
    under_samples = place < len(headings) and bool(re.match("sample|plug", headings[place].name, re.I))
    return place in shape.numeric or under_samples or (bool(depths) and not _has_depth(row, depths))


def _notes(rows: list[Row], shape: RowShape) -> list[Row]:
    """Lines of words between the rows, such as the title of each core."""
    if len(shape.used) < 3 and shape.numeric[0] != shape.used[0]:
        return []  # in a list of names and tops, that is a name with no top
    lone = [row for row in rows if count_filled(row) == 1]
    return [row for row in lone if _label(row)[0].isalpha() and is_word(_label(row))]


def rows_of_width(rows: list[Row], width: int, separator: str, options: Options, bad: BadRows) -> list[Row]:
    """The rows with a cell for each column. One that cannot be given that is reported to `bad`."""
    check_cells(width * len(rows), bad.source)
    short = [row for row in rows if len(row.cells) < width]
    # Some programs leave off empty last cells. One short row alone is damage.
    pad = separator not in (BLANKS, RULED) and (options.ragged or len(short) > 1)
    if short and pad and not options.ragged:
        warn(
            f"{bad.source}: {len(short):,} rows have fewer cells than there are columns, the first at line "
            f"{short[0].line}. Their last columns are null."
        )
    kept = []
    for row in rows:
        count = len(row.cells)
        if count == width:
            kept.append(row)
        elif (count < width and pad) or (count > width and not any(row.cells[width:])):
            kept.append(row._replace(cells=(row.cells + [""] * width)[:width]))
        else:
            cut = " (is the file cut short?)" if row is rows[-1] and count < width else ""
            bad.add(row.line, f"{counted(count, 'value')} for {counted(width, 'column')}{cut}")
    return kept
