"""Which columns of a tops file hold the zones' names, tops, bases and thicknesses."""

import re
from typing import NamedTuple

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.frame import Column, Frame
from petrokit._files.tables.depth_headings import AXIS_IN_WORDS, Edge, depth_heading, parse_depth_heading
from petrokit._files.tables.headings import find_column, squeezed, well_heading

_NAME = (
    r"(zone|formation|surface|horizon|marker|pick|top|unit|strat\w*|layer|fm)(name)?|name|topn|tops|lsuname",
    r"(litho|chrono)?strat\w*(unit|name)|formação|formacao|formación|formacion|пласт|горизонт|member|bed",
    r"\w*(zone|formation|name|facies|class)\w*",
    r"\w*(surface|horizon|marker|lith|unit)\w*",
)
_NOT_A_ZONE = re.compile(r"well|lease|field|operator|company|county|interp|author|source|depth|level|^uom")
# Numbers that a table with a row for each well holds beside its tops.
NOT_A_PICK = re.compile(
    r"(surface|surf|sh|bh)?(x|y|lat|latitude|lon|long|longitude|easting|northing)(coord\w*)?"
    r"|\w*(elev|elevation|datum|date|year|id|code|waterdepth)|r?kb|rt|df|gl|(well)?(td|totaldepth)|elev\w*|no|nr|number|obs\w*"
    r"|sec|section|twp|township|rge|range|dip|azi\w*|age|order|rank|col\d+"
)


class DepthColumns(NamedTuple):
    """There is a top or a base, or both."""

    top: Column | None
    base: Column | None
    thickness: Column | None


def name_column(columns: list[Column], *, by_heading: bool = False) -> Column | None:
    """The column of zone names: by its heading, else the only one of text."""
    words = [column for column in columns if column.is_text and not well_heading(column.name)]
    likely = [column for column in words if not _NOT_A_ZONE.search(squeezed(column.name))]
    likely.sort(key=lambda column: len(set(column.values)) == 1)  # one value all down it is not the zones
    if found := find_column(likely, _NAME, text=True):
        return found
    if not by_heading and len(likely) == 1:
        return likely[0]
    codes = [column for column in columns if not depth_heading(column).is_about_depth]
    return find_column(codes, _NAME[:1])


def headed_depths(columns: list[Column]) -> DepthColumns:
    """The columns whose headings say what they are, and do not say that they are TVD or times."""
    numbers = [column for column in columns if not column.is_text and column.values.ndim == 1]
    thicknesses = [
        column
        for column in numbers
        if (heading := depth_heading(column)).axis == "thickness" and heading.is_about_depth
        # Only a thickness along the hole can be added to a measured depth.
        if not re.search(r"tv|tst|true|vert|iso", squeezed(column.name + column.unit))
    ]
    return DepthColumns(_best(numbers, "top"), _best(numbers, "base"), next(iter(thicknesses), None))


def _best(numbers: list[Column], edge: Edge) -> Column | None:
    return min(_candidates(numbers, edge), key=_doubtfulness, default=None)


def _candidates(numbers: list[Column], edge: Edge) -> list[Column]:
    """A bare Depth or MD is a top."""
    return [
        column
        for column in numbers
        if (heading := depth_heading(column)).is_about_depth
        and heading.may_be_measured
        and (heading.edge or "top") == edge
    ]


def _doubtfulness(column: Column) -> tuple[bool, ...]:
    """Least for a column that is filled and positive, says MD and Top, and was picked on the logs."""
    heading = depth_heading(column)
    return (
        bool(np.isnan(column.values).all()),
        bool((column.values < 0).any()),
        heading.axis != "measured",
        not heading.edge,
        "shifted" not in heading.meanings,
    )


def _warn_of_a_rival(top: Column, numbers: list[Column], source: str) -> None:
    for other in _candidates(numbers, "top"):
        both = np.isfinite(other.values) & np.isfinite(top.values)
        differs = other.unit == top.unit and (other.values != top.values)[both].any()
        if differs and _doubtfulness(other) == _doubtfulness(top):
            warn(
                f"{source}: the tops are taken from {top.name}, not {other.name}. To change that, delete one."
            )


def depth_columns(frame: Frame, columns: list[Column]) -> DepthColumns:
    """As headed. Where no heading says, the only column of numbers is the tops."""
    found = headed_depths(columns)
    numbers = [column for column in columns if not column.is_text and column.values.ndim == 1]
    if found.top:
        _warn_of_a_rival(found.top, numbers, frame.source)
    if found.top or found.base:
        return found
    numbers = [column for column in numbers if not np.isnan(column.values).all()]
    if not frame.named and len(numbers) in (1, 2):
        return DepthColumns(numbers[0], numbers[1] if len(numbers) == 2 else None, None)
    for column in numbers:
        heading = depth_heading(column)
        if heading.axis == "vertical" and parse_depth_heading(column.name, column.unit).may_be_measured:
            warn(
                f"{frame.source} says that {column.name} is a vertical depth, but it is taken as measured "
                "depth, which holds only in a vertical well. Give the tops a column of MD."
            )
            return DepthColumns(column, None, None)
    others = [column for column in numbers if not depth_heading(column).may_be_measured]
    unknown = [
        c for c in numbers if depth_heading(c).may_be_measured and not NOT_A_PICK.fullmatch(squeezed(c.name))
    ]
    marked = [column for column in unknown if depth_heading(column).meanings & {"measured", "top"}]
    if len(only := marked or ([] if others else unknown)) == 1:
        if depth_heading(only[0]).edge == "base":
            return DepthColumns(None, only[0], None)
        warn(f"{frame.source} has no column called top or MD, so {only[0].name} is taken as the tops.")
        return DepthColumns(only[0], None, None)
    why = "".join(
        f" {_as_written(column)} is {AXIS_IN_WORDS[depth_heading(column).axis]}." for column in others[:3]
    )
    raise cannot_tell("tops", frame, why)


def _as_written(column: Column) -> str:
    return f"{column.name} [{column.unit}]" if column.unit else column.name


def cannot_tell(what: str, frame: Frame, why: str = "") -> FileError:
    return FileError(
        f"{frame.source}: cannot tell which column holds the zones' {what}, "
        f"among {listing(column.name for column in frame.columns)}.{why} Head them name, top and, if there "
        "is one, base. Tops are measured depths."
    )
