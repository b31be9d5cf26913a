"""What a workbench was opened on: a script, wells, and perhaps a study and a parameter table.

All of it is read from disk, and read again when a file changes, so the page shows what a run would give.
"""

import re
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._field.parameter_file import Entry, read_parameters
from petrokit._field.plan import is_the_studys, with_fit_located
from petrokit._language.errors import Fault, Source
from petrokit._language.parse import tree
from petrokit._language.parse.parser import parse
from petrokit._language.script import Script
from petrokit._objects.well import Well
from petrokit._study import Wells, WellSource, find_wells, is_study
from petrokit._workbench.documents import Documents, unused_path
from petrokit._workbench.editing.study import new_study, with_keys

_WELLS_KEPT = 4


@attrs.frozen(kw_only=True)
class Arguments:
    """The command line, with absolute paths. `reading` holds the arguments of `read` that are set."""

    wells: tuple[Path, ...]
    reading: Mapping[str, Any] = attrs.field(factory=dict)
    picked: tuple[str, ...] = ()
    mapping: Mapping[str, str] = attrs.field(factory=dict)
    parameter_table: Path | None = None
    plugins: tuple[Path, ...] = ()

    @property
    def study(self) -> Path | None:
        """The study, if it alone says how the wells are read. Only then does a key added to it count."""
        is_alone = len(self.wells) == 1 and not self.reading and self.parameter_table is None
        return self.wells[0] if is_alone and is_study(self.wells[0]) else None


class Project:
    def __init__(self, script: Path, arguments: Arguments) -> None:
        self.script_path, self.given = script, arguments
        self.folder = (arguments.study or script).parent  # where new files go
        self.documents = Documents()
        self._own_study: Path | None = None  # written when wells opened as files first needed one
        self._found: tuple[Hashable, Wells, list[str]] | None = None
        self._read: dict[Hashable, Well] = {}
        self._parsed = lru_cache(maxsize=4)(self._parse)
        self._entries = lru_cache(maxsize=4)(_read_entries)
        self._used = {Path(path) for path in Script(self.script_text, script.name, script.parent)._used}

    @property
    def arguments(self) -> Arguments:
        """Those that would now open the same wells."""
        if self._own_study is None or not self._own_study.exists():
            return self.given
        return Arguments(wells=(self._own_study,), plugins=self.given.plugins)

    @property
    def script_text(self) -> str:
        return self.documents.text(self.script_path)

    def script(self, text: str) -> Script:
        return self._parsed(text, self._stamp(self._used))

    def _parse(self, text: str, used_files: Hashable) -> Script:
        """`used_files` only tells the cache when one has changed."""
        self._refuse_other_files(text)
        script = Script(text, self.script_path.name, self.script_path.parent)
        self._used |= set(map(Path, script._used))
        return script

    def _refuse_other_files(self, text: str) -> None:
        """Text from the page may `use` only what lies in the project's folders, or was used at opening."""
        if not re.search(r"""\buse\s*["']""", text, re.IGNORECASE):
            return
        folders = {self.script_path.parent.resolve(), self.folder.resolve()}
        try:
            uses = [
                n
                for n in tree.walk(parse(Source(self.script_path.name, text), []))
                if isinstance(n, tree.Use)
            ]
            paths = [(self.script_path.parent / use.path.replace("\\", "/")).resolve() for use in uses]
        except (Fault, OSError, RuntimeError, ValueError):
            raise PetrokitError(
                "A `use` line cannot be read. Check its path, and the script's length."
            ) from None
        for use, path in zip(uses, paths, strict=True):
            if path not in self._used and folders.isdisjoint(path.parents):
                raise PetrokitError(
                    f"{use.span.place}: {use.path} lies outside the folder that the workbench was opened on. "
                    "Copy it there, or stop the workbench and open it again."
                )

    def wells(self) -> Wells:
        arguments = self.arguments
        key = arguments.wells, self._stamp(filter(is_study, arguments.wells))
        if self._found is None or self._found[0] != key:
            with collect_warnings() as said:
                found = find_wells(arguments.wells, arguments.reading, arguments.picked)
            self._found = key, found, said
        return self._found[1]

    @property
    def warnings(self) -> list[str]:
        """What was doubtful in finding the wells."""
        return self._found[2] if self._found else []

    def keep(self, source: WellSource, well: Well) -> None:
        """Spares reading again a well that has just been read."""
        self._read[source.key, self._stamp(source.files())] = well

    def well(self, source: WellSource) -> Well:
        """The well as its files stand. The last few are kept."""
        key = source.key, self._stamp(source.files())
        if key not in self._read:
            with collect_warnings():  # the well keeps them
                self._read[key] = source.read()
        self._read[key] = self._read.pop(key)
        for old in list(self._read)[:-_WELLS_KEPT]:
            del self._read[old]
        return self._read[key]

    @property
    def table_path(self) -> Path | None:
        return self.arguments.parameter_table or self.wells().parameters

    def entries(self, script: Script) -> tuple[tuple[Entry, ...], list[str]]:
        """The parameter table's values, and what was doubtful in it."""
        path = self.table_path
        if path is None:
            return (), []
        return self._entries(path, script.parameters, self.is_anothers_table, self._stamp([path]))

    @property
    def is_anothers_table(self) -> bool:
        """Whether the study's table is for another script, and so may name other parameters."""
        wells, script = self.wells(), Script("", self.script_path.name, self.script_path.parent)
        return self.arguments.parameter_table is None and not is_the_studys(script, wells)

    def signature(self) -> Hashable:
        """Changes when any file does that the page rests on."""
        files = [self.script_path, *self._used, *self.arguments.wells]
        with suppress(PetrokitError):  # a study with a mistake in it names no files
            wells = self.wells()
            files += [path for source in wells.sources for path in source.files()]
            files += filter(None, [self.arguments.parameter_table or wells.parameters])
        return self._stamp(files)

    def study_with(self, source: WellSource | None, keys: Mapping[str, Any]) -> tuple[Path, str]:
        """The study's path, and its text with these keys set for one well or for all. Nothing is saved."""
        if (study := self.arguments.study) is not None:
            return study, with_keys(self.documents.text(study), source.name if source else None, keys)
        wells = {self.well(other).name: other for other in self.wells().sources}
        if len(wells) < len(self.wells().sources):
            raise PetrokitError(
                "This needs a study, and some of these files are of one well. Write one with petrokit init."
            )
        self._own_study = self._own_study or unused_path(self.folder / "study.toml")
        files = {"script": self.script_path, "parameters": self.table_path}
        text = new_study(self.folder, files, wells.items(), self.arguments.mapping)
        return self._own_study, with_keys(text, self.well(source).name if source else None, keys)

    def _stamp(self, paths: Iterable[Path]) -> Hashable:
        """Tells whether any of these files has changed, without reading them."""
        return frozenset((path, self.documents.saves[path], _status(path)) for path in set(paths))


def _status(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def located(entries: Iterable[Entry], table: Path) -> tuple[Entry, ...]:
    """With the saved fits that they name found as a run finds them."""
    return tuple(entry._replace(value=with_fit_located(entry.value, table.parent)) for entry in entries)


def _read_entries(
    path: Path, known: tuple[str, ...], is_anothers: bool, version: Hashable
) -> tuple[tuple[Entry, ...], list[str]]:
    """`version` only tells the cache when the file has changed."""
    with collect_warnings() as said:
        return located(read_parameters(path, known, is_anothers), path), said
