"""Steps that look along the hole. Windows are lengths in metres, and depths may be in any order."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from petrokit._language.run.frame import Frame
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, sample_edges
from petrokit._units.quantity import Array

_CHUNK = 2_000_000  # values sorted at once by the median


def _downwards(function: Callable[..., Array]) -> Callable[..., Array]:
    """Gives `function` the depths, the curve and any length sample by sample, from the top down."""

    @functools.wraps(function)
    def step(frame: Frame, *given: Any) -> Array:
        order = np.argsort(frame.depth, kind="stable")
        result = np.full(len(order), np.nan)
        if len(order):
            with np.errstate(all="ignore"):
                result[order] = function(frame.depth[order], *(frame.as_log(item)[order] for item in given))
        result[np.isinf(result)] = np.nan
        return result

    return step


def _windows(depth: Array, window: Array) -> tuple[Any, Any]:
    reach = np.where(window >= 0, window, 0) / 2 + DEPTH_TOLERANCE
    return np.searchsorted(depth, depth - reach), np.searchsorted(depth, depth + reach, side="right")


@_downwards
def smooth(depth: Array, values: Array, window: Array) -> Array:
    starts, stops = _windows(depth, window)
    present = ~np.isnan(values)
    # Each window is summed afresh: a running total would carry one spike's rounding down the whole log.
    padded = np.r_[np.where(present, values, 0), 0]
    if (stops - starts).sum() < 100 * _CHUNK:
        totals = np.add.reduceat(padded, np.c_[starts, stops].ravel())[::2]
    else:
        running = np.r_[0, np.cumsum(padded)]
        totals = running[stops] - running[starts]
    counts = np.r_[0, np.cumsum(present)]
    return np.where(present & (window >= 0), totals / (counts[stops] - counts[starts]), np.nan)


@_downwards
def median(depth: Array, values: Array, window: Array) -> Array:
    starts, stops = _windows(depth, window)
    rows = np.flatnonzero(~np.isnan(values) & (window >= 0))
    result = np.full(len(values), np.nan)
    width = int((stops - starts).max())
    if width > 200:  # too wide to sort side by side
        present = np.r_[0, np.cumsum(~np.isnan(values))]
        dense = values[~np.isnan(values)]
        between = functools.lru_cache(1)(lambda start, stop: np.median(dense[start:stop]))
        result[rows] = [between(present[starts[row]], present[stops[row]]) for row in rows]
        return result
    for first in range(0, len(rows), _CHUNK // width):
        part = rows[first : first + _CHUNK // width]
        columns = starts[part, None] + np.arange(width)
        block = np.sort(np.where(columns < stops[part, None], values.take(columns, mode="clip"), np.nan))
        counts, each = (~np.isnan(block)).sum(axis=1), np.arange(len(part))
        result[part] = (block[each, (counts - 1) // 2] + block[each, counts // 2]) / 2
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
