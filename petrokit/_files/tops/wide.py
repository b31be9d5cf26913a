"""Tops laid out as a grid, with a column for each zone or for each well, as a plain list."""

import re

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.assembly.well_names import same_well
from petrokit._files.frame import Column, Frame, text_values
from petrokit._files.numbers import is_number, to_number
from petrokit._files.tables.depth_headings import depth_heading, word_meanings
from petrokit._files.tables.headings import is_unit, squeezed
from petrokit._files.tops.columns import NOT_A_PICK

_ABOUT_DEPTH = {
    "top",
    "base",
    "depth",
    "measured",
    "vertical",
    "subsea",
    "time",
    "thickness",
    "m",
    "ft",
    "rig",
}


def from_zone_columns(frame: Frame, columns: list[Column]) -> Frame | None:
    """From one well's row under headings such as `Hugin` or `Hugin_MD`. None if it is not like that."""
    # A zone that most wells lack may have more remarks than depths, and so be text.
    columns = [
        attrs.evolve(column, values=np.array([to_number(column.values[0])]))
        if column.is_text and len(frame) == 1 and is_number(column.values[0])
        else column
        for column in columns
    ]
    zones = [
        column
        for column in columns
        if not column.is_text
        and depth_heading(column).has_other_words
        and not NOT_A_PICK.fullmatch(squeezed(column.name))
    ]
    measured = [column for column in zones if depth_heading(column).may_be_measured]
    if len(frame) != 1 or not measured or not frame.named:
        return None
    names = {_zone_name(column.name) for column in measured}
    if lost := [column.name for column in zones if _zone_name(column.name) not in names]:
        warn(f"{frame.source}: {listing(lost, 8)} gives no measured depth, so no zone.")
    # Some programs put the source of a pick in brackets, where a unit would be.
    units = {c.unit if is_unit(c.unit) else depth_heading(c).unit for c in measured} - {""}
    if len(units) > 1:
        raise FileError(
            f"{frame.source} gives its tops in {listing(sorted(units))}. Give them all in one unit."
        )
    picked = [column for column in measured if np.isfinite(column.values[0])]
    labels = [_zone_name(c.name) + (" Base" if depth_heading(c).edge == "base" else "") for c in picked]
    depths = Column("top", np.array([column.values[0] for column in picked]), "".join(units))
    return _as_list(frame, Column("name", text_values(labels)), depths)


def _zone_name(heading: str) -> str:
    words = re.split(r"[\s_()]+", heading.strip(" )"))
    for end in (0, -1):
        while len(words) > 1 and set(word_meanings(words[end])) <= _ABOUT_DEPTH and words[end] != "M":
            words.pop(end)
    return " ".join(words)


def from_well_columns(frame: Frame, zones: Column, well_names: list[str]) -> Frame | None:
    """From the column headed with the well's name or number, if there is one."""
    for column in frame.columns:
        if not column.is_text and any(same_well(column.name, name) for name in well_names):
            listed = _as_list(
                frame, attrs.evolve(zones, name="name"), Column("top", column.values, column.unit)
            )
            return listed.rows(np.isfinite(column.values))
    return None


def _as_list(frame: Frame, names: Column, tops: Column) -> Frame:
    tops.unit = tops.unit or frame.titles.depth_unit
    tops.description = frame.titles.depth_kind
    return attrs.evolve(frame, columns=[names, tops])
