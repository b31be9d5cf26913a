"""Reads a model's annotations into what callers, scripts and the reference pages need."""

import collections.abc
import dataclasses
import enum
import inspect
import types
import typing
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

import attrs

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._models import markers
from petrokit._objects.curve import Curve
from petrokit._units.quantity import Array, Quantity
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import PURE, Unit

REQUIRED: Any = inspect.Parameter.empty


class Kind(enum.Enum):
    """What a model's body takes or gives. Each value is the phrase that messages and the reference use."""

    ARRAY = "number or curve"
    NUMBER = "number"
    INTEGER = "whole number"
    FLAG = "true or false"
    TEXT = "text"
    CURVE = "curve"
    QUANTITY = "quantity"
    OBJECT = "object"


_KINDS = {
    float: Kind.NUMBER,
    int: Kind.INTEGER,
    bool: Kind.FLAG,
    str: Kind.TEXT,
    Curve: Kind.CURVE,
    Quantity: Kind.QUANTITY,
}
# The markers that a Slot keeps under their own names.
_KEPT_WHOLE = (
    markers.valid,
    markers.calibrated,
    markers.converted_from,
    markers.same_unit_as,
    markers.quality_check,
)


@attrs.frozen(kw_only=True)
class Slot:
    """A parameter, a return value, or a field of a result."""

    name: str
    kind: Kind
    unit: Unit | None = None  # None where any unit goes, or none applies
    classes: tuple[type, ...] = ()  # those that an OBJECT may be
    choices: tuple[str, ...] = ()
    is_list: bool = False
    is_variadic: bool = False
    is_keyword_only: bool = False
    default: Any = REQUIRED
    curve: str | None = None  # the mnemonic by which a well supplies it
    valid: markers.valid | None = None
    calibrated: markers.calibrated | None = None
    nullable: bool = False
    converted_from: markers.converted_from | None = None
    same_unit_as: markers.same_unit_as | None = None
    quality_check: markers.quality_check | None = None

    def unit_for(self, given: Unit) -> Unit | None:
        """The unit to put a value in: the declared one, or the other that the model converts from."""
        other = self.converted_from and parse_unit(self.converted_from.unit)
        return other if other and given.fits(other) else self.unit

    def describe(self) -> str:
        """What it takes, for a message: 'whole number', 'list of Fluid'."""
        text = " or ".join(cls.__name__ for cls in self.classes) or self.kind.value
        if self.choices:
            text = " or ".join(f"'{choice}'" for choice in self.choices)
        return f"list of {text}" if self.is_list else text


def _unwrap(hint: Any) -> tuple[list[Any], list[Any], bool]:
    """The types that a hint allows, its markers, and whether it is a list of them."""
    origin = get_origin(hint)
    if origin is Annotated:
        inner, *notes = get_args(hint)
        allowed, more, is_list = _unwrap(inner)
        return allowed, notes + more, is_list
    if origin in (typing.Union, types.UnionType):
        parts = [_unwrap(part) for part in get_args(hint) if part is not types.NoneType]
        return [t for p in parts for t in p[0]], [n for p in parts for n in p[1]], any(p[2] for p in parts)
    if origin in (collections.abc.Sequence, list, tuple) and get_args(hint):
        return *_unwrap(get_args(hint)[0])[:2], True
    return [hint], [], False


def read_slot(name: str, hint: Any) -> Slot:
    """From one annotation, such as `Annotated[pk.Array, 'gAPI', pk.curve('GR')]`."""
    allowed, notes, is_list = _unwrap(hint)
    first = allowed[0]
    details: dict[str, Any] = {}
    if Array in allowed:
        kind = Kind.ARRAY
    elif get_origin(first) is Literal:
        if not all(isinstance(choice, str) for choice in get_args(first)):
            raise PetrokitError(f"the choices of '{name}' must be text. For a number, write int")
        kind, details["choices"] = Kind.TEXT, get_args(first)
    elif len(allowed) == 1 and first in _KINDS:
        kind = _KINDS[first]
    elif all(
        isinstance(cls, type) and (cls is str or cls.__module__.partition(".")[0] not in _NOT_OBJECTS)
        for cls in allowed
    ):
        kind, details["classes"] = Kind.OBJECT, tuple(allowed)
    else:
        raise PetrokitError(
            f"'{name}' has a type that scripts cannot supply. Write Annotated[pk.Array, 'unit']"
        )
    for note in notes:
        if isinstance(note, str):
            try:
                details["unit"] = parse_unit(note)
            except UnitError as error:
                raise PetrokitError(f"the unit of '{name}' is wrong: {str(error).rstrip('.')}") from None
        elif isinstance(note, markers.curve):
            details["curve"] = note.mnemonic
        elif isinstance(note, _KEPT_WHOLE):
            details[type(note).__name__] = note
        elif note is markers.nullable or isinstance(note, markers.nullable):
            details["nullable"] = True
    if kind is Kind.ARRAY and "unit" not in details:
        raise PetrokitError(
            f"'{name}' has no unit. Write Annotated[pk.Array, 'unit'], with '' for a pure number"
        )
    if other := details.get("converted_from"):
        unit = known_unit(other.unit)
        if kind is not Kind.ARRAY or is_list or unit is None or unit.fits(details["unit"]):
            raise PetrokitError(f"converted_from on '{name}' needs one pk.Array, and a unit of another kind")
    if kind in (Kind.NUMBER, Kind.INTEGER, Kind.FLAG):
        details.setdefault("unit", PURE)
    return Slot(name=name, kind=kind, is_list=is_list, **details)


_NOT_OBJECTS = ("builtins", "numpy", "typing")


def _carries_a_unit(default: Any) -> bool:
    items = default if isinstance(default, list | tuple) else [default]
    return any(isinstance(item, Quantity | Curve | str) for item in items)


def read_signature(function: Callable[..., Any]) -> tuple[tuple[Slot, ...], Slot]:
    """A function's parameters and return value. A fault is raised as a clause for the caller to place."""
    try:
        hints = typing.get_type_hints(function, include_extras=True)
    except NameError as error:
        raise PetrokitError(f"an annotation cannot be read: {error}") from None
    slots = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind in (parameter.VAR_KEYWORD, parameter.POSITIONAL_ONLY):
            raise PetrokitError(f"'{name}' must be a parameter that a script can name")
        if name not in hints:
            raise PetrokitError(f"'{name}' has no annotation. Write {name}: Annotated[pk.Array, 'unit']")
        slot = read_slot(name, hints[name])
        if slot.kind in (Kind.ARRAY, Kind.NUMBER) and _carries_a_unit(parameter.default):
            raise PetrokitError(f"the default of '{name}' must be a plain number, in its declared unit")
        slots.append(
            attrs.evolve(
                slot,
                default=parameter.default,
                is_variadic=parameter.kind is parameter.VAR_POSITIONAL,
                is_keyword_only=parameter.kind is parameter.KEYWORD_ONLY,
            )
        )
    if len({slot.name.casefold() for slot in slots}) < len(slots):
        raise PetrokitError("two parameters differ only in case, which scripts ignore")
    if "return" not in hints:
        raise PetrokitError("the return value has no annotation. Write -> Annotated[pk.Array, 'unit']")
    returns = read_slot("return", hints["return"])
    if returns.is_list:
        raise PetrokitError("it must return one value. For several, return a pk.Result with a field for each")
    for cls in returns.classes:
        # Known by its method, since result.py imports this module.
        is_result = any(hasattr(base, "recipe") for base in cls.__bases__)
        if (is_result or dataclasses.is_dataclass(cls)) and not attrs.has(cls):
            raise PetrokitError(f"{cls.__name__} must be declared with @attrs.frozen(eq=False, repr=False)")
    _check_return_markers(slots, returns)
    return tuple(slots), returns


def _check_return_markers(slots: list[Slot], returns: Slot) -> None:
    if marker := returns.same_unit_as:
        curves = [s.name for s in slots if s.kind is Kind.CURVE and s.unit is None and s.default is REQUIRED]
        if returns.kind is not Kind.CURVE or returns.unit is not None or marker.argument not in curves:
            raise PetrokitError(
                "same_unit_as goes on a returned pk.Curve, and names a required one. Neither has a unit"
            )
    if returns.quality_check:
        if returns.kind is not Kind.ARRAY or returns.unit != PURE:
            raise PetrokitError(
                "a quality check returns a flag: Annotated[pk.Array, '', pk.quality_check(...)]"
            )
        if not slots or slots[0].kind not in (Kind.ARRAY, Kind.CURVE) or slots[0].is_list:
            raise PetrokitError(
                "a quality check's first argument is the log to check: a pk.Curve or a pk.Array"
            )


@cache
def fields_of(cls: type) -> dict[str, Slot]:
    """What a script may read from an object: its public attrs fields and properties of a type it knows."""
    hints = typing.get_type_hints(cls, include_extras=True) if attrs.has(cls) else {}
    for name, member in inspect.getmembers(cls, lambda member: isinstance(member, property)):
        try:
            hints[name] = typing.get_type_hints(member.fget, include_extras=True)["return"]
        except (KeyError, NameError):
            continue
    slots = {}
    for name, hint in hints.items():
        if not name.startswith("_"):
            try:
                slots[name] = read_slot(name, hint)
            except PetrokitError:
                continue  # for Python only
    return slots
