"""Reading xlsx workbooks, through openpyxl."""

import re
import unicodedata
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections import defaultdict
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import FileError, import_extra, warn
from petrokit._files.frame import MOST_TABLE_BYTES, Frame, Options, check_cells, library_faults
from petrokit._files.numbers import spelled
from petrokit._files.tables.columns import read_sheet, unsaved_formulas
from petrokit._files.tables.delimiters import SHEET, Grid, Row
from petrokit._files.tables.headings import guarded
from petrokit._files.tables.xlsx_markup import Markup, read_markup
from petrokit._objects.header import Header

CREATOR = "petrokit"
WELL_TITLE = "Well: "


def read_workbook(path: Path, options: Options) -> list[Frame]:
    """A frame for each sheet that holds a table."""
    grids, title = _load(path)
    frames: list[Frame] = []
    faults = []
    for name, grid in grids.items():
        try:
            frame = read_sheet(grid, f"{path.name} ({name})" if len(grids) > 1 else path.name, options)
        except FileError as error:
            unsaved = [cell for _, cell in grid.unsaved_formulas]
            faults.append(
                FileError(f"{path.name} ({name}): {unsaved_formulas(unsaved)}") if unsaved else error
            )
            continue
        header = (
            Header({"WELL": title.removeprefix(WELL_TITLE)}) if title.startswith(WELL_TITLE) else frame.header
        )
        extra = bool(frames) and frames[0].name == "Logs"
        frames.append(attrs.evolve(frame, name=name, header=header, auxiliary=extra))
    # Passing over a damaged sheet could put another in the place of the logs.
    if damage := [error for error in faults if ", line " in str(error)] or (faults if not frames else []):
        raise damage[0]
    for fault in faults:
        warn(f"A sheet was passed over. {str(fault).partition('. ')[0]}.")
    return frames


def read_grids(path: Path) -> dict[str, Grid]:
    return _load(path)[0]


def _load(path: Path) -> tuple[dict[str, Grid], str]:
    """The sheets that have something in them, and the workbook's title."""
    with library_faults(path.name, "xlsx"), zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise FileError(f"{path} is a zip archive, not an xlsx workbook. Unpack it, or save it as xlsx.")
        if sum(member.file_size for member in archive.infolist()) > 2 * MOST_TABLE_BYTES:
            raise FileError(
                f"{path} unpacks to over the limit of {2 * MOST_TABLE_BYTES:,} bytes. Save it as CSV."
            )
        awaits_calculation = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
    openpyxl = import_extra("openpyxl", "formats", "Reading xlsx")
    with library_faults(path.name, "xlsx"), path.open("rb") as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        is_own = book.properties.creator == CREATOR and not book.properties.lastModifiedBy
        grids = {}
        for sheet in book.worksheets:
            with sheet._get_source() as xml:  # openpyxl has no public way to a sheet's own XML
                markup = read_markup(xml, bool(awaits_calculation))
            grids[sheet.title] = _grid(sheet, markup, is_own, path.name)
        title = book.properties.title or ""
    grids = {name: grid for name, grid in grids.items() if grid.rows}
    if not grids:
        raise FileError(
            f"{path} has no filled cells. If it holds only formulas, open and save it in a spreadsheet."
        )
    return grids, title


def _grid(sheet: Any, markup: Markup, is_own: bool, source: str) -> Grid:
    """`is_own` says that petrokit wrote the workbook last, so that a cell's type can be trusted."""
    from openpyxl.utils.cell import coordinate_to_tuple

    sheet.reset_dimensions()  # the stated size is often wrong
    unsaved = {coordinate_to_tuple(name): name for name in markup.unsaved}
    rows: list[Row] = []
    kinds: set[tuple[bool, int, str]] = set()  # whether in the first row, the column, and the cell's type
    count = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) or 20  # empty rows cost time too
        check_cells(count, source)
        texts = ["" if (number, n) in unsaved else _text(cell) for n, cell in enumerate(cells, 1)]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows.append(Row(number, texts))
        if is_own:
            kinds.update((number == 1, n, cells[n].data_type) for n, text in enumerate(texts) if text)
    width = max((len(row.cells) for row in rows), default=0)
    check_cells(width * len(rows), source)
    rows = [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in rows]
    return Grid(
        _with_merges(rows, markup.merged, source),
        SHEET,
        text_columns=_text_columns(kinds, width) if is_own and not markup.merged else None,
        unsaved_formulas=[(line, name) for (line, _), name in unsaved.items()],
    )


def _text_columns(kinds: set[tuple[bool, int, str]], width: int) -> frozenset[int] | None:
    """None unless the sheet is still as written: a row of headings, then one type of cell a column."""
    headed = {n for is_first, n, kind in kinds if is_first and kind == "s"}
    text = {n for is_first, n, kind in kinds if not is_first and kind == "s"}
    numbers = {n for is_first, n, kind in kinds if not is_first and kind != "s"}
    return frozenset(text) if len(headed) == width and not text & numbers else None


def _with_merges(rows: list[Row], ranges: list[str], source: str) -> list[Row]:
    """Note on each row the merged cells that reach into it. A workbook stores only their first corner."""
    from openpyxl.utils.cell import range_boundaries

    lines = [row.line for row in rows]
    above: dict[int, dict[int, str]] = defaultdict(dict)
    left: dict[int, dict[int, str]] = defaultdict(dict)
    count = 0
    for first_column, top, last_column, bottom in map(range_boundaries, ranges):
        start, stop = bisect_left(lines, top), bisect_right(lines, bottom)
        if start == stop or lines[start] != top or first_column > len(rows[start].cells):
            continue
        columns = range(first_column, min(last_column, len(rows[start].cells)))  # those after the first
        count += (stop - start) * (len(columns) + 1)
        check_cells(count, source)
        text = rows[start].cells[first_column - 1]
        for at in range(start, stop):
            left[at].update(dict.fromkeys(columns, text))
            if at > start:
                above[at][first_column - 1] = text
    return [
        row._replace(merged_above=above[at], merged_left=left[at]) if at in left else row
        for at, row in enumerate(rows)
    ]


def _text(cell: Any) -> str:
    """The cell as CSV would have it, so that one reader serves both."""
    value = cell.value
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, int | float) and re.search(r"[0#] ?%", cell.number_format):
        return f"{value * 100:.15g}%"  # as the user sees it, whatever the heading says
    if isinstance(value, float):
        text = spelled(value)
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 is then never 1,234
    return "" if value is None else _as_in_csv(unicodedata.normalize("NFC", str(value).strip()))


def _as_in_csv(text: str) -> str:
    return guarded(text) if text.startswith("'") else text  # the quote is the user's own
