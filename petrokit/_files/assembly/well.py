"""One file's logs as a well, with the file's other frames as its tops, survey and tables."""

from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError, warn
from petrokit._base.names import counted
from petrokit._base.output import PathLike
from petrokit._files.assembly.curves import indexed_curves
from petrokit._files.assembly.depth_units import assumed_unit, unit_in_name
from petrokit._files.assembly.frame_choice import SURVEY, TOPS, choose_frame, describe_frames
from petrokit._files.assembly.index import log_index
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.assembly.well_rows import rows_of_one_well
from petrokit._files.frame import Frame, Options
from petrokit._files.point_data import as_table
from petrokit._files.shared_files import frames_for
from petrokit._files.surveys import as_survey
from petrokit._files.tables.headings import name_and_unit
from petrokit._files.tops import as_zones
from petrokit._objects.well import Well
from petrokit._units.spellings import is_blank


def read_logs(
    path: PathLike,
    units: StatedUnits,
    options: Options,
    name: str | None,
    wanted: str | int | None,
    beside: Well | None = None,
) -> Well:
    """`wanted` picks a frame. `beside` is the well that this file is to be merged into, if it is."""
    name_in_table = name or (beside.name if beside else None)
    frames = frames_for(path, options, [name_in_table] if name_in_table else [])
    chosen = choose_frame(frames, wanted)
    others = [frame for frame in frames if frame is not chosen]
    if wanted is None and (rest := [frame for frame in others if not frame.auxiliary]):
        warn(
            f"{chosen.source}: the curves are those of {chosen.name}. Also there, and kept as tables: "
            f"{describe_frames(rest)}. Pick one with --frame (frame= in Python)."
        )
    if options.columns:
        _name_columns(chosen, options.columns)
    logs, own_name = rows_of_one_well(chosen, name_in_table)
    place = "" if beside is None else Path(path).stem
    depth, curves = indexed_curves(logs, log_index(logs), units, place)
    if not len(depth):
        warn(f"{logs.source} has no rows of data.")
    if is_blank(depth.unit) and (unit := unit_in_name(depth.name)):
        depth = depth.with_unit(unit)
    if is_blank(depth.unit) and beside is not None:
        depth = depth.with_unit(assumed_unit(depth.name, beside.depth, logs.source))
    title = name or own_name or logs.header.get("WELL") or Path(path).stem
    well = Well(title, depth, curves, header=logs.header)
    for other in others:
        well = _with_data_set(well, other)
    return well


def _name_columns(frame: Frame, names: tuple[str, ...]) -> None:
    """Names the columns of a table that has no headings. The LAS reader has applied the names itself."""
    if frame.named and frame.name == "Log" and frame.indexed:
        return
    if frame.named:
        raise FileError(
            f"{frame.source} names its own columns. --columns is for LAS, and tables with no headings."
        )
    if len(names) != len(frame.columns):
        raise FileError(
            f"{frame.source} has {counted(len(frame.columns), 'column')}, but --columns gives "
            f"{counted(len(names), 'name')}. Give one for each."
        )
    for column, name in zip(frame.columns, names, strict=True):
        column.name, column.unit = name_and_unit(name)


def _with_data_set(well: Well, frame: Frame) -> Well:
    """A file's other frames are extras: a fault in one does not cost the user the logs."""
    units = StatedUnits(None)
    try:
        if frame.name.casefold() == TOPS:
            return well.with_zones(as_zones(frame, well, units))
        if frame.name.casefold() in (SURVEY, "survey"):
            return well.with_survey(as_survey(frame, units, well.depth, None))
    except PetrokitError as error:
        warn(f"{frame.name} is kept only as a table. {error}")
    return well.with_tables(**{frame.name: as_table(frame, units)})
