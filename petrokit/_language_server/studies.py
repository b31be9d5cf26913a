"""The study that a script is checked against: the one given, or else the nearest to the script's file."""

import contextlib
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._field.parameter_file import read_parameters
from petrokit._field.parameter_table import applied
from petrokit._language.script import Request, Script
from petrokit._objects.well import Well
from petrokit._study import Wells, find_wells

_MOST_WELLS = 12  # read for their names; a large field's wells are much alike, and an editor cannot wait


class KnownWells:
    """Wells that are read once, and at first need."""

    def __init__(self, wells: Wells) -> None:
        self._wells = wells

    @cached_property
    def _first(self) -> Well:
        with collect_warnings():
            return self._wells.sources[0].read()

    @cached_property
    def for_names(self) -> list[Well]:
        """The first few that can be read."""
        found = []
        for source in self._wells.sources[:_MOST_WELLS]:
            with collect_warnings(), contextlib.suppress(PetrokitError):
                found.append(source.read_mapped())
        return found

    def to_check(self, script: Script, path: Path | None) -> tuple[Well, Request]:
        """The first well as a run would give it. The study's parameters are for its own script alone."""
        wells, well = self._wells, self._first
        whole: dict[str, str] = {}
        is_own = (
            isinstance(wells.script, Path) and path is not None and wells.script.resolve() == path.resolve()
        )
        if is_own and wells.parameters is not None and not script._faults:
            with collect_warnings():
                well, whole, _ = applied(read_parameters(wells.parameters, script.parameters), well)
        return well, Request({}, whole, wells.sources[0].mapping)

    @property
    def files(self) -> list[Path]:
        sources = self._wells.sources[:_MOST_WELLS]
        return [*self._wells.study_files, *(path for source in sources for path in source.files())]


class Studies:
    """`given` finds the wells that the command line names, if it names any."""

    def __init__(self, given: Callable[[], Wells] | None) -> None:
        self._given = given
        self._kept: dict[Path | None, tuple[Hashable, KnownWells]] = {}

    def of(self, script: Path | None) -> KnownWells | None:
        """They are read again when one of their files has changed."""
        folders = () if script is None or self._given else script.parents
        study = next((path for folder in folders if (path := folder / "study.toml").is_file()), None)
        if study is None and self._given is None:
            return None
        stamps, known = self._kept.get(study, (None, None))
        if known is None or stamps != _stamps(known.files):
            with collect_warnings():
                known = KnownWells(self._given() if self._given else find_wells([study] if study else []))
            self._kept[study] = _stamps(known.files), known
        return known


def _stamps(files: list[Path]) -> Hashable:
    return tuple((path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None for path in files)
