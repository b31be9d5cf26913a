"""The properties of a Fluid or a Rock as text, a table or notebook HTML."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from petrokit._objects.curve import Curve
from petrokit._objects.display import html_table, number
from petrokit._objects.table import Table
from petrokit._units.quantity import Q, Quantity

_NUMBERS = (Quantity, int, float, list, np.ndarray)


def value_or_range(value: Any) -> str:
    """A number, or the range of a log, with its unit."""
    if not isinstance(value, _NUMBERS):
        return str(value)
    value = Q(value)
    values = np.atleast_1d(value.magnitude)
    values = values[~np.isnan(values)]
    if not values.size:
        return "null"
    ends = dict.fromkeys([number(values.min()), number(values.max())])
    return f"{' to '.join(ends)} {value.unit}".strip()


def as_table(properties: Mapping[str, Any], depth: Curve | None) -> Table:
    """The properties that are numbers, one row a sample. A single number is repeated down its column."""
    numbers = {name: Q(value) for name, value in properties.items() if isinstance(value, _NUMBERS)}
    lengths = (len(q.magnitude) for q in numbers.values() if np.ndim(q.magnitude))
    rows = next(lengths, 0) or (1 if depth is None else len(depth))
    columns = {name: Q(np.broadcast_to(q.magnitude, rows), q.unit) for name, q in numbers.items()}
    return Table(columns, depth)


def as_html(properties: Mapping[str, Any], caption: str) -> str:
    rows = [[name, value_or_range(value)] for name, value in properties.items() if value is not None]
    return html_table(["property", "value"], rows, caption)
