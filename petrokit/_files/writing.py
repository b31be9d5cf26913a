"""Wells and tables to files, by the extension of the name."""

from pathlib import Path

from petrokit._base.errors import FileError
from petrokit._base.output import PathLike, whole_file
from petrokit._files.flat_columns import log_table, survey_table, tops_table
from petrokit._files.las.writer import write_las
from petrokit._files.tables.csv_writer import csv_parts
from petrokit._objects.table import Table
from petrokit._objects.well import Well


def write_well(well: Well, path: PathLike) -> None:
    suffix = _suffix(path, "a well", (".las", ".csv", ".xlsx"))
    if suffix == ".las":
        if well.depth.is_text:
            raise FileError(f"LAS needs an index of numbers, but {well.depth.name} is text. Write CSV.")
        with whole_file(path) as stream:
            write_las(well, stream)
    elif suffix == ".csv":
        write_table(log_table(well), path)
    else:
        from petrokit._files.tables.xlsx_writer import write_workbook

        sheets = [("Logs", log_table(well)), *well.tables.items()]
        sheets += [("Tops", tops_table(well))] if well.zones else []
        sheets += [("Survey", survey_table(well.survey))] if well.survey else []
        write_workbook(sheets, path, well.name)


def write_table(table: Table, path: PathLike) -> None:
    if _suffix(path, "a table", (".csv", ".xlsx")) == ".xlsx":
        from petrokit._files.tables.xlsx_writer import write_workbook

        write_workbook([("Table", table)], path, "")
        return
    with whole_file(path) as stream:
        for part in csv_parts(table):
            stream.write(part.encode("utf-8", errors="replace"))


def _suffix(path: PathLike, what: str, known: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise FileError(f"Cannot write {what} as {Path(path).name}. End the name with {' or '.join(known)}.")
    return suffix
