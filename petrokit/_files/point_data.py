"""Point data, such as core plugs and pressures, as tables."""

from petrokit._base.errors import warn
from petrokit._base.output import PathLike
from petrokit._files.assembly.curves import as_curves, indexed_curves, with_columns_cleaned
from petrokit._files.assembly.depth_units import assumed_unit, unit_in_name
from petrokit._files.assembly.frame_choice import read_named_frame
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.assembly.well_rows import own_rows
from petrokit._files.frame import Frame, Options
from petrokit._files.tables.depth_headings import depth_column, warn_of_doubtful_depth
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.spellings import is_blank


def as_table(frame: Frame, units: StatedUnits, name: str = "") -> Table:
    """The frame as a table, with a depth if it has one. `name` is what `--unit name.COLUMN` calls it."""
    first = frame.columns[0]
    depth = depth_column(frame.columns)
    if frame.indexed and not first.is_text and first.values.ndim == 1:
        depth = first
    if depth is not None:
        index, curves = indexed_curves(frame, depth, units, name)
        return Table(curves, index)
    return Table(as_curves(with_columns_cleaned(frame), units, name))


def table_for_well(
    given: PathLike | Table, name: str, well: Well, units: StatedUnits, options: Options
) -> Table:
    """The well's own rows of a file of point data, in the well's depth unit if the file states none."""
    if isinstance(given, Table):
        return given
    frame, fault = own_rows(read_named_frame(given, name, options, well), well, may_repeat_depths=True)
    if fault:
        warn(fault)
    if not frame.indexed and (depth := depth_column(frame.columns)):
        warn_of_doubtful_depth(depth, frame.columns, frame.source)
    table = as_table(frame, units, name)
    if table.depth is None or not is_blank(table.depth.unit) or is_blank(well.depth.unit):
        return table
    unit = unit_in_name(table.depth.name) or assumed_unit(table.depth.name, well.depth, frame.source)
    return Table(table.columns.values(), table.depth.with_unit(unit))
