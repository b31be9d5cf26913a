"""Two logs made ready to be compared at many depth shifts.

Different measurements agree only on where beds begin and end. So each log's trend is taken out, and what is
left is brought to one strength.
"""

import attrs
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import petrokit as pk
from petrokit_logs.quality.log_arrays import SortedLog, as_plotted

SHORTEST_OVERLAP = 15.0  # m
_FINEST_STEP = 0.1  # m; no conventional log holds detail below this
_MOST_SHIFTS = 60  # on each side of zero; a wider search takes coarser steps
_TREND = 3.5  # m; changes slower than this do not place a bed
_LEVEL = 15.0  # m over which a log's detail is brought to one strength
_SQUASH = 3.0  # times that strength, beyond which a spike or a coal counts for no more


@attrs.frozen(eq=False)
class LogPair:
    """The detail of both logs on one even grid, in blocks of `size` samples. Lengths are in metres."""

    grid: pk.Array
    log: pk.Array
    reference: pk.Array
    shifts: pk.Array  # downwards, of the log
    size: int

    @classmethod
    def of(cls, log: pk.Curve, reference: pk.Curve, max_shift: float, block: float) -> "LogPair | None":
        """None if the two have too little hole in common."""
        own, other = SortedLog.of(log), SortedLog.of(reference)
        logged = [samples.depth[~np.isnan(samples.values)] for samples in (own, other)]
        if not all(depths.size for depths in logged):
            return None
        top, base = max(depths[0] for depths in logged), min(depths[-1] for depths in logged)
        step = max(own.step, _FINEST_STEP, max_shift / _MOST_SHIFTS)
        if base - top < max(SHORTEST_OVERLAP, 20 * step):
            return None
        size = max(round(block / step), 2)
        grid = top + step * np.arange(np.ceil((base - top) / step / size) * size)
        reach = max(int(np.ceil(max_shift / step - 1e-6)), 2)
        shifts = np.asarray(step * np.arange(-reach, reach + 1), dtype=float)
        return cls(grid, _detail(log, own, grid), _detail(reference, other, grid), shifts, size)

    @property
    def depth(self) -> pk.Array:
        """The middle of each block."""
        middles: pk.Array = self.grid.reshape(-1, self.size).mean(axis=1)
        return middles

    def block_means(self, of_log: pk.Array, of_reference: pk.Array) -> pk.Array:
        """By block and shift, the mean product of two arrays on the grid. The first moves. Null is 0."""
        padded = np.pad(np.nan_to_num(of_log), len(self.shifts) // 2)
        moved = sliding_window_view(padded, len(of_log))[::-1].reshape(len(self.shifts), -1, self.size)
        sums: pk.Array = np.einsum("kbs,bs->bk", moved, np.nan_to_num(of_reference).reshape(-1, self.size))
        return sums / self.size

    def readings(self) -> float:
        """How many independent readings a block holds: fewer in smooth logs, by Bartlett's formula."""
        both = np.ones(25)
        for values in map(np.nan_to_num, (self.log, self.reference)):
            covariances = np.array(
                [(values[lag:] * values[: -lag or None]).sum() for lag in range(len(both))]
            )
            both *= covariances / max(covariances[0], 1e-9)
        return float(self.size / max(2 * both.sum() - 1, 1))


def running_sum(values: pk.Array, reach: int) -> pk.Array:
    """Of each row with the `reach` rows on either side."""
    padding = np.zeros((reach + 1, *values.shape[1:]))
    totals = np.cumsum(np.concatenate([padding, values, padding[1:]]), axis=0)
    return totals[2 * reach + 1 :] - totals[: -2 * reach - 1]


def _detail(log: pk.Curve, samples: SortedLog, grid: pk.Array) -> pk.Array:
    """The log's bed-by-bed changes on the grid, with a variance near 1 throughout. Null where it has none."""
    values = np.interp(grid, samples.depth, as_plotted(log, samples.values), left=np.nan, right=np.nan)
    present, step = ~np.isnan(values), grid[1] - grid[0]
    values = np.where(present, values, 0)

    def mean(of: pk.Array, length: float) -> pk.Array:
        reach = round(length / step / 2)
        return running_sum(of * present, reach) / np.maximum(running_sum(present * 1.0, reach), 1)

    detail = values - mean(values, max(_TREND, 8 * step))
    # What is left of a flat or straight stretch is only rounding.
    is_live = present & (np.abs(detail) > 1e-9 * np.abs(values).max(initial=0))
    detail = np.where(is_live, detail, 0)
    squashed = np.tanh(detail / np.maximum(_SQUASH * mean(np.abs(detail), _LEVEL), 1e-30))
    return np.where(is_live, squashed / np.sqrt(np.maximum(mean(squashed**2, _LEVEL), 1e-6)), np.nan)
