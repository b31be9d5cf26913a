"""The properties of a Fluid or a Rock as text, a table or notebook HTML."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.display import html_table, number
from petrokit._objects.table import Table
from petrokit._units.quantity import Q, Quantity

_NUMBERS = (Quantity, int, float, list, np.ndarray)
_MOST_LISTED = 12  # numbers
_LONGEST = 1000  # characters


def value_or_range(value: Any) -> str:
    """A number, or the range of a log, with its unit."""
    if not isinstance(value, _NUMBERS):
        return str(value)
    value = Q(value)
    values = np.atleast_1d(value.magnitude)
    low, high = (extreme.reduce(values, axis=None, initial=np.nan) for extreme in (np.fmin, np.fmax))
    if np.isnan(low):
        return "null"
    ends = dict.fromkeys([number(low), number(high)])
    return f"{' to '.join(ends)} {value.unit}".strip()


def in_one_line(value: Any) -> str:
    """Any argument, for a curve's provenance: a log by its range, and a result as it would be saved."""
    if isinstance(value, list | tuple) and not all(isinstance(item, int | float) for item in value):
        return "{" + ", ".join(map(in_one_line, value)) + "}"
    if isinstance(value, Curve):
        return value.name
    if isinstance(value, Quantity | np.ndarray | list | tuple) and np.ndim(
        getattr(value, "magnitude", value)
    ):
        numbers = getattr(value, "magnitude", value)
        if np.size(numbers) > _MOST_LISTED and np.asarray(numbers).dtype.kind in "fiub":
            return value_or_range(list(value) if isinstance(value, tuple) else value)
    if hasattr(value, "recipe"):
        with contextlib.suppress(PetrokitError):  # not every result can be saved
            value = value.recipe()
    text = " ".join((repr(value) if isinstance(value, Table) else str(value)).split())
    return text if len(text) <= _LONGEST else text[:_LONGEST] + " ..."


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
