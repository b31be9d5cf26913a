"""Puts the wells' results together, with the field's totals."""

import sys
from collections import ChainMap
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from petrokit._base.errors import PetrokitError
from petrokit._base.names import listing
from petrokit._field.one_well import WellSummary
from petrokit._field.result import FieldRun
from petrokit._language.field_totals import FieldSums
from petrokit._language.monte_carlo.percentiles import percentile_rows
from petrokit._language.outcome import FIELD, Row
from petrokit._units.spellings import parse_unit


def refuse_bare_depths(units: Mapping[str, str], is_a_limit: bool = False) -> None:
    """Raises if a bare number would be read in two depth units. `units` names a well for each."""
    if len(units) > 1:
        found = " and ".join(f"{well} is in {unit}" for unit, well in units.items())
        if is_a_limit:
            raise PetrokitError(f"--top and --base need a unit here, since {found}. Write --top '3000 m'.")
        raise PetrokitError(
            f"The script compares a depth with a bare number, but {found}. "
            "Give the number its unit: DEPTH > 3000 [m]."
        )


def distinct_name(name: str, stem: str, taken: Container[str]) -> str:
    name = name or stem
    return f"{name} ({stem})" if name in taken or name == FIELD else name


class FieldTotals:
    """Takes the wells in their order, so that the totals do not depend on which worker finished first."""

    def __init__(self, table_wells: Iterable[str], warnings: Sequence[str], is_partial: bool) -> None:
        """A run `is_partial` if it leaves wells out on purpose, so that its table may name others."""
        self._is_partial = is_partial
        self._earlier = warnings  # of the run as a whole, from before its wells
        self._outside: dict[str, str] = {}  # the wells with nothing within the run's limits
        self._unmatched = set(table_wells)  # the parameter table's names that no well has answered to yet
        self._stems: dict[str, str] = {}
        self._failures: dict[str, str] = {}
        self._rows: list[Row] = []
        self._sums = FieldSums()
        self._shown_units: dict[str, str] = {}  # of each total: the first well's
        self._depth_units: dict[str, str] = {}

    def add(self, summary: WellSummary, stem: str) -> WellSummary:
        """Counts a well in, and returns its summary under a name that no other well has."""
        name = distinct_name(summary.well, stem, ChainMap(self._stems, self._failures, self._outside))
        if summary.is_outside:
            self._outside[name] = summary.error
        elif summary.error:
            self._failures[name] = summary.error
        else:
            self._stems[name] = stem
            # Interned, since each well brings its own copies of the same few names.
            self._rows += [
                Row(name, sys.intern(str(zone)), sys.intern(what), value, sys.intern(unit))
                for _, zone, what, value, unit in summary.rows
            ]
            self._sums.add(name, summary.sums)
            for part in summary.sums:
                self._shown_units.setdefault(part.name, part.shown_unit)
            self._unmatched.difference_update(summary.table_wells)
        if summary.bare_depth_unit:
            self._depth_units.setdefault(summary.bare_depth_unit, name)
        refuse_bare_depths(self._depth_units)  # one from a parameter table shows only now
        return summary._replace(well=name)

    def finished(self) -> FieldRun:
        if self._outside and not self._stems and not self._failures:
            name, cause = next(iter(self._outside.items()))
            raise PetrokitError(f"No well has anything within the run's limits. {name}: {cause}")
        totals = self._totals() if len(self._stems) > 1 else ()
        rows, stems = (*self._rows, *totals), tuple(self._stems.values())
        return FieldRun(tuple(self._stems), rows, self._failures, tuple(self._warnings()), stems)

    def _totals(self) -> Iterator[Row]:
        """The rows of the well FIELD, each name in one unit throughout."""
        for zone, part, figures in self._sums.figures():
            unit = self._shown_units[part.name]
            values = parse_unit(part.unit).convert(figures, parse_unit(unit))
            # The first value is the central run's, and any others are the Monte Carlo draws'.
            row = Row(FIELD, zone, part.name, float(values[0]), unit)
            yield from [row, *(percentile_rows(row, values[1:]) if len(values) > 1 else ())]

    def _warnings(self) -> Iterator[str]:
        yield from self._earlier
        if self._unmatched and not self._is_partial:
            absent = listing(sorted(self._unmatched), 12)
            yield f"The parameter table names wells that are not in this run, or that failed: {absent}."
        for name, wells in self._sums.left_out.items():
            if len(wells) < len(self._stems):
                yield f"The field's {name} leaves out the wells where it is null: {listing(wells, 10)}."
        for name in self._sums.without_total:
            yield f"{name} has no field total, since more than its sums differs between wells."
