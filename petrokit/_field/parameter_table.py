"""Giving a well its values from a table of parameters."""

from collections.abc import Sequence

import attrs

from petrokit._base.errors import FileError, warn
from petrokit._field.parameter_file import Entry
from petrokit._files.assembly.well_names import same_well, well_key, well_numbers
from petrokit._objects.well import Well
from petrokit._objects.zone import ZONE_CALLED_ALL, Zone, match_zone, no_such_zone


class ParameterTable:
    """Keeps each well's entries together, so that no well has to look through the whole field's."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = tuple(entries)
        self.wells = {entry.well for entry in entries if entry.well}
        self._places: dict[tuple[str, ...], list[int]] = {}  # those for all wells are under ()
        for place, entry in enumerate(entries):
            self._places.setdefault(well_key(entry.well)[1], []).append(place)

    def applied(self, well: Well) -> tuple[Well, dict[str, str], list[str]]:
        keys = {(), *(well_key(name)[1] for name in _names_of(well))}
        places = sorted(place for key in keys for place in self._places.get(key, ()))
        return applied([self.entries[place] for place in places], well)


def _names_of(well: Well) -> list[str]:
    return [well.name, well.depth.provenance.source.rpartition(".")[0], *well_numbers(well)]


def applied(entries: Sequence[Entry], well: Well) -> tuple[Well, dict[str, str], list[str]]:
    """The well with its zones' values, the values for all of it, and the table's names for it."""
    names = _names_of(well)
    own = [entry for entry in entries if not entry.well or any(same_well(entry.well, name) for name in names)]
    if ZONE_CALLED_ALL in list(well.zones) and any(entry.means_all_by_name for entry in own):
        warn(f"In the parameter table, ALL stands for all zones. For the one zone, write {ZONE_CALLED_ALL}.")
    chosen: dict[tuple[str, str], Entry] = {}  # by zone, which is empty for all, and by parameter
    for entry in sorted(own, key=lambda entry: bool(entry.well)):  # a named well's value comes last, and wins
        zone = match_zone(entry.zone, well.zones) if entry.zone else ""
        if zone is None:
            warn(f"In the parameter table: {no_such_zone(entry.zone, well.zones)}")
            continue
        earlier = chosen.get((zone, entry.name))
        if earlier and bool(earlier.well) == bool(entry.well) and earlier.value != entry.value:
            raise FileError(
                f"The parameter table gives {entry.name} twice for {well.name}, {zone or 'all zones'}, "
                f"under two spellings: {earlier.value} and {entry.value}. Keep one."
            )
        chosen[zone, entry.name] = entry

    def values(zone: str) -> dict[str, str]:
        return {name: entry.value for (place, name), entry in chosen.items() if place == zone}

    zones = [
        Zone(zone.name, zone.top, zone.base, {**zone.parameters, **values(zone.name)}, gaps=zone.gaps)
        for zone in well.zones.values()
    ]
    return (
        attrs.evolve(well, zones=zones) if any(zone for zone, _ in chosen) else well,
        values(""),
        sorted({entry.well for entry in own if entry.well}),
    )
