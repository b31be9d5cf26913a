"""Faults of the hole: washouts, and the density correction that a poor contact with the wall gives."""

import re
from typing import Annotated

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import petrokit as pk
from petrokit_logs.quality.log_arrays import SortedLog, row_medians

_BLOCK = 5.0  # m of caliper that give one median
_LONGEST_WASHOUT = 200.0  # m; a wider hole that lasts longer is taken for a larger bit
_SMALLEST_HOLE = 1.0  # in


def header_length(well: pk.Well | None, mnemonics: tuple[str, ...], unit: str, unstated: str) -> float | None:
    """The first of these header lines that holds one positive length, in `unstated` if it has no unit."""
    for mnemonic in mnemonics if well is not None else ():
        line = well.header.line(mnemonic) if well is not None else None
        if line and (match := re.fullmatch(r"\s*(\d+\.?\d*)\s*([A-Za-z]*)\s*", line.value)):
            try:
                # As a depth, so that F is read as feet.
                length = pk.Curve("DEPTH", [float(match[1])], match[2] or line.unit or unstated).to(unit)
            except pk.PetrokitError:
                continue
            if length.values[0] > 0:
                return float(length.values[0])
    return None


def _gauge(samples: SortedLog) -> pk.Array:
    """The hole's size without its washouts: the caliper with every bulge shorter than 200 m cut off.

    This is a morphological opening, which keeps the step from one bit to the next where it is.
    """
    present = np.flatnonzero(samples.values > _SMALLEST_HOLE)
    gauge = np.full(len(samples.values), np.nan)
    if not present.size:
        return gauge
    size = samples.samples_in(_BLOCK)
    padded = np.r_[samples.values[present], np.full(-len(present) % size, np.nan)]
    blocks = row_medians(padded.reshape(-1, size))
    # A caliper that is closed, at the start or end of a run, must not set the gauge.
    usual = np.median(blocks)
    for end in (blocks[: len(blocks) // 5][:8], blocks[len(blocks) - len(blocks) // 5 :][-8:]):
        if end.size:
            end[end < 0.8 * min(usual, end.max())] = min(usual, end.max())
    width = min(round(_LONGEST_WASHOUT / _BLOCK), len(blocks))
    # The lowest tenth, not the least, so that a tight spot does not set it either.
    narrow = np.sort(sliding_window_view(blocks, width))[:, width // 10]
    opened = sliding_window_view(np.pad(narrow, width - 1, "edge"), width).max(axis=1)
    gauge[present] = np.repeat(opened, size)[: len(present)]
    return gauge


@pk.model
def flag_washout(
    caliper: Annotated[pk.Curve, "in", pk.curve("CALI")],
    bit_size: Annotated[pk.Array | None, "in", pk.curve("BS"), pk.nullable] = None,
    excess: Annotated[float, "in", pk.valid(0)] = 2.0,
    *,
    well: pk.Well | None = None,
) -> Annotated[pk.Array, "", pk.quality_check("washout", "CALI")]:
    """Flag of a hole more than `excess` over gauge, in a well that may not state its bit size.

    Gauge is the bit size; else the header's BS, where the hole is near that size; else the narrower part of
    the 200 m of hole around. Unlike `flag_bad_hole`, it needs only a caliper.

    Range: with no bit size, a washout longer than 180 m is taken for a larger bit.
    Source: common practice; pad tools lose the wall at 1 to 2 inches over gauge.

    >>> well = pk.Well("A-1", pk.Q(np.arange(5), "m"), {"CALI": pk.Q([8.6, 8.5, 12, 8.7, 8.6], "in")})
    >>> well.models.flag_washout().values
    array([0., 0., 1., 0., 0.])
    """
    samples = SortedLog.of(caliper)
    stated = np.broadcast_to(np.nan if bit_size is None else bit_size, samples.values.shape)[samples.order]
    gauge = np.where(stated > _SMALLEST_HOLE, stated, np.nan)
    if (np.isnan(gauge) & ~np.isnan(samples.values)).any():
        found = _gauge(samples)
        if bit := header_length(well, ("BS", "BIT"), "in", unstated="in"):
            # The header names one bit, and the log may cover several.
            found = np.where((found > bit - 1) & (found < bit + 2.25), bit, found)
        gauge = np.where(np.isnan(gauge), found, gauge)
    return samples.flag(samples.values - gauge > excess + 1e-9)


@pk.model
def flag_density_correction(
    rhob: Annotated[pk.Array, "g/cm3", pk.curve("RHOB")],
    correction: Annotated[pk.Array, "g/cm3", pk.curve("DRHO")],
    limit: Annotated[float, "g/cm3", pk.valid(0)] = 0.15,
) -> Annotated[pk.Array, "", pk.quality_check("density correction", "RHOB")]:
    """Flag of a density whose correction, of either sign, is over `limit`: the pad was off the wall.

    Range: 0.1 to 0.2 g/cm3 is a usual limit. It is null where the density or the correction is.
    Source: common practice.

    >>> rhob, drho = pk.Q([2.4, 2.1], "g/cm3"), pk.Q([0.02, 0.22], "g/cm3")
    >>> pk.models.flag_density_correction(rhob, drho).magnitude
    array([0., 1.])
    """
    return np.where(np.isnan(rhob), np.nan, np.abs(correction) > limit + 1e-9)
