"""Null values known by their digits: the one that a file declares, and the usual ones that it only uses.

Those known by lying far below their family's range are in impossible_values.py.
"""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from petrokit._base.errors import warn
from petrokit._base.names import listing
from petrokit._files.frame import Column, Frame, Values
from petrokit._files.numbers import spelled
from petrokit._units.quantity import Array

_USUAL_NULLS = (-999.0, -999.25, -999.99, -9999.0, -9999.25, -9999.99, -99999.0, -999999.0)
# The same with more nines, or multiplied by a change of unit: -9999.9999 and -999250.
_NINES = re.compile(r"-9\.99+(25)?0*e|-1\.0+e\+[23]\d")


def clear_nulls(column: Column, frame: Frame) -> list[float]:
    """Put NaN in place of the column's nulls. Returns the undeclared ones that were found."""
    values = column.values
    if frame.null is not None:
        values[values == frame.null] = np.nan
    if not frame.other_nulls or not (low := values[values <= _USUAL_NULLS[0]]).size:
        return []
    lowest, highest = float(low.min()), float(low.max())
    is_unusual = _NINES.match(f"{lowest:.9e}") and not _matches(np.array(_USUAL_NULLS), lowest).any()
    found = []
    for null in (*_USUAL_NULLS, lowest) if is_unusual else _USUAL_NULLS:
        if not 1.001 * lowest <= null <= 0.999 * highest:  # spares a search of the whole column
            continue
        where = _matches(values, null)
        if where.any() and not is_a_reading(values, null):
            values[where] = np.nan
            found.append(null)
    return found


def warn_of_undeclared_null(nulls: Sequence[float], names: Iterable[str], source: str) -> None:
    curves = listing(dict.fromkeys(names), 8)
    if len(nulls) == 1:
        warn(
            f"{source}: {spelled(nulls[0])} is not declared as the null value, "
            f"but is taken as null in {curves}."
        )
    else:
        values = listing(map(spelled, nulls), 4)
        warn(f"{source}: {values} are not declared as null values, but are taken as null in {curves}.")


def _matches(values: Array, null: float) -> Values:
    """Also where the null has been through single precision."""
    with np.errstate(over="ignore"):
        return (values == null) | (values == float(np.float32(null)))  # type: ignore[no-any-return]


def is_a_reading(values: Array, null: float) -> bool:
    """Whether the curve passes through this value, as an elevation or an offset may through -999."""
    values = values.ravel()
    where = _matches(values, null)
    count = np.count_nonzero(where)
    # A reading has as many other values within 5 % on each side of it, or lies between its two neighbours.
    near = values[(values > 1.05 * null) & (values < 0.95 * null) & ~where]
    near = near[~np.isin(near, _USUAL_NULLS)] if near.size else near
    if min(np.count_nonzero(near < null), np.count_nonzero(near > null)) >= count:
        return True
    row = int(np.argmax(where))
    if count > 1 or not 0 < row < len(values) - 1:
        return False
    low, high = sorted((values[row - 1], values[row + 1]))
    return bool(low < null < high) and not {low, high} & set(_USUAL_NULLS)


def missing_depths(depth: Array, declared: float | None) -> Values:
    """Which rows have no depth. A null value is a true depth if it keeps step with the rows next to it."""
    missing: Values = ~np.isfinite(depth)
    suspect = np.isin(depth, (*_USUAL_NULLS, declared) if declared else _USUAL_NULLS)
    if suspect.any():
        sound = depth[~suspect & ~missing]
        step = np.median(np.abs(np.diff(sound))) if len(sound) > 1 else np.inf
        beside = np.r_[np.nan, np.where(suspect | missing, np.nan, depth), np.nan]
        gap = np.fmin(np.abs(beside[:-2] - depth), np.abs(beside[2:] - depth))
        missing |= suspect & ~(gap <= min(3 * step, 100))
    return missing
