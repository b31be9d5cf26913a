"""Files that many wells share, such as a field's tops: parsed once, and handed out a well at a time."""

import bisect
import contextlib
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._base.output import PathLike
from petrokit._files.assembly.well_columns import well_columns
from petrokit._files.assembly.well_names import well_key
from petrokit._files.formats import read_frames
from petrokit._files.frame import Frame, Options, Values, text_values

_FEW_WELLS = 24  # up to this many, each well gets the whole table to choose from

Key = tuple[str, ...]
_in_use: ContextVar["SharedFiles | None"] = ContextVar("shared_files", default=None)


def frames_for(path: PathLike, options: Options, names: Sequence[str]) -> list[Frame]:
    """As `read_frames`, for the well of these names. Other wells' rows may have been left out."""
    shared = _in_use.get()
    if shared is None or Path(path) not in shared:
        return read_frames(path, options)
    return [table.for_well(names) for table in shared.tables(Path(path), options)]


class SharedFiles:
    """Lasts for one run, so that an edit between runs is seen. Each process parses for itself."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self._paths = frozenset(paths)
        self._parsed: dict[tuple[Path, Options], tuple[list[_Table] | PetrokitError, list[str]]] = {}

    def __contains__(self, path: Path) -> bool:
        return path in self._paths

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return SharedFiles, (self._paths,)

    @contextlib.contextmanager
    def parsed_once(self) -> Iterator[None]:
        """Wells that are read in this block share the work."""
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)

    def tables(self, path: Path, options: Options) -> list["_Table"]:
        """Each well hears the file's warnings, or its error, as if it had been the first."""
        if (path, options) not in self._parsed:
            with collect_warnings() as said:
                try:
                    self._parsed[path, options] = [_Table(f) for f in read_frames(path, options)], said
                except PetrokitError as error:
                    self._parsed[path, options] = error, said
        tables, said = self._parsed[path, options]
        for message in said:
            warn(message)
        if isinstance(tables, PetrokitError):
            raise tables.with_traceback(None)
        return tables


class _Table:
    """A frame, and where each well's rows are. It only narrows the search: `own_rows` still decides."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        for column in frame.columns:
            if column.is_text and column.values.ndim == 1:  # a name that is on a thousand rows is kept once
                first: dict[str, str] = {}
                column.values = text_values([first.setdefault(cell, cell) for cell in column.values])

    @cached_property
    def _index(self) -> tuple[dict[Key, Values], list[Key], set[Key]]:
        """The rows of each name and number; the wells in order; and the words in the other columns."""
        frame = self._frame
        with collect_warnings():
            columns = [] if frame.indexed else well_columns(frame)
        if not columns or len(columns[0].wells()) <= _FEW_WELLS:
            return {}, [], set()
        rows: dict[tuple[str, ...], list[int]] = {}
        for row, cells in enumerate(zip(*(column.cells for column in columns), strict=True)):
            rows.setdefault(cells, []).append(row)
        parts: dict[Key, list[list[int]]] = {}
        for cells, own in rows.items():
            # Registries part a name into a lease and a number.
            for name in (*cells, *map(" ".join, itertools.permutations(cells[:4], 2))):
                parts.setdefault(well_key(name)[1], []).append(own)
        others = [c for c in frame.columns if c.is_text and all(c is not own.column for own in columns)]
        words = {well_key(cell)[1] for column in others for cell in set(column.values.ravel())}
        wells = sorted({well_key(name)[1] for name in columns[0].wells()})
        return {key: np.concatenate(lists) for key, lists in parts.items() if key}, wells, words

    def for_well(self, names: Sequence[str]) -> Frame:
        """Always a copy, since readers mend columns in place."""
        rows, wells, words = self._index
        keys = [well_key(name)[1] for name in names if name]
        found = [key for key in keys if key in rows]
        if not rows or not keys or (not found and words.intersection(keys)):
            return self._frame.rows(np.arange(len(self._frame)))
        # Its neighbours go with it, so that the table still looks like one of many wells, and so that a well
        # with no rows is told the nearest names.
        at, reach = bisect.bisect(wells, (found or keys)[0]), 2 if found else 6
        near = [key for key in wells[max(at - reach, 0) : at + reach] if key]
        return self._frame.rows(np.unique(np.concatenate([rows[key] for key in (*found, *near)])))
