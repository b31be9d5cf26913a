"""The height of depth zero above sea level, from a survey or from tops."""

from collections.abc import Iterable

import numpy as np

from petrokit._base.errors import warn
from petrokit._files.frame import Column, Frame
from petrokit._files.surveys.columns import vertical_columns
from petrokit._files.tables.depth_headings import depth_heading
from petrokit._files.tops.columns import headed_depths
from petrokit._objects.curve import Curve
from petrokit._objects.survey import Survey, locate
from petrokit._units.quantity import Array, Q, Quantity
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import LENGTH

_SAME_DATUM = 0.5  # metres
_ANOTHER_PATH = 5.0  # metres of TVD; tops may rest on an earlier survey of the same hole


def datum_from_depths(tvd: Array, subsea: Iterable[Array]) -> Quantity | None:
    """The constant gap between TVD and TVDSS, both in metres, whichever sign the file gives TVDSS."""
    for column in subsea:
        known = ~np.isnan(tvd + column)
        if known.sum() < 2 or np.ptp(tvd[known]) < 0.2:
            continue
        for gap in (tvd[known] - column[known], tvd[known] + column[known]):
            if np.ptp(gap) < 0.1:
                return Q(round(float(np.median(gap)), 6), "m")
    return None


def agreed_datum(from_columns: Quantity | None, frame: Frame) -> Quantity | None:
    """The columns' datum, else the title's."""
    stated = frame.titles.datum
    if stated is None or from_columns is None:
        return stated if from_columns is None else from_columns
    if abs(stated.m_as("m") - from_columns.m_as("m")) < _SAME_DATUM:
        return stated
    warn(
        f"{frame.source}: its title puts the datum at {stated}, but its columns put it at "
        f"{from_columns.to(stated.unit):.5g}, which is used. If that is wrong, give --datum."
    )
    return from_columns


def fitted_to_tops(survey: Survey, tops: Frame, log: Curve) -> Survey:
    """Tops that give their vertical depths check the path, and supply a datum that it lacks."""
    depth, vertical = headed_depths(tops.columns).top, vertical_columns(tops, "vertical")
    if depth is None or not vertical:
        return survey
    usual = depth_heading(depth).unit or depth.unit or log.unit
    md, tvd = _metres(depth, usual), _metres(vertical[0], usual)
    inside = (md >= survey.md.m_as("m")[0]) & (md <= survey.md.m_as("m")[-1]) & ~np.isnan(tvd)
    if not inside.any():
        return survey
    apart = np.abs(locate(survey, md[inside])[0][:, 2] - tvd[inside]).max()
    if apart > _ANOTHER_PATH:
        warn(
            f"The TVD in {tops.source} differs by up to {apart:.0f} m from the survey's. Is each this well's?"
        )
        return survey
    datum = datum_from_depths(tvd, (_metres(column, usual) for column in vertical_columns(tops, "subsea")))
    return survey if survey.datum is not None or datum is None else survey.with_datum(datum)


def _metres(column: Column, usual_unit: str) -> Array:
    """Null if its unit is no length: these columns are only a check."""
    unit = known_unit(depth_heading(column).unit or column.unit or usual_unit, "m")
    if unit is None or unit.dimensions != LENGTH:
        return np.full(len(column.values), np.nan)
    return np.asarray(unit.convert(column.values, parse_unit("m")))
