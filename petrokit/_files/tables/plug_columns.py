"""A laboratory's sheet with a column a plug, turned into a row a point.

Such a sheet names the plugs and lists their properties in its first rows, each with its label in the first
column. Below them, that column holds the pressures at which every plug was measured.
"""

import re
from itertools import pairwise

from petrokit._files.numbers import is_null, is_number, to_number
from petrokit._files.tables.delimiters import BLANKS, RULED, Grid, Row
from petrokit._files.tables.depth_headings import parse_depth_heading
from petrokit._files.tables.headings import holds_labels, is_unit, name_and_unit
from petrokit._units.spellings import known_unit, parse_unit

_MOST_LABELLED_ROWS = 60
_FEWEST_STEPS = 4


def with_a_row_a_point(grid: Grid) -> Grid:
    """The columns PLUG, each property, the pressure and the value. Any other layout is unchanged."""
    if grid.separator in (BLANKS, RULED) or grid.text_columns is not None:
        return grid
    first_cells = [row.cells[0] for row in grid.rows[:_MOST_LABELLED_ROWS]]
    start = next((at for at, cell in enumerate(first_cells) if is_number(cell)), 0)
    axis = next((row for row in reversed(grid.rows[:start]) if _pressure_heading(row.cells[0])), None)
    if axis is None:
        return grid
    steps = [row for row in grid.rows[start:] if is_number(row.cells[0])]
    plugs = sorted({n for row in steps for n, cell in enumerate(row.cells) if n and is_number(cell)})
    labelled = [row for row in grid.rows[:start] if not row.comment and _covers(row, plugs)]
    names = next((row for row in labelled if holds_labels(row.cells[0].rstrip(":# "))), None)
    if names is None and axis in labelled and len(set(_cells(axis, plugs))) == len(plugs):
        names = axis
    properties = [row for row in labelled if row is not names and row is not axis and row.cells[0]]
    has_figures = any(_is_figures(_cells(row, plugs)) for row in properties)
    if not (has_figures and _run_one_way(steps)):
        return grid

    # What was measured is said where one word stands over every plug, as `Sw (%)` may.
    said = [set(_cells(row, plugs)) for row in grid.rows[:start] if row is axis or not row.cells[0]]
    value = next((cell for cells in said if len(cells) == 1 for cell in cells if _is_words(cell)), "VALUE")
    headings = ["PLUG", *(row.cells[0].rstrip(": ") for row in properties), _pressure_heading(axis.cells[0])]
    rows = [row for row in grid.rows[:start] if row.line < min(axis.line, labelled[0].line)]  # the titles
    rows += [Row(steps[0].line - 1, [*headings, f"VALUE [{value}]" if is_unit(value) else value])]
    for number, column in enumerate(plugs, 1):
        name = _cells(names, [column])[0] if names else ""
        own = [name or str(number), *(_property(row, column) for row in properties)]
        rows += [
            Row(row.line, [*own, row.cells[0], cell]) for row in steps if (cell := _cells(row, [column])[0])
        ]
    return grid._replace(rows=rows, lines=())


def _pressure_heading(label: str) -> str:
    """The label as a heading, if it is that of a pressure."""
    for text in re.findall(r"[(\[]([^()\[\]]+)[)\]]", label[:200]) or [name_and_unit(label)[1]]:
        unit = known_unit(text)
        if unit is not None and unit.fits(parse_unit("Pa")):
            return label if name_and_unit(label)[1] == text else f"APPLIED_PRESSURE [{text}]"
    return label if re.fullmatch(r"(?i)pc|(\w+ )?pressure", label) else ""


def _cells(row: Row, columns: list[int]) -> list[str]:
    return [row.cells[n] if n < len(row.cells) else "" for n in columns]


def _property(row: Row, column: int) -> str:
    """A letter after a depth, as in 2508.8r, marks a second plug from the same place."""
    cell = _cells(row, [column])[0]
    is_depth = parse_depth_heading(name_and_unit(row.cells[0])[0]).is_about_depth
    return re.sub(r"(?<=\d) ?[a-ln-zA-Z*]$", "", cell) if is_depth else cell


def _covers(row: Row, plugs: list[int]) -> bool:
    """Whether it says something of most plugs, as a title does not."""
    return 2 * sum(map(bool, _cells(row, plugs))) > len(plugs) > 1


def _is_figures(cells: list[str]) -> bool:
    return 4 * sum(map(is_number, cells)) >= 3 * sum(not is_null(cell) for cell in cells if cell) > 0


def _is_words(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def _run_one_way(steps: list[Row]) -> bool:
    """Whether the first pressures all rise, or all fall."""
    first = [to_number(row.cells[0].replace(",", ".")) or 0.0 for row in steps[:_FEWEST_STEPS]]
    return len(first) == _FEWEST_STEPS and len({b > a for a, b in pairwise(first)}) == 1
