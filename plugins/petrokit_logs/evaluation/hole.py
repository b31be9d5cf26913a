"""Averages and windows along the hole, for logs in either depth order and at any spacing."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import floats

Depth = Annotated[pk.Array, "m", pk.curve("DEPTH")]

_THICKEST_SAMPLE = 2.0  # m; a longer step is a gap in the file
_ROUNDING = 1e-6  # m


class Hole:
    """Where the samples lie. `along` never falls: it is depth in metres, negated if the log runs up."""

    def __init__(self, depth: pk.Array) -> None:
        self.depth = np.ravel(depth)
        known = self.depth[np.isfinite(self.depth)]
        start = 0.0 if not len(known) else known[0] if known[0] <= known[-1] else -known[0]
        steps = np.abs(np.diff(self.depth))
        steps[np.isnan(steps)] = 0
        self.along = start + np.r_[0, np.cumsum(steps)][: len(self.depth)]
        is_regular = len(steps) > 0 and np.ptp(steps) < 0.02 * steps[0]
        self._step = float(steps.mean()) if is_regular else None

    def logs(self, *values: pk.Array | float) -> list[pk.Array]:
        """Each as one value a sample."""
        return [np.broadcast_to(floats(each), self.depth.shape) for each in values]

    @cached_property
    def thickness(self) -> pk.Array:
        if len(self.along) < 2:
            return np.zeros(len(self.along))
        return floats(np.minimum(np.gradient(self.along), _THICKEST_SAMPLE))

    def _sum(self, values: np.ndarray, reach: float) -> pk.Array:
        totals = np.cumsum(values)
        if self._step is None:
            totals = np.r_[0, totals]
            first = np.searchsorted(self.along, self.along - reach - _ROUNDING)
            end = np.searchsorted(self.along, self.along + reach + _ROUNDING)
            return floats(totals[end] - totals[first])
        rows = min(int((reach + _ROUNDING) / self._step), len(values))
        totals = np.concatenate([np.zeros(rows + 1), totals, np.full(rows, totals[-1])])
        return floats(totals[2 * rows + 1 :] - totals[: len(values)])

    def mean(self, values: pk.Array, window: float) -> pk.Array:
        """The mean of the values that a centred window holds; null if it holds none."""
        known = np.isfinite(values)
        with np.errstate(invalid="ignore"):
            return floats(self._sum(np.where(known, values, 0), window / 2) / self._sum(known, window / 2))

    def near(self, mask: np.ndarray, reach: float) -> np.ndarray:
        """Whether a sample is within `reach` of one in the mask."""
        return self._sum(mask, reach) > 0 if mask.any() else mask

    def windows(self, mask: np.ndarray, length: float) -> Iterator[np.ndarray]:
        """The rows of the mask in each of a series of windows, which overlap by two thirds."""
        rows = np.flatnonzero(mask)
        thirds = np.floor(self.along[rows] * (3 / length))
        middles = thirds[np.diff(thirds, prepend=np.nan) != 0]
        firsts, ends = np.searchsorted(thirds, middles - 1), np.searchsorted(thirds, middles + 2)
        return (rows[first:end] for first, end in zip(firsts.tolist(), ends.tolist(), strict=True))

    def line(self, rows: list[int], values: list[float]) -> pk.Array:
        """A curve through the values at those rows, level beyond the first and the last."""
        order = np.argsort(rows, kind="stable")
        return floats(np.interp(self.along, self.along[rows][order], floats(values)[order]))


def quantile(values: pk.Array, share: float) -> float:
    """The value with that share of the others below it. There must be some values, and no nulls."""
    rank = round(share * (len(values) - 1))
    return float(np.partition(values, rank)[rank])
