"""One whole number for each zone, the same in every well, rising down the stratigraphy."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from petrokit._objects.well import Well
from petrokit._objects.zone import intervals


class Interval(NamedTuple):
    """A stretch of hole, in metres, that lies in one zone."""

    top: float
    base: float
    zone: str


def zone_tops(well: Well) -> dict[str, float]:
    """All that `zone_codes` needs of a well."""
    return {zone.name: float(zone.top.m_as("m")) for zone in well.zones.values()}


def zone_codes(wells: Iterable[Mapping[str, float]]) -> dict[str, int]:
    """From 1. A zone comes after those that lie above it in any well; where none says, mean depth decides."""
    depths: dict[str, list[float]] = {}
    above: dict[str, set[str]] = {}
    for tops in wells:
        for name, top in tops.items():
            depths.setdefault(name, []).append(top)
        for upper, lower in pairwise(tops):
            above.setdefault(lower, set()).add(upper)
    waiting = sorted(depths, key=lambda name: (fmean(depths[name]), name))
    codes: dict[str, int] = {}
    while waiting:
        # Faults and climbing holes can give wells opposite orders. Then the shallowest goes first.
        free = (name for name in waiting if above.get(name, set()) <= codes.keys())
        codes[chosen := next(free, waiting[0])] = len(codes) + 1
        waiting.remove(chosen)
    return codes


def zone_intervals(well: Well) -> list[Interval]:
    """The hole in stretches that do not overlap. Where a member lies in a formation, the thinner wins."""
    parts = [Interval(top, base, zone.name) for zone in well.zones.values() for top, base in intervals(zone)]
    parts.sort(key=lambda part: part.base - part.top)
    found: list[Interval] = []
    for top, base in pairwise(sorted({round(edge, 6) for part in parts for edge in part[:2]})):
        zone = next((part.zone for part in parts if part.top < (top + base) / 2 < part.base), None)
        if zone is None:
            continue
        goes_on = bool(found) and found[-1].zone == zone and found[-1].base == top
        found.append(Interval(found.pop().top if goes_on else top, base, zone))
    return found
