"""What a file holds, told from its content: logs, tops, a survey, point data or parameters."""

import contextlib
import re
from pathlib import Path
from typing import Literal

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import listing
from petrokit._files.assembly.frame_choice import choose_frame
from petrokit._files.assembly.well_columns import column_where_tops_repeat, well_columns
from petrokit._files.assembly.well_names import is_api_number
from petrokit._files.formats import read_frames
from petrokit._files.frame import Column, Frame, Options
from petrokit._files.surveys.columns import EAST, INCLINATION, NORTH, angle_column, vertical_columns
from petrokit._files.tables.depth_headings import depth_column, depth_heading
from petrokit._files.tables.headings import find_column, squeezed, well_heading
from petrokit._files.tops.columns import NOT_A_PICK, headed_depths, name_column
from petrokit._study.many_wells import wells_of_rows
from petrokit._units.families import family_of
from petrokit._units.quantity import Array
from petrokit._units.spellings import is_blank, known_unit, parse_unit
from petrokit._units.unit import LENGTH

Kind = Literal["logs", "tops", "survey", "table", "parameters", "unknown"]

_NO_NAME = re.compile(r"(well(name)?|unknown|none|null|na|name|untitled|unnamed|0*)")
_CORE_HEADING = r"(core|plug|sample)(no|nr|num|number|id|depth)?|(core|plug)\w+"
_TIME_HEADING = r"(twt|owt|twowaytime|onewaytime)\w*"
_ROCK_HEADING = r"\w*(lith|facies|rocktype)\w*"
_LONGEST_LOG_STEP = 2.0  # in metres or feet alike; logs are sampled more finely than this


@attrs.frozen(kw_only=True, eq=False)
class FoundFile:
    """`wells` are the names that the file gives: the wells of its rows, or else the one in its header."""

    path: Path  # from the study's folder
    kind: Kind
    remark: str = ""  # why it is unknown, or what was guessed
    table: str = ""  # the name under which point data is kept, where its content settles one
    wells: tuple[str, ...] = ()
    has_well_column: bool = False
    sheets: tuple[str, ...] = ()  # where it has several, since each may be a well's
    number: str = ""  # the API number in its header
    curves: tuple[str, ...] = ()
    without_units: tuple[str, ...] = ()
    depth_name: str = ""
    depth_unit: str = ""
    span: tuple[float, float] = (0.0, 0.0)  # in metres, where the unit is known


def examine(folder: Path, path: Path) -> FoundFile:
    """Never raises: a file that cannot be read is of the kind `unknown`, with the reason."""
    with collect_warnings():
        try:
            frames = _frames(folder / path)
        except PetrokitError as error:
            reason = str(error).replace(str(folder / path), path.name)
            return FoundFile(path=path, kind="unknown", remark=reason)
        frame = choose_frame(frames, None)
        depth = _depth(frame)
        kind, detail = _kind(frame, depth)
        wells = _wells(frame, kind)
    if kind == "logs" and (
        rest := [other.name for other in frames if other is not frame and not other.auxiliary]
    ):
        detail = f'is read at {frame.name}, and also has {listing(rest, 6)}. Pick another with frame = "NAME"'
    header = [text for key in ("WELL", "UWI", "API") if _is_a_name(text := frame.header.get(key, "").strip())]
    unit = "" if depth is None else _length_unit(depth)
    others = [column for column in frame.columns if column is not depth and not well_heading(column.name)]
    return FoundFile(
        path=path,
        kind=kind,
        remark="" if kind == "table" else detail,
        table=detail if kind == "table" else "",
        wells=tuple(wells or header[:1]),
        has_well_column=bool(wells),
        sheets=tuple(other.name for other in frames) if len(frames) > 1 else (),
        number=next(filter(is_api_number, header), ""),
        curves=tuple(column.name.upper() for column in others),
        without_units=tuple(column.name for column in others if is_blank(column.unit)),
        depth_name="" if depth is None else depth.name,
        depth_unit=unit,
        span=(0.0, 0.0) if depth is None else _span(depth, unit),
    )


def _frames(path: Path) -> list[Frame]:
    try:
        return read_frames(path, Options())
    except PetrokitError:
        with contextlib.suppress(PetrokitError):  # typed tops may leave out their last cells
            frames = read_frames(path, Options(ragged=True))
            if _is_tops(choose_frame(frames, None)):
                return frames
        raise


def _is_a_name(text: str) -> bool:
    return not _NO_NAME.fullmatch(squeezed(text))


def _wells(frame: Frame, kind: Kind) -> list[str]:
    if frame.indexed and kind == "logs":
        return []
    if wells := wells_of_rows(frame, by_repeats=kind in ("logs", "survey")):
        return wells
    zones = name_column(frame.columns) if kind == "tops" else None
    if zones is not None and frame.named and not any(headed_depths(frame.columns)):
        # A grid, with a row for each zone and a column for each well.
        headings = [column.name for column in _picks_columns(frame)]
        return headings if len(headings) > 1 else []
    repeating = None if zones is None else column_where_tops_repeat(frame, zones)
    return repeating.wells() if repeating else []


def _depth(frame: Frame) -> Column | None:
    first = frame.columns[0]
    if frame.indexed and not first.is_text and first.values.ndim == 1:
        unit = known_unit(first.unit, "m")
        if is_blank(first.unit) or unit is None or unit.dimensions == LENGTH or first.unit.upper() == "F":
            return first
    return depth_column(frame.columns)


def _length_unit(depth: Column) -> str:
    unit = known_unit("ft" if depth.unit.upper() == "F" else depth_heading(depth).unit or depth.unit, "m")
    return unit.symbol if unit is not None and unit.dimensions == LENGTH else ""


def _known(column: Column) -> Array:
    values: Array = column.values[np.isfinite(column.values) & (column.values > -999)]
    return values


def _span(depth: Column, unit: str) -> tuple[float, float]:
    values, scale = _known(depth), float(parse_unit(unit or "m").convert(1.0, parse_unit("m")))
    return (float(values.min()) * scale, float(values.max()) * scale) if len(values) else (0.0, 0.0)


def _kind(frame: Frame, depth: Column | None) -> tuple[Kind, str]:
    """The kind, with a table's name or a remark."""
    if not len(frame):
        return "unknown", "it has no rows of data"
    if not frame.named:
        return _kind_without_headings(frame)
    families = [family.name for c in frame.columns if not c.is_text and (family := family_of(c.name))]
    measured = [name for name in families if not name.endswith("depth")]
    is_log = depth is not None and _is_sampled_like_a_log(depth, frame)
    if depth is not None and _has_a_path(frame) and not (is_log and measured) and not _is_tops(frame):
        return "survey", ""
    if table := _point_data(frame, measured, is_log):
        is_placed = depth is not None or any(headed_depths(frame.columns)) or table == "pressure"
        return (
            ("table", table) if is_placed else ("unknown", f"{table} data with no column of measured depth")
        )
    if _is_tops(frame):
        return "tops", ""
    if is_log:
        return "logs", ""
    if depth is not None or any(headed_depths(frame.columns)):
        return "table", ""
    if well_columns(frame) or name_column(frame.columns, by_heading=True):
        return "parameters", ""  # perhaps: the script will tell
    return "unknown", "it has no column of measured depth"


def _kind_without_headings(frame: Frame) -> tuple[Kind, str]:
    texts = [column.is_text for column in frame.columns]
    if len(texts) in (2, 3) and sum(texts) == 1 and len(frame) < 500:
        return "tops", "has no headings, and is taken for tops since it has names and depths"
    if len(texts) == 3 and not any(texts) and len(frame) > 1:
        md, inclination, azimuth = (column.values for column in frame.columns)
        steps = np.diff(md)
        are_angles = ((inclination >= 0) & (inclination <= 120) & (azimuth >= 0) & (azimuth <= 360)).all()
        # A hole starts near the vertical, and cannot bend by more than a degree or so a metre.
        is_a_hole = inclination[0] < 10 and (steps > 0).all() and (abs(np.diff(inclination)) <= steps).all()
        if are_angles and is_a_hole and np.median(steps) >= 1:
            return "survey", "has no headings, and is taken for MD, inclination and azimuth by its values"
    return "unknown", 'it has no headings. If it holds logs, list it with columns = ["DEPT", "GR", ...]'


def _is_sampled_like_a_log(depth: Column, frame: Frame) -> bool:
    """At a short, steady step. Plugs are cut every foot or so, but never as steadily."""
    steps = np.abs(np.diff(_known(depth)))
    if not len(steps):
        return frame.indexed
    unit = _length_unit(depth)
    usual = float(np.median(steps))
    metres = usual if unit in ("", "ft") else float(parse_unit(unit).convert(usual, parse_unit("m")))
    # Depths that were rounded for printing wander by more, but plugs seldom run to a thousand.
    slack = 1.0 if len(steps) > 1000 else 0.1
    is_steady = np.mean(np.abs(steps - usual) <= slack * usual) >= 0.9
    return bool(0 < metres <= _LONGEST_LOG_STEP and (is_steady or frame.indexed)) or (
        frame.indexed and frame.name == "Log"  # LAS, at whatever step
    )


def _has_a_path(frame: Frame) -> bool:
    has_offsets = all(find_column(frame.columns, names) for names in (NORTH, EAST))
    has_depths = vertical_columns(frame, "vertical") or vertical_columns(frame, "subsea")
    return angle_column(frame, INCLINATION) is not None or bool(has_offsets and has_depths)


def _point_data(frame: Frame, measured: list[str], is_log: bool) -> str:
    """The usual name of the table, where its columns say what it is."""
    of_core = [name for name in measured if name.startswith("core") or name == "grain density"]
    of_rock = [name for name in measured if re.search("porosity|permeability|saturation", name)]
    is_mostly_plugs = any(name.startswith("core") for name in of_core) and set(measured) <= {
        *of_core,
        *of_rock,
    }
    has_plug_numbers = find_column(frame.columns, (_CORE_HEADING,), text=None) is not None
    readings = [c for c in frame.columns if not (c.is_text or depth_heading(c).is_about_depth)]
    if readings and all(re.fullmatch(r"(core|plug)\w+", squeezed(c.name)) for c in readings):
        return "core"  # even on the logs' own depths
    # A core may be described at a steady step, in words, or in codes that only the file's name explains.
    is_described = not readings or (not measured and re.search("core|descr|beds", frame.source.casefold()))
    if is_log and is_described and not frame.indexed and not _is_tops(frame):
        return "description"
    if is_log:
        return "core" if is_mostly_plugs and (has_plug_numbers or not frame.indexed) else ""
    if of_core or ((has_plug_numbers or any("permeability" in name for name in of_rock)) and of_rock):
        return "core" if _depth(frame) is not None or not well_columns(frame) else ""
    if "pore pressure" in measured or (find_column(frame.columns, (r"\w*pres\w*",)) and len(frame) < 2000):
        headings = map(depth_heading, frame.columns)  # a build-up has times, and no depths
        return "pressure" if any(h.is_about_depth and h.axis != "time" for h in headings) else ""
    if _is_tops(frame):
        return ""
    if find_column(frame.columns, (_TIME_HEADING,)):
        return "checkshot"
    return "description" if find_column(frame.columns, (_ROCK_HEADING,), text=True) else ""


def _is_tops(frame: Frame) -> bool:
    """Names with depths, in a list or a grid. Beds of sand and shale repeat their names, and zones do not."""
    if frame.indexed:
        return False
    names, wells = name_column(frame.columns), max(1, len(wells_of_rows(frame, by_repeats=False)))
    if not any(headed_depths(frame.columns)):
        is_a_grid = names is not None or (len(frame) == wells and bool(well_columns(frame)))
        return is_a_grid and len(frame.columns) > 1 and _all_could_be_tops(_picks_columns(frame))
    if names is None or re.fullmatch(_ROCK_HEADING, squeezed(names.name)):
        return False
    is_headed = name_column(frame.columns, by_heading=True) is not None
    has_measurements = any(
        (family := family_of(column.name)) and not family.name.endswith("depth") for column in frame.columns
    )
    if has_measurements or not (is_headed or len(frame.columns) <= 4):
        return False
    if column_where_tops_repeat(frame, names):
        return True
    return len(frame) <= 3 * wells * len(set(names.values.tolist()))


def _picks_columns(frame: Frame) -> list[Column]:
    numbers = [column for column in frame.columns if not column.is_text and column.values.ndim == 1]
    return [c for c in numbers if not NOT_A_PICK.fullmatch(squeezed(c.name)) and not well_heading(c.name)]


def _all_could_be_tops(columns: list[Column]) -> bool:
    """A table of parameters has the same shape as a grid of tops, but smaller numbers."""
    values = [_known(column) for column in columns]
    are_plain = all(family_of(column.name) is None for column in columns)
    return are_plain and any(map(len, values)) and all(np.median(v) > 200 for v in values if len(v))
