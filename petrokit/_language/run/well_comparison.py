"""Whether a program would see one well as it saw another. In doubt it says no, which only costs time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from petrokit._objects.curve import Curve
from petrokit._objects.table import Table
from petrokit._objects.well import Well


def same_but_for_parameters(first: Well, second: Well) -> bool:
    """Whether they differ at most in the parameters that their zones carry."""
    return first is second or (
        first.depth is second.depth
        and first.header is second.header
        and first.survey is second.survey
        and (first.name, first.warnings) == (second.name, second.warnings)
        and _same_curves(first.curves, second.curves)
        and list(first.tables) == list(second.tables)
        and all(map(_same_table, first.tables.values(), second.tables.values()))
        and _zone_edges(first) == _zone_edges(second)
        and first.zones._limits == second.zones._limits
    )


def same_parameters(first: Well, second: Well) -> bool:
    """For wells with the same zones."""
    return first is second or all(
        list(a.parameters) == list(b.parameters)
        and all(map(_same_value, a.parameters.values(), b.parameters.values()))
        for a, b in zip(first.zones.values(), second.zones.values(), strict=True)
    )


def _same_value(first: Any, second: Any) -> bool:
    return first is second or (type(first) is type(second) is str and first == second)


def _zone_edges(well: Well) -> list[tuple[Any, ...]]:
    return [
        (
            zone.name,
            zone.top.units,
            [e.magnitude for pair in ((zone.top, zone.base), *zone.gaps) for e in pair],
        )
        for zone in well.zones.values()
    ]


def _same_table(first: Table, second: Table) -> bool:
    return first is second or (first.depth is second.depth and _same_curves(first.columns, second.columns))


def _same_curves(first: Mapping[str, Curve], second: Mapping[str, Curve]) -> bool:
    return len(first) == len(second) and all(map(_same_curve, first.values(), second.values()))


def _same_curve(first: Curve, second: Curve) -> bool:
    """A mapped curve, or a TVDSS that was turned downwards, is made anew for each run."""
    details = ("name", "unit", "family", "description", "provenance", "first_index")
    return first is second or (
        all(getattr(first, name) == getattr(second, name) for name in details)
        and first.axis is second.axis
        and (
            first.values is second.values
            or np.array_equal(first.values, second.values, equal_nan=not (first.is_text or second.is_text))
        )
    )
