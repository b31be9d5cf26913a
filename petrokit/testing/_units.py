"""Checks that a model gives the same answer when its arguments come in other units."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from petrokit._models.model import Model
from petrokit._models.signature import Kind, Slot
from petrokit._objects.curve import Curve, derive
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Quantity
from petrokit._units.spellings import known_unit, parse_unit, usual_units
from petrokit.testing._calls import TOLERANCE, Arguments, Figures, error_text, outcome_of

_MORE_UNITS = ("v/v", "%", "degC", "degF", "ohm.ft", "V", "mV", "Pa*s", "cP")


def unit_faults(model: Model[..., Any], given: Arguments) -> Iterator[str]:
    """Makes the call again in other units. If it differs, a third call shows whether units are why."""
    expected = outcome_of(model, given)
    other = {s.name: _argument_in_other_units(s, given[s.name]) for s in model._parameters if s.name in given}
    if changed := _difference(expected, outcome_of(model, other)):
        if again := _difference(expected, outcome_of(model, given)):
            yield f"called twice alike, {again}. Do not change an argument in place, and seed any draws."
        else:
            yield (
                f"with the same values and depths in other units, {changed}. "
                "Take numbers with .to(unit).values or .m_as(unit), or declare the argument's unit."
            )


def _other_unit(symbol: str) -> str:
    """Another unit of the same kind, if there is one."""
    unit = known_unit(symbol)
    if not symbol or unit is None:
        return symbol
    others = [*usual_units(unit), *map(parse_unit, _MORE_UNITS)]
    return next((other.symbol for other in others if other.fits(unit) and not other.same(unit)), symbol)


def _in_other_units(value: Any) -> Any:
    """The same thing with every unit in it changed, its depths' too."""
    if isinstance(value, Quantity):
        return value.to(_other_unit(value.unit))
    if isinstance(value, Curve):
        other = _other_unit(value.unit)
        return derive(value if other == value.unit else value.to(other), depth=_in_other_units(value.depth))
    if isinstance(value, list | tuple):
        return tuple(map(_in_other_units, value))
    if isinstance(value, Table):
        return Table(
            [derive(_in_other_units(c), depth=None) for c in value.columns.values()],
            _in_other_units(value.depth),
        )
    if isinstance(value, Well):
        curves = [derive(_in_other_units(curve), depth=None) for curve in value.curves.values()]
        tables = {name: _in_other_units(table) for name, table in value.tables.items()}
        return attrs.evolve(value, depth=_in_other_units(value.depth), curves=curves, tables=tables)
    if isinstance(value, Zone) and value._well is not None:
        return _in_other_units(value.well).zones[value.name]
    return value


def _argument_in_other_units(slot: Slot, value: Any) -> Any:
    """A declared unit is converted before the body runs, so there only a curve's depth can differ."""
    if slot.unit is None or slot.kind is Kind.OBJECT:
        return _in_other_units(value)
    if isinstance(value, list | tuple):
        return tuple(_argument_in_other_units(slot, item) for item in value)
    return derive(value, depth=_in_other_units(value.depth)) if isinstance(value, Curve) else value


def _difference(first: Figures | Exception, second: Figures | Exception) -> str:
    """The first way in which two outcomes differ, or nothing."""
    if isinstance(first, Exception) or isinstance(second, Exception):
        return (
            f"it raises {error_text(next(each for each in (first, second) if isinstance(each, Exception)))}"
        )
    if first.keys() != second.keys():
        return f"{', '.join(sorted(first.keys() ^ second.keys()))} comes or goes"
    for name, expected in first.items():
        found = second[name]
        if parse_unit(found.unit).fits(parse_unit(expected.unit)):
            found = found.to(expected.unit)
            old, new = np.asarray(expected.magnitude), np.asarray(found.magnitude)
            dust = max(1e-9, TOLERANCE * np.abs(old[np.isfinite(old)]).max(initial=0))
            if old.shape == new.shape and np.allclose(old, new, 0, dust, equal_nan=True):
                continue
        return f"{name} changes from {expected} to {found}"
    return ""
