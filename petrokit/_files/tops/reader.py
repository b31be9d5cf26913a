"""A table of formation tops to one well's zones."""

import re
from collections import Counter
from itertools import groupby, pairwise

import attrs
import numpy as np

from petrokit._base.errors import FileError, warn
from petrokit._base.names import listing
from petrokit._files.assembly.curves import with_columns_cleaned
from petrokit._files.assembly.depth_units import column_length
from petrokit._files.assembly.stated_units import StatedUnits
from petrokit._files.assembly.well_columns import column_where_tops_repeat, well_columns
from petrokit._files.assembly.well_names import well_numbers
from petrokit._files.assembly.well_rows import own_rows
from petrokit._files.frame import Column, Frame
from petrokit._files.numbers import is_null, spelled, to_number
from petrokit._files.tables.depth_headings import depth_heading
from petrokit._files.tables.headings import find_column, squeezed
from petrokit._files.tops.columns import DepthColumns, cannot_tell, depth_columns, headed_depths, name_column
from petrokit._files.tops.picks import Pick, intervals, name_and_edge
from petrokit._files.tops.wide import from_well_columns, from_zone_columns
from petrokit._objects.depth_grid import metres
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._units.quantity import Array, Q
from petrokit._units.spellings import is_blank

_ERODED_OR_FAULTED_OUT, _FAULTED, _NOT_REACHED = ("ER", "FO"), "FP", "NR"
_RANKS = {"supergroup": 3, "group": 2, "subgroup": 1, "formation": 0, "member": -1, "bed": -2}


def own_tops(frame: Frame, well: Well) -> Frame:
    """The well's picks, one a row, without the columns that name wells."""
    frame = with_columns_cleaned(frame)
    names = [well.name, *well_numbers(well)]
    wells = well_columns(frame, names)
    is_list = any(headed_depths(frame.columns))
    # Sands may be called in the well A-1. A column of wells would repeat itself.
    sands = name_column(frame.columns) if is_list else None
    wells = [w for w in wells if w.column is not sands or len(w.wells()) < len(frame)]
    zones = name_column([c for c in frame.columns if all(c is not w.column for w in wells)])
    if zones and not wells and not is_list and (listed := from_well_columns(frame, zones, names)):
        return listed
    if zones and not wells and (repeating := column_where_tops_repeat(frame, zones)):
        top = headed_depths(frame.columns).top
        if top and (np.diff(top.values) > 0).all() and not repeating.rows_of(names).any():
            warn(  # one hole could pass through them all in this order
                f"{frame.source}: the zones repeat for each {repeating.column.name}, and all its rows are "
                "used. If those are wells, head that column WELL."
            )
        else:
            wells = [repeating]
    own, fault = own_rows(frame, well, wells) if wells else own_rows(attrs.evolve(frame, columns=[]), well)
    if fault:
        raise FileError(fault)
    own = own if wells else frame
    of_wells = {column.column.name for column in wells}
    columns = [column for column in own.columns if column.name not in of_wells and column.values.ndim == 1]
    is_wide = not is_list and name_column(columns, by_heading=bool(wells) or len(columns) > 2) is None
    return (from_zone_columns(own, columns) if is_wide else None) or attrs.evolve(own, columns=columns)


def as_zones(frame: Frame, well: Well, units: StatedUnits) -> list[Zone]:
    """The well's zones, from a table of one well's tops or of many."""
    frame = own_tops(frame, well)
    names = name_column(frame.columns)
    if names is None:
        raise cannot_tell("names", frame)
    columns = depth_columns(frame, [column for column in frame.columns if column is not names])
    tops, bases, unit = _tops_and_bases(frame, columns, well, units)
    logged = Q(metres(well.depth), "m").m_as(unit)
    labels = _labels(frame, names)
    if columns.base and np.isnan(tops).all():
        tops = _tops_from_bases(labels, bases, logged, frame.source)
    elif all(name_and_edge(label or "")[1] == "base" for label in labels) and np.isnan(bases).all():
        labels = [name_and_edge(label or "")[0] for label in labels]
        tops, bases = _tops_from_bases(labels, tops, logged, frame.source), tops
    _check_for_elevations(tops, logged, frame.source)
    picks = _picks(frame, labels, tops, bases)
    _warn_of_several_sets(frame, picks)
    found = intervals(picks, float(logged.max(initial=-np.inf)), frame.source)
    _warn_if_outside_the_logs(found, picks, logged, frame.source, well.name)
    return [Zone(zone.name, Q(zone.top, unit), Q(zone.base, unit)) for zone in found]


def _tops_and_bases(
    frame: Frame, columns: DepthColumns, well: Well, units: StatedUnits
) -> tuple[Array, Array, str]:
    """Each row's top and base, null where the file gives none, and their unit."""
    first = columns.top or columns.base
    assert first is not None
    if is_blank(first.unit) and not depth_heading(first).unit:
        first = attrs.evolve(
            first, unit=frame.titles.depth_unit or (columns.base.unit if columns.base else "")
        )
    depths = column_length(first, units.of(first, "tops"), well.depth, frame.source)

    def lengths(column: Column | None) -> Array:
        if column is None:
            return np.full(len(frame), np.nan)
        has_unit = not is_blank(column.unit) or depth_heading(column).unit
        stated = units.of(column, "tops") or (None if has_unit else depths.unit)
        return np.array(column_length(column, stated, None, frame.source).m_as(depths.unit))

    thickness = lengths(columns.thickness)
    if columns.top is None:
        return depths.magnitude - thickness, depths.magnitude, depths.unit
    tops, bases = depths.magnitude, lengths(columns.base)
    if (np.abs(tops + thickness - bases) > np.maximum(1, 0.02 * thickness)).any():
        warn(f"{frame.source}: its thicknesses are not its bases less its tops. The bases are used.")
    return tops, np.where(np.isnan(bases), _snapped(tops + thickness, thickness, tops), bases), depths.unit


def _snapped(bases: Array, thickness: Array, tops: Array) -> Array:
    """A rounded thickness must not leave a sliver between a zone and the next."""
    known = np.sort(tops[np.isfinite(tops)])
    if not len(known):
        return bases
    rounding = 0.5 if (np.nan_to_num(thickness) % 1 == 0).all() else 0.05
    nearest = known[np.minimum(np.searchsorted(known, bases - rounding - 1e-9), len(known) - 1)]
    return np.where((np.abs(nearest - bases) <= rounding + 1e-9) & (nearest > tops), nearest, bases)


def _tops_from_bases(labels: list[str | None], bases: Array, logged: Array, source: str) -> Array:
    order = np.argsort(bases, kind="stable")[: np.count_nonzero(np.isfinite(bases))]
    tops = np.full(len(bases), np.nan)
    if len(order):
        tops[order] = np.r_[min(logged.min(initial=np.inf), bases[order[0]]), bases[order[:-1]]]
        warn(
            f"{source} gives bases and no tops. Each zone starts at the base above it, and "
            f"{labels[order[0]]} at the top of the logs."
        )
    return tops


def _labels(frame: Frame, names: Column) -> list[str | None]:
    """Each row's zone. None where the file says that there is none, as -9999 or UNDEF does."""
    cells = names.values.tolist() if names.is_text else [spelled(value) or "-" for value in names.values]
    # Some files say Top or Base in a column of its own.
    sides = [c for c in frame.columns if c.is_text and {s.casefold() for s in c.values} == {"top", "base"}]
    labels: list[str | None] = []
    for row, cell in enumerate(cells):
        label = " ".join(cell.split())
        is_undefined = label.casefold() == "undef" or (to_number(label) or 0) <= -999
        if label and (is_undefined or (is_null(label) and label.upper() not in ("NA", "INF"))):
            labels.append(None)
        elif sides and sides[0] is not names and sides[0].values[row].casefold() == "base":
            labels.append(f"{label} Base")
        else:
            labels.append(label)
    return labels


def _check_for_elevations(tops: Array, logged: Array, source: str) -> None:
    """Elevations are negative below the sea, and fall down a list of tops."""
    known = tops[np.isfinite(tops)]
    if not (known < 0).any() or logged.min(initial=0) <= known.max() < 0:
        return
    message = f"{source}: the top at {spelled(known.min())} is negative, like an elevation or TVDSS"
    if 2 * np.sum(known < 0) >= len(known) or (np.diff(known) <= 0).all():
        raise FileError(f"{message}. Tops are measured depths: give the file a column of them, called MD.")
    warn(f"{message}, but is taken as a measured depth.")


def _picks(frame: Frame, labels: list[str | None], tops: Array, bases: Array) -> list[Pick]:
    """The rows that mark a boundary, in the file's order. Those that do not are named in a warning."""

    def texts(pattern: str) -> list[str]:
        column = find_column(frame.columns, (pattern,), text=True)
        return [cell.upper() for cell in column.values] if column else [""] * len(frame)

    qualifiers, kinds, levels = texts("qlf|qualifier"), texts("(pick|marker)?type"), texts(r"\w*level|rank")
    has_horizons = "HORIZON" in kinds
    picks: list[Pick] = []
    left_out: dict[str, list[str]] = {}
    for label, top, base, qualifier, kind, level in zip(
        labels, tops.tolist(), bases.tolist(), qualifiers, kinds, levels, strict=True
    ):
        if qualifier == _NOT_REACHED:
            left_out.setdefault("the well did not reach {}", []).append(label or "")
        elif not np.isfinite(top):
            left_out.setdefault("no depth for {}", []).append(label or "")
        elif has_horizons and re.fullmatch(r"FAULT|OTHER|(FLUID )?CONTACT", kind):
            left_out.setdefault("the type of {} is not Horizon", []).append(label or "")
        elif label == "":
            raise FileError(f"{frame.source}: the top at {spelled(top)} has no name. Give it one.")
        elif base < top and base != 0:
            raise FileError(
                f"{frame.source}: the base of {label}, {spelled(base)}, is above its top, {spelled(top)}. "
                "Tops are measured depths, which grow downwards."
            )
        else:
            absent = qualifier in _ERODED_OR_FAULTED_OUT or squeezed(label or "") in ("seabed", "seafloor")
            end = base if top <= base < np.inf else np.nan
            picks.append(
                Pick(label or "", top, end, absent, qualifier == _FAULTED, _RANKS.get(squeezed(level), 0))
            )
    picked = {name_and_edge(pick.name)[0] for pick in picks}
    for reason, names in left_out.items():
        if reason.startswith("the well"):  # of a zone that it did reach elsewhere, such a pick says nothing
            names = [name for name in names if name_and_edge(name)[0] not in picked]
        if names := list(dict.fromkeys(filter(None, names))):
            warn(f"{frame.source}: {reason.format(listing(names, 8))}, so no zone.")
    return list({pick[:2]: pick for pick in picks}.values())


def _warn_of_several_sets(frame: Frame, picks: list[Pick]) -> None:
    """Two wells' tops, or two people's, with no column of wells. One well may meet a formation twice."""
    counts = Counter(pick.name for pick in picks if pick.name)
    repeated = [name for name, count in counts.items() if count > 1]
    if not repeated or find_column(frame.columns, (r"obs\w*",), text=None):
        return
    seen: set[str] = set()
    starts_again = False
    falling = sum(below.top < above.top for above, below in pairwise(picks))
    for above, below in pairwise(picks):
        seen.add(above.name)
        starts_again |= below.top < above.top and below.name in seen and falling <= len(picks) / 3
    # A zone cannot start twice with nothing between, unless the file is a log with a zone at every sample.
    ordered = sorted(picks, key=lambda pick: pick.top)
    runs = [list(run) for _, run in groupby(ordered, key=lambda pick: pick.name)]
    doubled = any(len(run) > 1 and not run[0].base <= run[1].top for run in runs)
    is_log = len(picks) > 2 and (max(map(len, runs)) > 5 or np.ptp(np.diff([p.top for p in ordered])) < 1e-3)
    if starts_again or (doubled and not is_log):
        warn(
            f"{frame.source} picks {listing(repeated, 4)} more than once, as if for several wells or by "
            "several people, and all the picks are used. Keep one set, or give it a column called WELL."
        )


def _warn_if_outside_the_logs(
    zones: list[Pick], picks: list[Pick], logged: Array, source: str, well: str
) -> None:
    if not len(logged) or not zones:
        return
    if not any(zone.top <= logged.max() and zone.base >= logged.min() for zone in zones):
        warn(f"{source}: no zone lies within the logs of {well}. Check the tops' depth unit.")
    elif len(picks) > 1 and all(pick.top < logged.min() and np.isnan(pick.base) for pick in picks):
        warn(
            f"{source}: every top lies above the logs of {well}, so {zones[-1].name} takes them all. "
            "Check the tops' unit, and that they are measured depths and not elevations."
        )
