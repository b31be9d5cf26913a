"""Which column a well is indexed by."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.frame import Column, Frame, Values
from petrokit._files.tables.depth_headings import depth_column, warn_of_doubtful_depth
from petrokit._files.tables.headings import find_column
from petrokit._objects.table import Table
from petrokit._objects.vertical_depth import index_kind, vertical_kind
from petrokit._objects.well import Well
from petrokit._units.quantity import Array
from petrokit._units.spellings import known_unit, parse_unit

_CLOCK = re.compile(r"(\d{4}-\d\d-\d\d[T ])?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[-+]\d\d(?::?\d\d)?)?")


def log_index(frame: Frame) -> Column:
    """The column that a well is indexed by: the format's own, else a depth, else the first of numbers."""
    first, depth = frame.columns[0], depth_column(frame.columns)
    if frame.indexed and not first.is_text and first.values.ndim == 1:
        if depth is None or depth is first or not (fault := _why_not_the_index(first, depth, frame.null)):
            return first
        warn(f"{frame.source}: the first curve, {first.name}, {fault}, so {depth.name} is the index.")
        return depth
    if depth is not None:
        if frame.indexed:
            warn(f"{frame.source}: the index {first.name} is not a number, so {depth.name} is the index.")
        warn_of_doubtful_depth(depth, frame.columns, frame.source)
        return depth
    if first.is_text and (seconds := _clock_seconds(first.values)) is not None:
        warn(f"{frame.source}: the times in {first.name} are indexed by ETIM, in seconds from the first.")
        return Column("ETIM", seconds, "s", "Elapsed time")
    index = find_column(frame.columns, ("e?time", "(ss)?tvd.*", ".*"))
    if index is None:
        raise FileError(f"{frame.source} has no column of numbers to serve as the depth.")
    if frame.indexed and not may_be_an_index(index) and not runs_one_way(index):
        # The format's own index is text, and the next column is a log, which must stay one.
        warn(
            f"{frame.source}: the index {first.name} is neither a number nor an ISO time, "
            "so the rows are numbered."
        )
        return Column("ROW", np.arange(1.0, len(frame) + 1), "", "Row number")
    warn(f"{frame.source} has no column called DEPTH or MD, so {index.name} is the index.")
    return index


def _why_not_the_index(first: Column, depth: Column, null: float | None) -> str:
    """Why a later column of measured depths serves better than the first. Nothing if it does not."""
    if (
        not runs_one_way(depth)
        or (depth.values == null).any()
        or vertical_kind(depth.name, depth.description)
    ):
        return ""
    if vertical_kind(first.name, first.description):
        return "is a vertical depth"  # tops, surveys and core are all placed by measured depth
    return "" if may_be_an_index(first) or runs_one_way(first) else "neither rises nor falls as an index does"


def may_be_an_index(column: Column) -> bool:
    """Whether the name or the unit is that of a depth, a time or a row number."""
    unit = known_unit(column.unit)
    if unit is not None and unit.fits(parse_unit("s")):
        return True
    named = re.search(r"TIM|DATE|TVD|DEP|INDEX|FRAME|REC|^X$", column.name.upper())
    return named is not None or depth_column([column]) is not None


def runs_one_way(column: Column) -> bool:
    """Whether every value is greater than the one before it, or every value less."""
    if column.is_text or column.values.ndim > 1 or len(column.values) < 2:
        return False
    with np.errstate(all="ignore"):
        steps = np.diff(column.values)
    return bool((steps > 0).all() or (steps < 0).all())


def warn_if_not_measured_depth(well: Well, *, tops: bool, survey: bool, tables: Mapping[str, Table]) -> None:
    """Tops, surveys and core are in measured depth, so they do not fit logs that are indexed by TVD."""
    kind = index_kind(well.depth)
    if kind not in ("TVD", "TVDSS"):
        return
    start = f"{well.name} is indexed by {kind}, not by measured depth"
    misplaced = [name for name, table in tables.items() if table.depth and index_kind(table.depth) != kind]
    if tops or misplaced:
        names = listing(["the tops", *misplaced] if tops else misplaced)
        warn(
            f"{start}, and the depths of {names} are set beside it as they are. Unless they are in {kind} "
            "too, or the well is vertical, use logs that are indexed by MD."
        )
    if survey:
        warn(f"{start}, so its vertical depths come from the index, and only the datum from the survey.")


def warn_of_unlike_indexes(well: Well, other: Well) -> None:
    own, theirs = index_kind(well.depth), index_kind(other.depth)
    if own != theirs and "other" not in (own, theirs):
        warn(
            f"{well.name} is indexed by {own}, but the curves merged into it by {theirs}. They are merged as "
            "if the two were the same. Use files that have the same index."
        )


def _clock_seconds(cells: Values) -> Array | None:
    """Seconds from the first of these ISO times, which may have dates and zones. None for other text."""
    if cells.ndim > 1 or not any(cells):
        return None
    moments = {}
    for row, cell in enumerate(cells):
        if not cell:
            continue
        if not (clock := _CLOCK.fullmatch(cell)):
            return None
        try:
            moment = datetime.fromisoformat((clock[1] or "2000-01-01T") + clock[2] + (clock[3] or ""))
        except ValueError:
            return None
        moments[row] = moment.replace(tzinfo=moment.tzinfo or UTC)
    first_row, start = next(iter(moments.items()))
    elapsed = np.array([(moment - start).total_seconds() for moment in moments.values()])
    has_date = "-" in cells[first_row][:5]
    seconds = np.full(len(cells), np.nan)
    seconds[list(moments)] = elapsed if has_date else np.unwrap(elapsed, period=86_400)  # past midnight
    return seconds
