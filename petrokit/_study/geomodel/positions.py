"""Where each depth of a well lies on the map and below sea level."""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._files.assembly.curves import with_columns_cleaned
from petrokit._files.assembly.frame_choice import SURVEY, TOPS, read_named_frame
from petrokit._files.assembly.well_rows import own_rows
from petrokit._files.frame import Column, Frame, Options
from petrokit._files.surveys.columns import EAST, NORTH
from petrokit._files.tables.depth_headings import depth_column, depth_heading
from petrokit._files.tables.headings import find_column, squeezed
from petrokit._files.tops import own_tops
from petrokit._files.tops.columns import headed_depths
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import metres
from petrokit._objects.survey import Survey, locate
from petrokit._objects.vertical_depth import with_tvdss_downwards
from petrokit._objects.well import Well
from petrokit._study.source import WellSource
from petrokit._units.quantity import Array, Q
from petrokit._units.spellings import known_unit

_X, _Y = (*EAST[1:], "xutme?|utm[xe]|xloc"), (*NORTH[1:], "yutmn?|utm[yn]|yloc")
_METRES_IN = {"m": 1.0, "ft": 0.3048}
_LEAST_MAP_DISTANCE = 20_000.0  # from the origin; nearer positions are offsets from a platform
_DISAGREEMENT = 5.0  # metres; a degree between grid north and true north gives this in 300 m


class Wellhead(NamedTuple):
    """The map coordinates that the survey's offsets start from."""

    x: float
    y: float
    unit: str


def find_wellhead(source: WellSource, well: Well) -> Wellhead | None:
    """As the study gives it, else as the map coordinates in the survey's file or in the tops imply.

    A log's header is not used: it seldom gives the unit, and often gives the platform and not the slot.
    """
    if source.wellhead is not None:
        x, y = map(Q, source.wellhead)
        return Wellhead(float(x.magnitude), float(y.m_as(x.unit)), x.unit)
    if well.survey is None:
        return None
    for frame, depth in _tables_of_depths(source, well):
        x_column, y_column = find_column(frame.columns, _X), find_column(frame.columns, _Y)
        if depth is None or x_column is None or y_column is None:
            continue
        if found := _implied_wellhead(well.survey, depth, x_column, y_column, frame.source):
            return found
    return None


def _tables_of_depths(source: WellSource, well: Well) -> Iterator[tuple[Frame, Column | None]]:
    """The well's own rows of its survey and then of its tops, each with its measured depths."""
    for key, name in (("survey", SURVEY), ("tops", TOPS)):
        if isinstance(path := source.options.get(key), Path):
            options = Options(source.options.get("skip_bad_rows", False), source.options.get("decimal"))
            with collect_warnings():  # they were told when the well was read
                if key == "survey":
                    frame = with_columns_cleaned(
                        own_rows(read_named_frame(path, name, options, well), well)[0]
                    )
                else:
                    options = Options(options.skip_bad_rows, options.decimal, ragged=True)
                    frame = own_tops(read_named_frame(path, name, options, well), well)
            yield frame, depth_column(frame.columns) if key == "survey" else headed_depths(frame.columns).top


def _possible_units(column: Column) -> list[str]:
    stated = "ft" if column.unit.casefold() == "usft" else depth_heading(column).unit or column.unit
    unit = known_unit(stated, "m")
    return [unit.symbol] if unit is not None and unit.symbol in _METRES_IN else list(_METRES_IN)


def _implied_wellhead(survey: Survey, depth: Column, x: Column, y: Column, file: str) -> Wellhead | None:
    """Each row's coordinates less its offsets. A unit that is not stated is the one that makes them agree."""
    fits: list[tuple[int, float, int, Wellhead]] = []
    for depth_unit, unit in itertools.product(_possible_units(depth), _possible_units(x)):
        north, east, _ = locate(survey, np.nan_to_num(depth.values) * _METRES_IN[depth_unit])[0].T
        heads = np.column_stack([x.values, y.values]) - np.column_stack([east, north]) / _METRES_IN[unit]
        known = np.flatnonzero(np.isfinite(heads).all(axis=1) & np.isfinite(depth.values))
        if len(known):
            head = heads[known[depth.values[known].argmin()]]  # the shallowest has drifted least
            apart = float(np.hypot(*(heads[known] - head).T).max()) * _METRES_IN[unit]
            fits.append(
                (-len(known), round(apart, 1), len(fits), Wellhead(float(head[0]), float(head[1]), unit))
            )
    if not fits:
        return None
    _, apart, _, best = min(fits)
    rivals = [head for _, own, _, head in fits if own <= apart + 0.5]
    is_settled = all(np.hypot(head.x - best.x, head.y - best.y) < 1 for head in rivals)
    if not is_settled or np.hypot(best.x, best.y) < _LEAST_MAP_DISTANCE:
        return None
    if apart > _DISAGREEMENT:
        warn(
            f"X and Y follow the survey's angles from the wellhead, and differ by up to {apart:.0f} m from "
            f"the coordinates in {file}. Check that the azimuths are from grid north."
        )
    return best


def positions(well: Well, wellhead: Wellhead | None, md: Array) -> list[Curve]:
    """X, Y and TVDSS at these measured depths in metres: from the survey, else from the well's own curves.

    What is not known is null.
    """
    unit, path = well.depth.unit, None if well.survey is None else locate(well.survey, md)[0]
    if path is not None and wellhead is not None:
        north, east = (Q(offsets, "m").m_as(wellhead.unit) for offsets in path.T[:2])
        x, y = Curve("X", wellhead.x + east, wellhead.unit), Curve("Y", wellhead.y + north, wellhead.unit)
    else:
        x, y = (
            _from_curve(name, _own_curve(well, names), well, md) for name, names in (("X", _X), ("Y", _Y))
        )
    if path is not None and well.survey is not None and well.survey.datum is not None:
        subsea = Q(path[:, 2] - well.survey.datum.m_as("m"), "m").m_as(unit)
    else:
        own = with_tvdss_downwards(well).curves["TVDSS"].to(unit) if "TVDSS" in well.curves else None
        subsea = _from_curve("TVDSS", own, well, md).values
    return [
        Curve("X", np.round(x.values, 3), x.unit, description="Easting"),
        Curve("Y", np.round(y.values, 3), y.unit, description="Northing"),
        Curve("TVDSS", np.round(subsea, 4), unit, description="Depth below sea level"),
    ]


def is_a_position(name: str) -> bool:
    return name.upper() == "TVDSS" or any(re.fullmatch(pattern, squeezed(name)) for pattern in (*_X, *_Y))


def _own_curve(well: Well, patterns: tuple[str, ...]) -> Curve | None:
    """A curve of map coordinates. X is as often a script's scratch name, with small values."""
    named = (
        c for pattern in patterns for c in well.curves.values() if re.fullmatch(pattern, squeezed(c.name))
    )
    numbers = (curve for curve in named if not curve.is_text and curve.values.ndim == 1 and curve.valid)
    return next((c for c in numbers if np.nanmedian(np.abs(c.values)) > _LEAST_MAP_DISTANCE), None)


def _from_curve(name: str, curve: Curve | None, well: Well, md: Array) -> Curve:
    if curve is None or not curve.valid:
        return Curve(name, np.full(len(md), np.nan))
    known = ~np.isnan(curve.values)
    depths, first = np.unique(metres(well.depth)[known], return_index=True)
    values = np.interp(md, depths, curve.values[known][first])
    return Curve(
        name, np.where((md < depths[0] - 1e-6) | (md > depths[-1] + 1e-6), np.nan, values), curve.unit
    )


def why_unplaced(well: Well, x: Curve, subsea: Curve) -> PetrokitError | None:
    """What the study lacks, where a well has no X and Y or no TVDSS at all."""
    lacks = [name for name, curve in (("X and Y", x), ("TVDSS", subsea)) if not curve.valid]
    if not lacks:
        return None
    fixes = ['survey = "FILE" (or vertical = true)'] if well.survey is None else []
    fixes += [] if x.valid else ['wellhead = { x = "... m", y = "... m" }']
    fixes += [] if subsea.valid else ['datum = "... m"']
    return PetrokitError(
        f"Nothing gives its {', nor its '.join(lacks)}. In a study, give it {', '.join(fixes)}."
    )
