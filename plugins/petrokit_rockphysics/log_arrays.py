"""Logs as plain arrays: lining them up, nulling bad samples, and picking or grouping samples."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

import petrokit as pk

Flags = npt.NDArray[np.bool_]
ALL = "ALL"


def counted(count: int, noun: str = "sample") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def null_where(values: pk.Array, bad: Any, fault: str, fix: str) -> pk.Array:
    """Counted nulls in a log; an error where no sample would be left."""
    bad = bad & ~np.isnan(values)
    if not np.any(bad):
        return values
    if np.all(bad | np.isnan(values)):
        raise pk.PetrokitError(f"{fault}. {fix}")
    pk.warn(f"{fault} at {counted(int(np.sum(bad)))}, now null. {fix}")
    return np.where(bad, np.nan, values)


def broadcast_logs(*logs: Any) -> tuple[pk.Array, ...]:
    """Numbers and logs as arrays of one shape."""
    try:
        shape = np.broadcast_shapes(*map(np.shape, logs))
    except ValueError:
        lengths = " and ".join(f"{n:,}" for n in sorted({len(log) for log in logs if np.ndim(log)}))
        raise pk.PetrokitError(
            f"The logs differ in length ({lengths}). Take all from one well or zone."
        ) from None
    return tuple(np.broadcast_to(log, shape) for log in logs)


def complete_fractions(fractions: Sequence[pk.Array], parts: int, what: str) -> list[pk.Array]:
    """Fractions that sum to one. Given one fewer than the parts, the last part fills the rest."""
    if not parts or len(fractions) not in (parts, parts - 1):
        raise pk.PetrokitError(
            f"There are {len(fractions)} {what} for {counted(parts, 'part')}. "
            "Give a list with one for each, or leave out the last so that it fills the rest."
        )
    shares = list(broadcast_logs(*fractions))
    if len(shares) < parts:
        shares.append(np.maximum(1 - np.asarray(sum(shares)), 0))
    total = np.asarray(sum(shares))
    bad = (np.abs(total - 1) > 2e-3) | (np.min(shares, axis=0) < -1e-9)
    total = null_where(total, bad, f"The {what} are negative or do not sum to one", "Correct them.")
    return [np.maximum(share, 0) / total for share in shares]


def selected_samples(where: pk.Array | None, rows: int) -> Flags:
    """The samples that a flag picks. A null flag picks none."""
    if where is None:
        return np.ones(rows, dtype=bool)
    return np.asarray(np.nan_to_num(broadcast_logs(where, np.empty(rows))[0]) != 0)


def zone_curve(well: pk.Well | None, depth: pk.Curve | None, rows: int) -> pk.Curve:
    """The name of each sample's zone; the thinnest, where zones overlap."""
    if well is None or not well.zones:
        raise pk.PetrokitError(
            "Grouping by zone needs a well with zones. Give --tops FILE, or tops= in Python."
        )
    view = pk.Well("", well.depth if depth is None else depth, zones=well.zones)
    names = np.full(len(broadcast_logs(view.depth.values, np.empty(rows))[0]), "", dtype=object)
    for zone in sorted(view.zones.values(), key=lambda zone: -zone.gross().m_as("m")):
        names[zone.mask] = zone.name
    return pk.Curve("ZONE", names)


def group_labels(by: pk.Curve | None, rows: int) -> npt.NDArray[np.object_]:
    """Each sample's group as text, which is empty where it has none."""
    if by is None:
        return np.full(rows, ALL, dtype=object)
    broadcast_logs(by.values, np.empty(rows))
    if by.is_text:
        return by.values
    codes, index = np.unique(by.values, return_inverse=True)
    return np.array(["" if np.isnan(code) else f"{code + 0:.10g}" for code in codes], dtype=object)[index]
