"""Each parameter of an interpretation: its unit, its value in each zone, and what set that value."""

from typing import NamedTuple

import numpy as np

from petrokit._base.errors import NotFoundError
from petrokit._field.parameter_file import Entry
from petrokit._language.check.checked import Setting
from petrokit._language.check.derivation.number import Number
from petrokit._language.check.names import Binding
from petrokit._language.run.zoning import ByZone
from petrokit._units.quantity import Array
from petrokit._units.spellings import parse_unit
from petrokit._workbench.editing.numbers_with_units import Amount, as_amount
from petrokit._workbench.interpretation import Interpretation


class Size(NamedTuple):
    value: float
    varies: bool


def typical(values: Array) -> Size:
    """The middle one of the values that are not null."""
    present = values[~np.isnan(values)]
    if not present.size:
        return Size(np.nan, False)
    varies, middle = bool(present.min() < present.max()), len(present) // 2
    return Size(float(np.partition(present, middle)[middle] if varies else present[0]), varies)


class Parameter:
    """Its numbers are in `unit`, the one that its default is written in. The zone None is the whole well."""

    def __init__(self, result: Interpretation, binding: Binding) -> None:
        self._result, self.name = result, binding.spelling
        self.number = binding.value if isinstance(binding.value, Number) else None
        self._settings = {
            setting.zones[0] if setting.zones else None: setting
            for setting in result.checked.settings
            if setting.name.upper() == self.name.upper() and setting.zones != ()
        }
        own = "" if self.number is None else self.number.unit.symbol
        self._bare_unit = binding.unit.symbol if binding.unit else own
        default = as_amount(self._settings[None].text) if None in self._settings else None
        written = default.unit if default and default.unit else self._bare_unit
        self.unit = written if parse_unit(written, own or None).fits(parse_unit(own)) else own

    def amount(self, size: float, unit: str | None = None) -> Amount:
        """A new value, ready to be written."""
        return Amount(size, self.unit if unit is None else unit, self._bare_unit)

    def setting(self, zone: str | None) -> tuple[str | None, Setting | None]:
        """The line or cell whose value holds in the zone, and the zone that it was given for."""
        places = () if zone is None or self._settings.keys() <= {None} else (zone, *self._result.around[zone])
        given = [place for place in places if place in self._settings]
        owner = min(given, key=lambda place: self._settings[place].origin != "table", default=None)
        return owner, self._settings.get(owner)

    def entry(self, zone: str | None) -> Entry | None:
        """The table's value for this very zone."""
        return self._result.table.get((self.name.upper(), zone))

    def size(self, zone: str | None) -> Size:
        """Where the parameter varies with depth, its median."""
        _, setting = self.setting(zone)
        if self.number is None:
            return Size(np.nan, False)
        if setting is not None and (written := as_amount(setting.text)) is not None:
            return Size(self.amount(written.size, written.unit or self._bare_unit).in_unit(self.unit), False)
        value = self._result.value_of(self.number)
        if isinstance(value, ByZone):
            zoning = self._result.frame.zoning
            figure = value.values[zoning.whole if zone is None else zoning.names.index(zone)]
            value = value if np.isnan(figure) else figure
        if isinstance(value, float):
            return Size(self._in_own_unit(value), False)
        log, masks = self._result.log_of(self.number), self._result.masks
        if log is None or zone not in masks:
            return Size(np.nan, False)
        mask = masks[zone]
        for other in self._settings.keys() & masks.keys() - {None, zone}:
            if (rest := mask & ~masks[other]).any():  # another zone's own value says nothing of this one
                mask = rest
        size = typical(log[mask])
        return size._replace(value=self._in_own_unit(size.value))

    def _in_own_unit(self, value: float) -> float:
        assert self.number is not None
        return float(self.number.unit.convert(value, parse_unit(self.unit, self.number.unit.symbol or None)))


def parameters_of(result: Interpretation) -> dict[str, Parameter]:
    """By name in upper case, in the script's order."""
    defined = result.checked.defined
    return {key: Parameter(result, binding) for key, binding in defined.items() if binding.kind == "param"}


def parameter_named(result: Interpretation, name: str) -> Parameter:
    if (found := parameters_of(result).get(name.upper())) is None:
        raise NotFoundError(f"{result.script.name} has no parameter {name} any more.")
    return found
