"""The boundary of a model: what callers give, turned into plain numbers in the declared units."""

import contextlib
from typing import Any

import numpy as np
import pint

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._base.names import did_you_mean
from petrokit._models.signature import Kind, Slot
from petrokit._objects.curve import Curve, certain_unit
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Q, as_floats, unit_of
from petrokit._units.spellings import customary_unit, takes_bare_numbers
from petrokit._units.unit import PURE, Unit

LARGEST_FRACTION = 1.5  # a bare median above this is surely in percent
CONDITION = "where"  # the name of the argument that picks samples, in every model


def convert_argument(slot: Slot, value: Any) -> Any:
    """The value as the model's body takes it. A fault is raised without the argument's name."""
    if value is None and slot.default is None:
        return None
    if slot.name == CONDITION and isinstance(value, Zone):
        value = zone_flag(value)
    if slot.is_list or slot.is_variadic:
        several = isinstance(value, list | tuple) or (
            slot.kind in (Kind.NUMBER, Kind.INTEGER) and np.ndim(getattr(value, "magnitude", value)) == 1
        )
        return tuple(_convert_one(slot, item) for item in (value if several else [value]))
    return _convert_one(slot, value)


def zone_flag(zone: Zone) -> Curve:
    """True in the zone, along its whole well."""
    return Curve(zone.name, zone.mask, depth=zone.well.depth)


def _convert_one(slot: Slot, value: Any) -> Any:
    """One value, or one item of a list, by the kind that the model declares."""
    match slot.kind:
        case Kind.ARRAY:
            return np.asarray(_numbers(slot, value))
        case Kind.NUMBER | Kind.INTEGER | Kind.FLAG:
            numbers = _numbers(slot, value)
            # A script has no None, so there null leaves out an optional argument.
            return None if slot.default is None and np.isnan(numbers).all() else _single(slot, numbers)
        case Kind.QUANTITY:
            given = value.quantity if isinstance(value, Curve) else Q(value)
            return given if slot.unit is None else Q(_numbers(slot, value), slot.unit.symbol)
        case Kind.CURVE:
            return _curve(slot, value)
        case Kind.TEXT:
            return _text(slot, value)
    if not isinstance(value, slot.classes):
        raise PetrokitError(f"expected a {slot.describe()}, but got {type(value).__name__}.")
    return value


def _numbers(slot: Slot, value: Any) -> Any:
    """Plain floats in the slot's unit."""
    target = slot.unit or PURE
    if isinstance(value, str) or (
        isinstance(value, list | tuple) and any(isinstance(item, pint.Quantity) for item in value)
    ):
        value = Q(value)
    if isinstance(value, Curve):
        numbers, unit = value.values, certain_unit(value)
    elif isinstance(value, pint.Quantity):
        numbers, unit = as_floats(value.magnitude), unit_of(value)
    elif value is None:
        raise PetrokitError("expected a number, but got None.")
    else:
        return _bare(as_floats(value), target)
    if not unit.factors and not target.dimensions:
        return _bare(numbers, target)
    if slot.converted_from and (other := slot.unit_for(unit)) and not other.same(target):
        return slot.converted_from.convert(np.asarray(unit.convert(numbers, other)))
    if not unit.fits(target):
        raise UnitError(
            f"expected {target.symbol or 'a pure number'} or a unit that converts to it, "
            f"but got {unit.symbol or 'no unit'}."
        )
    return unit.convert(numbers, target)


def _bare(numbers: Any, unit: Unit) -> Any:
    """Numbers that came with no unit, if they can safely be taken to be in `unit`."""
    shown = f"{numbers:g}" if np.ndim(numbers) == 0 else "values"
    # Zero is the same in every unit, except those of temperature and others with an offset.
    if not takes_bare_numbers(unit) and (unit.offset or unit.is_temperature or np.any(numbers)):
        raise UnitError(
            f"this needs its unit. Write, for example, pk.Q({shown}, '{customary_unit(unit) or unit}')."
        )
    if unit.symbol in ("v/v", "w/w"):
        present = np.asarray(numbers)[~np.isnan(numbers)]
        if present.size and np.median(present) > LARGEST_FRACTION:
            raise UnitError(
                f"a number with no unit is a fraction here, and {np.median(present):g} is too large for one. "
                f"Give its unit: pk.Q({shown}, '{'%' if np.median(present) <= 100 else 'ppm'}')."
            )
    return numbers


def _single(slot: Slot, numbers: Any) -> float | int | bool:
    """The one number that the model needs. A curve will do if it has the same value throughout."""
    distinct = np.unique(np.asarray(numbers)[~np.isnan(numbers)])
    if len(distinct) != 1:
        raise PetrokitError(f"expected one number, but got {'several' if len(distinct) else 'null'}.")
    number = float(distinct[0])
    if slot.valid and not slot.valid.low <= number <= slot.valid.high:
        unit = f" {slot.unit.symbol}".rstrip() if slot.unit else ""
        raise PetrokitError(f"{number:g}{unit} is outside the valid range, {slot.valid}{unit}.")
    if slot.kind is Kind.NUMBER:
        return number
    if not number.is_integer() or (slot.kind is Kind.FLAG and number not in (0, 1)):
        article = "a " if slot.kind is Kind.INTEGER else ""
        raise PetrokitError(f"expected {article}{slot.describe()}, but got {number:g}.")
    return int(number) if slot.kind is Kind.INTEGER else bool(number)


def _curve(slot: Slot, value: Any) -> Curve:
    """For a model that takes a whole Curve, with its name and depths."""
    if isinstance(value, Curve):
        if slot.unit is not None and not value.unit and not slot.unit.dimensions:
            _bare(value.quantity.magnitude, slot.unit)
        return value if slot.unit is None else value.to(slot.unit.symbol)
    if slot.unit is not None:
        value = Q(_numbers(slot, value), slot.unit.symbol)
    with contextlib.suppress(PetrokitError):
        return Curve(slot.name, value)
    raise PetrokitError(f"expected a curve, but got {value!r}.")


def _text(slot: Slot, value: Any) -> str:
    """Text, or the choice that it names, in the model's own spelling."""
    if not isinstance(value, str):
        raise PetrokitError(f"expected {slot.describe()}, but got {value!r}.")
    if not slot.choices:
        return value
    for choice in slot.choices:
        if choice.casefold() == value.casefold():
            return choice
    raise PetrokitError(f"expected {slot.describe()}, but got '{value}'.{did_you_mean(value, slot.choices)}")
