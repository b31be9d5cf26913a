"""Averages and windows along the hole, for logs in either depth order and at any spacing."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import floats

Depth = Annotated[pk.Array, "m", pk.curve("DEPTH")]

_THICKEST_SAMPLE = 2.0  # m; a longer step is a gap in the file


class Hole:
    """Where the samples lie. `along` is the distance from the first one, in metres, so it never falls."""

    def __init__(self, depth: pk.Array) -> None:
        self.depth = np.ravel(depth)
        steps = np.nan_to_num(np.abs(np.diff(self.depth)))
        self.along = np.r_[0, np.cumsum(steps)][: len(self.depth)]
        self._bounds: dict[float, tuple[np.ndarray, np.ndarray]] = {}

    def logs(self, *values: pk.Array | float) -> list[pk.Array]:
        """Each as one value a sample."""
        return [np.broadcast_to(floats(each), self.depth.shape) for each in values]

    def thickness(self) -> pk.Array:
        if len(self.along) < 2:
            return np.zeros(len(self.along))
        return floats(np.minimum(np.gradient(self.along), _THICKEST_SAMPLE))

    def mean(self, values: pk.Array, window: float) -> pk.Array:
        """The mean of the values that a centred window holds; null if it holds none."""
        if window not in self._bounds:
            reach = window / 2 + 1e-6
            self._bounds[window] = (
                np.searchsorted(self.along, self.along - reach),
                np.searchsorted(self.along, self.along + reach),
            )
        first, end = self._bounds[window]
        known = np.isfinite(values)
        sums, counts = (np.r_[0, np.cumsum(each)] for each in (np.where(known, values, 0), known))
        count = counts[end] - counts[first]
        return floats((sums[end] - sums[first]) / np.where(count > 0, count, np.nan))

    def near(self, mask: np.ndarray, reach: float) -> np.ndarray:
        """Whether a sample is within `reach` of one in the mask."""
        return self.mean(floats(mask), 2 * reach) > 0 if mask.any() else mask

    def windows(self, mask: np.ndarray, length: float) -> Iterator[np.ndarray]:
        """The rows of the mask in each of a series of windows, which overlap by two thirds."""
        rows = np.flatnonzero(mask)
        along = self.along[rows]
        step = length / 3
        for centre in (np.unique(along // step) + 0.5) * step:
            first, end = np.searchsorted(along, [centre - length / 2, centre + length / 2])
            yield rows[first:end]

    def line(self, rows: list[int], values: list[float]) -> pk.Array:
        """A curve through the values at those rows, level beyond the first and the last."""
        order = np.argsort(rows, kind="stable")
        return floats(np.interp(self.along, self.along[rows][order], floats(values)[order]))


def quantile(values: pk.Array, share: float) -> float:
    """The value with that share of the others below it. There must be some values, and no nulls."""
    rank = round(share * (len(values) - 1))
    return float(np.partition(values, rank)[rank])
