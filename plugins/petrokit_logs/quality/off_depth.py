"""The check for logs that are off depth from each other.

It looks only for a shift that holds over a long window and leaves no doubt. That is many times faster than
`depth_offset`, and a check that fired on sound logs would not be read.
"""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_arrays import Length, Mask, SortedLog, covered, stretches
from petrokit_logs.quality.log_pair import LogPair, running_sum

_ORDER = ("GR", "RHOB", "NPHI", "RT", "DT")  # each log is judged against those before it
_SEARCH = 5.0  # m each way
_BLOCK = 10.0  # m
_REACH = 3  # blocks on each side of a window's middle
_SIGNIFICANT = 4.5  # standard errors of a correlation between unrelated logs
_AGREEING = 6  # windows in a row that must find the log off depth


def _verdicts(pair: LogPair, least: float) -> tuple[Mask, Mask]:
    """By block: whether the logs are surely in line, and whether they are surely off depth."""
    share = running_sum(pair.block_means(~np.isnan(pair.log) * 1.0, ~np.isnan(pair.reference) * 1.0), _REACH)
    product = running_sum(pair.block_means(pair.log, pair.reference), _REACH)
    score = np.abs(product) / np.maximum(share, 1) * np.sqrt(np.maximum(share, 0) * pair.readings())
    is_far = np.abs(pair.shifts) >= least - 1e-9
    best, near = score.max(axis=1), score[:, np.abs(pair.shifts) <= least / 3].max(axis=1)
    peaks_far = is_far[score.argmax(axis=1)]
    in_line = ~peaks_far & (best >= _SIGNIFICANT - 1)
    return in_line, peaks_far & (best >= _SIGNIFICANT) & (near < 0.7 * best)


@pk.model
def flag_off_depth(
    log: pk.Curve, least: Length = 0.6, *, well: pk.Well
) -> Annotated[pk.Array, "", pk.quality_check("off depth", _ORDER[1:])]:
    """Flag of a log that is surely `least` or more off depth from the well's other logs.

    The logs rank GR, RHOB, NPHI, RT, DT. Each is compared, in windows of 70 m, with the first of those before
    it that gives a clear answer there. So a gamma ray that is itself off depth shows in all the others.

    Range: shifts of up to 5 m that hold for about 70 m. Where no match is clear, the flag is 0.
    Source: the correlation of the logs' detail, tested with Bartlett's standard error.

    >>> depth, beds = pk.Q(np.arange(600) / 2, "ft"), np.random.default_rng(1).normal(0, 1, 608)
    >>> logs = {"GR": pk.Q(80 + 20 * beds[:-8], "gAPI"), "NPHI": pk.Q(0.2 + 0.05 * beds[8:], "v/v")}
    >>> bool(pk.Well("A-1", depth, logs).models.flag_off_depth("NPHI").values.all())
    True
    """
    samples = SortedLog.of(log)
    undecided, off = ~np.isnan(samples.values), np.zeros(len(samples.values), dtype=bool)
    for reference in filter(None, map(well.curves.find, _ORDER)):
        if reference.family == log.family:
            break
        if (pair := LogPair.of(log, reference, _SEARCH, _BLOCK)) is None:
            continue
        in_line, is_off = _verdicts(pair, least)
        starts, stops = stretches(is_off, bridge=2)
        long = stops - starts >= min(_AGREEING, len(is_off))
        is_off = covered(starts[long], stops[long], len(is_off))
        blocks = np.clip(np.searchsorted(pair.grid[:: pair.size], samples.depth, "right") - 1, 0, None)
        judged = (
            undecided
            & (samples.depth >= pair.grid[0])
            & (samples.depth <= pair.grid[-1] + samples.step * 1.5)
        )
        off |= judged & is_off[blocks]
        undecided &= ~(judged & (in_line | is_off)[blocks])
    return samples.flag(off)
