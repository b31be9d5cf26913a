"""Values that differ by zone, and which zone each depth is in."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from petrokit._objects.depth_grid import DEPTH_TOLERANCE
from petrokit._objects.well import Well
from petrokit._objects.zone import intervals, sample_bounds
from petrokit._units.quantity import Array


class ByZone(NamedTuple):
    """One value for each cell of a `Zoning`."""

    values: Any


class Zoning:
    """Cells: first each zone and then the whole well, as reports list them; then the stretches of hole.

    Zones may nest and overlap, so a stretch is all the depths that lie in one same set of zones.
    """

    def __init__(self, well: Well) -> None:
        self.names = list(well.zones)
        self.whole = len(self.names)
        self.parts = [intervals(zone) for zone in well.zones.values()]
        self.bounds = list(sample_bounds(well.zones.values()).values())
        self._edges = np.unique([edge for spans in self.bounds for span in spans for edge in span])
        starts = np.r_[-np.inf, self._edges]
        members = np.zeros((len(starts), self.whole), dtype=bool)
        for zone, spans in enumerate(self.bounds):
            for start, stop in spans:
                members[:, zone] |= (starts >= start) & (starts < stop)
        stretches: dict[bytes, int] = {}
        found = [stretches.setdefault(row.tobytes(), len(stretches)) for row in members]
        self._cell_between = np.array(found) + self.whole + 1
        self._stretches = members[[found.index(stretch) for stretch in range(len(stretches))]]
        # Slivers that only the tolerance made say nothing of how zones relate.
        self._pieces = members[np.r_[np.diff(starts), np.inf] > 4 * DEPTH_TOLERANCE]
        self._owners: dict[tuple[str, ...] | None, Any] = {}

    @cached_property
    def _thickness(self) -> Array:
        return np.array([sum(base - top for top, base in spans) for spans in self.parts])

    def cells_at(self, depth: Array) -> Any:
        return self._cell_between[np.searchsorted(self._edges, depth, side="right")]

    def in_zones(self, zones: tuple[str, ...], wanted: bool) -> ByZone:
        """Which cells lie wholly in these zones, or wholly outside them. One that straddles is neither."""
        chosen = [self.names.index(name) for name in zones]
        agrees = self._pieces[:, chosen].any(axis=1) == wanted
        listed = (~self._pieces | agrees[:, None]).all(axis=0) & self._pieces.any(axis=0)
        listed[chosen] = wanted
        return ByZone(np.r_[listed, False, self._stretches[:, chosen].any(axis=1) == wanted])

    def by_cell(self, figures: Array, within: tuple[str, ...] | None) -> ByZone:
        """From a figure for each zone and the whole well. A stretch takes that of its thinnest zone."""
        if within not in self._owners:
            eligible = self._stretches & np.array([within is None or n in within for n in self.names], bool)
            thickness = np.where(eligible, self._thickness, np.inf)
            owners = np.c_[thickness, np.full(len(thickness), np.finfo(float).max)].argmin(axis=1)
            self._owners[within] = np.r_[np.arange(self.whole + 1), owners]
        return ByZone(figures[self._owners[within]])
