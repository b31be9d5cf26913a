"""How much of each sample lies in each zone."""

import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import petrokit as pk

WHOLE_WELL = "ALL"


def zone_thicknesses(well: pk.Well, vertical: bool) -> Iterator[tuple[str, float, pk.Array]]:
    """Each zone and then the whole log: its gross thickness, and every sample's share of that, in metres."""
    for zone in well.zones.values():
        if (measured := zone.gross()).magnitude:
            gross = zone.gross(vertical=True) if vertical else measured
            yield zone.name, float(gross.m_as("m")), zone.sample_thickness(vertical=vertical).to("m").values
    shares = well.sample_thickness(vertical=vertical).to("m").values
    yield WHOLE_WELL, float(np.sum(shares)), shares  # null, as a zone's is, where the path does not cover it


class ZoneShares(NamedTuple):
    """One of `zone_thicknesses`, cut to the rows that have a share."""

    name: str
    gross: float
    rows: slice
    shares: pk.Array
    unknown: Any  # the rows of the well that the path does not cover; their shares are zero here

    def among(self, rows: Any) -> tuple[slice, pk.Array]:
        """Which of these rows of the well, in rising order, lie within the zone's, and their shares."""
        inside = slice(*rows.searchsorted((self.rows.start, self.rows.stop)))
        return inside, self.shares[rows[inside] - self.rows.start]


# Shares cost more than the sums over them, and stay the same while a well is tuned. An index keeps its last.
_KEPT: "weakref.WeakKeyDictionary[pk.Curve, dict[bool, tuple[Any, list[ZoneShares]]]]" = (
    weakref.WeakKeyDictionary()
)


def zone_shares(well: pk.Well, vertical: bool) -> list[ZoneShares]:
    """Each zone and then the whole log."""
    counted = well.sample_thickness().values.tobytes()  # a run may be limited to part of the well
    kept = _KEPT.setdefault(well.depth, {})
    made_from = (_edges(well), counted, _path(well) if vertical else None)
    last = kept.get(vertical)
    if last is None or last[0] != made_from:
        last = kept[vertical] = made_from, [_cut(*zone) for zone in zone_thicknesses(well, vertical)]
    return last[1]


def _edges(well: pk.Well) -> list[tuple[str, list[float]]]:
    return [
        (zone.name, [edge.m_as("m") for pair in ((zone.top, zone.base), *zone.gaps) for edge in pair])
        for zone in well.zones.values()
    ]


def _path(well: pk.Well) -> Any:
    if well.survey is None and "TVD" in well.curves:
        return well.curves["TVD"].unit, well.curves["TVD"].values.tobytes()
    return well.survey


def _cut(name: str, gross: float, shares: pk.Array) -> ZoneShares:
    has = np.flatnonzero(shares != 0)
    rows = slice(has[0], has[-1] + 1) if len(has) else slice(0, 0)
    null = np.isnan(shares[rows])
    return ZoneShares(name, gross, rows, np.where(null, 0, shares[rows]), rows.start + np.flatnonzero(null))
