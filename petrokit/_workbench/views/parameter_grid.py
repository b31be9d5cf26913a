"""The table of parameters by zone, and what set each value."""

from collections.abc import Iterable
from typing import Any

import attrs

from petrokit._objects.display import number
from petrokit._workbench.editing.numbers_with_units import as_amount, spelled
from petrokit._workbench.gestures import Scope, entry_to_change, goes_to_table
from petrokit._workbench.parameters import Parameter


@attrs.frozen
class Destinations:
    """Says which text a new value would be written in, before the user lets go."""

    script: str
    table: str
    scope: Scope
    has_many_wells: bool

    def of(self, parameter: Parameter, zone: str | None) -> str:
        if not goes_to_table(parameter, zone, self.scope):
            return self.script + ", for all wells" * self.has_many_wells
        entry = entry_to_change(parameter, zone, self.scope)
        whose = ", for all wells" if entry is not None and not entry.well else ", for this well"
        return self.table + whose * self.has_many_wells

    def view(self, parameter: Parameter, zone: str | None) -> dict[str, Any]:
        """For a drag in the zone alone, and for one of the value that the zone shares with others."""
        owner = parameter.setting(zone)[0]
        return {
            "own": {"zone": zone, "file": self.of(parameter, zone)},
            "shared": {"zone": owner, "file": self.of(parameter, owner)},
        }


def grid_view(parameters: Iterable[Parameter], zones: list[str], destinations: Destinations) -> list[Any]:
    """A row for each parameter. Its first cell is for the whole well."""
    return [
        {
            "name": parameter.name,
            "unit": parameter.unit,
            "cells": [_cell(parameter, zone, destinations) for zone in (None, *zones)],
        }
        for parameter in parameters
    ]


def _cell(parameter: Parameter, zone: str | None, destinations: Destinations) -> dict[str, Any]:
    owner, setting = parameter.setting(zone)
    if setting is None:
        return {"text": "", "formula": "", "origin": "", "own": False, "about": "It has no value here."}
    size, is_own = parameter.size(zone), owner == zone
    is_number = as_amount(setting.text) is not None
    if parameter.number is None:
        text = setting.text.strip("'")
    elif is_number:
        text = spelled(size.value)
    else:
        text = "~" * size.varies + (number(size.value, 3 if size.varies else 4) or "null")
    origin = "table" if setting.origin == "table" else "script"
    place = destinations.table if origin == "table" else destinations.script
    about = f"{parameter.name} = {setting.text}\nSet in {place}, for {owner or 'the whole well'}."
    if size.varies:
        about += "\nIt varies with depth. This is its median."
    return {
        "text": text,
        "formula": "" if is_number or parameter.number is None else setting.text,
        "origin": origin,
        "own": is_own,
        "about": f"{about}\nA value typed here goes in {destinations.of(parameter, zone)}.",
    }
