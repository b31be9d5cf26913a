"""Tables as the sheets of an xlsx workbook, through openpyxl."""

import re
from collections.abc import Iterable
from typing import Any

from petrokit._base.errors import FileError, import_extra
from petrokit._base.output import PathLike, whole_file
from petrokit._files.flat_columns import flattened
from petrokit._files.tables.xlsx import CREATOR, WELL_TITLE
from petrokit._objects.table import Table, all_columns

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384  # Excel's own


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
        book.properties.title = _printable(WELL_TITLE + well) if well else None
        book.properties.creator = CREATOR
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
