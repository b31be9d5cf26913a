"""The reported figures, and how much the last edit changed them."""

import math
from collections.abc import Sequence
from typing import Any

from petrokit._language.outcome import WHOLE_WELL, Row
from petrokit._objects.depth_unit import readable_figure
from petrokit._objects.display import rounded
from petrokit._units.spellings import known_unit
from petrokit._units.unit import LENGTH
from petrokit._workbench.interpretation import Interpretation

_HEADLINE = "NET_PAY"

Figures = dict[tuple[str, str], tuple[float | str, str]]  # by zone and name: a value and its unit


def summary_view(
    result: Interpretation, zone: str | None, before: Sequence[Row], at_opening: Sequence[Row]
) -> dict[str, Any]:
    """The zone's figures, and the headline figure in every zone."""
    now, last, first = (_figures(rows) for rows in (result.run.report, before, at_opening))
    starts = {report.name: report.span for report in result.checked.reports}
    place = zone or WHOLE_WELL

    def row(key: tuple[str, str]) -> dict[str, Any]:
        value, unit = now[key]
        span = starts.get(key[1].partition(".")[0])
        return {
            "zone": key[0],
            "name": key[1],
            "value": rounded(value, unit),
            "isText": isinstance(value, str),
            "unit": unit,
            "change": _change(now[key], last.get(key)),
            "sinceOpening": _change(now[key], first.get(key)),
            "line": span.line if span and span.source == result.script._main else None,
        }

    zonal = {name for own, name in now if own != WHOLE_WELL}
    headline = _headline(now)
    return {
        "headline": row((place, headline)) if (place, headline) in now else None,
        "zones": [row(key) for key in now if key[1] == headline],
        "rows": [row(key) for key in now if key[0] == place],
        "wholeWell": [row(key) for key in now if zone and key[0] == WHOLE_WELL and key[1] not in zonal],
    }


def headline_of(rows: Sequence[Row]) -> str:
    """The whole well's headline figure, with its name."""
    figures = _figures(rows)
    name = _headline(figures)
    value, unit = figures.get((WHOLE_WELL, name), ("", ""))
    return f"{name} {rounded(value, unit)} {unit}".strip() if rounded(value) else ""


def _figures(rows: Sequence[Row]) -> Figures:
    return {(row.zone, row.name): readable_figure(row.value, row.unit) for row in rows}


def _headline(figures: Figures) -> str:
    """Net pay, or in a script that has none, the first thickness that it reports."""
    units = {name: unit for (_, name), (value, unit) in figures.items() if not isinstance(value, str)}
    lengths = [name for name, unit in units.items() if (own := known_unit(unit)) and own.dimensions == LENGTH]
    ranked = sorted(lengths, key=lambda name: (name.upper() != _HEADLINE, "PAY" not in name.upper()))
    return next(iter([*ranked, *(name for name in units if "." not in name)]), "")


def _change(now: tuple[float | str, str], then: tuple[float | str, str] | None) -> str:
    if then is None or then[1] != now[1] or isinstance(now[0], str) or isinstance(then[0], str):
        return ""
    change = now[0] - then[0]
    if math.isnan(change) or abs(change) <= 1e-9 * abs(now[0]):
        return ""
    return ("+" if change > 0 else "−") + rounded(abs(change), now[1])
