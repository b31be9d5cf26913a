"""The shift that lines one log up with another, and how sure it is."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.quality.alignment import align
from petrokit_logs.quality.log_arrays import Length, depth_in_metres
from petrokit_logs.quality.log_pair import running_sum

Log = Annotated[pk.Curve, pk.nullable]
MaxShift = Annotated[float, "m", pk.valid(0.05, 100)]

_FOOT = 0.3048  # m
_SMOOTHING = 2  # blocks on each side
_SURE = 0.8  # the confidence from which a shift counts as found


def _offset(
    curve: pk.Curve, reference: pk.Curve, max_shift: float, tolerance: float
) -> tuple[pk.Array, pk.Array]:
    """The shift and its confidence at each of the curve's rows. With no overlap they are null and 0."""
    depth = depth_in_metres(curve)
    found = align(curve, reference, max_shift)
    if found is None:
        return np.full(len(depth), np.nan), np.zeros(len(depth))
    best = found.best()
    # An unsure block leans on its neighbours, or the shift could leap from bed to bed and fold the log.
    weights = found.chance_within(_FOOT, best) ** 2 + 1e-6
    for _ in range(2):
        best = running_sum(best * weights, _SMOOTHING) / running_sum(weights, _SMOOTHING)
    # A best shift at the end of the search may only be the nearest to one beyond it.
    chance = np.where(np.abs(best) < found.shifts[-2] + 1e-9, found.chance_within(tolerance, best), 0)
    confidence = np.interp(depth, found.depth, chance)
    confidence[np.abs(depth - np.clip(depth, found.depth[0], found.depth[-1])) > 3] = 0
    return np.clip(np.interp(depth, found.depth, best), -max_shift, max_shift), np.clip(confidence, 0, 1)


@pk.model
def depth_offset(curve: Log, reference: Log, max_shift: MaxShift = 3.0) -> Annotated[pk.Array, "m"]:
    """How far down a log must move, at each depth, to line up with a reference log. `shift` applies it.

    The two may be different measurements, and may move with or against each other. The shift is smooth, and
    `depth_offset_confidence` says how sure it is. Under 0.8 it is only the best guess. If most of the log is
    unsure there is a warning, and if all of it is, the offset is null.

    Range: logs with 15 m or more in common, stretched by up to 5 %. Keep `max_shift` a little above the
    largest shift that is likely: a wider search finds more false matches.
    Source: a hidden Markov model of the shift, solved by the forward-backward algorithm.

    >>> depth, gr = np.arange(600) / 2, np.random.default_rng(1).normal(80, 20, 604)
    >>> well = pk.Well("A-1", pk.Q(depth, "ft"), {"GR": pk.Q(gr[:-4], "gAPI"), "GR_2": pk.Q(gr[4:], "gAPI")})
    >>> round(float(np.median(well.models.depth_offset("GR_2", "GR").to("ft").values)), 1)
    2.0
    """
    offset, confidence = _offset(curve, reference, max_shift, _FOOT)
    sure, present = confidence >= _SURE, ~np.isnan(curve.values)
    pair = f"{curve.name} and {reference.name}"
    advice = "Try a reference that shows the same beds, or another max_shift."
    if not sure.any():
        if curve.valid and reference.valid:
            why = "have under 15 m in common" if np.isnan(offset).all() else "line up at no shift for certain"
            pk.warn(f"depth_offset: {pair} {why}, so the offset is null. {advice}")
        return np.full(len(offset), np.nan)
    if (share := 1 - sure[present].mean()) > 0.5:
        pk.warn(
            f"depth_offset: the match of {pair} is unsure over {100 * share:.0f} % of {curve.name}. "
            f"depth_offset_confidence shows where. {advice}"
        )
    return offset


@pk.model
def depth_offset_confidence(
    curve: Log, reference: Log, max_shift: MaxShift = 3.0, tolerance: Length = _FOOT
) -> Annotated[pk.Array, ""]:
    """How sure `depth_offset` is at each depth: the chance, from 0 to 1, that it is right within `tolerance`.

    Range: 0.8 or more is sure. It is low in featureless rock, and where beds repeat evenly. Two logs that
    show different beds can still match by chance.
    Source: the posterior probability in the model of `depth_offset`.

    >>> depth, gr = np.arange(600) / 2, np.random.default_rng(1).normal(80, 20, 604)
    >>> well = pk.Well("A-1", pk.Q(depth, "ft"), {"GR": pk.Q(gr[:-4], "gAPI"), "GR_2": pk.Q(gr[4:], "gAPI")})
    >>> bool(np.median(well.models.depth_offset_confidence("GR_2", "GR").values) > 0.95)
    True
    """
    return _offset(curve, reference, max_shift, tolerance)[1]
