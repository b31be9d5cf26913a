"""The zone summary as a workbook, with the parameters that gave it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from petrokit._base.errors import UnitError
from petrokit._base.names import listing
from petrokit._files.tables.xlsx_writer import write_workbook
from petrokit._language.outcome import Parameter, Row
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_figure
from petrokit._objects.table import Table
from petrokit._units.quantity import Q

_ORIGINS = {"script": "the script", "zone": "the zone", "table": "the parameter table", "set": "--set"}


def summary_sheets(
    report: Sequence[Row],
    parameters: Iterable[tuple[str, Parameter]],
    codes: Mapping[str, int],
    curves: Mapping[tuple[str, str, str], list[str]],
    messages: Sequence[tuple[str, str]],
) -> dict[str, Table]:
    """The sheets that have any rows. `parameters` come with their wells, and `messages` with their labels."""
    settings = [
        (well, p.zone, p.name, *_parted(p.value), _ORIGINS.get(p.origin, p.origin)) for well, p in parameters
    ]
    remarks = [(row.well, row.zone, row.name, row.value) for row in report if isinstance(row.value, str)]
    described = [(*key, listing(wells, 50)) for key, wells in curves.items()]
    sheets = {
        "Summary": _by_well_and_zone([row for row in report if not isinstance(row.value, str)]),
        "Parameters": _table(("well", "zone", "name", "value", "unit", "as written", "set by"), settings),
        "Zones": _table(("code", "zone"), [(code, name) for name, code in codes.items()]),
        "Curves": _table(("curve", "unit", "average", "wells"), described),
        "Remarks": _table(("well", "zone", "name", "text"), remarks),
        "Messages": _table(("kind", "text"), messages),
    }
    return {name: table for name, table in sheets.items() if table is not None}


def write_summary(sheets: Mapping[str, Table], path: Path) -> None:
    write_workbook(sheets.items(), path, "")


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> Table | None:
    if not rows:
        return None
    return Table(
        [Curve(name, list(cells)) for name, cells in zip(headings, zip(*rows, strict=True), strict=True)]
    )


def _parted(text: str) -> tuple[float, str, str]:
    """A parameter's number, its unit and all its text, so that a spreadsheet can compute with the first."""
    try:
        value = Q(text.partition(" = ")[0].replace("[", "").replace("]", ""))
        return float(value.magnitude), value.unit, text
    except (UnitError, TypeError):
        return math.nan, "", text


def _by_well_and_zone(report: Sequence[Row]) -> Table | None:
    """A row for each well and zone, and a column for each reported figure."""
    places = list(dict.fromkeys((row.well, row.zone) for row in report))
    columns: dict[str, dict[tuple[str, str], float]] = {}
    units: dict[str, str] = {}
    for row in report:
        value, unit = readable_figure(row.value, row.unit)
        name = f"{row.name}_REPORTED" if row.name.casefold() in ("well", "zone") else row.name
        if units.setdefault(name, unit) != unit:  # a figure can follow the unit of a well's own curve
            try:
                value = float(Q(value, unit).m_as(units[name]))
            except UnitError:
                name = f"{name} in {unit or 'no unit'}"
                units[name] = unit
        columns.setdefault(name, {})[row.well, row.zone] = float(f"{value:.12g}")  # as report.csv has it
    labels = _table(("well", "zone"), places)
    figures = [
        Curve(name, [cells.get(place, math.nan) for place in places], units[name])
        for name, cells in columns.items()
    ]
    return None if labels is None else Table([*labels.columns.values(), *figures])
