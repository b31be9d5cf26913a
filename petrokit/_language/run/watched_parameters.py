"""Finds out whether a model that takes the well depends on the parameters that its zones carry.

Few do. But a parameter table reaches a run through the zones, so without this, any edit of the table would
mean computing every such model again.
"""

import weakref
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from petrokit._objects.well import Well
from petrokit._objects.zone import Zone


class ParameterWatch:
    def __init__(self) -> None:
        self.were_read = False
        self._lent: list[weakref.ref[_Watched]] = []

    def over(self, well: Well) -> Well:
        """The same well, with parameters that tell this watch when they are read."""
        zones = well.zones.seen_from(None)
        zones._by_name = {name: self._zone(zone) for name, zone in zones._by_name.items()}
        return attrs.evolve(well, zones=zones)

    def _zone(self, zone: Zone) -> Zone:
        watched, parameters = object.__new__(Zone), _Watched(zone.parameters, self)
        watched.__attrs_init__(zone.name, zone.top, zone.base, parameters, zone.gaps, None)
        self._lent.append(weakref.ref(parameters))
        return watched

    def were_read_or_kept(self) -> bool:
        """A result that keeps the well could read them later."""
        return self.were_read or any(lent() is not None for lent in self._lent)


class _Watched(Mapping[str, Any]):
    def __init__(self, parameters: Mapping[str, Any], watch: ParameterWatch) -> None:
        self._parameters, self._watch = parameters, watch

    def _read(self) -> dict[str, Any]:
        self._watch.were_read = True
        return dict(self._parameters)

    def __getitem__(self, name: str) -> Any:
        return self._read()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._read())

    def __len__(self) -> int:
        return len(self._read())

    def __repr__(self) -> str:
        return repr(self._read())

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._read(),)
