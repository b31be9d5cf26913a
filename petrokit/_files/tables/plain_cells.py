"""A table's cells as text, for a caller that gives them their meaning itself."""

from pathlib import Path

from petrokit._base.output import PathLike
from petrokit._files.formats import read_grid
from petrokit._files.numbers import is_number, plain_number
from petrokit._files.tables.columns import DecimalMarks
from petrokit._files.tables.headings import unguarded


def read_cells(path: PathLike) -> list[list[str]]:
    """The filled rows of a text table or first sheet, of one width, with numbers as Python spells them."""
    grid = read_grid(path)
    rows = [row for row in grid.rows if not row.comment]
    width = max((len(row.cells) for row in rows), default=0)
    columns = list(zip(*(row.cells + [""] * (width - len(row.cells)) for row in rows), strict=True))
    marks = DecimalMarks(columns, [row.line for row in rows], grid.separator, Path(path).name, None)
    cleaned = [
        [
            plain_number(cell, mark) if is_number(cell) and not cell.isalnum() else unguarded(cell)
            for cell in cells
        ]
        for mark, cells in zip(map(marks.of, range(width)), columns, strict=True)
        if any(cells)
    ]
    return [list(row) for row in zip(*cleaned, strict=True)]
