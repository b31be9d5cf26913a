"""Sums and medians of many windows `values[start:stop]` at once. Windows may differ in width."""

from typing import Any

import numpy as np

from petrokit._units.quantity import Array

_BATCH = 8192  # windows taken at once by the median, so that their values stay in the processor's cache


def sums(values: Array, starts: Any, stops: Any) -> Array:
    """Each window is put together from runs of 1, 2, 4, ... values, by the binary digits of its width.

    So only its own values are added. A running total would carry one spike's rounding down the whole log.
    """
    widths, position = stops - starts, starts.copy()
    totals, runs = np.zeros(len(starts)), values
    for level in range(int(widths.max(initial=0)).bit_length()):
        if level:
            half = 1 << (level - 1)
            runs = runs[:-half] + runs[half:]
        taken = widths & (1 << level)
        np.add(totals, runs.take(position, mode="clip"), out=totals, where=taken != 0)
        position += taken
    return totals


def medians(values: Array, starts: Any, stops: Any) -> Array:
    """No value may be null, and no window empty."""
    result = np.empty(len(starts))
    batch = max(_BATCH, 4 * int((stops - starts).max(initial=0)))
    for first in range(0, len(starts), batch):
        rows = slice(first, first + batch)
        top, base = starts[rows].min(), stops[rows].max()
        result[rows] = _medians(values[top:base], starts[rows] - top, stops[rows] - top)
    return result


def _medians(values: Array, starts: Any, stops: Any) -> Array:
    distinct, ranks = np.unique(values, return_inverse=True)
    ranks = ranks.astype(np.min_scalar_type(len(distinct)))
    widths = stops - starts
    even = np.flatnonzero(widths & 1 == 0)  # these have a second middle value
    ends = np.array([np.r_[starts, starts[even]], np.r_[stops, stops[even]]])
    places = np.r_[(widths - 1) >> 1, widths[even] >> 1]
    found = distinct[_nth_smallest(ranks, ends, places)]
    middle: Array = found[: len(starts)]
    middle[even] = (middle[even] + found[len(starts) :]) / 2
    return middle


def _nth_smallest(ranks: Any, ends: Any, places: Any) -> Any:
    """For each window, the whole number that would stand at its place, from 0, if the window were sorted.

    This is the search of a wavelet matrix. For each binary digit, the highest first, the numbers are
    parted into those with a 0 and those with a 1, keeping their order. A window's numbers then lie side
    by side in each part, and it follows the part that holds its answer. Its width costs nothing.
    """
    narrowest = np.min_scalar_type(-2 * len(ranks) - 1)  # narrow integers are much the quickest
    ends, places = ends.astype(narrowest), places.astype(narrowest)
    lows_before = np.zeros(len(ranks) + 1, narrowest)
    for digit in reversed(range(int(ranks.max()).bit_length())):
        is_low = ranks & (1 << digit) == 0
        np.cumsum(is_low, dtype=narrowest, out=lows_before[1:])
        among_lows = lows_before.take(ends.astype(np.intp), mode="clip")  # none is clipped; it spares a check
        among_highs = lows_before[-1] + ends - among_lows
        lows = among_lows[1] - among_lows[0]
        goes_high = (places >= lows).astype(narrowest)
        places -= goes_high * lows
        ends = among_lows + goes_high * (among_highs - among_lows)
        ranks = np.concatenate([ranks.compress(is_low), ranks.compress(~is_low)])
    return ranks[ends[0]]
