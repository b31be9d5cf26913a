"""Which curve each column of a LAS data section holds.

By the standard they follow the curve section. But files are edited by hand, so the names written above the
data, and the values themselves, are weighed against it.
"""

import re
from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted, listing
from petrokit._files.assembly.index import may_be_an_index, runs_one_way
from petrokit._files.assembly.nulls import clear_nulls
from petrokit._files.frame import Column, Frame
from petrokit._files.las.header import Section
from petrokit._files.numbers import is_number
from petrokit._objects.curve import Curve
from petrokit._objects.header import HeaderLine
from petrokit._units.spellings import known_unit

_DEPTH_NAMES = ("DEPT", "DEPTH", "MD", "TDEP")
Order = list[int]  # for each column of the data, its curve's place in the curve section


def names_above_data(data: Section, mnemonics: Sequence[str]) -> list[str]:
    """The headings on the ~A line, or on the line just below or above it. Nothing if there are none."""
    below = data.text[data.start : min(data.end, data.start + 20_000)].partition("\n")[0]
    above = ["", "", *data.text[max(0, data.start - 40_000) : data.start].splitlines()][-2]
    known = set(map(_key, mnemonics))
    for line in (data.title.partition(" ")[2], below, above if above.lstrip().startswith("#") else ""):
        words = re.sub(r"\[\D[^\]]*\]|\([^)]*\)|[#,;]", " ", line).split()  # without their units
        if len(words) > 1 and 2 * sum(_key(word) in known for word in words) > len(words):
            return [] if is_number(words[0]) else words
    return []


def _key(name: str) -> str:
    return "DEPT" if name.upper() in _DEPTH_NAMES else name.upper()


def _places(names: Sequence[str], mnemonics: Sequence[str]) -> list[int | None]:
    """Each name's place among the mnemonics. A repeated name takes the next of its namesakes."""
    free: dict[str, list[int]] = {}
    for place, mnemonic in enumerate(mnemonics):
        free.setdefault(_key(mnemonic), []).append(place)
    return [free[_key(name)].pop(0) if free.get(_key(name)) else None for name in names]


def curves_named(names: Sequence[str], curves: list[HeaderLine]) -> list[HeaderLine]:
    """The curve section's lines for these names. One that it lacks becomes a curve with no unit."""
    places = _places(names, [curve.mnemonic for curve in curves])
    return [
        HeaderLine(name, "", section="curve") if place is None else curves[place]
        for name, place in zip(names, places, strict=True)
    ]


def curves_for_width(
    width: int, line: int, curves: list[HeaderLine], headings: list[str], source: str
) -> list[HeaderLine]:
    """The curves of a file whose rows are all of another width than its curve section, if it names them."""
    fault = f"the rows have {counted(width, 'value')}, but the header lists {counted(len(curves), 'curve')}"
    if len(headings) == width:
        warn(f"{source}: {fault}. The names above the data are used: {listing(headings, 12)}.")
        return curves_named(headings, curves)
    guess = [curve.mnemonic for curve in curves[:width]] + [f"COL{n + 1}" for n in range(len(curves), width)]
    raise FileError(
        f"{source}, line {line}: {fault}. Make the curve section match the data, or name the columns that "
        f"are there, in order, as in {_option(guess)}."
    )


def in_data_order(frame: Frame, headings: list[str]) -> Frame:
    """The frame with the names that the evidence favours, and a warning where the evidence conflicts."""
    names = [column.name for column in frame.columns]
    listed = list(range(len(names)))
    if conflicts := _conflicts(headings, names):
        fault = f"the names above the data contradict the curve section ({listing(conflicts, 4)})"
        places = [place for place in _places(headings, names) if place is not None]
        if len(places) == len(names) and _fit(frame, places) > _fit(frame, listed):
            warn(
                f"{frame.source}: {fault}. The values fit those above the data, which are used. "
                f"If that is wrong, give {_option(names)}."
            )
            return _relabelled(frame, places)
        warn(f"{frame.source}: {fault}, which is used. If that is wrong, give {_option(headings)}.")
        return frame
    depth = next((place for place, name in enumerate(names) if _key(name) == "DEPT"), 0)
    depth_first = [depth, *(place for place in listed if place != depth)]
    # A file indexed by time or by TVD lists its measured depth later, and rightly.
    is_misplaced = depth > 0 and not headings and not may_be_an_index(frame.columns[0])
    if is_misplaced and _fit(frame, depth_first)[0] and not _fit(frame, listed)[0]:
        warn(
            f"{frame.source}: {names[depth]} is curve {depth + 1} of the curve section, but the depths are "
            f"in the first column, so it is moved there. If that is wrong, give {_option(names)}."
        )
        return _relabelled(frame, depth_first)
    return frame


def _conflicts(headings: list[str], names: list[str]) -> list[str]:
    """Headings that name a curve of another column. One that is merely spelled otherwise is no conflict."""
    if len(headings) != len(names):
        return []
    known = set(map(_key, names))
    return [
        f"{heading} for {name}"
        for heading, name in zip(headings, names, strict=True)
        if _key(heading) != _key(name)
        and _key(heading) in known
        and not (len(heading) > 3 and name.upper().startswith(heading.upper()))  # cut to the column's width
    ]


def _relabelled(frame: Frame, order: Order) -> Frame:
    pairs = zip(order, frame.columns, strict=True)
    return attrs.evolve(frame, columns=[attrs.evolve(frame.columns[n], values=c.values) for n, c in pairs])


def _fit(frame: Frame, order: Order) -> tuple[bool, int]:
    """Whether the depths run one way in this order, and minus the number of curves that look wrong."""
    columns = _relabelled(frame, order).columns
    has_depths = any(_key(column.name) == "DEPT" and runs_one_way(column) for column in columns)
    return has_depths, -sum(_looks_wrong(column, frame) for column in columns)


def _looks_wrong(column: Column, frame: Frame) -> bool:
    if column.is_text:
        return False
    sample = attrs.evolve(column, values=column.values[:: max(1, len(column.values) // 500)].copy())
    clear_nulls(sample, frame)
    curve = Curve(column.name, sample.values[np.isfinite(sample.values)], column.unit)
    if curve.family is None or not curve.valid or not curve.unit or known_unit(curve.unit) is None:
        return False
    low, high = curve.family.plausible
    return not low <= np.median(curve.to(curve.family.unit).values) <= high


def _option(names: Sequence[str]) -> str:
    shown = ",".join(names) if len(names) <= 40 else ",".join([*names[:3], "…"])
    quote = "" if re.fullmatch(r"[\w,]+", shown) else "'"
    return f"--columns {quote}{shown}{quote} (columns= in Python)"
