"""Formation tops to zones."""

import re
from typing import NamedTuple

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.assembly.curves import tidied
from petrokit._files.assembly.depth_units import column_length
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.assembly.well_names import own_rows, well_columns
from petrokit._files.frame import Column, Frame
from petrokit._files.numbers import spelled
from petrokit._files.tables.headings import DEPTH, find_column, squeezed
from petrokit._objects.depth_grid import metres
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Q
from petrokit._units.spellings import is_blank

_NAME = (
    r"(zone|formation|surface|horizon|marker|pick|top|unit|strat\w*|layer|fm)(name)?|name|topn|tops|lsuname",
    r"\w*(zone|formation|name|facies|class)\w*",
)
_TOP = (r"top(depth|md)?(md|m|ft)?|topt|(md|depth)top|from|depthfrom|start(depth)?|lsutopdepth|topo", *DEPTH)
_BASE = (
    r"(base|bottom|bot|btm)(depth|md)?(md|m|ft)?|topb|(md|depth)(base|bottom)",
    r"(depth)?to|(end|stop)(depth)?|lsubottomdepth",
)
_EDGE = re.compile(r"(?:(top|base)[ _])?(.+?)(?:[ _](top|base))?", re.IGNORECASE | re.DOTALL)
_ABSENT = ("ER", "FO")  # eroded, faulted out


class _Pick(NamedTuple):
    name: str
    top: float
    base: float
    absent: bool  # marks a place but has no rock of its own


def as_zones(frame: Frame, well: Well, units: StatedUnits) -> list[Zone]:
    frame, fault = own_rows(tidied(frame), well)
    if fault:
        raise FileError(fault)
    name, top, base = _columns(frame)
    tops = column_length(top, units.of(top, "tops"), well.depth, frame.source)
    bases = np.full(len(frame), np.nan)
    if base is not None:
        stated = units.of(base, "tops") or (tops.unit if is_blank(base.unit) else None)
        bases = column_length(base, stated, None, frame.source).m_as(tops.unit)
    qualifier = find_column(frame.columns, ("qlf|qualifier",), text=True)
    picks, blank = [], []
    for row, (cell, start, end) in enumerate(zip(name.values.tolist(), tops.magnitude, bases, strict=True)):
        label = " ".join((cell if name.is_text else spelled(cell)).split())
        remark = qualifier.values[row].upper() if qualifier else ""
        if not np.isfinite(start) or remark == "NR":  # not reached
            blank.append(label)
        elif not label:
            raise FileError(f"{frame.source}: the top at {spelled(start)} has no name. Give it one.")
        elif end < start and end != 0:
            raise FileError(
                f"{frame.source}: the base of {label}, {spelled(end)}, is above its top, {spelled(start)}. "
                "Tops are measured depths, which grow downwards."
            )
        else:
            absent = remark in _ABSENT or squeezed(label) in ("seabed", "seafloor")
            picks.append(_Pick(label, start, end if end >= start and np.isfinite(end) else np.nan, absent))
    if any(blank):
        warn(f"{frame.source}: no depth for {listing(filter(None, blank), 8)}, so no zone.")
    logged = Q(metres(well.depth), "m").m_as(tops.unit)
    zones = _bounded(list({pick[:2]: pick for pick in picks}.values()), float(logged.max(initial=-np.inf)))
    if len(logged) and zones and not any(z.top <= logged.max() and z.base >= logged.min() for z in zones):
        warn(f"{frame.source}: no zone lies within the logs of {well.name}. Check the tops' depth unit.")
    return [Zone(zone.name, Q(zone.top, tops.unit), Q(zone.base, tops.unit)) for zone in zones]


def _columns(frame: Frame) -> tuple[Column, Column, Column | None]:
    wells = [id(column) for column in well_columns(frame)]
    columns = [column for column in frame.columns if id(column) not in wells and column.values.ndim == 1]
    numbers = [column for column in columns if not column.is_text]
    words = [column for column in columns if column.is_text]
    top, base = find_column(numbers, _TOP), find_column(numbers, _BASE)
    name = find_column(words, _NAME, text=True) or (words[0] if len(words) == 1 else None)
    name = name or find_column([column for column in numbers if column is not top], _NAME[:1])
    vertical = any(re.search(r"tvd|subsea|elev|^z$|twt|time", squeezed(column.name)) for column in numbers)
    if top is None and not vertical and (len(numbers) == 1 or (len(numbers) == 2 and not frame.named)):
        top, base = numbers[0], (numbers[1] if len(numbers) > 1 else None)
    if name is None or top is None:
        raise FileError(
            f"{frame.source}: cannot tell which column holds the zones' "
            f"{'names' if name is None else 'tops'}, "
            f"among {listing(column.name for column in frame.columns)}. Head them name, top and, if there is "
            "one, base. Tops are measured depths."
        )
    return name, top, base


def _bounded(picks: list[_Pick], bottom: float) -> list[_Pick]:
    """Each zone runs to its base, else to the next pick. Of picks at one depth, the last has the rock."""
    picks = sorted(
        picks, key=lambda pick: (pick.top, not pick.absent, _name_and_edge(pick.name)[1] != "base")
    )
    parts = [_name_and_edge(pick.name) for pick in picks]
    opened = {name.casefold() for name, edge in parts if edge != "base"}
    marked = sum(edge == "top" for _, edge in parts) > len(picks) / 3
    closes = [edge == "base" and name.casefold() in opened for name, edge in parts]
    zones = []
    next_top: float | None = None
    below: float | None = None
    for pick, (name, edge), closing in reversed(list(zip(picks, parts, closes, strict=True))):
        if not closing:
            end = pick.top if next_top == pick.top else max(bottom, pick.top) if below is None else below
            base = end if np.isnan(pick.base) else pick.base
            zones.append(pick._replace(name=name if marked and edge == "top" else pick.name, base=base))
            next_top = pick.top
        below = pick.top
    return zones[::-1]


def _name_and_edge(label: str) -> tuple[str, str]:
    match = _EDGE.fullmatch(label) if len(label) < 200 else None
    return (match[2], (match[1] or match[3] or "").lower()) if match else (label, "")
