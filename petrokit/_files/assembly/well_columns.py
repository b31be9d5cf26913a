"""Which of a table's columns tell its wells apart, by their headings or by what they hold."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from petrokit._files.assembly.well_names import is_api_number, same_well, well_key
from petrokit._files.frame import Column, Frame, Values
from petrokit._files.numbers import spelled
from petrokit._files.tables.depth_headings import depth_column, depth_heading
from petrokit._files.tables.headings import squeezed, well_heading
from petrokit._units.families import family_of
from petrokit._units.spellings import is_blank

# Things of which one well has several.
_ROCK_NAMES = re.compile(r"zon[ea]|formation|^fm|surface|horizon|marker|strat|member|facies|lith|sample|plug")
_NOT_WELLS = re.compile(
    rf"{_ROCK_NAMES.pattern}|class|core|^box|^run"
    r"|pass|test|type|orient|direction|method|^lab|tool|level|^obs|qlf|qual|flag|remark|comment|note|descr"
    r"|date|time|field|interp|intrp|author|fluid|stress|press|curve|boundary|edge"
)
_DISTINCT = re.compile(r"\D\d|\d\D")


class WellColumn(NamedTuple):
    column: Column
    cells: list[str]  # each row's well
    gives_names: bool  # its heading says that it is the well's name

    def wells(self) -> list[str]:
        """One spelling of each."""
        return list({well_key(name): name for name in dict.fromkeys(self.cells) if name}.values())

    def rows_of(self, names: Sequence[str]) -> Values:
        own = {cell for cell in set(self.cells) if any(same_well(cell, name) for name in names)}
        return np.array([cell in own for cell in self.cells], dtype=bool)


def well_columns(frame: Frame, names: Sequence[str] = ()) -> list[WellColumn]:
    """Those headed as a well's name or number, names first; and any that holds API numbers or `names`."""
    headed = [c for c in frame.columns if c.values.ndim == 1 and well_heading(c.name) and _may_be_headed(c)]
    found = _filled_down(sorted(headed, key=lambda column: well_heading(column.name) != "name"))
    if any(column.rows_of(names).any() for column in found):
        return found
    return found + [
        column
        for candidate in frame.columns
        if all(candidate is not other for other in headed) and _holds_wells(candidate, names)
        for column in _filled_down([candidate])
    ]


def _may_be_headed(column: Column) -> bool:
    """A column called API may hold an oil's gravity or a gamma ray."""
    if squeezed(column.name) == "api":
        return any(map(is_api_number, _cells(column, 1000)))
    return any(_cells(column, 1000))


def _cells(column: Column, most: int | None = None) -> list[str]:
    values = column.values[:most].tolist()
    return values if column.is_text else [spelled(value) for value in values]


def _filled_down(columns: list[Column]) -> list[WellColumn]:
    """A name written once holds for the empty cells below it, until another column starts a new well."""
    last = [""] * len(columns)
    rows = []
    for cells in zip(*map(_cells, columns), strict=True):
        if any(cell and cell != before for cell, before in zip(cells, last, strict=True)):
            last = list(cells)
        rows.append(last)
    return [
        WellColumn(column, [row[n] for row in rows], well_heading(column.name) == "name")
        for n, column in enumerate(columns)
    ]


def _is_candidate(column: Column) -> bool:
    """Whether it is text or plain whole numbers, under a heading that does not rule out wells."""
    if column.values.ndim > 1 or _NOT_WELLS.search(squeezed(column.name)):
        return False
    if column.is_text:
        return True
    if not is_blank(column.unit) or family_of(column.name) or depth_heading(column).is_about_depth:
        return False
    sample = column.values[:1000][np.isfinite(column.values[:1000])]
    return bool(len(sample) and (sample == np.round(sample)).all() and (sample >= 0).all())


def _holds_wells(column: Column, names: Sequence[str]) -> bool:
    """Whether its values are API numbers, or one of them is one of the well's `names`."""
    if not _is_candidate(column):
        # Under a heading such as Core, it takes a name with a figure in it, on several rows.
        is_text = column.is_text and column.values.ndim == 1 and not _ROCK_NAMES.search(squeezed(column.name))
        repeated = [cell for cell, count in Counter(column.values).items() if count > 1] if is_text else []
        return any(same_well(cell, name) for name in names if _DISTINCT.search(name) for cell in repeated)
    if not column.is_text and np.nanmax(column.values) < 1e8:
        return False  # well 12 proves nothing of a column with a 12 in it
    cells = set(_cells(column)) - {""}
    # Plain digits might be times, unless each stays the same for many rows.
    is_dashed, is_steady = not any(map(str.isdigit, cells)), 20 * len(cells) <= len(column.values)
    if cells and all(map(is_api_number, cells)) and (is_dashed or is_steady):
        return True
    return any(len(cell) > 1 and same_well(cell, name) for name in names for cell in cells)


def column_where_depths_repeat(frame: Frame) -> WellColumn | None:
    """A column, whatever its heading, for each of whose values the depths run over the same range again."""
    depth = depth_column(frame.columns)
    if depth is None or (np.diff(depth.values) > 0).all() or (np.diff(depth.values) < 0).all():
        return None
    known = np.isfinite(depth.values)
    for (found,) in (_filled_down([column]) for column in filter(_is_candidate, frame.columns)):
        groups = np.unique(np.array(found.cells)[known], return_inverse=True)[1]
        if "" not in found.cells[:1] and _each_is_a_log(depth.values[known], groups):
            return found
    return None


def _each_is_a_log(depths: Values, groups: Values) -> bool:
    sizes = np.bincount(groups)
    if len(sizes) < 2 or np.median(sizes) < 2:
        return False
    order = np.argsort(groups, kind="stable")
    steps = np.diff(depths[order])[np.diff(groups[order]) == 0]
    downwards = np.mean(steps > 0) >= 0.9
    if not downwards and np.mean(steps < 0) < 0.9:
        return False
    changes = np.diff(groups) != 0
    if changes.sum() == len(sizes) - 1:  # one after another: the depths start again
        return bool((np.diff(depths)[changes] * (1 if downwards else -1) < 0).any())
    return bool(
        steps.all() and np.mean(np.diff(np.sort(depths)) == 0) > 0.25
    )  # sorted by depth: side by side


def column_where_tops_repeat(frame: Frame, zones: Column) -> WellColumn | None:
    """A column, whatever its heading, for each of whose values the same zones are picked again."""
    names = _cells(zones)
    repeats = sum(count for name, count in Counter(names).items() if name and count > 1)
    if 2 * repeats < len(names) or not names:
        return None
    for (found,) in (
        _filled_down([column]) for column in filter(_is_candidate, frame.columns) if column is not zones
    ):
        groups = set(found.cells)
        each_once = len(set(zip(found.cells, names, strict=True))) >= 0.9 * len(names)
        are_edges = {group.casefold() for group in groups} <= {"top", "base"}
        are_people = squeezed(found.column.name) == "source"
        if (
            each_once
            and not (are_edges or are_people)
            and "" not in groups
            and 2 <= len(groups) <= max(2, 0.7 * len(names))
        ):
            return found
    return None
