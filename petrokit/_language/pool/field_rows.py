"""The rows of a pooled run: the field's, and those that are each well's own."""

from collections.abc import Sequence

import numpy as np

from petrokit._base.names import listing
from petrokit._language.outcome import FIELD, WHOLE_WELL, Row, Run
from petrokit._units.spellings import parse_unit


def field_rows(runs: Sequence[Run]) -> tuple[tuple[Row, ...], list[str]]:
    """The rows, and any note. What the pool gave is alike in every well, and is listed once."""
    reports: dict[str, list[Row]] = {}
    for run in runs:
        for row in run.report:
            reports.setdefault(row.name.partition(".")[0], []).append(row)
    own_results = {name for run in runs for name in run.results}
    zones = _zone_order(runs)
    shared: list[Row] = []
    own: list[Row] = []
    for name, rows in reports.items():
        firsts: dict[tuple[str, str], Row] = {}
        units: dict[str, str] = {}
        rows = [_in_unit(row, units.setdefault(row.name, row.unit)) for row in rows]
        agree = [_agrees(row, firsts.setdefault((row.name, row.zone), row)) for row in rows]
        if all(agree) and name not in own_results:
            ordered = sorted(firsts.values(), key=lambda row: zones.get(row.zone, len(zones)))
            shared += (row._replace(well=FIELD) for row in ordered)
        else:
            own += rows
    by_well = dict.fromkeys(row.name.partition(".")[0] for row in own)
    said = f"These are each well's own, and are listed by well, not for the field: {listing(by_well)}."
    places = {run.well.name: place for place, run in enumerate(runs)}
    return (*sorted(own, key=lambda row: places[row.well]), *shared), [said] if own else []


def _zone_order(runs: Sequence[Run]) -> dict[str, int]:
    """From the top down, as far as the wells tell: a new zone goes just above the next known one."""
    zones = [WHOLE_WELL]
    for run in runs:
        below = len(zones) - 1
        for zone in reversed(list(run.well.zones)):
            if zone in zones:
                below = zones.index(zone)
            else:
                zones.insert(below, zone)
    return {zone: place for place, zone in enumerate(zones)}


def _in_unit(row: Row, unit: str) -> Row:
    """Thicknesses come in each well's depth unit."""
    if row.unit == unit or isinstance(row.value, str) or not parse_unit(row.unit).fits(parse_unit(unit)):
        return row
    return row._replace(value=float(parse_unit(row.unit).convert(row.value, parse_unit(unit))), unit=unit)


def _agrees(row: Row, first: Row) -> bool:
    if isinstance(row.value, str) or isinstance(first.value, str):
        return row.value == first.value
    return row.unit == first.unit and bool(np.isclose(row.value, first.value, 1e-12, 0, equal_nan=True))
