"""Steps that look along the hole. Windows are lengths in metres, and depths may be in any order."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from petrokit._language.run import running_windows
from petrokit._language.run.frame import Frame
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, sample_edges
from petrokit._units.quantity import Array


def _downwards(function: Callable[..., Array]) -> Callable[..., Array]:
    """Gives `function` the depths, the curve and any length sample by sample, from the top down."""

    @functools.wraps(function)
    def step(frame: Frame, *given: Any) -> Array:
        is_in_order = (frame.depth[1:] >= frame.depth[:-1]).all()
        order: Any = slice(None) if is_in_order else np.argsort(frame.depth, kind="stable")
        result = np.full(len(frame.depth), np.nan)
        if len(result):
            with np.errstate(all="ignore"):
                result[order] = function(frame.depth[order], *(frame.as_log(item)[order] for item in given))
        result[np.isinf(result)] = np.nan
        return result

    return step


def _windows(depth: Array, values: Array, window: Array) -> tuple[Any, Array, Any, Any]:
    """The rows that get a result; the values that are not null; and each row's start and stop among those."""
    present = ~np.isnan(values)
    rows = np.flatnonzero(present & (window >= 0))
    known, centres, reach = depth[present], depth[rows], window[rows] / 2 + DEPTH_TOLERANCE
    stops = np.searchsorted(known, centres + reach, "right")
    if len(rows) == len(known) and (reach == reach[:1]).all():
        # With one length for all, a window starts after the samples whose own windows stop short of it.
        starts = np.cumsum(np.bincount(stops))[: len(rows)]
    else:
        starts = np.searchsorted(known, centres - reach)
    return rows, values[present], starts, stops


@_downwards
def smooth(depth: Array, values: Array, window: Array) -> Array:
    rows, known, starts, stops = _windows(depth, values, window)
    result = np.full(len(values), np.nan)
    result[rows] = running_windows.sums(known, starts, stops) / (stops - starts)
    return result


@_downwards
def median(depth: Array, values: Array, window: Array) -> Array:
    rows, known, starts, stops = _windows(depth, values, window)
    result = np.full(len(values), np.nan)
    result[rows] = running_windows.medians(known, starts, stops)
    return result


def _touching(depth: Array) -> Any:
    """Whether each sample adjoins the next, with no unlogged stretch between."""
    tops, bases = sample_edges(depth)
    return tops[1:] - bases[:-1] <= DEPTH_TOLERANCE


@_downwards
def shift(depth: Array, values: Array, by: Array) -> Array:
    wanted = depth - by
    below = np.clip(np.searchsorted(depth, wanted - DEPTH_TOLERANCE), 0, len(depth) - 1)
    above = np.maximum(below - 1, 0)
    share = (wanted - depth[above]) / (depth[below] - depth[above])
    between = (share >= 0) & (share <= 1) & np.r_[_touching(depth), False][above]
    blended = np.where(between, values[above] + share * (values[below] - values[above]), np.nan)
    return np.where(np.abs(depth[below] - wanted) <= DEPTH_TOLERANCE, values[below], blended)


@_downwards
def gradient(depth: Array, values: Array) -> Array:
    steps = np.where(_touching(depth), np.diff(depth), np.nan)
    slopes = np.where(steps > 0, np.diff(values) / steps, np.nan)
    up, down = np.r_[np.nan, slopes], np.r_[slopes, np.nan]
    before, after = np.r_[np.nan, steps], np.r_[steps, np.nan]
    central = (up * after + down * before) / (before + after)  # exact for a parabola on any grid
    return np.where(np.isnan(central), np.where(np.isnan(up), down, up), central)


@_downwards
def fill_gaps(depth: Array, values: Array, longest: Array) -> Array:
    present = ~np.isnan(values)
    if not present.any():
        return values
    tops, bases = sample_edges(depth)
    below = np.searchsorted(depth[present], depth)
    length = np.r_[tops[present], np.inf][below] - np.r_[-np.inf, bases[present]][below]
    filled = np.interp(depth, depth[present], values[present])
    return np.where(~present & (length <= longest + DEPTH_TOLERANCE), filled, values)


@_downwards
def cumulative(depth: Array, values: Array) -> Array:
    """By trapezoids from the first value. Below a gap the total is unknown, and so null."""
    result = np.full(len(values), np.nan)
    for first in np.flatnonzero(~np.isnan(values))[:1]:
        areas = np.where(_touching(depth), np.diff(depth) * (values[1:] + values[:-1]) / 2, np.nan)
        result[first:] = np.r_[0, np.cumsum(areas[first:])]
    return result
