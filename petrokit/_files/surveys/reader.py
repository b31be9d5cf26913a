"""A table of survey stations to a well's path."""

from typing import Any

import numpy as np

from petrokit._base.errors import FileError, PetrokitError, warn
from petrokit._base.names import counted, listing
from petrokit._files.assembly.curves import with_columns_cleaned
from petrokit._files.assembly.depth_units import column_length
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.frame import Column, Frame
from petrokit._files.surveys.columns import (
    AZIMUTH,
    EAST,
    INCLINATION,
    NORTH,
    angle_column,
    lengths,
    may_be_a_length,
    vertical_columns,
    with_compass_points_read,
)
from petrokit._files.surveys.datum import agreed_datum, datum_from_depths
from petrokit._files.surveys.positions import survey_through
from petrokit._files.tables.depth_headings import depth_column, depth_heading, warn_of_doubtful_depth
from petrokit._files.tables.headings import find_column
from petrokit._objects.curve import Curve
from petrokit._objects.survey import Survey
from petrokit._units.quantity import Array, Q, Quantity
from petrokit._units.spellings import is_blank

_DISAGREEMENT = 1.0  # metres of TVD; other methods and rounding stay well within it
_DEEP_START = 1000.0  # metres; so long a hole may have strayed and come back to the vertical


def as_survey(frame: Frame, units: StatedUnits, log: Curve | None, datum: Any) -> Survey:
    """One well's stations as a path. A depth with no unit takes that of `log`, the well's index."""
    frame = _stations(with_compass_points_read(_headed(with_columns_cleaned(frame))))
    md = _measured_depth(frame)
    warn_of_doubtful_depth(md, [], frame.source)
    depth = column_length(md, units.of(md, "survey", index=True), log, frame.source)
    subsea = [lengths(c, depth.unit, frame.source).m_as("m") for c in vertical_columns(frame, "subsea")]
    vertical = [lengths(c, depth.unit, frame.source).m_as("m") for c in vertical_columns(frame, "vertical")]
    tvd = vertical[0] if vertical else _tvd_from_sea_level(subsea, depth, frame)
    north, east = (_offsets(frame, patterns, depth.unit) for patterns in (NORTH, EAST))
    try:
        if (inclination := angle_column(frame, INCLINATION)) is not None:
            survey = _from_angles(frame, depth, inclination, _tie_in(depth, tvd, north, east), units)
            _check_against_own_tvd(survey, tvd, frame.source)
        elif tvd is not None:
            survey = survey_through(depth, tvd, north, east, frame.source)
        else:
            raise PetrokitError("With no angles, it needs a column of TVD, or to start at depth zero.")
    except PetrokitError as error:
        raise FileError(f"{frame.source}: {error}") from None
    if datum is None:
        datum = agreed_datum(None if tvd is None else datum_from_depths(tvd, subsea), frame)
    return survey if datum is None else survey.with_datum(datum)


def _headed(frame: Frame) -> Frame:
    if not frame.named and len(frame.columns) >= 3 and not any(c.is_text for c in frame.columns[:3]):
        for column, name in zip(frame.columns, ("MD", "INC", "AZI"), strict=False):
            column.name = name
        frame.columns[0].unit = frame.titles.depth_unit
        warn(f"{frame.source} has no headings, so its columns are taken as MD, inclination and azimuth.")
    return frame


def _measured_depth(frame: Frame) -> Column:
    if (md := depth_column(frame.columns)) is None:
        raise _no_column_of("measured depth", frame)
    return md


def _no_column_of(what: str, frame: Frame) -> FileError:
    return FileError(
        f"{frame.source} has no column of {what} in numbers, among "
        f"{listing(column.name for column in frame.columns)}. Head a survey's columns MD, INC and AZI, "
        "or MD, TVD, NORTH and EAST."
    )


def _stations(frame: Frame) -> Frame:
    """The rows from the top down, without those that are only remarks or repeats."""
    md = _measured_depth(frame).values
    angles = [
        column.values for column in (angle_column(frame, names) for names in (INCLINATION, AZIMUTH)) if column
    ]
    if angle_column(frame, INCLINATION):
        known, what = angles, "angles"
        empty = np.isnan(known).all(axis=0)
    else:
        depths = vertical_columns(frame, "vertical") or vertical_columns(frame, "subsea")
        if not depths or find_column(frame.columns, INCLINATION, text=True):
            raise _no_column_of("inclination", frame)
        offsets = [column for names in (NORTH, EAST) if (column := find_column(frame.columns, names))]
        known, what = [column.values for column in (depths[0], *offsets)], "position"
        empty = np.isnan([md, *known]).any(axis=0)
    if empty.any():
        warn(f"{frame.source}: left out {counted(int(empty.sum()), 'row')} with no {what}.")
    readings = np.nan_to_num([md, *known])
    repeated = np.r_[False, (readings[:, 1:] == readings[:, :-1]).all(axis=0)][: len(md)]
    rows = np.flatnonzero(~empty & ~repeated)
    if not len(rows):
        raise FileError(f"{frame.source} has no survey stations.")
    return frame.rows(rows[::-1] if (md[rows][1:] < md[rows][:-1]).all() else rows)


def _offsets(frame: Frame, patterns: tuple[str, ...], depth_unit: str) -> Array | None:
    column = find_column(frame.columns, patterns)
    if column is None or not may_be_a_length(column):
        return None
    return np.asarray(lengths(column, frame.titles.map_unit or depth_unit, frame.source).m_as("m"))


def _tvd_from_sea_level(subsea: list[Array], depth: Quantity, frame: Frame) -> Array | None:
    """TVD from a column of TVDSS or elevation, given the datum or a station at depth zero."""
    if not subsea or not np.isfinite(subsea[0][[0, -1]]).all() or subsea[0][0] == subsea[0][-1]:
        return None
    downwards: Array = subsea[0] * np.sign(subsea[0][-1] - subsea[0][0])
    if depth.magnitude[0] == 0:
        return downwards - float(downwards[0])
    return None if frame.titles.datum is None else downwards + frame.titles.datum.m_as("m")


def _from_angles(
    frame: Frame, depth: Quantity, inclination: Column, tie_in: Quantity | None, units: StatedUnits
) -> Survey:
    tilt = _angle(inclination, units, frame)
    azimuth = angle_column(frame, AZIMUTH)
    if azimuth is None and (unread := _may_hold_azimuths(frame)):
        raise PetrokitError(f"No column is called azimuth. If {listing(unread, 4)} holds it, head that AZI.")
    bearing = Q(np.full(len(frame), np.nan), "deg") if azimuth is None else _angle(azimuth, units, frame)
    survey = Survey(depth, tilt, _with_gaps_filled(bearing, tilt, frame.source), tie_in=tie_in)
    start, first_tilt = depth.m_as("m")[0], tilt.m_as("rad")[0]
    if tie_in is None and (start * (1 - np.cos(first_tilt)) > _DISAGREEMENT or start > _DEEP_START):
        warn(
            f"{frame.source} starts at {depth[0]}, inclined {np.degrees(first_tilt):.3g} deg, with no TVD "
            "there. An arc from the surface is assumed, so every TVD may be off by the same amount. "
            "Add the stations above, or a column of TVD as a tie-in."
        )
    return survey


def _may_hold_azimuths(frame: Frame) -> list[str]:
    """Columns that are not understood. Only without any is it a survey of inclination alone."""
    inclination = angle_column(frame, INCLINATION)
    return [
        column.name
        for column in frame.columns
        if not depth_heading(column).is_about_depth
        and not (inclination and column.values is inclination.values)
        and (not column.is_text or find_column([column], AZIMUTH, text=True))
    ]


def _angle(column: Column, units: StatedUnits, frame: Frame) -> Quantity:
    unit = units.of(column, "survey") or column.unit
    if is_blank(unit) or unit.casefold() in ("true", "grid", "tn", "gn"):
        unit = "rad" if column.name.lower().endswith("rad") else frame.titles.angle_unit or "deg"
    return Q(column.values, unit)


def _with_gaps_filled(azimuth: Quantity, inclination: Quantity, source: str) -> Quantity:
    """Tools give no azimuth near the vertical. Such a station takes that of the next one that has it."""
    values, tilt = np.array(azimuth.magnitude), inclination.m_as("deg")
    values[np.isnan(values) & (tilt == 0)] = 0
    missing = np.isnan(values)
    if not missing.any():
        return Q(values, azimuth.unit)
    known = np.flatnonzero(~missing & (tilt > 0))
    following = np.minimum(np.searchsorted(known, np.flatnonzero(missing)), len(known) - 1)
    values[missing] = values[known[following]] if len(known) else 0
    warn(
        f"{source} has no azimuth at {counted(int(missing.sum()), 'station')}, inclined up to "
        f"{np.nanmax(tilt[missing]):.3g} deg, so {'the next known one' if len(known) else 'north'} is used. "
        "TVD hardly depends on it, but NORTH and EAST do."
    )
    return Q(values, azimuth.unit)


def _tie_in(depth: Quantity, *position: Array | None) -> Quantity | None:
    """The first station's own TVD and offsets. Map coordinates, being out of its reach, are not offsets."""
    md = float(depth.m_as("m")[0])
    tvd, north, east = (np.nan if part is None else float(part[0]) for part in position)
    if not np.hypot(north, east) <= abs(md) + 100:
        north = east = 0.0
    if not min(0, md) <= tvd <= md + 0.1:
        return Q([md, north, east], "m") if md <= 0 else None
    return Q([tvd, north, east], "m")


def _check_against_own_tvd(survey: Survey, tvd: Array | None, source: str) -> None:
    if tvd is None:
        return
    apart = np.nan_to_num(np.abs(survey.stations["TVD"].quantity.m_as("m") - tvd)).max()
    if apart > _DISAGREEMENT:
        warn(
            f"{source}: its own TVD differs by up to {apart:.1f} m from the one that its "
            "angles give by minimum curvature, which is used. Check the units and the datum."
        )
