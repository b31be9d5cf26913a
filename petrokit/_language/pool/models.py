"""Calls a pooled model once, with the arguments of all the wells joined."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._language.pool.end_to_end import EndToEnd
from petrokit._language.pool.shared_steps import Part
from petrokit._language.run.model_call import Invocation, run_model
from petrokit._models.signature import Kind, Slot
from petrokit._objects.curve import Curve
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.quantity import Quantity


class PooledModels:
    def __init__(self, wells: Sequence[Well]) -> None:
        self._wells = wells
        self.layout = EndToEnd(wells)
        self._wholes: dict[int, tuple[Any, Any]] = {}  # by the id of a well's part: it, and the result

    def whole(self, value: Any) -> Any:
        """The pooled result that this is one well's part of, or None."""
        return self._wholes.get(id(value), (None, None))[1]

    def call(self, parts: Sequence[Part | None], lists: set[str]) -> None:
        """Gives each well its part of the result. `lists` names the arguments that are no well's data."""
        given = [None if part is None else part.given for part in parts]
        call: Invocation = max(
            (part.step.settings[0] for part in parts if part), key=lambda call: len(call.passed)
        )
        model = call.entry.model
        arrays = [s.name for s in model._parameters if s.kind is Kind.ARRAY and s.name not in lists]
        sizes = [_rows([own.get(name) for name in arrays]) if own else 0 for own in given]
        joined = {}
        for slot in model._parameters:
            if any(own and slot.name in own for own in given):
                values = [own.get(slot.name) if own else None for own in given]
                try:
                    joined[slot.name] = self._joined(slot, values, sizes, slot.name in lists)
                except PetrokitError as error:
                    raise PetrokitError(f"Cannot pool {model.name}: {slot.name}: {error}") from None
        result = run_model(call, joined)
        ends = np.cumsum(sizes)
        for number, part in enumerate(parts):
            if part is None:
                continue
            own = self.layout.own_part(
                result, number, slice(ends[number] - sizes[number], ends[number]), int(ends[-1]) or -1
            )
            if model._returns.kind in (Kind.ARRAY, Kind.NUMBER):
                own = part.frame.placed(own)
            elif model._returns.kind is Kind.OBJECT:
                self._wholes[id(own)] = own, result
            part.step.value = own

    def _joined(self, slot: Slot, values: Sequence[Any], sizes: Sequence[int], is_list: bool) -> Any:
        """One argument from each well's. None stands for a well that gives none."""
        values = [value if (whole := self.whole(value)) is None else whole for value in values]
        present = [value for value in values if value is not None]
        if not present:
            return None
        first = present[0]
        if isinstance(first, tuple):
            if len(set(map(len, present))) > 1:
                raise PetrokitError("the wells give lists of different lengths.")
            items = zip(*(value or (None,) * len(first) for value in values), strict=True)
            return tuple(self._joined(slot, item, sizes, is_list) for item in items)
        if any(isinstance(value, Curve) for value in present) and not is_list:
            return self.layout.curve([value if isinstance(value, Curve) else None for value in values])
        if isinstance(first, Table):
            return self.layout.table(values)
        if isinstance(first, Well):
            return self.layout.well(values)
        if slot.kind is Kind.ARRAY and not is_list and any(sizes):
            if len(present) == len(values) and not any(map(np.ndim, present)) and len(set(present)) == 1:
                return first
            return _one_array(values, sizes)
        return self._agreed(values)

    def _agreed(self, values: Sequence[Any]) -> Any:
        """A null is passed over: a well with no core has no core shift, and no rows for one to move."""
        known = [(well.name, v) for well, v in zip(self._wells, values, strict=True) if not _is_null(v)]
        for name, value in known[1:]:
            if not _is_same(value, known[0][1]):
                raise PetrokitError(
                    f"it differs between {known[0][0]} and {name}, but the model is called once for all the "
                    "wells. Give it one value, or apply it to each well's curves beforehand."
                )
        return known[0][1] if known else next(value for value in values if value is not None)


def _rows(arrays: Sequence[Any]) -> int:
    """How many rows a well gives a model."""
    items = [item for array in arrays for item in (array if isinstance(array, tuple) else [array])]
    return next((len(item) for item in items if item is not None and np.ndim(item)), 0)


def _one_array(values: Sequence[Any], sizes: Sequence[int]) -> Any:
    """A well's single number holds at each of its rows."""
    width = max((np.shape(value)[1:] for value in values if value is not None), default=())
    parts = []
    for value, size in zip(values, sizes, strict=True):
        if value is None or not np.ndim(value):
            value = np.full((size, *width), np.nan if value is None else value)
        if np.shape(value)[1:] != width:
            raise PetrokitError("it does not have the same number of columns in every well.")
        parts.append(value)
    return np.concatenate(parts)


def _is_null(value: Any) -> bool:
    number = value.magnitude if isinstance(value, Quantity) else value
    return number is None or (isinstance(number, float) and np.isnan(number))


def _is_same(first: Any, second: Any) -> bool:
    if first is second:
        return True
    if isinstance(first, Quantity) and isinstance(second, Quantity):
        return _is_same(np.asarray(first.magnitude), np.asarray(second.m_as(first.unit)))
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray) and first.dtype != object:
        return first.shape == second.shape and np.allclose(first, second, 1e-12, 0, equal_nan=True)
    if isinstance(first, tuple | list) and isinstance(second, tuple | list):
        return len(first) == len(second) and all(map(_is_same, first, second))
    if attrs.has(type(first)) and type(first) is type(second):
        return all(
            _is_same(getattr(first, f.name), getattr(second, f.name)) for f in attrs.fields(type(first))
        )
    return bool(np.all(first == second))
