"""The paths of several wells in plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import listing
from petrokit._objects.well import Well
from petrokit._units.quantity import Array, Q
from petrokit._units.spellings import known_unit
from petrokit._units.unit import LENGTH

_EASTINGS = ("XCOORD", "X", "XWELL", "EASTING")
_NORTHINGS = ("YCOORD", "Y", "YWELL", "NORTHING")
_AT_THE_WELLHEAD = 1.0  # metres by which a first station's TVD may differ from its MD


class Plan(NamedTuple):
    paths: list[tuple[str, Array, Array]]  # a well's name, and its east and north
    unit: str
    note: str  # what the positions are measured from


def plan_of_paths(wells: Sequence[Well]) -> Plan:
    """On the map if every header gives its wellhead's position. Otherwise each is from its own origin."""
    surveyed = [(well, well.survey) for well in wells if well.survey is not None]
    if not surveyed:
        raise PetrokitError("A plan needs the wells' surveys. Give --survey FILE, or name them in a study.")
    if without := [well.name for well in wells if well.survey is None]:
        warn(f"The plan leaves out {listing(without)}, for want of a survey.")
    unit = surveyed[0][1].md.unit
    heads = [_wellhead(well, unit) for well, _ in surveyed]
    unplaced = [well.name for (well, _), head in zip(surveyed, heads, strict=True) if head is None]
    paths = []
    for (well, survey), head in zip(surveyed, heads, strict=True):
        md = survey.md.m_as(unit)
        stations = survey.at(Q(np.union1d(md, np.linspace(md[0], md[-1], 400)), unit))
        places = np.column_stack([stations["EAST"].values, stations["NORTH"].values])
        if head is not None and not unplaced:
            # A survey may count from the platform's centre, but a hole starts under its head.
            is_under = abs(Q(stations["TVD"].values[0] - md[0], unit).m_as("m")) < _AT_THE_WELLHEAD
            places += head - (places[0] if is_under else 0)
        paths.append((well.name, places[:, 0], places[:, 1]))
    if not unplaced:
        return Plan(paths, unit, "Wellheads are where the logs' headers put them.")
    note = (
        f"Not a map: each path is drawn from its own survey's origin, since there is no wellhead position "
        f"(XCOORD, YCOORD) in the header of {listing(unplaced, 6)}."
    )
    if len(paths) > 1:
        warn(note)
    return Plan(paths, unit, note)


def _wellhead(well: Well, unit: str) -> Array | None:
    """East and north. Coordinates with no unit are trusted only in a metric well: others use either."""
    position = []
    for names in (_EASTINGS, _NORTHINGS):
        line = next(filter(None, map(well.header.line, names)), None)
        own = known_unit(line.unit or ("m" if well.depth.unit == "m" else "?"), "m") if line else None
        try:
            value = float(line.value) if line else 0.0
        except ValueError:
            return None
        if own is None or own.dimensions != LENGTH or not np.isfinite(value) or value in (0, -999.25):
            return None
        position.append(Q(value, own.symbol).m_as(unit))
    return np.array(position)
