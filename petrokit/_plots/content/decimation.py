"""Cuts a log down to what the page can show, keeping every spike and every gap."""

from functools import cached_property

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._objects.depth_grid import sample_edges
from petrokit._plots.content.depth_axis import VerticalDepth
from petrokit._plots.content.pickling import with_new_fields_at_their_defaults
from petrokit._units.quantity import Array

Rows = npt.NDArray[np.intp]
BINS = 2400  # more than the dots down a printed page


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False)
class Samples:
    """The rows of one depth index that a plot from `top` to `base` shows, from the top down."""

    top: float
    base: float
    rows: Rows
    depth: Array
    upper: Array  # the interval that each stands for
    lower: Array
    bins: int = BINS  # a print to scale is longer than a page, and has more

    @classmethod
    def between(
        cls, depth: Array, top: float, base: float, bins: int = BINS, vertical: VerticalDepth | None = None
    ) -> "Samples":
        """The samples of an index in any order, less its nulls. With `vertical`, at their vertical depths."""
        order = np.argsort(depth, kind="stable")[: np.count_nonzero(~np.isnan(depth))]
        places = [depth[order], *sample_edges(depth[order])]
        if vertical is not None:
            shown = vertical.is_first_passage(places[0])
            order, places = order[shown], [vertical.at(along[shown]) for along in places]
        return cls(top, base, order, places[0], places[1], places[2]).part(top, base, bins)

    def part(self, top: float, base: float, bins: int = BINS) -> "Samples":
        """Those from one depth to another, and one beyond each end, so that lines reach the frame."""
        rows = slice(
            max(np.searchsorted(self.depth, top) - 1, 0), np.searchsorted(self.depth, base, "right") + 1
        )
        return Samples(top, base, self.rows[rows], self.depth[rows], self.upper[rows], self.lower[rows], bins)

    @property
    def bin_height(self) -> float:
        """The stretch of depth within which samples cannot be told apart on the page."""
        return (self.base - self.top) / self.bins

    @cached_property
    def inside(self) -> Rows:
        """`rows`, without the one beyond each end."""
        return self.rows[(self.depth >= self.top) & (self.depth <= self.base)]

    @cached_property
    def after_gap(self) -> npt.NDArray[np.bool_]:
        """Whether a stretch with no rows, or the start of the log, lies just above each sample."""
        flags = np.ones(len(self.rows), dtype=bool)
        flags[1:] = self.upper[1:] - self.lower[:-1] > 1e-6 * np.diff(self.depth) + 1e-9
        return flags

    def thinned(self, *logs: Array) -> tuple[Rows, Rows]:
        """The samples to draw, and the number of the unbroken run that each lies in.

        Where no log is null, each bin keeps its first and last sample and each log's lowest and highest.
        """
        present = ~np.isnan(logs).any(axis=0)
        starts = self.after_gap | ~np.roll(present, 1)
        chosen = np.flatnonzero(present)
        run = np.cumsum(starts.astype(np.intp))[chosen]
        if len(chosen) <= 2 * self.bins:
            return chosen, run
        bins = np.floor((self.depth[chosen] - self.top) / self.bin_height)
        # A group is the samples of one run in one bin. Each one's last stands just before the next's first.
        keep = np.r_[True, (np.diff(bins) != 0) | (np.diff(run) != 0)]
        firsts, group = np.flatnonzero(keep), np.cumsum(keep) - 1
        keep[firsts - 1] = True
        for log in logs:
            values = log[chosen]
            for extreme in (np.minimum, np.maximum):
                hits = np.flatnonzero(values == extreme.reduceat(values, firsts)[group])
                keep[hits[np.r_[True, np.diff(group[hits]) != 0]]] = True  # of equal extremes, the first
        return chosen[keep], run[keep]

    def spans(self, where: npt.NDArray[np.bool_], least: float = 0) -> Array:
        """The top and base of each stretch where this holds. No stretch or gap is thinner than `least`."""
        upper, lower = self.upper[where], self.lower[where]
        if not upper.size:
            return np.empty((0, 2))
        starts = np.r_[True, upper[1:] - lower[:-1] > max(least, 1e-9)]
        upper, lower = upper[starts], lower[np.roll(starts, -1)]
        growth = np.maximum(least - (lower - upper), 0) / 2
        return np.column_stack([upper - growth, lower + growth])

    def image(self, arrays: Array, height: int) -> Array:
        """`height` evenly spaced rows. Each holds the highest values in it, or the sample that covers it."""
        picture = np.full((height, arrays.shape[1]), np.nan)
        if not len(arrays):
            return picture
        step = (self.base - self.top) / height
        centres = self.top + step * (np.arange(height) + 0.5)
        covering = np.minimum(np.searchsorted(self.lower, centres), len(arrays) - 1)
        covered = (self.upper[covering] <= centres) & (centres <= self.lower[covering])
        picture[covered] = arrays[covering[covered]]
        row, firsts = np.unique(np.floor((self.depth - self.top) / step).astype(int), return_index=True)
        shown = (row >= 0) & (row < height)
        picture[row[shown]] = np.fmax.reduceat(arrays, firsts)[shown]
        return picture


def distinct_dots(across: Array, down: Array, cells: int = 500) -> Rows:
    """The points worth drawing: of very many, one for each small cell. Both places run from 0 to 1."""
    if len(across) <= 20_000:
        return np.arange(len(across))
    cell = np.round(across * cells) * (2 * cells + 1) + np.round(down * cells)
    return np.sort(np.unique(cell, return_index=True)[1])
