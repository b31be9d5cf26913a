"""Reading a table of parameters by well and zone."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from petrokit._base.errors import FileError, warn
from petrokit._base.names import did_you_mean, listing
from petrokit._base.output import PathLike
from petrokit._files import read_cells
from petrokit._files.numbers import is_null, is_number, to_number
from petrokit._files.tables.headings import squeezed, well_heading
from petrokit._files.tables.titles import well_named_in
from petrokit._units.spellings import is_blank, known_unit

_EVERY = ("", "*", "all")
_HEADING = re.compile(r"(.*?)\s*(?:[\[(](.*)[\])])?", re.DOTALL)
_NUMBER = re.compile(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?")
_CALL = re.compile(r"\w+\s*\(.*\)")
_RANGE = re.compile(r"([0-9.]+) ?[-–] ?([0-9.]+)")
_ZONE = re.compile(r"(zone|formation)(name)?")
_REMARKS = ("comment", "comments", "note", "notes", "remark", "remarks")


class Entry(NamedTuple):
    """One parameter's value. An empty well or zone stands for all."""

    well: str
    zone: str
    name: str
    value: str
    means_all_by_name: bool = False  # the zone was written as ALL, which a well may have a zone called


class _Column(NamedTuple):
    heading: str
    unit: str
    role: str  # well, zone, remark, or empty


def read_parameters(path: PathLike, known: Sequence[str], is_anothers: bool = False) -> list[Entry]:
    """Columns `well` and `zone`, then one a parameter; or else `name`, `value` and `unit`.

    `known` are the script's parameters. A table that `is_anothers`, made for another script, may have more.
    """
    file, rows = Path(path).name, read_cells(path)
    by_case = {name.casefold(): name for name in known}
    titles, columns, body = _parted(rows, by_case, file)
    # A title such as `Well: A-1` stands in for a column of wells.
    titled = [name for row in titles if (name := well_named_in("\t".join(filter(None, row))))]
    has_wells = any(column.role == "well" for column in columns)
    places = [
        (_cell(row, columns, "well") if has_wells else "".join(titled[-1:]), _cell(row, columns, "zone"))
        for row in body
    ]
    _warn_of_ditto_blanks(places, file)
    entries: dict[tuple[str, ...], Entry] = {}
    for row, place in zip(body, places, strict=True):
        well, zone = ("" if cell.casefold() in _EVERY else cell for cell in place)
        for name, value, unit in _values(row, columns):
            if is_anothers and name.casefold() not in by_case:
                continue
            if _says_nothing(value, by_case, f"{file} gives {name} as {value}"):
                continue
            if name.casefold() not in by_case:
                raise FileError(
                    f"{file} gives {name or 'a column with no heading'}, which is no parameter of the script."
                    f"{did_you_mean(name, known)} Its parameters are: {listing(known)}."
                )
            entry = Entry(well, zone, by_case[name.casefold()], _with_unit(value, unit), place[1] == "ALL")
            if entries.setdefault(tuple(part.casefold() for part in entry[:3]), entry)[:4] != entry[:4]:
                raise FileError(
                    f"{file} gives {name} twice for {well or 'all wells'}, {zone or 'all zones'}."
                )
    return list(entries.values())


def _column(cell: str, known: dict[str, str]) -> _Column:
    match = _HEADING.fullmatch(cell.strip())
    heading, unit = (match[1], match[2] or "") if match else ("", "")
    key = heading.casefold()
    if key in known and key not in ("well", "zone"):  # API may be an oil's gravity
        return _Column(heading, unit, "")
    role = "well" if well_heading(key) else "zone" if _ZONE.fullmatch(squeezed(key)) else ""
    return _Column(heading, unit, role or ("remark" if key in _REMARKS else ""))


def _parted(
    rows: list[list[str]], known: dict[str, str], file: str
) -> tuple[list[list[str]], list[_Column], list[list[str]]]:
    """The titles, the columns and the rows of values."""
    headed = [[_column(cell, known) for cell in row] for row in rows[:100]]

    def likeness(at: int) -> int:
        return sum(bool(c.role) or c.heading.casefold() in (*known, "name", "value") for c in headed[at])

    starts = [at for at, row in enumerate(headed) if any(column.role in ("well", "zone") for column in row)]
    if not starts:
        raise FileError(
            f"{file} has no column called well or zone. Its headings are: well, zone, then each parameter."
        )
    start = max(starts, key=likeness)
    columns, body = headed[start], [row for row in rows[start + 1 :] if row != rows[start]]
    if body and not _is_long(columns):
        lower = [_column(cell, known) for cell in body[0]]
        if _names_nothing(body[0], columns) and _holds_parameters(lower, columns, known):
            body.pop(0)  # the row above has only the titles of groups of parameters
            columns = [
                own if own.heading and not up.role else up for own, up in zip(lower, columns, strict=True)
            ]
    if body and not _is_long(columns) and _names_nothing(body[0], columns) and _holds_units(body[0], columns):
        columns = [_with_unit_below(*pair, file) for pair in zip(columns, body.pop(0), strict=True)]
    keys = [column.heading.casefold() for column in columns]
    if repeated := {key for key in keys if key and keys.count(key) > 1}:
        raise FileError(f"{file} has more than one column called {listing(repeated)}. Keep one.")
    if len(zones := [column.heading for column in columns if column.role == "zone"]) > 1:
        raise FileError(f"{file} has more than one column of zones: {listing(zones)}. Keep one.")
    return rows[:start], columns, body


def _is_long(columns: list[_Column]) -> bool:
    keys = {column.heading.casefold() for column in columns}
    return "value" in keys and bool({"name", "parameter"} & keys)


def _names_nothing(row: list[str], columns: list[_Column]) -> bool:
    """Whether the row has no well or zone. A merged heading repeats itself in the rows that it covers."""
    places = [
        (cell, column) for cell, column in zip(row, columns, strict=True) if column.role in ("well", "zone")
    ]
    return all(is_blank(cell) or cell == column.heading for cell, column in places)


def _holds_parameters(lower: list[_Column], upper: list[_Column], known: dict[str, str]) -> bool:
    pairs = [(own, up) for own, up in zip(lower, upper, strict=True) if not up.role]
    adds_a_name = any(own.heading and up.heading.casefold() not in known for own, up in pairs)
    return adds_a_name and all(own.heading.casefold() in ("", *known) for own, _ in pairs)


def _holds_units(row: list[str], columns: list[_Column]) -> bool:
    cells = [
        cell for cell, column in zip(row, columns, strict=True) if not column.role and cell != column.heading
    ]
    return all(not is_number(cell) and known_unit(cell.strip(" []()")) is not None for cell in cells)


def _with_unit_below(column: _Column, below: str, file: str) -> _Column:
    below = below.strip(" []()")
    if is_blank(below) or below == column.heading or column.role:
        return column
    if not is_blank(column.unit) and known_unit(column.unit) != known_unit(below):
        raise FileError(f"{file} gives {column.heading} two units, {column.unit} and {below}. Keep one.")
    return column._replace(unit=below)


def _cell(row: list[str], columns: list[_Column], role: str) -> str:
    """The row's well or zone. Of a well's name and its number, the name is used where it is given."""
    cells = [(column, cell.strip()) for cell, column in zip(row, columns, strict=True) if column.role == role]
    cells.sort(key=lambda pair: well_heading(pair[0].heading) != "name")
    return next((cell for _, cell in cells if cell), "")


def _values(row: list[str], columns: list[_Column]) -> Iterator[tuple[str, str, str]]:
    """The name, value and unit of each parameter in the row."""
    if _is_long(columns):
        cells = {column.heading.casefold(): cell.strip() for column, cell in zip(columns, row, strict=True)}
        unit = next(column.unit for column in columns if column.heading.casefold() == "value")
        name = cells.get("name") or cells.get("parameter", "")
        yield name, cells["value"], cells.get("unit") or cells.get("units") or unit
        return
    for column, cell in zip(columns, row, strict=True):
        if not column.role:
            yield column.heading, cell.strip(), column.unit


def _says_nothing(value: str, known: dict[str, str], said: str) -> bool:
    """Whether the cell is one of the ways to leave it blank. A value is a formula, so n/a would divide."""
    if value.casefold() in known or value.casefold().lstrip("+-") in ("inf", "infinity"):
        return False
    if value.startswith("#") and value.upper() != "#N/A" and is_null(value):
        raise FileError(f"{said}, a spreadsheet's error. Mend the formula, or empty the cell.")
    if (match := _RANGE.fullmatch(value)) and (to_number(match[1]) or 0) < (to_number(match[2]) or 0):
        raise FileError(
            f"{said}, which looks like a range. Write one value, or uniform({match[1]}, {match[2]})."
        )
    if re.fullmatch(r"-9{3,}(\.(25|99|0)0*)?", value):
        warn(f"{said}, which is taken as a blank.")
        return True
    return is_null(value) or squeezed(value) in ("na", "nd", "tbd", "default")


def _warn_of_ditto_blanks(places: list[tuple[str, str]], file: str) -> None:
    """A blank well means all wells, but some lists name a well once and leave blanks below it."""
    for (well, zone), (next_well, next_zone) in pairwise(places):
        if places[0][0] not in _EVERY and well not in _EVERY and zone and next_zone and not next_well:
            warn(
                f"{file}: the row for {next_zone} under {well} has no well, so it holds for all wells. "
                f"Write {well} there, or * to confirm that."
            )
            return


def _with_unit(value: str, unit: str) -> str:
    """The value with its column's unit, unless it has its own."""
    if is_blank(unit) or "[" in value or value.endswith("%"):
        return value
    if _NUMBER.fullmatch(value) or _CALL.fullmatch(value):
        return f"{value} [{unit}]"
    return value if any(map(str.isalpha, _NUMBER.sub("", value))) else f"({value}) [{unit}]"
