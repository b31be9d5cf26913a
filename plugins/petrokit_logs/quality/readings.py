"""Faults that show in one log alone: flat and straight stretches, spikes, impossible values and gaps."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_arrays import (
    FORMATION_LOGS,
    MEASURED_LOGS,
    Length,
    Mask,
    Rows,
    SortedLog,
    around,
    as_plotted,
    covered,
    numbers,
    row_medians,
    stretches,
    track_width,
)

_FEWEST_SAMPLES = 8  # in a flat or straight stretch, however coarse the sampling
_SINGLE_PRECISION = 2e-7  # the relative rounding of the numbers in most binary files
_QUIET_FACTOR = 5  # how many times longer a flat stretch must be, where a sound log could have made it
_SATURATED = (
    500.0  # ohm.m; a tool that holds at such a reading still shows rightly that the rock is resistive
)
_LEAST_RISE = 30  # last digits; a gentler slope is straight by rounding alone
_WIDEST_SPIKE = 0.35  # m; no logging tool resolves a bed this thin without shoulders
_SPIKE_TO_NOISE = 8


def _rounding(values: pk.Array) -> float:
    """The least difference between two readings, which is the last digit that the file keeps."""
    steps = np.diff(np.sort(values))
    steps = steps[steps > _SINGLE_PRECISION * np.abs(np.nanmedian(values[:: len(values) // 200 + 1]) or 1)]
    return float(steps.min()) if steps.size else 0.0


def _may_be_sound(log: pk.Curve, values: pk.Array, firsts: Rows, lasts: Rows) -> Mask:
    """For each flat stretch, whether a log that is fit for use could stand still there."""
    above, below = around(values, firsts, 10)[:, :11], around(values, lasts, 10)[:, 10:]
    is_padding = np.isnan(above[:, -2]) | np.isnan(below[:, 1])
    if log.family is not None and log.family.name == "caliper":
        return ~is_padding
    moves = np.abs(np.c_[np.diff(above), np.diff(below)])
    rounding = _rounding(values[max(firsts[0] - 1000, 0) : lasts[-1] + 1000])
    is_quiet: Mask = np.nansum(moves, axis=1) <= 1.5 * rounding * (~np.isnan(moves)).sum(axis=1)
    if log.unit == "ohm.m":
        is_quiet |= (values[firsts] >= _SATURATED) & (np.fmin(above[:, -4], below[:, 3]) >= _SATURATED / 5)
    return is_quiet & ~is_padding


@pk.model
def flag_flat(
    log: pk.Curve, shortest: Length = 3.0
) -> Annotated[pk.Array, "", pk.quality_check("flat", MEASURED_LOGS)]:
    """Flag of a log that repeats one value: a dead tool, or padding.

    The stretch must be `shortest` long, with 8 samples. Within a run it must be five times as long where a
    usable log can stand still: a caliper; a log that moves only by its last digit; and a resistivity that
    climbs to 500 ohm.m or more and holds, which is still a true lower limit.

    Range: measured logs. A computed curve may rightly be flat.
    Source: every measurement has noise.

    >>> well = pk.Well("A-1", pk.Q(np.arange(12), "m"), {"GR": pk.Q([52, 81, 47] + [60] * 9, "gAPI")})
    >>> well.models.flag_flat("GR").values
    array([0., 0., 0., 1., 1., 1., 1., 1., 1., 1., 1., 1.])
    """
    samples = SortedLog.of(log)
    depth, values = samples.depth, samples.values
    starts, lasts = stretches(values[1:] == values[:-1])
    enough = lasts - starts + 1 >= _FEWEST_SAMPLES
    starts, lasts = starts[enough], lasts[enough]
    lengths = depth[lasts] - depth[starts]
    keep = lengths >= shortest
    doubtful = np.flatnonzero(keep & (lengths < _QUIET_FACTOR * shortest))
    if doubtful.size:
        keep[doubtful] = ~_may_be_sound(log, values, starts[doubtful], lasts[doubtful])
    return samples.flag(covered(starts[keep], lasts[keep] + 1, len(values)))


def _straight(depth: pk.Array, values: pk.Array, error: pk.Array, shortest: float) -> Mask:
    """Where the values climb or fall along one line, within each sample's `error` of rounding."""
    rise = values[2:] - values[:-2]
    share = (depth[1:-1] - depth[:-2]) / (depth[2:] - depth[:-2])
    # A little of the rise is allowed as well, since depths are rounded too.
    in_line = np.abs(values[1:-1] - values[:-2] - share * rise) <= error[1:-1] + 0.002 * np.abs(rise)
    starts, stops = stretches(in_line)
    lasts = stops + 1
    long = (depth[lasts] - depth[starts] >= shortest) & (lasts - starts + 1 >= _FEWEST_SAMPLES)
    long &= np.abs(values[lasts] - values[starts]) > _LEAST_RISE * error[starts]
    mask = np.zeros(len(values), dtype=bool)
    for first, last in zip(starts[long], lasts[long], strict=True):
        rows, ends = slice(first, last + 1), [first, last]
        change, rounding = abs(values[last] - values[first]), error[rows].max()
        # A smooth log bends by less than its rounding at each sample, but not over the whole stretch.
        bow = np.abs(values[rows] - np.interp(depth[rows], depth[ends], values[ends])).max()
        if change > _LEAST_RISE * rounding and bow <= 1.5 * rounding + 0.001 * change:
            mask[first + 1 : last] = True  # the two ends are the readings that were joined
    return mask


@pk.model
def flag_straight(
    log: pk.Curve, shortest: Length = 3.0
) -> Annotated[pk.Array, "", pk.quality_check("straight line", MEASURED_LOGS)]:
    """Flag of a log that runs in a sloping straight line, as where a gap was filled by interpolation.

    The line must hold to the log's last digit for `shortest`, and 8 samples. A resistivity may also be
    straight on its logarithmic scale.

    Range: measured logs.
    Source: every measurement has noise.

    >>> gr = pk.Q([70.01, 70.02, *range(20, 100, 10), 35], "gAPI")
    >>> pk.Well("A-1", pk.Q(np.arange(11), "m"), {"GR": gr}).models.flag_straight("GR").values
    array([0., 0., 0., 1., 1., 1., 1., 1., 1., 0., 0.])
    """
    samples = SortedLog.of(log)
    mask, present = np.zeros(len(log), dtype=bool), np.flatnonzero(~np.isnan(samples.values))
    if len(present) < _FEWEST_SAMPLES:
        return samples.flag(mask)
    logged = slice(present[0], present[-1] + 1)
    depth, values = samples.depth[logged], samples.values[logged]
    error = 1.01 * _rounding(values) + _SINGLE_PRECISION * np.abs(values)
    mask[logged] = _straight(depth, values, error, shortest)
    if (plotted := as_plotted(log, values)) is not values:
        mask[logged] |= _straight(depth, plotted, error / (values * np.log(10)), shortest)
    return samples.flag(mask)


def spikes(log: pk.Curve, samples: SortedLog, height: float) -> Mask:
    """The samples of `flag_spike`, from the top down."""
    # A resistivity of zero or less has no logarithm, and stands far below any reading.
    values = np.where(
        np.isnan(samples.values), np.nan, np.nan_to_num(as_plotted(log, samples.values), nan=-9)
    )
    least, step = height * track_width(log), samples.step
    if step > _WIDEST_SPIKE:  # a real bed can then fall on one sample
        least *= 2
    jumps = np.abs(np.diff(values, prepend=np.nan))
    rows = np.flatnonzero(jumps > least)
    mask = np.zeros(len(values), dtype=bool)
    if not rows.size:
        return mask
    least_here = np.maximum(least, _SPIKE_TO_NOISE * row_medians(around(jumps, rows, 15)))
    widest = int(np.clip(_WIDEST_SPIKE / step, 1, 5))
    reach = widest + 1
    near = around(values, rows, reach)
    above, beyond_above = near[:, reach - 1], near[:, reach - 2]
    for width in range(1, widest + 1):
        inside, below, beyond_below = near[:, reach : reach + width], *near[:, reach + width :].T[:2]
        size = np.maximum(
            inside.min(axis=1) - np.maximum(above, below), np.minimum(above, below) - inside.max(axis=1)
        )
        shoulder = np.fmax.reduce(np.abs([above - beyond_above, below - beyond_below, above - below]))
        found = rows[(size > least_here) & (shoulder < size / 3)]
        mask |= covered(found, found + width, len(values))
    return mask


@pk.model
def flag_spike(
    log: pk.Curve, height: Annotated[float, "", pk.valid(0)] = 0.2
) -> Annotated[pk.Array, "", pk.quality_check("spike", FORMATION_LOGS)]:
    """Flag of a reading that leaps from the log and straight back, faster than a tool can respond to a bed.

    A spike is one sample, or up to 0.35 m, with no shoulders. It stands 8 times the log's usual change
    between samples there, and `height` of the usual track: 0.2 is 30 gAPI, 0.2 g/cm3, 0.12 of neutron,
    20 us/ft or 0.8 of a decade of resistivity. Samples over 0.35 m apart need twice that height.

    Range: a wider excursion, such as a long cycle skip, cannot be told from a bed by one log.
    Source: conventional tools average over 0.3 m or more.

    >>> gr = pk.Q([50, 52, 51, 250, 53, 51, 52], "gAPI")
    >>> pk.Well("A-1", pk.Q(np.arange(7) / 2, "ft"), {"GR": gr}).models.flag_spike("GR").values
    array([0., 0., 0., 1., 0., 0., 0.])
    """
    samples = SortedLog.of(log)
    return samples.flag(spikes(log, samples, height))


@pk.model
def flag_impossible(log: pk.Curve) -> Annotated[pk.Array, "", pk.quality_check("impossible", MEASURED_LOGS)]:
    """Flag of a value that no rock gives: one outside the plausible range of the log's family.

    Those are 0 to 2000 gAPI, 0.9 to 4.5 g/cm3, a neutron of -0.15 to 1, 30 to 250 us/ft, and 0.01 ohm.m up.

    Range: a log of a known family. For any other, compare it with limits of your own.
    Source: the families in the units reference.

    >>> pk.models.flag_impossible(pk.Curve("NPHI", [25, 623], "%")).magnitude
    array([0., 1.])
    """
    values = numbers(log)
    if not log.valid:
        return values
    if log.family is None:
        raise pk.PetrokitError(
            f"{log.name} is of no known family, so its limits are unknown. Give flag_impossible the log as "
            "it was recorded, or compare it with limits of your own."
        )
    low, high = log.family.plausible
    if log.unit != log.family.unit:
        if log.unit and not log.quantity.is_compatible_with(log.family.unit):
            low, high = 0, np.inf  # a gamma ray in counts
        else:
            values = log.to(log.family.unit).values
    slack = 1e-9 * abs(low or 1)  # for the rounding of a conversion
    return np.where(np.isnan(values), np.nan, (values < low - slack) | (values > high * (1 + 1e-9)))


@pk.model
def flag_gap(
    log: Annotated[pk.Curve, pk.nullable], shortest: Length = 0.5
) -> Annotated[pk.Array, "", pk.quality_check("gap", MEASURED_LOGS)]:
    """Flag of nulls between a log's first reading and its last, for `shortest` or more.

    Where the file leaves the rows out altogether, the sample on each side of the gap is flagged.

    Range: any log. Above its first reading and below its last, the flag is 0.
    Source: the definition of a gap.

    >>> gr = pk.Q([np.nan, 50, np.nan, 60], "gAPI")
    >>> pk.Well("A-1", pk.Q([1, 2, 3, 4], "m"), {"GR": gr}).models.flag_gap("GR").values
    array([0., 0., 1., 0.])
    """
    samples = SortedLog.of(log)
    present = np.flatnonzero(~np.isnan(samples.values))
    apart = np.diff(samples.depth[present])
    long = apart - samples.step >= shortest - 1e-9
    has_nulls = np.diff(present) > 1
    mask = covered(present[:-1][long & has_nulls] + 1, present[1:][long & has_nulls], len(samples.values))
    # A change to coarser sampling is no gap: the step must be many times those on both sides of it.
    beside = np.maximum(np.r_[0, apart][:-1], np.r_[apart, 0][1:])
    skipped = present[:-1][long & ~has_nulls & (apart > 10 * beside) & (beside > 0)]
    return samples.restored(mask | covered(skipped, skipped + 2, len(mask)))
