"""Null values: the one that a file declares, and those that it only uses."""

import numpy as np

from petrokit._files.frame import Column, Frame, Values
from petrokit._units.quantity import Array

_USUAL_NULLS = (-999.0, -999.25, -999.99, -9999.0, -9999.25, -9999.99, -99999.0, -999999.0)


def clear_nulls(column: Column, frame: Frame) -> list[float]:
    """Returns the undeclared nulls that were found."""
    values = column.values
    if frame.null is not None:
        values[values == frame.null] = np.nan
    if not frame.other_nulls or not (values <= _USUAL_NULLS[0]).any():
        return []
    found = []
    for null in _USUAL_NULLS:
        where = _equal(values, null)
        if where.any() and not _is_a_reading(values.ravel(), where.ravel(), null):
            values[where] = np.nan
            found.append(null)
    return found


def _equal(values: Array, null: float) -> Values:
    return (values == null) | (values == float(np.float32(null)))  # type: ignore[no-any-return]


def _is_a_reading(values: Array, where: Values, null: float) -> bool:
    """An elevation or an offset may really pass through -999."""
    others = np.where(np.isin(values, _USUAL_NULLS), np.nan, values)
    count = np.count_nonzero(where)
    below, above = (
        np.count_nonzero((others > low) & (others < low - null / 20)) for low in (null * 1.05, null)
    )
    if min(below, above) >= count:
        return True
    row = int(np.argmax(where))
    if count > 1 or not 0 < row < len(values) - 1:
        return False
    low, high = sorted((others[row - 1], others[row + 1]))
    return bool(low < null < high)


def missing_depths(depth: Array, declared: float | None) -> Values:
    """A null value is a true depth if it keeps step with the rows next to it."""
    missing: Values = ~np.isfinite(depth)
    nulls = [*_USUAL_NULLS, *([declared] if declared else [])]
    suspect = np.isin(depth, nulls)
    if suspect.any():
        sound = depth[~suspect & ~missing]
        step = np.median(np.abs(np.diff(sound))) if len(sound) > 1 else np.inf
        beside = np.r_[np.nan, np.where(suspect | missing, np.nan, depth), np.nan]
        gap = np.fmin(np.abs(beside[:-2] - depth), np.abs(beside[2:] - depth))
        missing |= suspect & ~(gap <= min(3 * step, 100))
    return missing
