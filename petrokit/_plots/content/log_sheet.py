"""Settles everything about a log plot before it is drawn: its curves, its depths and its columns."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, UnitError, warn
from petrokit._base.names import listing
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._plots.content.curve_styles import Column, Line, columns_of
from petrokit._plots.content.decimation import Samples
from petrokit._plots.content.layout import Trace, Track, curve_of, name_of
from petrokit._plots.content.scales import as_shown
from petrokit._units.quantity import Array, Q

_MOST_TRACKS = 40


@attrs.frozen(eq=False)
class Sheet:
    """A whole log plot, ready to draw. `top` and `base` are in the unit of `index`, the depth curve."""

    title: str
    index: Curve
    top: float
    base: float
    columns: tuple[Column, ...]
    well: Well | None
    footnote: str = ""


def plan_sheet(
    tracks: Sequence[Track], well: Well | None, top: Any = None, base: Any = None, title: str | None = None
) -> Sheet:
    """Finds the tracks' curves in the well, and chooses their depths, units, scales and colours.

    `well` may be None where every trace holds a curve with its own depths.
    """
    if len(tracks) > _MOST_TRACKS:
        raise PetrokitError(f"A log plot holds up to {_MOST_TRACKS} tracks, not {len(tracks)}. Make several.")
    found = _find_curves(tracks, well)
    curves = [curve for _, members in found for _, curve in members]
    own = well.depth if well is not None else _depth_of(curves[0], None)
    index = readable_depth(own)
    if index is not own:
        top, base = (_with_unit(end, own, index) for end in (top, base))
    depths = {curve: _in_unit(_depth_of(curve, well), index, curve.name) for curve in curves}
    start, end = _depth_range(depths, index, top, base)
    by_index: dict[int, Samples] = {}  # curves on one depth index share the work of sorting it
    columns: list[Column] = []
    for track, members in found:
        lines = []
        for trace, curve in members:
            depth = depths[curve]
            if id(depth) not in by_index:
                by_index[id(depth)] = Samples.between(depth, start, end)
            in_table = well is not None and any(curve.depth is t.depth for t in well.tables.values())
            style = "points" if in_table and curve.depth is not None else "line"
            lines.append((trace, Line(as_shown(curve, trace), by_index[id(depth)], style=style)))
        columns += columns_of(lines, track._width)
    name = "" if well is None else well.name
    return Sheet(name if title is None else title, index, start, end, tuple(columns), well)


def _with_unit(end: Any, own: Curve, shown: Curve) -> Any:
    """A bare top or base is in the well's own unit, unless it lies within the logs only in the unit shown."""
    if end is None or not len(own) or (depth := Q(end)).unit or np.ndim(depth.magnitude):
        return end
    is_as_shown = shown.values.min() <= depth.magnitude <= shown.values.max() < own.values.min()
    return Q(depth.magnitude, shown.unit if is_as_shown else own.unit)


def _find_curves(tracks: Sequence[Track], well: Well | None) -> list[tuple[Track, list[tuple[Trace, Curve]]]]:
    """One template serves wells that differ in their logs, so what is missing is left out."""
    found, missing = [], {}
    for track in tracks:
        members = []
        for trace in track._traces:
            try:
                members.append((trace, curve_of(trace, well)))
            except NotFoundError as error:
                missing[name_of(trace)] = str(error)
        if members:
            found.append((track, members))
    if not found:
        reason = next(iter(missing.values()), "The layout has no curves.")
        raise PetrokitError(f"There is nothing to plot. {reason}")
    if missing:
        warn(f"The plot leaves out {listing(missing)}. {next(iter(missing.values()))}")
    return found


def _depth_of(curve: Curve, well: Well | None) -> Curve:
    """The curve's own depths, or the well's if it has none and is as long."""
    if curve.depth is not None:
        return curve.depth
    if well is not None and len(curve) == len(well):
        return well.depth
    raise PetrokitError(f"{curve.name} has no depths to plot against. Take it from a well or a table.")


def _in_unit(depth: Curve, index: Curve, name: str) -> Array:
    """The depths of the curve `name`, in the unit of the plot's index."""
    try:
        return depth.values if depth.unit == index.unit else depth.to(index.unit).values
    except UnitError as error:
        raise UnitError(f"The depths of {name} cannot be put beside those of the logs. {error}") from None


def _depth_range(depths: dict[Curve, Array], index: Curve, top: Any, base: Any) -> tuple[float, float]:
    """The depths asked for, or else those at which there is something to see."""
    logged = [depth[has_value(curve) & ~np.isnan(depth)] for curve, depth in depths.items()]
    logged = [part for part in logged if part.size] or [index.values]
    if not logged[0].size:
        raise PetrokitError("There is nothing to plot: the logs have no rows.")
    first, last = min(part.min() for part in logged), max(part.max() for part in logged)
    start, end = _as_depth(top, index, "top", first), _as_depth(base, index, "base", last)
    whole = index.values.min(initial=first), index.values.max(initial=last)
    runs = f"The logs run from {number(whole[0], 7)} to {number(whole[1], 7)} {index.unit}".rstrip()
    if start > whole[1] or end < whole[0] or (start > end and (top is None or base is None)):
        raise PetrokitError(f"There is nothing to plot at those depths. {runs}.")
    if start > end:
        raise PetrokitError(f"The top of the plot, {start:g}, lies below its base, {end:g}. Swap them.")
    return (start, end) if end - start > 1e-6 else (start - 0.5, end + 0.5)  # one sample has no height


def has_value(curve: Curve) -> Any:
    """For each depth, whether it is not null."""
    present = curve.values != "" if curve.is_text else ~np.isnan(curve.values)
    return present if present.ndim == 1 else present.any(axis=1)


def _as_depth(given: Any, index: Curve, what: str, default: float) -> float:
    """The top or base that was asked for, in the index's unit, which a bare number is taken to be in."""
    if given is None:
        return float(default)
    try:
        depth = Q(given)
        value = depth.m_as(index.unit) if depth.unit else depth.magnitude
    except UnitError as error:
        raise UnitError(f"The {what} of the plot: {error}") from None
    if np.ndim(value) or not np.isfinite(value):
        raise PetrokitError(f"The {what} of the plot must be one depth, such as '3100 m'.")
    return float(value)
