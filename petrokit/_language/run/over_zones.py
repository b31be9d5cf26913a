"""Steps that give a figure for each zone and for the whole well. Null samples are left out."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._language.run.frame import Frame, Placed, Weights
from petrokit._language.run.zoning import ByZone
from petrokit._objects.depth_grid import metres
from petrokit._objects.thickness import NO_PATH, knows_vertical
from petrokit._units.quantity import Array


class Reach(NamedTuple):
    """Which samples a figure covers, and how they weigh."""

    within: tuple[str, ...] | None  # the zones of the enclosing block, whose figures its samples take
    whole_well: bool
    vertical: bool = False
    takes_points: bool = True  # whether rows of a table will do, each of weight one


def zone_figures(frame: Frame, figures: list[float], reach: Reach) -> Any:
    return (
        np.float64(figures[-1]) if reach.whole_well else frame.zoning.by_cell(np.array(figures), reach.within)
    )


def _members(frame: Frame, depth: Array, weights: Array) -> Iterator[Weights]:
    for spans in frame.zoning.bounds:
        rows = np.flatnonzero(np.any([(depth >= start) & (depth < stop) for start, stop in spans], axis=0))
        yield Weights(rows, weights[rows])
    yield Weights(slice(None), weights)


def samples_by_zone(
    frame: Frame, value: Any, reach: Reach, own_only: bool = False
) -> tuple[Array, list[Weights]]:
    if isinstance(value, Placed) and value.values.ndim == 1 and reach.takes_points:
        values = value.values
        has_depths = value.depth is not None and bool(frame.zoning.names)
        depth = (
            metres(value.depth) if value.depth is not None and has_depths else np.full(len(values), np.nan)
        )
        return values, list(_members(frame, depth, np.ones(len(values))))
    values, zones = frame.as_log(value), frame.weights(reach.vertical)
    if own_only:  # a neighbour that only overlaps the zone is not its lowest value
        thickness = np.full(len(values), 0.0 if len(values) > 1 else 1.0)
        thickness[zones[-1].rows] = zones[-1].thickness
        if reach.whole_well:
            return values, [Weights(slice(None), thickness)]
        zones = list(_members(frame, frame.depth, thickness))
    return values, zones


def total(frame: Frame, value: Any, reach: Reach) -> Any:
    """The sum of value times thickness; null in a zone with no value."""
    if reach.vertical and not knows_vertical(frame.well):
        warn(f"Vertical thickness is null, since the well's path is not known. {NO_PATH}")
        return zone_figures(frame, [np.nan] * (frame.zoning.whole + 1), reach)
    sums = _sums(*samples_by_zone(frame, value, reach))
    if reach.vertical and math.isnan(sums[-1]) and np.isnan(frame.weights(True)[-1].thickness).any():
        warn("The well's path does not cover all the logs, so some vertical thickness is null.")
    return zone_figures(frame, [np.nan if math.isinf(figure) else figure for figure in sums], reach)


def _sums(values: Array, zones: list[Weights]) -> list[float]:
    null = np.isnan(values)
    values = values.copy()
    np.putmask(values, null, 0)
    figures = []
    for rows, thickness in zones:
        part = values[rows]
        figure = np.einsum("i,i", part, thickness)  # unlike np.dot, the same with any number of threads
        if figure != figure:  # where the path is not known, only samples that count make the total null
            figure = np.einsum("i,i", part[part != 0], thickness[part != 0])
        figures.append(np.nan if figure == 0 and null[rows].all() else figure)
    return figures


def weighted(frame: Frame, value: Any, weight: Any, reach: Reach, part: str) -> Any:
    """One of a mean's two sums: of the "weight", or of weight times the value, its "log" or its "inverse"."""
    if isinstance(value, ByZone) or isinstance(weight, ByZone):
        value = value if isinstance(value, Placed) else frame.as_log(value)
    (values, weights), placing = frame.aligned([value, weight])
    if np.any(weights < 0):
        raise PetrokitError("A mean cannot take negative weights. Limit them: weight = MAX(X, 0).")
    if part in ("log", "inverse") and np.any(values < 0):
        raise PetrokitError("This mean cannot take negative values. Leave them out: where = X >= 0.")
    with np.errstate(all="ignore"):  # a zero makes the sum infinite, and the mean exactly zero
        scaled: dict[str, Any] = {
            "log": np.log,
            "inverse": lambda x: 1 / np.abs(x),
            "weight": lambda x: x * 0 + 1,
        }
        terms = (scaled[part](values) if part else values) * weights
    return zone_figures(frame, _sums(*samples_by_zone(frame, frame.placed(terms, placing), reach)), reach)


def extreme(frame: Frame, value: Any, reach: Reach, highest: bool) -> Any:
    values, zones = samples_by_zone(frame, value, reach, own_only=True)
    pick = np.fmax if highest else np.fmin
    return zone_figures(frame, [pick.reduce(values[rows], initial=np.nan) for rows, _ in zones], reach)


def percentile(frame: Frame, value: Any, reach: Reach, share: float) -> Any:
    """Weighted by thickness. On an even grid this is numpy's linear rule."""
    values, zones = samples_by_zone(frame, value, reach, own_only=True)
    wanted = zones[-1:] if reach.whole_well else zones
    figures = [weighted_percentile(values[rows], thickness, share) for rows, thickness in wanted]
    return zone_figures(frame, figures, reach)


def weighted_percentile(values: Array, thickness: Array, share: float) -> float:
    """The value below which this share of the thickness lies. Null values are left out."""
    known = ~np.isnan(values)
    values, thickness = values[known], thickness[known]
    if not len(values):
        return math.nan
    order = np.argsort(values, kind="stable")
    weights = thickness[order]
    centres = np.cumsum(weights) - weights / 2
    return float(np.interp(centres[0] + share * np.ptp(centres), centres, values[order]))
