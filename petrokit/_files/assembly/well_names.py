"""Which well a name or a row belongs to."""

import re
from functools import lru_cache

import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing, nearest
from petrokit._files.frame import Column, Frame, Values
from petrokit._files.numbers import spelled
from petrokit._files.tables.headings import WELL, squeezed
from petrokit._objects.well import Well

_PREFIXES = ("no", "uk", "gb", "dk", "nl")


def same_well(first: str, second: str) -> bool:
    """Whether two names are one bore, whatever their case, punctuation and country prefix."""
    (one, key), (other, its_key) = _key(first), _key(second)
    return bool(key) and key == its_key and (one == other or not one or not other)


@lru_cache(maxsize=4096)
def _key(name: str) -> tuple[str, tuple[str, ...]]:
    """The country prefix, and the name's runs of letters and of digits."""
    parts = re.findall(r"\d+|[^\W\d_]+", name.casefold())
    if all(part.isdigit() for part in parts) and len("".join(parts)) >= 10:  # an API number
        return "", ("".join(parts),)
    key: list[str] = []
    for part in parts:
        if key and not part.isdigit() and not key[-1].isdigit():
            key[-1] += part
        else:
            key.append(part.lstrip("0") or "0")
    return (key[0], tuple(key[1:])) if len(key) > 2 and key[0] in _PREFIXES else ("", tuple(key))


def well_columns(frame: Frame) -> list[Column]:
    """The columns that say which well each row is from, names before numbers."""
    return [
        column
        for pattern in WELL
        for column in frame.columns
        if re.fullmatch(pattern, squeezed(column.name))
        and column.values.ndim == 1
        and (squeezed(column.name) not in ("id", "identifier", "api") and any(row_names(column)[:1000]))
    ]


def row_names(column: Column) -> list[str]:
    """Each row's well. A name written once holds for the empty cells below it."""
    names, last = [], ""
    for cell in column.values.tolist():
        last = (cell if column.is_text else spelled(cell)) or last
        names.append(last)
    return names


def rows_of(frame: Frame, names: list[str]) -> Values:
    """Which rows are from the well that has these names."""
    rows = np.zeros(len(frame), dtype=bool)
    for column in well_columns(frame):
        cells = row_names(column)
        matches = {cell for cell in set(cells) if any(same_well(cell, name) for name in names)}
        if not rows.any():
            rows = np.array([cell in matches for cell in cells], dtype=bool)
    return rows


def wells_in(frame: Frame) -> list[str]:
    columns = well_columns(frame)
    return list({_key(name): name for name in row_names(columns[0]) if name}.values()) if columns else []


def own_rows(frame: Frame, well: Well) -> tuple[Frame, str]:
    """The well's rows of a file that may hold many wells, and why there are none if there are none."""
    wells = wells_in(frame)
    if not wells:
        title = frame.header.get("WELL")
        if title and well.header.get("WELL") and not same_well(title, well.name):
            warn(f"{frame.source} says that it is for the well '{title}', and is used for '{well.name}'.")
        return frame, ""
    rows = rows_of(frame, [well.name, *(well.header.get(key, "") for key in ("UWI", "API"))])
    if rows.any():
        return frame.rows(rows), ""
    if len(wells) == 1 and not well.header.get("WELL") and well.depth.provenance.source.startswith(well.name):
        return frame, ""  # the well is only called after its file
    stem = _key(well.name)[1]
    bores = [name for name in wells if _key(name)[1][: len(stem)] == stem]  # 15/9-19 A and SR, for 15/9-19
    return frame.rows(rows), (
        f"{frame.source} has no rows for the well '{well.name}'. The nearest names are: "
        f"{listing(bores or nearest(well.name, wells, count=4, cutoff=0))}. "
        "If it is one of them, give that with --name (name= in Python)."
    )


def rows_of_one_well(frame: Frame, name: str | None) -> tuple[Frame, str]:
    wells = [] if frame.indexed else wells_in(frame)
    if len(wells) < 2:
        return frame, "".join(wells)
    if name is None or not (rows := rows_of(frame, [name])).any():
        raise FileError(
            f"{frame.source} holds {len(wells)} wells: {listing(wells, 12)}. "
            "Pick one of them with --name (name= in Python)."
        )
    return frame.rows(rows), name
