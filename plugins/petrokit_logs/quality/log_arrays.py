"""A log as plain arrays from the top down, and the stretches of samples that checks work with."""

from functools import cached_property
from typing import Annotated, Any

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk

Mask = npt.NDArray[np.bool_]
Rows = npt.NDArray[np.intp]
Length = Annotated[float, "m", pk.valid(0)]

# One mnemonic for each family of measured logs. A computed curve may rightly be flat, or be clipped.
RESISTIVITIES = ("RT", "RMED", "RS", "RXO")
FORMATION_LOGS = ("GR", "CGR", "SP", "RHOB", "PEF", "NPHI", "DPHI", "DT", "DTS", "VP", "VS", *RESISTIVITIES)
MEASURED_LOGS = (*FORMATION_LOGS, "CALI")


@attrs.frozen(eq=False)
class SortedLog:
    """A log's values, and its depths in metres, from the top down."""

    depth: pk.Array
    values: pk.Array
    order: Rows | slice  # the curve's row of each sample

    @classmethod
    def of(cls, log: pk.Curve, unit: str | None = None) -> "SortedLog":
        values = numbers(log if unit is None or unit == log.unit else log.to(unit))
        depth = depth_in_metres(log)
        order = slice(None) if (depth[1:] >= depth[:-1]).all() else np.argsort(depth, kind="stable")
        return cls(depth[order], values[order], order)

    @cached_property
    def step(self) -> float:
        """The usual distance between samples, from a hundred or so along the log."""
        every = len(self.depth) // 101 + 1
        steps = np.sort(self.depth[1::every] - self.depth[:-1:every])
        steps = steps[steps > 0]
        return float(steps[len(steps) // 2]) if steps.size else 1.0

    def samples_in(self, length: float) -> int:
        return max(1, round(length / self.step))

    def restored(self, values: npt.NDArray[Any]) -> pk.Array:
        """Values for these samples, in the order of the curve's rows."""
        result = np.empty(len(values))
        result[self.order] = values
        return result

    def flag(self, flagged: Mask) -> pk.Array:
        """1 or 0 in the order of the curve's rows, and null where the log is."""
        flag = flagged.astype(float)
        flag[np.isnan(self.values)] = np.nan
        return flag if isinstance(self.order, slice) else self.restored(flag)


def numbers(log: pk.Curve) -> pk.Array:
    if log.is_text or log.values.ndim != 1:
        raise pk.PetrokitError(f"{log.name} must have one number at each depth.")
    return log.values


def depth_in_metres(log: pk.Curve) -> pk.Array:
    if log.depth is None:
        raise pk.PetrokitError(f"{log.name} has no depths. Take it from a well, as in well['GR'].")
    try:
        return (log.depth if log.depth.unit == "m" else log.depth.to("m")).values
    except pk.UnitError:
        raise pk.UnitError(
            f"This needs depths, but the index {log.depth.name} is in {log.depth.unit or 'no unit'}. "
            f"If it is a depth, state its unit: --unit {log.depth.name}=m (units= in Python)."
        ) from None


def is_logarithmic(log: pk.Curve) -> bool:
    return log.family is not None and log.family.log


def as_plotted(log: pk.Curve, values: pk.Array) -> pk.Array:
    """The values on the scale on which the log is read: a resistivity's logarithms, where they exist."""
    return np.log10(np.where(values > 0, values, np.nan)) if is_logarithmic(log) else values


def track_width(log: pk.Curve) -> float:
    """How much of `as_plotted` spans the log's usual track. One threshold then serves every log."""
    if log.family is None or not log.unit or not log.quantity.is_compatible_with(log.family.unit):
        low, high = np.nanpercentile(as_plotted(log, log.values), [5, 95]) if log.valid else (0, 0)
        return 2 * float(high - low)
    ends = np.asarray(pk.Q(log.family.scale, log.family.unit).m_as(log.unit))
    return float(np.ptp(as_plotted(log, ends)))


def stretches(mask: Mask, bridge: int = 0) -> tuple[Rows, Rows]:
    """The first row of each stretch of True, and the row after its last. `bridge` False may lie within."""
    padded = np.zeros(len(mask) + 2, dtype=bool)
    padded[1:-1] = mask
    changes = (padded[1:] != padded[:-1]).nonzero()[0]
    starts, stops = changes[::2], changes[1::2]
    if bridge and len(starts) > 1:
        apart = starts[1:] - stops[:-1] > bridge
        return starts[np.append(True, apart)], stops[np.append(apart, True)]
    return starts, stops


def covered(starts: Rows, stops: Rows, length: int) -> Mask:
    """True from each start up to its stop."""
    mask = np.zeros(length, dtype=bool)
    for start, stop in zip(starts.tolist(), stops.tolist(), strict=True):
        mask[start:stop] = True
    return mask


def around(values: pk.Array, rows: Rows, reach: int) -> pk.Array:
    """For each row, the values from `reach` above it to `reach` below, with nulls beyond the log's ends."""
    padding = np.full(reach, np.nan)
    near: pk.Array = np.concatenate([padding, values, padding])[rows[:, None] + np.arange(2 * reach + 1)]
    return near


def row_medians(block: pk.Array) -> pk.Array:
    """The median of each row, leaving out nulls. Many times faster than np.nanmedian on short rows."""
    ordered, counts = np.sort(block), (~np.isnan(block)).sum(axis=1)
    rows = np.arange(len(block))
    middle: pk.Array = (ordered[rows, (counts - 1) // 2] + ordered[rows, counts // 2]) / 2
    return middle
