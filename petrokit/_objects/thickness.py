"""Measured and vertical thickness of a well's samples."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, length_unit, metres, sample_edges
from petrokit._objects.vertical_depth import index_kind
from petrokit._objects.vertical_travel import travel_at
from petrokit._units.quantity import Array
from petrokit._units.spellings import parse_unit

if TYPE_CHECKING:
    from petrokit._objects.well import Well

_EVERYWHERE = [(-np.inf, np.inf)]
NO_PATH = (
    "Give --survey FILE, or --map TVD=DEPTH if the well is vertical. "
    "In Python: survey=, or well.with_curves(TVD=well.depth)."
)


def knows_vertical(well: "Well") -> bool:
    return well.survey is not None or "TVD" in well.curves or _has_vertical_index(well)


def _has_vertical_index(well: "Well") -> bool:
    return index_kind(well.depth) in ("TVD", "TVDSS")


def vertical_travel(well: "Well", md: Array) -> Array:
    """A scale whose differences are vertical thickness: TVD, but still growing where the hole climbs."""
    if not knows_vertical(well):
        raise PetrokitError(f"Vertical thickness needs the well's path. {NO_PATH}")
    return md if _has_vertical_index(well) else travel_at(well, md)


def overlaps(
    well: "Well", zones: Sequence[Sequence[tuple[float, float]] | None], vertical: bool
) -> list[Array]:
    """For each zone's intervals (None is the whole well), every sample's thickness in them, in metres."""
    tops, bases = sample_edges(metres(well.depth))
    found = []
    for parts in zones:
        if parts is None and well.zones._limits is None and not vertical:
            found.append(bases - tops)
            continue
        total = np.zeros(len(tops))
        for top, base in _within(_EVERYWHERE if parts is None else parts, well.zones._limits):
            inside = np.flatnonzero((bases > top) & (tops < base))
            ends = np.clip([tops[inside], bases[inside]], top, base)
            if vertical:
                ends = vertical_travel(well, ends)
            total[inside] += ends[1] - ends[0]
        found.append(total)
    return found


def _within(
    parts: Sequence[tuple[float, float]], limits: Sequence[tuple[float, float]] | None
) -> Sequence[tuple[float, float]]:
    """What is left of the parts in a run that is limited to some of the well."""
    if limits is None:
        return parts
    cut = [(max(top, start), min(base, stop)) for top, base in parts for start, stop in limits]
    return [(top, base) for top, base in cut if base - top > DEPTH_TOLERANCE]


def thickness_curve(well: "Well", parts: Sequence[tuple[float, float]] | None, vertical: bool) -> Curve:
    """Each sample's thickness within `parts`, which are in metres, as a curve in the well's depth unit."""
    unit = length_unit(well.depth)
    values = parse_unit("m").convert(overlaps(well, [parts], vertical)[0], unit)
    return Curve("THICKNESS", values, unit.symbol, depth=well.depth)
