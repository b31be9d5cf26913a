"""FieldRun: what `run_field` returns, and its summary as text."""

from collections.abc import Mapping
from typing import Any

import attrs

from petrokit._base.errors import PetrokitError
from petrokit._base.names import counted, listing
from petrokit._language.outcome import FIELD, WHOLE_WELL, Row, by_well, reported_value, summary_tables
from petrokit._objects.display import text_table

_MOST_WELLS_SHOWN, _MOST_TABLES_SHOWN = 30, 3


@attrs.frozen(eq=False, repr=False)
class FieldRun:
    """`report` has every well's rows, and then the totals as the well FIELD. `failures` gives each cause."""

    wells: tuple[str, ...]
    report: tuple[Row, ...]
    failures: Mapping[str, str]
    warnings: tuple[str, ...]
    _stems: tuple[str, ...]  # the name of each well's output files

    @property
    def _is_one_well(self) -> bool:
        return len(self.wells) == 1 and not any(row.well == FIELD != self.wells[0] for row in self.report)

    def _rows(self, well: str) -> tuple[Row, ...]:
        """A well's rows. A run on one well has no totals unless pooled, so that well stands for the field."""
        well = self.wells[0] if well == FIELD and self._is_one_well else well
        if well not in (FIELD, *self.wells):
            raise PetrokitError(f"The run has no well {well}. It has: {listing(self.wells)}.")
        return tuple(row for row in self.report if row.well == well)

    def value(self, name: str, zone: str = WHOLE_WELL, well: str = FIELD) -> Any:
        """A reported quantity, of the field or of one well."""
        return reported_value(self._rows(well), name, zone)

    def __repr__(self) -> str:
        return f"<FieldRun of {counted(len(self.wells), 'well')}, {len(self.failures)} failed>"

    def __str__(self) -> str:
        if self._is_one_well:
            parts = [self.wells[0], *_tables(self.report)]
        else:
            is_listed = len(self.wells) <= _MOST_WELLS_SHOWN and any(row.well != FIELD for row in self.report)
            wells = _tables(by_well(self.report), "well") if is_listed else []
            totals = self._rows(FIELD)
            by_zone = _tables(totals) if not wells or any(row.zone != WHOLE_WELL for row in totals) else []
            parts = [f"Field of {counted(len(self.wells), 'well')}", *by_zone, *wells[:_MOST_TABLES_SHOWN]]
        return "\n\n".join(parts)


def _tables(rows: tuple[Row, ...], label: str = "zone") -> list[str]:
    """The rows as text tables, whose first column is headed `label`. A table of wells leaves out text."""
    figures = rows if label == "zone" else tuple(row for row in rows if not isinstance(row.value, str))
    return [
        text_table([label if h == "zone" else h for h in top], cells)
        for top, cells in summary_tables(figures)
    ]
