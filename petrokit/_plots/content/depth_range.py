"""The top and base of a log plot."""

from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._objects.curve import Curve
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._plots.content.depth_axis import VerticalDepth
from petrokit._units.quantity import Array, Q


def with_unit(end: Any, own: Curve, shown: Curve) -> Any:
    """A bare top or base is in the well's own unit, unless it lies within the logs only in the unit shown."""
    if end is None or not len(own) or (depth := Q(end)).unit or np.ndim(depth.magnitude):
        return end
    is_as_shown = shown.values.min() <= depth.magnitude <= shown.values.max() < own.values.min()
    return Q(depth.magnitude, shown.unit if is_as_shown else own.unit)


def zone_range(
    well: Well, name: str, index: Curve, vertical: VerticalDepth | None, top: Any, base: Any
) -> tuple[Any, Any]:
    if top is not None or base is not None:
        raise PetrokitError("Give a zone, or a top and a base, not both.")
    zone = well.zones[name]
    if vertical is None:
        return zone.top, zone.base
    ends = np.array([end.m_as(index.unit) for end in (zone.top, zone.base)])
    if ends[0] >= vertical.along[-1] or ends[1] <= vertical.along[0]:
        raise PetrokitError(f"The path of {well.name} is not known in {zone.name}. Plot it against MD.")
    return Q(vertical.at(ends)[0], index.unit), Q(vertical.at(ends)[1], index.unit)


def depth_range(
    logged: list[Array], index: Curve, vertical: VerticalDepth | None, top: Any, base: Any
) -> tuple[float, float]:
    """The depths asked for, or else those at which there is something to see."""
    logged = [part for part in logged if part.size] or [index.values]
    if not logged[0].size:
        raise PetrokitError("There is nothing to plot: the logs have no rows.")
    first, last = min(part.min() for part in logged), max(part.max() for part in logged)
    whole = index.values.min(initial=first), index.values.max(initial=last)
    unit = index.unit
    if vertical is not None:
        first, last, *ends = vertical.at(np.array([first, last, *whole]))
        whole, unit = (ends[0], ends[1]), f"{unit} {vertical.name}"
    start, end = as_depth(top, index, "top", first), as_depth(base, index, "base", last)
    # One end that is given may lie beyond the evaluated depths, and still within the logs.
    start, end = (whole[0] if top is None and end < start else start), end
    start, end = start, (whole[1] if base is None and end < start else end)
    runs = f"The logs run from {number(whole[0], 7)} to {number(whole[1], 7)} {unit}".rstrip()
    if start > whole[1] or end < whole[0] or (start > end and (top is None or base is None)):
        raise PetrokitError(f"There is nothing to plot at those depths. {runs}.")
    if start > end:
        raise PetrokitError(f"The top of the plot, {start:g}, lies below its base, {end:g}. Swap them.")
    return (start, end) if end - start > 1e-6 else (start - 0.5, end + 0.5)  # one sample has no height


def as_depth(given: Any, index: Curve, what: str, default: float) -> float:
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


def hidden_by_path(vertical: VerticalDepth | None, index: Curve, top: float, base: float) -> str:
    """A footnote of the logged hole that a plot against vertical depth cannot show."""
    if vertical is None:
        return ""
    along = np.sort(index.values)
    place = vertical.at(along)
    hidden = along[~vertical.is_first_passage(along) & (place >= top - 1e-6) & (place <= base + 1e-6)]
    if not hidden.size:
        return ""
    return (
        f"Between {hidden[0]:.0f} and {hidden[-1]:.0f} {index.unit} along the hole, samples are left out "
        f"where the path is unknown, or passes a {vertical.name} for the second time."
    )
