"""Headings that take several rows: groups above names, names broken over lines, and units below."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from petrokit._base.errors import FileError
from petrokit._files.numbers import is_number, to_number
from petrokit._files.tables.delimiters import Row
from petrokit._files.tables.depth_headings import names_a_depth, parse_depth_heading
from petrokit._files.tables.headings import bare_unit, holds_labels, is_unit, name_and_unit, well_heading
from petrokit._units.families import family_of
from petrokit._units.spellings import is_blank, parse_unit

_VERTICAL = {"vertical": "TVD", "subsea": "TVDSS"}


class Heading(NamedTuple):
    name: str
    unit: str = ""
    description: str = ""


def is_row_of_units(row: Row) -> bool:
    """Whether most of what it says is units. `MD` first in a row is measured depth, not millidarcies."""
    cells = [cell for cell in row.cells if not is_blank(cell)]
    if any(is_number(cell) and cell != "1" for cell in cells) or row.cells[0] == "MD":
        return False
    if any(name_and_unit(cell)[0].casefold() in ("dept", "depth") for cell in cells):
        return False
    return 2 * sum(is_unit(cell) or cell[0] in "([" for cell in cells) >= len(cells)


def joined_headings(rows: Sequence[Row], main: int, used: Sequence[int], source: str) -> list[Heading]:
    """A heading for each column, from the rows of headings. `main` is the row most like a row of names.

    Where one row names every column in `used` on its own, it gives the names, and the others describe
    them. Otherwise the words above each column are read downwards as one name.
    """
    width = max(len(row.cells) for row in rows)
    unit_rows = [at > main and is_row_of_units(row) for at, row in enumerate(rows)]
    cells = [row.cells + [""] * (width - len(row.cells)) for row in rows]
    for at in reversed(range(len(rows))):
        below = cells[at + 1] if at + 1 < len(rows) else [""] * width
        cells[at] = _spread(cells[at], rows[at], cells[at - 1] if at else [""] * width, below)
    stacks = [_parted(list(column), unit_rows, source) for column in zip(*cells, strict=True)]
    words = [[stack[0][at] for stack in stacks] for at in range(len(rows))]
    naming = _naming_row(words, main, used)
    counts = Counter(words[naming]) if naming is not None else Counter()
    headings = []
    for n, (_, unit) in enumerate(stacks):
        parts = list(dict.fromkeys(filter(None, (row[n] for row in words))))
        if holds_labels(f"{' '.join(parts)} {unit}") and not is_unit(unit):
            unit = ""  # the end of `Sample Number`, in the row of units
        name = "" if naming is None else words[naming][n]
        if naming is None or counts[name] > 1:
            headings.append(Heading(" ".join(parts), unit))
        else:
            headings.append(Heading(name, unit, " ".join(part for part in parts if part != name)))
    return _depths_named_apart(headings)


def _depths_named_apart(headings: list[Heading]) -> list[Heading]:
    """Beside `Depth (mMD)`, the column `Depth (mTVDSS)` is called Depth TVDSS."""
    axes = Counter(name for name, _ in {(h.name, parse_depth_heading(*h).axis) for h in headings})
    named = []
    for heading in headings:
        said = parse_depth_heading(*heading)
        if said.is_about_depth and heading.unit.casefold() == "usft":
            heading = heading._replace(unit="ft")  # US survey feet; under a sonic log it is us/ft
        elif axes[heading.name] > 1 and said.is_about_depth and said.axis in _VERTICAL:
            heading = Heading(f"{heading.name} {_VERTICAL[said.axis]}", said.unit, heading.description)
        named.append(heading)
    return named


def _parted(cells: list[str], unit_rows: list[bool], source: str) -> tuple[list[str], str]:
    """One column's words, a string for each row, and its unit."""
    words: list[str] = []
    units: list[str] = []
    for cell, in_unit_row in zip(cells, unit_rows, strict=True):
        name, unit = name_and_unit(cell)
        if _is_its_unit(cell, " ".join(words).strip(), in_unit_row, cells[len(words) + 1 :]):
            name, unit = "", bare_unit(cell)
        words.append(name.removesuffix(",") if len(cells) > 1 else name)
        units += [unit] if unit else []
    known = [unit for unit in units if is_unit(unit)]
    if len(known) > 1 and not parse_unit(known[0], "m").same(parse_unit(known[-1], "m")):
        name = " ".join(filter(None, words))
        raise FileError(f"{source} gives {name} two units, {known[0]} and {known[-1]}. Delete one.")
    if known and (
        references := [unit for unit in units if parse_depth_heading(unit).axis and unit != known[0]]
    ):
        return words, bare_unit(f"{known[0]} {references[0]}")  # `Depth (TVDSS)` above `m`
    return words, next(iter(known + units), "")


def _is_its_unit(cell: str, above: str, in_unit_row: bool, below: list[str]) -> bool:
    """Whether a cell of a heading is the unit, given the words above it and the cells below."""
    if not above:
        return in_unit_row and (is_blank(cell) or is_unit(cell))
    name, own_unit = name_and_unit(cell)
    if is_unit(own_unit) and parse_depth_heading(name).is_about_depth:
        return False  # `MD (ft)`
    said = parse_depth_heading(cell)
    if said.is_about_depth and not said.unit and parse_depth_heading(above).is_about_depth:
        return False  # MD under Top
    if re.fullmatch(r"\(.*\)|\[.*\]", cell):
        return True
    if any(is_unit(lower) or lower[:1] == "(" for lower in below):
        return False
    # Among names, a letter or a word in capitals is more likely a mnemonic: K, SG, API.
    return in_unit_row or (is_unit(cell) and not (cell.isalpha() and cell.isupper()))


def _naming_row(words: list[list[str]], main: int, used: Sequence[int]) -> int | None:
    """The row whose words are the columns' names, if one is enough."""
    worded = [at for at, row in enumerate(words) if any(row)]
    whole = [at for at in worded if all(n < len(words[at]) and words[at][n] for n in used)]
    if main in whole and main == worded[-1]:
        return main
    if main not in whole or any(at not in whole for at in worded if at > main):
        return None
    return min(whole, key=lambda at: (len(set(words[at])) < len(used), "".join(words[at]).count(" ")))


def _spread(cells: list[str], row: Row, above: list[str], below: list[str]) -> list[str]:
    """Write a group's title over each column of the group. A text file keeps no record of merged cells."""
    spread = list(cells)
    for n in range(1, len(cells)):
        is_merged = n in row.merged_left
        may_be_merged = not row.merged_left and not above[n] and below[n] and below[n - 1]
        if not cells[n] and (
            is_merged or (may_be_merged and _is_group(spread[n - 1], below[n - 1], below[n]))
        ):
            spread[n] = spread[n - 1]
    return spread


def _is_group(title: str, first: str, second: str) -> bool:
    """Whether a title above `first` covers `second` too. `Measured` above `Depth` is only half a name."""
    name = name_and_unit(second)[0]
    said, whole = parse_depth_heading(name), parse_depth_heading(f"{title} {name_and_unit(first)[0]}")
    if whole.is_about_depth:
        return said.is_about_depth and not parse_depth_heading(title).axis
    return not (family_of(name) or well_heading(name) or (names_a_depth(said) and not whole.axis))


def with_numbered_elements(headings: list[Heading]) -> list[Heading]:
    """ECHO, 2, 3, … are the elements of one array."""
    named = list(headings)
    for start, first in enumerate(headings):
        count = 1
        while (
            not is_number(first.name)
            and start + count < len(named)
            and to_number(headings[start + count].name) == count + 1
        ):
            count += 1
        if count > 2 and first.name:
            named[start : start + count] = [
                Heading(f"{first.name}[{n + 1}]", first.unit) for n in range(count)
            ]
    return named


def with_group_names(headings: list[Heading], above: str) -> list[Heading]:
    """0 45 90 0 45 90 under the line `Vp Vs` are Vp_0, Vp_45 and so on."""
    numbered = [n for n, heading in enumerate(headings) if is_number(heading.name)]
    groups = [name_and_unit(cell) for cell in re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?", above)]
    if not numbered or not groups or len(numbered) % len(groups):
        return headings
    size = len(numbered) // len(groups)
    labels = [headings[n].name for n in numbered]
    if size < 2 or labels != labels[:size] * len(groups):
        return headings
    named = list(headings)
    for place, n in enumerate(numbered):
        name, unit = groups[place // size]
        named[n] = Heading(f"{name}_{labels[place]}", unit)
    return named
