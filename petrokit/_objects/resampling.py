"""Moving a well's curves to other depths: resampling and depth shifts."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve, derive
from petrokit._objects.depth_grid import as_length, length_unit, sample_edges
from petrokit._units.quantity import Array

if TYPE_CHECKING:
    from petrokit._objects.well import Well

_MOST_ROWS = 20_000_000
_SAME_DEPTH = 1e-3  # of a step; files round their depths
_CLASSES = re.compile(r"FLAG|FLG|FACIES|LITH(?!OD)|^BS$", re.IGNORECASE)
_BEARINGS = re.compile(r"AZ|^RB$", re.IGNORECASE)


class Interpolation:
    """Where each new depth lies among the old ones, which may be in any order.

    A new depth lies `share` of the way from the old row `upper` to the row `lower`. One that is not `inside`
    is beyond the log or in a gap of it, and gets a null.
    """

    def __init__(self, old: Array, new: Array) -> None:
        depths, rows = np.unique(old, return_index=True)  # of a repeated depth, the first row
        self.count = len(new)
        self.inside = np.zeros(len(new), dtype=bool)
        if not len(depths):
            return
        upper = np.clip(np.searchsorted(depths, new) - 1, 0, max(len(depths) - 2, 0))
        lower = np.minimum(upper + 1, len(depths) - 1)
        tops, bases = sample_edges(depths)
        span = depths[lower] - depths[upper]
        slack = np.clip(np.minimum(span, np.median(span) if len(span) else 0) * _SAME_DEPTH, 1e-7, 1e-3)
        on_upper, on_lower = (np.abs(new - depths[end]) <= slack for end in (upper, lower))
        between = (new > depths[upper]) & (new < depths[lower]) & (tops[lower] - bases[upper] <= slack)
        self.inside = on_upper | on_lower | between
        # A new depth that falls on an old one takes that row alone, so a null beside it does not spread.
        self.upper = rows[np.where(on_lower, lower, upper)]
        self.lower = rows[np.where(on_upper & ~on_lower, upper, lower)]
        self.share = np.where(self.inside, (new - depths[upper]) / np.where(span > 0, span, 1), 0)

    def values(self, curve: Curve) -> npt.NDArray[Any]:
        """The curve's values at the new depths."""
        if not self.inside.any():
            return null_values(curve, self.count)
        if _holds_classes(curve):
            values = curve.values[np.where(self.share > 0.5, self.lower, self.upper)]
        else:
            start = curve.values[self.upper]
            change = curve.values[self.lower] - start
            share = self.share if start.ndim == 1 else self.share[:, None]
            values = start + share * change
            if curve.unit == "deg" and _BEARINGS.search(curve.name):  # the short way round, through north
                lowest = -180 if (curve.values < 0).any() else 0
                turned = (start + share * ((change + 180) % 360 - 180) - lowest) % 360 + lowest
                values = np.where(np.abs(change) > 180, turned, values)
        values[~self.inside] = "" if curve.is_text else np.nan
        return values


def null_values(curve: Curve, count: int) -> npt.NDArray[Any]:
    """`count` rows of the curve's kind of null."""
    return np.full((count, *curve.values.shape[1:]), "" if curve.is_text else np.nan, curve.values.dtype)


def _holds_classes(curve: Curve) -> bool:
    """Flags and facies have no values between their values."""
    if curve.is_text or _CLASSES.search(curve.name):
        return True
    if curve.family is not None or curve.unit:
        return False
    known = curve.values[~np.isnan(curve.values)]
    return bool((known == np.rint(known)).all())


def resampled_curves(curves: Iterable[Curve], old: Array, new: Array) -> list[Curve]:
    mapping = Interpolation(old, new)
    return [derive(curve, values=mapping.values(curve), depth=None) for curve in curves]


def lengths_in_depth_unit(value: Any, what: str, well: "Well") -> Array:
    """One length or a list of them, as numbers in the well's depth unit."""
    lengths = np.asarray(as_length(value, what).m_as(length_unit(well.depth).symbol))
    if lengths.ndim > 1 or not np.isfinite(lengths).all():
        raise PetrokitError(f"{what} must be a length, or a list of lengths, with no nulls.")
    return lengths


def resample(well: "Well", grid: Any) -> "Well":
    """See `Well.resample`."""
    old, new = well.depth.values, lengths_in_depth_unit(grid, "The step or depths to resample to", well)
    if not new.ndim:
        step = float(new)
        low, high = (float(old.min()), float(old.max())) if len(old) else (1, 0)
        if step <= 0 or (high - low) / step > _MOST_ROWS or high / step > 1e15:
            raise PetrokitError(f"The step must be above zero and give at most {_MOST_ROWS:,} rows.")
        new = np.round(np.arange(np.ceil(low / step - 1e-6), np.floor(high / step + 1e-6) + 1) * step, 9) + 0
    return attrs.evolve(
        well,
        depth=derive(well.depth, values=new.copy()),
        curves=resampled_curves(well.curves.values(), old, new),
    )


def shift(well: "Well", by: Any, at: Any, names: str | Iterable[str] | None) -> "Well":
    """See `Well.shift`."""
    old, moves = well.depth.values, np.atleast_1d(lengths_in_depth_unit(by, "The shift", well))
    ties = (
        np.zeros(1)
        if at is None
        else np.atleast_1d(lengths_in_depth_unit(at, "The depths of the shifts", well))
    )
    if len(ties) != len(moves) or not len(ties):
        raise PetrokitError("Give one shift, or one for each of the depths in at=.")
    order = np.argsort(ties)
    ties, moves = ties[order], moves[order]
    if (np.diff(ties) <= 0).any() or (np.diff(ties + moves) <= 0).any():
        raise PetrokitError("These shifts would carry one depth past another. Check the depths in at=.")
    # Between ties the shift changes linearly, and beyond the last it stays the same.
    new = np.round(old + np.interp(old, ties, moves), 9)
    if names is None:
        return attrs.evolve(well, depth=derive(well.depth, values=new))
    chosen = [well.curves[name] for name in ([names] if isinstance(names, str) else names)]
    return well.with_curves(*resampled_curves(chosen, new, old))
