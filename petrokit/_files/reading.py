"""Wells, tables, tops and surveys from files."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import FileError, PetrokitError, warn
from petrokit._base.output import PathLike
from petrokit._files.assembly.frame_choice import (
    SURVEY,
    TOPS,
    choose_frame,
    describe_frames,
    read_named_frame,
)
from petrokit._files.assembly.index import warn_if_not_measured_depth, warn_of_unlike_indexes
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.assembly.well import read_logs
from petrokit._files.assembly.well_names import same_well
from petrokit._files.assembly.well_rows import own_rows, refuse_several_wells
from petrokit._files.formats import read_frames
from petrokit._files.frame import Options, deferred_warnings
from petrokit._files.point_data import as_table, table_for_well
from petrokit._files.surveys import as_survey, fitted_to_tops
from petrokit._files.tops import as_zones, own_tops
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import TENTHS_OF_AN_INCH
from petrokit._objects.survey import Survey
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, Zones


def read(
    path: PathLike,
    *,
    tops: PathLike | Iterable[Zone] | Mapping[str, Zone] | None = None,
    survey: PathLike | Survey | None = None,
    datum: Any = None,
    tables: Mapping[str, PathLike | Table] | None = None,
    units: Mapping[str, str] | None = None,
    merge: PathLike | Well | Iterable[PathLike | Well] = (),
    name: str | None = None,
    frame: str | int | None = None,
    decimal: str | None = None,
    skip_bad_rows: bool = False,
    columns: str | Iterable[str] = (),
    depth_unit: str | None = None,
    splice: PathLike | Well | Iterable[PathLike | Well] = (),
) -> Well:
    """Read a well from LAS, DLIS, LIS, CSV or other text, xlsx or JSON Well Log Format.

    `tops`, `survey` and `tables` (point data such as core, by name) are files or objects; a file of many
    wells gives this one its own rows. `datum` is the height of depth zero above sea level. `units` corrects
    units by mnemonic, or by `table.COLUMN`. `merge` names more files of the same well, whose curves are
    resampled to these depths. `name` replaces the well's name, and picks it from a table of many wells.
    `frame` picks a frame or sheet, by name or by number from 1. `decimal` settles a number such as 1,234.
    `skip_bad_rows` leaves out rows with too few or too many values. `columns` names the data's columns in
    order, where a LAS header is wrong or a table has none. `depth_unit` converts the whole well, as
    `Well.to` does. `splice` names other runs of the same well, which extend these logs and fill their nulls,
    as `Well.splice` does. Doubts are kept in `well.warnings`.
    """
    stated, options = StatedUnits(units), Options(skip_bad_rows, decimal)
    with deferred_warnings() as found:
        names = columns.split(",") if isinstance(columns, str) else columns
        own_options = attrs.evolve(options, columns=tuple(name.strip() for name in names))
        well = read_logs(path, stated, own_options, name, frame)
        if depth_unit is not None and well.depth.unit == TENTHS_OF_AN_INCH:
            well = well.to(depth_unit)  # now, since a file beside it that states no unit takes the well's
        for other in _each(splice):
            well = well.splice(_more_logs(other, well, stated, options, "spliced"))
        for other in _each(merge):
            well = well.merge(_more_logs(other, well, stated, options, "merged"))
        picks = None
        if isinstance(tops, str | os.PathLike):
            picks = read_named_frame(tops, TOPS, attrs.evolve(options, ragged=True), well)
            tops = as_zones(picks, well, stated)
        zones = well.zones if tops is None else Zones(tops.values() if isinstance(tops, Mapping) else tops)
        if isinstance(survey, str | os.PathLike):
            stations, fault = own_rows(read_named_frame(survey, SURVEY, options, well), well)
            if fault:
                raise FileError(fault)
            survey = as_survey(stations, stated, well.depth, None)
        survey = survey or well.survey
        if survey is not None and datum is not None:
            survey = survey.with_datum(datum)
        elif datum is not None:
            warn("The datum is not used, since the well has no survey. Give one with --survey.")
        if survey is not None and picks is not None:
            survey = fitted_to_tops(survey, own_tops(picks, well), _in_unit_of(zones, well))
        own = {
            key: table_for_well(given, key, well, stated, options) for key, given in (tables or {}).items()
        }
        stated.report_unused(Path(path).name)
        warn_if_not_measured_depth(well, tops=bool(zones), survey=survey is not None, tables=own)
    well = attrs.evolve(well, zones=zones, survey=survey, tables={**well.tables, **own}, warnings=found)
    return well if depth_unit is None else well.to(depth_unit)


def _each(given: PathLike | Well | Iterable[PathLike | Well]) -> Iterable[PathLike | Well]:
    return [given] if isinstance(given, str | os.PathLike | Well) else given


def _more_logs(
    other: PathLike | Well, well: Well, stated: StatedUnits, options: Options, joined: str
) -> Well:
    """Another file of the same well, with a warning if it does not seem to be."""
    more = other if isinstance(other, Well) else read_logs(other, stated, options, None, None, well)
    if more.header.get("WELL") and well.header.get("WELL") and not same_well(more.name, well.name):
        warn(f"The curves {joined} into {well.name} are from a well called {more.name}.")
    warn_of_unlike_indexes(well, more)
    return more


def _in_unit_of(zones: Zones, well: Well) -> Curve:
    """The well's index in the unit of its tops, which is that of their other columns too."""
    return next((well.depth.to(zone.top.unit) for zone in zones.values()), well.depth)


def read_table(
    path: PathLike,
    *,
    units: Mapping[str, str] | None = None,
    frame: str | int | None = None,
    decimal: str | None = None,
    skip_bad_rows: bool = False,
) -> Table:
    """Read a table, such as core plugs or pressures, from any format that `read` takes.

    A column called DEPTH or MD becomes the table's depth; a table need not have one.
    """
    stated = StatedUnits(units)
    frames = read_frames(path, Options(skip_bad_rows, decimal))
    chosen = choose_frame(frames, frame)
    if frame is None and len(frames) > 1:
        warn(f"{chosen.source}: read {chosen.name}. Pick another with frame=: {describe_frames(frames)}.")
    table = as_table(chosen, stated)
    stated.report_unused(chosen.source)
    return table


def read_tops(path: PathLike, well: Well, *, units: Mapping[str, str] | None = None) -> list[Zone]:
    """Read this well's zones from a table of names and tops, with or without bases and other wells."""
    if not isinstance(well, Well):
        raise PetrokitError(
            "Tops are read for a well: pk.read_tops(path, well), or pk.read(logs, tops=path)."
        )
    return as_zones(read_named_frame(path, TOPS, Options(ragged=True), well), well, StatedUnits(units))


def read_survey(path: PathLike, *, datum: Any = None, units: Mapping[str, str] | None = None) -> Survey:
    """Read a well path from a table of MD, inclination and azimuth, or of MD and positions.

    `datum` is the height of depth zero above sea level. `units={"MD": "ft"}` states a missing unit.
    """
    stations = read_named_frame(path, SURVEY, Options())
    refuse_several_wells(stations)
    return as_survey(stations, StatedUnits(units), None, datum)
