"""Moving a boundary between zones, in the file of tops or in a new one."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._files import csv_rows, read_tops
from petrokit._files.assembly.frame_choice import TOPS, read_named_frame
from petrokit._files.frame import Options
from petrokit._files.tables.delimiters import split_text
from petrokit._files.tables.depth_headings import depth_heading
from petrokit._files.tables.headings import squeezed
from petrokit._files.tops import own_tops
from petrokit._files.tops.columns import headed_depths
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, intervals
from petrokit._units.quantity import Q, Quantity
from petrokit._workbench.editing.numbers_with_units import spelled
from petrokit._workbench.editing.read_back import CannotRewrite, read_as

SAME_DEPTH = 1e-3  # metres
_ROUNDING = 0.006  # metres; depths are written to a hundredth of their unit
_POSITION = re.compile(r"x|y|z|easting|northing|lat\w*|lon\w*|twt|owt")

Interval = tuple[str, float, float]  # a zone's name, and the top and base of one part of it, in metres


def intervals_of(zones: Iterable[Zone]) -> list[Interval]:
    return sorted((zone.name, top, base) for zone in zones for top, base in intervals(zone))


def moved(zones: Iterable[Zone], old: float, new: float, unit: str) -> list[Interval]:
    """The zones after every top and base at the depth `old` has gone to `new`. Both are in `unit`."""
    before, start, end = intervals_of(zones), Q(old, unit).m_as("m"), Q(new, unit).m_as("m")
    edges = [(name, edge) for name, *ends in before for edge in ends]
    if not any(abs(edge - start) <= SAME_DEPTH for _, edge in edges):
        raise PetrokitError(f"There is no top at {number(old, 7)} {unit} any more.")
    for name, edge in edges:
        if (
            abs(edge - start) > SAME_DEPTH
            and min(start, end) - SAME_DEPTH <= edge <= max(start, end) + SAME_DEPTH
        ):
            there = number(Q(edge, "m").m_as(unit), 7)
            raise PetrokitError(
                f"A top cannot pass the boundary of {name} at {there} {unit}. Move that first."
            )

    def after(edge: float) -> float:
        return end if abs(edge - start) <= SAME_DEPTH else edge

    return [(name, after(top), after(base)) for name, top, base in before]


def rewritten(
    name: str,
    text: str,
    well: Well,
    units: dict[str, str],
    wanted: Sequence[Interval],
    old: Quantity,
    new: Quantity,
) -> str:
    """The file's text, with the depth changed in this well's rows."""

    def zones_in(candidate: str) -> list[Zone] | None:
        return read_as(name, candidate, lambda path: read_tops(path, well, units=units))

    # A file that states no unit is in that of the logs, which may since have been converted.
    before = intervals_of(well.zones.values())
    for unit in (well.depth.unit, "m", "ft"):
        well = well if unit == well.depth.unit else well.to(unit)
        if (zones := zones_in(text)) and _agree(zones, before, SAME_DEPTH):
            break
    else:
        raise CannotRewrite("is laid out in a way that cannot be edited here")
    if stale := read_as(name, text, lambda path: _dependent_columns(path, well)):
        raise CannotRewrite(
            f"also gives each top's {', '.join(stale[:3])}, which would no longer agree with it"
        )
    start, end = (depth.m_as(zones[0].top.unit) for depth in (old, new))
    own = _own_numbers(text, start, before, zones_in)
    for match in reversed(own):
        text = _with_depth(text, match, end)
    if not _agree(zones_in(text), wanted, _ROUNDING):
        raise CannotRewrite("would not give these zones if that depth alone were changed")
    return text


def fresh_tops(well: Well, wanted: Sequence[Interval]) -> str:
    """A tops file for this well alone, with every top and base written out."""
    unit = well.depth.unit
    rows = [
        (well.name, name, *(round(Q(edge, "m").m_as(unit), 6) for edge in (top, base)))
        for name, top, base in sorted(wanted, key=lambda interval: interval[1:])
    ]
    text = csv_rows([("well", "zone", f"top [{unit}]", f"base [{unit}]"), *rows])
    if not _agree(read_as("tops.csv", text, lambda path: read_tops(path, well)), wanted, SAME_DEPTH):
        raise PetrokitError(f"The zones of {well.name} would not be read back from a new file as they are.")
    return text


def _dependent_columns(path: Path, well: Well) -> list[str]:
    """The columns, such as TVD, whose numbers follow from a top's measured depth."""
    columns = own_tops(read_named_frame(path, TOPS, Options(ragged=True), well), well).columns
    depths = headed_depths(columns)
    return [
        column.name
        for column in columns
        if not column.is_text and depths.top is not None
        if column is not depths.top and column is not depths.base and not np.isnan(column.values).all()
        if (heading := depth_heading(column)).is_about_depth
        or not heading.may_be_measured
        or _POSITION.fullmatch(squeezed(column.name))
    ]


def _own_numbers(
    text: str, depth: float, before: list[Interval], zones_in: Callable[[str], list[Zone] | None]
) -> list[re.Match[str]]:
    """Where the depth is written for this well. Another well's pick at that depth changes no zone of this."""
    mark = "[.,]" if _has_decimal_commas(text) else r"\."
    return [
        match
        for match in re.finditer(rf"(?<![\w.])(-?\d+(?:{mark}\d*)?)(?![\w.])", text)
        if abs(float(match[1].replace(",", ".")) - depth) <= SAME_DEPTH
        if not all(
            _agree(zones_in(_with_depth(text, match, depth + step)), before, SAME_DEPTH) for step in (-1, 1)
        )
    ]


def _with_depth(text: str, match: re.Match[str], depth: float) -> str:
    """The depth keeps the decimals and the decimal mark of the one that it replaces."""
    old, new = match[1], spelled(round(depth, 2))
    decimals = len(re.sub(r"^[^.,]*[.,]?", "", old))
    if decimals > len(new.partition(".")[2]):
        new = f"{float(new):.{decimals}f}"
    has_commas = "," in old or ("." not in old and _has_decimal_commas(text))
    return text[: match.start(1)] + (new.replace(".", ",") if has_commas else new) + text[match.end(1) :]


def _has_decimal_commas(text: str) -> bool:
    """3100,5 may be one number or two."""
    grid = split_text(text, "tops")
    cells = (cell for row in grid.rows if not row.comment for cell in row.cells)
    return grid.separator != "," and any(re.fullmatch(r"-?\d+,\d+", cell) for cell in cells)


def _agree(zones: list[Zone] | None, wanted: Sequence[Interval], tolerance: float) -> bool:
    found, wanted = intervals_of(zones or ()), sorted(wanted)
    return [interval[0] for interval in found] == [interval[0] for interval in wanted] and np.allclose(
        [interval[1:] for interval in found], [interval[1:] for interval in wanted], rtol=0, atol=tolerance
    )
