"""From what a command is given (files, folders, patterns, studies, tables of many wells) to its wells."""

import contextlib
import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._base.names import listing
from petrokit._base.output import PathLike
from petrokit._files import same_well
from petrokit._files.shared_files import SharedFiles
from petrokit._objects.well import Well
from petrokit._study.many_wells import holds_many_wells, says_whose_it_is, wells_in_table
from petrokit._study.source import STEM, WellSource, companions, overridden, with_paths
from petrokit._study.study import Study, is_study, one_named, read_study

_IN_FOLDERS = (".las", ".dlis", ".lis")
# Windows keeps these names for devices, and `report` is the field's own.
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|report)", re.IGNORECASE)

WellsGiven = PathLike | Well | Study | Iterable[PathLike | Well | Study]


@attrs.frozen
class Wells:
    """The wells of a command, none yet read, and what their study says of them all."""

    sources: tuple[WellSource, ...]
    name: str = ""
    script: Path | str | None = None  # text is a shipped script's name
    parameters: Path | None = None
    study_files: tuple[Path, ...] = ()
    unpicked: tuple[WellSource, ...] = ()  # those that --well leaves out

    def one(self) -> WellSource:
        """For a command that works on one well."""
        if len(self.sources) != 1:
            names = listing((source.name for source in self.sources), 12)
            raise PetrokitError(f"There are {len(self.sources):,} wells: {names}. Pick one with --well NAME.")
        return self.sources[0]

    def sharing_files(self) -> contextlib.AbstractContextManager[None]:
        """Within this block, a file that several of the wells use is parsed once."""
        readers = Counter(path for source in (*self.sources, *self.unpicked) for path in set(source.files()))
        return SharedFiles(path for path, count in readers.items() if count > 1).parsed_once()

    def refuse_as_output(self, output: Path) -> None:
        """Raises if writing `output` would destroy a file that these wells are read from."""
        inputs = {path for source in (*self.sources, *self.unpicked) for path in source.files()}
        inputs |= set(self.study_files)
        inputs |= {path for path in (self.script, self.parameters) if isinstance(path, Path)}
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise FileError(f"{output} is an input, and would be overwritten. Choose another name.")


def find_wells(
    given: WellsGiven, options: Mapping[str, Any] | None = None, picked: str | Iterable[str] = ()
) -> Wells:
    """The wells in files, folders, patterns, studies and tables of many wells.

    `options` are the arguments of `read`, and override a study's. `picked` names the wells to keep. With
    nothing given, a survey or tables among the options make one well that has no logs.
    """
    options = with_paths(options or {}, Path)
    items = list(_expanded(given))
    studies = [item for item in items if isinstance(item, Study)]
    sources = [source for item in items for source in _sources(item, options, len(items) == 1)]
    if not items and (options.get("survey") or options.get("tables")):
        named = next((item for item in companions(options) if isinstance(item, Path)), None)
        title = options.get("name") or (named.stem.removesuffix("_survey") if named else "well")
        sources = [WellSource(str(title), None)]
    # Before picking, so that a well's outputs have the same name however many are run.
    every = sources = _with_stems(sources)
    if names := [picked] if isinstance(picked, str) else list(picked):
        sources = _picked(sources, names, studies[0].path.name if len(items) == len(studies) == 1 else "")
    if len(sources) > 1:
        _check_shared(options)
    stems = {source.stem for source in sources}
    wells = Wells(
        tuple(_with_options(source, options) for source in sources),
        unpicked=tuple(_with_options(source, options) for source in every if source.stem not in stems),
    )
    if not studies:
        return wells
    for study in studies:
        _warn_of_shared_files(study)
        _warn_of_shared_logs(study)
    scripts, tables = {study.script for study in studies}, {study.parameters for study in studies}
    if len(tables) > 1:
        raise PetrokitError("These studies have different parameter tables. Give one study at a time.")
    return attrs.evolve(
        wells,
        name=listing(study.name for study in studies),
        script=scripts.pop() if len(scripts) == 1 else None,
        parameters=tables.pop(),
        study_files=tuple(study.path for study in studies),
    )


def _expanded(given: WellsGiven) -> Iterator[Path | Well | Study]:
    """Each file, well and study once."""
    found: dict[Any, Path | Well | Study] = {}
    for item in [given] if isinstance(given, str | os.PathLike | Well | Study) else given:
        for one in [item] if isinstance(item, Well | Study) else _files(Path(item)):
            found.setdefault(one.resolve() if isinstance(one, Path) else one, one)
    return (read_study(one) if isinstance(one, Path) and is_study(one) else one for one in found.values())


def _files(path: Path) -> list[Path]:
    """A file, a folder's LAS, DLIS and LIS files, or a pattern, which Windows shells do not expand."""
    if path.is_dir():
        files = [
            file for file in path.iterdir() if file.suffix.lower() in _IN_FOLDERS and file.name[0] != "."
        ]
        if not files:
            raise FileError(
                f"{path} has no LAS, DLIS or LIS file. For others, give a pattern: {path / '*.csv'}"
            )
        return sorted(files)
    if path.exists() or not re.search(r"[*?\[]", str(path)):
        return [path]
    files = [Path(name) for name in glob.glob(str(path), recursive=True)]  # noqa: PTH207
    if not (files := [file for file in files if file.is_file()]):
        raise FileError(f"No file matches {path}.")
    return sorted(files)


def _sources(item: Path | Well | Study, options: Mapping[str, Any], is_alone: bool) -> list[WellSource]:
    if isinstance(item, Study):
        return list(item._sources.values())
    if isinstance(item, Well):
        return [WellSource(item.name, item)]
    names = [] if options.get("name") else wells_in_table(item, options, is_alone)
    return [WellSource(name, item, {"name": name}) for name in names] or [WellSource(item.name, item)]


def _is_only_a_file(source: WellSource) -> bool:
    return isinstance(source.logs, Path) and "name" not in source.options


def _with_stems(sources: list[WellSource]) -> list[WellSource]:
    """Gives each well a name for its output files that no other has, even where case is ignored."""
    taken: set[str] = set()
    named = []
    for source in sources:
        name = Path(source.name).stem if _is_only_a_file(source) else source.name
        first = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name).strip(" .")[:120] or "well"
        first = stem = f"{first}_well" if _RESERVED.fullmatch(first) else first
        number = 1
        while stem.casefold() in taken:
            number += 1
            stem = f"{first}_{number}"
        taken.add(stem.casefold())
        named.append(attrs.evolve(source, stem=stem))
    return named


def _picked(sources: list[WellSource], names: list[str], study: str) -> list[WellSource]:
    """The wells of these names, in this order. A plain file answers to its own name or to its well's."""
    titles = [source.stem if _is_only_a_file(source) else source.name for source in sources]
    if not all(any(same_well(name, title) or name == title for title in titles) for name in names):
        titles = [
            title if any(same_well(name, title) for name in names) else _name_inside(source)
            for title, source in zip(titles, sources, strict=True)
        ]
    wanted = dict.fromkeys(
        one_named(name, list(dict.fromkeys(titles)), study or "The input") for name in names
    )
    return [source for name in wanted for title, source in zip(titles, sources, strict=True) if title == name]


def _name_inside(source: WellSource) -> str:
    if _is_only_a_file(source):
        with collect_warnings(), contextlib.suppress(PetrokitError):
            return source.read().name
    return source.name


def _with_options(source: WellSource, given: Mapping[str, Any]) -> WellSource:
    """The well with the command's options over its own, and paths that a worker in another folder finds."""
    options = {**source.options, **given}
    options |= {key: [*source.options.get(key, ()), *given.get(key, ())] for key in ("merge", "splice")}
    for key in ("tables", "units"):
        if key in source.options and key in given:
            options[key] = overridden(source.options[key], given[key])
    logs = source.logs.absolute() if isinstance(source.logs, Path) else source.logs
    stem = logs.stem if isinstance(logs, Path) else STEM
    options = with_paths(options, lambda path: Path(str(path).replace(STEM, stem)).absolute())
    return attrs.evolve(source, logs=logs, options=options)


def _check_shared(options: Mapping[str, Any]) -> None:
    """For many wells: refuses a file that does not say whose it is, and so would go to all."""
    if options.get("name"):
        raise PetrokitError(
            "--name renames one well, and this run has several. Rename it first: "
            "petrokit convert OLD.las NEW.las --name NAME"
        )
    named = [("--tops", options.get("tops")), ("--survey", options.get("survey"))]
    named += [("--table", table) for table in options.get("tables", {}).values()]
    named += [("--with", item) for item in options.get("merge", ())]
    named += [("--splice", item) for item in options.get("splice", ())]
    for flag, path in named:
        if (
            path is not None
            and STEM not in str(path)
            and not (isinstance(path, Path) and says_whose_it_is(path))
        ):
            raise PetrokitError(
                f"{path}, given with {flag}, does not say which well it is for, and there are several. "
                f'Give it a column called WELL, or name a file for each well: "{STEM}_more.csv".'
            )


def _warn_of_shared_files(study: Study) -> None:
    """A study may give one file to several wells on purpose. More often the line is in the wrong place."""
    users: dict[Path, list[str]] = {}
    for source in study._sources.values():
        for path in dict.fromkeys(companions(source.options)):
            users.setdefault(path, []).append(source.name)
    for path, names in users.items():
        with contextlib.suppress(PetrokitError):  # each well that needs the file says what is wrong with it
            if len(names) > 1 and not says_whose_it_is(path, names):
                warn(
                    f"{path.name} does not say which well it is for, so {listing(names, 4)} each get all of "
                    f"it. Give it a column called WELL, or name it under its own well in {study.path.name}."
                )


def _warn_of_shared_logs(study: Study) -> None:
    """A well's lines are often copied from the last well's, and its logs left unchanged."""
    users: dict[tuple[Path, object], list[str]] = {}
    for source in study._sources.values():
        if isinstance(source.logs, Path):
            users.setdefault((source.logs, source.options.get("frame")), []).append(source.name)
    for (path, _), names in users.items():
        with contextlib.suppress(PetrokitError):
            if len(names) > 1 and not holds_many_wells(path):
                warn(
                    f"{path.name} holds one well's logs, but {study.path.name} gives it to "
                    f"{listing(names, 4)}. Check each one's logs key."
                )
