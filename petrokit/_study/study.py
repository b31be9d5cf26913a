"""study.toml: what belongs to each well, said once."""

import os
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from petrokit._base.errors import FileError, NotFoundError
from petrokit._base.names import counted, did_you_mean, listing
from petrokit._base.output import PathLike
from petrokit._base.text_decoding import read_text
from petrokit._files import same_well
from petrokit._files.assembly.well_names import similar_wells
from petrokit._objects.well import Well
from petrokit._study.keys import checked_keys, key_path, quoted
from petrokit._study.source import WellSource, overridden, with_paths

FORMAT = 1
FILE_NAME = "study.toml"
_MOST_BYTES = 50_000_000
_MOST_FAULTS = 20


class Study(Mapping[str, Well]):
    """Wells by name, each read at first use. `pk.read_study` makes one.

    `name` is the study's own, and `path` its file. `script` is a path or a shipped script's name, and
    `parameters` the path of the parameter table; either may be None.
    """

    def __init__(
        self,
        path: Path,
        name: str,
        script: Path | str | None,
        parameters: Path | None,
        sources: Iterable[WellSource],
    ) -> None:
        self.path, self.name, self.script, self.parameters = path, name, script, parameters
        self._sources = {source.name: source for source in sources}
        self._wells: dict[str, Well] = {}

    def __getitem__(self, name: str) -> Well:
        own = name if name in self._sources else one_named(str(name), list(self._sources), self.path.name)
        if own not in self._wells:
            self._wells[own] = self._sources[own].read_mapped()
        return self._wells[own]

    def __contains__(self, name: object) -> bool:
        """Without reading the well, as Mapping's own would."""
        return name in self._sources or sum(same_well(str(name), own) for own in self._sources) == 1

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)

    # Mapping would read every well in order to compare two studies.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"<Study {self.name}: {counted(len(self), 'well')}, {listing(self, 8)}>"


def one_named(name: str, names: list[str], where: str) -> str:
    """The name as it is spelled in `names`: 15_9-f-12 finds 15/9-F-12."""
    found = [name] if name in names else [own for own in names if same_well(own, name)]
    if len(found) == 1:
        return found[0]
    near = found or (names if len(names) <= 12 else similar_wells(name, names))
    which = "It has" if near is names else "The nearest are"
    raise NotFoundError(f"{where} has no well '{name}'. {which}: {listing(near, 12)}.")


def is_study(given: object) -> bool:
    """Whether this is a study, or the name of a study's file."""
    if isinstance(given, str | os.PathLike):
        return Path(given).suffix.lower() == ".toml"
    return isinstance(given, Study)


def read_study(path: PathLike) -> Study:
    """Read a study file, or a folder's study.toml, as a mapping of names to wells. See docs/studies.md.

    The file is checked at once, and each well is read when it is first used.
    """
    file = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    if not file.exists():
        raise FileError(f"There is no study {file}. Check the path, or write one with: petrokit init FOLDER")
    document = _parsed(file)
    _check_format(document.pop("format", None), file)
    wells, folder = document.pop("wells", None), file.absolute().parent
    faults: list[str] = []
    general = checked_keys(document, None, faults)
    script, parameters = general.pop("script", None), general.pop("parameters", None)
    name = general.pop("name", folder.name)
    _check_files(general, None, folder, faults)
    sources = []
    for well, table in _well_tables(wells, faults):
        own = checked_keys(table, well, faults)
        _check_files(own, well, folder, faults)
        stands_alone = set(table) & {"survey", "tables"} and not set(table) & {"tops", "splice"}
        if not table.get("logs") and not stands_alone:
            faults.append(f'{key_path(well)}: the well has no logs. Add logs = ["logs.las"]')
        sources.append(_source(well, general, own, folder))
    if faults:
        raise FileError(_message(file, faults))
    # The script and the parameters may be yet to be written, so only what runs them asks that they exist.
    return Study(
        file.absolute(), name, script and _script(script, folder), parameters and folder / parameters, sources
    )


def _parsed(file: Path) -> dict[str, Any]:
    if not is_study(file):
        raise FileError(f"{file} is not a study, whose name ends in .toml. Read a well with pk.read.")
    text = read_text(file, limit=_MOST_BYTES)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise FileError(f"{file} is not a study: its brackets are nested too deeply.") from None
    except ValueError as error:
        lines = text.rstrip().split("\n")
        place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
        number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
        cause, line = str(error)[: place.start() if place else None], lines[number - 1].strip(" \t\r")[:200]
        raise FileError(f"{file}, line {number}: {cause}.\n    {line}\n{_syntax_fix(cause, line)}") from None


def _syntax_fix(cause: str, line: str) -> str:
    if re.search("twice|overwrite|Duplicate", cause):
        return "It is given twice. Keep one."
    if "\u00a0" in line:
        return "It has a no-break space, as text copied from a page may. Type the spaces again."
    if "\\" in line:
        return "Write / between folders, on Windows too."
    if re.search("[\u201c\u201d\u2018\u2019]", line):
        return 'Use straight quotes, ", and not curly ones.'
    if heading := re.fullmatch(r"\[wells\.([^\"']+)\]", line):
        return f"Put the well's name in quotes: [wells.{quoted(heading[1])}]"
    return (
        'Write key = "text", key = ["a", "b"] or key = { NAME = "text" }, and close each quote and bracket.'
    )


def _check_format(number: Any, file: Path) -> None:
    if type(number) is int and number > FORMAT:
        raise FileError(
            f"{file}: format = {number} is from a later petrokit; this one reads {FORMAT}. Upgrade petrokit."
        )
    if type(number) is not int or number != FORMAT:
        fault = "is missing" if number is None else f"cannot be {number!r}"
        raise FileError(f"{file}: the key format {fault}. Make the first line: format = {FORMAT}")


def _well_tables(wells: Any, faults: list[str]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    how = 'Give each a heading such as [wells."A-1"], and under it logs = ["A-1.las"]'
    if not isinstance(wells, dict) or not wells:
        faults.append(f"wells: the study names no well. {how}")
        return
    for name, table in wells.items():
        if isinstance(table, dict) and name.strip():
            yield name, table
        else:
            faults.append(f"{key_path(name)}: this is not a well with a name. {how}")


def _check_files(values: Mapping[str, Any], well: str | None, folder: Path, faults: list[str]) -> None:
    named = [(key, values.get(key)) for key in ("tops", "survey")]
    named += [(key, path) for key in ("logs", "splice") for path in values.get(key, ())]
    named += [("tables", path) for path in values.get("tables", {}).values()]
    for key, path in named:
        # Unlike Path.is_file, this does not raise on a name that is too long.
        if path is None or os.path.isfile(folder / path):  # noqa: PTH113
            continue
        advice = ""
        if len(faults) < _MOST_FAULTS and os.path.isdir(parent := (folder / path).parent):  # noqa: PTH112
            advice = did_you_mean(path.name, (other.name for other in parent.iterdir() if other.is_file()))
        advice = advice or " Paths start from the study's own folder."
        faults.append(f"{key_path(well, key)}: there is no file {path.as_posix()}.{advice}")


def _source(name: str, general: Mapping[str, Any], own: Mapping[str, Any], folder: Path) -> WellSource:
    values = {**general, **own}
    for key in ("tables", "units", "map"):
        entries = overridden(general.get(key, {}), own.get(key, {}))
        values[key] = {entry: value for entry, value in entries.items() if value is not None}
    logs = [folder / path for path in values.pop("logs", ())]
    mapping, wellhead = values.pop("map"), values.pop("wellhead", None)
    is_vertical = values.pop("vertical", False)
    if not logs and "tops" not in own:
        values.pop("tops", None)  # the field's tops are for the wells that have logs
    options = with_paths({**values, "name": name, "merge": logs[1:]}, lambda path: folder / path)
    return WellSource(
        name, logs[0] if logs else None, options, mapping, wellhead=wellhead, is_vertical=is_vertical
    )


def _script(given: Path, folder: Path) -> Path | str:
    """A bare word that names no file is a shipped script."""
    is_bare = len(given.parts) == 1 and not (folder / given).is_file()
    if is_bare:
        from petrokit._language.script import shipped_scripts

        if (name := given.name.removesuffix(".pk")) in shipped_scripts():
            return name
    return folder / given


def _message(file: Path, faults: list[str]) -> str:
    if len(faults) == 1:
        return f"{file}: {faults[0]}"
    more = [f"and {len(faults) - _MOST_FAULTS:,} more"] if len(faults) > _MOST_FAULTS else []
    return "\n  ".join([f"{file} has {counted(len(faults), 'mistake')}:", *faults[:_MOST_FAULTS], *more])
