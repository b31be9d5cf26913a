"""Calls a model, and reduces what it gives to numbers that can be compared."""

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._models.model import Model
from petrokit._models.signature import fields_of
from petrokit._objects.curve import Curve
from petrokit._objects.table import Table, all_columns
from petrokit._units.quantity import Q, Quantity
from petrokit._units.spellings import known_unit

Arguments = Mapping[str, Any]
Figures = dict[str, Any]  # a quantity for each number or log in a result
TOLERANCE = 1e-5  # an iterative fit may stop a little elsewhere when its input is rounded otherwise
_DEEPEST = 3  # levels of results inside results that are compared


def outcome_of(model: Model[..., Any], given: Arguments) -> Figures | Exception:
    """The numbers that the call gives, or the exception that it raises."""
    try:
        return _figures(model._call(given))
    except Exception as error:
        return error


def error_text(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


def _figures(value: Any, name: str = "the result", depth: int = 0) -> Figures:
    """The numbers of a result, by field. Text is left out, since it may rightly quote a unit."""
    if isinstance(value, Curve):
        return {} if value.is_text else {name: Q(value.values, value.unit if known_unit(value.unit) else "")}
    if isinstance(value, Quantity | int | float | np.number | np.ndarray):
        return {name: Q(value)}
    parts: dict[str, Any] = {}
    if isinstance(value, Table):
        parts = {column.name: column for column in all_columns(value)}
    elif isinstance(value, list | tuple):
        parts = {str(index): item for index, item in enumerate(value, 1)}
    elif attrs.has(type(value)) and depth < _DEEPEST:
        for field in fields_of(type(value)):  # type: ignore[arg-type]
            try:
                parts[field] = getattr(value, field)
            except PetrokitError:
                continue  # such as the density of a fluid that has no state yet
    prefix = f"{name}." if depth else ""
    return {k: v for key, part in parts.items() for k, v in _figures(part, prefix + key, depth + 1).items()}
