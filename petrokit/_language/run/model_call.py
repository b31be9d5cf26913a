"""The step that calls a model from a program."""

import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._language.run.boundary import make_curve
from petrokit._language.run.frame import Frame, Placed
from petrokit._language.run.zoning import ByZone
from petrokit._models.arguments import convert_argument
from petrokit._models.registry import Entry
from petrokit._models.signature import Kind, Slot
from petrokit._objects.curve import Curve, derive
from petrokit._units.families import Family
from petrokit._units.quantity import quantity
from petrokit._units.unit import Unit

_PLAIN = (Kind.ARRAY, Kind.NUMBER, Kind.INTEGER, Kind.FLAG, Kind.TEXT)


class Passed(NamedTuple):
    """How one node goes to a model: as numbers in `unit`, or as it is where that is None."""

    slot: Slot
    unit: Unit | None = None
    name: str = ""
    family: Family | None = None


class Invocation(NamedTuple):
    """The nodes are first the flag of the active samples, and then one for each of `passed`."""

    entry: Entry
    passed: tuple[Passed, ...]
    empty_lists: tuple[str, ...]
    masks_inputs: bool

    def __hash__(self) -> int:
        return hash((self.entry.model, tuple((p.slot.name, p.unit, p.name) for p in self.passed)))

    def __repr__(self) -> str:
        return self.entry.qualified_name


class _Layout(NamedTuple):
    """What a call's array arguments are laid out along."""

    arrays: list[Any]
    placing: Placed | None  # set where they are not on the well's own depths
    depth: Curve | None
    by_zone: bool  # a model of plain numbers that differ only by zone needs one number a zone


def _layout(frame: Frame, values: Sequence[Any], call: Invocation) -> _Layout:
    arrays = [v for v, p in zip(values, call.passed, strict=True) if p.slot.kind is Kind.ARRAY]
    placing = next((value for value in arrays if isinstance(value, Placed)), None)
    by_zone = is_pointwise(call.entry) and not any(isinstance(v, Placed | np.ndarray) for v in arrays)
    return _Layout(arrays, placing, frame.well.depth if placing is None else placing.depth, by_zone)


def model_arguments(frame: Frame, active: Any, values: Sequence[Any], call: Invocation) -> dict[str, Any]:
    """The program's values as the model takes them, by the names of its parameters."""
    _, _, depth, by_zone = _layout(frame, values, call)
    arguments: dict[str, Any] = dict.fromkeys(call.empty_lists, ())
    for value, passed in zip(values, call.passed, strict=True):
        slot = passed.slot
        if not (by_zone and slot.kind is Kind.ARRAY):
            value = _as_given(frame, value, passed, depth, active if _is_masked(call, slot) else np.True_)
        elif isinstance(value, ByZone):
            value = value.values
        if slot.converted_from and passed.unit not in (None, slot.unit):
            value = slot.converted_from.convert(np.asarray(value))
        if slot.is_list or slot.is_variadic:
            arguments[slot.name] = (*arguments.get(slot.name, ()), value)
        else:
            arguments[slot.name] = value
    return arguments


def call_model(frame: Frame, active: Any, *given: Any) -> Any:
    *values, call = given
    model = call.entry.model
    arrays, placing, depth, by_zone = _layout(frame, values, call)
    result = run_model(call, model_arguments(frame, active, values, call))
    if model._returns.kind not in (Kind.ARRAY, Kind.NUMBER):
        return result
    if by_zone and result.ndim and any(isinstance(value, ByZone) for value in arrays):
        return ByZone(result)
    if is_pointwise(call.entry) and not by_zone and placing is None and result.shape != (len(frame.well),):
        if result.ndim == 0:
            return frame.as_log(np.float64(result))
        raise PetrokitError(
            f"{model.name} gave values of shape {result.shape} for {len(frame.well):,} depths. It should "
            "give one a depth, with NaN for null; or, for an array a depth, a pk.Curve."
        )
    fits = placing is not None and result.shape[:1] == placing.values.shape[:1]
    return frame.placed(result, Placed(None, depth) if fits else None)


def is_pointwise(entry: Entry) -> bool:
    """Whether the model takes only numbers and text, and gives one number a sample."""
    slots = entry.model._parameters
    return entry.model._returns.kind is Kind.ARRAY and all(s.kind in _PLAIN and not s.is_list for s in slots)


def _is_masked(call: Invocation, slot: Slot) -> bool:
    return call.masks_inputs or slot.kind in (Kind.NUMBER, Kind.INTEGER, Kind.FLAG)


def _as_given(frame: Frame, value: Any, passed: Passed, depth: Curve | None, active: Any) -> Any:
    slot = passed.slot
    if passed.unit is None:
        if isinstance(value, Curve) and isinstance(active, ByZone | Placed | np.ndarray):
            return derive(value, values=_masked(frame, value.values, value.depth, active))
        return value
    if not isinstance(value, Placed) and isinstance(value, ByZone | np.ndarray):
        depth = depth if isinstance(value, ByZone) and slot.kind is Kind.ARRAY else frame.well.depth
        value = Placed(frame.at(value, depth), depth)
    if isinstance(value, Placed):
        value = value._replace(values=_masked(frame, value.values, value.depth, active))
    elif slot.kind is Kind.CURVE and value != value and slot.default is None:
        return None
    if slot.kind is Kind.CURVE or Curve in slot.classes:
        return make_curve(frame, value, passed.name, passed.unit, passed.family)
    numbers = value.values if isinstance(value, Placed) else value
    return numbers if slot.kind is Kind.ARRAY else quantity(numbers, passed.unit)


def _masked(frame: Frame, values: Any, depth: Curve | None, active: Any) -> Any:
    """Null outside the zone or branch. A condition on the logs says nothing of a table's rows."""
    own = active.depth if isinstance(active, Placed) else frame.well.depth
    if depth is None or isinstance(active, np.bool_) or not (isinstance(active, ByZone) or own is depth):
        return values
    flags = frame.at(active, depth)
    if flags.ndim > 1:
        raise PetrokitError("A model cannot stand under a condition on an array curve. Test one element.")
    null = "" if values.dtype == object else np.nan
    return np.where(flags if values.ndim == 1 else flags[:, None], values, null)


def run_model(call: Invocation, arguments: dict[str, Any]) -> Any:
    model = call.entry.model
    ready = {p.slot.name for p in call.passed if p.slot.kind is Kind.ARRAY and p.unit is not None}
    for slot in model._parameters:
        if slot.name in arguments:
            try:
                value = arguments[slot.name]
                if slot.name not in ready:
                    arguments[slot.name] = convert_argument(slot, value)
                elif isinstance(value, tuple):
                    arguments[slot.name] = tuple(map(np.asarray, value))
            except PetrokitError as error:
                raise type(error)(f"Cannot call {model.name}: {slot.name}: {error}") from None
    try:
        return model._evaluate(arguments)
    except (PetrokitError, MemoryError):
        raise
    except Exception as error:
        file = model.plain.__code__.co_filename
        lines = [at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == file]
        place = f" (line {lines[-1]} of {Path(file).name})" if lines else ""
        raise PetrokitError(
            f"The model {call.entry.qualified_name} failed: {type(error).__name__}: {error}{place}\n"
            "Check its arguments. If they are sound, the fault is the plugin's."
        ) from error
