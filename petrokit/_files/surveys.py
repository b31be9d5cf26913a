"""Deviation surveys."""

from typing import Any

import numpy as np

from petrokit._base.errors import FileError, PetrokitError, warn
from petrokit._base.names import counted, listing
from petrokit._files.assembly.curves import tidied
from petrokit._files.assembly.depth_units import column_length
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.frame import Column, Frame
from petrokit._files.tables.headings import DEPTH, find_column
from petrokit._objects.curve import Curve
from petrokit._objects.survey import Survey, locate
from petrokit._units.quantity import Q, Quantity
from petrokit._units.spellings import is_blank, known_unit, parse_unit
from petrokit._units.unit import LENGTH

_INCLINATION = (r"(hole)?(inc|incl|inclin|inclination|dev|devi|deviation|drift|angle)(angle)?(deg|rad)?",)
_AZIMUTH = (
    r"(hole|h|true|grid)?(az|azi|azm|azim|azimuth|direction|bearing)(true|grid|tn|gn)?(north)?(deg|rad)?",
)
_TVD = (r"(tvd|trueverticaldepth|verticaldepth)(r?kb|rt|df)?(m|ft)?",)
_TVDSS = (r"tvd(ss|msl)(m|ft)?",)
_NORTH = (r"(y?offset)?(ns|north|northsouth)(offset)?(m|ft)?|dy|yoffset", "northing")
_EAST = (r"(x?offset)?(ew|east|eastwest)(offset)?(m|ft)?|dx|xoffset", "easting")
_DISAGREEMENT = 1.0  # metres of TVD; other methods and rounding stay well within it
_ANOTHER_PATH = 5.0  # metres; tops may rest on an earlier survey of the same hole


def as_survey(frame: Frame, units: StatedUnits, log: Curve | None, datum: Any) -> Survey:
    frame = _stations(tidied(frame))
    md, inclination, azimuth = _columns(frame)
    depth = column_length(md, units.of(md, "survey", index=True), log, frame.source)
    tvd, north, east = (_length(frame, names, depth) for names in (_TVD, _NORTH, _EAST))
    if datum is None:
        datum = _datum(tvd, _length(frame, _TVDSS, depth))
    try:
        angles = [_angle(column, units) for column in (inclination, azimuth)]
        survey = Survey(depth, *angles, tie_in=_tie_in(depth, tvd, north, east), datum=datum)
    except PetrokitError as error:
        raise FileError(f"{frame.source}: {error}") from None
    if tvd is not None:
        apart = np.nan_to_num(np.abs(survey.stations["TVD"].quantity.m_as("m") - tvd.m_as("m")))
        if apart.max() > _DISAGREEMENT:
            warn(
                f"{frame.source}: its own TVD differs by up to {apart.max():.1f} m from the one that its "
                "angles give by minimum curvature, which is used. Check the units and the datum."
            )
    return survey


def fitted_to_tops(survey: Survey, tops: Frame, log: Curve) -> Survey:
    """Tops that give their vertical depths check the path, and supply a datum that it lacks."""
    columns = [find_column(tops.columns, names) for names in (DEPTH, _TVD, _TVDSS)]
    units = [known_unit((column and column.unit) or log.unit, "m") for column in columns]
    md, tvd, subsea = (
        unit.convert(column.values, parse_unit("m"))
        if column and unit and unit.dimensions == LENGTH
        else np.full(len(tops), np.nan)
        for column, unit in zip(columns, units, strict=True)
    )
    inside = (md >= survey.md.m_as("m")[0]) & (md <= survey.md.m_as("m")[-1]) & ~np.isnan(tvd)
    if not inside.any():
        return survey
    apart = np.abs(locate(survey, md[inside])[0][:, 2] - tvd[inside]).max()
    if apart > _ANOTHER_PATH:
        warn(
            f"The TVD in {tops.source} differs by up to {apart:.0f} m from the survey's. Is each this well's?"
        )
        return survey
    known = ~np.isnan(tvd + subsea)
    datum = _datum(Q(tvd[known], "m"), Q(subsea[known], "m"))
    return survey if survey.datum is not None or datum is None else survey.with_datum(datum)


def _columns(frame: Frame) -> tuple[Column, Column, Column]:
    if not frame.named and len(frame.columns) >= 3 and not any(c.is_text for c in frame.columns[:3]):
        for column, name in zip(frame.columns, ("MD", "INC", "AZI"), strict=False):
            column.name = name
        warn(f"{frame.source} has no headings, so its columns are taken as MD, inclination and azimuth.")
    md, inclination, azimuth = (
        find_column(frame.columns, names) for names in (DEPTH, _INCLINATION, _AZIMUTH)
    )
    if md is None or inclination is None or azimuth is None:
        missing = "measured depth" if md is None else "inclination" if inclination is None else "azimuth"
        raise FileError(
            f"{frame.source} has no column of {missing} in numbers, among "
            f"{listing(column.name for column in frame.columns)}. Head a survey's columns MD, INC and AZI."
        )
    return md, inclination, azimuth


def _stations(frame: Frame) -> Frame:
    """Without rows that are only remarks or repeats. A vertical station needs no azimuth."""
    md, inclination, azimuth = (column.values for column in _columns(frame))
    azimuth[np.isnan(azimuth) & (inclination == 0)] = 0
    empty = np.isnan(inclination) & np.isnan(azimuth)
    if empty.any():
        warn(f"{frame.source}: left out {counted(int(empty.sum()), 'row')} with no angles.")
    repeated = np.zeros(len(md), dtype=bool)
    repeated[1:] = (md[1:] == md[:-1]) & (inclination[1:] == inclination[:-1]) & (azimuth[1:] == azimuth[:-1])
    rows = np.flatnonzero(~empty & ~repeated)
    if not len(rows):
        raise FileError(f"{frame.source} has no survey stations.")
    return frame.rows(rows[::-1] if (md[rows][1:] < md[rows][:-1]).all() else rows)


def _angle(column: Column, units: StatedUnits) -> Quantity:
    unit = units.of(column, "survey") or column.unit
    return Q(
        column.values, ("rad" if column.name.lower().endswith("rad") else "deg") if is_blank(unit) else unit
    )


def _length(frame: Frame, names: tuple[str, ...], depth: Quantity) -> Quantity | None:
    column = find_column(frame.columns, names)
    if column is None:
        return None
    return column_length(column, depth.unit if is_blank(column.unit) else None, None, frame.source)


def _datum(tvd: Quantity | None, subsea: Quantity | None) -> Quantity | None:
    """The constant gap between TVD and TVDSS, whichever sign the file gives TVDSS."""
    if tvd is None or subsea is None or len(tvd) < 2:
        return None
    gaps = (tvd.m_as("m") - sign * subsea.m_as("m") for sign in (1, -1))
    return next((Q(round(float(np.median(gap)), 6), "m") for gap in gaps if np.ptp(gap) < 0.1), None)


def _tie_in(depth: Quantity, *position: Quantity | None) -> Quantity | None:
    """The first station's own TVD and offsets. Map coordinates, being out of its reach, are not offsets."""
    md = float(depth.m_as("m")[0])
    tvd, north, east = (np.nan if part is None else float(part.m_as("m")[0]) for part in position)
    if not np.hypot(north, east) <= abs(md) + 100:
        north = east = 0.0
    if not min(0, md) <= tvd <= md + 0.1:
        return Q([md, north, east], "m") if md <= 0 else None
    return Q([tvd, north, east], "m")
