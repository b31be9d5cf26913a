"""A table's cells as text, for a caller that gives them their meaning itself."""

from pathlib import Path

from petrokit._base.errors import FileError
from petrokit._base.output import PathLike
from petrokit._files.formats import read_grid
from petrokit._files.numbers import is_number, plain_number
from petrokit._files.tables.columns import unsaved_formulas
from petrokit._files.tables.decimal_marks import DecimalMarks
from petrokit._files.tables.delimiters import Row
from petrokit._files.tables.headings import unguarded


def read_cells(path: PathLike) -> list[list[str]]:
    """The filled rows of a text table or first sheet, of one width, with numbers as Python spells them.

    A merged cell is written out in each row that it covers, and a merged number in each column too.
    """
    grid, source = read_grid(path), Path(path).name
    if grid.unsaved_formulas:
        raise FileError(f"{source}: {unsaved_formulas([name for _, name in grid.unsaved_formulas])}")
    rows = [row for row in grid.rows if not row.comment]
    width = max((len(row.cells) for row in rows), default=0)
    columns = list(zip(*(_unmerged(row) + [""] * (width - len(row.cells)) for row in rows), strict=True))
    marks = DecimalMarks(columns, [row.line for row in rows], grid.separator, source, None)
    cleaned = [
        [
            plain_number(cell, mark) if is_number(cell) and not cell.isalnum() else unguarded(cell)
            for cell in cells
        ]
        for mark, cells in zip(map(marks.of, range(width)), columns, strict=True)
        if any(cells)
    ]
    return [list(row) for row in zip(*cleaned, strict=True)]


def _unmerged(row: Row) -> list[str]:
    numbers = {n: text for n, text in row.merged_left.items() if is_number(text.removesuffix("%"))}
    return [numbers.get(n, cell) for n, cell in enumerate(row.with_merged_cells().cells)]
