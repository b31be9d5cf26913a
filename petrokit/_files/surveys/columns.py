"""Which columns of a survey hold the angles, the vertical depths and the offsets."""

import re

import attrs
import numpy as np

from petrokit._files.assembly.depth_units import column_length
from petrokit._files.frame import Column, Frame
from petrokit._files.tables.depth_headings import Axis, depth_heading
from petrokit._files.tables.headings import find_column, squeezed
from petrokit._units.quantity import Quantity
from petrokit._units.spellings import is_blank, known_unit
from petrokit._units.unit import LENGTH

_UNIT = r"(deg|degs|degrees|rad)?"
_NORTH_KIND = r"(true|grid|mag|magnetic|corrected|corr|tn|gn|t|g)?(north)?"
INCLINATION = (
    rf"(hole|well|survey|drift)?(inc|incl|inclin|inclination|dev|devi|deviation|drift|angle)(angle|ang)?{_UNIT}",
    rf"(hdev|sdev|zenith|inclinação|inclinacao|inclinación|inclinacion|inclinaison|neigung|зенит\w*|угол){_UNIT}",
)
AZIMUTH = (
    rf"(hole|h|well|survey|drift|deviation)?{_NORTH_KIND}(az|azi|azm|azim|azimuth|direction|dir|bearing){_NORTH_KIND}"
    rf"(angle|direction)?{_UNIT}",
    r"azimute?|азимут\w*",
)
NORTH = (
    r"(local|y)?(offset)?(ns|north|northsouth)(offset|coord\w*)?(m|ft)?|dy|yoffset",
    "northing",
    r"y(coord\w*)?",
)
EAST = (
    r"(local|x)?(offset)?(ew|east|eastwest)(offset|coord\w*)?(m|ft)?|dx|xoffset",
    "easting",
    r"x(coord\w*)?",
)

_BEARING = re.compile(r"([NS]) ?(\d+\.?\d*)°? ?([EW])", re.IGNORECASE)
_OFFSET = re.compile(r"(\d+\.?\d*) ?([NSEW]?)", re.IGNORECASE)


def angle_column(frame: Frame, patterns: tuple[str, ...]) -> Column | None:
    """By its name, or by the words above that."""
    described = [attrs.evolve(column, name=column.description) for column in frame.columns]
    return find_column(frame.columns, patterns) or find_column(described, patterns)


def with_compass_points_read(frame: Frame) -> Frame:
    """Bearings such as `S 30 W` as azimuths, and offsets such as `12.5 S` as signed numbers."""
    columns = []
    for column in frame.columns:
        key = squeezed(column.name)
        read = None
        if column.is_text and column.values.ndim == 1:
            if re.fullmatch("|".join(AZIMUTH), key):
                read = [_azimuth(cell) for cell in column.values]
            elif re.fullmatch(f"{NORTH[0]}|{EAST[0]}", key):
                read = [_offset(cell) for cell in column.values]
        columns.append(column if not read or None in read else attrs.evolve(column, values=np.array(read)))
    return attrs.evolve(frame, columns=columns)


def _azimuth(cell: str) -> float | None:
    if match := _BEARING.fullmatch(cell):
        turn = float(match[2]) * (1 if (match[1] + match[3]).upper() in ("NE", "SW") else -1)
        return (turn + (180 if match[1] in "Ss" else 0)) % 360
    return {"": np.nan, "-": np.nan, "0": 0, "N": 0, "E": 90, "S": 180, "W": 270}.get(cell.upper())


def _offset(cell: str) -> float | None:
    match = _OFFSET.fullmatch(cell)
    return float(match[1]) * (-1 if match[2].upper() in ("S", "W") else 1) if match else None


def vertical_columns(frame: Frame, axis: Axis) -> list[Column]:
    """The columns of TVD, or those of depth or height from sea level."""
    return [
        column
        for column in frame.columns
        if not column.is_text and column.values.ndim == 1 and may_be_a_length(column)
        if (heading := depth_heading(column)).axis == axis
        and heading.is_about_depth
        and heading.edge != "base"
    ]


def may_be_a_length(column: Column) -> bool:
    """Not so for `Z (ms)` or `X (UTM)`. The path can do without such a column."""
    unit = known_unit(column.unit, "m")
    says_length = bool(depth_heading(column).unit) or column.unit.casefold() == "usft"
    return is_blank(column.unit) or says_length or (unit is not None and unit.dimensions == LENGTH)


def lengths(column: Column, usual_unit: str, source: str) -> Quantity:
    """In `usual_unit` if the column states none."""
    has_unit = not is_blank(column.unit) or depth_heading(column).unit
    if column.unit.casefold() == "usft":  # US survey feet, which are 2 in a million longer
        column = attrs.evolve(column, unit="ft")
    if depth_heading(column).unit and depth_heading(column).axis:
        column = attrs.evolve(column, unit=depth_heading(column).unit)  # `m TVDSS` is no unit
    return column_length(column, None if has_unit else usual_unit, None, source)
