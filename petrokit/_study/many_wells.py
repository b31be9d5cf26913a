"""Tables that hold several wells."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._files import same_well
from petrokit._files.assembly.frame_choice import choose_frame
from petrokit._files.assembly.well_columns import column_where_depths_repeat, well_columns
from petrokit._files.formats import read_frames
from petrokit._files.frame import Frame, Options
from petrokit._files.tables.headings import well_heading

_ONE_WELL_A_FILE = (".las", ".dlis", ".lis", ".json")
_HEADINGS_BYTES = 8192


def wells_in_table(path: Path, options: Mapping[str, Any], is_alone: bool) -> list[str]:
    """The wells' names, if the file is a table of the logs of several.

    Among many files only those with a heading for wells are opened, since the workers read the rest anyway.
    """
    if path.suffix.lower() in _ONE_WELL_A_FILE or not path.is_file():
        return []
    try:
        if not is_alone and not _may_have_a_well_heading(path):
            return []
        with collect_warnings():
            frames = read_frames(path, Options(options.get("skip_bad_rows", False), options.get("decimal")))
            frame = choose_frame(frames, options.get("frame"))
    except (PetrokitError, OSError):  # told when the well is read, so that the others still run
        return []
    # A column that is not headed as wells may be runs or passes. The reader then asks the user.
    names = [] if frame.indexed else wells_of_rows(frame, by_repeats=False)
    return names if len(names) > 1 else []


def wells_of_rows(frame: Frame, *, by_repeats: bool) -> list[str]:
    """The wells that a table's rows name. `by_repeats` counts any column for which the depths start again."""
    columns = well_columns(frame)
    if not columns and by_repeats:
        columns = list(filter(None, [column_where_depths_repeat(frame)]))
    # Names come first, but where two bores share one, their numbers tell them apart.
    return max((column.wells() for column in columns), key=len, default=[])


def holds_many_wells(path: Path) -> bool:
    """Whether a file of logs gives each well other rows."""
    if path.suffix.lower() in _ONE_WELL_A_FILE:
        return False
    with collect_warnings():
        frames = read_frames(path, Options(ragged=True))
    return any(len(wells_of_rows(frame, by_repeats=True)) > 1 for frame in frames)


def _may_have_a_well_heading(path: Path) -> bool:
    with path.open("rb") as stream:
        start = stream.read(_HEADINGS_BYTES).replace(b"\0", b"").decode("utf-8", "replace")
    words = set(re.findall(r"[^\W\d]+", start))
    return start.startswith("PK") or any(map(well_heading, words))


def says_whose_it_is(path: Path, names: Sequence[str] = ()) -> bool:
    """Whether a file can serve many: it has a column of wells, or a sheet or column for one of `names`."""
    with collect_warnings():
        frames = read_frames(path, Options(ragged=True))
    titles = [title for frame in frames for title in (frame.name, *(c.name for c in frame.columns))]
    return any(well_columns(frame, names[:20]) for frame in frames) or any(
        same_well(title, name) for name in names[:20] for title in titles
    )
