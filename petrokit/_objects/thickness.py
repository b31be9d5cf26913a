"""Measured and vertical thickness of a well's samples."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, length_unit, metres, sample_edges
from petrokit._objects.survey import locate
from petrokit._objects.vertical_depth import index_kind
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
    if _has_vertical_index(well):
        return md
    points = np.unique(np.r_[md.ravel(), metres(well.depth)])
    if well.survey is not None:
        points = np.union1d(points, well.survey.md.m_as("m"))
        tvd = locate(well.survey, points)[0][:, 2]
    else:
        tvd = _along_curve(points, metres(well.depth), well.curves["TVD"].to("m").values)
    known = ~np.isnan(tvd)
    travel = np.full(len(points), np.nan)
    travel[known] = np.cumsum(np.abs(np.diff(tvd[known], prepend=tvd[known][:1])))
    found: Array = travel[np.searchsorted(points, md)]
    return found


def _along_curve(points: Array, depth: Array, tvd: Array) -> Array:
    """TVD at measured depths, from a TVD curve, for a well with no survey."""
    depth, first = np.unique(depth[~np.isnan(tvd)], return_index=True)
    tvd = tvd[~np.isnan(tvd)][first]
    if len(depth) < 2:
        return np.full(len(points), np.nan)
    # One step beyond each end, since the end samples reach half a step out.
    depth, tvd = (np.r_[2 * x[0] - x[1], x, 2 * x[-1] - x[-2]] for x in (depth, tvd))
    return np.asarray(np.interp(points, depth, tvd, left=np.nan, right=np.nan))


def overlaps(
    well: "Well", zones: Sequence[Sequence[tuple[float, float]] | None], vertical: bool
) -> list[Array]:
    """For each zone's intervals (None is the whole well), every sample's thickness in them, in metres."""
    tops, bases = sample_edges(metres(well.depth))
    found = []
    for parts in zones:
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
