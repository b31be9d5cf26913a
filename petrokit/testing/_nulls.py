"""Checks that a null in a log neither crashes a model, nor becomes a number, nor silently spoils the rest."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._models.arguments import convert_argument
from petrokit._models.model import UNDEFINED, Model
from petrokit._models.signature import Kind, Slot
from petrokit._objects.curve import Curve, derive
from petrokit._units.quantity import Array, Q
from petrokit.testing._calls import Arguments, Figures, error_text, outcome_of

_LOG_LENGTH = 3


def takes_logs(slot: Slot) -> bool:
    return slot.kind in (Kind.ARRAY, Kind.CURVE) or Curve in slot.classes


def _first_item(slot: Slot, value: Any) -> Any:
    """Of a list of logs, only the first is given nulls."""
    return (
        value[0]
        if (slot.is_list or slot.is_variadic) and isinstance(value, list | tuple) and value
        else value
    )


def _numbers(slot: Slot, value: Any) -> Array | None:
    """The argument's numbers in its declared unit. None if it is not a number or a log."""
    value = _first_item(slot, value)
    if isinstance(value, Curve):
        return None if value.is_text else value.values
    if slot.kind is Kind.OBJECT or not takes_logs(slot) or value is None or np.size(Q(value).magnitude) == 0:
        return None
    value = convert_argument(attrs.evolve(slot, is_list=False, is_variadic=False), value)
    return np.asarray(value.values if isinstance(value, Curve) else value)


def log_length(slot: Slot, value: Any) -> int:
    """0 if the argument is not a log."""
    numbers = _numbers(slot, value)
    return len(numbers) if numbers is not None and numbers.ndim else 0


def _with_numbers(slot: Slot, value: Any, numbers: Array) -> Any:
    """The argument with other numbers, in the same form."""
    first = _first_item(slot, value)
    unit = slot.unit.symbol if slot.unit else getattr(first, "unit", "")
    changed = derive(first, values=numbers) if isinstance(first, Curve) else Q(numbers, unit)
    return changed if first is value else (changed, *value[1:])


def as_logs(model: Model[..., Any], given: Arguments) -> Arguments:
    """The call with each single number that could be a log repeated along one."""
    lengths = [log_length(slot, given.get(slot.name)) for slot in model._parameters]
    length = next(filter(None, lengths), _LOG_LENGTH)
    logs = dict(given)
    for slot in model._parameters:
        value = given.get(slot.name)
        if value is None and slot.unit is not None and isinstance(slot.default, int | float):
            value = Q(slot.default, slot.unit.symbol)
        numbers = _numbers(slot, value)
        if slot.kind is Kind.ARRAY and numbers is not None and not numbers.ndim:
            logs[slot.name] = _with_numbers(slot, value, np.full(length, numbers))
    return given if isinstance(outcome_of(model, logs), PetrokitError) else logs


def null_faults(model: Model[..., Any], given: Arguments) -> Iterator[str]:
    """Puts one null in the middle of each log in turn, and then makes all of it null."""
    whole = outcome_of(model, given)
    if isinstance(whole, Exception):
        yield f"given logs in place of single numbers, it raises {error_text(whole)}. Use np.where, not `if`."
        return
    for slot in model._parameters:
        numbers = _numbers(slot, given.get(slot.name))
        if numbers is None or not numbers.ndim:
            continue
        row = len(numbers) // 2
        for rows, what in ((row, "one null"), (slice(None), "only nulls")):
            holed = numbers.astype(float)
            holed[rows] = np.nan
            with collect_warnings() as said:
                found = outcome_of(model, {**given, slot.name: _with_numbers(slot, given[slot.name], holed)})
            if isinstance(found, PetrokitError):
                continue  # a refusal that says why
            if isinstance(found, Exception):
                yield (
                    f"with {what} in {slot.name}, it raises {error_text(found)}. "
                    "Skip nulls, or raise pk.PetrokitError."
                )
            elif rows == row and all(UNDEFINED in message for message in said):  # the body gave no warning
                yield from _silent_faults(model, slot, numbers, whole, found)


def _silent_faults(
    model: Model[..., Any], slot: Slot, numbers: Array, whole: Figures, holed: Figures
) -> Iterator[str]:
    """What one null in the middle of a log must not do without a warning."""
    row, others = len(numbers) // 2, np.arange(len(numbers)) != len(numbers) // 2
    for name in (name for name in whole if name in holed):
        before, after = (~np.isnan(figures[name].magnitude) for figures in (whole, holed))
        is_along = before.shape[:1] == after.shape[:1] == (len(numbers),)
        had_values = before[others].any() if is_along else before.ndim == 0 and before
        if len(numbers) >= _LOG_LENGTH and had_values and not after.any():
            yield (
                f"one null in {slot.name} makes all of {name} null. "
                "Leave nulls out, as np.nanmean does, or say why with pk.warn."
            )
        if is_along and model._returns.kind is not Kind.OBJECT and not slot.nullable and after[row].any():
            yield (
                f"a null in {slot.name} becomes the number {holed[name][row]}. "
                f"Give NaN there, or mark {slot.name} with pk.nullable if that is meant."
            )
