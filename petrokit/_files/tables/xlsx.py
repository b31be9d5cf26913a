"""xlsx workbooks, through openpyxl."""

import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import FileError, import_extra, warn
from petrokit._base.output import PathLike, whole_file
from petrokit._files.flat_columns import flattened
from petrokit._files.frame import MOST_TABLE_BYTES, Frame, Options, check_cells, library_faults
from petrokit._files.numbers import spelled
from petrokit._files.tables.columns import read_sheet
from petrokit._files.tables.delimiters import Grid, Row
from petrokit._files.tables.headings import guarded
from petrokit._objects.header import Header
from petrokit._objects.table import Table, all_columns

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384  # Excel's own
_WELL_TITLE = "Well: "


def read_workbook(path: Path, options: Options) -> list[Frame]:
    """A frame for each sheet that holds a table."""
    grids, title = _load(path)
    frames: list[Frame] = []
    faults = []
    for name, grid in grids.items():
        try:
            frame = read_sheet(grid, f"{path.name} ({name})" if len(grids) > 1 else path.name, options)
        except FileError as error:
            faults.append(error)
            continue
        header = (
            Header({"WELL": title.removeprefix(_WELL_TITLE)})
            if title.startswith(_WELL_TITLE)
            else frame.header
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
    with library_faults(path.name, "xlsx"), zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise FileError(f"{path} is a zip archive, not an xlsx workbook. Unpack it, or save it as xlsx.")
        if sum(member.file_size for member in archive.infolist()) > 2 * MOST_TABLE_BYTES:
            raise FileError(
                f"{path} unpacks to over the limit of {2 * MOST_TABLE_BYTES:,} bytes. Save it as CSV."
            )
    openpyxl = import_extra("openpyxl", "formats", "Reading xlsx")
    with library_faults(path.name, "xlsx"), path.open("rb") as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        grids = {sheet.title: _grid(sheet, path.name) for sheet in book.worksheets}
        title = book.properties.title or ""
    grids = {name: grid for name, grid in grids.items() if grid.rows}
    if not grids:
        raise FileError(
            f"{path} has no filled cells. If it holds only formulas, open and save it in a spreadsheet."
        )
    return grids, title


def _grid(sheet: Any, source: str) -> Grid:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows, count = [], 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) or 20  # empty rows cost time too
        check_cells(count, source)
        texts = [_text(cell) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows.append(Row(number, texts))
    width = max((len(row.cells) for row in rows), default=0)
    check_cells(width * len(rows), source)
    return Grid([row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in rows], "cells")


def _text(cell: Any) -> str:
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


def write_workbook(sheets: Iterable[tuple[str, Table]], path: PathLike, well: str) -> None:
    openpyxl = import_extra("openpyxl", "formats", "Writing xlsx")
    tables = [(name, len(table), flattened(all_columns(table))) for name, table in sheets]
    for name, rows, columns in tables:
        if rows >= _MOST_ROWS or len(columns) > _MOST_COLUMNS:
            raise FileError(
                f"{name} has {rows:,} rows of {len(columns):,} columns, too many for xlsx. Write CSV."
            )
    with whole_file(path) as stream:
        book = openpyxl.Workbook(write_only=True)
        book.properties.title = _printable(_WELL_TITLE + well) if well else None
        book.properties.creator = "petrokit"
        for name, _, columns in tables:
            sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", "_", _printable(name))[:31] or "Table")
            sheet.freeze_panes = "A2"

            def cell(value: str | float, sheet: Any = sheet) -> Any:
                if value != value or value == "":
                    return None
                # openpyxl takes text that starts with = for a formula, and rounds numbers to 16 digits.
                made = openpyxl.cell.WriteOnlyCell(
                    sheet, _printable(value) if isinstance(value, str) else repr(value)
                )
                made.data_type = "s" if isinstance(value, str) else "n"
                return made

            sheet.append([cell(column.heading) for column in columns])
            for row in zip(*(column.values.tolist() for column in columns), strict=True):
                sheet.append([cell(value) for value in row])
        book.save(stream)


def _printable(text: str) -> str:
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
