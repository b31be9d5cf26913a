"""Which column a well is indexed by."""

import re

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._files.frame import Column, Frame, Values
from petrokit._files.tables.headings import DEPTH, find_column
from petrokit._units.quantity import Array


def log_index(frame: Frame) -> Column:
    """The column that a well is indexed by: the format's own, else a depth, else the first of numbers."""
    first = frame.columns[0]
    if frame.indexed and not first.is_text and first.values.ndim == 1:
        return first
    if depth := find_column(frame.columns, DEPTH):
        if frame.indexed:
            warn(f"{frame.source}: the index {first.name} is not a number, so {depth.name} is the index.")
        return depth
    if first.is_text and (seconds := _clock_seconds(first.values)) is not None:
        warn(f"{frame.source}: the times in {first.name} are indexed by ETIM, in seconds from the first.")
        return Column("ETIM", seconds, "s", "Elapsed time")
    index = find_column(frame.columns, ("e?time", ".*"))
    if index is None:
        raise FileError(f"{frame.source} has no column of numbers to serve as the depth.")
    warn(f"{frame.source} has no column called DEPTH or MD, so {index.name} is the index.")
    return index


def _clock_seconds(cells: Values) -> Array | None:
    if cells.ndim > 1 or not len(cells):
        return None
    clock = [re.fullmatch(r"(\d{4}-\d\d-\d\d[T ])?(\d\d:\d\d:\d\d(?:\.\d{1,6})?)Z?", cell) for cell in cells]
    try:
        times = np.array(
            [(m[1] or "2000-01-01T") + m[2] if m else "?" for m in clock], dtype="datetime64[us]"
        )
    except ValueError:
        return None
    seconds: Array = (times - times[0]) / np.timedelta64(1, "s")
    return seconds if clock[0] and clock[0][1] else np.unwrap(seconds, period=86_400)  # past midnight
