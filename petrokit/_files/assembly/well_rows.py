"""One well's rows of a table that may hold many."""

from collections.abc import Sequence
from itertools import pairwise, permutations

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.assembly.well_columns import WellColumn, column_where_depths_repeat, well_columns
from petrokit._files.assembly.well_names import is_api_number, same_well, similar_wells, well_numbers
from petrokit._files.frame import Frame, Values
from petrokit._files.tables.depth_headings import depth_column
from petrokit._objects.well import Well

_PICK_ONE = "Pick one of them with --name (name= in Python)."


def names_its_wells(frame: Frame) -> bool:
    """Whether each row says which well it is for, so that one file can serve many."""
    return bool(well_columns(frame))


def own_rows(
    frame: Frame, well: Well, columns: list[WellColumn] | None = None, *, may_repeat_depths: bool = False
) -> tuple[Frame, str]:
    """The well's rows, and why there are none if there are none.

    `columns` are those that tell the wells apart, if the caller knows better than `well_columns`.
    `may_repeat_depths` is for point data, where depths that start again are only a hint of another well.
    """
    numbers = well_numbers(well)
    if columns is None:
        columns = well_columns(frame, [well.name, *numbers])
    if not columns and (repeating := column_where_depths_repeat(frame)):
        if may_repeat_depths and not repeating.rows_of([well.name]).any():
            warn(
                f"{frame.source}: the depths start again for each {repeating.column.name} "
                f"({listing(repeating.wells(), 4)}), and all its rows are used. If those are wells, "
                "head that column WELL."
            )
            return frame, ""
        columns = [repeating]
    if not columns:
        _check_title(frame, well)
        return frame, ""
    rows = _rows_of(columns, well.name, numbers, frame.source)
    if rows.any():
        fault = _still_mixed(columns, rows, frame.source, well.name)
        return frame.rows(rows & (not fault)), fault
    if all(len(column.wells()) == 1 for column in columns) and _may_be_the_one(columns, well, frame.source):
        return frame, ""
    wells = max(columns, key=lambda column: (column.gives_names, len(column.wells())))
    where = "" if wells.gives_names else f" in the column {wells.column.name}"
    wanted = numbers[0] if numbers and is_api_number(wells.wells()[0]) else well.name
    return frame.rows(rows), (
        f"{frame.source} has no rows for the well '{well.name}'. The nearest names{where} are: "
        f"{listing(similar_wells(wanted, wells.wells()))}. "
        "If it is one of them, give that with --name (name= in Python), or as its heading in a study. "
        "A study's well does without a file by false in its place."
    )


def _rows_of(columns: list[WellColumn], name: str, numbers: Sequence[str], source: str) -> Values:
    """The rows with the well's name. Its number tells apart namesakes, or serves where no name matches."""
    by_name = _first_match([*columns, *_paired(columns)], [name])
    by_number = _first_match(columns, numbers)
    both: Values = by_name & by_number
    if by_name.any() and by_number.any() and not both.any():
        warn(
            f"{source}: the rows for '{name}' are used, but its number {numbers[0]} is on other rows. "
            "Check the name and the number."
        )
    return both if both.any() else by_name if by_name.any() else by_number


def _first_match(columns: list[WellColumn], names: Sequence[str]) -> Values:
    matches = (column.rows_of(names) for column in columns)
    return next((rows for rows in matches if rows.any()), np.zeros(len(columns[0].cells), dtype=bool))


def _paired(columns: list[WellColumn]) -> list[WellColumn]:
    """Registries part a name into a lease and a number, or a well and a sidetrack."""
    return [
        first._replace(cells=[f"{one} {other}" for one, other in zip(first.cells, second.cells, strict=True)])
        for first, second in permutations(columns[:4], 2)
    ]


def _still_mixed(columns: list[WellColumn], rows: Values, source: str, name: str) -> str:
    """What to say if another column shows that the rows are from several bores."""
    for column in columns:
        own = column._replace(cells=np.array(column.cells, dtype=object)[rows].tolist())
        if len(wells := own.wells()) > 1:
            return (
                f"{source} has {len(wells)} wells under '{name}', by its column {column.column.name}: "
                f"{listing(wells, 12)}. {_PICK_ONE}"
            )
    return ""


def _may_be_the_one(columns: list[WellColumn], well: Well, source: str) -> bool:
    """Whether a file of one well, which does not match, may yet be this well's."""
    named_after_its_file = not well.header.get("WELL") and well.depth.provenance.source.startswith(well.name)
    theirs = [column.wells()[0] for column in columns]
    if any(map(is_api_number, theirs)) and any(map(is_api_number, well_numbers(well))):
        return False
    if not named_after_its_file:
        if columns[0].gives_names:
            return False
        warn(f"{source} says that it is for the well '{theirs[0]}', and is used for '{well.name}'.")
    return True


def _check_title(frame: Frame, well: Well) -> None:
    """Warn if the file's title lines name another well."""
    numbers = [number for key in ("UWI", "API") if is_api_number(number := frame.header.get(key, ""))]
    own_numbers = list(filter(is_api_number, well_numbers(well)))
    if numbers and own_numbers:
        title, agrees = numbers[0], any(same_well(numbers[0], own) for own in own_numbers)
    else:
        title = frame.header.get("WELL", "")
        names = [well.name, *well_numbers(well)]
        agrees = not (title and well.header.get("WELL")) or any(same_well(title, name) for name in names)
        agrees |= well.name.casefold().endswith(
            f" {title.casefold()}"
        )  # `Well: 2-14`, with the lease beside it
    if not agrees:
        warn(f"{frame.source} says that it is for the well '{title}', and is used for '{well.name}'.")


def rows_of_one_well(frame: Frame, name: str | None) -> tuple[Frame, str]:
    """The logs of the well `name`, or of the only well, and its name if the rows give one."""
    if frame.indexed:
        return frame, ""
    columns = well_columns(frame, [name] if name else [])
    several = [column for column in columns if len(column.wells()) > 1]
    if not several and (repeating := column_where_depths_repeat(frame)):
        several = [repeating]
        columns.append(repeating)
    if not several:
        advice = "If it holds several wells or runs, give it a column called WELL and pick one with --name."
        _warn_if_depths_start_again(frame, advice)
        return frame, next((column.wells()[0] for column in columns if _is_a_title(column)), "")
    if name is not None and (rows := _rows_of(columns, name, [], frame.source)).any():
        if fault := _still_mixed(columns, rows, frame.source, name):
            raise FileError(fault)
        own = frame.rows(rows)
        if not _warn_if_namesakes_overlap(frame, several[0], rows):
            _warn_if_depths_start_again(own, "If those are two wells or runs, give them different names.")
        return own, name
    wells = several[0].wells()
    where = "" if several[0].gives_names else f", by its column {several[0].column.name}"
    raise FileError(f"{frame.source} holds {len(wells)} wells{where}: {listing(wells, 12)}. {_PICK_ONE}")


def refuse_several_wells(frame: Frame) -> None:
    """For a survey that is read with no well to pick its rows."""
    for column in [*well_columns(frame), *filter(None, [column_where_depths_repeat(frame)])]:
        if len(wells := column.wells()) > 1:
            raise FileError(
                f"{frame.source} holds {len(wells)} wells, by its column {column.column.name}: "
                f"{listing(wells, 12)}. Give it with one well's logs, as --survey (survey= in pk.read)."
            )


def _is_a_title(column: WellColumn) -> bool:
    """Whether a well is called after this column, and not after its file."""
    return column.gives_names or (column.column.is_text and "api" not in column.column.name.casefold())


def _warn_if_namesakes_overlap(frame: Frame, column: WellColumn, rows: Values) -> bool:
    """Two spellings of a name are one well. But 7 and 007, each logged over the same depths, may be two."""
    depth, cells = depth_column(frame.columns), np.array(column.cells, dtype=object)[rows]
    if depth is None or len(spellings := list(dict.fromkeys(cells))) < 2:
        return False
    each = [depth.values[rows][cells == spelling] for spelling in spellings]
    ends = sorted((np.nanmin(own), np.nanmax(own)) for own in each if np.isfinite(own).any())
    if overlap := any(lower[0] < upper[1] for upper, lower in pairwise(ends)):
        warn(
            f"{frame.source}: {listing(spellings)} are read as one well, but their depths overlap. If they "
            "are different wells, rename them: case, punctuation and leading zeros do not tell names apart."
        )
    return overlap


def _warn_if_depths_start_again(frame: Frame, advice: str) -> None:
    depth = depth_column(frame.columns)
    if depth is None:
        return
    values = depth.values[np.isfinite(depth.values) & (depth.values > -999)]
    steps = np.diff(values)
    usual = np.median(steps) if len(steps) > 2 else 0
    back = np.flatnonzero(steps * usual < 0)
    # A long way back, with orderly rows between: not a shuffled file, nor two rows swapped.
    jumps = [at for at in back if abs(steps[at]) >= min(5 * abs(usual), np.ptp(values) / 2)]
    if jumps and len(back) <= len(values) / 4:
        warn(
            f"{frame.source}: after {values[jumps[0]]:g} the depths start again at {values[jumps[0] + 1]:g}. "
            f"{advice}"
        )
