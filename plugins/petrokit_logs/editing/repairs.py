"""Taking bad readings out of a log, and joining runs."""

from typing import Annotated, Literal

import numpy as np

import petrokit as pk
from petrokit_logs.quality.log_arrays import (
    Mask,
    SortedLog,
    as_plotted,
    depth_in_metres,
    is_logarithmic,
    numbers,
    track_width,
)
from petrokit_logs.quality.readings import flag_flat, flag_impossible, flag_spike, flag_straight, spikes

Edited = Annotated[pk.Curve, pk.same_unit_as("log")]
Condition = Annotated[pk.Array, "", pk.nullable]

_DISAGREEMENT = 0.1  # of the usual track


def edited(log: pk.Curve, values: pk.Array) -> pk.Curve:
    """The log with other values. It has no history yet, so it is given that of the call."""
    return pk.Curve(log.name, values, log.unit, family=log.family, depth=log.depth)


def from_plotted(log: pk.Curve, values: pk.Array) -> pk.Array:
    """The reverse of `as_plotted`."""
    return 10**values if is_logarithmic(log) else values


def is_set(flag: pk.Array, log: pk.Curve) -> Mask:
    """Where a flag is 1. A log given in its place would be set nearly everywhere, so it is refused."""
    if np.any(np.abs(flag * (flag - 1)) > 0):
        raise pk.PetrokitError(
            f"A flag for {log.name} must be 1, 0 or null. Give a condition, such as DRHO > 0.15."
        )
    if np.ndim(flag) and len(flag) != len(log):
        raise pk.PetrokitError(f"The flag has {len(flag):,} values, and {log.name} has {len(log):,}.")
    return np.broadcast_to(flag == 1, len(log))


@pk.model
def despike(log: pk.Curve, height: Annotated[float, "", pk.valid(0)] = 0.2) -> Edited:
    """The log with each spike replaced by a line between its neighbours. No other sample changes.

    A spike is what `flag_spike` flags with the same `height`.

    Range: unlike a running median, it keeps thin beds.
    Source: `flag_spike`.

    >>> gr = pk.Q([50, 52, 51, 250, 53, 51, 52], "gAPI")
    >>> pk.Well("A-1", pk.Q(np.arange(7) / 2, "ft"), {"GR": gr}).models.despike("GR").values
    array([50., 52., 51., 52., 53., 51., 52.])
    """
    samples = SortedLog.of(log)
    bad, values = spikes(log, samples, height), samples.values.copy()
    if bad.any():
        values[bad] = np.interp(samples.depth[bad], samples.depth[~bad], values[~bad])
    return edited(log, samples.restored(values))


@pk.model
def null_flagged(log: pk.Curve, *flags: Condition) -> Edited:
    """The log with nulls wherever any of the flags is 1. A null flag takes nothing out.

    With no flags, it takes out what is flat, straight, a spike or impossible.

    Range: any log.
    Source: the flags.

    >>> pk.models.null_flagged(pk.Curve("RHOB", [2.4, 1.7, 2.5], "g/cm3"), [0, 1, np.nan]).values
    array([2.4, nan, 2.5])
    """
    if not flags:
        flags = (flag_flat.plain(log), flag_straight.plain(log), flag_spike.plain(log))
        if log.family is not None:
            flags += (flag_impossible.plain(log),)
    bad = np.any([is_set(flag, log) for flag in flags], axis=0)
    return edited(log, np.where(bad, np.nan, numbers(log)))


@pk.model
def splice(
    upper: Annotated[pk.Curve, pk.nullable],
    lower: Annotated[pk.Curve, pk.nullable],
    overlap: Literal["upper", "lower", "mean", "blend"] = "upper",
    at: Annotated[float | None, "m"] = None,
) -> Annotated[pk.Curve, pk.same_unit_as("upper")]:
    """Two runs of a log as one curve. Where only one has a reading, that is used.

    Where both have, `overlap` keeps the upper or the lower run, takes their mean, or blends from one to the
    other. With `at`, it is instead the upper run above that depth and the lower from there on, nulls and all.
    There is a warning if the runs disagree in their overlap by a tenth of the usual track.

    Range: both on one well's depths. Read the second run's file with --splice, or with --with.
    Source: common practice. Resistivities are averaged and blended as logarithms.

    >>> runs = {"GR1": pk.Q([50, 50, 50, np.nan], "gAPI"), "GR2": pk.Q([np.nan, 56, 56, 56], "gAPI")}
    >>> pk.Well("A-1", pk.Q([1, 2, 3, 4], "m"), runs).models.splice("GR1", "GR2", overlap="blend").values
    array([50., 52., 54., 56.])
    """
    if not upper.valid and not upper.unit:  # a run that this well lacks
        return edited(upper, np.full(len(upper), np.nan)) if not lower.valid else edited(lower, lower.values)
    first = numbers(upper)
    second = numbers(lower if lower.unit == upper.unit or not lower.valid else lower.to(upper.unit))
    if len(first) != len(second) or (upper.depth and lower.depth and not pk.same_depths(upper, lower)):
        raise pk.PetrokitError(
            f"{upper.name} and {lower.name} are on different depths. Take both from one well."
        )
    if at is not None:
        depth = depth_in_metres(upper)
        if len(depth) and not depth.min() <= at <= depth.max():
            raise pk.PetrokitError(
                f"The splice at {at:g} m is outside the well: {depth.min():g} to {depth.max():g} m."
            )
        return edited(upper, np.where(depth < at - 1e-6, first, second))
    like = upper if upper.family else lower if lower.unit == upper.unit else upper
    a, b = as_plotted(like, first), as_plotted(like, second)
    # Readings that are the very same are one run's, as where --splice has extended the upper with the lower.
    both = np.abs(a - b) > 0
    if both.any() and abs(np.median((b - a)[both])) > _DISAGREEMENT * track_width(like):
        pk.warn(
            f"splice: where they overlap, {upper.name} reads about {np.median(first[both]):.4g} and "
            f"{lower.name} {np.median(second[both]):.4g} {upper.unit}. One may be in casing: give at = the "
            "depth of the shoe."
        )
    joined = (
        np.where(np.isnan(first), second, first)
        if overlap != "lower"
        else np.where(np.isnan(second), first, second)
    )
    if overlap in ("mean", "blend"):
        share = _ramp(upper, both) if overlap == "blend" else 0.5
        joined = np.where(both, from_plotted(like, a + share * (b - a)), joined)
    return edited(upper, joined)


def _ramp(upper: pk.Curve, both: Mask) -> pk.Array:
    """The lower run's share: from 0 just above the overlap to 1 just below it."""
    samples = SortedLog.of(upper)
    inside = samples.depth[both[samples.order]]
    if not inside.size:
        return np.zeros(len(both))
    return samples.restored(
        np.interp(samples.depth, [inside[0] - samples.step, inside[-1] + samples.step], [0, 1])
    )
