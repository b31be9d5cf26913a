"""Checks what a Fluid or a Rock is given: values that are one number or a log, and volume fractions."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pint

from petrokit._base.errors import PetrokitError, UnitError, warn
from petrokit._base.names import counted
from petrokit._objects.curve import Curve
from petrokit._objects.materials.display import value_or_range
from petrokit._objects.pandas_series import refuse_misaligned_series
from petrokit._objects.same_depths import depths_equal
from petrokit._units.quantity import Q, Quantity
from petrokit._units.spellings import parse_unit, takes_bare_numbers

REST = "rest"
_SUM_TOLERANCE = 2e-3  # three fractions, each rounded to three decimals
_LARGEST_FRACTION = 1.5
_EDGE = 1e-9  # rounding may carry a value this far past its limit


def _nulled(values: Any, bad: Any, fault: str, fix: str) -> Any:
    """The values with nulls where `bad`, and a warning that counts them. An error if none would be left."""
    if not np.any(bad):
        return values
    if np.all(bad | np.isnan(values)):
        raise PetrokitError(f"{fault} ({value_or_range(Q(values))}). {fix}")
    warn(f"{fault} at {counted(int(np.sum(bad)), 'sample')}, now null. {fix}")
    return np.where(bad, np.nan, values)


def checked_quantity(value: Any, unit: str, what: str, low: float = 0.0, high: float = np.inf) -> Quantity:
    """A private copy of a number or a log, in `unit`. That may be left out where it is customary."""
    given = value.quantity if isinstance(value, Curve) else Q(np.nan if value is None else value)
    if value is None or np.ndim(given.magnitude) > 1:
        raise PetrokitError(f"{what} must be one number or one log.")
    shown = "values" if np.ndim(given.magnitude) else f"{given.magnitude:g}"
    is_bare = not given.unit
    if is_bare and not takes_bare_numbers(parse_unit(unit)):
        raise UnitError(f"{what} needs its unit. Write, for example, pk.Q({shown}, '{unit}').")
    try:
        values = np.array(given.magnitude if is_bare else given.m_as(unit), dtype=float)
    except UnitError:
        raise UnitError(f"{what} is in {given.unit}, which does not convert to {unit}.") from None
    present = values[~np.isnan(values)]
    if is_bare and unit == "v/v" and present.size and np.median(present) > _LARGEST_FRACTION:
        raise UnitError(f"{what} is too large for a fraction. Give its unit: pk.Q({shown}, '%').")
    limits = f"below {low:g}" if high == np.inf else f"outside {low:g} to {high:g}"
    outside = (values < low - _EDGE) | (values > high + _EDGE) | np.isinf(values)
    values = np.clip(_nulled(values, outside, f"{what} is {limits} {unit}", "Check its unit."), low, high)
    return Q(values, unit)


def volume_fractions(given: Sequence[Any], names: Sequence[str], what: str) -> tuple[Quantity, ...]:
    """Volume fractions that sum to one. One of them may be 'rest'."""
    rest = [index for index, share in enumerate(given) if isinstance(share, str) and share == REST]
    if len(rest) > 1 or not given:
        raise PetrokitError(f"Give one or more {what}, of which at most one is '{REST}'.")
    parts = [
        0.0 if index in rest else checked_quantity(share, "v/v", f"The share of {name}", high=1).magnitude
        for index, (share, name) in enumerate(zip(given, names, strict=True))
    ]
    common_depth(parts)
    total = np.asarray(sum(parts))
    if rest:
        parts[rest[0]] = np.maximum(1 - total, 0)
        total = np.maximum(total, 1)  # with a rest, only too much is a fault
    fix = "Lower them." if rest else f"Correct them, or give one as '{REST}'."
    total = _nulled(total, np.abs(total - 1) > _SUM_TOLERANCE, f"The {what} do not sum to one", fix)
    return tuple(Q(part / total, "v/v") for part in parts)


def common_depth(values: Iterable[Any]) -> Curve | None:
    """The depths that the logs among the values share. Logs that do not line up are refused."""
    depth, lengths, values = None, set(), list(values)
    for value in values:
        if (rows := count_rows([value])) is not None:
            lengths.add(rows)
        other = getattr(value, "_depth" if isinstance(value, pint.Quantity) else "depth", None)
        if len(lengths) > 1:
            sizes = " and ".join(f"{length:,}" for length in sorted(lengths))
            raise PetrokitError(f"These logs differ in length ({sizes}). Take all from one well or zone.")
        if depth is None:
            depth = other
        elif other is not None and not depths_equal(depth, other):
            raise PetrokitError("These logs are on different depths. Take all from one well or zone.")
    refuse_misaligned_series(values, depth)
    return depth


def count_rows(values: Iterable[Any]) -> int | None:
    """The length of the logs among the values; None where all are single numbers."""
    for value in values:
        numbers = value.magnitude if isinstance(value, pint.Quantity) else value
        if isinstance(numbers, Curve | list) or (isinstance(numbers, np.ndarray) and numbers.ndim):
            return len(numbers)
        if rows := getattr(value, "_rows", None):
            return int(rows)
    return None


def copied_parameters(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """A model's parameters as copies that the caller can no longer change."""

    def keep(value: Any) -> Any:
        if isinstance(value, Curve) and not value.is_text:
            return value.quantity
        if isinstance(value, pint.Quantity) or (isinstance(value, str) and value[:1].isdigit()):
            return Q(value).copy()
        if hasattr(value, "__array__") and not isinstance(value, Curve):
            return np.array(value)
        return list(value) if isinstance(value, list) else value

    return {name: keep(value) for name, value in parameters.items() if value is not None}
