"""What running a script on one well gives."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from petrokit._base.errors import NotFoundError
from petrokit._base.names import did_you_mean, listing
from petrokit._objects.depth_unit import readable_figure
from petrokit._objects.display import html_table, rounded, text_table
from petrokit._objects.well import Well
from petrokit._objects.zone import match_zone
from petrokit._units.quantity import Q
from petrokit._units.spellings import known_unit

WHOLE_WELL = "ALL"
FIELD = "FIELD"  # the well of the rows that total a field
_LEVELS = {"P10": "P10 (low)", "P50": "P50", "P90": "P90 (high)"}

Cells = tuple[list[str], list[list[str]]]  # a table's headings and lines


class Row(NamedTuple):
    """One line of report.csv. The zone is ALL for the whole well, and a null value is NaN."""

    well: str
    zone: str
    name: str
    value: float | str
    unit: str


class Parameter(NamedTuple):
    """The value that a `param` had in a zone, and what set it: script, zone, table or set."""

    zone: str
    name: str
    value: str
    origin: str


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Run:
    """`well` has the script's `outputs` added to its curves. `run[name]` is a reported value or result."""

    well: Well
    outputs: tuple[str, ...] = ()
    report: tuple[Row, ...] = ()
    results: Mapping[str, Any] = attrs.field(factory=dict)  # reported objects, such as fits and plots
    parameters: tuple[Parameter, ...] = ()
    inputs: Mapping[str, str] = attrs.field(factory=dict)  # name in the script: mnemonic in the well
    notes: tuple[str, ...] = ()  # what was assumed
    warnings: tuple[str, ...] = ()
    _sums: Any = ()  # what a field summary needs to add wells before dividing

    def __getitem__(self, name: str) -> Any:
        for known, result in self.results.items():
            if known.casefold() == name.casefold():
                return result
        return self.value(name)

    def value(self, name: str, zone: str = WHOLE_WELL) -> Any:
        """A reported quantity or text, in one zone or in the whole well."""
        if name in self.well.curves and not any(
            row.name.casefold() == name.casefold() for row in self.report
        ):
            raise NotFoundError(f"{name} is a curve, not a reported value. Write .well['{name}'].")
        return reported_value(self.report, name, zone)

    def __repr__(self) -> str:
        return (
            f"<Run on {self.well.name}: curves {listing(self.outputs)}; {len(self.report):,} reported values>"
        )

    def __str__(self) -> str:
        return "\n\n".join(text_table(*table) for table in summary_tables(self.report)) or repr(self)

    def _repr_html_(self) -> str:
        return "".join(html_table(*table) for table in summary_tables(self.report)) or self.well._repr_html_()


def reported_value(report: Sequence[Row], name: str, zone: str) -> Any:
    rows = {row.zone: row for row in report if row.name.casefold() == name.casefold()}
    if not rows:
        names = dict.fromkeys(row.name for row in report)
        raise NotFoundError(
            f"Nothing called {name} is reported.{did_you_mean(name, names)} There are: {listing(names)}."
        )
    found = match_zone(zone, rows)
    if found is None:
        raise NotFoundError(f"{name} is not reported for '{zone}', but for: {listing(rows)}.")
    row = rows[found]
    return row.value if isinstance(row.value, str) else Q(row.value, row.unit)


def by_well(rows: Sequence[Row]) -> tuple[Row, ...]:
    """Figures of whole wells, and those reported for some zones only, with the well in the zone's place."""
    whole = {row.name for row in rows if row.zone == WHOLE_WELL}
    return tuple(
        row._replace(zone=row.well, name=row.name if row.name in whole else f"{row.zone}: {row.name}")
        for row in _in_common_units(rows)
        if row.zone == WHOLE_WELL or row.name not in whole
    )


def _in_common_units(rows: Sequence[Row]) -> Iterator[Row]:
    """Each figure in the unit that its name first has, so that wells in feet and in metres share a column."""
    units: dict[str, str] = {}
    for row in rows:
        if not isinstance(row.value, str) and (unit := units.setdefault(row.name, row.unit)) != row.unit:
            own, first = known_unit(row.unit), known_unit(unit)
            if own is not None and first is not None and row.unit and unit and own.fits(first):
                row = row._replace(value=float(own.convert(row.value, first)), unit=unit)
        yield row


def summary_tables(rows: tuple[Row, ...], widest: int = 6) -> list[Cells]:
    """Values by zone, a few columns a table, and then those of the whole well alone.

    A value's percentiles stand beside it, in a table of their own, unless they all equal it.
    """
    columns: dict[str, dict[str, str]] = {}
    spreads: dict[str, dict[str, dict[str, str]]] = {}
    for row in (Row(*row[:3], *readable_figure(row.value, row.unit)) for row in rows):
        unit, (stem, _, level) = f" [{row.unit}]" if row.unit else "", row.name.rpartition(".")
        cell = rounded(row.value, row.unit)
        if level in _LEVELS and stem + unit in columns:
            spreads.setdefault(stem + unit, {}).setdefault(_LEVELS[level], {})[row.zone] = cell
        else:
            columns.setdefault(row.name + unit, {})[row.zone] = cell
    spreads = {h: levels for h, levels in spreads.items() if any(at != columns[h] for at in levels.values())}
    zonal = [heading for heading, cells in columns.items() if set(cells) != {WHOLE_WELL}]
    plain = [heading for heading in zonal if heading not in spreads]
    parts = [{h: columns[h] for h in plain[at : at + widest]} for at in range(0, len(plain), widest)]
    parts += [{heading: columns[heading], **spreads[heading]} for heading in zonal if heading in spreads]
    tables = [_by_zone(part) for part in parts]
    if single := [heading for heading in columns if heading not in zonal]:
        levels = list(_LEVELS.values()) if spreads.keys() & set(single) else []
        lines = [
            [
                h,
                columns[h][WHOLE_WELL],
                *(spreads.get(h, {}).get(at, {}).get(WHOLE_WELL, "") for at in levels),
            ]
            for h in single
        ]
        tables.append((["name", "value", *levels], lines))
    return tables


def _by_zone(columns: dict[str, dict[str, str]]) -> Cells:
    zones = sorted(dict.fromkeys(z for cells in columns.values() for z in cells), key=WHOLE_WELL.__eq__)
    return ["zone", *columns], [[z, *(cells.get(z, "") for cells in columns.values())] for z in zones]
